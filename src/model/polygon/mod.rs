//! Polygons on an integer grid: whether they are simple, and their triangles (rules POLY).

mod boundary;
mod ears;

pub(super) use boundary::{Exact, Stretch, outer_boundary};
pub(super) use ears::{cut, fan};

use crate::profile::Subpixel;

/// The doubled signed area of a triangle, as in SETUP-1.
pub(super) fn turn(a: Subpixel, b: Subpixel, c: Subpixel) -> i128 {
    i128::from(b.x - a.x) * i128::from(c.y - a.y) - i128::from(c.x - a.x) * i128::from(b.y - a.y)
}

/// Each vertex with the next, and the last with the first.
pub(super) fn edges(outline: &[Subpixel]) -> impl Iterator<Item = [Subpixel; 2]> + Clone {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&p, &q)| [p, q])
}

/// The doubled signed area of an outline.
pub(super) fn area(outline: &[Subpixel]) -> i128 {
    edges(outline).map(|[p, q]| turn(outline[0], p, q)).sum()
}

/// POLY-1 to POLY-3: the triangles, as places in `outline`, or `None` if it crosses or touches itself.
pub(super) fn triangles(outline: &[Subpixel]) -> Option<Vec<[usize; 3]>> {
    let [a, b, c] = spanning(outline).map(|n| outline[n]);
    if turn(a, b, c) == 0 {
        return Some(fan(0..outline.len()));
    }
    let is_new = |&n: &usize| n == 0 || outline[n] != outline[n - 1];
    let mut places: Vec<usize> = (0..outline.len()).filter(is_new).collect();
    places.pop_if(|last| outline[*last] == outline[0]);
    is_simple(&places.iter().map(|&n| outline[n]).collect::<Vec<_>>()).then(|| cut(outline, places))
}

/// POLY-1, for an outline that is not all on one line and has no edge of length 0. Neighbouring edges need
/// no test: if one doubles back along the other, it touches a third.
fn is_simple(outline: &[Subpixel]) -> bool {
    let all: Vec<_> = edges(outline).collect();
    let last = all.len() - 1;
    (0..last).all(|i| (i + 2..=last - usize::from(i == 0)).all(|j| !meet(all[i], all[j])))
}

/// Whether two edges have a point in common, be it an end.
fn meet([a, b]: [Subpixel; 2], [c, d]: [Subpixel; 2]) -> bool {
    let overlap = |of: fn(Subpixel) -> i64| {
        of(a).min(of(b)) <= of(c).max(of(d)) && of(c).min(of(d)) <= of(a).max(of(b))
    };
    let straddles = |p, q, r, s| turn(p, q, r).signum() * turn(p, q, s).signum() <= 0;
    overlap(|p| p.x) && overlap(|p| p.y) && straddles(a, b, c, d) && straddles(c, d, a, b)
}

/// POLY-6: the places of the three vertices whose plane gives a self-crossing polygon its values.
pub(super) fn spanning(outline: &[Subpixel]) -> [usize; 3] {
    let first_greatest = |measure: &dyn Fn(Subpixel) -> i128| {
        (0..outline.len()).rev().max_by_key(|&n| measure(outline[n])).unwrap_or_default()
    };
    let start = outline[0];
    let far = first_greatest(&|p| i128::from(p.x - start.x).pow(2) + i128::from(p.y - start.y).pow(2));
    let wide = first_greatest(&|p| turn(start, outline[far], p).abs());
    [0, far.min(wide), far.max(wide)]
}
