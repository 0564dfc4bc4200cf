//! A bit-exact, cycle-agnostic golden model of a GPU raster unit.

#![allow(dead_code, unused_imports)]

mod bind;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod fast;
mod fault;
mod input;
mod keyword;
mod model;
mod number;
mod profile;
mod scene;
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
