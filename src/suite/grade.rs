//! Which bins some stimulus hits and which faults it exposes, with a case for each that it misses.

use super::{
    Built, Suite,
    bins::{self, Bin, Observer},
    write,
};
use crate::{
    Pipeline, Result,
    fault::{Fault, Trial, catalogue},
    keyword::keywords,
};

keywords! {
    pub(crate) enum Status: "status" {
        Reached = "reached",
        Missed = "missed",
        Impossible = "impossible",
    }
}

/// A bin or a fault.
pub(crate) struct Item {
    pub name: String,
    /// What a fault does.
    pub about: Option<String>,
    /// The first triangle that hit or exposed it.
    pub triangle: Option<u64>,
    pub impossible: Option<&'static str>,
    /// If it was missed, the id of a case that reaches it on its own.
    pub case: Option<String>,
}

impl Item {
    pub const fn status(&self) -> Status {
        match (self.triangle, self.impossible) {
            (Some(_), _) => Status::Reached,
            (None, None) => Status::Missed,
            (None, Some(_)) => Status::Impossible,
        }
    }
}

pub(crate) struct Grade {
    /// The pieces of a clipped triangle count as one.
    pub triangles: u64,
    pub bins: Vec<Item>,
    pub faults: Vec<Item>,
    /// The cases that the items name.
    pub offered: Vec<Built>,
}

/// For each bin and each fault, the first triangle that reached it.
struct Reached {
    triangles: u64,
    bins: Vec<Option<u64>>,
    faults: Vec<Option<u64>>,
}

impl Grade {
    /// Cases are offered from `suite`, whose domain says what is impossible. With `tries_all`, that is tried too.
    pub fn new(pipeline: &Pipeline, suite: &Suite, tries_all: bool) -> Result<Self> {
        let domain = &suite.domain;
        let (bins, faults) = (bins::all(domain), catalogue(domain));
        let item = |name, about, impossible| Item { name, about, triangle: None, impossible, case: None };
        let mut grade = Self {
            triangles: 0,
            bins: bins
                .iter()
                .map(|bin| item(bin.name(&domain.profile), None, bin.impossible(domain)))
                .collect(),
            faults: faults
                .iter()
                .map(|fault| item(fault.name.clone(), Some(fault.about.clone()), fault.impossible))
                .collect(),
            offered: Vec::new(),
        };
        let reached = grade.run(pipeline, &bins, &faults, |item| tries_all || item.impossible.is_none())?;
        grade.triangles = reached.triangles;
        grade.with(reached).for_each(|(item, triangle)| item.triangle = Some(triangle));

        let lacks_case = |item: &Item| item.status() == Status::Missed && item.case.is_none();
        for number in 0..suite.length.unwrap_or(0) {
            if !grade.bins.iter().chain(&grade.faults).any(lacks_case) {
                break;
            }
            let Some(built) = suite.build(number) else { continue };
            let reached = grade.run(&write::pipeline(suite, [&built])?, &bins, &faults, lacks_case)?;
            if grade.with(reached).map(|(item, _)| item.case = Some(built.case.id.clone())).count() > 0 {
                grade.offered.push(built);
            }
        }
        Ok(grade)
    }

    /// Reads the whole scene, so that an error in it is never passed over, and stops testing what it has reached.
    fn run(
        &self,
        pipeline: &Pipeline,
        bins: &[Bin],
        faults: &[Fault],
        wanted: impl Fn(&Item) -> bool,
    ) -> Result<Reached> {
        let mut observer =
            Observer::new(bins.iter().zip(&self.bins).filter(|(_, item)| wanted(item)).map(|(&bin, _)| bin));
        let mut trial = Trial::new(faults, |index| wanted(&self.faults[index]));
        let mut triangles = 0;
        for triangle in pipeline.triangles()? {
            let triangle = triangle?;
            let setup = pipeline.prepare(&triangle)?;
            triangles = triangle.number + 1;
            if !observer.is_over() {
                observer.triangle(&triangle, &setup);
            }
            trial.triangle(&triangle, &setup);
        }
        Ok(Reached {
            triangles,
            bins: bins.iter().map(|bin| observer.hit.get(bin).copied()).collect(),
            faults: trial.exposed,
        })
    }

    /// Each item that was reached, with its triangle.
    fn with(&mut self, reached: Reached) -> impl Iterator<Item = (&mut Item, u64)> {
        let items = self.bins.iter_mut().chain(&mut self.faults);
        items
            .zip(reached.bins.into_iter().chain(reached.faults))
            .filter_map(|(item, triangle)| Some((item, triangle?)))
    }
}
