//! How far a profile's interpolated values lie from those of `exact` mode.

use crate::{
    Error, Result,
    model::{Flags, Pipeline, Setup, Unit},
    number::Format,
    profile::{Channel, Location, Mode, Pixel, Point},
};

#[derive(Debug, Clone)]
pub(crate) struct Accuracy {
    pub triangles: u64,
    /// Triangles with a vertex value, product, start value or gradient that overflowed.
    pub overflowed: u64,
    /// For depth, 1/w and each attribute, as far as the scene has them.
    pub values: Vec<Distances>,
}

/// The distances of one value, in units of its last place.
#[derive(Debug, Clone)]
pub(crate) struct Distances {
    channel: usize,
    pub name: String,
    pub format: Format,
    pub compared: u64,
    pub differing: u64,
    /// Values with a flag of INTERP-8.
    pub flagged: u64,
    sum: u128,
    /// The first of the farthest, by triangle, then y, x and sample. `None` if all are exact.
    pub worst: Option<Worst>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Worst {
    pub triangle: u64,
    pub pixel: Pixel,
    /// For a value that is taken at each of several samples.
    pub sample: Option<usize>,
    pub code: i128,
    pub exact: i128,
}

impl Accuracy {
    /// Compares every covered pixel, before the depth test.
    pub fn measure(pipeline: &Pipeline) -> Result<Self> {
        let refuse = |cause, remedy| Err(Error::new(cause, remedy).in_file(&pipeline.scene.name));
        let rasterizer = &pipeline.rasterizers[0];
        let values =
            rasterizer.given_channels().map(|n| Distances::new(n, &rasterizer.channels[n])).collect();
        let mut this = Self { triangles: 0, overflowed: 0, values };
        if this.values.is_empty() {
            return refuse("the scene has nothing to interpolate", "give its vertices a z or attributes");
        }
        let mut profile = (*pipeline.profile).clone();
        profile.interpolation.mode = Mode::Exact;
        let reference = pipeline.with_profile(&profile)?;
        for triangle in pipeline.triangles()? {
            let triangle = triangle?;
            this.add(&pipeline.prepare(&triangle)?, &reference.prepare(&triangle)?);
        }
        if this.values[0].compared == 0 {
            return refuse(
                "no sample is covered, so there is nothing to compare",
                "`trace --format summary` tells why",
            );
        }
        Ok(this)
    }

    fn add(&mut self, setup: &Setup, exact: &Setup) {
        let rasterizer = &setup.rasterizer;
        self.triangles += 1;
        self.overflowed += u64::from(setup.snapped.overflowed || setup.interpolants.overflowed);
        setup.for_each_block(Unit::Pixel, |block| {
            let (pixel, covered) = (Pixel { x: block.x(), y: block.y() }, block.covered[0]);
            for value in &mut self.values {
                let channel = value.channel;
                if channel != Channel::DEPTH && rasterizer.channels[channel].location != Location::Sample {
                    value.add([setup, exact], pixel, None, setup.location(channel, pixel, 0));
                    continue;
                }
                for sample in (0..rasterizer.samples()).filter(|&sample| covered.has(sample)) {
                    let named = (rasterizer.samples() > 1).then_some(sample);
                    value.add([setup, exact], pixel, named, rasterizer.grid.sample_of(pixel, sample));
                }
            }
        });
    }
}

impl Distances {
    fn new(channel: usize, settings: &Channel) -> Self {
        let (name, format) = (settings.name.clone(), settings.value.format);
        Self { channel, name, format, compared: 0, differing: 0, flagged: 0, sum: 0, worst: None }
    }

    fn add(&mut self, setups: [&Setup; 2], pixel: Pixel, sample: Option<usize>, point: Point) {
        let [value, exact] = setups.map(|setup| setup.value_at(self.channel, point));
        let here = Worst { triangle: setups[0].number(), pixel, sample, code: value.code, exact: exact.code };
        self.compared += 1;
        self.flagged += u64::from(value.flags != Flags::default());
        if here.distance() > 0 {
            self.differing += 1;
            self.sum += here.distance();
            let rank = |at: &Worst| (!at.distance(), at.triangle, at.pixel.y, at.pixel.x, at.sample);
            self.worst = self.worst.into_iter().chain([here]).min_by_key(rank);
        }
    }

    pub fn largest(&self) -> u128 {
        self.worst.map_or(0, Worst::distance)
    }

    pub fn mean(&self) -> f64 {
        self.sum as f64 / self.compared as f64
    }
}

impl Worst {
    fn distance(self) -> u128 {
        self.code.abs_diff(self.exact)
    }
}
