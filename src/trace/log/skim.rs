//! The tuned reading of the most common log: pixels as plain decimals, with no value beside the mask.

use std::sync::atomic::Ordering;

use super::{Log, field::Target};
use crate::{Unit, profile::Pixel, trace::Source};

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
        let (number, digits) = leading_number(u64::from_le_bytes(*text))?;
        let is_last = index.wrapping_add(1) == roles.len();
        let is_ended = if is_last { text[digits] == b'\n' } else { matches!(text[digits], b' ' | b',') };
        if !is_ended || (digits > 1 && text[0] == b'0') {
            return None;
        }
        (numbers[role & 3], rest) = (number, &rest[digits + 1..]);
    }
    Some((numbers, bytes.len().wrapping_sub(rest.len())))
}

/// The number that eight bytes start with, and how many digits it has, if that is from 1 to 7.
#[inline(always)]
fn leading_number(text: u64) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let values = text ^ (EACH * b'0' as u64);
    // A carry can spoil only the bytes after the first that is no digit.
    let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    let digits @ 1..=7 = others.trailing_zeros() as usize / 8 else { return None };
    // Neighbours are joined in pairs, three times over.
    let ones = values << (64 - 8 * digits);
    let twos = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_end_at_every_byte_that_is_no_digit() {
        for (number, end) in
            (0..=255_u8).flat_map(|end| [0, 7, 90, 4096, 65_535, 909_090, 9_999_999].map(|n| (n, end)))
        {
            let mut text = number.to_string().into_bytes();
            let expected = Some((number, text.len()));
            text.extend([end, b'5', 0xff, b'1', b' ', b'2', b'3']);
            let found = leading_number(u64::from_le_bytes(*text.first_chunk().unwrap()));
            assert_eq!(found == expected, !end.is_ascii_digit(), "{number} {end}");
        }
    }
}
