//! Every stimulus that a design accepts. Suites stay within it, and what is possible is judged against it.

use std::sync::Arc;

use crate::{
    Error, Result,
    keyword::keywords,
    model::Rasterizer,
    number::{Format, Overflow, Rounding, Value},
    profile::{Cull, DepthTest, Kind, Pattern, PositionOverflow, Profile, Rect, Size, State},
    scene::Layout,
};

keywords! {
    /// What a draw can change.
    pub(crate) enum Key: "state key" {
        Size = "size",
        Scissor = "scissor",
        Samples = "samples",
        SampleMask = "sample-mask",
        Cull = "cull",
        Front = "front",
        DepthTest = "depth-test",
        DepthWrite = "depth-write",
        DepthClear = "depth-clear",
        DepthBias = "depth-bias",
        DepthSlopeBias = "depth-slope-bias",
        Modes = "modes",
    }
}

impl Key {
    /// Its name in a profile's `[state]`.
    pub fn in_state(self) -> String {
        self.to_string().replace('-', "_")
    }

    /// Gives `to` the value that this key has in `from`.
    pub fn copy(self, from: &State, to: &mut State) {
        match self {
            Self::Size => to.size = from.size,
            Self::Scissor => to.scissor = from.scissor,
            Self::Samples => to.samples = from.samples,
            Self::SampleMask => to.sample_mask = from.sample_mask,
            Self::Cull => to.cull = from.cull,
            Self::Front => to.front = from.front,
            Self::DepthTest => to.depth_test = from.depth_test,
            Self::DepthWrite => to.depth_write = from.depth_write,
            Self::DepthClear => to.depth_clear = from.depth_clear.clone(),
            Self::DepthBias => to.depth_bias = from.depth_bias,
            Self::DepthSlopeBias => to.depth_slope_bias = from.depth_slope_bias.clone(),
            Self::Modes => {}
        }
    }

    pub fn differs(self, a: &State, b: &State) -> bool {
        let mut mixed = a.clone();
        self.copy(b, &mut mixed);
        mixed != *a
    }

    const fn needs_depth(self) -> bool {
        matches!(
            self,
            Self::DepthTest | Self::DepthWrite | Self::DepthClear | Self::DepthBias | Self::DepthSlopeBias
        )
    }
}

/// What the user says of a design's ports, beside its profile.
#[derive(Debug, Clone)]
pub(crate) struct Limits {
    /// Every other key keeps the profile's value.
    pub varies: Vec<Key>,
    /// The counts among which `samples` varies. Empty stands for all that the pattern has.
    pub sample_counts: Vec<u32>,
    pub layout: Layout,
    /// Whether a vertex gives 1/w in place of w.
    pub inverse_w: bool,
    /// Fraction bits that an input may have beyond its format's.
    pub extra_bits: u32,
    /// For x and y, the least and the greatest coordinate of a vertex.
    pub range: [[Option<Value>; 2]; 2],
    /// The greatest width and height of a triangle, in pixels.
    pub max_size: Option<u32>,
}

impl Limits {
    pub const DEFAULT_EXTRA_BITS: u32 = 8;
    pub const MAX_EXTRA_BITS: u32 = 24;

    /// What a vertex has beside its position.
    pub fn value_names(&self) -> Vec<&str> {
        let own = [("z", self.layout.depth), (if self.inverse_w { "inv_w" } else { "w" }, self.layout.w)];
        let own = own.into_iter().filter_map(|(name, given)| given.then_some(name));
        own.chain(self.layout.attributes.iter().map(String::as_str)).collect()
    }
}

/// [`Limits`] resolved for a profile.
#[derive(Debug, Clone)]
pub(crate) struct Domain {
    pub profile: Arc<Profile>,
    pub limits: Limits,
    /// The state that cases start from, once for each sample count. Keys that vary are neutral in it.
    pub bases: Vec<Arc<Rasterizer>>,
    /// For x and y, the least and the greatest input, in codes of `position.format`, which they may pass.
    pub ports: [[i64; 2]; 2],
    /// The codes that those snap to.
    pub range: [[i64; 2]; 2],
    /// The greatest width and height of a triangle, in codes.
    pub extent: [i64; 2],
    /// The largest screen.
    pub screen: Size,
    /// The pixels that some triangle can touch under some state.
    pub window: Rect,
}

impl Domain {
    /// The side of the screen that most cases use, unless the size is pinned.
    pub const HOME: i32 = 64;

