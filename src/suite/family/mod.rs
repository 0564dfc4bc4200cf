//! The families of cases, a file for each kind of decision.

mod area;
mod borders;
mod depth;
mod edges;
mod excess;
mod far;
mod masks;
mod meshes;
pub(super) mod probe;
pub(super) mod random;
mod registers;
mod snap;
mod state;
mod tiles;
mod values;

use super::{bench::Bench, bins::Bin};
use crate::{fault::Domain, profile::TieRule, scene::Case};

type Build = Box<dyn Fn(&mut Bench) -> Option<()>>;

/// A case, and how to build it. Building fails if the domain has no room for it.
pub(super) struct Recipe {
    pub case: Case,
    pub build: Build,
}

pub(super) struct Recipes<'a> {
    domain: &'a Domain,
    pub list: Vec<Recipe>,
    /// How many of the first are in every suite.
    essential: usize,
}

/// Some cases have several triangles, which adds under 280 to this.
const SMOKE_CASES: usize = 1720;

/// Stands for the rule that the profile's `edge.tie_rule` has.
const TIE: &str = "TIE";

impl<'a> Recipes<'a> {
    pub const fn new(domain: &'a Domain) -> Self {
        Self { domain, list: Vec::new(), essential: 0 }
    }

    /// Every directed case. Those of depth come first, while the buffer is still clear.
    pub fn directed(domain: &'a Domain) -> Self {
        let mut recipes = Self::new(domain);
        let families = [
            depth::add,
            edges::add,
            snap::add,
            area::add,
            masks::add,
            borders::add,
            tiles::add,
            meshes::add,
            values::add,
            state::add,
            registers::add,
        ];
        families.iter().for_each(|add| add(&mut recipes));
        // The most telling come first, since a wide profile's `smoke` has no room for all of them.
        let further = [
            edges::lengths,
            snap::distant,
            tiles::doubled,
            registers::diagonals,
            far::add,
            edges::single_bits,
            excess::add,
        ];
        recipes.essential = recipes.list.len();
        further.iter().filter(|_| domain.draws()).for_each(|add| add(&mut recipes));
        recipes
    }

    /// Those that `smoke` has room for.
    pub fn shortened(mut self) -> Self {
        self.list.truncate(self.essential.max(SMOKE_CASES));
        self
    }

    /// Every triangle of a small lattice.
    pub fn lattice(domain: &'a Domain) -> Self {
        let mut recipes = Self::new(domain);
        meshes::lattice(&mut recipes);
        recipes
    }

    fn add(
        &mut self,
        id: impl Into<String>,
        purpose: impl Into<String>,
        rules: &[&str],
        build: impl Fn(&mut Bench) -> Option<()> + 'static,
    ) {
        let tie = match self.domain.profile.edge.tie_rule {
            TieRule::Sides { .. } => "TIE-1",
            TieRule::Inclusive => "TIE-2",
            TieRule::Exclusive => "TIE-3",
            TieRule::Direction { .. } => "TIE-4",
            TieRule::Point { .. } => "TIE-5",
            TieRule::Edges(_) => "TIE-6",
        };
        let rules = rules.iter().map(|&rule| if rule == TIE { tie } else { rule }.into()).collect();
        self.list.push(Recipe {
            case: Case { id: id.into(), purpose: purpose.into(), rules },
            build: Box::new(build),
        });
    }

    fn can_hit(&self, bin: Bin) -> bool {
        bin.impossible(self.domain).is_none()
    }

    fn name(&self, bin: Bin) -> String {
        bin.name(&self.domain.profile)
    }
}

/// Every pair of one from each.
fn pairs<A: Copy, B: Copy>(
    a: impl IntoIterator<Item = A>,
    b: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    a.into_iter().flat_map(move |a| b.clone().into_iter().map(move |b| (a, b)))
}

/// The four slanted ones among the signs that A and B can have.
const SLANTS: [[i64; 2]; 4] = [[1, 1], [-1, 1], [-1, -1], [1, -1]];
