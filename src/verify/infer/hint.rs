//! The line that a failing check adds: which keys would make the model match.

use std::collections::BTreeSet;

use super::{
    Key, Observed,
    evidence::Evidence,
    remedy::{self, Hint, changed},
    same_positions,
    search::Search,
    space::Space,
    trial::{Ties, Trial},
    upside_down,
};
use crate::{
    Pipeline, Profile, Result, StateChange,
    keyword::Keyword,
    number::Rounding,
    profile::{Location, Mode, Provoking},
    verify::scoreboard::Verdict,
};

/// Roughly how many samples may be drawn to try profiles on the whole log, and the least number of tries.
const BUDGET: (u64, usize) = (20_000_000, 4);
/// What setting up a triangle, or resolving a draw's state, costs in samples.
const SETUP_COST: u64 = 100;

/// The fewest changes to the profile after which the model outputs exactly what the design did.
///
/// Profiles are searched on the few triangles that the verdict kept, so the size of the scene hardly counts.
/// One is returned only if it reproduces the digest of the whole log, which needs a repeatable scene.
pub(crate) fn hint(pipeline: &Pipeline, verdict: &Verdict) -> Option<Hint> {
    if verdict.passed() || verdict.is_empty || !pipeline.scene.source.is_repeatable() {
        return None;
    }
    let pipeline = &with_state_in_profile(pipeline).ok()?;
    let mut candidates = from_coverage(pipeline, verdict).ok()?;
    candidates.extend(one_key_away(
        &pipeline.profile,
        !verdict.plan.compared.is_empty(),
        candidates.is_empty(),
    ));

    let mut tried = BTreeSet::new();
    let hinted = |profile: Profile| (profile.differences(&pipeline.profile), profile);
    let fresh = candidates
        .into_iter()
        .map(hinted)
        .filter(|(changes, _)| !changes.is_empty() && tried.insert(changes.clone()));
    let reproduces = |profile: &Profile| {
        pipeline
            .with_profile(profile)
            .is_ok_and(|other| verdict.digest.is_reproduced_by(&verdict.plan, &other))
    };
    let (changes, _) = fresh.take(tries(pipeline, verdict)).find(|(_, profile)| reproduces(profile))?;
    Some(Hint { changes })
}

/// A wrong profile is refuted by the first failing triangle at the latest, if rows have numbers.
fn tries(pipeline: &Pipeline, verdict: &Verdict) -> usize {
    let first_failing = verdict.failing.keys().next().filter(|_| verdict.plan.shape.numbered);
    let drawn = first_failing.map_or(verdict.triangles, |first| first + 1);
    let columns = 1 + 4 * verdict.plan.compared.len() as u64;
    let per_triangle = SETUP_COST + columns * verdict.expected / verdict.triangles.max(1);
    let cost = drawn * per_triangle + SETUP_COST * pipeline.scene.draws.len() as u64;
    BUDGET.1.max((BUDGET.0 / cost.max(1)) as usize)
}

/// The same pipeline with the flags that no draw contests moved into its profile, where they can be changed.
fn with_state_in_profile(pipeline: &Pipeline) -> Result<Pipeline> {
    let mut profile = Profile::clone(&pipeline.profile);
    pipeline.overrides.apply(&mut profile.state);
    profile.state.size = profile.state.size.or(pipeline.fitted);
    let mut overrides = StateChange::default();
    for (key, value) in pipeline.overrides.pairs() {
        if pipeline.scene.draws.iter().any(|draw| draw.state.pairs().any(|(other, _)| other == key)) {
            overrides.set(key, value)?;
        }
    }
    Pipeline::with_state(&profile, pipeline.scene.clone(), &overrides)
}

/// The profiles that cover what the design did in the triangles that were kept, fewest changes first.
/// There are none if the present profile does.
fn from_coverage(pipeline: &Pipeline, verdict: &Verdict) -> Result<Vec<Profile>> {
    let (kept, mut observed) = (verdict.observed(), Observed::default());
    for triangle in &kept {
        triangle.pixels.iter().for_each(|&(pixel, mask)| observed.add(Some(triangle.number), pixel, mask));
    }
    observed.merge();
    let numbers: BTreeSet<u64> = kept.iter().map(|triangle| triangle.number).collect();
    let Some(&last) = numbers.last() else { return Ok(Vec::new()) };
    let pieces =
        pipeline.triangles()?.take_while(|piece| !piece.as_ref().is_ok_and(|piece| piece.number > last));
    let pieces = pieces.filter(|piece| !piece.as_ref().is_ok_and(|piece| !numbers.contains(&piece.number)));
    let evidence = Evidence::new(pipeline, pieces.collect::<Result<_>>()?, &observed);

    let start = Profile::clone(&pipeline.profile);
    let turned = upside_down(&start);
    let y_moves_triangles = !same_positions(pipeline, &pipeline.with_profile(&turned)?)?;
    let pinned: &[Key] = if y_moves_triangles { &[Key::YAxis] } else { &[] };
    let mut search = Search::new(&evidence, Space::new(&evidence, &start, pinned));
    if search.fits(&Trial::new(&evidence, start.clone(), Ties::ByProfile)) {
        return Ok(Vec::new());
    }
    let mut choices = search.exact();
    let (space, origin) = (&search.space, search.space.starting_choice());
    choices.sort_by_cached_key(|choice| (space.differences(choice, &origin).count(), space.oddness(choice)));

    const MOST: usize = 256;
    let mut profiles: Vec<_> = choices.iter().take(MOST).map(|choice| space.profile(choice)).collect();
    profiles.extend(remedy::fitting(&evidence, &start).into_iter().map(|(_, profile)| profile));
    profiles.sort_by_cached_key(|profile| profile.differences(&start).len());
    profiles.extend(y_moves_triangles.then_some(turned));
    Ok(profiles)
}

/// Profiles that differ in one key: those that change values, and those that change coverage.
fn one_key_away(start: &Profile, values: bool, coverage: bool) -> Vec<Profile> {
    let words = |words: Vec<&str>| words.into_iter().map(String::from).collect::<Vec<_>>();
    let mut keys: Vec<(&str, Vec<String>)> = Vec::new();
    if values {
        keys.extend([
            ("interpolation.rounding", words(Rounding::words())),
            ("depth.rounding", words(Rounding::words())),
            ("interpolation.mode", words(Mode::words())),
            ("interpolation.provoking", words(Provoking::words())),
            ("interpolation.location", words(Location::words())),
            ("interpolation.overflow", words(crate::number::Overflow::words())),
        ]);
    }
    if coverage {
        let likeliest_first = [
            Key::TieRule,
            Key::ZeroArea,
            Key::Origin,
            Key::Cull,
            Key::Front,
            Key::Rounding,
            Key::YAxis,
            Key::Displace,
        ];
        keys.extend(likeliest_first.map(|key| (key.word(), key.values())));
        let formats = (0..=16).map(|fraction| start.position.format.with_fraction(fraction).to_string());
        keys.push((Key::Format.word(), formats.collect()));
    }
    let changes =
        keys.into_iter().flat_map(|(key, values)| values.into_iter().map(move |value| [(key, value)]));
    changes.filter_map(|change| changed(start, &change)).collect()
}
