//! The colour of a sample and of a pixel, in integers alone.

use std::ptr;

use super::{
    rows::{Rows, Sample, Window},
    show::Show,
};
use crate::{
    Result,
    model::{Facets, Pipeline, Rasterizer, Setup},
    profile::{Channel, Location, Pixel},
};

pub(super) type Rgb = [u8; 3];

const BLACK: Rgb = [0; 3];
/// For no hit, one, two, three, and more.
const HITS: [Rgb; 5] = [BLACK, [70, 110, 170], [240, 200, 60], [235, 120, 40], [220, 40, 60]];
/// The low end, the middle and the high end of an attribute's range.
const RAMP: [Rgb; 3] = [[50, 40, 130], [30, 160, 140], [250, 230, 60]];
/// The grey of the greatest depth, which must differ from the background.
const FARTHEST: u8 = 48;
/// Toward the light, from the left, above and the front. Its length is 7.
const LIGHT: [i128; 3] = [-2, 3, 6];
const CLAY: Rgb = [255, 240, 220];

pub(crate) struct Painter {
    pub(super) show: Show,
    pub(super) window: Window,
    /// The codes at the two ends of the scale: of depth, of a value, or of each colour.
    ranges: Vec<[i128; 2]>,
    /// Of a model that is shaded.
    facets: Option<Facets>,
}

impl Painter {
    /// Looks through the rows for the ends of the scale, if `show` has one.
    pub fn new(show: Show, pipeline: &Pipeline, rows: &dyn Rows) -> Result<Self> {
        let (window, rasterizer) = (rows.window(), &pipeline.rasterizers[0]);
        let format = |channel: usize| rasterizer.channels[channel].value.format;
        let at_vertices = |channels: &[usize]| {
            extremes(rows, |setup, _, _| {
                let codes = channels.iter().flat_map(|&channel| setup.snapped.codes[channel]);
                codes.fold(EMPTY, |range, code| widened(range, [code; 2]))
            })
        };
        let ranges = match show {
            Show::Depth => vec![extremes(rows, |setup, pixel, slot| [window.depth(setup, pixel, slot); 2])?],
            Show::Value(channel) => vec![widened(at_vertices(&[channel])?, [0, format(channel).scale()])],
            Show::Color(channels) | Show::Shaded { color: Some(channels), .. } => {
                let mut bytes = false;
                for channel in channels {
                    bytes |= at_vertices(&[channel])?[1] > 2 * format(channel).scale();
                }
                let full = if bytes { 255 } else { 1 };
                channels.map(|c| [0, (full * format(c).scale()).min(format(c).max())]).into()
            }
            _ => Vec::new(),
        };
        let facets = if matches!(show, Show::Shaded { .. }) { pipeline.facets()? } else { None };
        Ok(Self { show, window, ranges, facets })
    }

    /// What the ends of the scale stand for, where the picture chose them.
    pub fn scale(&self, rasterizer: &Rasterizer) -> Option<String> {
        let &[low, high] = self.ranges.first().filter(|[low, high]| low <= high)?;
        let text = |channel: usize, code| rasterizer.channels[channel].value.format.decimal(code);
        match self.show {
            Show::Depth => {
                let [low, high] = [low, high].map(|code| text(Channel::DEPTH, code));
                Some(format!("depth runs from {low} (brightest) to {high} (darkest)"))
            }
            Show::Value(channel) => {
                let (name, low, high) =
                    (&rasterizer.channels[channel].name, text(channel, low), text(channel, high));
                Some(format!("{name} runs from {low} (darkest) to {high} (brightest)"))
            }
            Show::Color([red, ..]) | Show::Shaded { color: Some([red, ..]), .. }
                if high > rasterizer.channels[red].value.format.scale() =>
            {
                Some(format!("colours pass 2, so full red is taken to be {}", text(red, high)))
            }
            _ => None,
        }
    }

    /// The mean of the samples' colours, rounded half up.
    pub(super) fn resolve(&self, pixel: Pixel, samples: &[Sample]) -> Rgb {
        let mut sum = [0; 3];
        let mut last: Option<(&Setup, Rgb)> = None;
        for (slot, sample) in samples.iter().enumerate() {
            let color = match (self.show, sample.visible, last) {
                (Show::Hits, ..) => HITS[(sample.hits as usize).min(HITS.len() - 1)],
                (Show::Coverage, ..) => [if sample.hits > 0 { 255 } else { 0 }; 3],
                (_, None, _) => BLACK,
                (_, Some(setup), Some((same, color))) if ptr::eq(setup, same) && !self.varies(setup) => color,
                (_, Some(setup), _) => last.insert((setup, self.shade(setup, pixel, slot))).1,
            };
            sum = [0, 1, 2].map(|n| sum[n] + usize::from(color[n]));
        }
        sum.map(|sum| ((sum + samples.len() / 2) / samples.len()) as u8)
    }

