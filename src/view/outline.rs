//! The true edges of a triangle, as the zoomed view draws them.

use crate::{
    model::Setup,
    number::Wide,
    profile::{Point, Rect},
};

/// The fraction bits of a corner: as many as any vertex has.
pub(super) const CORNER_BITS: u32 = 17;

/// x and y on the screen.
pub(super) type Corner = [i64; 2];

/// The corners in order. Those of a triangle given as coefficients are right only as far as `region` goes.
pub(super) fn outline(setup: &Setup, region: Rect) -> Vec<Corner> {
    let bits = setup.rasterizer.grid.vertex_bits();
    if setup.snapped.coefficients.is_none() {
        let vertices = setup.snapped.outline.as_deref().map_or(&setup.snapped.vertices[..], Vec::as_slice);
        return vertices
            .iter()
            .map(|vertex| [vertex.x, vertex.y].map(|n| n << (CORNER_BITS - bits)))
            .collect();
    }
    let [x0, y0, x1, y1] =
        [region.x0 - 1, region.y0 - 1, region.x1 + 1, region.y1 + 1].map(|n| i64::from(n) << CORNER_BITS);
    setup.true_edges.iter().fold(vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]], |corners, &edge| {
        let [a, b, c] = edge.map(Wide::from);
        inside(&corners, |[x, y]| ((a * i128::from(x) + b * i128::from(y)) << bits) + (c << CORNER_BITS))
    })
}

/// Whether the tie rule decides at a point: it lies on an edge, and for a triangle, outside no other.
pub(super) fn is_tie(setup: &Setup, corners: &[Corner], point: Point) -> bool {
    if !setup.is_polygon() {
        return (0..3).map(|k| setup.edge_value(k, point).0).min() == Some(0);
    }
    let at = [point.x, point.y].map(|n| n << (CORNER_BITS - setup.rasterizer.grid.sample_bits));
    sides(corners).any(|ends| {
        let [[px, py], [qx, qy]] = ends.map(|end| [0, 1].map(|n| i128::from(end[n] - at[n])));
        px * qy == qx * py && px * qx + py * qy <= 0
    })
}

/// Each corner with the next.
pub(super) fn sides(corners: &[Corner]) -> impl Iterator<Item = [Corner; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&p, &q)| [p, q])
}

/// The part of a convex shape where a linear `value` is not negative.
fn inside(corners: &[Corner], value: impl Fn(Corner) -> Wide) -> Vec<Corner> {
    let mut kept = Vec::new();
    for [p, q] in sides(corners) {
        let (at_p, at_q) = (value(p), value(q));
        kept.extend((at_p >= 0).then_some(p));
        if (at_p >= 0) != (at_q >= 0) {
            kept.push([0, 1].map(|n| p[n] + (at_p * i128::from(q[n] - p[n]) / (at_p - at_q)).as_i64()));
        }
    }
    kept
}
