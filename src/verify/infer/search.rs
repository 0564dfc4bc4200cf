//! The search, in two steps: first where vertices and samples lie, with ties left open, and then the ties.

use super::{
    direction,
    evidence::Evidence,
    space::{Choice, Key, Space},
    table,
    trial::{Ties, Trial},
};
use crate::profile::{Sampling, TieRule};

/// In the search for the nearest: the cases of the first round, and the geometries that outlast it.
/// Each round doubles the one and halves the other.
const FIRST_ROUND: (usize, usize) = (16, 256);
const FINALISTS: usize = 8;

/// A place for vertices and samples, and a way to cull: indices into the lists of a [`Space`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Geometry {
    pub snappings: usize,
    pub sampling: usize,
    pub facings: usize,
}

impl Geometry {
    /// One of the choices that it stands for.
    pub fn choice(self, space: &Space) -> Choice {
        Choice {
            snapping: space.snappings[self.snappings][0],
            sampling: self.sampling,
            facing: space.facings[self.facings][0],
            ..space.starting_choice()
        }
    }
}

/// The choices with the fewest wrong samples so far.
#[derive(Debug)]
pub(super) struct Best {
    pub wrong: u64,
    pub choices: Vec<Choice>,
}

impl Best {
    const fn within(wrong: u64) -> Self {
        Self { wrong, choices: Vec::new() }
    }
}

pub(super) struct Search<'e> {
    pub evidence: &'e Evidence,
    pub space: Space,
    /// All cases, those that have refuted a profile first.
    order: Vec<usize>,
}

impl<'e> Search<'e> {
    pub fn new(evidence: &'e Evidence, space: Space) -> Self {
        Self { evidence, space, order: (0..evidence.cases.len()).collect() }
    }

    /// All choices that fit exactly. Sample tables are solved for only if no listed sampling fits.
    pub fn exact(&mut self) -> Vec<Choice> {
        let mut fits = self.exact_from(0);
        for ties in [Ties::Open, Ties::ByProfile] {
            if fits.is_empty() {
                let first = self.add_samplings(table::exact(self.evidence, &self.space, ties));
                fits = self.exact_from(first);
            }
        }
        fits
    }

    /// The choices with the fewest wrong samples that a beam search finds.
    pub fn nearest(&mut self) -> Best {
        let listed = self.nearest_from(0);
        let Some(choice) = listed.choices.first() else { return listed };
        let trial = Trial::new(self.evidence, self.space.profile(choice), Ties::Open);
        let drawn = self.evidence.cases.iter().filter(|case| !case.seen.is_empty());
        let misplaced = drawn.clone().filter(|case| trial.score(case).is_none_or(|score| score.wrong > 0));
        // Misplaced samples spoil most triangles, and the right table mends most of that.
        if 4 * misplaced.count() < drawn.count() {
            return listed;
        }
        let facings = self.space.facings.iter().position(|group| group.contains(&choice.facing)).unwrap_or(0);
        let first = self.add_samplings(table::despite_faults(self.evidence, &self.space, facings));
        let solved = self.nearest_from(first);
        if !solved.choices.is_empty() && solved.wrong < listed.wrong / 2 { solved } else { listed }
    }

    /// The geometries with the fewest samples that are wrong under every tie rule, best first.
    pub fn finalists(&self, first_sampling: usize) -> Vec<(Geometry, u64)> {
        let trial = |geometry| (geometry, self.trial(geometry), 0_u64);
        let mut runners: Vec<_> = self.geometries(first_sampling).into_iter().map(trial).collect();
        let (mut round, mut width) = FIRST_ROUND;
        let mut cases = &self.evidence.cases[..];
        loop {
            // A band of rows counts for as many cases as it has triangles.
            let mut weight = 0;
            let count = cases.iter().take_while(|case| {
                let fits = weight < round;
                weight += case.pieces.len().max(1);
                fits
            });
            let (now, later) = cases.split_at(count.count());
            runners.retain_mut(|(_, trial, wrong)| {
                now.iter().all(|case| trial.score(case).map(|score| *wrong += score.wrong).is_some())
            });
            runners.sort_by_key(|&(.., wrong)| wrong);
            if later.is_empty() {
                break;
            }
            if let Some(&(.., worst)) = runners.get(width - 1) {
                runners.retain(|&(.., wrong)| wrong <= worst);
            }
            (cases, round, width) = (later, 2 * round, FINALISTS.max(width / 2));
        }
        let least = runners.first().map(|&(.., wrong)| wrong);
        let kept = |&(place, (.., wrong)): &(usize, &(_, _, u64))| place < FINALISTS || Some(*wrong) == least;
        runners
            .iter()
            .enumerate()
            .take_while(kept)
            .map(|(_, &(geometry, _, wrong))| (geometry, wrong))
            .collect()
    }

