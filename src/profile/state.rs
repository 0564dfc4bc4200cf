//! State: what a design holds in registers, and can change between triangles.

use std::fmt;

use serde_json::{Value as Json, json};

use super::setting::{Section, Setting, expected, integers, section};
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

/// The size of a screen or a block, in pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Size {
    pub width: i32,
    pub height: i32,
}

impl Size {
    pub const MAX_SIDE: i32 = 65536;
    pub const LARGEST: Self = Self::square(Self::MAX_SIDE);

    pub const fn square(side: i32) -> Self {
        Self { width: side, height: side }
    }

    pub const fn pixels(self) -> usize {
        self.width as usize * self.height as usize
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl Setting for Size {
    fn parse(text: &str) -> Result<Self> {
        let side = 1..=Self::MAX_SIDE;
        match integers(&text.replace(['x', 'X', '×'], ",")) {
            Some([width, height]) if side.contains(&width) && side.contains(&height) => {
                Ok(Self { width, height })
            }
            _ => Err(expected(text, &format!("WIDTHxHEIGHT, each from 1 to {}", Self::MAX_SIDE))),
        }
    }

    fn to_json(&self) -> Json {
        self.to_string().into()
    }

    fn schema() -> Json {
        json!({"type": ["string", "array"], "pattern": "^[0-9]+x[0-9]+$", "items": {"type": "integer"}})
    }
}

/// The pixels with `x0 ≤ x < x1` and `y0 ≤ y < y1`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rect {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Rect {
    pub const fn at(x0: i32, y0: i32, size: Size) -> Self {
        Self { x0, y0, x1: x0 + size.width, y1: y0 + size.height }
    }

    pub const fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }

    pub const fn contains(self, x: i32, y: i32) -> bool {
        self.x0 <= x && x < self.x1 && self.y0 <= y && y < self.y1
    }

    /// The pixels in both. If there are none, all four numbers are 0.
    pub fn cut(self, other: Self) -> Self {
        let both = Self {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        };
        if both.is_empty() { Self::default() } else { both }
    }
}

impl Setting for Rect {
    const ABSENT: &'static str = "none";

    fn parse(text: &str) -> Result<Self> {
        match integers(text) {
            Some([x0, y0, x1, y1]) if x0 <= x1 && y0 <= y1 => Ok(Self { x0, y0, x1, y1 }),
            Some(_) => Err(Error::new(
                format!("{text} ends before it starts"),
                "write X0,Y0,X1,Y1: the last two are ends, not a width and a height",
            )),
            None => Err(expected(text, "X0,Y0,X1,Y1 in whole pixels, with the ends exclusive")),
        }
    }

    fn to_json(&self) -> Json {
        json!([self.x0, self.y0, self.x1, self.y1])
    }

    fn schema() -> Json {
        json!({"type": ["string", "array"], "items": {"type": "integer"}, "minItems": 4, "maxItems": 4})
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
