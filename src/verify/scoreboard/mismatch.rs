//! One difference between a design and the model.

use std::sync::Arc;

use crate::{
    keyword::keywords,
    model::{Dropped, Setup},
    profile::{Pixel, YAxis},
    trace::{Column, Source, Stage},
};

keywords! {
    /// How a design differs from the model.
    #[non_exhaustive]
    pub enum MismatchKind: "kind" {
        /// The model covers a sample that never arrived.
        Missing = "missing",
        /// A sample arrived that the model does not cover.
        Extra = "extra",
        /// A covered sample arrived once more than it should.
        Repeated = "repeated",
        /// A value differs by more than its column's tolerance.
        WrongValue = "wrong-value",
        /// A value has x or z bits.
        UnknownBits = "unknown-bits",
        /// A row arrived after one that it should precede.
        OutOfOrder = "out-of-order",
        /// A log with a rastergold header has no end record, or disagrees with it.
        Incomplete = "incomplete",
    }
}

impl MismatchKind {
    /// What a JSON verdict and the C interface call the number of these.
    pub(crate) fn count_name(self) -> String {
        self.to_string().replace('-', "_") + if self == Self::WrongValue { "s" } else { "" }
    }
}

keywords! {
    /// The stages of a design, earliest first.
    pub(crate) enum Step: "stage" {
        Clip = "clip",
        Snap = "snap",
        Setup = "setup",
        Coverage = "coverage",
        Traversal = "traversal",
        Interpolation = "interpolation",
        Depth = "depth",
    }
}

impl Step {
    pub fn of(column: &Column) -> Self {
        match (column.source, column.stage) {
            (Source::Tri | Source::Mask | Source::Edge { .. }, _) => Self::Coverage,
            (_, Stage::Clip) => Self::Clip,
            (_, Stage::Snap) => Self::Snap,
            (_, Stage::Setup) => Self::Setup,
            (Source::X | Source::Y | Source::Class, _) => Self::Traversal,
            (Source::Passed, _) => Self::Depth,
            _ => Self::Interpolation,
        }
    }
}

keywords! {
    /// The most telling thing about where a mismatch lies. Mismatches are grouped by it.
    pub(crate) enum Place: "place" {
        NoTriangle = "no-triangle",
        ZeroArea = "zero-area",
        Culled = "culled",
        Clipped = "clipped",
        NotFinite = "not-finite",
        OffScreen = "off-screen",
        Scissored = "scissored",
        Disabled = "disabled-sample",
        Hidden = "hidden",
        WholeTriangle = "whole-triangle",
        OnEdge = "on-edge",
        NearEdge = "near-edge",

        Inside = "inside",
        Outside = "outside",
        Helper = "helper",
        Other = "other",
    }
}

/// The kinds of edge, in the order of the bits of [`Mismatch::edges`].
pub(crate) const EDGE_KINDS: [&str; 4] = ["top", "left", "bottom", "right"];

/// One difference between a design and the model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mismatch {
    pub(crate) kind: MismatchKind,
    pub(crate) step: Step,
    pub(crate) place: Place,
    pub(crate) triangle: Option<u64>,
    pub(crate) pixel: Option<Pixel>,
    pub(crate) sample: Option<usize>,
    pub(crate) column: Option<Arc<str>>,
    /// Got and expected.
    pub(crate) values: Option<(i128, i128)>,
    /// The kind of the edge that it lies on, as a bit.
    pub(crate) edges: u8,
    /// If it is near an edge, it is within 2 to the minus this pixels of it.
    pub(crate) nearness: u8,
    /// How many it stands for: more than one where samples are not told apart.
    pub(crate) count: u64,
    pub(crate) line: u64,
    pub(crate) waived: bool,
}

impl Mismatch {
    pub(crate) fn new(kind: MismatchKind, triangle: Option<u64>, line: u64) -> Self {
        Self {
            kind,
            step: Step::Coverage,
            place: Place::Other,
            triangle,
            pixel: None,
            sample: None,
            column: None,
            values: None,
            edges: 0,
            nearness: 0,
            count: 1,
            line,
            waived: false,
        }
    }

