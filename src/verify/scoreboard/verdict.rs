//! The outcome of a check.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Board, Counts, Digest, Group, Mismatch, MismatchKind, Piece, Plan, Step, bitmap::coverage, ledger::Kept,
    shared::likenesses, waiver::Waiver,
};
use crate::{
    Result,
    model::SampleMask,
    profile::Pixel,
    scene::{Case, Triangle},
    trace::log::Tally,
};

/// How many correct triangles are kept to search on, and the most samples that one to search on may have.
const SIGHTED: (usize, u64) = (64, 1 << 14);

/// What arrived, right or wrong.
#[derive(Debug, Clone, Default)]
pub(crate) struct Seen {
    pub rows: u64,
    /// The highest number of a triangle for which a sample arrived.
    pub highest: u64,
    /// Pieces of triangles that were submitted.
    pub pieces: u64,
    pub records: u64,
    /// The catalog's columns that records held.
    pub recorded: BTreeSet<usize>,
    /// Rows whose mask is 0.
    pub empty_rows: u64,
    /// Values that only a tolerance let pass.
    pub tolerated: u64,
    /// Dropped triangles that a log of setup values leaves out.
    pub dropped_without_row: u64,
    /// The most that any triangle has.
    pub samples_per_pixel: usize,
}

/// How the design's output ended.
#[derive(Debug, Clone, Default)]
pub(crate) struct Ending {
    /// Why it is not whole.
    pub flaw: Option<String>,
    /// Whether it shows that the design ran, even if it has no rows.
    pub shows_life: bool,
    /// Whether it says that it leaves the rows out.
    pub records_only: bool,
    pub tally: Tally,
}

/// A triangle and its mismatches, as far as they were kept.
#[derive(Debug, Clone)]
pub(crate) struct Detail {
    /// `None` stands for all that belongs to no triangle of the scene.
    pub number: Option<u64>,
    pub pieces: Vec<Piece>,
    pub case: Option<Case>,
    /// How many samples it should have.
    pub expected: u64,
    pub counts: Counts,
    pub mismatches: Vec<Mismatch>,
}

/// All that a design covered for one triangle.
#[derive(Debug, Clone)]
pub(crate) struct Observed {
    pub number: u64,
    pub pixels: Vec<(Pixel, SampleMask)>,
}

/// What a [`Scoreboard`](super::Scoreboard) found. It prints as the report of `rastergold check`.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub(crate) plan: Plan,
    pub(crate) triangles: u64,
    /// How many samples the model has, or rows if a row is a triangle.
    pub(crate) expected: u64,
    pub(crate) seen: Seen,
    pub(crate) ending: Ending,
    /// Whether nothing at all was compared.
    pub(crate) is_empty: bool,
    pub(crate) all: Counts,
    pub(crate) waived: Counts,
    /// Triangles with a mismatch, waived or not.
    pub(crate) bad_triangles: u64,
    /// The triangles with a mismatch that is not waived, as the scene gave them.
    pub(crate) failing: BTreeMap<u64, Vec<Triangle>>,
    /// Each case of the scene, with its failing triangles.
    pub(crate) cases: Vec<(Case, Vec<u64>)>,
    /// Early stages first, and waived groups last.
    pub(crate) groups: Vec<Group>,
    /// The first failing triangles, and then the first with waived mismatches.
    pub(crate) details: Vec<Detail>,
    /// Some correct triangles, spread over the scene.
    correct: Vec<Detail>,
    /// Each with the number of mismatches that it let pass.
    pub(crate) waivers: Vec<(Waiver, u64)>,
    pub(crate) digest: Digest,
    /// What would make the model match, a line each.
    pub(crate) hints: Vec<String>,
}

impl Board {
    pub fn finish(mut self, ending: Ending) -> Result<Verdict> {
        for number in 0..self.store.slots.len() {
            if self.store.slots[number].left > 0 && !ending.records_only {
                self.report_missing(number)?;
            }
        }
        if ending.flaw.is_some() {
            self.report(Mismatch::new(MismatchKind::Incomplete, None, 0));
        }
        let expected =
            if ending.records_only { 0 } else { self.store.slots.iter().map(|slot| slot.total).sum() };
        let correct = self.correct()?;
        let mut details = Vec::new();
        for kept in std::mem::take(&mut self.ledger.kept) {
            let (of_triangles, others): (Vec<_>, Vec<_>) = kept.into_iter().partition(|(n, _)| n.is_some());
            for (number, kept) in of_triangles.into_iter().chain(others) {
                details.push(self.detail(number, kept)?);
            }
        }
        let mut groups: Vec<Group> = std::mem::take(&mut self.ledger.groups).into_values().collect();

        let mut failing = BTreeMap::new();
        for group in &mut groups {
            let numbers: Vec<u64> = group.triangles.iter().copied().collect();
            group.likenesses = likenesses(&numbers, &self.store.slots);
            for number in numbers.into_iter().filter(|_| !group.first.waived) {
                let held = &mut self.store.slots[number as usize].held;
                failing
                    .entry(number)
                    .or_insert_with(|| std::mem::take(held).into_iter().map(|h| h.triangle).collect());
            }
        }
        let lifeless = expected > self.seen.dropped_without_row || !ending.shows_life;
        Ok(Verdict {
            triangles: self.triangles(),
            is_empty: self.seen.rows + self.seen.records == 0 && (lifeless || ending.records_only),
            expected: expected - self.seen.dropped_without_row,
            bad_triangles: self.store.slots.iter().filter(|slot| slot.differs).count() as u64,
            cases: self.cases(&failing),
            all: self.ledger.all,
            waived: self.ledger.waived,
            waivers: self.ledger.waivers,
            plan: self.plan,
            seen: self.seen,
            digest: self.digest,
            hints: Vec::new(),
            ending,
            failing,
            groups,
            details,
            correct,
        })
    }

