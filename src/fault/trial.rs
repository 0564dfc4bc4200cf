//! Runs faults beside the model, a triangle at a time, until each has given a different result.
//!
//! A result is what a trace has by default: coverage, and depth and attributes in covered pixels. For a
//! fault of the depth test it is the mask of samples that pass.

use super::{Fault, Mutant, rows};
use crate::{
    model::{Block, DepthBuffer, Setup, Unit},
    profile::{Channel, DepthTest, Location, Mode},
    scene::Triangle,
};

pub(crate) struct Trial<'a> {
    /// The faults that are not exposed yet.
    open: Vec<Suspect<'a>>,
    depth: DepthBuffer,
    /// For each fault, the first triangle that exposed it.
    pub exposed: Vec<Option<u64>>,
}

struct Suspect<'a> {
    index: usize,
    mutant: Mutant<'a>,
    /// Any other fault that is still open has written what the model has.
    depth: Option<DepthBuffer>,
    /// The present triangle, while its blocks may yet differ from the model's.
    setup: Option<Setup>,
    exposed: bool,
}

impl<'a> Trial<'a> {
    /// Tries those of `faults` that are `wanted`.
    pub fn new(faults: &'a [Fault], wanted: impl Fn(usize) -> bool) -> Self {
        let suspect = |(index, fault)| {
            let mutant = Mutant::new(fault);
            let depth = mutant.only_tests_depth().then(DepthBuffer::default);
            Suspect { index, mutant, depth, setup: None, exposed: false }
        };
        let open = faults.iter().enumerate().filter(|&(index, _)| wanted(index)).map(suspect).collect();
        Self { open, depth: DepthBuffer::default(), exposed: vec![None; faults.len()] }
    }

    pub fn triangle(&mut self, triangle: &Triangle, golden: &Setup) {
        self.depth.begin(&golden.rasterizer);
        let tests_depth = golden.rasterizer.state.depth_test != DepthTest::Off;
        for suspect in &mut self.open {
            suspect.setup = suspect.mutant.set_up(triangle, golden);
            let Some(setup) = &suspect.setup else { continue };
            let matters = if let Some(depth) = &mut suspect.depth {
                depth.begin(&setup.rasterizer);
                tests_depth
            } else {
                suspect.exposed = rows::differ(golden, setup);
                !suspect.exposed && !same_values(golden, setup)
            };
            suspect.setup.take_if(|_| !matters);
        }
        for unit in [Unit::Quad, Unit::Tile] {
            let involved = |suspect: &Suspect| {
                suspect.mutant.unit() == Some(unit) || (unit == Unit::Quad && suspect.setup.is_some())
            };
            if self.open.iter().any(involved) {
                golden.for_each_block(unit, |block| self.block(golden, unit, block));
            }
        }
        for suspect in self.open.extract_if(.., |suspect| suspect.exposed) {
            self.exposed[suspect.index] = Some(golden.number());
        }
    }

    fn block(&mut self, golden: &Setup, unit: Unit, block: &Block) {
        let (mut values, mut passed) = (None, None);
        let mut scratch = block.clone();
        for suspect in self.open.iter_mut().filter(|suspect| !suspect.exposed) {
            if suspect.mutant.unit() == Some(unit) {
                scratch.covered.clone_from(&block.covered);
                suspect.mutant.alter(golden, &mut scratch);
                suspect.exposed = scratch.covered != block.covered;
            }
            let Some(setup) = suspect.setup.as_ref().filter(|_| unit == Unit::Quad) else { continue };
            let test = |buffer: &mut DepthBuffer, setup| {
                let mut block = block.clone();
                buffer.test(setup, &mut block);
                block.passed
            };
            suspect.exposed = match &mut suspect.depth {
                Some(depth) => {
                    test(depth, setup) != *passed.get_or_insert_with(|| test(&mut self.depth, golden))
                }
                None => {
                    let expected =
                        values.get_or_insert_with(|| codes(golden, golden, block).collect::<Vec<_>>());
                    !codes(golden, setup, block).eq(expected.iter().copied())
                }
            };
        }
    }
}

/// What `setup` gives for each value that the trace of `golden` has in the block's covered pixels.
fn codes<'a>(golden: &'a Setup, setup: &'a Setup, block: &'a Block) -> impl Iterator<Item = i128> {
    let pixels = block.rect.pixels().zip(&block.covered).filter(|(_, mask)| !mask.is_empty());
    pixels.flat_map(move |(pixel, _)| {
        let model = &golden.rasterizer;
        model.given_channels().filter(|&channel| channel != Channel::INV_W).flat_map(move |channel| {
            let per_sample = model.channels[channel].location == Location::Sample;
            let samples = if per_sample { model.samples().min(setup.rasterizer.samples()) } else { 1 };
            (0..samples).map(move |sample| setup.value_in(channel, pixel, sample).code)
        })
    })
}

/// Whether the two interpolate from the same numbers, so that no value can differ.
fn same_values(a: &Setup, b: &Setup) -> bool {
    fn inputs(setup: &Setup) -> impl PartialEq {
        let (rasterizer, made) = (&setup.rasterizer, &setup.interpolants);
        let profile = &rasterizer.profile;
        // Only barycentric weights read the hardware's edge values. Planes have them built in.
        let weights = (profile.interpolation.mode == Mode::Barycentric)
            .then(|| (setup.edges(), profile.edge.bits, profile.edge.drop_bits));
        (
            (setup.true_edges, weights, &setup.snapped.codes),
            (made.area_reciprocal, &made.linear, &made.planes, made.origin, made.bias),
            (&rasterizer.grid, &rasterizer.channels, rasterizer.weight, rasterizer.enabled),
            (&profile.interpolation, &profile.reciprocal),
        )
    }
    a.rasterizer.given_channels().next().is_none() || inputs(a) == inputs(b)
}
