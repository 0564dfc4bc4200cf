//! What follows from a domain alone. Every claim that a bin or a fault is impossible rests on these.
//!
//! Where a fact depends on many values, it is settled by one value from each class that the rules tell apart.

use std::sync::Arc;

use super::{Domain, Key, Register};
use crate::{
    keyword::{Keyword, keywords},
    model::Rasterizer,
    profile::{
        Channel, Cull, DepthTest, EdgeOverflow, Grid, Kind, Location, Mode, Pixel, PlaneOrigin, Point, Rect,
        Size, State, Subpixel, Winding,
    },
};

/// The signs that an edge's A and B can have.
pub(crate) const FACINGS: [[i64; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

keywords! {
    /// A side of a rectangle, named as a scissor's numbers are.
    pub(crate) enum Side: "side" {
        X0 = "x0",
        Y0 = "y0",
        X1 = "x1",
        Y1 = "y1",
    }
}

impl Side {
    /// 0 for x, 1 for y.
    pub const fn axis(self) -> usize {
        self as usize % 2
    }

    pub const fn is_high(self) -> bool {
        self as usize >= 2
    }

    /// The signs of A and B of an edge that bounds a triangle on this side.
    pub fn facing(self) -> [i64; 2] {
        let mut facing = [0; 2];
        facing[self.axis()] = if self.is_high() { -1 } else { 1 };
        facing
    }

    pub const fn of(self, rect: &mut Rect) -> &mut i32 {
        match self {
            Self::X0 => &mut rect.x0,
            Self::Y0 => &mut rect.y0,
            Self::X1 => &mut rect.x1,
            Self::Y1 => &mut rect.y1,
        }
    }

    /// `rect` with this side moved outward.
    pub const fn grown(self, mut rect: Rect, pixels: i32) -> Rect {
        let end = self.of(&mut rect);
        *end = end.saturating_add(if self.is_high() { pixels } else { -pixels });
        rect
    }

    /// The last line of pixels inside `rect` on this side, or with `beyond` = 1 the first outside it.
    pub const fn line(self, rect: Rect, beyond: i32) -> Rect {
        let rect = self.grown(rect, beyond);
        match self {
            Self::X0 => Rect { x1: rect.x0.saturating_add(1), ..rect },
            Self::Y0 => Rect { y1: rect.y0.saturating_add(1), ..rect },
            Self::X1 => Rect { x0: rect.x1.saturating_sub(1), ..rect },
            Self::Y1 => Rect { y0: rect.y1.saturating_sub(1), ..rect },
        }
    }
}

impl Grid {
    /// The distance between neighbouring places for a vertex, on the sample grid.
    pub fn vertex_step(&self) -> i64 {
        1 << (self.shift() + u32::from(self.displaced))
    }

    /// The sample-grid coordinate of a vertex with this code.
    pub fn coordinate(&self, code: i64) -> i64 {
        self.point_of(self.place(code, code)).x
    }

    /// The code of the last place for a vertex at or before a coordinate, and the distance from it.
    pub fn code_before(&self, coordinate: i64) -> (i64, i64) {
        let from_zero = coordinate - self.coordinate(0);
        (from_zero.div_euclid(self.vertex_step()), from_zero.rem_euclid(self.vertex_step()))
    }

    /// The least magnitude other than 0 that an edge value can have at a sample.
    pub fn edge_unit(&self, sample: Point) -> i128 {
        let rests = self.code_before(sample.x).1 | self.code_before(sample.y).1 | self.vertex_step();
        1 << (rests.trailing_zeros() + u32::from(self.displaced))
    }
}

impl Rasterizer {
    /// Whether a pixel can be covered while its reference point lies outside the triangle.
    pub fn extrapolates(&self) -> bool {
        (0..self.samples()).any(|s| self.enabled.has(s) && self.grid.samples[s] != self.grid.reference)
    }

    /// Whether the channel is taken at such a point.
    pub fn overshoots(&self, channel: &Channel) -> bool {
        self.extrapolates() && channel.location == Location::Center && channel.kind != Kind::Flat
    }

    /// Whether the channel's value can lie between two codes before its last rounding.
    pub fn rounds(&self, channel: &Channel) -> bool {
        let linear = &channel.linear;
        let off_pixel =
            self.profile.plane.origin == PlaneOrigin::Vertex0 || channel.location != Location::Center;
        let steps = linear.gradient.fraction() + if off_pixel { self.grid.sample_bits } else { 0 };
        match (channel.kind, self.profile.interpolation.mode) {
            (Kind::Flat, _) => false,
            (Kind::Linear, Mode::Plane) => linear.start.fraction().max(steps) > linear.value.fraction(),
            (Kind::Linear, Mode::Barycentric) => self.weight.fraction() > 0,
            _ => true,
        }
    }
}

impl Domain {
    /// Each sample that some state enables, as a point of pixel (0, 0).
    pub fn samples(&self) -> impl Iterator<Item = (&Rasterizer, Point)> {
        self.bases.iter().flat_map(|base| {
            let enabled = (0..base.samples()).filter(|&sample| base.enabled.has(sample));
            enabled.map(|sample| (&**base, base.grid.samples[sample]))
        })
    }

    /// The pixels with a sample in the range of vertices, whatever the screen.
    pub fn touchable(&self) -> Rect {
        self.pixels_in_range(|_| true)
    }

    /// Those of them in which a sample can be covered. One at the very end of the range needs an owned edge.
    pub fn coverable(&self) -> Rect {
        self.pixels_in_range(|side| self.can_own(side.facing(), true))
    }

    fn pixels_in_range(&self, includes_end: impl Fn(Side) -> bool) -> Rect {
        let mut rect = Rect::default();
        for &side in Side::ALL {
            let spare = i64::from(!includes_end(side));
            let ends = self.samples().map(|(Rasterizer { grid, .. }, sample)| {
                let end = grid.coordinate(self.range[side.axis()][usize::from(side.is_high())]);
                let end = end - [sample.x, sample.y][side.axis()];
                if side.is_high() {
                    ((end - spare) >> grid.sample_bits) + 1
                } else {
                    -((-end - spare) >> grid.sample_bits)
                }
            });
            let end = if side.is_high() { ends.max() } else { ends.min() };
            *side.of(&mut rect) = end.unwrap_or(0).clamp(-(1 << 20), 1 << 20) as i32;
        }
        rect
    }

    /// Whether triangles whose area has this sign can be drawn.
    pub fn shows(&self, positive: bool) -> bool {
        let area = if positive { 1 } else { -1 };
        let base = &self.bases[0];
        let turns = self.varies(Key::Front) && base.state.cull != Cull::Both;
        turns || !base.culls(base.is_front(area))
    }

    /// Whether any sample can be covered.
    pub fn draws(&self) -> bool {
        (self.shows(true) || self.shows(false)) && self.has_samples()
    }

    /// Whether any sample could be covered if nothing were culled.
    pub fn has_samples(&self) -> bool {
        !self.window.is_empty() && self.extent.iter().all(|&extent| extent > 0)
    }

    /// Whether some register has a declared width, at which it wraps.
    pub fn wraps(&self) -> bool {
        let profile = &self.profile;
        profile.edge.overflow == EdgeOverflow::Wrap && Register::any_is_declared(profile)
    }

    /// Whether a sample can lie on an edge whose A and B have these signs.
    pub fn can_tie(&self, facing: [i64; 2]) -> bool {
        self.samples().any(|(base, sample)| {
            let on_line = |coordinate| base.grid.code_before(coordinate).1 == 0;
            (facing[1] != 0 || on_line(sample.x)) && (facing[0] != 0 || on_line(sample.y))
        })
    }

    pub fn vertex_can_lie_on_sample(&self) -> bool {
        self.samples()
            .any(|(base, sample)| [sample.x, sample.y].iter().all(|&n| base.grid.code_before(n).1 == 0))
    }

    /// A, B and C of edges through the window's corners. Ownership changes at most once between the
    /// steepest and the shallowest of them.
    pub fn edges_facing(&self, [a, b]: [i64; 2]) -> Vec<[i128; 3]> {
        let Rect { x0, y0, x1, y1 } = self.window;
        // An edge through a sample that is a place for a vertex spans two steps the short way.
        let [wide, tall] =
            self.extent.map(|extent| (extent >> u32::from(self.vertex_can_lie_on_sample())).max(1));
        let slopes = [[a, b], [a * tall, b], [a, b * wide], [a, b * wide.min(17)]];
        let corners = [[x0, y0], [x1 - 1, y0], [x0, y1 - 1], [x1 - 1, y1 - 1]];
        let grid = &self.bases[0].grid;
        let through = |[a, b]: [i128; 2], [x, y]: [i32; 2]| {
            let point = grid.reference_of(Pixel { x, y });
            [a, b, -((a * i128::from(point.x) + b * i128::from(point.y)) >> grid.shift())]
        };
        slopes.iter().flat_map(|slope| corners.map(|corner| through(slope.map(i128::from), corner))).collect()
    }

    /// Whether some edge with these signs is owned, or with `owned` false, is not.
    pub fn can_own(&self, facing: [i64; 2], owned: bool) -> bool {
        self.edges_facing(facing).into_iter().any(|edge| (0..3).any(|k| self.bases[0].owns(k, edge) == owned))
    }

    /// Whether the owner of an edge with these signs can decide a sample. The box may hide an upright one.
    pub fn tie_decides(&self, facing: [i64; 2]) -> bool {
        let Some(&side) = Side::ALL.iter().find(|side| side.facing() == facing).filter(|_| !self.wraps())
        else {
            return true;
        };
        self.box_ends(side).iter().any(|end| end.on_sample && end.is_in(end.model_box()))
    }

    /// For each sample, triangles that hold it and end near it on this side: as near as can be, and at each
    /// place where a rounding changes.
    pub fn box_ends(&self, side: Side) -> Vec<BoxEnd<'_>> {
        let mut ends = Vec::new();
        for (rasterizer, offset) in self.samples() {
            let grid = &rasterizer.grid;
            let outward = if side.is_high() { 1 } else { -1 };
            for pixel in [BoxEnd::PIXEL, Pixel { x: BoxEnd::PIXEL.x + 1, y: BoxEnd::PIXEL.y + 1 }] {
                let sample = grid.point_in(pixel, offset).x + [0, offset.y - offset.x][side.axis()];
                let halves = (-2..=4).map(|half| (i64::from(2 * pixel.x + half) << grid.sample_bits) / 2);
                let codes =
                    halves.chain([sample]).flat_map(|at| [-1, 0, 1].map(|n| grid.code_before(at).0 + n));
                for code in codes.filter(|&code| (grid.coordinate(code) - sample) * outward >= 0) {
                    let far = |pixels: i64| grid.code_before(sample + (pixels << grid.sample_bits)).0;
                    let place = |along: i64, across: i64| match side.axis() {
                        0 => grid.place(along, across),
                        _ => grid.place(across, along),
                    };
                    let vertices =
                        [place(code, far(-4)), place(code, far(4)), place(far(-4 * outward), far(0))];
                    ends.push(BoxEnd {
                        rasterizer,
                        vertices,
                        pixel,
                        on_sample: grid.coordinate(code) == sample,
                    });
                }
            }
        }
        ends
    }

    /// A rasterizer for each combination of telling values of those `keys` that vary.
    pub fn variants(&self, keys: &[Key]) -> Vec<Arc<Rasterizer>> {
        let mut states = vec![(self.state().clone(), None)];
        for &key in keys.iter().filter(|&&key| self.varies(key)) {
            states = states.iter().flat_map(|(state, kind)| self.values_of(key, state, *kind)).collect();
        }
        states.into_iter().filter_map(|(state, kind)| self.rasterizer(state, kind)).collect()
    }

    fn values_of(&self, key: Key, state: &State, kind: Option<Kind>) -> Vec<(State, Option<Kind>)> {
        let Rect { x0, y0, .. } = self.window;
        let (x, y) = (x0 | 1, y0 | 1);
        let words = |words: &[&str]| words.iter().map(|&word| word.into()).collect();
        let values: Vec<String> = match key {
            Key::Modes => return Kind::ALL.iter().map(|&kind| (state.clone(), Some(kind))).collect(),
            Key::Size => {
                let small =
                    Size { width: self.screen.width.min(x + 3), height: self.screen.height.min(y + 5) };
                vec![format!("{}x{}", x0 + 1, y0 + 1), small.to_string(), self.screen.to_string()]
            }
            Key::Scissor => {
                // An empty scissor at each side of the first pixel, and one that splits quads.
                let empty = [[0, 0, 0, 1], [0, 0, 1, 0], [1, 0, 1, 1], [0, 1, 1, 1]]
                    .map(|[a, b, c, d]| [x0 + a, y0 + b, x0 + c, y0 + d]);
                let rects = empty.into_iter().chain([[x, y, x + 2, y + 2]]);
                rects.map(|[a, b, c, d]| format!("{a},{b},{c},{d}")).chain(["none".into()]).collect()
            }
            Key::Samples => self.bases.iter().map(|base| base.samples().to_string()).collect(),
            Key::SampleMask => words(&["0xffffffff", "0xfffffffe"]),
            Key::Cull => words(&Cull::words()),
            Key::Front => words(&Winding::words()),
            Key::DepthTest => words(&DepthTest::words()),
            Key::DepthWrite => words(&["true", "false"]),
            Key::DepthClear => words(&["1", "0.5", "0"]),
            Key::DepthBias | Key::DepthSlopeBias => words(&["0", "1"]),
        };
        let with = |value: &String| {
            let mut state = state.clone();
            crate::profile::Section::set(&mut state, &key.in_state(), value)?.ok()?;
            Some((state, kind))
        };
        values.iter().filter_map(with).collect()
    }
}

/// A triangle that ends near a sample of `pixel`, and holds it.
pub(crate) struct BoxEnd<'a> {
    pub rasterizer: &'a Rasterizer,
    pub vertices: [Subpixel; 3],
    pixel: Pixel,
    pub on_sample: bool,
}

