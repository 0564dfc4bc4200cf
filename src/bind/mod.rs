//! The ways into a simulator: generated test benches, the C interface and the Python module.
//!
//! All three speak in *words*, laid out as in hex files: one for each triangle that a design takes, and one
//! for each row that it gives.

mod c;
mod expected;
#[cfg(feature = "cli")]
pub(crate) mod kit;
#[cfg(feature = "python")]
mod native;
mod rows;
mod session;
mod settings;
mod triangles;
mod word;

#[cfg(feature = "cli")]
pub(crate) use settings::Settings;
