//! Coverage of 8 × 8 tiles, as one 64-bit mask for each sample index.
//!
//! A step of one pixel changes an edge value by a multiple of 2^G, so its low G bits can be shifted out without
//! changing its sign. Pixel (i, j) of a tile then passes an edge if `A·i + B·j` reaches a threshold, which is one
//! vector comparison against 64 offsets that the whole triangle shares. The same offsets classify 8 × 8 tiles
//! at once, with three more bits shifted out.

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, i16x32, i32x16, i64x8, prelude::*};

use super::Sketch;
use crate::{
    model::{Rasterizer, SampleMask, TileClass, Work},
    profile::{Grid, MAX_SAMPLES, Pixel, Point, Rect},
};

/// The height in pixels of the strips in which a triangle is drawn: 8 rows of tiles.
pub(super) const STRIP: i32 = 64;

/// What a triangle covered, and the work of the default traversal (WALK-8).
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    pub quads: u64,
    pub pixels: u64,
    pub samples: u64,
    pub passed: u64,
    pub work: Work,
}

/// One tile's masks, one for each sample index. Bit `8 · row + column` stands for a pixel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tile<'a> {
    pub at: Pixel,
    pub covered: &'a [u64],
    pub passed: &'a [u64],
}

impl Tile<'_> {
    /// The pixels with a covered sample.
    pub fn any(&self) -> u64 {
        self.covered.iter().fold(0, |any, mask| any | mask)
    }

    /// The pixel that a bit stands for.
    pub const fn pixel(&self, bit: u32) -> Pixel {
        Pixel { x: self.at.x | (bit & 7) as i32, y: self.at.y | (bit >> 3) as i32 }
    }

    /// One pixel's samples, from `covered` or `passed`.
    #[inline(always)]
    pub fn gather(masks: &[u64], bit: u32) -> SampleMask {
        SampleMask(masks.iter().rev().fold(0, |samples, mask| samples << 1 | (mask >> bit & 1) as u32))
    }

    /// The numbers of the set bits, lowest first.
    #[inline(always)]
    pub fn bits(mut mask: u64) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let bit = (mask != 0).then(|| mask.trailing_zeros())?;
            mask &= mask - 1;
            Some(bit)
        })
    }
}

/// The first bit of each quad that has one of these pixels.
#[inline(always)]
pub(super) const fn quads_of(pixels: u64) -> u64 {
    let pairs = pixels | pixels >> 1;
    (pairs | pairs >> 8) & 0x0055_0055_0055_0055
}

/// The coverage of one strip. It keeps its memory from one to the next.
#[derive(Debug, Clone, Default)]
pub(super) struct Cover {
    /// Tiles with a covered sample, and where in `masks` theirs start.
    pub tiles: Vec<(Pixel, usize)>,
    pub masks: Vec<u64>,
    /// Blocks of 8 × 8 tiles, and which of those are accepted. They are not yet in `tiles`.
    accepted: Vec<(Pixel, u64)>,
    /// For each sample index, the three edges in the first pixel of the triangle's first tile.
    at_samples: [[i64; 3]; MAX_SAMPLES],
}

impl Cover {
    /// Covers the strip that starts at row `top`, in the narrowest lanes that hold the triangle's offsets.
    #[inline(always)]
    pub fn fill(
        &mut self,
        level: Level,
        rasterizer: &Rasterizer,
        sketch: &Sketch,
        top: i32,
        tally: &mut Tally,
    ) {
        self.tiles.clear();
        self.masks.clear();
        self.accepted.clear();
        let reach = |k: usize| sketch.a[k].wrapping_abs().wrapping_add(sketch.b[k].wrapping_abs());
        let greatest = reach(0).max(reach(1)).max(reach(2)).wrapping_mul(7);
        if greatest < i64::from(i16::MAX) {
            dispatch!(level, simd => self.strip::<_, i16x32<_>, 2>(simd, rasterizer, sketch, top, tally));
        } else if greatest < i64::from(i32::MAX) {
            dispatch!(level, simd => self.strip::<_, i32x16<_>, 4>(simd, rasterizer, sketch, top, tally));
        } else {
            dispatch!(level, simd => self.strip::<_, i64x8<_>, 8>(simd, rasterizer, sketch, top, tally));
        }
    }

    /// Adds the accepted tiles to `tiles`.
    pub fn list_accepted(&mut self, rasterizer: &Rasterizer) {
        if self.accepted.is_empty() || rasterizer.enabled.is_empty() {
            return;
        }
        let full = self.masks.len();
        self.masks.extend(
            (0..rasterizer.samples()).map(|sample| if rasterizer.enabled.has(sample) { !0 } else { 0 }),
        );
        for (block, tiles) in self.accepted.drain(..) {
            self.tiles.extend(Tile::bits(tiles).map(|bit| (tile_in(block, bit), full)));
        }
    }

