//! A bit-exact, cycle-agnostic golden model of a GPU raster unit.
//!
//! A [`Profile`] describes the hardware and a [`Scene`] holds triangles. A [`Pipeline`] binds the two, and gives each
//! triangle's [`Setup`], which knows its coverage and values at any pixel. [`write_trace`] writes them all as test
//! vectors, and a [`Scoreboard`] compares them with what a design outputs. [`widths`] tells how many bits each
//! signal needs.
//!
//! Rule numbers such as COVER-4 refer to the specification in `docs/spec/`. Without the default `cli` feature, the
//! crate is the library alone.

#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "the commands use the rest"))]

mod bind;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod fast;
#[cfg(feature = "cli")]
mod fault;
mod input;
mod keyword;
mod model;
mod number;
mod profile;
mod scene;
#[cfg(feature = "cli")]
mod suite;
mod trace;
mod verify;
mod view;

pub use error::{Error, Result};
pub use model::{Block, Dropped, Pipeline, Setup, Unit};
pub use number::Value;
pub use profile::{Profile, Signal, StateChange, Witness, widths};
pub use scene::{ReadOptions, Scene, Vertex};
pub use trace::{Radix, Stage, TraceFormat, TraceOptions, write_trace};
pub use verify::{CheckOptions, Mismatch, MismatchKind, Scoreboard, Verdict};
