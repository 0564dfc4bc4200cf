//! Questions about a design or a profile, answered with the model.

mod accuracy;
mod explain;

pub(crate) use accuracy::{Accuracy, Distances, Worst};
pub(crate) use explain::explain;
