//! One profile put to the evidence.

use std::{cell::OnceCell, sync::Arc};

use super::{
    evidence::{Case, Evidence},
    observed::{length, reading_order},
};
use crate::{
    Dropped,
    model::{Rasterizer, Setup, Span},
    profile::{Pixel, Profile},
    scene::Layout,
};

/// How samples on edges, and so all of a zero-area triangle's, are judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ties {
    /// Either answer is right. What is wrong now is wrong under every tie rule.
    Open,
    ByProfile,
}

/// A stretch of samples of which the log has `seen` each, and the profile allows `least` to `most`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tally {
    pub span: Span,
    pub seen: u64,
    pub least: u64,
    pub most: u64,
}

impl Tally {
    pub fn missing(&self) -> u64 {
        self.least.saturating_sub(self.seen) * length(&self.span)
    }

    pub fn extra(&self) -> u64 {
        self.seen.saturating_sub(self.most) * length(&self.span)
    }

    pub fn wrong(&self) -> u64 {
        self.missing() + self.extra()
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Score {
    /// Samples that are missing or extra.
    pub wrong: u64,
    /// Whether the tie rule or the zero-area policy could matter.
    pub has_ties: bool,
}

#[derive(Debug)]
pub(super) struct Trial<'e> {
    pub evidence: &'e Evidence,
    pub ties: Ties,
    profile: Arc<Profile>,
    /// For each of the evidence's registers. Most trials end before they need many.
    rasterizers: Vec<OnceCell<Option<Arc<Rasterizer>>>>,
}

impl<'e> Trial<'e> {
    pub fn new(evidence: &'e Evidence, profile: Profile, ties: Ties) -> Self {
        let rasterizers = vec![OnceCell::new(); evidence.registers.len()];
        Self { evidence, ties, profile: Arc::new(profile), rasterizers }
    }

    /// `None`, here and below, if the model refuses the profile or a triangle under it.
    pub fn rasterizer(&self, registers: usize) -> Option<&Arc<Rasterizer>> {
        let make = || {
            let state = self.evidence.registers[registers].under(&self.profile);
            Rasterizer::new(Arc::clone(&self.profile), state, &Layout::default(), &[]).ok()
        };
        self.rasterizers[registers].get_or_init(make).as_ref()
    }

    pub fn setups(&self, case: &Case) -> Option<Vec<Setup>> {
        let pieces = case.pieces.iter().map(|&index| &self.evidence.pieces[index]);
        pieces
            .map(|piece| self.rasterizer(self.evidence.registers_of[piece.draw])?.prepare(piece).ok())
            .collect()
    }

    pub fn score(&self, case: &Case) -> Option<Score> {
        let setups = self.setups(case)?;
        // A self-crossing polygon has no three edges to leave open, so it waits until the ties are settled.
        if self.ties == Ties::Open && setups.iter().any(Setup::is_polygon) {
            return Some(Score { wrong: 0, has_ties: true });
        }
        let allowed = Allowed::new(&setups, case, self.ties);
        let has_ties = allowed.least != allowed.most;
        if allowed.least == case.seen || allowed.most == case.seen {
            return Some(Score { wrong: 0, has_ties });
        }
        Some(Score { wrong: allowed.tallies(&case.seen).iter().map(Tally::wrong).sum(), has_ties })
    }

    /// The stretches in which the log or the profile has a sample, in reading order.
    pub fn tallies(&self, setups: &[Setup], case: &Case) -> Vec<Tally> {
        Allowed::new(setups, case, self.ties).tallies(&case.seen)
    }

    /// The wrong samples in the cases that `order` lists, unless there are more than `limit`.
    /// The case that passes the limit moves to the front, since it is likely to stop the next trial too.
    pub fn wrong_within(&self, order: &mut [usize], limit: u64) -> Option<u64> {
        let mut wrong = 0;
        for place in 0..order.len() {
            wrong += self.score(&self.evidence.cases[order[place]])?.wrong;
            if wrong > limit {
                order[..=place].rotate_right(1);
                return None;
            }
        }
        Some(wrong)
    }
}

/// The samples that must be covered, and those that may be.
#[derive(Default)]
struct Allowed {
    least: Vec<Span>,
    most: Vec<Span>,
}

impl Allowed {
    fn new(setups: &[Setup], case: &Case, ties: Ties) -> Self {
        let mut allowed = Self::default();
        for setup in setups {
            let may_draw = ties == Ties::Open
                && setup.area == 0
                && matches!(setup.dropped, Some(Dropped::ZeroArea | Dropped::Culled));
            if setup.dropped.is_some() && !may_draw {
                continue;
            }
            let (rasterizer, bounds) = (&setup.rasterizer, setup.bounds);
            let (top, bottom) = case.rows.unwrap_or((bounds.y0, bounds.y1));
            let linear = rasterizer.profile.corners_decide() && !setup.is_polygon();
            for y in top.max(bounds.y0)..bottom.min(bounds.y1) {
                for sample in (0..rasterizer.samples()).filter(|&sample| rasterizer.enabled.has(sample)) {
                    let row = Span { y, sample, x0: bounds.x0, x1: bounds.x1 };
                    if linear { allowed.solve(setup, row, ties) } else { allowed.test_each(setup, row, ties) }
                }
            }
        }
        allowed
    }

