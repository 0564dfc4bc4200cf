//! Pictures of a scene: text art, PNG and PPM, and the zoomed view.

mod canvas;
mod frame;
mod image;
mod outline;
mod paint;
mod report;
mod rows;
mod scanline;
mod show;
mod text;
mod zoom;

pub(crate) use frame::FrameBuffer;
pub(crate) use image::{PictureFormat, write_picture};
pub(crate) use paint::Painter;
pub(crate) use report::{Report, junit_error};
pub(crate) use rows::{Rows, Window};
pub(crate) use scanline::ScannedRows;
pub(crate) use show::Show;
pub(crate) use zoom::Zoom;
