//! The model against the oracle, against the properties of `docs/spec/properties.md`, and against
//! cases that rasterizers are known to get wrong.

#[path = "../oracle/mod.rs"]
mod oracle;

mod adapter;
mod compare;
mod dice;
mod meshes;
mod profiles;
mod scenes;

mod accuracy;
mod agreement;
mod extremes;
mod known_coverage;
mod known_values;
mod shared_edge;
mod symmetry;
mod traversal;
mod watertight;
mod widths;
