//! A bit-exact, cycle-agnostic golden model of a GPU raster unit.

#![allow(dead_code, unused_imports)]

mod error;
mod input;
mod keyword;
mod number;
mod profile;
mod scene;

pub use error::{Error, Result};
pub use number::Value;
pub use profile::{Profile, StateChange};
pub use scene::{ReadOptions, Scene, Vertex};
