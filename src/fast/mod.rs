//! The tuned path. It gives the same bits as `model/`, and hands any triangle that it cannot prove safe back to it.
//!
//! A [`Sketch`] is a triangle set up in 64-bit integers. `cover` turns it into masks of 8 × 8 pixels, `depth` tests
//! those, and a [`Drawer`] runs the two or falls back to the model's walk.

mod ahead;
mod cover;
mod depth;
mod digits;
mod divide;
mod draw;
mod jobs;
mod ramp;
mod sketch;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use ahead::{Prepared, Ready};
pub(crate) use cover::{Tally, Tile};
pub(crate) use digits::Text;
pub(crate) use draw::{Drawer, for_each_tile};
use fearless_simd::Level;
pub(crate) use jobs::in_order;
pub(crate) use sketch::{Sketch, Sketcher};
pub(crate) use values::Values;

/// How to run the model. No choice here changes a bit of the output.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Engine {
    /// The vector instructions of the tuned path, or `None` for the plain model.
    pub level: Option<Level>,
    /// Threads; at least 1.
    pub jobs: usize,
}

impl Engine {
    pub const PLAIN: Self = Self { level: None, jobs: 1 };

    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.clamp(1, 256), ..self }
    }

    /// Every instruction level that this machine has, best first.
    #[cfg(test)]
    pub fn all_tuned() -> Vec<Self> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let lower = [
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_sse2().map(Level::Sse2),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let lower: [Option<Level>; 0] = [];
        let levels = [best].into_iter().chain(lower.into_iter().flatten());
        levels.map(|level| Self { level: Some(level), jobs: 1 }).collect()
    }
}

/// The best instructions that the processor has, on one thread.
impl Default for Engine {
    fn default() -> Self {
        Self { level: Some(Level::new()), jobs: 1 }
    }
}