    /// How the design differs.
    pub fn kind(&self) -> MismatchKind {
        self.kind
    }

    /// The triangle's number, if it is known.
    pub fn triangle(&self) -> Option<u64> {
        self.triangle
    }

    /// x and y of the pixel, unless it concerns a whole triangle.
    pub fn pixel(&self) -> Option<(i32, i32)> {
        self.pixel.map(|pixel| (pixel.x, pixel.y))
    }

    /// The sample's index in its pixel, if it concerns one sample.
    pub fn sample(&self) -> Option<usize> {
        self.sample
    }

    /// The column of a value that is wrong or has unknown bits.
    pub fn column(&self) -> Option<&str> {
        self.column.as_deref()
    }

    /// The wrong value that the design gave.
    pub fn got(&self) -> Option<i128> {
        self.values.map(|(got, _)| got)
    }

    /// The value that the model has in its place.
    pub fn expected(&self) -> Option<i128> {
        self.values.map(|(_, expected)| expected)
    }

    /// Whether a waiver lets it pass.
    pub fn is_waived(&self) -> bool {
        self.waived
    }

    /// Sets the pixel and sample of a difference in coverage, and says where they lie in the triangle.
    pub(super) fn at_sample(mut self, setup: &Setup, pixel: Pixel, sample: usize) -> Self {
        (self.pixel, self.sample) = (Some(pixel), Some(sample));
        let rasterizer = &setup.rasterizer;
        self.place = match setup.dropped {
            Some(Dropped::ZeroArea) => Place::ZeroArea,
            Some(Dropped::Culled) => Place::Culled,
            Some(Dropped::Clipped) => Place::Clipped,
            Some(Dropped::NotFinite) => Place::NotFinite,
            _ if !rasterizer.screen.contains(pixel) => Place::OffScreen,
            _ if rasterizer.state.scissor.is_some_and(|scissor| !scissor.contains(pixel)) => Place::Scissored,
            _ if !rasterizer.enabled.has(sample) => Place::Disabled,
            _ if self.kind == MismatchKind::Extra && setup.mask_at(pixel).has(sample) => Place::Hidden,
            _ => self.by_edges(setup, pixel, sample),
        };
        self.step = match self.place {
            Place::ZeroArea | Place::Culled | Place::Clipped | Place::NotFinite => Step::Setup,
            Place::Hidden => Step::Depth,
            _ => Step::Coverage,
        };
        self
    }

    fn by_edges(&mut self, setup: &Setup, pixel: Pixel, sample: usize) -> Place {
        let grid = &setup.rasterizer.grid;
        let values = [0, 1, 2].map(|k| setup.true_edge_value(k, grid.sample_of(pixel, sample)));
        // Whether moving the sample by 2^bits steps of its grid, along both axes, could take it across the outline.
        let within = |bits: u32| {
            let reach = setup.true_edges.map(|[a, b, _]| (a.abs() + b.abs()) << bits);
            (0..3).all(|k| values[k] >= -reach[k]) && (0..3).any(|k| values[k] <= reach[k])
        };
        if setup.is_polygon() {
            Place::Other
        } else if values.iter().min() == Some(&0) {
            let y_down = setup.rasterizer.profile.screen.y_axis == YAxis::Down;
            // An extra sample should have failed an edge that is not owned. On a vertex, either may be to blame.
            let suspect =
                |&k: &usize| values[k] == 0 && (self.kind == MismatchKind::Missing || !setup.edges[k].owned);
            let mut suspects = (0..3).filter(suspect);
            if let (Some(k), None) = (suspects.next(), suspects.next()) {
                let [a, b, _] = setup.true_edges[k];
                let first = if a == 0 { (b > 0) == y_down } else { a > 0 };
                self.edges |= 1 << (u8::from(a != 0) + 2 * u8::from(!first));
            }
            Place::OnEdge
        } else if let Some(bits) = (0..=grid.sample_bits).find(|&bits| within(bits)) {
            self.nearness = (grid.sample_bits - bits) as u8;
            Place::NearEdge
        } else if self.kind == MismatchKind::Missing {
            Place::Inside
        } else {
            Place::Outside
        }
    }
}
