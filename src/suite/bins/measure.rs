//! What the bins ask of one triangle. These use its true edges, with nothing narrowed.

use std::ops::Range;

use num_bigint::{BigInt, Sign};

use crate::{
    Value,
    fault::{
        Register, Side,
        rows::{self, columns, common},
    },
    keyword::Keyword,
    model::Setup,
    profile::{Pixel, Rect},
    scene::Triangle,
};

/// S of SETUP-1.
pub(in crate::suite) fn true_area(setup: &Setup) -> i128 {
    if setup.snapped.coefficients.is_some() {
        return setup.area;
    }
    let [p, q, r] = setup.vertices().map(|vertex| vertex.map(i128::from));
    (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])
}

/// The sign of the area of the exact inputs. `None` if they are raw words, which have no value of their own.
pub(super) fn sign_before_snapping(triangle: &Triangle) -> Option<i128> {
    let mut sum = (BigInt::ZERO, BigInt::from(1));
    for k in 0..3 {
        let (p, q) = (&triangle.vertices[k], &triangle.vertices[(k + 1) % 3]);
        for (x, y, sign) in [(&p.x, &q.y, 1), (&q.x, &p.y, -1)] {
            let ((a, b), (c, d)) = (Value::fraction(x)?, Value::fraction(y)?);
            let denominator = b * d;
            sum = (sum.0 * &denominator + a * c * sign * &sum.1, sum.1 * denominator);
        }
    }
    Some(match sum.0.sign() {
        Sign::Minus => -1,
        Sign::NoSign => 0,
        Sign::Plus => 1,
    })
}

/// The screen, cut to the scissor.
pub(super) fn visible(setup: &Setup) -> Rect {
    let rasterizer = &setup.rasterizer;
    rasterizer.state.scissor.map_or(rasterizer.screen, |scissor| rasterizer.screen.cut(scissor))
}

/// Whether coverage depends on one coordinate's snapping to `floor` or to the code after it.
pub(in crate::suite) fn snap_decides(setup: &Setup, k: usize, axis: usize, floor: i64) -> bool {
    let [down, up] = [floor, floor + 1].map(|code| {
        let (mut snapped, placed) = (setup.snapped.clone(), setup.rasterizer.grid.place(code, code));
        let vertex = &mut snapped.vertices[k];
        *[&mut vertex.x, &mut vertex.y][axis] = placed.x;
        setup.rasterizer.set_up(snapped).ok()
    });
    down.zip(up).is_some_and(|(down, up)| rows::differ(&down, &up))
}

fn enabled_rows(setup: &Setup, rect: Rect) -> impl Iterator<Item = (i32, usize)> {
    let rasterizer = &setup.rasterizer;
    let samples = || (0..rasterizer.samples()).filter(|&sample| rasterizer.enabled.has(sample));
    (rect.y0..rect.y1).flat_map(move |y| samples().map(move |sample| (y, sample)))
}

/// For each edge, the pixels of a row in which its value at the sample is at least `least`.
fn passing(setup: &Setup, y: i32, sample: usize, least: i128) -> [Range<i32>; 3] {
    let grid = &setup.rasterizer.grid;
    setup.true_edges.map(|edge| columns(grid, edge, y, grid.samples[sample], least))
}

/// Row, sample and pixels of each run in `rect` in which no edge value is under `least`.
pub(super) fn inner_runs(
    setup: &Setup,
    rect: Rect,
    least: i128,
) -> impl Iterator<Item = (i32, usize, Range<i32>)> {
    enabled_rows(setup, rect).filter_map(move |(y, sample)| {
        let run = passing(setup, y, sample, least)
            .iter()
            .fold(rect.x0..rect.x1, |run, passing| common(&run, passing));
        (!run.is_empty()).then_some((y, sample, run))
    })
}

/// What a register holds for each edge. Edge values are those at the ends of each run of samples strictly inside.
pub(in crate::suite) fn register_values(setup: &Setup, register: Register) -> [Vec<i128>; 3] {
    [0, 1, 2].map(|k| match register {
        Register::A | Register::B | Register::C => vec![setup.true_edges[k][register as usize]],
        Register::Area => vec![true_area(setup)],
        Register::Edge => {
            let at = |x, y, sample| {
                setup.true_edge_value(k, setup.rasterizer.grid.sample_of(Pixel { x, y }, sample))
            };
            let runs = inner_runs(setup, setup.bounds, 1);
            runs.flat_map(|(y, sample, run)| [at(run.start, y, sample), at(run.end - 1, y, sample)]).collect()
        }
    })
}

/// A sample that passes two edges, and lies on the third or as near to it as can be.
pub(super) struct Close {
    pub k: usize,
    pub pixel: Pixel,
    pub sample: usize,
    pub value: i64,
}

/// Beside an upright edge, "as near as can be" is one step of the vertex grid. Such a sample may lie outside the box.
pub(super) fn close_samples(setup: &Setup) -> impl Iterator<Item = Close> {
    let grid = &setup.rasterizer.grid;
    let rect = Side::ALL.iter().fold(setup.bounds, |rect, side| side.grown(rect, 2)).cut(visible(setup));
    enabled_rows(setup, rect).flat_map(move |(y, sample)| {
        let (passing, unit) = (passing(setup, y, sample, 1), grid.edge_unit(grid.samples[sample]));
        (0..3).flat_map(move |k| {
            let others = common(&common(&passing[(k + 1) % 3], &passing[(k + 2) % 3]), &(rect.x0..rect.x1));
            let [a, b, _] = setup.true_edges[k];
            let near = if a == 0 || b == 0 { (a + b).abs() * i128::from(grid.vertex_step()) } else { unit };
            let candidates = match a.signum() {
                0 => [others.start, others.start + 1, others.end - 1],
                1 => [0, 1, 2].map(|back| passing[k].start - back),
                _ => [-1, 0, 1].map(|on| passing[k].end + on),
            };
            candidates.into_iter().filter(move |x| others.contains(x)).filter_map(move |x| {
                let pixel = Pixel { x, y };
                let value = setup.true_edge_value(k, grid.sample_of(pixel, sample));
                (value.abs() <= near).then_some(Close { k, pixel, sample, value: value.signum() as i64 })
            })
        })
    })
}
