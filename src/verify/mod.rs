//! Questions about a design or a profile, answered with the model.

mod accuracy;
pub(crate) mod audit;
pub(crate) mod check;
mod explain;
pub(crate) mod infer;
pub(crate) mod scoreboard;

pub(crate) use accuracy::{Accuracy, Distances, Worst};
pub(crate) use explain::explain;
pub use scoreboard::{CheckOptions, Mismatch, MismatchKind, Scoreboard, Verdict};
