//! The flags that say what stimulus a design takes, for `gen` and `grade`.

use super::args::ModelArgs;
use crate::{
    Error, Profile, Result, Value,
    error::quoted,
    fault::{Domain, Key, Limits},
    keyword::Keyword,
    number::{Overflow, Rounding},
    profile::Size,
    scene::Layout,
};

#[derive(clap::Args, Debug, Clone)]
#[command(next_help_heading = "Limits of the design")]
pub(super) struct LimitArgs {
    /// The state that may change, such as size,scissor,samples,cull,front, or `none` [default: all that no flag pins]
    #[arg(long, value_name = "KEYS", value_delimiter = ',')]
    vary: Option<Vec<String>>,
    /// The numbers of samples that the design has, such as 1,4 [default: all that the pattern has]
    #[arg(long, value_name = "N,...", value_delimiter = ',', conflicts_with = "samples")]
    sample_counts: Vec<u32>,
    /// Fraction bits that an input may have beyond its format's; 0 keeps inputs on the grid
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_EXTRA_BITS)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(Limits::MAX_EXTRA_BITS)))]
    extra_bits: u32,
    /// Where vertices may lie, in pixels, ends included: MIN,MAX or X0,Y0,X1,Y1 [default: all of position.format]
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    range: Option<String>,
    /// No vertex is negative
    #[arg(long, conflicts_with = "range")]
    no_negative: bool,
    /// The greatest width and height of a triangle
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(1..))]
    max_size: Option<u32>,
}

/// What the form of the stimulus allows.
pub(super) enum Carrier {
    /// Each draw has its own state.
    Draws,
    /// One state for all. Unless it has a size, the screen is fitted to the vertices, so they stay within this one.
    Table(Size),
}

impl LimitArgs {
    pub fn limits(&self, model: &ModelArgs, layout: Layout, inverse_w: bool) -> Result<Limits> {
        let state = model.state()?;
        let by_set = |key: &str| {
            model.set.iter().any(|pair| {
                pair.split('=')
                    .next()
                    .is_some_and(|set| set.trim().eq_ignore_ascii_case(&format!("state.{key}")))
            })
        };
        let is_pinned =
            |key: Key| by_set(&key.in_state()) || state.pairs().any(|(name, _)| name == key.in_state());
        let mut varies = match self.vary.as_deref() {
            None => Key::ALL.iter().copied().filter(|&key| !is_pinned(key)).collect(),
            Some([none]) if none == "none" => Vec::new(),
            Some(names) => names.iter().map(|name| name.parse()).collect::<Result<Vec<Key>>>()?,
        };
        varies.extend((!self.sample_counts.is_empty()).then_some(Key::Samples));
        if let Some(key) = varies.iter().find(|&&key| is_pinned(key)) {
            return Err(Error::new(format!("{key} is both pinned and to vary"), "leave out one of the two"));
        }
        let (sample_counts, extra_bits, max_size) =
            (self.sample_counts.clone(), self.extra_bits, self.max_size);
        Ok(Limits { varies, sample_counts, layout, inverse_w, extra_bits, range: self.range()?, max_size })
    }

    fn range(&self) -> Result<[[Option<Value>; 2]; 2]> {
        let Some(text) = &self.range else {
            return Ok([0, 1].map(|_| [self.no_negative.then_some(Value::ZERO), None]));
        };
        let number =
            |text: &str| text.trim().parse::<Value>().ok().filter(|value| value.fraction().is_some());
        let [x0, y0, x1, y1] = match text.split(',').map(number).collect::<Option<Vec<_>>>().as_deref() {
            Some([least, greatest]) => [least, least, greatest, greatest].map(Clone::clone),
            Some([x0, y0, x1, y1]) => [x0, y0, x1, y1].map(Clone::clone),
            _ => {
                return Err(Error::new(
                    format!("--range {} is not a range", quoted(text)),
                    "write MIN,MAX or X0,Y0,X1,Y1, in pixels",
                ));
            }
        };
        Ok([[Some(x0), Some(x1)], [Some(y0), Some(y1)]])
    }

    pub fn domain(&self, mut profile: Profile, mut limits: Limits, carrier: Carrier) -> Result<Domain> {
        let Carrier::Table(fitted) = carrier else { return Domain::new(&profile, limits) };
        if self.sample_counts.len() > 1 || self.vary.as_ref().is_some_and(|keys| keys != &["none"]) {
            return Err(Error::new(
                "a table holds no state, so none can vary",
                "use a JSON scene, or pin the state with flags such as --samples",
            ));
        }
        profile.state.samples = self.sample_counts.first().copied().or(profile.state.samples);
        limits.varies.clear();
        if profile.state.size.is_none() {
            let format = profile.position.format;
            let [width, height] = [0, 1].map(|axis| {
                let [least, greatest] = &mut limits.range[axis];
                let last = (i128::from([fitted.width, fitted.height][axis]) << format.fraction()) - 1;
                least.get_or_insert(Value::from_raw(format.min(), format.fraction()));
                let greatest =
                    greatest.get_or_insert(Value::from_raw(last.min(format.max()), format.fraction()));
                let pixel = greatest.convert(format.with_fraction(0), Rounding::Floor, Overflow::Saturate);
                (pixel.unwrap_or_default().code + 1).clamp(1, Size::MAX_SIDE.into()) as i32
            });
            profile.state.size = Some(Size { width, height });
        }
        Domain::new(&profile, limits)
    }

    /// The flags that give the same limits again, but for the range.
    pub fn words(&self) -> Vec<String> {
        let counts: Vec<String> = self.sample_counts.iter().map(u32::to_string).collect();
        let flags = [
            ("--vary", self.vary.as_ref().map(|keys| keys.join(","))),
            ("--sample-counts", (!counts.is_empty()).then(|| counts.join(","))),
            (
                "--extra-bits",
                (self.extra_bits != Limits::DEFAULT_EXTRA_BITS).then(|| self.extra_bits.to_string()),
            ),
            ("--max-size", self.max_size.map(|pixels| pixels.to_string())),
        ];
        flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?])).flatten().collect()
    }
}
