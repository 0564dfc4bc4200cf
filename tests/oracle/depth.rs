//! The depth buffer and its test (DEPTH-3 to DEPTH-5).

use std::collections::BTreeMap;

use super::number::{Register, Z, decimal};
use super::sampling::Pixel;
use super::settings::Settings;

#[derive(Debug, Default)]
pub struct DepthBuffer {
    /// The screen size and sample count.
    shape: (Vec<i64>, usize),
    clear: Z,
    written: BTreeMap<(Pixel, usize), Z>,
}

impl DepthBuffer {
    /// DEPTH-3, before each triangle.
    pub fn prepare(&mut self, settings: &Settings, samples: usize) {
        let register =
            Register::new(settings.format("depth.format"), settings.text("depth.rounding"), "saturate");
        let (clear, _) = register.convert(&decimal(settings.text("state.depth_clear")));
        let shape = (settings.numbers("state.size"), samples);
        if shape != self.shape || clear != self.clear {
            *self = Self { shape, clear, written: BTreeMap::new() };
        }
    }

    /// Whether a covered sample passes. Its depth is asked for only if the test is on.
    pub fn test(&mut self, settings: &Settings, sample: (Pixel, usize), depth: impl Fn() -> Z) -> bool {
        if settings.is("state.depth_test", "off") {
            return true;
        }
        let (new, stored) = (depth(), self.written.get(&sample).unwrap_or(&self.clear));
        let passes = match settings.text("state.depth_test") {
            "never" => false,
            "less" => new < *stored,
            "equal" => new == *stored,
            "less-equal" => new <= *stored,
            "greater" => new > *stored,
            "not-equal" => new != *stored,
            "greater-equal" => new >= *stored,
            "always" => true,
            test => panic!("unknown depth test {test}"),
        };
        if passes && settings.is("state.depth_write", "true") {
            self.written.insert(sample, new);
        }
        passes
    }
}
