//! Upper bounds on what each register holds for a triangle that covers a sample.

use super::Domain;
use crate::{
    keyword::{Keyword, keywords},
    number::signed_bits,
    profile::{EdgeOverflow, Grid, Profile},
};

keywords! {
    /// A register of setup or coverage.
    pub(crate) enum Register: "register" {
        A = "a",
        B = "b",
        C = "c",
        Area = "area",
        Edge = "edge",
    }
}

impl Register {
    pub const fn declared(self, profile: &Profile) -> Option<u32> {
        match self {
            Self::A | Self::B => profile.setup.coefficient_bits,
            Self::C => profile.setup.constant_bits,
            Self::Area => profile.setup.area_bits,
            Self::Edge => profile.edge.bits,
        }
    }

    pub fn any_is_declared(profile: &Profile) -> bool {
        Self::ALL.iter().any(|register| register.declared(profile).is_some())
    }

    /// Makes it wrap at `bits`.
    pub const fn narrow(self, profile: &mut Profile, bits: u32) {
        profile.edge.overflow = EdgeOverflow::Wrap;
        *match self {
            Self::A | Self::B => &mut profile.setup.coefficient_bits,
            Self::C => &mut profile.setup.constant_bits,
            Self::Area => &mut profile.setup.area_bits,
            Self::Edge => &mut profile.edge.bits,
        } = Some(bits);
    }
}

impl Domain {
    /// The most bits, with the sign, that the register's true value can need.
    pub fn bits(&self, register: Register) -> u32 {
        let most = self.bases.iter().map(|base| self.magnitudes(&base.grid)[register as usize]).max();
        signed_bits(most.unwrap_or(0)).min(self.refuses_past(register).unwrap_or(u32::MAX))
    }

    /// The width past which the model stops with an error.
    fn refuses_past(&self, register: Register) -> Option<u32> {
        register.declared(&self.profile).filter(|_| self.profile.edge.overflow == EdgeOverflow::Error)
    }

    /// The greatest width and height of a triangle that the model accepts, in codes.
    pub fn longest(&self) -> [i64; 2] {
        let displaced = u32::from(self.profile.position.displace);
        let most =
            self.refuses_past(Register::A).map_or(i64::MAX, |bits| 1 << (bits - 1).min(62) >> displaced);
        self.extent.map(|extent| extent.min(most))
    }

    /// For x and y, the least and the greatest code of a vertex of a triangle that touches the window.
    pub fn vertex_range(&self) -> [[i64; 2]; 2] {
        let window = [[self.window.x0, self.window.x1 - 1], [self.window.y0, self.window.y1 - 1]];
        [0, 1].map(|axis| {
            let code = |end: usize| {
                self.samples().map(move |(base, sample)| {
                    let pixel = i64::from(window[axis][end]) << base.grid.sample_bits;
                    let (code, rest) = base.grid.code_before(pixel + [sample.x, sample.y][axis]);
                    code + i64::from(end == 0 && rest != 0)
                })
            };
            let ([least, greatest], longest) = (self.range[axis], self.longest()[axis]);
            [
                least.max(code(0).min().unwrap_or(0) - longest),
                greatest.min(code(1).max().unwrap_or(0) + longest),
            ]
        })
    }

    /// Indexed by [`Register`]. Each signal is linear in every coordinate, so it is greatest at corners (WIDTH-1).
    fn magnitudes(&self, grid: &Grid) -> [i128; 5] {
        let limit = |register| self.refuses_past(register).map_or(1 << 120, |bits| 1_i128 << (bits - 1));
        let [width, height] = self.longest().map(|codes| i128::from(codes) << u32::from(grid.displaced));
        // On each axis, an edge's two ends lie at an end of the range, or as far from it as an edge is long.
        let [xs, ys] = [0, 1].map(|axis| {
            let [low, high] = self.vertex_range()[axis];
            let long = self.longest()[axis].min(high - low);
            let ends = [
                [low, low],
                [low, low + long],
                [low + long, low],
                [high, high],
                [high, high - long],
                [high - long, high],
            ];
            ends.map(|pair| pair.map(|code| i128::from(grid.place(code, code).x)))
        });
        let edges = xs.iter().flat_map(|[px, qx]| ys.map(|[py, qy]| [py - qy, qx - px, px * qy - qx * py]));
        let edges: Vec<_> = edges.collect();
        let points = grid.corners(self.window).map(|point| [point.x, point.y].map(i128::from));
        let shift = grid.shift();

        // The three C sum to the area, and so do the three edge values.
        let sums = [3 * limit(Register::C), (3 * limit(Register::Edge)) >> shift, limit(Register::Area)];
        // Only a negative coefficient reaches its register's limit, and a right triangle has both signs.
        let whole = width * height - i128::from(width.max(height) == limit(Register::A));
        let area = sums.into_iter().fold(whole, i128::min);
        let values = edges.iter().flat_map(|[a, b, c]| points.map(|[x, y]| a * x + b * y + (c << shift)));
        let edge = values.max().unwrap_or(0).min((area << shift) - 1).min(limit(Register::Edge));
        // C is the edge value at a covered sample, less A and B times that sample's place.
        let from_sample = points.map(|[x, y]| (edge + 1 + height * x.abs() + width * y.abs()) >> shift);
        let constant = edges.iter().map(|[.., c]| *c).max().min(from_sample.into_iter().max());
        [height, width, constant.unwrap_or(0), area, edge]
    }
}
