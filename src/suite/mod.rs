//! Generators of test cases, coverage bins, and the grading of any stimulus.

mod bench;
mod bins;
mod culprit;
mod dice;
mod family;
mod grade;
mod merge;
mod solve;
mod values;
pub(crate) mod write;

pub(crate) use culprit::culprits;
pub(crate) use grade::{Grade, Item, Status};
pub(crate) use merge::Merged;
use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use self::{
    bench::{Bench, Drawn},
    dice::Dice,
    family::{Recipe, Recipes},
};
use crate::{
    Error, Result, StateChange,
    error::unknown,
    fault::Domain,
    keyword::keywords,
    profile::{Section, State, plain},
    scene::{Case, Draw, Shard, Triangle},
};

keywords! {
    pub(crate) enum Name: "suite" {
        Probe = "probe",
        Smoke = "smoke",
        Conformance = "conformance",
        Random = "random",
    }
}

/// It goes up whenever a release changes a byte of some case, or adds one.
pub(crate) const VERSION: u32 = 1;
/// `conformance` has this many instances of each directed case, then a lattice, then random cases.
const ROUNDS: u64 = 8;
const RANDOM_CASES: u64 = 4000;

pub(crate) struct Suite {
    pub name: Name,
    pub domain: Domain,
    pub seed: u64,
    /// How many places for cases it has. `None` is endless.
    pub length: Option<u64>,
    /// State that every draw repeats, so that the scene needs no flags.
    stated: StateChange,
    recipes: Vec<Recipe>,
    lattice: Vec<Recipe>,
}

/// One case. Its triangles are numbered from 0, and refer to its own draws.
pub(crate) struct Built {
    /// Its place in the suite.
    pub number: u64,
    pub case: Case,
    pub draws: Vec<Draw>,
    pub triangles: Vec<Triangle>,
}

impl Suite {
    /// Only `random` reads `count`.
    pub fn new(name: Name, domain: Domain, seed: u64, count: Option<u64>, stated: StateChange) -> Self {
        let recipes = match name {
            Name::Probe => family::probe::recipes(&domain).list,
            Name::Smoke => Recipes::directed(&domain).shortened().list,
            Name::Conformance | Name::Random => Recipes::directed(&domain).list,
        };
        let lattice = if name == Name::Conformance { Recipes::lattice(&domain).list } else { Vec::new() };
        let length = match name {
            Name::Probe | Name::Smoke => Some(recipes.len() as u64),
            Name::Conformance => Some(ROUNDS * recipes.len() as u64 + lattice.len() as u64 + RANDOM_CASES),
            Name::Random => count,
        };
        Self { name, domain, seed, length, stated, recipes, lattice }
    }

    /// The id of a case, and its recipe unless it is random.
    fn place(&self, number: u64) -> (String, Option<&Recipe>) {
        let each = self.recipes.len() as u64;
        let directed = match self.name {
            Name::Probe | Name::Smoke => each,
            Name::Conformance => ROUNDS * each,
            Name::Random => 0,
        };
        if number < directed {
            let recipe = &self.recipes[(number % each) as usize];
            let round = if number < each { String::new() } else { format!("@{}", number / each + 1) };
            return (format!("{}{round}", recipe.case.id), Some(recipe));
        }
        match (number - directed).checked_sub(self.lattice.len() as u64) {
            Some(index) => (format!("random/{index}"), None),
            None => {
                let recipe = &self.lattice[(number - directed) as usize];
                (recipe.case.id.clone(), Some(recipe))
            }
        }
    }

    /// The places of the cases that `name` stands for: a number, an id, or the part of some ids before a `/`.
    pub fn find(&self, name: &str) -> Result<Vec<u64>> {
        let digits = if self.name == Name::Random { name.trim_start_matches("random/") } else { name };
        if let Ok(number) = digits.parse::<u64>() {
            return match self.length.filter(|&length| number >= length && self.name != Name::Random) {
                Some(length) => Err(Error::new(
                    format!("{} has no case {number}", self.name),
                    format!("its cases are numbered from 0 to {}", length - 1),
                )),
                None => Ok(vec![number]),
            };
        }
        let shown = if self.name == Name::Random { 1 } else { self.length.unwrap_or(1) };
        let ids: Vec<String> = (0..shown).map(|number| self.place(number).0).collect();
        let is_named = |id: &str| {
            id.strip_prefix(name.trim_end_matches('/'))
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let found: Vec<u64> = (0..)
            .zip(&ids)
            .filter(|(_, id)| is_named(id) && self.name != Name::Random)
            .map(|(number, _)| number)
            .collect();
        if found.is_empty() { Err(unknown("case", name, &ids)) } else { Ok(found) }
    }

    /// `None` if the domain has no room for that case.
    pub fn build(&self, number: u64) -> Option<Built> {
        let (id, recipe) = self.place(number);
        let mut bench = Bench::new(&self.domain, Dice::new(self.seed, &id));
        let case = match recipe {
            Some(recipe) => {
                (recipe.build)(&mut bench);
                Case { id, ..recipe.case.clone() }
            }
            None => family::random::case(&mut bench, id, &self.recipes),
        };
        let mut built = Built { number, case, draws: Vec::new(), triangles: Vec::new() };
        for run in bench.drawn.chunk_by(|a, b| (&a.rasterizer.state, a.kind) == (&b.rasterizer.state, b.kind))
        {
            for drawn in run {
                let (number, draw) = (built.triangles.len() as u64, built.draws.len());
                built.triangles.push(Triangle { number, draw, ..drawn.shape.triangle(&self.domain) });
            }
            built.draws.push(self.draw(&run[0], &built.case));
        }
        (!built.triangles.is_empty()).then_some(built)
    }

    /// It names each key whose value is not both the usual one and the profile's.
    fn draw(&self, drawn: &Drawn, case: &Case) -> Draw {
        let mut state = self.stated.clone();
        let defaults = [State::default().entries(), self.domain.profile.state.entries()];
        for (index, entry) in drawn.rasterizer.state.entries().into_iter().enumerate() {
            if defaults.iter().any(|defaults| defaults[index].value != entry.value) {
                let outcome = state.set(&entry.key, &plain(&entry.value));
                debug_assert!(outcome.is_ok(), "a key reads back what it prints");
            }
        }
        Draw { state, modes: self.domain.modes(drawn.kind), case: Some(case.clone()), ..Draw::default() }
    }

    /// Beside the name, the version and the profile, all that its cases depend on.
    pub fn settings(&self) -> Json {
        let (domain, limits) = (&self.domain, &self.domain.limits);
        json!({
            "seed": self.seed.to_string(),
            "vary": limits.varies.iter().map(ToString::to_string).collect::<Json>(),
            "sample_counts": domain.bases.iter().map(|base| base.samples()).collect::<Json>(),
            "values": limits.value_names(),
            "extra_bits": limits.extra_bits,
            "range": domain.range_in_pixels(),
            "max_size": limits.max_size,
        })
    }

    /// Shard `index` of `count`. Its name tells this suite from any other.
    pub fn shard(&self, index: u32, count: u32) -> Shard {
        let all = json!([self.domain.profile.to_json(), self.settings(), self.length]).to_string();
        let digest = write::hex(&Sha256::digest(all)[..6]);
        Shard { suite: format!("{}-{VERSION}-{digest}", self.name), index, count }
    }

    /// The places that a shard holds. They are dealt out in turn, so that shards take about as long as each other.
    pub fn places(&self, shard: &Shard) -> impl Iterator<Item = u64> + use<> {
        (u64::from(shard.index) - 1..self.length.unwrap_or(u64::MAX)).step_by(shard.count as usize)
    }
}
