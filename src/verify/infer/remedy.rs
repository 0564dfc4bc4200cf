//! Faults that a profile can describe, but that `infer` does not take for conventions.

use std::fmt;

use super::{
    evidence::Evidence,
    trial::{Tally, Ties, Trial},
};
use crate::{
    Profile,
    keyword::Keyword,
    number::{Format, Rounding},
    profile::Pixel,
};

/// Samples that each fault is tried on before whole triangles are drawn, which is slow if edge values wrap.
const SPOTS: usize = 48;

/// Changes to a profile after which it draws exactly what a log has.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Hint {
    /// Keys and values, as `--set` takes them.
    pub changes: Vec<(String, String)>,
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes: Vec<_> = self.changes.iter().map(|(key, value)| format!("{key} = {value}")).collect();
        match changes.split_last() {
            Some((last, earlier @ [_, ..])) => {
                write!(f, "matches exactly if {} and {last}", earlier.join(", "))
            }
            _ => write!(f, "matches exactly if {}", changes.concat()),
        }
    }
}

pub(super) fn changed(profile: &Profile, changes: &[(&str, String)]) -> Option<Profile> {
    let mut profile = profile.clone();
    changes.iter().try_for_each(|(key, value)| profile.set(key, value)).ok()?;
    Some(profile)
}

/// The likeliest first.
fn faults(profile: &Profile) -> Vec<Vec<(&'static str, String)>> {
    let mut faults = vec![vec![("setup.zero_area", "draw".into())], vec![("setup.box", "samples".into())]];
    for low in Rounding::ALL {
        faults.extend(Rounding::ALL.iter().map(|high| vec![("setup.box", format!("{low},{high}"))]));
    }
    for key in ["edge.drop_bits", "setup.area_drop_bits"] {
        faults.extend((0..=32).map(|bits| vec![(key, bits.to_string())]));
    }
    for key in ["edge.bits", "setup.coefficient_bits", "setup.constant_bits", "setup.area_bits"] {
        faults.extend(
            (4..=64).rev().map(|bits| vec![(key, bits.to_string()), ("edge.overflow", "wrap".into())]),
        );
    }
    let format = profile.position.format;
    for overflow in ["wrap", "saturate"] {
        for integer in (1..=format.integer()).rev() {
            let formats = [Format::signed, Format::unsigned].map(|make| make(integer, format.fraction()));
            faults.extend(formats.map(|format| {
                vec![("position.format", format.to_string()), ("position.overflow", overflow.into())]
            }));
        }
    }
    faults
}

/// For each kind of fault, the first profile with it that fits the evidence, and how it departs from `profile`.
pub(super) fn fitting(evidence: &Evidence, profile: &Profile) -> Vec<(Hint, Profile)> {
    let spots = spots(&Trial::new(evidence, profile.clone(), Ties::ByProfile));
    let mut order: Vec<usize> = (0..evidence.cases.len()).collect();
    let (mut found, mut kinds) = (Vec::new(), Vec::new());
    for fault in faults(profile) {
        let kind = fault[0].0;
        let Some(faulty) = changed(profile, &fault).filter(|_| !kinds.contains(&kind)) else { continue };
        let trial = Trial::new(evidence, faulty.clone(), Ties::ByProfile);
        let agrees = |(case, Tally { span, seen, .. }): &(usize, Tally)| {
            let pixel = Pixel { x: span.x0.midpoint(span.x1 - 1), y: span.y };
            trial.setups(&evidence.cases[*case]).is_some_and(|setups| {
                let covers = |setup: &&crate::Setup| {
                    span.sample < setup.rasterizer.samples() && setup.mask_at(pixel).has(span.sample)
                };
                setups.iter().filter(covers).count() as u64 == *seen
            })
        };
        if spots.iter().all(agrees) && trial.wrong_within(&mut order, 0).is_some() {
            kinds.push(kind);
            found.push((Hint { changes: faulty.differences(profile) }, faulty));
        }
    }
    found
}

/// Stretches, both wrong and right, spread over the first cases that a trial gets wrong.
fn spots(trial: &Trial) -> Vec<(usize, Tally)> {
    const CASES: usize = 4;
    let cases = trial.evidence.cases.iter().enumerate();
    let failing = cases.filter(|(_, case)| trial.score(case).is_some_and(|score| score.wrong > 0));
    let mut spots = Vec::new();
    for (index, case) in failing.take(CASES) {
        let tallies = trial.tallies(&trial.setups(case).unwrap_or_default(), case);
        let (wrong, right): (Vec<_>, Vec<_>) = tallies.into_iter().partition(|tally| tally.wrong() > 0);
        for tallies in [wrong, right] {
            let step = tallies.len().div_ceil(SPOTS / CASES / 2).max(1);
            spots.extend(tallies.into_iter().step_by(step).map(|tally| (index, tally)));
        }
    }
    spots
}