    fn detail(&mut self, number: Option<u64>, mut kept: Kept) -> Result<Detail> {
        kept.mismatches.sort_by_key(|m| (m.step, m.pixel.map(|pixel| (pixel.y, pixel.x)), m.sample));
        let (mut pieces, mut case, mut expected) = (Vec::new(), None, 0);
        if let Some(number) = number.map(|number| number as usize) {
            // Nothing more will arrive, so its coverage need not be worked out again.
            self.store.slots[number].left = 0;
            pieces = self.store.open(&self.plan, number)?.pieces.to_vec();
            (case, expected) =
                (self.case_of(&self.store.slots[number]).cloned(), self.store.slots[number].total);
        }
        Ok(Detail { number, pieces, case, expected, counts: kept.counts, mismatches: kept.mismatches })
    }

    /// Only triangles that are still held, since a search is not worth reading the scene again.
    fn correct(&mut self) -> Result<Vec<Detail>> {
        let slots = self.store.slots.iter().enumerate().filter(|_| self.ledger.all.total() > 0);
        let usable =
            slots.filter(|(_, slot)| !slot.differs && !slot.held.is_empty() && slot.total <= SIGHTED.1);
        let numbers: Vec<u64> = usable.map(|(number, _)| number as u64).collect();
        let spread = numbers.iter().step_by(numbers.len().div_ceil(SIGHTED.0).max(1));
        spread.map(|&number| self.detail(Some(number), Kept::default())).collect()
    }

    fn cases(&self, failing: &BTreeMap<u64, Vec<Triangle>>) -> Vec<(Case, Vec<u64>)> {
        let (mut cases, mut places) = (Vec::new(), BTreeMap::new());
        for case in self.draws.iter().filter_map(|draw| draw.case.as_ref()) {
            places.entry(&case.id).or_insert_with(|| {
                cases.push((case.clone(), Vec::new()));
                cases.len() - 1
            });
        }
        for &number in failing.keys() {
            if let Some(case) = self.case_of(&self.store.slots[number as usize]) {
                cases[places[&case.id]].1.push(number);
            }
        }
        cases
    }
}

impl Verdict {
    /// Whether something was compared, and every mismatch is waived.
    pub fn passed(&self) -> bool {
        !self.is_empty && self.all == self.waived
    }

    /// How many samples, values or rows differ in this way. Waived ones count too.
    pub fn count(&self, kind: MismatchKind) -> u64 {
        self.all.of(kind)
    }

    /// How many triangles have a mismatch. Waived ones count too.
    pub fn bad_triangles(&self) -> u64 {
        self.bad_triangles
    }

    /// The mismatches of the first failing triangles, and then some waived ones. Their number is capped.
    pub fn mismatches(&self) -> impl Iterator<Item = &Mismatch> {
        self.details.iter().flat_map(|detail| &detail.mismatches)
    }

    /// The earliest stage with a mismatch that is not waived.
    pub(crate) fn earliest_step(&self) -> Option<Step> {
        self.groups.first().filter(|group| !group.first.waived).map(|group| group.first.step)
    }

    /// What the design covered for some failing and some correct triangles, for a search to try models on.
    /// There is nothing unless rows have numbers and say which samples they cover, before any depth test.
    pub(crate) fn observed(&self) -> Vec<Observed> {
        let shape = &self.plan.shape;
        let exact = self.plan.has_mask || shape.block.pixels() * self.seen.samples_per_pixel == 1;
        let usable = exact && shape.numbered && shape.has_position() && !shape.after_depth;
        let once = |d: &&Detail| self.details.iter().filter(|other| other.number == d.number).count() == 1;
        let details = self.details.iter().filter(once).chain(&self.correct);
        details.filter(|_| usable).filter_map(|detail| detail.observed(&self.plan)).collect()
    }
}

impl Detail {
    /// Whether `mismatches` are all that it has.
    pub fn is_whole(&self) -> bool {
        self.mismatches.iter().map(|mismatch| mismatch.count).sum::<u64>() == self.counts.total()
    }

    fn observed(&self, plan: &Plan) -> Option<Observed> {
        let number = self.number.filter(|_| self.is_whole() && self.expected <= SIGHTED.1)?;
        let mut pixels: BTreeMap<Pixel, u32> = BTreeMap::new();
        for piece in &self.pieces {
            coverage(plan.engine, &piece.setup)
                .cells()
                .for_each(|(pixel, mask)| *pixels.entry(pixel).or_default() |= mask);
        }
        for mismatch in &self.mismatches {
            match mismatch.kind {
                MismatchKind::Missing => {
                    *pixels.entry(mismatch.pixel?).or_default() &= !(1 << mismatch.sample?)
                }
                MismatchKind::Extra => *pixels.entry(mismatch.pixel?).or_default() |= 1 << mismatch.sample?,
                _ => {}
            }
        }
        let pixels = pixels.into_iter().filter(|&(_, mask)| mask != 0).map(|(p, mask)| (p, SampleMask(mask)));
        Some(Observed { number, pixels: pixels.collect() })
    }
}
