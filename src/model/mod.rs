//! The raster stages, in the order of `docs/spec/`: snap, setup, traverse, cover, interpolate, depth.
//!
//! Everything here is integer arithmetic without I/O. Each value has a closed form for one sample, and the
//! walks are ways to reach the same bits in hardware's order.

mod cover;
mod depth;
mod edge;
mod interpolate;
mod pipeline;
mod rasterizer;
mod setup;
mod snap;
mod tie;
mod traverse;

pub use cover::Block;
pub(crate) use cover::SampleMask;
pub(crate) use depth::DepthBuffer;
pub(crate) use edge::{Edge, EdgeValue};
pub(crate) use interpolate::{Derivative, Flags, Interpolated, Plane, reciprocal};
pub use pipeline::Pipeline;
pub(crate) use rasterizer::Rasterizer;
pub use setup::{Dropped, Setup};
pub(crate) use snap::Snapped;
pub use traverse::Unit;
pub(crate) use traverse::{Event, Span, TileClass, TileTest, Work};
