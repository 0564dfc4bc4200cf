//! Compares the values of one row with the model's.

use super::{Compared, Mismatch, MismatchKind, Place, Plan, Step, store::Piece};
use crate::{
    model::Block,
    profile::{Pixel, Rect},
    trace::{Scope, Source, log::Row},
};

/// Compares rows. It keeps its memory from one to the next.
#[derive(Debug, Default)]
pub(super) struct Comparer {
    block: Block,
    expected: Vec<i128>,
    /// What the latest comparison found: mismatches, and how many values only a tolerance let pass.
    pub found: Vec<Mismatch>,
    pub tolerated: u64,
}

/// The pixel of a block that a column's value `index` belongs to, and its sample.
fn owner(compared: &Compared, index: usize, samples: usize) -> (usize, Option<usize>) {
    match compared.column.scope {
        Scope::Sample => (index / samples, Some(index % samples)),
        _ => (index, None),
    }
}

/// False for a value that the options leave out because the row's mask does not cover it.
#[inline]
pub(super) fn is_compared(plan: &Plan, compared: &Compared, row: &Row, index: usize, samples: usize) -> bool {
    if !plan.covered_only || !plan.has_mask || compared.column.scope < Scope::Pixel {
        return true;
    }
    let (pixel, sample) = owner(compared, index, samples);
    let mask = row.mask.pixel(pixel, samples);
    sample.map_or(!mask.is_empty(), |sample| mask.has(sample))
}

impl Comparer {
    /// Compares `row` with the block of `piece` at `at`.
    pub fn compare(&mut self, plan: &Plan, piece: &Piece, row: &Row, at: Pixel) {
        self.found.clear();
        self.tolerated = 0;
        self.block.rect = Rect::at(at.x, at.y, plan.shape.block);
        for compared in &plan.compared {
            if compared.column.source == Source::Passed {
                self.passed(plan, compared, piece, row);
                continue;
            }
            self.expected.clear();
            compared.column.read_with(&piece.values, &piece.setup, &self.block, &mut self.expected);
            if !row.unknown.is_empty()
                || row.values[compared.start..][..self.expected.len()] != self.expected[..]
            {
                self.differences(plan, compared, piece, row);
            }
        }
    }

    fn differences(&mut self, plan: &Plan, compared: &Compared, piece: &Piece, row: &Row) {
        let rect = self.block.rect;
        for (index, &expected) in self.expected.iter().enumerate() {
            let slot = compared.start + index;
            let negative =
                row.negatives.iter().find(|negative| negative.0 == slot).map(|negative| negative.1);
            let (got, unknown) = (nearer(row.values[slot], negative, expected), row.unknown.contains(&slot));
            if (got == expected && !unknown) || !is_compared(plan, compared, row, index, piece.samples()) {
                continue;
            }
            let (offset, sample) = owner(compared, index, piece.samples());
            let width = rect.size().width;
            let pixel = Pixel { x: rect.x0 + offset as i32 % width, y: rect.y0 + offset as i32 / width };
            let mask = piece.expected_at(plan, pixel);
            let helper =
                compared.column.scope >= Scope::Pixel && sample.map_or(mask.is_empty(), |s| !mask.has(s));
            if helper && plan.covered_only {
                continue;
            }
            if !unknown && got.abs_diff(expected) <= compared.tolerance {
                self.tolerated += 1;
                continue;
            }
            self.found.push(Mismatch {
                place: if helper { Place::Helper } else { Place::Other },
                pixel: (!plan.is_per_triangle()).then_some(pixel),
                sample,
                ..of_value(compared, piece, row, (!unknown).then_some((got, expected)))
            });
        }
    }

    /// A sample that is missing or extra is reported as that, and not again here.
    fn passed(&mut self, plan: &Plan, compared: &Compared, piece: &Piece, row: &Row) {
        if row.unknown.contains(&compared.start) {
            let pixel = self.block.rect.pixels().next();
            return self.found.push(Mismatch { pixel, ..of_value(compared, piece, row, None) });
        }
        let (samples, pixels) = (piece.samples(), plan.shape.block.pixels());
        for (index, pixel) in self.block.rect.pixels().enumerate() {
            let covered = piece.expected_at(plan, pixel).0;
            let claimed = if plan.has_mask { row.mask.pixel(index, samples).0 } else { covered };
            let (got, expected) = (row.passed.pixel(index, samples).0, piece.passed_at(pixel).0 & claimed);
            let too_wide = index == 0 && row.passed.count_from(pixels * samples) > 0;
            if (got ^ expected) & !(claimed & !covered) != 0 || too_wide {
                let got = if too_wide { row.passed.word(0).into() } else { got.into() };
                let values = Some((got, expected.into()));
                self.found.push(Mismatch { pixel: Some(pixel), ..of_value(compared, piece, row, values) });
            }
        }
    }
}

/// Of the two readings of a log's digits, the one that is nearer to the model's value.
pub(super) fn nearer(got: i128, negative: Option<i128>, expected: i128) -> i128 {
    negative.filter(|negative| negative.abs_diff(expected) < got.abs_diff(expected)).unwrap_or(got)
}

/// `values` are got and expected. Without them the value has unknown bits.
fn of_value(compared: &Compared, piece: &Piece, row: &Row, values: Option<(i128, i128)>) -> Mismatch {
    let kind = if values.is_some() { MismatchKind::WrongValue } else { MismatchKind::UnknownBits };
    Mismatch {
        step: Step::of(&compared.column),
        column: Some(compared.name.clone()),
        values,
        ..Mismatch::new(kind, Some(piece.setup.number()), row.line)
    }
}
