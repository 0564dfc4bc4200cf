//! What a design output, boiled down so that other models can be tried against it without its log.

use std::collections::BTreeMap;

use super::{Plan, values::is_compared};
use crate::{
    Error, Result,
    model::{Block, DepthBuffer, Event, Pipeline, Setup},
    profile::Pixel,
    trace::{Source, log::Row},
};

/// Takes a triangle's number, the samples per pixel, a block, and the values of the plan's `compared` columns
/// (a `passed` column has one, which is not read). It fails at the first difference, which ends a walk.
pub(crate) type Emit<'a> = dyn FnMut(u64, usize, &Block, &[i128]) -> Result<()> + 'a;

/// Sums of hashes, so that the order of rows does not matter.
#[derive(Debug, Clone, Default)]
pub(crate) struct Digest {
    /// One for each triangle, or one for the scene if rows have no numbers.
    sums: Vec<u64>,
    rows: u64,
    /// Of the records between the rows, by their index in the catalog.
    records: BTreeMap<usize, u64>,
    /// Whether the design output something that no model does, such as unknown bits.
    pub(super) is_alien: bool,
}

/// The last step of SplitMix64.
#[inline]
pub(super) const fn mix(n: u64) -> u64 {
    let n = (n ^ n >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let n = (n ^ n >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    n ^ n >> 31
}

fn with_value(seed: u64, value: i128) -> u64 {
    mix(mix(seed ^ (value >> 64) as u64) ^ value as u64)
}

/// A sum over the set bits, so that a block gives the same whole or in parts.
#[inline]
fn of_mask(seed: u64, words: &[u64]) -> u64 {
    let mut sum = 0_u64;
    for (index, mut word) in words.iter().copied().enumerate() {
        while word != 0 {
            sum = sum
                .wrapping_add(mix(seed.wrapping_add(64 * index as u64 + u64::from(word.trailing_zeros()))));
            word &= word - 1;
        }
    }
    sum
}

#[inline]
fn seed_of(at: Pixel) -> u64 {
    let position = u64::from(at.x as u32) << 32 | u64::from(at.y as u32);
    (!position).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// As [`of_row`], for a pixel without values.
#[inline]
pub(super) fn of_pixel(at: Pixel, mask: Option<u32>) -> u64 {
    mask.map_or_else(|| mix(seed_of(at)), |mask| of_mask(seed_of(at), &[mask.into()]))
}

/// Leaves out the triangle's number, and values that need not be exact.
#[inline]
pub(super) fn of_row(plan: &Plan, row: &Row, samples: usize) -> u64 {
    let seed = seed_of(row.at);
    let mut sum = if plan.has_mask { of_mask(seed, &row.mask.words) } else { mix(seed) };
    for compared in plan.compared.iter().filter(|compared| compared.tolerance == 0) {
        if compared.column.source == Source::Passed {
            sum = sum.wrapping_add(of_mask(!seed, &row.passed.words));
            continue;
        }
        for index in (0..compared.column.count).filter(|&i| is_compared(plan, compared, row, i, samples)) {
            let slot = compared.start + index;
            let negative = row.negatives.iter().find(|negative| negative.0 == slot);
            let value = negative.map_or(row.values[slot], |negative| negative.1);
            sum = sum.wrapping_add(with_value(seed.wrapping_sub(slot as u64), value));
        }
    }
    sum
}

/// Makes `row` what a log would hold for a block. `values` are as [`Emit`] takes them.
pub(super) fn fill_row(plan: &Plan, samples: usize, block: &Block, values: &[i128], row: &mut Row) {
    row.at.x = if plan.shape.has(Source::X) { block.x() } else { 0 };
    row.at.y = if plan.shape.has(Source::Y) { block.y() } else { 0 };
    if plan.has_mask {
        row.mask.set_pixels(if plan.shape.after_depth { &block.passed } else { &block.covered }, samples);
    }
    if plan.uses_depth {
        row.passed.set_pixels(&block.passed, samples);
    }
    let slots = plan.compared.iter().flat_map(|c| c.start..c.start + c.column.count);
    slots.zip(values).for_each(|(slot, &value)| row.values[slot] = value);
}

impl Plan {
    /// The values of a block, as [`Emit`] takes them.
    pub fn read(&self, setup: &Setup, block: &Block, values: &mut Vec<i128>) {
        values.clear();
        for compared in &self.compared {
            match compared.column.source {
                Source::Passed => values.push(0),
                _ => compared.column.read(setup, block, values),
            }
        }
    }

    /// Whether a design would output this block.
    pub(super) fn has_row(&self, block: &Block) -> bool {
        let masks = if self.shape.after_depth { &block.passed } else { &block.covered };
        self.is_per_triangle() || masks.iter().any(|mask| !mask.is_empty())
    }
}

impl Digest {
    #[inline(always)]
    pub(super) fn add(&mut self, plan: &Plan, number: usize, hash: u64) {
        let index = if plan.shape.numbered { number } else { 0 };
        if index >= self.sums.len() {
            self.sums.resize(index + 1, 0);
        }
        self.sums[index] = self.sums[index].wrapping_add(hash);
        self.rows += 1;
    }

    pub(super) fn add_record(&mut self, number: u64, column: usize, value: i128) {
        let sum = self.records.entry(column).or_default();
        *sum = sum.wrapping_add(with_value(!number, value));
    }

    /// Whether `produce` outputs the same rows as the design did. It gives triangles in rising order.
    pub fn is_reproduced(&self, plan: &Plan, produce: impl FnOnce(&mut Emit) -> Result<()>) -> bool {
        let (mut row, mut rows) = (plan.shape.blank_row(), 0);
        let (mut current, mut sum) = (0, 0_u64);
        // Whether the current triangle agrees, and the design output nothing for the others before `end`.
        let agrees = |current: usize, sum: u64, end: usize| {
            self.sums.get(current).copied().unwrap_or(0) == sum
                && self.sums.iter().take(end).skip(current + 1).all(|&sum| sum == 0)
        };
        let outcome = produce(&mut |number, samples, block, values| {
            let number = if plan.shape.numbered { number as usize } else { 0 };
            rows += u64::from(plan.has_row(block));
            if self.is_alien || rows > self.rows || (number != current && !agrees(current, sum, number)) {
                return Err(Error::new("this model does not reproduce the log", "try another"));
            }
            if number != current {
                (current, sum) = (number, 0);
            }
            if plan.has_row(block) {
                fill_row(plan, samples, block, values, &mut row);
                sum = sum.wrapping_add(of_row(plan, &row, samples));
            }
            Ok(())
        });
        outcome.is_ok() && !self.is_alien && agrees(current, sum, usize::MAX)
    }

    /// Whether the model, as `pipeline` sets it, outputs what the design did. One that fails to draw does not.
    pub fn is_reproduced_by(&self, plan: &Plan, pipeline: &Pipeline) -> bool {
        let (mut depth, mut values, mut records) = (DepthBuffer::default(), Vec::new(), Self::default());
        let rows_agree = self.is_reproduced(plan, |emit| {
            for setup in pipeline.setups()? {
                let setup = setup?;
                for &index in self.records.keys() {
                    let value = plan.shape.table.catalog.columns[index].of_triangle(&setup);
                    records.add_record(setup.number(), index, value);
                }
                let mut row = |block: &Block| {
                    plan.read(&setup, block, &mut values);
                    emit(setup.number(), setup.rasterizer.samples(), block, &values)
                };
                let has_row = |number| self.sums.get(number as usize).is_some_and(|&sum| sum != 0);
                if plan.is_per_triangle() && (setup.dropped.is_none() || has_row(setup.number())) {
                    row(&Block::default())?;
                }
                let visit: &mut dyn FnMut(Event) -> Result<()> =
                    &mut |event| if let Event::Block(block) = event { row(block) } else { Ok(()) };
                let unit = plan.shape.unit();
                if plan.uses_depth { depth.draw(&setup, unit, visit) } else { setup.walk(unit, visit) }?;
            }
            Ok(())
        });
        rows_agree && records.records == self.records
    }
}
