//! From an outline of floats to one on an integer grid, which `polygon` can cut.

use crate::{
    model::polygon::{area, spanning, turn},
    profile::Subpixel,
};

/// POLY-7: an outline in `N` dimensions, as seen along all but two of its axes, on a fine grid.
pub(super) fn flatten<const N: usize>(outline: &[[f64; N]]) -> Vec<Subpixel> {
    const STEPS: f64 = (1 << 30) as f64;
    let offset = |point: &[f64; N], axis: usize| point[axis] - outline[0][axis];
    let offsets = outline.iter().flat_map(|point| (0..N).map(move |axis| offset(point, axis).abs()));
    let reach = offsets.fold(f64::MIN_POSITIVE, f64::max);
    let seen = |(i, j): (usize, usize)| -> Vec<Subpixel> {
        let step = |point, axis| (offset(point, axis) / reach * STEPS).round_ties_even() as i64;
        outline.iter().map(|point| Subpixel { x: step(point, i), y: step(point, j) }).collect()
    };
    let pairs = (0..N).flat_map(|i| (i + 1..N).map(move |j| (i, j)));
    // A figure of eight can have no area in any view, so the spanning triangle breaks ties.
    let size = |view: &Vec<Subpixel>| {
        let [a, b, c] = spanning(view).map(|n| view[n]);
        (area(view).abs(), turn(a, b, c).abs())
    };
    pairs.rev().map(seen).max_by_key(size).unwrap_or_default()
}
