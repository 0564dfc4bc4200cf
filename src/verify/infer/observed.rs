//! The samples of a log, held as spans, so that memory follows the triangles' heights and not their areas.

use crate::{
    model::{SampleMask, Span},
    profile::{MAX_SAMPLES, Pixel},
};

/// Spans are merged when there are this many, and again each time that their number doubles.
const FIRST_MERGE: usize = 1 << 16;

/// The order of spans everywhere in the search.
pub(super) fn reading_order(span: &Span) -> (i32, usize, i32) {
    (span.y, span.sample, span.x0)
}

pub(super) fn length(span: &Span) -> u64 {
    span.x1.abs_diff(span.x0).into()
}

/// The coverage that a design reported, in any order.
#[derive(Debug, Clone, Default)]
pub(crate) struct Observed {
    /// With the number of their triangle, if the log gives numbers.
    pub(super) spans: Vec<(Option<u64>, Span)>,
    /// All that were added.
    pub(super) samples: u64,
    /// For each sample index, the span that was last added to.
    latest: [usize; MAX_SAMPLES],
    merged: usize,
}

impl Observed {
    /// What the model draws.
    #[cfg(test)]
    pub fn of(pipeline: &crate::Pipeline) -> crate::Result<Self> {
        let mut observed = Self::default();
        for setup in pipeline.setups()? {
            observed.add_drawn(&setup?);
        }
        Ok(observed)
    }

    pub fn add(&mut self, number: Option<u64>, Pixel { x, y }: Pixel, mask: SampleMask) {
        let x = x.min(i32::MAX - 1);
        for sample in (0..MAX_SAMPLES).take_while(|&sample| mask.0 >> sample != 0) {
            if !mask.has(sample) {
                continue;
            }
            self.samples += 1;
            match self.spans.get_mut(self.latest[sample]) {
                Some((owner, span)) if (*owner, span.y, span.sample, span.x1) == (number, y, sample, x) => {
                    span.x1 += 1;
                }
                _ => {
                    self.latest[sample] = self.spans.len();
                    self.spans.push((number, Span { y, sample, x0: x, x1: x + 1 }));
                }
            }
        }
        if self.spans.len() >= FIRST_MERGE.max(2 * self.merged) {
            self.merge();
        }
    }

    #[cfg(test)]
    pub(super) fn add_drawn(&mut self, setup: &crate::Setup) {
        setup.for_each_block(crate::Unit::Pixel, |block| {
            for (x, y, mask) in block.pixels() {
                self.add(Some(setup.number()), Pixel { x, y }, SampleMask(mask));
            }
        });
    }

    pub(super) fn is_numbered(&self) -> bool {
        self.spans.iter().all(|(number, _)| number.is_some())
    }

    /// Sorts the spans and joins those that touch. Spans that overlap stay apart: repeats count.
    pub(super) fn merge(&mut self) {
        self.spans.sort_unstable_by_key(|(number, span)| (*number, reading_order(span)));
        self.spans.dedup_by(|(number, span), (kept_number, kept)| {
            let touches =
                (*number, span.y, span.sample, span.x0) == (*kept_number, kept.y, kept.sample, kept.x1);
            if touches {
                kept.x1 = span.x1;
            }
            touches
        });
        self.merged = self.spans.len();
    }
}
