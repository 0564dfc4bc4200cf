//! An image in memory, and the smooth lines, marks and digits that the zoomed view draws on it.

use super::paint::{Rgb, mix};
use crate::profile::{Pixel, Rect, Size};

/// Positions and lengths are in this many parts of an image pixel.
pub(super) const FINE: i64 = 256;

/// Digits of 3 × 5 dots, an octal digit to a row.
const FONT: [u16; 10] =
    [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717];
const DOT: i32 = 2;
/// The room that a digit takes, with the gap after it.
pub(super) const DIGIT: Size = Size { width: 4 * DOT, height: 5 * DOT };

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Disc,
    Diamond,
}

pub(super) struct Canvas {
    pub size: Size,
    pub pixels: Vec<Rgb>,
}

impl Canvas {
    pub fn new(size: Size, color: Rgb) -> Self {
        Self { size, pixels: vec![color; size.pixels()] }
    }

    /// Mixes `color` into each pixel of `area` by the `share` of 256 that it is given.
    pub fn blend(&mut self, area: Rect, color: Rgb, share: impl Fn(Pixel) -> i64) {
        for at in area.cut(Rect::at(0, 0, self.size)).pixels() {
            let pixel = &mut self.pixels[at.y as usize * self.size.width as usize + at.x as usize];
            *pixel = mix(*pixel, color, share(at).clamp(0, 256) as u32);
        }
    }

    pub fn fill(&mut self, area: Rect, color: Rgb) {
        self.blend(area, color, |_| 256);
    }

    pub fn mark(&mut self, shape: Shape, [x, y]: [i64; 2], radius: i64, color: Rgb) {
        let ([x0, x1], [y0, y1]) = (around(x, x, radius), around(y, y, radius));
        self.blend(Rect { x0, y0, x1, y1 }, color, |at| {
            let (dx, dy) = (middle(at.x) - x, middle(at.y) - y);
            let distance = match shape {
                Shape::Disc => (dx * dx + dy * dy).isqrt(),
                Shape::Diamond => dx.abs() + dy.abs(),
            };
            radius + FINE / 2 - distance
        });
    }

    /// Draws the part of a line that lies in `clip`. Its ends may be far outside.
    pub fn line(&mut self, ends: [[i64; 2]; 2], radius: i64, clip: Rect, color: Rgb) {
        let [[px, py], [qx, qy]] = if ends[0][1] <= ends[1][1] { ends } else { [ends[1], ends[0]] };
        let (dx, dy) = (i128::from(qx - px), i128::from(qy - py));
        let length = (dx * dx + dy * dy).isqrt().max(1);
        let x_at = |y: i64| px + (i128::from(y.clamp(py, qy) - py) * dx / dy) as i64;
        let [first, end] = around(py, qy, radius);
        for y in first.max(clip.y0)..end.min(clip.y1) {
            let reach = radius + FINE;
            let [a, b] = if dy == 0 { [px, qx] } else { [middle(y) - reach, middle(y) + reach].map(x_at) };
            let [x0, x1] = around(a.min(b), a.max(b), radius);
            self.blend(Rect { x0, y0: y, x1, y1: y + 1 }.cut(clip), color, |at| {
                let (x, y) = (i128::from(middle(at.x) - px), i128::from(middle(at.y) - py));
                let (along, across) = ((x * dx + y * dy) / length, (x * dy - y * dx) / length);
                let beyond = along - along.clamp(0, length);
                radius + FINE / 2 - (across * across + beyond * beyond).isqrt() as i64
            });
        }
    }

    /// Writes decimal `digits` with their top left corner at `at`.
    pub fn digits(&mut self, digits: &str, at: Pixel, color: Rgb) {
        for (place, digit) in (0..).zip(digits.bytes()) {
            for dot in (0..15).filter(|dot| FONT[usize::from(digit - b'0')] >> (14 - dot) & 1 == 1) {
                let x = at.x + place * DIGIT.width + dot % 3 * DOT;
                self.fill(Rect::at(x, at.y + dot / 3 * DOT, Size::square(DOT)), color);
            }
        }
    }
}

fn middle(pixel: i32) -> i64 {
    i64::from(pixel) * FINE + FINE / 2
}

/// The first pixel, and the one past the last, that something from `low` to `high` can touch.
fn around(low: i64, high: i64, radius: i64) -> [i32; 2] {
    [low - radius - FINE, high + radius + 2 * FINE].map(|n| (n / FINE).clamp(0, 1 << 30) as i32)
}
