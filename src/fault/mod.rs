//! Known rasterizer bugs, built from profile changes and from wrappers round the model's stages.

mod catalogue;
mod domain;
mod facts;
mod mutant;
mod reach;
pub(crate) mod rows;
mod trial;

pub(crate) use catalogue::catalogue;
pub(crate) use domain::{Domain, Key, Limits};
pub(crate) use facts::{FACINGS, Side, depth_outcomes};
pub(crate) use mutant::{Mutant, rebuilt};
pub(crate) use reach::Register;
pub(crate) use trial::Trial;

use crate::{
    model::{Block, Rasterizer, Setup, Snapped, Unit},
    profile::Profile,
    scene::Triangle,
};

/// One way for a design to be wrong.
pub(crate) struct Fault {
    /// It lasts across releases. The part before the dot is the stage.
    pub name: String,
    /// What the design does.
    pub about: String,
    change: Change,
    /// Why no stimulus within the domain can expose it.
    pub impossible: Option<&'static str>,
}

type Alter<T> = Box<dyn Fn(&mut T)>;
type AlterWith<Context, T> = Box<dyn Fn(&Context, &mut T)>;

/// Where a fault departs from the model, in the order of the stages.
enum Change {
    /// Alters the triangle on its way in.
    Input(AlterWith<Rasterizer, Triangle>),
    /// Snaps by another profile.
    Snapping(Alter<Profile>),
    /// Alters the snapped triangle.
    Snapped(AlterWith<Rasterizer, Snapped>),
    /// Follows another profile once it has snapped.
    Profile(Alter<Profile>),
    /// Holds other state, samples or channels once it has snapped.
    Registers(Alter<Rasterizer>),
    /// Takes one key of the state from the triangle before.
    Late(Key),
    /// Alters the result of setup.
    Setup(Alter<Setup>),
    /// Alters each quad or tile that has a covered sample.
    Block(Unit, AlterWith<Setup, Block>),
    /// As `Registers`, but only the depth test sees it.
    DepthTest(Alter<Rasterizer>),
}
