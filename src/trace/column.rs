//! A column: one named signal of the model, and how to read it.

use super::Stage;
use crate::{
    fast::Values,
    model::{Block, Derivative, Setup},
    number::Format,
    profile::{Location, Pixel, Point},
};

/// What a column has one value for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    Triangle,
    Block,
    Pixel,
    Sample,
}

/// A signal of the model. `k` is an edge or a vertex, and `channel` indexes the rasterizer's channels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Tri,

    Piece,
    Pieces,
    ClipPlanes,

    VertexX {
        k: usize,
    },
    VertexY {
        k: usize,
    },
    VertexValue {
        k: usize,
        channel: usize,
    },
    SnapFlags,

    Area,
    Front,
    Dropped,
    Shift,
    A {
        k: usize,
    },
    B {
        k: usize,
    },
    C {
        k: usize,
    },
    Owned {
        k: usize,
    },
    /// x0, y0, x1 or y1.
    BoxSide {
        side: usize,
    },
    Reciprocal,
    Exponent,
    Start {
        channel: usize,
    },
    Dx {
        channel: usize,
    },
    Dy {
        channel: usize,
    },
    Bias,
    SetupFlags,

    X,
    Y,
    Class,
    Mask,
    Passed,

    Edge {
        k: usize,
    },
    Weight {
        k: usize,
    },
    /// At the reference point, or at each sample if that is the column's scope.
    ValueAt {
        channel: usize,
    },
    /// At the channel's own location.
    Value {
        channel: usize,
    },
    ValueFlags {
        channel: usize,
    },
    Derivative {
        channel: usize,
        kind: Derivative,
    },
    Flags,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Column {
    pub name: String,
    pub source: Source,
    pub scope: Scope,
    /// The stage that makes it.
    pub stage: Stage,
    /// The width of one value. A mask's can pass that of any [`Format`].
    pub bits: u32,
    pub signed: bool,
    /// How many values a row has. Per-sample columns have room for the scene's greatest number of samples.
    pub count: usize,
}

impl Column {
    pub const fn is_mask(&self) -> bool {
        matches!(self.source, Source::Mask | Source::Passed)
    }

    /// The integers that fit a column that is not a mask.
    pub const fn range(&self) -> Format {
        if self.signed { Format::signed(self.bits, 0) } else { Format::unsigned(self.bits, 0) }
    }

    /// Whether JSON must spell it as a string, because a double would round it.
    pub const fn passes_53_bits(&self) -> bool {
        self.bits > 53
    }

    /// Appends its `count` values in one block, in the order of the mask's bits. Masks are read from the block.
    pub fn read(&self, setup: &Setup, block: &Block, values: &mut Vec<i128>) {
        self.read_with(&Values::default(), setup, block, values);
    }

    /// As [`Column::read`], with values from the tuned path if it is prepared for this triangle.
    pub fn read_with(&self, tuned: &Values, setup: &Setup, block: &Block, values: &mut Vec<i128>) {
        let end = values.len() + self.count;
        let samples = if self.scope == Scope::Sample { setup.rasterizer.samples() } else { 1 };
        match self.scope {
            Scope::Triangle => values.push(self.of_triangle(setup)),
            Scope::Block => values.push(match self.source {
                Source::X => block.x().into(),
                Source::Y => block.y().into(),
                _ => setup.classify(block.rect) as i128,
            }),
            // The most common column of all is spared the general dispatch.
            Scope::Pixel
                if let Source::Value { channel } = self.source
                    && setup.rasterizer.channels[channel].location == Location::Center =>
            {
                let grid = &setup.rasterizer.grid;
                for y in block.rect.y0..block.rect.y1 {
                    let row = (block.rect.x0..block.rect.x1).map(|x| grid.reference_of(Pixel { x, y }));
                    values.extend(row.map(|point| tuned.code(setup, channel, point)));
                }
            }
            Scope::Pixel | Scope::Sample => {
                for pixel in block.rect.pixels() {
                    values.extend((0..samples).map(|sample| self.of_pixel_with(tuned, setup, pixel, sample)));
                }
            }
        }
        values.resize(end, 0);
    }

    /// The value of a column whose scope is the triangle.
    pub fn of_triangle(&self, setup: &Setup) -> i128 {
        let Setup { snapped, edges, bounds, interpolants, .. } = setup;
        let plane = |channel: usize| interpolants.planes.get(channel).copied().unwrap_or_default();
        let inexact = setup.rasterizer.profile.reciprocal.area.result_bits() > 0;
        let reciprocal = interpolants.area_reciprocal.filter(|_| inexact);
        match self.source {
            Source::Tri => snapped.number.into(),
            Source::Piece => snapped.piece.index.into(),
            Source::Pieces => snapped.piece.count.into(),
            Source::ClipPlanes => snapped.piece.planes.into(),
            Source::VertexX { k } => snapped.vertices[k].x.into(),
            Source::VertexY { k } => snapped.vertices[k].y.into(),
            Source::VertexValue { k, channel } => snapped.codes[channel][k],
            Source::SnapFlags => snapped.overflowed.into(),
            Source::Area => setup.area,
            Source::Front => setup.front.into(),
            Source::Dropped => setup.dropped.map_or(0, |reason| reason as i128 + 1),
            Source::Shift => setup.rasterizer.grid.shift().into(),
            Source::A { k } => edges[k].a,
            Source::B { k } => edges[k].b,
            Source::C { k } => edges[k].c,
            Source::Owned { k } => edges[k].owned.into(),
            Source::BoxSide { side } => [bounds.x0, bounds.y0, bounds.x1, bounds.y1][side].into(),
            Source::Reciprocal => reciprocal.map_or(0, |r| r.numerator.as_i128()),
            Source::Exponent => reciprocal.map_or(0, |r| (-r.exponent).into()),
            Source::Start { channel } => plane(channel).start,
            Source::Dx { channel } => plane(channel).dx,
            Source::Dy { channel } => plane(channel).dy,
            Source::Bias => interpolants.bias,
            Source::SetupFlags => interpolants.overflowed.into(),
            _ => unreachable!("{} is not a triangle's column", self.name),
        }
    }

    /// The value of a column whose scope is the pixel or the sample.
    pub fn of_pixel(&self, setup: &Setup, pixel: Pixel, sample: usize) -> i128 {
        self.of_pixel_with(&Values::default(), setup, pixel, sample)
    }

    pub fn of_pixel_with(&self, tuned: &Values, setup: &Setup, pixel: Pixel, sample: usize) -> i128 {
        let grid = &setup.rasterizer.grid;
        let point = || -> Point {
            if self.scope == Scope::Sample { grid.sample_of(pixel, sample) } else { grid.reference_of(pixel) }
        };
        match self.source {
            Source::Edge { k } => setup.edge_value(k, point()).0,
            Source::Weight { k } => setup.weight(k, point()).code,
            Source::ValueAt { channel } => tuned.code(setup, channel, point()),
            Source::Value { channel } => tuned.code(setup, channel, setup.location(channel, pixel, sample)),
            Source::ValueFlags { channel } => setup.value_in(channel, pixel, sample).flags.0.into(),
            Source::Derivative { channel, kind } => setup.derivative(channel, pixel, sample, kind),
            Source::Flags => setup.flags_in(pixel).0.into(),
            _ => unreachable!("{} is not a pixel's column", self.name),
        }
    }
}
