//! Solves for the vector of a `direction` tie rule (TIE-4).

use std::collections::BTreeSet;

use num_integer::Integer;

use super::trial::Trial;
use crate::{
    model::Setup,
    profile::{Pixel, TieRule},
};

/// Every vector with parts up to this size is tried, so that a simple answer is found as such.
const SMALL: i64 = 12;
const MOST_TIES: usize = 4096;

type Vector = [i64; 2];

/// A sample on one edge or two: their inward normals, and whether the design covered it.
type Tie = (Vec<Vector>, bool);

/// The direction that explains most ties in `cases`. The trial leaves ties open.
pub(super) fn solve(trial: &Trial, cases: &[usize]) -> Option<TieRule> {
    let mut ties = BTreeSet::new();
    for &case in cases {
        if ties.len() < MOST_TIES {
            gather(trial, case, &mut ties)?;
        }
    }

    // The answer changes only where the vector passes the line of an edge.
    let normals = ties.iter().flat_map(|(normals, _)| normals);
    let mut lines: Vec<Vector> = normals.flat_map(|&[a, b]| [[b, -a], [-b, a]]).collect();
    let cross = |[ax, ay]: Vector, [bx, by]: Vector| i128::from(ax * by) - i128::from(ay * bx);
    let lower_half = |[x, y]: Vector| (y, x) < (0, 0);
    lines.sort_by(|&a, &b| lower_half(a).cmp(&lower_half(b)).then(0.cmp(&cross(a, b))));
    lines.dedup();
    let between = lines.iter().zip(lines.iter().cycle().skip(1)).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]);
    let small = (-SMALL..=SMALL).flat_map(|x| (-SMALL..=SMALL).map(move |y| [x, y]));
    let mut vectors: Vec<Vector> =
        small.chain(between).chain(lines.iter().copied()).filter_map(shortest).collect();
    vectors.sort_by_key(|&[x, y]| (x.abs() + y.abs(), -x, -y));
    vectors.dedup();

    let mut best = (ties.len(), None);
    for [x, y] in vectors {
        let owned = |&[a, b]: &Vector| (a * x + b * y, a, b) > (0, 0, 0);
        let unexplained = ties.iter().filter(|(normals, covered)| normals.iter().all(owned) != *covered);
        let count = unexplained.take(best.0).count();
        if count < best.0 {
            best = (count, Some(TieRule::Direction { x: x as i32, y: y as i32 }));
        }
    }
    best.1
}

fn gather(trial: &Trial, case: usize, ties: &mut BTreeSet<Tie>) -> Option<()> {
    let case = &trial.evidence.cases[case];
    let setups = trial.setups(case)?;
    for tally in trial.tallies(&setups, case) {
        // Where several triangles tie and only some are drawn, nothing says which.
        if tally.least == tally.most || (tally.seen != tally.least && tally.seen != tally.most) {
            continue;
        }
        let span = tally.span;
        for x in [span.x0, span.x0.midpoint(span.x1), span.x1 - 1] {
            let normals =
                setups.iter().filter_map(|setup| tied_normals(setup, Pixel { x, y: span.y }, span.sample));
            ties.extend(normals.map(|normals| (normals, tally.seen == tally.most)));
        }
    }
    Some(())
}

/// The normals of the edges that a sample lies on, if it lies on the triangle's border.
fn tied_normals(setup: &Setup, pixel: Pixel, sample: usize) -> Option<Vec<Vector>> {
    let grid = &setup.rasterizer.grid;
    if setup.dropped.is_some() || setup.area == 0 || setup.is_polygon() || sample >= grid.samples.len() {
        return None;
    }
    let values = [0, 1, 2].map(|k| setup.edge_value(k, grid.sample_of(pixel, sample)).0);
    if values.iter().min() != Some(&0) {
        return None;
    }
    let tied = setup.edges.iter().zip(values).filter(|&(_, value)| value == 0);
    tied.map(|(edge, _)| shortest([edge.a.try_into().ok()?, edge.b.try_into().ok()?])).collect()
}

/// The shortest vector of whole numbers in the same direction, if a profile can hold it.
fn shortest([x, y]: Vector) -> Option<Vector> {
    let divisor = i128::from(x).gcd(&y.into());
    let part = |n: i64| i32::try_from(i128::from(n).checked_div(divisor)?).ok().filter(|&n| n != i32::MIN);
    Some([part(x)?.into(), part(y)?.into()])
}
