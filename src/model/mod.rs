//! The raster stages, in the order of `docs/spec/`: assemble, clip, snap, setup, traverse, cover,
//! interpolate, depth.
//!
//! Nothing here does I/O, and from snapping on all arithmetic is on integers. Each value has a closed form
//! for one sample, and the walks are ways to reach the same bits in hardware's order.

mod cover;
mod depth;
mod edge;
mod geometry;
mod interpolate;
mod pipeline;
mod polygon;
mod rasterizer;
mod scan;
mod setup;
mod snap;
mod tie;
mod traverse;

pub use cover::Block;
pub(crate) use cover::SampleMask;
pub(crate) use depth::DepthBuffer;
pub(crate) use edge::{Edge, EdgeValue};
pub(crate) use geometry::Facets;
pub(crate) use interpolate::{Derivative, Flags, Interpolated, reciprocal};
pub use pipeline::Pipeline;
pub(crate) use rasterizer::Rasterizer;
pub(crate) use scan::{Hit, Scanlines};
pub use setup::{Dropped, Setup};
pub(crate) use snap::Snapped;
pub use traverse::Unit;
pub(crate) use traverse::{Event, Span, TileClass, TileTest, Work};
