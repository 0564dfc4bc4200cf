//! Solves for a table of sample offsets (SAMPLE-3).
//!
//! A table is drawn against case after case. Each sample that it gets wrong becomes a constraint on that
//! sample's offset, which then moves to the simplest place that meets all its constraints.

use std::ops::Range;

use super::{
    evidence::{Case, Evidence},
    search::Geometry,
    space::{Key, Space},
    trial::{Ties, Trial, owns},
};
use crate::{
    Dropped,
    model::Setup,
    profile::{OFFSET_BITS, Pattern, Pixel, Profile, Sampling},
};

type Offset = [i32; 2];

/// Offsets lie strictly between minus and plus this.
const ONE: i32 = 1 << OFFSET_BITS;
const MOST_TABLES: usize = 6;
/// Constraints that one case adds to one sample at a time.
const MOST_CONSTRAINTS: usize = 8;
/// The cases that a table is solved from when some may be faulty, and the number of such attempts.
const HANDFUL: usize = 64;
const ATTEMPTS: usize = 2;

/// The fraction bits that a table needs.
pub(super) fn bits(offsets: &[Offset]) -> u32 {
    offsets.iter().flatten().map(|n| OFFSET_BITS.saturating_sub(n.trailing_zeros())).max().unwrap_or(0)
}

/// The simplest tables under which some geometry fits. With [`Ties::ByProfile`], each tie rule is tried in
/// turn, for the scenes so weak that the simplest table puts samples on edges where the design's does not.
pub(super) fn exact(evidence: &Evidence, space: &Space, ties: Ties) -> Vec<Sampling> {
    let mut found = Vec::new();
    for mut profile in profiles(evidence, space, 0..space.facings.len()) {
        let Some(open) = Solver::new(evidence, &profile, Ties::Open).solve(&evidence.cases, 0) else {
            continue;
        };
        if ties == Ties::Open {
            found.push(open);
            continue;
        }
        for &rule in &space.tie_rules {
            profile.edge.tie_rule = rule;
            found.extend(Solver::new(evidence, &profile, ties).solve(&evidence.cases, 0));
        }
        if found.len() >= MOST_TABLES {
            break;
        }
    }
    simplest(found)
}

/// Tables that fit most of a handful of cases, with one of the ways to cull.
pub(super) fn despite_faults(evidence: &Evidence, space: &Space, facings: usize) -> Vec<Sampling> {
    let mut found = Vec::new();
    for cases in evidence.cases.chunks(HANDFUL).take(ATTEMPTS) {
        let mut allowed = cases.len() / 4;
        for profile in profiles(evidence, space, facings..facings + 1) {
            if let Some((faulty, table)) = Solver::new(evidence, &profile, Ties::Open).solve(cases, allowed) {
                allowed = faulty;
                found.push((faulty, table));
            }
        }
        found.retain(|&(faulty, _)| faulty <= allowed);
    }
    simplest(found)
}

/// A profile for each origin, snapping and way to cull, with all samples at the reference point.
fn profiles<'s>(
    evidence: &Evidence,
    space: &'s Space,
    facings: Range<usize>,
) -> impl Iterator<Item = Profile> + 's {
    let samples = evidence.samples().filter(|_| space.is_free(Key::Pattern));
    let samplings = samples.into_iter().flat_map(|samples| {
        let pattern = Pattern::Custom(vec![[0, 0]; samples]);
        space.origins().into_iter().map(move |origin| Sampling { origin, pattern: pattern.clone() })
    });
    samplings.flat_map(move |sampling| {
        let facings = facings.clone();
        let geometries = (0..space.snappings.len()).flat_map(move |snappings| {
            facings.clone().map(move |facings| Geometry { snappings, sampling: 0, facings })
        });
        geometries.map(move |geometry| Profile {
            sampling: sampling.clone(),
            ..space.profile(&geometry.choice(space))
        })
    })
}

fn simplest(mut found: Vec<(usize, Sampling)>) -> Vec<Sampling> {
    found.sort_by_key(|(faulty, sampling)| match &sampling.pattern {
        Pattern::Custom(offsets) => (*faulty, bits(offsets).max(1)),
        Pattern::Standard => (*faulty, 0),
    });
    let mut tables = Vec::new();
    for (_, table) in found {
        if tables.len() < MOST_TABLES && !tables.contains(&table) {
            tables.push(table);
        }
    }
    tables
}

struct Solver<'e> {
    evidence: &'e Evidence,
    profile: Profile,
    ties: Ties,
    offsets: Vec<Offset>,
    constraints: Vec<Vec<Constraint>>,
}

impl<'e> Solver<'e> {
    fn new(evidence: &'e Evidence, profile: &Profile, ties: Ties) -> Self {
        let samples = evidence.samples().unwrap_or(0);
        let (offsets, constraints) = (vec![[0, 0]; samples], vec![Vec::new(); samples]);
        Self { evidence, profile: profile.clone(), ties, offsets, constraints }
    }

