//! The faults, a file for each stage. Beside each stands what it needs in order to show.

mod blocks;
mod bounds;
mod depth;
mod edges;
mod samples;
mod snap;
mod values;

use super::{Change, Domain, Fault, Key};
use crate::{
    model::{Dropped, Rasterizer, Setup},
    profile::Profile,
};

/// Every fault, as it applies to a design with this domain. The names are the same for every domain.
pub(crate) fn catalogue(domain: &Domain) -> Vec<Fault> {
    let mut list = List { domain, faults: Vec::new() };
    let stages = [snap::add, samples::add, edges::add, bounds::add, blocks::add, values::add, depth::add];
    stages.iter().for_each(|add| add(&mut list));
    list.faults
}

struct List<'a> {
    domain: &'a Domain,
    faults: Vec<Fault>,
}

const NOTHING_IS_DRAWN: &str = "the state lets no sample be covered";

impl List<'_> {
    fn add(&mut self, name: impl Into<String>, about: impl Into<String>, change: Change) -> &mut Fault {
        let draws = self.domain.draws();
        self.add_even_if_blank(name, about, change).needs(draws, NOTHING_IS_DRAWN)
    }

    /// For a fault that can draw where the model draws nothing.
    fn add_even_if_blank(
        &mut self,
        name: impl Into<String>,
        about: impl Into<String>,
        change: Change,
    ) -> &mut Fault {
        let held = self.domain.bases.iter().any(|base| change.rasterizer(base).is_some());
        let fault = Fault { name: name.into(), about: about.into(), change, impossible: None };
        self.faults.push_mut(fault).needs(held, "the profile's other keys rule it out")
    }

    /// A key of the state takes effect one triangle late.
    fn late(&mut self, key: Key) -> &mut Fault {
        let varies = self.domain.varies(key);
        self.add(
            format!("state.late-{key}"),
            format!("a new {key} takes effect one triangle late"),
            Change::Late(key),
        )
        .needs(varies, "that state is pinned")
    }
}

impl Fault {
    /// The first need that is not met says why the fault is impossible.
    fn needs(&mut self, met: bool, otherwise: &'static str) -> &mut Self {
        self.impossible = self.impossible.or((!met).then_some(otherwise));
        self
    }

    /// It needs a state, among those that `keys` can give, in which it changes what `view` sees.
    fn needs_state<T: PartialEq>(
        &mut self,
        domain: &Domain,
        keys: &[Key],
        view: impl Fn(&Rasterizer, &Rasterizer) -> T,
        otherwise: &'static str,
    ) -> &mut Self {
        let met = domain.variants(keys).iter().any(|model| {
            self.change.rasterizer(model).is_some_and(|faulty| view(model, &faulty) != view(model, model))
        });
        self.needs(met, otherwise)
    }
}

fn profile(change: impl Fn(&mut Profile) + 'static) -> Change {
    Change::Profile(Box::new(change))
}

fn registers(change: impl Fn(&mut Rasterizer) + 'static) -> Change {
    Change::Registers(Box::new(change))
}

fn setup(change: impl Fn(&mut Setup) + 'static) -> Change {
    Change::Setup(Box::new(change))
}

fn drops(applies: impl Fn(&Setup) -> bool + 'static) -> Change {
    setup(move |setup| setup.dropped = setup.dropped.or(applies(setup).then_some(Dropped::Culled)))
}
