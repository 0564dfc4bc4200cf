//! Counts every mismatch, and keeps a bounded number of them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{Mismatch, MismatchKind, Place, Step, waiver::Waiver};
use crate::{keyword::Keyword, scene::Case};

/// Mismatches are kept for this many triangles, those of the lowest numbers, and this many for each.
const KEPT: (usize, usize) = (64, 2048);

/// How many of each [`MismatchKind`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Counts([u64; MismatchKind::ALL.len()]);

impl Counts {
    pub fn of(&self, kind: MismatchKind) -> u64 {
        self.0[kind as usize]
    }

    pub fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    fn add(&mut self, mismatch: &Mismatch) {
        self.0[mismatch.kind as usize] += mismatch.count;
    }
}

/// Mismatches of one kind, place and column.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    /// The first in the triangle of the lowest number.
    pub first: Mismatch,
    pub count: u64,
    pub triangles: BTreeSet<u64>,
    /// The kinds of edge and the sample indices that occur, as sets of bits.
    pub edges: u8,
    pub samples: u32,
    /// The least [`Mismatch::nearness`].
    pub nearness: u8,
    /// The least and the greatest of got minus expected.
    pub errors: Option<(i128, i128)>,
    /// Phrases that finish "all of them ...", about its triangles.
    pub likenesses: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Kept {
    pub counts: Counts,
    pub mismatches: Vec<Mismatch>,
}

/// Waived groups come last, and early stages first.
type GroupKey = (bool, Step, MismatchKind, Place, Option<Arc<str>>);

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// Each with the number of mismatches that it let pass.
    pub waivers: Vec<(Waiver, u64)>,
    pub all: Counts,
    pub waived: Counts,
    pub groups: BTreeMap<GroupKey, Group>,
    /// By whether they are waived, and by triangle. `None` is no triangle of the scene.
    pub kept: [BTreeMap<Option<u64>, Kept>; 2],
}

impl Ledger {
    /// Whether the next mismatches of this triangle could be kept.
    pub fn has_room_for(&self, number: u64) -> bool {
        self.kept[0].len() < KEPT.0
            || self.kept[0].last_key_value().is_some_and(|(last, _)| Some(number) <= *last)
    }

    pub fn waives(&self, mismatch: &Mismatch, case: Option<&Case>) -> Option<usize> {
        self.waivers.iter().position(|(waiver, _)| waiver.covers(mismatch, case))
    }

    pub fn add(&mut self, mut mismatch: Mismatch, case: Option<&Case>) {
        self.all.add(&mismatch);
        if let Some(index) = self.waives(&mismatch, case) {
            self.waivers[index].1 += mismatch.count;
            mismatch.waived = true;
            self.waived.add(&mismatch);
        }
        if mismatch.kind == MismatchKind::Incomplete {
            return;
        }
        let number = mismatch.triangle.filter(|_| mismatch.place != Place::NoTriangle);
        self.group(&mismatch, number);

        let map = &mut self.kept[usize::from(mismatch.waived)];
        if map.len() < KEPT.0 || map.last_key_value().is_some_and(|(last, _)| number <= *last) {
            let kept = map.entry(number).or_default();
            kept.counts.add(&mismatch);
            kept.mismatches.extend((kept.mismatches.len() < KEPT.1).then_some(mismatch));
            if map.len() > KEPT.0 {
                map.pop_last();
            }
        }
    }

    fn group(&mut self, mismatch: &Mismatch, number: Option<u64>) {
        let key = (mismatch.waived, mismatch.step, mismatch.kind, mismatch.place, mismatch.column.clone());
        let group = self.groups.entry(key).or_insert_with(|| Group {
            first: mismatch.clone(),
            count: 0,
            triangles: BTreeSet::new(),
            edges: 0,
            samples: 0,
            nearness: u8::MAX,
            errors: None,
            likenesses: Vec::new(),
        });
        if number.is_some() && mismatch.triangle < group.first.triangle {
            group.first = mismatch.clone();
        }
        group.count += mismatch.count;
        group.triangles.extend(number);
        group.edges |= mismatch.edges;
        group.nearness = group.nearness.min(mismatch.nearness);
        group.samples |= mismatch.sample.map_or(u32::MAX, |sample| 1 << sample);
        if let Some(error) = mismatch.values.map(|(got, expected)| got.saturating_sub(expected)) {
            let (least, greatest) = group.errors.unwrap_or((error, error));
            group.errors = Some((least.min(error), greatest.max(error)));
        }
    }
}
