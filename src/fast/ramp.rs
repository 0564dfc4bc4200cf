//! `exact` depth across a tile, without a division for each pixel.
//!
//! Depth is n / d, with n linear. Its value at the first tile and its two steps are each split into a quotient
//! and a remainder, and the remainder is scaled to 32 bits. Adding steps then gives the quotient at any pixel, short
//! by a known fraction of a code. Only where that shortfall could change the rounding is the division made.

use fearless_simd::{prelude::*, u32x16};

use super::{
    Sketch, Tile,
    divide::{divide, floor_divide},
};
use crate::{
    model::Rasterizer,
    number::Rounding,
    profile::{Channel, MAX_SAMPLES, Mode, Pixel, Point},
};

/// Fraction bits inside a tile: 15 such fractions add up without overflow in a 32-bit lane.
const FRACTION: u32 = 27;

/// A tile's depth codes, less the format's least.
pub(super) type Depths<S> = [u32x16<S>; 4];

pub(super) struct Ramp<'a, S: Simd> {
    rasterizer: &'a Rasterizer,
    sketch: &'a Sketch,
    /// Codes with 32 fraction bits, modulo 2^32: each sample of the first pixel, and the steps along x and y.
    start: [u64; MAX_SAMPLES],
    step: [u64; 2],
    /// The two parts of the gain from a tile's first pixel to each of its 64.
    quotients: Depths<S>,
    fractions: Depths<S>,
    /// A bound on the shortfall, and on how near a whole code a sum must be divided out.
    shortfall: u32,
    doubtful: u32,
}

/// Whether the depth of every covered sample is a rounded true value that needs no narrowing.
pub(super) fn applies(rasterizer: &Rasterizer, sketch: &Sketch) -> bool {
    let encoding = rasterizer.channels[Channel::DEPTH].value;
    let [z0, z1, z2] = sketch.z;
    let (least, most) = (z0.min(z1).min(z2), z0.max(z1).max(z2));
    rasterizer.profile.interpolation.mode == Mode::Exact
        && sketch.total > 0
        && (encoding.rounding != Rounding::TowardZero || least >= 0)
        && (sketch.bias == 0 || [least, most].iter().all(|z| encoding.format.holds((z + sketch.bias).into())))
}

impl<'a, S: Simd> Ramp<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, rasterizer: &'a Rasterizer, sketch: &'a Sketch) -> Self {
        let (grid, encoding) = (&rasterizer.grid, rasterizer.channels[Channel::DEPTH].value);
        let fixed = |numerator: i128| floor_divide(numerator << 32, sketch.total.into()) as u64;
        let step = [sketch.a, sketch.b].map(|edges| fixed(rise(sketch, edges) << grid.sample_bits));
        // After this offset every rounding is a floor, except on whole codes for those that break ties.
        let (offset, ties_differ) = match encoding.rounding {
            Rounding::Floor | Rounding::TowardZero => (0, false),
            Rounding::NearestUp => (1 << 31, false),
            Rounding::Ceil => (1 << 32, true),
            _ => (1 << 31, true),
        };
        let base = ((sketch.z[0] + sketch.bias - encoding.format.min() as i64) as u64) << 32;
        let mut start = [0; MAX_SAMPLES];
        for (start, &point) in start.iter_mut().zip(&grid.samples) {
            *start = fixed(rise(sketch, edge_values(sketch, point))).wrapping_add(base).wrapping_add(offset);
        }

        let column = u32x16::from_fn(simd, |index| index as u32 & 7);
        let row = u32x16::from_fn(simd, |index| index as u32 >> 3);
        let [mut quotients, mut fractions] = [[column; 4]; 2];
        for n in 0..4 {
            let row = row + 2 * n as u32;
            quotients[n] = column * quotient(step[0]) + row * quotient(step[1]);
            fractions[n] = column * fraction(step[0]) + row * fraction(step[1]);
        }
        // Each step is short by under 2^-32, and each of 15 fractions in a tile by under 2^-27 more.
        let steps = sketch.bounds.x1 - sketch.origin.x + sketch.bounds.y1 - sketch.origin.y;
        let shortfall = (steps as u32 >> (32 - FRACTION)) + 17;
        let doubtful = shortfall + u32::from(ties_differ);
        Self { rasterizer, sketch, start, step, quotients, fractions, shortfall, doubtful }
    }

    /// The depths of one sample index in the tile at `at`. Only those of `covered` mean anything.
    #[inline(always)]
    pub fn tile(&self, at: Pixel, sample: usize, covered: u64) -> Depths<S> {
        let (x, y) = (at.x - self.sketch.origin.x, at.y - self.sketch.origin.y);
        let gain = self.step[0].wrapping_mul(x as u64).wrapping_add(self.step[1].wrapping_mul(y as u64));
        let first = self.start[sample].wrapping_add(gain);
        let (mut depths, mut doubts) = (self.quotients, 0);
        for (n, depths) in depths.iter_mut().enumerate() {
            let sum = self.fractions[n] + fraction(first);
            *depths += (sum >> FRACTION) + quotient(first);
            let past_whole = (sum + self.shortfall) & ((1 << FRACTION) - 1);
            doubts |= past_whole.simd_lt(self.doubtful).to_bitmask() << (16 * n);
        }
        if doubts & covered != 0 {
            let mut codes = depths.map(|depths| *depths);
            self.divide_out(at, sample, doubts & covered, codes.as_flattened_mut());
            for (depths, codes) in depths.iter_mut().zip(codes) {
                **depths = codes;
            }
        }
        depths
    }

    /// INTERP-5 and DEPTH-2 at the pixels of `doubts`.
    #[cold]
    fn divide_out(&self, at: Pixel, sample: usize, doubts: u64, codes: &mut [u32]) {
        let (sketch, encoding) = (self.sketch, self.rasterizer.channels[Channel::DEPTH].value);
        let total = i128::from(sketch.total);
        for bit in Tile::bits(doubts) {
            let from_origin = Pixel {
                x: at.x - sketch.origin.x + (bit & 7) as i32,
                y: at.y - sketch.origin.y + (bit >> 3) as i32,
            };
            let point = self.rasterizer.grid.sample_of(from_origin, sample);
            let numerator = i128::from(sketch.z[0]) * total + rise(sketch, edge_values(sketch, point));
            let code = divide(numerator, total, encoding.rounding) + i128::from(sketch.bias);
            codes[bit as usize] = (code - encoding.format.min()) as u32;
        }
    }
}

/// At a point measured from the corner of the sketch's origin.
#[inline(always)]
fn edge_values(sketch: &Sketch, point: Point) -> [i64; 3] {
    let value = |k: usize| sketch.e[k] + sketch.a[k] * point.x + sketch.b[k] * point.y;
    [0, value(1), value(2)]
}

/// `(z1 − z0) · e1 + (z2 − z0) · e2`.
#[inline(always)]
fn rise(sketch: &Sketch, edges: [i64; 3]) -> i128 {
    let term = |k: usize| i128::from(sketch.z[k] - sketch.z[0]).wrapping_mul(edges[k].into());
    term(1).wrapping_add(term(2))
}

const fn quotient(fixed: u64) -> u32 {
    (fixed >> 32) as u32
}

const fn fraction(fixed: u64) -> u32 {
    fixed as u32 >> (32 - FRACTION)
}
