//! Coverage a row at a time, so that comparing two triangles costs their height and not their area.

use std::ops::Range;

use crate::{
    model::Setup,
    number::signed_bits,
    profile::{EdgeOverflow, Grid, Pixel, Point, Rect},
};

/// Past every screen.
const FAR: i32 = 1 << 20;

/// The pixels of row `y` in which the edge's value at `offset` is at least `least`.
pub(crate) fn columns(grid: &Grid, edge: [i128; 3], y: i32, offset: Point, least: i128) -> Range<i32> {
    let at_zero = value(grid, edge, grid.point_in(Pixel { x: 0, y }, offset)) - least;
    let step = edge[0].abs() << grid.sample_bits;
    let steps = || at_zero.div_euclid(step).clamp((-FAR).into(), FAR.into()) as i32;
    match edge[0].signum() {
        1 => -steps()..FAR,
        -1 => -FAR..steps() + 1,
        _ if at_zero < 0 => FAR..FAR,
        _ => -FAR..FAR,
    }
}

/// COVER-1.
pub(crate) fn value(grid: &Grid, [a, b, c]: [i128; 3], point: Point) -> i128 {
    a * i128::from(point.x) + b * i128::from(point.y) + (c << grid.shift())
}

/// The least and the greatest value of each edge at a sample of the tile.
pub(crate) fn extremes(setup: &Setup, tile: Rect) -> [[i128; 2]; 3] {
    let Rect { x0, y0, x1, y1 } = tile;
    let rasterizer = &setup.rasterizer;
    let corners = [(x0, y0), (x1 - 1, y0), (x0, y1 - 1), (x1 - 1, y1 - 1)].map(|(x, y)| Pixel { x, y });
    [0, 1, 2].map(|k| {
        let enabled = (0..rasterizer.samples()).filter(|&s| rasterizer.enabled.has(s));
        let points = enabled.flat_map(|s| corners.map(|pixel| rasterizer.grid.sample_of(pixel, s)));
        let values = points.map(|point| setup.edge_value(k, point).0);
        values
            .fold([i128::MAX, i128::MIN], |[least, greatest], value| [least.min(value), greatest.max(value)])
    })
}

pub(crate) fn common(a: &Range<i32>, b: &Range<i32>) -> Range<i32> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// The covered samples of one triangle.
pub(crate) struct Rows<'a> {
    setup: &'a Setup,
    /// Whether COVER-1 alone gives every edge value in the box.
    linear: bool,
}

impl<'a> Rows<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        let (grid, unit) = (&setup.rasterizer.grid, &setup.rasterizer.profile.edge);
        let fits = |bits: u32| {
            let corners = grid.corners(setup.bounds);
            setup
                .edges()
                .iter()
                .all(|&edge| corners.iter().all(|&at| signed_bits(value(grid, edge, at)) <= bits))
        };
        let wraps = unit.overflow == EdgeOverflow::Wrap && !unit.bits.is_none_or(fits);
        Self { setup, linear: unit.drop_bits == 0 && !wraps && !setup.is_polygon() }
    }

    fn lines(&self) -> Range<i32> {
        if self.setup.dropped.is_some() { 0..0 } else { self.setup.bounds.y0..self.setup.bounds.y1 }
    }

    /// Fills `runs` with the stretches of row `y` in which `sample` is covered.
    fn runs(&self, y: i32, sample: usize, runs: &mut Vec<Range<i32>>) {
        let Setup { rasterizer, bounds, edges, .. } = self.setup;
        runs.clear();
        if !self.lines().contains(&y) || sample >= rasterizer.samples() || !rasterizer.enabled.has(sample) {
            return;
        }
        if self.linear {
            let (grid, offset) = (&rasterizer.grid, rasterizer.grid.samples[sample]);
            let passing =
                edges.map(|edge| columns(grid, [edge.a, edge.b, edge.c], y, offset, (!edge.owned).into()));
            let run = passing.iter().fold(bounds.x0..bounds.x1, |run, passing| common(&run, passing));
            runs.extend((!run.is_empty()).then_some(run));
            return;
        }
        let covered = |&x: &i32| {
            if self.setup.is_polygon() {
                return self.setup.mask_at(Pixel { x, y }).has(sample);
            }
            let point = rasterizer.grid.sample_of(Pixel { x, y }, sample);
            (0..3).all(|k| edges[k].passes(self.setup.edge_value(k, point)))
        };
        for x in (bounds.x0..bounds.x1).filter(covered) {
            match runs.last_mut() {
                Some(run) if run.end == x => run.end += 1,
                _ => runs.push(x..x + 1),
            }
        }
    }

    /// How many samples are covered. Counting stops soon after `most`.
    pub fn count(&self, most: u64) -> u64 {
        let (mut count, mut runs) = (0, Vec::new());
        for y in self.lines() {
            for sample in 0..self.setup.rasterizer.samples() {
                self.runs(y, sample, &mut runs);
                count += runs.iter().map(|run| run.len() as u64).sum::<u64>();
            }
            if count > most {
                break;
            }
        }
        count
    }
}

pub(crate) fn covers_any(setup: &Setup) -> bool {
    Rows::new(setup).count(0) > 0
}

/// Whether some sample is covered by only one of the two.
pub(crate) fn differ(a: &Setup, b: &Setup) -> bool {
    let (a, b) = (Rows::new(a), Rows::new(b));
    let inputs = |rows: &Rows| {
        let Setup { rasterizer, edges, bounds, .. } = rows.setup;
        let curved = (!rows.linear).then(|| {
            let unit = &rasterizer.profile.edge;
            (unit.bits, unit.drop_bits, rows.setup.snapped.vertices, rows.setup.area < 0)
        });
        (rows.lines(), *edges, *bounds, rasterizer.enabled, curved)
    };
    if inputs(&a) == inputs(&b) && a.setup.rasterizer.grid == b.setup.rasterizer.grid {
        return false;
    }
    let samples = a.setup.rasterizer.samples().max(b.setup.rasterizer.samples());
    let (mut in_a, mut in_b) = (Vec::new(), Vec::new());
    a.lines().chain(b.lines().filter(|y| !a.lines().contains(y))).any(|y| {
        (0..samples).any(|sample| {
            a.runs(y, sample, &mut in_a);
            b.runs(y, sample, &mut in_b);
            in_a != in_b
        })
    })
}