    /// Whether the profile of a trial draws exactly what the log has.
    pub fn fits(&mut self, trial: &Trial) -> bool {
        trial.wrong_within(&mut self.order, 0).is_some()
    }

    /// Returns the index of the first that is new.
    fn add_samplings(&mut self, samplings: Vec<Sampling>) -> usize {
        let first = self.space.samplings.len();
        self.space.samplings.extend(samplings);
        first
    }

    fn geometries(&self, first_sampling: usize) -> Vec<Geometry> {
        let mut all = Vec::new();
        for sampling in first_sampling..self.space.samplings.len() {
            for snappings in 0..self.space.snappings.len() {
                all.extend((0..self.space.facings.len()).map(|facings| Geometry {
                    snappings,
                    sampling,
                    facings,
                }));
            }
        }
        all
    }

    fn trial(&self, geometry: Geometry) -> Trial<'e> {
        Trial::new(self.evidence, self.space.profile(&geometry.choice(&self.space)), Ties::Open)
    }

    fn exact_from(&mut self, first_sampling: usize) -> Vec<Choice> {
        let mut geometries = self.geometries(first_sampling);
        geometries.retain(|&geometry| self.fits(&self.trial(geometry)));
        self.settle_ties(&geometries, Best::within(0)).choices
    }

    fn nearest_from(&self, first_sampling: usize) -> Best {
        let geometries: Vec<_> =
            self.finalists(first_sampling).iter().map(|&(geometry, _)| geometry).collect();
        self.settle_ties(&geometries, Best::within(u64::MAX))
    }

    fn settle_ties(&self, geometries: &[Geometry], mut best: Best) -> Best {
        let mut splits: Vec<_> = geometries.iter().filter_map(|&geometry| self.split(geometry)).collect();
        for split in &mut splits {
            self.try_rules(split, &self.space.tie_rules, &mut best);
        }
        if self.space.is_free(Key::TieRule) && (best.choices.is_empty() || best.wrong > 0) {
            let mut solved = Best::within(best.wrong / 2);
            for split in splits.iter_mut().filter(|split| split.wrong_elsewhere <= best.wrong / 2) {
                let direction = direction::solve(&self.trial(split.geometry), &split.with_ties);
                self.try_rules(split, direction.as_slice(), &mut solved);
            }
            if !solved.choices.is_empty() {
                return solved;
            }
        }
        best
    }

    fn split(&self, geometry: Geometry) -> Option<Split> {
        let trial = self.trial(geometry);
        let mut split = Split { geometry, with_ties: Vec::new(), wrong_elsewhere: 0 };
        for (index, case) in self.evidence.cases.iter().enumerate() {
            let score = trial.score(case)?;
            if score.has_ties {
                split.with_ties.push(index);
            } else {
                split.wrong_elsewhere += score.wrong;
            }
        }
        Some(split)
    }

    fn try_rules(&self, split: &mut Split, rules: &[TieRule], best: &mut Best) {
        let (space, geometry) = (&self.space, split.geometry);
        for &tie_rule in rules {
            for &zero_area in &space.zero_areas {
                for &facing in &space.facings[geometry.facings] {
                    let choice = Choice { tie_rule, zero_area, facing, ..geometry.choice(space) };
                    let Some(wrong) = self.wrong_within(split, &choice, best.wrong) else { continue };
                    if wrong < best.wrong {
                        *best = Best::within(wrong);
                    }
                    let snappings = &space.snappings[geometry.snappings];
                    best.choices.extend(snappings.iter().map(|&snapping| Choice { snapping, ..choice }));
                }
            }
        }
    }

    fn wrong_within(&self, split: &mut Split, choice: &Choice, limit: u64) -> Option<u64> {
        let limit = limit.checked_sub(split.wrong_elsewhere)?;
        if split.with_ties.is_empty() {
            return Some(split.wrong_elsewhere);
        }
        let trial = Trial::new(self.evidence, self.space.profile(choice), Ties::ByProfile);
        Some(split.wrong_elsewhere + trial.wrong_within(&mut split.with_ties, limit)?)
    }
}

/// A geometry's cases, parted into those that a tie rule can change and the rest.
struct Split {
    geometry: Geometry,
    with_ties: Vec<usize>,
    wrong_elsewhere: u64,
}
