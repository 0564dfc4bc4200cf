//! Number formats of run-time width, rounding, narrowing, and exact input values (rules NUM).

mod format;
mod parse;
mod ratio;
mod rounding;
mod value;

pub(crate) use format::{Format, Narrowed, Overflow, signed_bits};
pub(crate) use parse::parse_raw;
pub(crate) use ratio::Ratio;
pub(crate) use rounding::Rounding;
pub use value::Value;

/// The integer that holds every intermediate product (WIDTH-4).
pub(crate) type Wide = ethnum::I256;
