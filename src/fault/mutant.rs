//! The model with one fault in it.

use std::sync::Arc;

use super::{Change, Fault, Register};
use crate::{
    model::{Block, Rasterizer, Setup, Unit},
    profile::{Channel, EdgeOverflow, Order, PositionOverflow, Profile},
    scene::Triangle,
};

/// Like `model`, with its profile changed and then its registers. The profile's `state` is the state in use.
///
/// As hardware does, it goes on where the model would stop with an error. `None` if the model cannot hold it.
pub(crate) fn rebuilt(
    model: &Rasterizer,
    change_profile: impl FnOnce(&mut Profile),
    change_registers: impl FnOnce(&mut Rasterizer),
) -> Option<Arc<Rasterizer>> {
    let mut profile = Profile { state: model.state.clone(), ..(*model.profile).clone() };
    change_profile(&mut profile);
    if profile.position.overflow == PositionOverflow::Error {
        profile.position.overflow = PositionOverflow::Saturate;
    }
    if Register::any_is_declared(&profile) {
        profile.edge.overflow = EdgeOverflow::Wrap;
    }
    if profile.traversal.order == Order::EdgeWalk && !profile.corners_decide() {
        profile.traversal.order = Order::Rows;
    }
    let attributes = &model.channels[Channel::FIRST_ATTRIBUTE..];
    let modes: Vec<_> = attributes.iter().map(|channel| (channel.name.clone(), channel.kind)).collect();
    let state = profile.state.clone();
    let mut rasterizer = Rasterizer::new(Arc::new(profile), state, &model.layout, &modes).ok()?;
    change_registers(Arc::get_mut(&mut rasterizer)?);
    rasterizer.profile.check(&rasterizer.grid, &rasterizer.channels).ok()?;
    Some(rasterizer)
}

impl Change {
    /// The rasterizer that has this change, where the model has `model`.
    pub(super) fn rasterizer(&self, model: &Rasterizer) -> Option<Arc<Rasterizer>> {
        match self {
            Self::Snapping(change) | Self::Profile(change) => rebuilt(model, change, |_| ()),
            Self::Registers(change) | Self::DepthTest(change) => rebuilt(model, |_| (), change),
            _ => rebuilt(model, |_| (), |_| ()),
        }
    }
}

/// It must be given every triangle of a scene, in order.
pub(crate) struct Mutant<'a> {
    pub fault: &'a Fault,
    /// The model's rasterizer for the triangle before.
    previous: Option<Arc<Rasterizer>>,
    /// What stands for it here: with the fault, and without.
    own: Option<[Arc<Rasterizer>; 2]>,
}

impl<'a> Mutant<'a> {
    pub fn new(fault: &'a Fault) -> Self {
        Self { fault, previous: None, own: None }
    }

    /// What the faulty design sets up where the model has `golden`. `None` if the fault leaves that alone.
    pub fn set_up(&mut self, triangle: &Triangle, golden: &Setup) -> Option<Setup> {
        let (model, change) = (&golden.rasterizer, &self.fault.change);
        let previous = self.previous.replace(Arc::clone(model));
        let same_state = previous.as_ref().is_some_and(|previous| Arc::ptr_eq(previous, model));
        let snapped = || golden.snapped.clone();
        match change {
            Change::Block(..) => return None,
            // Its edges say nothing about what it covers.
            Change::Setup(_) if golden.is_polygon() => return None,
            Change::Setup(alter) => {
                let mut setup = golden.clone();
                alter(&mut setup);
                return Some(setup);
            }
            Change::Late(key) => {
                let previous =
                    previous.filter(|previous| !same_state && key.differs(&previous.state, &model.state))?;
                let late = rebuilt(model, |profile| key.copy(&previous.state, &mut profile.state), |_| ())?;
                return late.set_up(snapped()).ok();
            }
            _ if same_state => {}
            _ => self.own = change.rasterizer(model).zip(rebuilt(model, |_| (), |_| ())).map(Into::into),
        }
        let [faulty, sound] = self.own.as_ref()?;
        let snapped = match change {
            Change::Input(_) | Change::Snapping(_) | Change::Snapped(_) => {
                let altered = change.snap(faulty, triangle)?;
                let same =
                    (altered.vertices, &altered.codes) == (golden.snapped.vertices, &golden.snapped.codes);
                return if same { None } else { sound.set_up(altered).ok() };
            }
            _ => snapped(),
        };
        faulty.set_up(snapped).ok()
    }

    /// The unit of the blocks that the fault alters, if it alters any.
    pub fn unit(&self) -> Option<Unit> {
        match self.fault.change {
            Change::Block(unit, _) => Some(unit),
            _ => None,
        }
    }

    /// Alters a block of that unit.
    pub fn alter(&self, golden: &Setup, block: &mut Block) {
        if let Change::Block(_, alter) = &self.fault.change
            && !golden.is_polygon()
        {
            alter(golden, block);
            block.passed.clone_from(&block.covered);
        }
    }

    /// Whether its setup is for the depth test alone, while coverage and values are the model's.
    pub fn only_tests_depth(&self) -> bool {
        matches!(self.fault.change, Change::DepthTest(_))
    }
}

impl Change {
    /// Snaps with `faulty`, which is this change's rasterizer.
    pub(super) fn snap(&self, faulty: &Rasterizer, triangle: &Triangle) -> Option<crate::model::Snapped> {
        let mut snapped = if let Self::Input(alter) = self {
            let mut triangle = triangle.clone();
            alter(faulty, &mut triangle);
            faulty.snap(&triangle).ok()?
        } else {
            faulty.snap(triangle).ok()?
        };
        if let Self::Snapped(alter) = self
            && snapped.finite
            && snapped.coefficients.is_none()
        {
            alter(faulty, &mut snapped);
        }
        Some(snapped)
    }
}
