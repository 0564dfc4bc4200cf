//! Triangulation in exact integers: a fan (POLY-2), or ear clipping (POLY-3).

use super::{area, turn};
use crate::profile::Subpixel;

/// POLY-2.
pub(in crate::model) fn fan(places: impl IntoIterator<Item = usize>) -> Vec<[usize; 3]> {
    let places: Vec<usize> = places.into_iter().collect();
    places.windows(2).skip(1).map(|pair| [places[0], pair[0], pair[1]]).collect()
}

/// Cuts the polygon whose vertices are at `places` in `outline` into two triangles fewer than it has
/// vertices. Each is wound as the polygon is, if that is simple.
pub(in crate::model) fn cut(outline: &[Subpixel], mut places: Vec<usize>) -> Vec<[usize; 3]> {
    let winding = area(outline).signum();
    let corner =
        |places: &[usize], at: usize| [places.len() - 1, 0, 1].map(|n| places[(at + n) % places.len()]);
    let bend =
        |corner: [usize; 3]| winding * turn(outline[corner[0]], outline[corner[1]], outline[corner[2]]);
    let repeats = |corner: [usize; 3]| outline[corner[1]] == outline[corner[2]];
    if (0..places.len()).all(|at| bend(corner(&places, at)) >= 0 && !repeats(corner(&places, at))) {
        return fan(places);
    }

    let is_ear = |places: &[usize], corner: [usize; 3]| {
        let [a, b, c] = corner.map(|n| outline[n]);
        let in_the_way = |p: Subpixel| {
            [(a, b), (b, c), (c, a)].iter().all(|&(from, to)| p != from && winding * turn(from, to, p) >= 0)
        };
        repeats(corner) || (bend(corner) > 0 && !places.iter().any(|&n| in_the_way(outline[n])))
    };
    let (mut triangles, mut start) = (Vec::new(), 1);
    while places.len() > 3 {
        let mut round = (start..places.len()).chain(0..start);
        // Every simple polygon has an ear. A model's face need not be simple.
        let Some(at) = round.find(|&at| is_ear(&places, corner(&places, at))) else { break };
        triangles.push(corner(&places, at));
        places.remove(at);
        start = (at + places.len() - 1) % places.len();
    }
    triangles.extend(fan(places));
    triangles
}
