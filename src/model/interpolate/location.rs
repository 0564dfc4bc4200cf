//! Where in a pixel a value is taken (INTERP-4), and its differences across a quad (INTERP-11).

use super::{Flags, Interpolated};
use crate::{
    keyword::keywords,
    model::{SampleMask, Setup},
    profile::{Channel, Location, Pixel, Point},
};

keywords! {
    pub(crate) enum Derivative: "derivative" {
        FineX = "ddx",
        FineY = "ddy",
        CoarseX = "ddx-coarse",
        CoarseY = "ddy-coarse",
    }
}

impl Setup {
    /// INTERP-4. Only a channel that is taken at every sample reads `sample`.
    pub(crate) fn location(&self, channel: usize, pixel: Pixel, sample: usize) -> Point {
        let grid = &self.rasterizer.grid;
        let sample = match self.rasterizer.channels[channel].location {
            Location::Center => None,
            Location::Sample => Some(sample),
            Location::Centroid => {
                let covered = self.mask_at(pixel);
                let candidates = if covered.is_empty() { self.rasterizer.enabled } else { covered };
                candidates.lowest().filter(|_| candidates != SampleMask::all(grid.samples.len()))
            }
        };
        sample.map_or_else(|| grid.reference_of(pixel), |sample| grid.sample_of(pixel, sample))
    }

    /// A channel's value at its own location in a pixel.
    pub(crate) fn value_in(&self, channel: usize, pixel: Pixel, sample: usize) -> Interpolated {
        self.value_at(channel, self.location(channel, pixel, sample))
    }

    /// The flags of depth and of every attribute in a pixel (INTERP-8).
    pub(crate) fn flags_in(&self, pixel: Pixel) -> Flags {
        let rasterizer = &self.rasterizer;
        let mut flags = Flags::default();
        for channel in rasterizer.given_channels().filter(|&channel| channel != Channel::INV_W) {
            let per_sample = rasterizer.channels[channel].location == Location::Sample;
            for sample in 0..if per_sample { rasterizer.samples() } else { 1 } {
                flags = flags | self.value_in(channel, pixel, sample).flags;
            }
        }
        flags
    }

    /// INTERP-11.
    pub(crate) fn derivative(&self, channel: usize, pixel: Pixel, sample: usize, kind: Derivative) -> i128 {
        let (left, top) = (pixel.x & !1, pixel.y & !1);
        let code = |x, y| self.value_in(channel, Pixel { x, y }, sample).code;
        match kind {
            Derivative::FineX => code(left + 1, pixel.y) - code(left, pixel.y),
            Derivative::FineY => code(pixel.x, top + 1) - code(pixel.x, top),
            Derivative::CoarseX => code(left + 1, top) - code(left, top),
            Derivative::CoarseY => code(left, top + 1) - code(left, top),
        }
    }
}
