//! The tuned reading of the most common log: pixels as plain decimals, with no value beside the mask.

use std::sync::atomic::Ordering;

use super::{Log, field::Target};
use crate::{Unit, input::leading_number, profile::Pixel, trace::Source};

/// For each field of a line, which of `tri`, `x`, `y` and `mask` it is.
#[derive(Debug, Clone)]
pub(crate) struct Skimmer(Vec<usize>);

impl Log {
    /// `None` if lines of plain integers are not such pixels.
    pub fn skimmer(&self) -> Option<Skimmer> {
        let (parser, shape) = (&self.parser, &self.shape);
        let role = |target| match target {
            Target::Value(slot) => [Source::Tri, Source::X, Source::Y]
                .iter()
                .position(|&key| key == shape.column_at(slot).source),
            Target::Mask(_) => Some(3),
            Target::Passed(_) | Target::Nowhere => None,
        };
        let applies = parser.plain && parser.marker.is_none() && shape.unit() == Unit::Pixel;
        let roles = parser.decoder.fields.iter().map(|field| role(field.target)).collect::<Option<_>>()?;
        (applies && shape.numbered && shape.has_position()).then_some(Skimmer(roles))
    }

    /// Offers `take` the triangle, pixel and mask of each next row, until a line is of any other kind or `take`
    /// declines. That line stays unread. Without a mask column, the mask is 1.
    #[inline]
    pub fn skim(&mut self, Skimmer(roles): &Skimmer, mut take: impl FnMut(u64, Pixel, u32) -> bool) {
        if !self.ahead.is_empty() {
            return;
        }
        let (rows, line) = self.lines.take_lines(|bytes| {
            let ([tri, x, y, mask], length) = row(roles, bytes)?;
            take(tri.into(), Pixel { x: x as i32, y: y as i32 }, mask).then_some(length)
        });
        self.parser.tally.rows += rows;
        self.progress.store(line, Ordering::Relaxed);
    }
}

/// The numbers of a whole line, and its length with its line feed. A number has up to seven digits, and no
/// leading zero, which could make it binary.
#[inline(always)]
fn row(roles: &[usize], bytes: &[u8]) -> Option<([u32; 4], usize)> {
    let (mut numbers, mut rest) = ([1; 4], bytes);
    for (index, &role) in roles.iter().enumerate() {
        while let [b' ', after @ ..] = rest {
            rest = after;
        }
        let text: &[u8; 8] = rest.first_chunk()?;
        let (number, digits) = leading_number(*text)?;
        let is_last = index.wrapping_add(1) == roles.len();
        let is_ended = if is_last { text[digits] == b'\n' } else { matches!(text[digits], b' ' | b',') };
        if !is_ended || (digits > 1 && text[0] == b'0') {
            return None;
        }
        (numbers[role & 3], rest) = (number, &rest[digits + 1..]);
    }
    Some((numbers, bytes.len().wrapping_sub(rest.len())))
}
