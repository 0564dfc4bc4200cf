//! Pixels, and rectangles of them.

use std::fmt;

use serde_json::{Value as Json, json};

use super::setting::{Setting, expected, integers};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pixel {
    pub x: i32,
    pub y: i32,
}

/// The size of a screen or a block, in pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Size {
    pub width: i32,
    pub height: i32,
}

impl Size {
    pub const MAX_SIDE: i32 = 65536;
    pub const QUAD: Self = Self::square(2);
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
            Some(_) => Err(Error::new(
                format!("{text} is out of range"),
                format!("use sides from 1 to {}", Self::MAX_SIDE),
            )),
            None => Err(expected(text, &format!("WIDTHxHEIGHT, each from 1 to {}", Self::MAX_SIDE))),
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

    pub const fn contains(self, Pixel { x, y }: Pixel) -> bool {
        self.x0 <= x && x < self.x1 && self.y0 <= y && y < self.y1
    }

    pub const fn size(self) -> Size {
        Size { width: self.x1 - self.x0, height: self.y1 - self.y0 }
    }

    /// Row by row.
    pub fn pixels(self) -> impl Iterator<Item = Pixel> {
        (self.y0..self.y1).flat_map(move |y| (self.x0..self.x1).map(move |x| Pixel { x, y }))
    }

    /// Grown to whole cells of a grid through `anchor`.
    pub fn aligned(self, cell: Size, anchor: Pixel) -> Self {
        let down = |n: i32, anchor: i32, side: i32| n - (n - anchor).rem_euclid(side);
        Self {
            x0: down(self.x0, anchor.x, cell.width),
            y0: down(self.y0, anchor.y, cell.height),
            x1: down(self.x1 - 1, anchor.x, cell.width) + cell.width,
            y1: down(self.y1 - 1, anchor.y, cell.height) + cell.height,
        }
    }

    /// The pixels in both. If there are none, all four numbers are 0.
    #[inline]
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