    /// Cuts a row of the box to where each edge crosses it.
    fn solve(&mut self, setup: &Setup, row: Span, ties: Ties) {
        let grid = &setup.rasterizer.grid;
        let first = grid.sample_of(Pixel { x: row.x0, y: row.y }, row.sample);
        let mut ranges = [(0, i128::from(row.x1 - row.x0)); 2];
        for (k, edge) in setup.edges.iter().enumerate() {
            let (value, step) = (setup.edge_value(k, first).0, (edge.a.abs() << grid.sample_bits).max(1));
            let quotient = value.div_euclid(step);
            let has_tie = quotient * step == value;
            for ((start, end), owned) in ranges.iter_mut().zip(owns(edge.owned, ties)) {
                let room = quotient - i128::from(has_tie && !owned);
                match edge.a.signum() {
                    1 => *start = (*start).max(-room),
                    -1 => *end = (*end).min(room + 1),
                    _ if room < 0 => *end = 0,
                    _ => {}
                }
            }
        }
        for (spans, (start, end)) in [&mut self.least, &mut self.most].into_iter().zip(ranges) {
            if start < end {
                spans.push(Span { x0: row.x0 + start as i32, x1: row.x0 + end as i32, ..row });
            }
        }
    }

    /// As [`Allowed::solve`], for polygons, and for edge values that wrap or lose bits.
    fn test_each(&mut self, setup: &Setup, row: Span, ties: Ties) {
        let may_be_dropped = ties == Ties::Open && setup.area == 0;
        for x in row.x0..row.x1 {
            let pixel = Pixel { x, y: row.y };
            let point = setup.rasterizer.grid.sample_of(pixel, row.sample);
            let values = [0, 1, 2].map(|k| (setup.edge_value(k, point).0, owns(setup.edges[k].owned, ties)));
            let [must, may] = match setup.is_polygon() {
                true => [setup.mask_at(pixel).has(row.sample); 2],
                false => [0, 1].map(|n| values.iter().all(|&(e, owned)| e > 0 || (e == 0 && owned[n]))),
            };
            for (spans, covered) in [(&mut self.least, must && !may_be_dropped), (&mut self.most, may)] {
                match spans.last_mut() {
                    _ if !covered => {}
                    Some(last) if (last.y, last.sample, last.x1) == (row.y, row.sample, x) => last.x1 += 1,
                    _ => spans.push(Span { x0: x, x1: x + 1, ..row }),
                }
            }
        }
    }

    fn tallies(&self, seen: &[Span]) -> Vec<Tally> {
        let mut ends = Vec::with_capacity(2 * (seen.len() + self.least.len() + self.most.len()));
        for (list, spans) in [seen, &self.least, &self.most].into_iter().enumerate() {
            for span in spans {
                ends.push((reading_order(span), list, 1));
                ends.push(((span.y, span.sample, span.x1), list, -1));
            }
        }
        ends.sort_unstable_by_key(|&(place, ..)| place);
        let (mut depths, mut tallies) = ([0_i64; 3], Vec::new());
        for (&((y, sample, x0), list, change), &((.., x1), ..)) in ends.iter().zip(ends.iter().skip(1)) {
            depths[list] += change;
            if depths != [0; 3] && x0 < x1 {
                let [seen, least, most] = depths.map(i64::unsigned_abs);
                tallies.push(Tally { span: Span { y, sample, x0, x1 }, seen, least, most });
            }
        }
        tallies
    }
}

/// Whether a sample on the edge must be covered, and whether it may be.
pub(super) const fn owns(owned: bool, ties: Ties) -> [bool; 2] {
    match ties {
        Ties::Open => [false, true],
        Ties::ByProfile => [owned; 2],
    }
}