    fn trial(&mut self) -> Trial<'e> {
        self.profile.sampling.pattern = Pattern::Custom(self.offsets.clone());
        Trial::new(self.evidence, self.profile.clone(), self.ties)
    }

    /// A table that fits all but `allowed` of the cases, and the number that it does not fit.
    fn solve(mut self, cases: &[Case], allowed: usize) -> Option<(usize, Sampling)> {
        let (mut trial, mut faulty) = (self.trial(), Vec::new());
        let (mut place, mut unchanged) = (0, 0);
        while unchanged < cases.len() {
            if !faulty.contains(&place) && trial.score(&cases[place])?.wrong > 0 {
                if self.learn(&trial, &cases[place]).is_some() {
                    (trial, unchanged) = (self.trial(), 0);
                    continue;
                }
                faulty.push(place);
                if faulty.len() > allowed {
                    return None;
                }
            }
            (place, unchanged) = ((place + 1) % cases.len(), unchanged + 1);
        }
        Some((faulty.len(), self.profile.sampling))
    }

    /// Moves the offsets that a case refutes. If one has nowhere to go, nothing changes.
    fn learn(&mut self, trial: &Trial, case: &Case) -> Option<()> {
        let setups = trial.setups(case)?;
        let mut tallies = trial.tallies(&setups, case);
        tallies.retain(|tally| tally.wrong() > 0);
        tallies.sort_by_key(|tally| tally.span.sample);
        let mut moves = Vec::new();
        for tallies in tallies.chunk_by(|a, b| a.span.sample == b.span.sample) {
            let sample = tallies[0].span.sample;
            let mut constraints = self.constraints.get(sample)?.clone();
            for tally in tallies.iter().step_by(tallies.len().div_ceil(MOST_CONSTRAINTS)) {
                let pixel = Pixel { x: tally.span.x0.midpoint(tally.span.x1 - 1), y: tally.span.y };
                constraints.push(Constraint::new(&setups, pixel, tally.seen, self.ties));
            }
            let offset = simplest_offset(&constraints).filter(|&offset| offset != self.offsets[sample])?;
            moves.push((sample, offset, constraints));
        }
        for (sample, offset, constraints) in moves {
            (self.offsets[sample], self.constraints[sample]) = (offset, constraints);
        }
        Some(())
    }
}

/// The offset with the fewest fraction bits that meets all constraints, and of those the shortest.
fn simplest_offset(constraints: &[Constraint]) -> Option<Offset> {
    let mut squares = vec![[-ONE, -ONE]];
    for side in (0..=OFFSET_BITS).rev().map(|bits| 1 << bits) {
        let quarters = |[x, y]: Offset| [[x, y], [x + side, y], [x, y + side], [x + side, y + side]];
        let may_hold = |corner: Offset, side| constraints.iter().rev().all(|c| c.may_hold(corner, side));
        squares = squares.into_iter().flat_map(quarters).filter(|&corner| may_hold(corner, side)).collect();
        let corners = squares.iter().filter(|&&corner| !corner.contains(&-ONE) && may_hold(corner, 1));
        if let Some(&offset) = corners.min_by_key(|[x, y]| x * x + y * y) {
            return Some(offset);
        }
    }
    None
}

/// An edge's value at one pixel, as a function of the offset: `value + a · dx + b · dy`.
#[derive(Debug, Clone, Copy)]
struct Line {
    value: i128,
    a: i128,
    b: i128,
    owned: [bool; 2],
}

impl Line {
    /// The least and the greatest value in a square of offsets.
    fn range(&self, [x, y]: Offset, side: i32) -> [i128; 2] {
        let (corner, reach) =
            (self.value + self.a * i128::from(x) + self.b * i128::from(y), i128::from(side - 1));
        [corner + (self.a.min(0) + self.b.min(0)) * reach, corner + (self.a.max(0) + self.b.max(0)) * reach]
    }
}

/// That `seen` of some triangles cover one sample of one pixel.
#[derive(Debug, Clone)]
struct Constraint {
    triangles: Vec<[Line; 3]>,
    seen: u64,
}

impl Constraint {
    fn new(setups: &[Setup], pixel: Pixel, seen: u64, ties: Ties) -> Self {
        let drawn = setups.iter().filter(|setup| match setup.dropped {
            Some(Dropped::NotFinite | Dropped::Clipped) => false,
            Some(Dropped::ZeroArea | Dropped::Culled) => ties == Ties::Open && setup.area == 0,
            _ => true,
        });
        let lines = drawn.map(|setup| {
            let grid = &setup.rasterizer.grid;
            let bits = grid.sample_bits.max(OFFSET_BITS);
            [0, 1, 2].map(|k| Line {
                value: setup.edge_value(k, grid.reference_of(pixel)).0 << (bits - grid.sample_bits),
                a: setup.edges[k].a << (bits - OFFSET_BITS),
                b: setup.edges[k].b << (bits - OFFSET_BITS),
                owned: owns(setup.edges[k].owned, ties),
            })
        });
        let in_reach = |lines: &[Line; 3]| lines.iter().all(|line| line.range([-ONE, -ONE], 2 * ONE)[1] >= 0);
        Self { triangles: lines.filter(in_reach).collect(), seen }
    }

    /// False if no offset in the square meets it. For a square of side 1 that is exact.
    fn may_hold(&self, corner: Offset, side: i32) -> bool {
        let (mut least, mut most) = (0, 0);
        for lines in &self.triangles {
            let ranges = lines.map(|line| (line.range(corner, side), line.owned));
            let passes = |n: usize| ranges.iter().all(|(range, owned)| range[n] + i128::from(owned[n]) > 0);
            least += u64::from(passes(0));
            most += u64::from(passes(1));
        }
        (least..=most).contains(&self.seen)
    }
}
