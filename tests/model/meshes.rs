//! Random triangulations of a rectangle.

use crate::dice::Dice;
use crate::scenes::{Corners, Field, PIXEL, Vertex, area};

pub struct Mesh {
    /// The rectangle's least and greatest corner, which lie on every vertex grid.
    pub outline: [Vertex; 2],
    pub triangles: Vec<Corners>,
    /// The sign of each triangle's area before snapping. Windings are mixed.
    pub windings: Vec<i64>,
}

/// Cuts a rectangle in two, then splits triangles at one new vertex after another. The vertices lie
/// on samples, where they grow fans, or beside an edge, where they make slivers. If they are
/// `snapped` already the mesh stays valid; if not, snapping can fold a sliver over.
pub fn mesh(dice: &mut Dice, field: &Field, snapped: bool) -> Mesh {
    let mut margin = || dice.pick(&[2, 2, 0, -1, 1 << 32]);
    let least = field.on_grid([(); 2].map(|()| -margin() * PIXEL));
    let greatest = field.on_grid(field.size.map(|side| (side + margin()) * PIXEL));
    let [right, below] = [[greatest[0], least[1]], [least[0], greatest[1]]];
    let mut triangles = vec![[least, right, greatest], [least, greatest, below]];

    let index = dice.below(16);
    for _ in 0..=dice.below(12) {
        let sample = field.some_sample(dice, index);
        let [p, q, _] = dice.pick(&triangles);
        let offsets = [(); 2].map(|()| dice.between(-4, 4) * field.step / 4);
        let beside_edge = [0, 1].map(|i| (p[i] + q[i]) / 2 + offsets[i]);
        let vertex = if dice.percent(if snapped { 30 } else { 60 }) { beside_edge } else { sample };
        let vertex = if snapped { field.on_grid(vertex) } else { vertex };
        if (0..2).all(|i| least[i] + field.step <= vertex[i] && vertex[i] <= greatest[i] - field.step) {
            triangles = triangles.into_iter().flat_map(|corners| split(corners, vertex)).collect();
        }
    }

    let windings: Vec<i64> = triangles.iter().map(|_| dice.pick(&[1, -1])).collect();
    for (corners, winding) in triangles.iter_mut().zip(&windings) {
        corners.rotate_left(dice.below(3));
        if *winding < 0 {
            corners.reverse();
        }
    }
    Mesh { outline: [least, greatest], triangles, windings }
}

/// The pieces of a triangle round a vertex in it or on its border, or else the triangle itself.
fn split([a, b, c]: Corners, vertex: Vertex) -> Vec<Corners> {
    let pieces = [[vertex, a, b], [vertex, b, c], [vertex, c, a]];
    if pieces.iter().any(|piece| area(*piece) < 0) {
        return vec![[a, b, c]];
    }
    pieces.into_iter().filter(|piece| area(*piece) > 0).collect()
}
