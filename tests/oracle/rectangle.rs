//! Rectangles of pixels.

use super::sampling::Pixel;

/// The pixels from `first` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rectangle {
    pub first: Pixel,
    pub end: Pixel,
}

impl Rectangle {
    /// From x0, y0, x1, y1.
    pub fn new(sides: &[i64]) -> Self {
        Self { first: [sides[0], sides[1]], end: [sides[2], sides[3]] }
    }

    pub fn at(first: Pixel, size: [i64; 2]) -> Self {
        Self { first, end: [first[0] + size[0], first[1] + size[1]] }
    }

    /// The rectangle of this size that holds `pixel`, on a grid through `anchor`.
    pub fn around(pixel: Pixel, size: [i64; 2], anchor: Pixel) -> Self {
        Self::at([0, 1].map(|i| pixel[i] - (pixel[i] - anchor[i]).rem_euclid(size[i])), size)
    }

    pub fn is_empty(self) -> bool {
        (0..2).any(|i| self.first[i] >= self.end[i])
    }

    pub fn contains(self, pixel: Pixel) -> bool {
        (0..2).all(|i| (self.first[i]..self.end[i]).contains(&pixel[i]))
    }

    #[must_use]
    pub fn cut_to(self, other: Self) -> Self {
        Self {
            first: [0, 1].map(|i| self.first[i].max(other.first[i])),
            end: [0, 1].map(|i| self.end[i].min(other.end[i])),
        }
    }

    /// Row by row, which is the order of a mask's bits (COVER-5).
    pub fn pixels(self) -> impl Iterator<Item = Pixel> {
        (self.first[1]..self.end[1]).flat_map(move |y| (self.first[0]..self.end[0]).map(move |x| [x, y]))
    }

    pub fn corners(self) -> [Pixel; 4] {
        let last = self.end.map(|c| c - 1);
        [self.first, [last[0], self.first[1]], [self.first[0], last[1]], last]
    }
}
