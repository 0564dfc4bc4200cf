//! What the nearest profile does not explain.

use std::collections::BTreeSet;

use super::{
    evidence::{Case, Evidence},
    observed::length,
    remedy::{self, Hint},
    trial::{Tally, Ties, Trial},
};
use crate::{Pipeline, Profile, Result, model::Setup};

/// Something that wrong samples can have in common, the most telling first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trait {
    Repeated,
    NotInScene,
    ZeroArea,
    AfterTheEnd,
    WholeTriangles,
    OnEdges,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Leftover {
    /// Samples.
    pub missing: u64,
    pub extra: u64,
    pub repeated: u64,
    /// In rising order. None are known in a log without numbers.
    pub triangles: Vec<u64>,
    /// x and y of a wrong pixel in the first of them.
    pub pixel: [i32; 2],
    pub(super) shared: Option<Trait>,
    /// A known fault that explains it all.
    pub remedy: Option<Hint>,
}

impl Leftover {
    pub(super) fn find(pipeline: &Pipeline, evidence: &Evidence) -> Result<Option<Self>> {
        let profile = Profile::clone(&pipeline.profile);
        let [trial, open] =
            [Ties::ByProfile, Ties::Open].map(|ties| Trial::new(evidence, profile.clone(), ties));
        let mut cases: Vec<&Case> = evidence.cases.iter().collect();
        cases.sort_by_key(|case| (case.number, case.rows));
        let last_logged = evidence.last_logged();

        let (mut leftover, mut shared) = (Self::default(), None::<BTreeSet<Trait>>);
        for case in cases {
            // The pipeline's own setups, so that whatever `check` would refuse is refused here.
            let pieces = case.pieces.iter().map(|&index| pipeline.prepare(&evidence.pieces[index]));
            let setups = pieces.collect::<Result<Vec<Setup>>>()?;
            let tallies = trial.tallies(&setups, case);
            let Some(first) = tallies.iter().find(|tally| tally.wrong() > 0) else { continue };
            if shared.is_none() {
                leftover.pixel = [first.span.x0, first.span.y];
            }
            let repeats = |tally: &Tally| tally.seen.saturating_sub(tally.most.max(1)) * length(&tally.span);
            let sum = |count: &dyn Fn(&Tally) -> u64| tallies.iter().map(count).sum::<u64>();
            let repeated = if case.number.is_some() { sum(&repeats) } else { 0 };
            let (missing, extra) = (sum(&Tally::missing), sum(&Tally::extra) - repeated);
            leftover.missing += missing;
            leftover.extra += extra;
            leftover.repeated += repeated;
            leftover.triangles.extend(case.number);

            let numbered = case.number.is_some();
            let traits = [
                (Trait::Repeated, missing + extra == 0),
                (Trait::NotInScene, numbered && setups.is_empty()),
                (
                    Trait::ZeroArea,
                    numbered && !setups.is_empty() && setups.iter().all(|setup| setup.area == 0),
                ),
                (Trait::AfterTheEnd, numbered && case.number >= last_logged && extra + repeated == 0),
                (Trait::WholeTriangles, numbered && case.seen.is_empty()),
                (Trait::OnEdges, open.score(case).is_some_and(|score| score.wrong == 0)),
            ];
            let traits: BTreeSet<_> =
                traits.into_iter().filter_map(|(name, has)| has.then_some(name)).collect();
            shared = Some(shared.map_or_else(|| traits.clone(), |shared| &shared & &traits));
        }
        let Some(shared) = shared else { return Ok(None) };
        leftover.shared = shared.first().copied();
        leftover.remedy = remedy::fitting(evidence, &profile).into_iter().next().map(|(hint, _)| hint);
        Ok(Some(leftover))
    }

    pub(super) const fn wrong(&self) -> u64 {
        self.missing + self.extra + self.repeated
    }
}
