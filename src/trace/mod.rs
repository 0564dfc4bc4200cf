//! Columns, and the writers of traces.

mod catalog;
mod column;
mod counts;
mod digits;
mod header;
pub(crate) mod log;
mod options;
mod pixels;
mod record;
mod row;
mod run;
mod stimulus;
mod write;

pub(crate) use catalog::Catalog;
pub(crate) use column::{Column, Scope, Source};
pub(crate) use counts::Counts;
pub(crate) use digits::Bits;
pub use options::{Radix, Stage, TraceFormat, TraceOptions};
pub(crate) use row::Table;
pub use run::write_trace;
pub(crate) use stimulus::Stimulus;
pub(crate) use write::Tracer;
