//! Edge accumulators that move from pixel to pixel by addition, as hardware's do.

use crate::{
    model::{EdgeValue, SampleMask, Setup, edge::Terms},
    profile::{Pixel, Point},
};

pub(super) struct Cursor<'a> {
    setup: &'a Setup,
    pixel: Pixel,
    /// Each edge at the pixel's corner.
    terms: [Terms; 3],
    /// What each edge gains from that corner to each sample.
    to_sample: Vec<[Terms; 3]>,
}

impl<'a> Cursor<'a> {
    /// Starts at the first pixel of the box.
    pub fn new(setup: &'a Setup) -> Self {
        let grid = &setup.rasterizer.grid;
        let pixel = Pixel { x: setup.bounds.x0, y: setup.bounds.y0 };
        let corner = grid.point_in(pixel, Point::default());
        Self {
            setup,
            pixel,
            terms: [0, 1, 2].map(|k| setup.terms(k, corner)),
            to_sample: grid.samples.iter().map(|&offset| gain(setup, offset)).collect(),
        }
    }

    pub fn step_to(&mut self, pixel: Pixel) {
        let step = Pixel { x: pixel.x - self.pixel.x, y: pixel.y - self.pixel.y };
        let gain = gain(self.setup, self.setup.rasterizer.grid.point_in(step, Point::default()));
        self.terms = sum(&self.terms, &gain);
        self.pixel = pixel;
    }

    /// The three edge values at `offset` from the pixel's corner.
    pub fn values(&self, offset: Point) -> [EdgeValue; 3] {
        sum(&self.terms, &gain(self.setup, offset)).map(|terms| self.setup.combine(terms))
    }

    /// COVER-4 for a pixel in the box.
    pub fn mask(&self) -> SampleMask {
        let Setup { edges, rasterizer, .. } = self.setup;
        SampleMask::of(self.to_sample.len(), |sample| {
            let terms = sum(&self.terms, &self.to_sample[sample]);
            rasterizer.enabled.has(sample) && (0..3).all(|k| edges[k].passes(self.setup.combine(terms[k])))
        })
    }
}

fn gain(setup: &Setup, step: Point) -> [Terms; 3] {
    setup.edges.map(|edge| Terms { x: edge.a * i128::from(step.x), y: edge.b * i128::from(step.y) })
}

fn sum(a: &[Terms; 3], b: &[Terms; 3]) -> [Terms; 3] {
    [0, 1, 2].map(|k| Terms { x: a[k].x + b[k].x, y: a[k].y + b[k].y })
}
