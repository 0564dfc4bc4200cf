//! The keys that are searched, and the values that each can take.

use std::collections::HashMap;

use super::{
    evidence::Evidence,
    trial::{Ties, Trial},
};
use crate::{
    keyword::{Keyword, keywords},
    number::{Format, Rounding},
    profile::{
        Cull, Pattern, Profile, SampleOrigin, Sampling, Setting, TieRule, Winding, YAxis, ZeroArea, plain,
    },
};

const MOST_FRACTION_BITS: u32 = 16;
/// Other directions are solved for. The two along x are `top-left` and `top-right`.
const DIRECTIONS: [(i32, i32); 6] = [(0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];

keywords! {
    /// A key that `infer` searches.
    pub(crate) enum Key: "key" {
        Format = "position.format",
        Rounding = "position.rounding",
        Displace = "position.displace",
        YAxis = "screen.y_axis",
        Origin = "sampling.origin",
        Pattern = "sampling.pattern",
        ZeroArea = "setup.zero_area",
        TieRule = "edge.tie_rule",
        Cull = "state.cull",
        Front = "state.front",
    }
}

impl Key {
    /// The values that are tried one by one, as `--set` takes them. Of a format, only the fraction bits are
    /// searched. Sample tables and further directions are solved for.
    pub fn values(self) -> Vec<String> {
        fn texts<T: Setting>(values: impl IntoIterator<Item = T>) -> Vec<String> {
            values.into_iter().map(|value| text(&value)).collect()
        }
        match self {
            Self::Format => texts((0..=MOST_FRACTION_BITS).map(|fraction| Format::signed(16, fraction))),
            Self::Rounding => texts(Rounding::ALL.to_vec()),
            Self::Displace => texts([false, true]),
            Self::YAxis => texts(YAxis::ALL.to_vec()),
            Self::Origin => texts(SampleOrigin::ALL.to_vec()),
            Self::Pattern => texts([Pattern::Standard]),
            Self::ZeroArea => texts(ZeroArea::ALL.to_vec()),
            Self::TieRule => texts(tie_rules()),
            Self::Cull => texts(CULL_MODES),
            Self::Front => texts(Winding::ALL.to_vec()),
        }
    }
}

/// `both` is left out: it would explain any triangle that a design has lost.
const CULL_MODES: [Cull; 3] = [Cull::None, Cull::Back, Cull::Front];

fn text(value: &impl Setting) -> String {
    plain(&value.to_json())
}

fn tie_rules() -> impl Iterator<Item = TieRule> {
    let per_edge = (1..7).map(|bits| TieRule::Edges([0, 1, 2].map(|k| bits >> k & 1 == 1)));
    let directions = DIRECTIONS.map(|(x, y)| TieRule::Direction { x, y });
    TieRule::NAMED.map(|(_, rule)| rule).into_iter().chain(per_edge).chain(directions)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Snapping {
    pub format: Format,
    pub rounding: Rounding,
    pub displace: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Facing {
    pub y_axis: YAxis,
    pub front: Winding,
    pub cull: Cull,
}

/// A value for every [`Key`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub snapping: Snapping,
    /// Index into [`Space::samplings`].
    pub sampling: usize,
    pub facing: Facing,
    pub tie_rule: TieRule,
    pub zero_area: ZeroArea,
}

/// All that is tried for one scene. In each list the starting value comes first.
#[derive(Debug)]
pub(super) struct Space {
    pub start: Profile,
    pinned: Vec<Key>,
    /// In groups that give the scene the same vertices.
    pub snappings: Vec<Vec<Snapping>>,
    pub samplings: Vec<Sampling>,
    /// In groups that cull the same triangles.
    pub facings: Vec<Vec<Facing>>,
    pub tie_rules: Vec<TieRule>,
    pub zero_areas: Vec<ZeroArea>,
}

impl Space {
    pub fn new(evidence: &Evidence, start: &Profile, pinned: &[Key]) -> Self {
        let mut space = Self {
            start: start.clone(),
            pinned: pinned.into(),
            snappings: Vec::new(),
            samplings: Vec::new(),
            facings: Vec::new(),
            tie_rules: Vec::new(),
            zero_areas: Vec::new(),
        };
        space.snappings = space.list_snappings(evidence);
        space.facings = space.list_facings(evidence);
        for pattern in space.options(Key::Pattern, start.sampling.pattern.clone(), [Pattern::Standard]) {
            let samplings =
                space.origins().into_iter().map(|origin| Sampling { origin, pattern: pattern.clone() });
            space.samplings.extend(samplings.collect::<Vec<_>>());
        }
        space.tie_rules = space.options(Key::TieRule, start.edge.tie_rule, tie_rules());
        // `draw` is tried even against a pinned `drop`, to name the fault.
        space.zero_areas = match start.setup.zero_area {
            ZeroArea::Drop => ZeroArea::ALL.into(),
            ZeroArea::Draw => space.options(Key::ZeroArea, ZeroArea::Draw, [ZeroArea::Drop]),
        };
        space
    }

    pub fn is_free(&self, key: Key) -> bool {
        !self.pinned.contains(&key)
    }

    pub fn origins(&self) -> Vec<SampleOrigin> {
        self.options(Key::Origin, self.start.sampling.origin, SampleOrigin::ALL.to_vec())
    }

    fn options<T: PartialEq>(&self, key: Key, start: T, all: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut options: Vec<T> =
            all.into_iter().filter(|value| self.is_free(key) && *value != start).collect();
        options.insert(0, start);
        options
    }

    fn list_snappings(&self, evidence: &Evidence) -> Vec<Vec<Snapping>> {
        let Profile { position, setup, edge, .. } = &self.start;
        let mut fractions = self.options(Key::Format, position.format.fraction(), 0..=MOST_FRACTION_BITS);
        fractions.sort_by_key(|fraction| fraction.abs_diff(position.format.fraction()));
        // A declared width acts differently on the same vertices with more fraction bits.
        let declared = [setup.coefficient_bits, setup.constant_bits, setup.area_bits, edge.bits];
        let scale_free = declared == [None; 4] && setup.area_drop_bits == 0 && edge.drop_bits == 0;

        let mut snappings = Vec::new();
        for displace in self.options(Key::Displace, position.displace, [false, true]) {
            for &fraction in &fractions {
                for rounding in self.options(Key::Rounding, position.rounding, Rounding::ALL.to_vec()) {
                    let format = match self.is_free(Key::Format) {
                        true => evidence.coordinates.format(fraction, rounding),
                        false => Some(position.format),
                    };
                    snappings.extend(format.map(|format| Snapping { format, rounding, displace }));
                }
            }
        }
        grouped(snappings, |&Snapping { format, rounding, displace }| {
            scale_free.then(|| evidence.coordinates.fingerprint(format, rounding, displace))?
        })
    }

    fn list_facings(&self, evidence: &Evidence) -> Vec<Vec<Facing>> {
        let Profile { screen, state, .. } = &self.start;
        let mut facings = Vec::new();
        for y_axis in self.options(Key::YAxis, screen.y_axis, YAxis::ALL.to_vec()) {
            for cull in self.options(Key::Cull, state.cull, CULL_MODES) {
                let fronts = self.options(Key::Front, state.front, Winding::ALL.to_vec());
                facings.extend(fronts.into_iter().map(|front| Facing { y_axis, front, cull }));
            }
        }
        grouped(facings, |&facing| {
            let trial =
                Trial::new(evidence, self.profile(&Choice { facing, ..self.starting_choice() }), Ties::Open);
            let culled = |registers| {
                let rasterizer = trial.rasterizer(registers)?;
                Some([1, -1].map(|area| rasterizer.culls(rasterizer.is_front(area))))
            };
            (0..evidence.registers.len()).map(culled).collect::<Option<Vec<_>>>()
        })
    }

    pub fn starting_choice(&self) -> Choice {
        let Profile { position, screen, state, edge, setup, .. } = &self.start;
        Choice {
            snapping: Snapping {
                format: position.format,
                rounding: position.rounding,
                displace: position.displace,
            },
            sampling: 0,
            facing: Facing { y_axis: screen.y_axis, front: state.front, cull: state.cull },
            tie_rule: edge.tie_rule,
            zero_area: setup.zero_area,
        }
    }

    pub fn profile(&self, choice: &Choice) -> Profile {
        let mut profile = self.start.clone();
        let Profile { position, screen, state, .. } = &mut profile;
        Snapping { format: position.format, rounding: position.rounding, displace: position.displace } =
            choice.snapping;
        Facing { y_axis: screen.y_axis, front: state.front, cull: state.cull } = choice.facing;
        if let Some(sampling) = self.samplings.get(choice.sampling) {
            profile.sampling = sampling.clone();
        }
        profile.edge.tie_rule = choice.tie_rule;
        profile.setup.zero_area = choice.zero_area;
        profile
    }

    /// The value of one key, as `--set` takes it.
    pub fn value(&self, choice: &Choice, key: Key) -> String {
        let Choice { snapping, facing, .. } = choice;
        match key {
            Key::Format => text(&snapping.format),
            Key::Rounding => text(&snapping.rounding),
            Key::Displace => text(&snapping.displace),
            Key::YAxis => text(&facing.y_axis),
            Key::Origin => text(&self.samplings[choice.sampling].origin),
            Key::Pattern => text(&self.samplings[choice.sampling].pattern),
            Key::ZeroArea => text(&choice.zero_area),
            Key::TieRule => text(&choice.tie_rule),
            Key::Cull => text(&facing.cull),
            Key::Front => text(&facing.front),
        }
    }

    /// The keys in which two choices differ.
    pub fn differences(&self, a: &Choice, b: &Choice) -> impl Iterator<Item = Key> + use<> {
        let [first, second] = [a, b].map(|choice| &self.samplings[choice.sampling]);
        let differs = [
            (Key::Format, a.snapping.format != b.snapping.format),
            (Key::Rounding, a.snapping.rounding != b.snapping.rounding),
            (Key::Displace, a.snapping.displace != b.snapping.displace),
            (Key::YAxis, a.facing.y_axis != b.facing.y_axis),
            (Key::Origin, first.origin != second.origin),
            (Key::Pattern, first.pattern != second.pattern),
            (Key::ZeroArea, a.zero_area != b.zero_area),
            (Key::TieRule, a.tie_rule != b.tie_rule),
            (Key::Cull, a.facing.cull != b.facing.cull),
            (Key::Front, a.facing.front != b.facing.front),
        ];
        differs.into_iter().filter_map(|(key, differs)| differs.then_some(key))
    }

    /// Among choices that fit alike, the least by this measure is the likeliest design.
    pub fn oddness(&self, choice: &Choice) -> impl Ord + use<> {
        let start = self.starting_choice();
        let changed = |key| self.differences(choice, &start).any(|other| other == key);
        let table_bits = match &self.samplings[choice.sampling].pattern {
            Pattern::Custom(offsets) if changed(Key::Pattern) => Some(super::table::bits(offsets)),
            _ => None,
        };
        let is_named = TieRule::NAMED.iter().any(|&(_, rule)| rule == choice.tie_rule);
        (
            changed(Key::ZeroArea) && choice.zero_area == ZeroArea::Draw,
            table_bits,
            changed(Key::Displace) && choice.snapping.displace,
            changed(Key::TieRule) && !is_named,
            changed(Key::YAxis),
            changed(Key::Cull) && choice.facing.cull == Cull::Front,
            self.differences(choice, &start).count(),
            choice.snapping.format.fraction().abs_diff(start.snapping.format.fraction()),
        )
    }
}

/// Gathers the items that have the same mark, keeping their order. One without a mark stays alone.
fn grouped<T, M: Eq + std::hash::Hash>(items: Vec<T>, mark: impl Fn(&T) -> Option<M>) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), HashMap::new());
    for item in items {
        let place = mark(&item).map_or(groups.len(), |mark| *places.entry(mark).or_insert(groups.len()));
        match groups.get_mut(place) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}
