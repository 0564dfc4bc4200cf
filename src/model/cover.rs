//! Which samples a triangle covers (COVER-4, COVER-5).

use super::Setup;
use crate::profile::{Pixel, Rect};

/// A set of one pixel's samples. Bit s stands for sample s.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct SampleMask(pub u32);

impl SampleMask {
    pub const NONE: Self = Self(0);

    pub const fn all(samples: usize) -> Self {
        Self(((1_u64 << samples) - 1) as u32)
    }

    /// The samples below `samples` for which `holds` is true.
    pub fn of(samples: usize, mut holds: impl FnMut(usize) -> bool) -> Self {
        Self((0..samples).fold(0, |mask, sample| mask | u32::from(holds(sample)) << sample))
    }

    pub const fn has(self, sample: usize) -> bool {
        self.0 >> sample & 1 == 1
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub const fn lowest(self) -> Option<usize> {
        if self.is_empty() { None } else { Some(self.0.trailing_zeros() as usize) }
    }
}

/// A pixel, quad or tile, and the samples of it that one triangle covers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Block {
    pub(crate) rect: Rect,
    /// For each pixel, row by row.
    pub(crate) covered: Vec<SampleMask>,
    /// Those of `covered` that passed the depth test, once that has run; until then, all of them.
    pub(crate) passed: Vec<SampleMask>,
}

impl Block {
    /// Makes this the block at `rect`, keeping its memory.
    pub(crate) fn fill(&mut self, rect: Rect, mask_at: impl FnMut(Pixel) -> SampleMask) {
        self.rect = rect;
        self.covered.clear();
        self.covered.extend(rect.pixels().map(mask_at));
        self.passed.clone_from(&self.covered);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.covered.iter().all(|mask| mask.is_empty())
    }

    /// x of its first pixel.
    pub fn x(&self) -> i32 {
        self.rect.x0
    }

    /// y of its first pixel.
    pub fn y(&self) -> i32 {
        self.rect.y0
    }

    /// x, y and the mask of covered samples of each pixel, row by row. Helper pixels have the mask 0.
    pub fn pixels(&self) -> impl Iterator<Item = (i32, i32, u32)> {
        self.rect.pixels().zip(&self.covered).map(|(pixel, mask)| (pixel.x, pixel.y, mask.0))
    }
}

impl Setup {
    /// COVER-4, or POLY-4 for a self-crossing polygon, in closed form.
    pub(crate) fn mask_at(&self, pixel: Pixel) -> SampleMask {
        if self.dropped.is_some() || !self.bounds.contains(pixel) {
            return SampleMask::NONE;
        }
        let rasterizer = &self.rasterizer;
        SampleMask::of(rasterizer.samples(), |sample| {
            let point = rasterizer.grid.sample_of(pixel, sample);
            rasterizer.enabled.has(sample)
                && match &self.shape {
                    Some(shape) => shape.covers(rasterizer, point),
                    None => (0..3).all(|k| self.edges[k].passes(self.edge_value(k, point))),
                }
        })
    }

    /// COVER-5, in closed form.
    pub(crate) fn block_at(&self, rect: Rect) -> Block {
        let mut block = Block::default();
        block.fill(rect, |pixel| self.mask_at(pixel));
        block
    }

    /// The samples that it covers in pixel (`x`, `y`). Bit s stands for sample s.
    pub fn mask(&self, x: i32, y: i32) -> u32 {
        self.mask_at(Pixel { x, y }).0
    }
}