    pub fn new(profile: &Profile, mut limits: Limits) -> Result<Self> {
        let format = profile.position.format;
        let ports = [0, 1].map(|axis| ports(profile, &limits.range[axis]));
        let range = ports.map(|[least, greatest]| {
            // This rounding takes a negative whole number one step up.
            let moves = profile.position.rounding == Rounding::AddHalfTowardZero && least < 0;
            [(least + i64::from(moves)).max(format.min() as i64), greatest.min(format.max() as i64)]
        });
        if range.iter().any(|[least, greatest]| least > greatest) {
            return Err(Error::new(
                format!("no position of position.format {format} lies in the range"),
                "give --range the least coordinate first, in pixels",
            ));
        }
        let longest = limits.max_size.map_or(i64::MAX, |pixels| i64::from(pixels) << format.fraction());

        let counts = sample_counts(profile, &limits)?;
        let open_modes = limits.layout.attributes.iter().any(|name| Self::mode_is_open(profile, name));
        let depth = limits.layout.depth;
        limits.varies.retain(|&key| match key {
            Key::Samples => counts.len() > 1,
            Key::Modes => open_modes,
            _ => depth || !key.needs_depth(),
        });
        limits.varies.sort();
        limits.varies.dedup();

        let mut state = profile.state.clone();
        let neutral =
            State { front: state.front, cull: Cull::None, depth_test: DepthTest::Off, ..State::default() };
        limits.varies.iter().for_each(|key| key.copy(&neutral, &mut state));
        let pixel = |code: i64| (code >> format.fraction()).clamp(0, i64::from(Size::MAX_SIDE) - 1) as i32;
        let holds_range = Size { width: pixel(range[0][1]) + 1, height: pixel(range[1][1]) + 1 };
        let first = state.scissor.map_or([0, 0], |scissor| [scissor.x0, scissor.y0]);
        let home = |axis: usize| pixel(range[axis][0]).max(first[axis]).saturating_add(Self::HOME);
        let size = *state.size.get_or_insert(Size {
            width: holds_range.width.min(home(0)),
            height: holds_range.height.min(home(1)),
        });

        let profile = Arc::new(profile.clone());
        let base = |count| State { samples: Some(count), ..state.clone() };
        let bases = counts
            .iter()
            .map(|&count| Rasterizer::new(Arc::clone(&profile), base(count), &limits.layout, &[]));
        let mut domain = Self {
            bases: bases.collect::<Result<_>>()?,
            screen: if limits.varies.contains(&Key::Size) { holds_range } else { size },
            extent: range.map(|[least, greatest]| (greatest - least).min(longest)),
            window: Rect::default(),
            profile,
            limits,
            ports,
            range,
        };
        let on_screen = domain.touchable().cut(Rect::at(0, 0, domain.screen));
        domain.window = state.scissor.map_or(on_screen, |scissor| on_screen.cut(scissor));
        Ok(domain)
    }

    pub fn varies(&self, key: Key) -> bool {
        self.limits.varies.contains(&key)
    }

    /// The least x and y of an input, and the greatest.
    pub fn range_in_pixels(&self) -> [String; 4] {
        let [[x0, x1], [y0, y1]] = self.ports;
        [x0, y0, x1, y1].map(|code| self.profile.position.format.decimal(code.into()))
    }

    pub fn state(&self) -> &State {
        &self.bases[0].state
    }

    fn mode_is_open(profile: &Profile, attribute: &str) -> bool {
        profile.attributes.get(attribute).is_none_or(|own| own.mode.is_none())
    }

    /// What a draw says to give `kind` to each attribute whose mode the profile leaves open.
    pub fn modes(&self, kind: Option<Kind>) -> Vec<(String, Kind)> {
        let open =
            self.limits.layout.attributes.iter().filter(|name| Self::mode_is_open(&self.profile, name));
        open.filter_map(|name| Some((name.clone(), kind?))).collect()
    }

    /// The state must have one of the domain's sample counts.
    pub fn rasterizer(&self, state: State, kind: Option<Kind>) -> Option<Arc<Rasterizer>> {
        Rasterizer::new(Arc::clone(&self.profile), state, &self.limits.layout, &self.modes(kind)).ok()
    }
}

/// Where overflow is no error, inputs have one more integer bit than the format, unless the user bounds them.
fn ports(profile: &Profile, [least, greatest]: &[Option<Value>; 2]) -> [i64; 2] {
    let format = profile.position.format;
    let overflows = profile.position.overflow != PositionOverflow::Error;
    let widest = if overflows { Format::signed(format.integer() + 3, format.fraction()) } else { format };
    let code = |value: &Option<Value>, rounding| {
        Some(value.as_ref()?.convert(widest, rounding, Overflow::Saturate)?.code)
    };
    let spare = u32::from(overflows);
    [
        code(least, Rounding::Ceil).unwrap_or(format.min() << spare) as i64,
        code(greatest, Rounding::Floor).unwrap_or(((format.max() + 1) << spare) - 1) as i64,
    ]
}

fn sample_counts(profile: &Profile, limits: &Limits) -> Result<Vec<u32>> {
    let pattern = &profile.sampling.pattern;
    let mut counts = limits.sample_counts.clone();
    if !limits.varies.contains(&Key::Samples) || (counts.is_empty() && *pattern != Pattern::Standard) {
        counts = vec![pattern.offsets(profile.state.samples)?.len() as u32];
    } else if counts.is_empty() {
        // SNAP-2 refuses some counts on some grids.
        let allowed = |&count: &u32| crate::profile::Grid::new(profile, Some(count)).is_ok();
        counts = [1, 2, 4, 8, 16].into_iter().filter(allowed).collect();
    }
    counts.sort_unstable();
    counts.dedup();
    Ok(counts)
}
