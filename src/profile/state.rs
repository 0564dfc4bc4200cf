//! State: what a design holds in registers, and can change between triangles.

use serde_json::{Value as Json, json};

use super::setting::{Section, Setting, expected, section};
use super::{Floats, Rect, Size};
use crate::{Error, Result, error::unknown, keyword::keywords, number::Value};

section! {
    State {
        /// The screen, as in `640x480`. `auto` is the smallest that holds the scene.
        size: Option<Size> = None;
        /// `none`, or `X0,Y0,X1,Y1` with the ends exclusive.
        scissor: Option<Rect> = None;
        /// Samples per pixel. `auto` is 1, or as many as a custom pattern has.
        samples: Option<u32> = None;
        /// Bit s enables sample s.
        sample_mask: u32 = u32::MAX;
        /// The faces that are not drawn.
        cull: Cull = Cull::None;
        /// The winding of front faces, as seen on the screen.
        front: Winding = Winding::Clockwise;
        /// The comparison that a sample's depth must pass.
        depth_test: DepthTest = DepthTest::Off;
        /// Whether samples that pass the test store their depth.
        depth_write: bool = true;
        /// The value that the depth buffer starts with.
        depth_clear: Number = Number(1.into());
        /// Added to depth, in units of its last place.
        depth_bias: i32 = 0;
        /// Times the steeper of depth's two slopes, added to depth.
        depth_slope_bias: Number = Number(Value::ZERO);
        /// Where clip space lands, as `X,Y,WIDTH,HEIGHT` in pixels. `auto` is the whole screen.
        viewport: Option<Floats<4>> = None => viewport;
        /// The depths that the near and far planes land on.
        depth_range: Floats<2> = Floats([0.0, 1.0]);
        /// What is inside a polygon that crosses itself.
        fill_rule: FillRule = FillRule::OddEven;
    }
}

fn viewport(viewport: Option<Floats<4>>) -> Result<Option<Floats<4>>> {
    let fits = |n: &f32| n.abs() <= Size::MAX_SIDE as f32;
    match viewport {
        Some(given @ Floats([_, _, width, height]))
            if width <= 0.0 || height == 0.0 || !given.0.iter().all(fits) =>
        {
            Err(Error::new(
                format!("a viewport cannot be {given}"),
                "write X,Y,WIDTH,HEIGHT, each within 65536 of 0, with a positive width and a height other than 0",
            ))
        }
        _ => Ok(viewport),
    }
}

keywords! {
    /// POLY-4.
    pub(crate) enum FillRule: "fill rule" {
        OddEven = "odd-even",
        NonZero = "non-zero",
        NonExterior = "non-exterior",
    }
}

keywords! {
    pub(crate) enum Cull: "cull mode" {
        None = "none",
        Front = "front",
        Back = "back",
        Both = "both",
    }
}

keywords! {
    pub(crate) enum Winding: "winding" {
        Clockwise = "cw",
        CounterClockwise = "ccw",
    }
}

keywords! {
    pub(crate) enum DepthTest: "comparison" {
        Off = "off",
        Never = "never",
        Less = "less",
        Equal = "equal",
        LessEqual = "less-equal",
        Greater = "greater",
        NotEqual = "not-equal",
        GreaterEqual = "greater-equal",
        Always = "always",
    }
}

/// Values for some keys of the state, as a draw or the command line gives them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StateChange(Vec<(String, String)>);

impl StateChange {
    /// Gives `key`, such as `size` or `cull`, a value.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let mut scratch = State::default();
        let Some(outcome) = scratch.set(key, value) else {
            let known: Vec<String> = scratch.entries().into_iter().map(|entry| entry.key).collect();
            return Err(unknown("state key", key, &known));
        };
        outcome.map_err(|error| error.about(key))?;
        self.0.retain(|(earlier, _)| earlier != key);
        self.0.push((key.into(), value.into()));
        Ok(())
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    pub(crate) fn apply(&self, state: &mut State) {
        for (key, value) in self.pairs() {
            let outcome = state.set(key, value);
            debug_assert!(matches!(outcome, Some(Ok(()))), "checked when it was set");
        }
    }
}

/// A finite number, kept exactly.
#[derive(Debug, Clone)]
pub(crate) struct Number(pub Value);

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_string() == other.0.to_string()
    }
}

impl Setting for Number {
    fn parse(text: &str) -> Result<Self> {
        let value: Value = text.parse()?;
        if value.is_finite() { Ok(Self(value)) } else { Err(expected(text, "a finite number")) }
    }

    fn to_json(&self) -> Json {
        self.0.to_string().into()
    }

    fn schema() -> Json {
        json!({"type": ["number", "string"]})
    }
}
