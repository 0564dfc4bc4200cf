//! Finds the profile that a log follows. `docs/infer.md` describes the search.

mod coordinates;
mod direction;
mod evidence;
mod hint;
mod leftover;
mod observed;
mod read;
mod remedy;
mod report;
mod search;
mod space;
mod table;
#[cfg(test)]
mod tests;
mod trial;
mod unsettled;

use evidence::Evidence;
pub(crate) use hint::hint;
pub(crate) use leftover::Leftover;
pub(crate) use observed::Observed;
pub(crate) use read::{Reading, read_coverage};
use search::Search;
pub(crate) use space::Key;
use space::{Choice, Space};
pub(crate) use unsettled::Unsettled;

use crate::{
    Error, Pipeline, Profile, Result,
    profile::{YAxis, ZeroArea},
};

/// The profile that is nearest to a log.
#[derive(Debug)]
pub(crate) struct Inference {
    pub profile: Profile,
    /// The samples in the log.
    pub samples: u64,
    /// `None` if the profile draws exactly what the log has.
    pub leftover: Option<Leftover>,
    /// Keys that other values fit as well. A stronger scene would settle them.
    pub unsettled: Vec<Unsettled>,
    /// Other spellings of the same design, which no scene of this kind tells apart.
    pub equivalent: Vec<String>,
}

/// Searches from the pipeline's profile, keeping the `pinned` keys. The scene must be repeatable.
pub(crate) fn infer(pipeline: &Pipeline, mut observed: Observed, pinned: &[Key]) -> Result<Inference> {
    if observed.samples == 0 {
        return Err(Error::new(
            "the log has no covered sample, so it follows no profile in particular",
            "check that the test bench ran and closed its file, and that --prefix and --columns fit it",
        ));
    }
    observed.merge();
    let turned = pipeline.with_profile(&upside_down(&pipeline.profile))?;
    if pinned.contains(&Key::YAxis) || same_positions(pipeline, &turned)? {
        return infer_from(pipeline, &observed, pinned);
    }
    // The viewport follows y, so each direction has its own triangles.
    let pinned = [pinned, &[Key::YAxis]].concat();
    let fits = |pipeline: &Pipeline| -> Result<bool> {
        let evidence = Evidence::whole(pipeline, &observed)?;
        Ok(!Search::new(&evidence, Space::new(&evidence, &pipeline.profile, &pinned)).exact().is_empty())
    };
    if !fits(pipeline)? && fits(&turned)? {
        return infer_from(&turned, &observed, &pinned);
    }
    let upright = infer_from(pipeline, &observed, &pinned)?;
    let Some(leftover) = &upright.leftover else { return Ok(upright) };
    let turned = infer_from(&turned, &observed, &pinned)?;
    Ok(if turned.leftover.as_ref().is_none_or(|other| other.wrong() < leftover.wrong()) {
        turned
    } else {
        upright
    })
}

/// The keys that a scene leaves unsettled for a design that follows the pipeline's profile.
#[cfg(test)]
fn unsettled_by(pipeline: &Pipeline) -> Result<Vec<Unsettled>> {
    Ok(infer(pipeline, Observed::of(pipeline)?, &[])?.unsettled)
}

/// Each key that is searched, with the values that are tried one by one.
#[cfg(test)]
fn searched() -> Vec<(Key, Vec<String>)> {
    <Key as crate::keyword::Keyword>::ALL.iter().map(|&key| (key, key.values())).collect()
}

/// The profile with the snapping that comes nearest to a log, and whether that leaves only ties to explain.
pub(crate) fn nearest_snapping(pipeline: &Pipeline, mut observed: Observed) -> Result<(Profile, bool)> {
    observed.merge();
    let evidence = Evidence::whole(pipeline, &observed)?;
    let search = Search::new(
        &evidence,
        Space::new(&evidence, &pipeline.profile, &[Key::YAxis, Key::Cull, Key::Front]),
    );
    let mut profile = Profile::clone(&pipeline.profile);
    let Some(&(geometry, wrong)) = search.finalists(0).first() else { return Ok((profile, false)) };
    let found = search.space.profile(&geometry.choice(&search.space));
    (profile.position, profile.sampling) = (found.position, found.sampling);
    Ok((profile, wrong == 0))
}

fn infer_from(pipeline: &Pipeline, observed: &Observed, pinned: &[Key]) -> Result<Inference> {
    let evidence = Evidence::whole(pipeline, observed)?;
    let search_on = |evidence| Search::new(evidence, Space::new(evidence, &pipeline.profile, pinned));
    let mut search = search_on(&evidence);
    let mut choices = search.exact();
    let logged;
    if choices.is_empty() {
        logged = evidence.without_tail();
        search = search_on(&logged);
        choices = search.nearest().choices;
    }
    choices.sort_by_cached_key(|choice| search.space.oddness(choice));
    let Some(&best) = choices.first() else {
        // The model refused every profile, and has its reason for the starting one too.
        pipeline.setups()?.try_for_each(|setup| setup.map(drop))?;
        return Err(Error::new("no profile can draw the scene", "pin fewer keys"));
    };

    // Samples from zero-area triangles are a fault, unless the user has said that the design draws them.
    let zero_area = match pipeline.profile.setup.zero_area {
        ZeroArea::Drop => ZeroArea::Drop,
        ZeroArea::Draw => best.zero_area,
    };
    let mut profile = search.space.profile(&Choice { zero_area, ..best });
    profile.state.size = profile.state.size.or(pipeline.fitted);
    Ok(Inference {
        samples: observed.samples,
        leftover: Leftover::find(&pipeline.with_profile(&profile)?, &evidence)?,
        unsettled: unsettled::keys(&mut search, &choices),
        equivalent: unsettled::equivalents(&search.space, &choices),
        profile,
    })
}

fn upside_down(profile: &Profile) -> Profile {
    let mut profile = profile.clone();
    profile.screen.y_axis = if profile.screen.y_axis == YAxis::Down { YAxis::Up } else { YAxis::Down };
    profile
}

/// Whether two pipelines start with the same triangles in screen space.
fn same_positions(a: &Pipeline, b: &Pipeline) -> Result<bool> {
    const COMPARED: usize = 4096;
    let rows = |pipeline: &Pipeline| -> Result<Vec<_>> {
        let triangles = pipeline.triangles()?.take(COMPARED);
        triangles.map(|triangle| Ok(triangle?.vertices.map(|vertex| vertex.y.to_string()))).collect()
    };
    Ok(rows(a)? == rows(b)?)
}