    /// Whether a triangle's colour can differ between the samples of one pixel.
    fn varies(&self, setup: &Setup) -> bool {
        let at_samples = |channel: usize| setup.rasterizer.channels[channel].location == Location::Sample;
        self.show == Show::Depth || self.show.channels().any(at_samples)
    }

    fn shade(&self, setup: &Setup, pixel: Pixel, slot: usize) -> Rgb {
        let code = |channel| setup.value_in(channel, pixel, self.window.sample(setup, slot)).code;
        let rgb =
            |channels: [usize; 3]| [0, 1, 2].map(|n| level(code(channels[n]), self.ranges[n], 255) as u8);
        let vector = |channels: [usize; 3]| {
            channels.map(|channel| {
                (code(channel) << 20) / setup.rasterizer.channels[channel].value.format.scale()
            })
        };
        match self.show {
            Show::Color(channels) => rgb(channels),
            Show::Lit(channels) => lit(vector(channels), CLAY),
            Show::Shaded { color, normal } => {
                let seen =
                    self.facets.as_ref().map(|facets| seen(facets, setup.number(), normal.map(vector)));
                lit(seen.unwrap_or_default(), color.map_or(CLAY, rgb))
            }
            Show::Depth => {
                let depth = self.window.depth(setup, pixel, slot);
                [255 - level(depth, self.ranges[0], (255 - FARTHEST).into()) as u8; 3]
            }
            Show::Value(channel) => match level(code(channel), self.ranges[0], 512) {
                low @ ..256 => mix(RAMP[0], RAMP[1], low),
                high => mix(RAMP[1], RAMP[2], high - 256),
            },
            Show::Triangle | Show::Hits | Show::Coverage => numbered(setup.number()),
        }
    }
}

const EMPTY: [i128; 2] = [i128::MAX, i128::MIN];

fn widened(a: [i128; 2], b: [i128; 2]) -> [i128; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// The least range that holds what `of` gives for each visible sample.
fn extremes(rows: &dyn Rows, of: impl Fn(&Setup, Pixel, usize) -> [i128; 2]) -> Result<[i128; 2]> {
    let (window, mut range) = (rows.window(), EMPTY);
    rows.for_each_row(&mut |y, row| {
        for (pixel, samples) in window.pixels(y, row) {
            for (slot, sample) in samples.iter().enumerate() {
                range = sample.visible.map_or(range, |setup| widened(range, of(setup, pixel, slot)));
            }
        }
        Ok(())
    })?;
    Ok(range)
}

/// The place of `code` in its range, from 0 to `top`, rounded half up.
fn level(code: i128, [low, high]: [i128; 2], top: u32) -> u32 {
    let span = (high - low).max(1);
    (((code.clamp(low, high) - low) * i128::from(top) + span / 2) / span) as u32
}

/// `share` 256ths of the way from one colour to another.
pub(super) fn mix(from: Rgb, to: Rgb, share: u32) -> Rgb {
    [0, 1, 2].map(|n| ((u32::from(from[n]) * (256 - share) + u32::from(to[n]) * share + 128) >> 8) as u8)
}

/// A model's normal as its camera sees it: the `given` one, turned to the side in view, or else the triangle's.
fn seen(facets: &Facets, triangle: u64, given: Option<[i128; 3]>) -> [i128; 3] {
    let dot =
        |a: [i32; 3], b: [i128; 3]| -> i128 { a.into_iter().zip(b).map(|(a, b)| i128::from(a) * b).sum() };
    let own = facets.normals[triangle as usize];
    match given.filter(|&given| given != [0; 3]).map(|given| facets.axes.map(|axis| dot(axis, given))) {
        Some(given) if dot(own, given) < 0 => given.map(|n| -n),
        Some(given) => given,
        None => own.map(i128::from),
    }
}

/// Light wraps round to the far side, so that the shape shows from wherever it is seen.
fn lit(normal: [i128; 3], surface: Rgb) -> Rgb {
    let largest = normal.iter().fold(1, |largest, n| n.abs().max(largest));
    let normal = normal.map(|n| (n << 16) / largest);
    let length = normal.iter().map(|n| n * n).sum::<i128>().isqrt().max(1);
    let facing = level(normal.iter().zip(LIGHT).map(|(n, l)| n * l).sum(), [-7 * length, 7 * length], 256);
    mix([28, 32, 48], surface, (facing * facing) >> 8)
}

/// Hues step by the golden angle, so that triangles with near numbers look unlike.
fn numbered(number: u64) -> Rgb {
    const TURN: u64 = 6 * 256;
    let hue = (number % TURN * 587 + 900) % TURN;
    let (dark, bright) = [(70, 200), (40, 150), (110, 220)][(number / 3 % 3) as usize];
    [3, 1, 5].map(|sixths| {
        let from_peak = ((hue + sixths * 256) % TURN).abs_diff(TURN / 2);
        (bright - (bright - dark) * (from_peak.clamp(256, 512) - 256) / 256) as u8
    })
}
