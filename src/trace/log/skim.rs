//! The tuned reading of the most common log: pixels as plain decimals, with no value beside the mask.

use std::sync::atomic::Ordering;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{Log, field::Target};
use crate::{Unit, input::leading_number, profile::Pixel, trace::Source};

#[derive(Debug, Clone)]
pub(crate) struct Skimmer {
    level: Level,
    /// For each field of a line, which of `tri`, `x`, `y` and `mask` it is.
    roles: Vec<usize>,
}

impl Log {
    /// `None` if lines of plain integers are not such pixels.
    pub fn skimmer(&self, level: Level) -> Option<Skimmer> {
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
        (applies && shape.numbered && shape.has_position()).then_some(Skimmer { level, roles })
    }

    /// Offers `take` the triangle, pixel and mask of each next row, until a line is of any other kind or `take`
    /// declines. That line stays unread. Without a mask column, the mask is 1.
    #[inline]
    pub fn skim(&mut self, skimmer: &Skimmer, mut take: impl FnMut(u64, Pixel, u32) -> bool) {
        if !self.ahead.is_empty() {
            return;
        }
        let (rows, line) = dispatch!(skimmer.level, simd => self.lines.take_lines(#[inline(always)] |bytes| {
            let ([tri, x, y, mask], length) = row(simd, &skimmer.roles, bytes.first_chunk()?)?;
            take(tri.into(), Pixel { x: x as i32, y: y as i32 }, mask).then_some(length)
        }));
        self.parser.tally.rows += rows;
        self.progress.store(line, Ordering::Relaxed);
    }
}

/// The numbers of a line that ends within 64 bytes, and its length with its ending. Blanks may stand before a
/// number, and a comma directly after any but the last. A number has up to eight digits, and no leading zero,
/// which could make it binary.
#[inline(always)]
fn row<S: Simd>(simd: S, roles: &[usize], text: &[u8; 72]) -> Option<([u32; 4], usize)> {
    let bytes = u8x64::load_array_ref(simd, text.first_chunk()?);
    let digits = (bytes - b'0').simd_lt(10).to_bitmask();
    let [zeros, blanks, commas] = [bytes.simd_eq(b'0'), bytes.simd_eq(b' '), bytes.simd_eq(b',')];
    let (mut starts, mut ends) = (digits & !(digits << 1), !digits & digits << 1);
    let length = (digits | blanks.to_bitmask() | commas.to_bitmask() & ends).trailing_ones() as usize;
    let ending = match text[length..] {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    let (mut numbers, mut end) = ([1; 4], 0);
    let padded = starts & zeros.to_bitmask() & digits >> 1;
    for &role in roles {
        let start = starts.trailing_zeros() as usize;
        end = ends.trailing_zeros() as usize;
        (starts, ends) = (starts & starts.wrapping_sub(1), ends & ends.wrapping_sub(1));
        let count @ 1..=8 = end.wrapping_sub(start) else { return None };
        numbers[role & 3] = leading_number(*text[start..].first_chunk()?, count);
    }
    (end == length && length < 64 && padded.trailing_zeros() as usize > length)
        .then_some((numbers, length + ending))
}