    #[inline(always)]
    fn strip<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(
        &mut self,
        simd: S,
        rasterizer: &Rasterizer,
        sketch: &Sketch,
        top: i32,
        tally: &mut Tally,
    ) {
        let (grid, bounds, enabled) = (&rasterizer.grid, sketch.bounds, rasterizer.enabled);
        let offsets = Offsets::<V, N>::new(simd, sketch);
        let samples = grid.samples.len().min(MAX_SAMPLES);
        for (values, &point) in self.at_samples.iter_mut().zip(&grid.samples) {
            *values = three(|k| sketch.shifted(k, point, grid.sample_bits));
        }
        let most = sketch.at_corners(grid, true);
        let add = |sum: &mut u64, more: u64| *sum = sum.wrapping_add(more);
        let count = |mask: u64| u64::from(mask.count_ones());

        let mut block = Pixel { x: sketch.origin.x, y: top };
        while block.x < bounds.x1 {
            let [x0, y0, x1, y1] = relative(bounds, block);
            let overlapping = rectangle([0, 0, x1.wrapping_add(7) >> 3, y1.wrapping_add(7) >> 3]);
            let gains = sketch.gains(block);
            let mut refined = offsets.reach(three(|k| most[k].wrapping_add(gains[k]) >> 3)) & overlapping;
            add(&mut tally.work.tiles[TileClass::Rejected as usize], count(overlapping & !refined));

            let within = rectangle([x0.wrapping_add(7) >> 3, y0.wrapping_add(7) >> 3, x1 >> 3, y1 >> 3]);
            if within != 0 {
                let least = sketch.at_corners(grid, false);
                let accepted = offsets.reach(three(|k| least[k].wrapping_add(gains[k]) >> 3)) & within;
                refined &= !accepted;
                add(&mut tally.work.tiles[TileClass::Accepted as usize], count(accepted));
                let drawn = if enabled.is_empty() { 0 } else { count(accepted) };
                add(&mut tally.quads, drawn << 4);
                add(&mut tally.pixels, drawn << 6);
                add(&mut tally.samples, (drawn << 6) * u64::from(enabled.count()));
                self.accepted.push((block, accepted));
            }
            add(&mut tally.work.tiles[TileClass::Refined as usize], count(refined));

            let [mut quads, mut pixels, mut covered, mut tested] = [0; 4];
            for bit in Tile::bits(refined) {
                let at = tile_in(block, bit);
                let (in_box, gains) = (rectangle(relative(bounds, at)), sketch.gains(at));
                let (first, mut any) = (self.masks.len(), 0);
                for (sample, values) in self.at_samples[..samples].iter().enumerate() {
                    let mask = offsets.reach(three(|k| values[k].wrapping_add(gains[k])));
                    let mask = mask & in_box & u64::from(enabled.has(sample)).wrapping_neg();
                    self.masks.push(mask);
                    any |= mask;
                    add(&mut covered, count(mask));
                }
                // Pushed and taken back, since whether it is empty cannot be predicted.
                self.tiles.push((at, first));
                self.tiles.truncate(self.tiles.len().wrapping_sub((any == 0).into()));
                add(&mut pixels, count(any));
                add(&mut quads, count(quads_of(any)));
                add(&mut tested, count(in_box));
            }
            add(&mut tally.quads, quads);
            add(&mut tally.pixels, pixels);
            add(&mut tally.samples, covered);
            add(&mut tally.work.samples_tested, tested.wrapping_mul(samples as u64));
            block.x = block.x.wrapping_add(STRIP);
        }
    }
}

impl Sketch {
    /// Edge `k` at a point of pixel `origin`, less its tie bias and its low `bits`.
    #[inline(always)]
    fn shifted(&self, k: usize, point: Point, bits: u32) -> i64 {
        let gain = self.a[k].wrapping_mul(point.x).wrapping_add(self.b[k].wrapping_mul(point.y));
        self.e[k].wrapping_sub((!self.owned[k]).into()).wrapping_add(gain).wrapping_shr(bits)
    }

    /// What each shifted edge gains from `origin` to another pixel.
    #[inline(always)]
    fn gains(&self, at: Pixel) -> [i64; 3] {
        let (x, y) = (at.x.wrapping_sub(self.origin.x), at.y.wrapping_sub(self.origin.y));
        three(|k| self.a[k].wrapping_mul(x.into()).wrapping_add(self.b[k].wrapping_mul(y.into())))
    }

