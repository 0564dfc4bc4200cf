//! Walks by spans: edge walking with exact remainders (WALK-7), and the scan conversion of polygons.

use super::{Event, Walker};
use crate::{
    Result,
    model::{
        SampleMask, Setup,
        scan::{EdgeTable, Shape},
    },
    profile::{Pixel, Rect},
};

/// The pixels `x0 ≤ x < x1` of row `y` in which one sample is covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub y: i32,
    pub sample: usize,
    pub x0: i32,
    pub x1: i32,
}

/// Follows one edge from row to row, for one sample index.
struct Stepper {
    /// The sign of A: 1 for a left edge, −1 for a right one, 0 for a horizontal one.
    side: i128,
    divisor: i128,
    quotient: i128,
    remainder: i128,
    quotient_step: i128,
    remainder_step: i128,
}

impl Stepper {
    fn new(setup: &Setup, k: usize, sample: usize) -> Self {
        let (edge, grid) = (setup.edges[k], &setup.rasterizer.grid);
        let first = grid.sample_of(Pixel { x: setup.bounds.x0, y: setup.bounds.y0 }, sample);
        let value = setup.edge_value(k, first).0 - i128::from(!edge.owned);
        let step = edge.b << grid.sample_bits;
        let divisor = (edge.a.abs() << grid.sample_bits).max(1);
        Self {
            side: edge.a.signum(),
            divisor,
            quotient: value.div_euclid(divisor),
            remainder: value.rem_euclid(divisor),
            quotient_step: step.div_euclid(divisor),
            remainder_step: step.rem_euclid(divisor),
        }
    }

    /// Cuts a range of pixels, counted from the first of the box, to those that pass the edge.
    fn limit(&self, (start, end): (i128, i128)) -> (i128, i128) {
        match self.side {
            1 => (start.max(-self.quotient), end),
            -1 => (start, end.min(self.quotient + 1)),
            _ => (start, if self.quotient < 0 { 0 } else { end }),
        }
    }

    fn next_row(&mut self) {
        self.quotient += self.quotient_step;
        self.remainder += self.remainder_step;
        if self.remainder >= self.divisor {
            self.remainder -= self.divisor;
            self.quotient += 1;
        }
    }
}

impl Walker<'_> {
    pub(super) fn edge_walk(&mut self) -> Result<()> {
        let (setup, bounds) = (self.setup, self.setup.bounds);
        let samples = (0..setup.rasterizer.samples()).filter(|&sample| setup.rasterizer.enabled.has(sample));
        let mut steppers: Vec<_> =
            samples.map(|s| (s, [0, 1, 2].map(|k| Stepper::new(setup, k, s)))).collect();
        self.by_spans(&mut |y, spans| {
            for (sample, edges) in &mut steppers {
                let row = (0, bounds.size().width.into());
                let (start, end) = edges.iter().fold(row, |range, edge| edge.limit(range));
                edges.iter_mut().for_each(Stepper::next_row);
                if start < end {
                    let [x0, x1] = [start, end].map(|x| bounds.x0 + x as i32);
                    spans.push(Span { y, sample: *sample, x0, x1 });
                }
            }
        })
    }

    /// The walk of a self-crossing polygon (SCAN-1, SCAN-2).
    pub(super) fn scan(&mut self, shape: &Shape) -> Result<()> {
        let (rasterizer, bounds) = (&self.setup.rasterizer, self.setup.bounds);
        let mut table = EdgeTable::new(true);
        table.add_shape(0, shape, &rasterizer.grid, bounds);
        self.by_spans(&mut |y, spans| {
            let active = table.advance(y).next().unwrap_or_default();
            for sample in (0..rasterizer.samples()).filter(|&sample| rasterizer.enabled.has(sample)) {
                let runs =
                    shape.spans(rasterizer, active.iter().map(|entry| entry.side), (y, sample), bounds);
                spans.extend(runs.into_iter().map(|[x0, x1]| Span { y, sample, x0, x1 }));
            }
        })
    }

    /// Goes through the rows of the box, for each of which `add_row` appends its spans.
    fn by_spans(&mut self, add_row: &mut dyn FnMut(i32, &mut Vec<Span>)) -> Result<()> {
        let (bounds, mut spans) = (self.setup.bounds, Vec::new());
        let cells = bounds.aligned(self.cell, self.anchor);
        for top in (cells.y0..cells.y1).step_by(self.cell.height as usize) {
            spans.clear();
            (top.max(bounds.y0)..bounds.y1.min(top + self.cell.height)).for_each(|y| add_row(y, &mut spans));
            self.work.spans += spans.len() as u64;
            spans.iter().try_for_each(|&span| (self.visit)(Event::Span(span)))?;
            self.emit_row(top, &spans)?;
        }
        Ok(())
    }

    /// Outputs the row of cells at `top`, given its spans in order of y.
    fn emit_row(&mut self, top: i32, spans: &[Span]) -> Result<()> {
        let ends = spans.iter().map(|span| (span.x0, span.x1)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let Some((x0, x1)) = ends else { return Ok(()) };
        let cells = Rect { x0, y0: top, x1, y1: top + 1 }.aligned(self.cell, self.anchor);
        for x in (cells.x0..cells.x1).step_by(self.cell.width as usize) {
            self.block.fill(Rect::at(x, top, self.cell), |pixel| {
                let row = spans[spans.partition_point(|span| span.y < pixel.y)..].iter();
                let hits =
                    row.take_while(|span| span.y == pixel.y).filter(|s| (s.x0..s.x1).contains(&pixel.x));
                SampleMask(hits.fold(0, |mask, span| mask | 1 << span.sample))
            });
            self.emit()?;
        }
        Ok(())
    }
}
