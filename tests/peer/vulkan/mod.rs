//! Draws triangles on whichever Vulkan driver the loader offers. It knows nothing of the model.
//!
//! The loader is opened, and the shaders are compiled, at run time, so building this needs only Rust.
//! Positions are in pixels, with y down. They reach the driver's rasterizer unchanged if the screen's sides
//! and w are powers of two and f32 holds `2 * x / width - 1` exactly.

#![allow(unsafe_code, reason = "Vulkan is a C interface; each use says why it is sound")]

mod commands;
mod depth;
mod fragments;
mod gpu;
mod objects;
mod pipeline;
mod shader;

pub use ash::vk::CompareOp;
pub use depth::{DepthDraw, DepthFormat};
pub use fragments::{Fragment, Vertex};
pub use gpu::Gpu;

/// An error says what is missing or which call failed.
pub type Result<T> = std::result::Result<T, String>;

/// What is drawn on.
#[derive(Debug, Clone, Copy)]
pub struct Screen {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// Samples per pixel, at the standard positions.
    pub samples: u32,
}

impl Screen {
    /// The x and y that the viewport maps to the given position in pixels.
    fn normalize(self, position: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| (2.0 * f64::from(position[axis]) / f64::from(self.size[axis]) - 1.0) as f32)
    }

    fn area(self) -> ash::vk::Rect2D {
        ash::vk::Extent2D { width: self.size[0], height: self.size[1] }.into()
    }

    fn sample_count(self) -> ash::vk::SampleCountFlags {
        ash::vk::SampleCountFlags::from_raw(self.samples)
    }
}

/// Words a Vulkan error, for `map_err`.
fn cannot(action: &'static str) -> impl Fn(ash::vk::Result) -> String {
    move |code| format!("the Vulkan driver cannot {action}: {code:?}")
}
