//! Edge equations and their values (SETUP-3, COVER-1 to COVER-4).

use super::Setup;
use crate::{
    number::Format,
    profile::{EdgeOverflow, Point, Subpixel},
};

/// `a · x + b · y + c`, positive inside. `a` and `b` have F fraction bits, and `c` has 2F.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Edge {
    pub a: i128,
    pub b: i128,
    pub c: i128,
    /// Whether a sample exactly on the edge belongs to this triangle.
    pub owned: bool,
}

/// An edge's value at a point, with F + G fraction bits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EdgeValue(pub i128);

/// The two halves of an edge value: one changes only along x, the other only along y.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Terms {
    pub x: i128,
    pub y: i128,
}

impl Edge {
    /// COVER-4.
    pub const fn passes(&self, value: EdgeValue) -> bool {
        value.0 > 0 || (value.0 == 0 && self.owned)
    }
}

/// A, B and C of edge `k` before the flip (SETUP-3).
pub(super) fn coefficients(vertices: &[Subpixel; 3], k: usize) -> [i128; 3] {
    let (p, q) = (vertices[(k + 1) % 3], vertices[(k + 2) % 3]);
    let [px, py, qx, qy] = [p.x, p.y, q.x, q.y].map(i128::from);
    [py - qy, qx - px, px * qy - qx * py]
}

/// Clears the low `bits` of a product (SETUP-1).
pub(super) const fn cut(product: i128, bits: u32) -> i128 {
    product >> bits << bits
}

impl Setup {
    /// The hardware's value of edge `k` (COVER-1 to COVER-3).
    pub(crate) fn edge_value(&self, k: usize, point: Point) -> EdgeValue {
        self.combine(self.terms(k, point))
    }

    /// The value of edge `k` with no bit dropped or wrapped, signed so that the three have a positive sum.
    pub(crate) fn true_edge_value(&self, k: usize, point: Point) -> i128 {
        let [a, b, c] = self.true_edges[k];
        a * i128::from(point.x) + b * i128::from(point.y) + (c << self.rasterizer.grid.shift())
    }

    pub(super) fn terms(&self, k: usize, point: Point) -> Terms {
        let (Edge { a, b, c, .. }, grid) = (self.edges[k], &self.rasterizer.grid);
        if self.rasterizer.profile.edge.drop_bits == 0 {
            return Terms { x: a * i128::from(point.x) + (c << grid.shift()), y: b * i128::from(point.y) };
        }
        let start = grid.point_of(self.snapped.vertices[(k + 1) % 3]);
        Terms { x: a * i128::from(point.x - start.x), y: b * i128::from(point.y - start.y) }
    }

    pub(super) fn combine(&self, terms: Terms) -> EdgeValue {
        let edge = &self.rasterizer.profile.edge;
        let value = match (edge.drop_bits, self.area < 0) {
            (0, _) => terms.x + terms.y,
            (bits, false) => cut(terms.y, bits) - cut(-terms.x, bits),
            (bits, true) => cut(terms.x, bits) - cut(-terms.y, bits),
        };
        // SETUP-7: only a triangle given as coefficients can pass the derived width.
        let derived = || self.snapped.coefficients.as_ref().map(|_| self.rasterizer.widths().edge.bits);
        EdgeValue(match (edge.bits.or_else(derived), edge.overflow) {
            (Some(bits), EdgeOverflow::Wrap) => Format::signed(bits, 0).wrap(value),
            _ => value,
        })
    }
}