    /// Each shifted edge at the corner of the first tile where it is greatest, or else least (WALK-6).
    #[inline(always)]
    fn at_corners(&self, grid: &Grid, greatest: bool) -> [i64; 3] {
        let ([low, high], last) = (grid.hull, 7_i64.wrapping_shl(grid.sample_bits));
        let end = |slope: i64, low, high: i64| {
            select_unpredictable((slope > 0) == greatest, high.wrapping_add(last), low)
        };
        three(
            #[inline(always)]
            |k| {
                let corner = Point { x: end(self.a[k], low.x, high.x), y: end(self.b[k], low.y, high.y) };
                self.shifted(k, corner, grid.sample_bits)
            },
        )
    }
}

/// The sides of `rect`, measured from `from`.
#[inline(always)]
const fn relative(rect: Rect, from: Pixel) -> [i32; 4] {
    [
        rect.x0.wrapping_sub(from.x),
        rect.y0.wrapping_sub(from.y),
        rect.x1.wrapping_sub(from.x),
        rect.y1.wrapping_sub(from.y),
    ]
}

/// `A·i + B·j` of each edge for the 64 places (i, j) of a tile, in `N` vectors.
struct Offsets<V, const N: usize>([[V; N]; 3]);

impl<V, const N: usize> Offsets<V, N> {
    #[inline(always)]
    fn new<S: Simd>(simd: S, sketch: &Sketch) -> Self
    where
        V: SimdInt<S, Element: Lane>,
    {
        let lane = <V::Element as Lane>::saturated;
        let column = V::from_fn(simd, |index| lane(index as i64 & 7));
        let row = V::from_fn(simd, |index| lane(index as i64 >> 3));
        let mut offsets = [[column; N]; 3];
        for (k, vectors) in offsets.iter_mut().enumerate() {
            let b = V::splat(simd, <V::Element as Lane>::exact(sketch.b[k]));
            let first = column * <V::Element as Lane>::exact(sketch.a[k]) + row * b;
            for (n, vector) in vectors.iter_mut().enumerate() {
                *vector = first + b * lane((n * V::LEN / 8) as i64);
            }
        }
        Self(offsets)
    }

    /// The places at which `value + offset` is not negative for any edge.
    #[inline(always)]
    fn reach<S: Simd>(&self, values: [i64; 3]) -> u64
    where
        V: SimdInt<S, Element: Lane>,
    {
        // No offset reaches an end of its lane's range, so a threshold beyond it can stop there.
        let [t0, t1, t2] = three(|k| <V::Element as Lane>::saturated(values[k].wrapping_neg()));
        let mut mask = 0;
        for n in 0..N {
            let passes = self.0[0][n].simd_ge(t0) & self.0[1][n].simd_ge(t1) & self.0[2][n].simd_ge(t2);
            mask |= passes.to_bitmask() << (n * V::LEN);
        }
        mask
    }
}

trait Lane: Copy {
    /// Of a value that fits.
    fn exact(value: i64) -> Self;
    fn saturated(value: i64) -> Self;
}

macro_rules! lanes {
    ($($int:ty),+) => {$(
        impl Lane for $int {
            #[inline(always)]
            fn exact(value: i64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn saturated(value: i64) -> Self {
                value.clamp(Self::MIN.into(), Self::MAX.into()) as Self
            }
        }
    )+};
}
lanes!(i16, i32, i64);

/// As `array::from_fn`, which is not always inlined into a function that has more instructions enabled.
#[inline(always)]
pub(super) fn three<T>(of: impl Fn(usize) -> T) -> [T; 3] {
    [of(0), of(1), of(2)]
}

#[inline(always)]
const fn tile_in(block: Pixel, bit: u32) -> Pixel {
    Pixel { x: block.x.wrapping_add((bit as i32 & 7) << 3), y: block.y.wrapping_add(bit as i32 & 0o70) }
}

/// The places of an 8 × 8 mask with `x0 ≤ i < x1` and `y0 ≤ j < y1`.
#[inline(always)]
fn rectangle([x0, y0, x1, y1]: [i32; 4]) -> u64 {
    const fn below(first: u64, step: u32) -> [u64; 9] {
        let mut masks = [0; 9];
        let mut n = 1;
        while n < masks.len() {
            masks[n] = masks[n - 1] << step | first;
            n += 1;
        }
        masks
    }
    const COLUMNS: [u64; 9] = below(0x0101_0101_0101_0101, 1);
    const ROWS: [u64; 9] = below(0xff, 8);
    let at = |n: i32| n.clamp(0, 8) as usize;
    COLUMNS[at(x1)] & !COLUMNS[at(x0)] & ROWS[at(y1)] & !ROWS[at(y0)]
}
