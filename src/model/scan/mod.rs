//! Scan conversion (rules SCAN), which self-crossing polygons and the scanline renderer share.

mod render;
mod shape;
mod table;

pub(crate) use render::{Hit, Scanlines};
pub(crate) use shape::Shape;
pub(super) use table::EdgeTable;