impl BoxEnd<'_> {
    /// Far enough from the origin that no box is cut.
    const PIXEL: Pixel = Pixel { x: 8, y: 8 };

    pub fn model_box(&self) -> Option<Rect> {
        self.rasterizer.grid.bounding_box(&self.vertices, self.rasterizer.profile.setup.r#box)
    }

    pub fn is_in(&self, bounds: Option<Rect>) -> bool {
        bounds.is_some_and(|bounds| bounds.contains(self.pixel))
    }
}

/// For every two depths near `clear` or at an end of the format, drawn in turn on one sample: whether the
/// second passes, and whether it equals the stored one.
pub(crate) fn depth_outcomes(rasterizer: &Rasterizer, clear: i128) -> Vec<(bool, bool)> {
    let (format, state) = (rasterizer.profile.depth.format, &rasterizer.state);
    let depths = [format.min(), clear - 1, clear, clear + 1, format.max()]
        .map(|z| z.clamp(format.min(), format.max()));
    let outcome = |first: i128, second: i128| {
        let writes = state.depth_write && state.depth_test.passes(first, rasterizer.depth.clear);
        let stored = if writes { first } else { rasterizer.depth.clear };
        (state.depth_test.passes(second, stored), second == stored)
    };
    depths.iter().flat_map(|&first| depths.map(|second| outcome(first, second))).collect()
}
