//! What the choices that fit alike leave open.

use std::{collections::BTreeSet, fmt};

use super::{
    search::Search,
    space::{Choice, Key, Space},
    trial::{Ties, Trial},
};
use crate::{
    keyword::Keyword,
    number::Format,
    profile::{Cull, Pattern, SampleOrigin, TieRule},
};

/// A key that a scene does not settle.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Unsettled {
    pub key: Key,
    /// The other values that fit, perhaps together with other values of other unsettled keys.
    pub others: Vec<String>,
}

impl fmt::Display for Unsettled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LISTED: usize = 6;
        let formats = self.others.iter().map(|text| text.parse().ok().map(Format::fraction));
        let others = match formats.collect::<Option<Vec<u32>>>().as_deref() {
            Some(bits @ [first, _, .., last]) if (last - first) as usize <= bits.len() => {
                format!("any with {first} to {last} fraction bits")
            }
            _ if self.key == Key::Pattern => "a table with slightly different offsets".into(),
            _ if self.others.len() > LISTED => {
                format!("{} or {} more", self.others[..LISTED].join(", "), self.others.len() - LISTED)
            }
            _ => self.others.join(", "),
        };
        write!(f, "{} could also be {others}", self.key)
    }
}

/// `choices` fit alike, and the first is the one printed.
pub(super) fn keys(search: &mut Search, choices: &[Choice]) -> Vec<Unsettled> {
    let Some(best) = choices.first() else { return Vec::new() };
    let space = &search.space;
    let is_table = space.samplings[best.sampling].pattern != Pattern::Standard;
    let can_draw_zero_area = matches!(best.tie_rule, TieRule::Inclusive | TieRule::Edges(_));
    let mut others = vec![BTreeSet::new(); Key::ALL.len()];
    for choice in choices {
        let differences: Vec<Key> = space.differences(choice, best).collect();
        let respells =
            |key: &Key| matches!(key, Key::YAxis | Key::Front) || (*key == Key::Origin && is_table);
        if differences.iter().any(respells) {
            continue;
        }
        for key in differences.into_iter().filter(|&key| key != Key::ZeroArea || can_draw_zero_area) {
            let rank = if key == Key::Format { choice.snapping.format.fraction() } else { 0 };
            if key != Key::Format || rank != best.snapping.format.fraction() {
                others[key as usize].insert((rank, space.value(choice, key)));
            }
        }
    }
    others[Key::Pattern as usize].extend(nudged_table(search, best).map(|table| (0, table)));
    others[Key::TieRule as usize].extend(nudged_direction(search, best).map(|rule| (0, rule)));

    let unsettled = Key::ALL.iter().zip(others).filter(|(_, others)| !others.is_empty());
    let listed = |(&key, others): (_, BTreeSet<(u32, String)>)| {
        let (known, mut others): (_, Vec<_>) = (Key::values(key), others.into_iter().collect());
        others.sort_by_key(|(rank, value)| (*rank, known.iter().position(|known| known == value)));
        Unsettled { key, others: others.into_iter().map(|(_, value)| value).collect() }
    };
    unsettled.map(listed).collect()
}

/// A table that fits too, with one offset moved by the least step, if the table was solved for.
fn nudged_table(search: &mut Search, best: &Choice) -> Option<String> {
    let mut profile = search.space.profile(best);
    let Pattern::Custom(offsets) = profile.sampling.pattern.clone() else { return None };
    if profile.sampling.pattern == search.space.start.sampling.pattern {
        return None;
    }
    let steps = [[1, 0], [-1, 0], [0, 1], [0, -1]];
    (0..offsets.len()).flat_map(|sample| steps.map(|step| (sample, step))).find_map(|(sample, [dx, dy])| {
        let mut offsets = offsets.clone();
        offsets[sample] = [offsets[sample][0] + dx, offsets[sample][1] + dy];
        profile.sampling.pattern = Pattern::Custom(offsets);
        let fits = search.fits(&Trial::new(search.evidence, profile.clone(), Ties::ByProfile));
        fits.then(|| profile.get(Key::Pattern.word()).ok())?
    })
}

/// A slightly turned direction that fits too, if the direction was solved for.
fn nudged_direction(search: &mut Search, best: &Choice) -> Option<String> {
    const FINER: i32 = 64;
    let TieRule::Direction { x, y } = best.tie_rule else { return None };
    if search.space.tie_rules.contains(&best.tie_rule) {
        return None;
    }
    [1, -1].into_iter().find_map(|turn| {
        let part = |along: i32, across: i32| along.checked_mul(FINER)?.checked_add(across.signum() * turn);
        let choice = Choice { tie_rule: TieRule::Direction { x: part(x, -y)?, y: part(y, x)? }, ..*best };
        let trial = Trial::new(search.evidence, search.space.profile(&choice), Ties::ByProfile);
        search.fits(&trial).then(|| search.space.value(&choice, Key::TieRule))
    })
}

/// Sentences that give the other spellings of the first choice.
pub(super) fn equivalents(space: &Space, choices: &[Choice]) -> Vec<String> {
    let Some(best) = choices.first() else { return Vec::new() };
    let respelled = |key: Key, kept: Key| {
        let with_key = choices.iter().filter(|choice| {
            space.differences(choice, best).any(|other| other == key)
                && space.differences(choice, best).all(|other| other != kept)
        });
        let other = with_key.min_by_key(|choice| space.differences(choice, best).count())?;
        let rest = space.differences(other, best).filter(|&changed| changed != key);
        let rest: Vec<_> = rest.map(|key| format!("{key} = {}", space.value(other, key))).collect();
        let with = if rest.is_empty() { String::new() } else { format!(" with {}", rest.join(" and ")) };
        Some(format!("{key} = {}{with}", space.value(other, key)))
    };
    let mut sentences = Vec::new();
    sentences.extend(respelled(Key::YAxis, Key::Format));
    match respelled(Key::Front, Key::YAxis) {
        Some(other) if best.facing.cull == Cull::None => {
            sentences.push(format!("{other}, since nothing is culled"))
        }
        other => sentences.extend(other),
    }
    let sampling = &space.samplings[best.sampling];
    if sampling.pattern != Pattern::Standard && space.is_free(Key::Origin) && space.is_free(Key::Pattern) {
        sentences.push(match sampling.origin {
            SampleOrigin::Center => "sampling.origin = corner with 0.5 added to each offset".into(),
            SampleOrigin::Corner => "sampling.origin = center with 0.5 taken from each offset".into(),
        });
    }
    if space.is_free(Key::Format) {
        sentences.push("any integer bits in position.format that hold the scene".into());
    }
    sentences
}
