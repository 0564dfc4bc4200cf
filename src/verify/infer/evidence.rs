//! A scene and its log, cut into cases that can each refute a profile.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use super::{Observed, coordinates::Coordinates};
use crate::{
    Pipeline, Result,
    model::Span,
    profile::{Profile, State},
    scene::Triangle,
};

/// The height of the bands that a log without triangle numbers is cut into.
const BAND: i32 = 4;
/// How many rows another snapping or sample position can move a triangle's samples.
const REACH: i32 = 3;

/// One triangle of the scene with its samples in the log, or a band of rows if the log has no numbers.
#[derive(Debug, Clone, Default)]
pub(super) struct Case {
    pub number: Option<u64>,
    /// Indices into [`Evidence::pieces`].
    pub pieces: Vec<usize>,
    /// The rows that it speaks for, if not all.
    pub rows: Option<(i32, i32)>,
    pub seen: Vec<Span>,
}

/// The state of some draws.
#[derive(Debug, Clone)]
pub(super) struct Registers {
    state: State,
    /// Whether the scene or a flag sets the cull mode, so that the profile's has no effect.
    own_cull: bool,
    own_front: bool,
}

impl Registers {
    pub fn under(&self, profile: &Profile) -> State {
        State {
            cull: if self.own_cull { self.state.cull } else { profile.state.cull },
            front: if self.own_front { self.state.front } else { profile.state.front },
            ..self.state.clone()
        }
    }

    pub fn samples(&self) -> usize {
        self.state.samples.unwrap_or(1) as usize
    }
}

#[derive(Debug, Clone)]
pub(super) struct Evidence {
    /// The scene's triangles after clipping.
    pub pieces: Vec<Triangle>,
    /// In a fixed shuffle, so that the first few are a fair sample.
    pub cases: Vec<Case>,
    pub coordinates: Coordinates,
    /// Each state that occurs, once.
    pub registers: Vec<Registers>,
    /// For each draw, its index in `registers`.
    pub registers_of: Vec<usize>,
}

impl Evidence {
    /// `observed` is merged, and holds all that the log has for `pieces`.
    pub fn new(pipeline: &Pipeline, pieces: Vec<Triangle>, observed: &Observed) -> Self {
        let coordinates = Coordinates::new(&pipeline.profile, &pieces);
        let mut cases = match observed.is_numbered() {
            true => by_triangle(&pieces, observed),
            false => by_band(pipeline, &coordinates, &pieces, observed),
        };
        let mut place = 0_u32;
        cases.sort_by_cached_key(|_| {
            place += 1;
            (place - 1).reverse_bits()
        });

        let (mut registers, mut known) = (Vec::new(), HashMap::new());
        let registers_of =
            pipeline.scene.draws.iter().zip(&pipeline.rasterizers).map(|(draw, rasterizer)| {
                let sets =
                    |name| draw.state.pairs().chain(pipeline.overrides.pairs()).any(|(key, _)| key == name);
                let (own_cull, own_front) = (sets("cull"), sets("front"));
                *known.entry((Arc::as_ptr(rasterizer), own_cull, own_front)).or_insert_with(|| {
                    registers.push(Registers { state: rasterizer.state.clone(), own_cull, own_front });
                    registers.len() - 1
                })
            });
        let registers_of = registers_of.collect();
        Self { pieces, cases, coordinates, registers, registers_of }
    }

    pub fn whole(pipeline: &Pipeline, observed: &Observed) -> Result<Self> {
        Ok(Self::new(pipeline, pipeline.triangles()?.collect::<Result<_>>()?, observed))
    }

    /// The number of the last triangle that the log has.
    pub fn last_logged(&self) -> Option<u64> {
        self.cases.iter().filter(|case| !case.seen.is_empty()).filter_map(|case| case.number).max()
    }

    /// Without the triangles that a log may have lost by being cut off. They would favour whichever profile
    /// draws least.
    pub fn without_tail(&self) -> Self {
        let (mut shorter, last) = (self.clone(), self.last_logged());
        let logged_before = self.cases.iter().any(|case| case.number < last && !case.seen.is_empty());
        if logged_before && self.cases.iter().any(|case| case.number > last) {
            shorter.cases.retain(|case| case.number < last);
        }
        shorter
    }

    /// The number of samples in a pixel, if all draws agree on it.
    pub fn samples(&self) -> Option<usize> {
        let first = self.registers.first()?.samples();
        self.registers.iter().all(|registers| registers.samples() == first).then_some(first)
    }
}

fn by_triangle(pieces: &[Triangle], observed: &Observed) -> Vec<Case> {
    let mut cases: BTreeMap<Option<u64>, Case> = BTreeMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        cases.entry(Some(piece.number)).or_default().pieces.push(index);
    }
    for &(number, span) in &observed.spans {
        cases.entry(number).or_default().seen.push(span);
    }
    cases.into_iter().map(|(number, case)| Case { number, ..case }).collect()
}

fn by_band(
    pipeline: &Pipeline,
    coordinates: &Coordinates,
    pieces: &[Triangle],
    observed: &Observed,
) -> Vec<Case> {
    let mut cases: BTreeMap<i32, Case> = BTreeMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        let height = pipeline.rasterizers[piece.draw].screen.y1;
        let (top, bottom) = coordinates.rows(piece).unwrap_or((0, height));
        let (top, bottom) = (top.saturating_sub(REACH).max(0), bottom.saturating_add(REACH).min(height));
        for band in top / BAND..=bottom.div_euclid(BAND) {
            cases.entry(band).or_default().pieces.push(index);
        }
    }
    for (_, span) in &observed.spans {
        cases.entry(span.y.div_euclid(BAND)).or_default().seen.push(*span);
    }
    let rows = |band: i32| Some((band * BAND, (band * BAND).saturating_add(BAND)));
    cases.into_iter().map(|(band, case)| Case { rows: rows(band), ..case }).collect()
}
