//! What a scene's coordinates say about position formats, before any triangle is drawn.

use std::{
    collections::BTreeSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use crate::{
    number::{Format, Overflow, Rounding, Value},
    profile::{PositionOverflow, Profile},
    scene::Triangle,
};

/// The fraction bits that decide a rounding to 16: a guard bit, and a last one that is set if any later is.
const FINE: u32 = 18;
const POSITION_BITS: u32 = 32;
/// Holds every coordinate that some position format does.
const WIDE: Format = Format::signed(POSITION_BITS + 2, 0);

#[derive(Debug, Clone)]
pub(super) struct Coordinates {
    /// The starting format. Its integer bits say how a two's-complement word is read.
    format: Format,
    /// Whether the profile saturates or wraps positions, so that its integer bits matter.
    narrows: bool,
    /// The least and the greatest, with [`FINE`] fraction bits.
    range: [i128; 2],
    /// All that a rounding can see of each: its sign, its parity and its fraction.
    endings: BTreeSet<i128>,
    /// Whether two snappings that round `endings` alike give the same vertices.
    endings_decide: bool,
}

impl Coordinates {
    pub fn new(profile: &Profile, pieces: &[Triangle]) -> Self {
        let mut this = Self {
            format: profile.position.format,
            narrows: profile.position.overflow != PositionOverflow::Error,
            range: [0, 0],
            endings: BTreeSet::new(),
            endings_decide: true,
        };
        let vertices = pieces.iter().filter(|piece| piece.coefficients.is_none()).flat_map(|p| &p.vertices);
        let outlines =
            pieces.iter().flat_map(|piece| &piece.outline).flat_map(|outline| outline.as_flattened());
        for value in vertices.flat_map(|vertex| [&vertex.x, &vertex.y]).chain(outlines) {
            let Some(fine) = this.fine(value) else {
                this.endings_decide = false;
                continue;
            };
            this.range = [this.range[0].min(fine), this.range[1].max(fine)];
            // Negative values stay below -2, away from where add-half-toward-zero changes its way.
            let period = 2 << FINE;
            let far_below = fine < -period;
            this.endings.insert(if far_below { fine % period - period } else { fine % (2 * period) });
        }
        this
    }

    /// A value with [`FINE`] fraction bits, unless it is not finite, is narrowed, or is a bare code.
    fn fine(&self, value: &Value) -> Option<i128> {
        let in_format = |format: Format| {
            let convert = |fraction, rounding| {
                let narrowed = value.convert(format.with_fraction(fraction), rounding, Overflow::Saturate)?;
                (!narrowed.overflowed).then_some(narrowed.code)
            };
            let (floor, ceil) = (convert(FINE - 1, Rounding::Floor)?, convert(FINE - 1, Rounding::Ceil)?);
            (convert(0, Rounding::Floor)? == floor >> (FINE - 1)).then_some(floor + ceil)
        };
        in_format(self.format).or_else(|| if self.narrows { None } else { in_format(WIDE) })
    }

    /// The rows of a triangle's least and greatest vertex, if no snapping can move them far.
    pub fn rows(&self, piece: &Triangle) -> Option<(i32, i32)> {
        if piece.coefficients.is_some() || piece.outline.is_some() || self.narrows {
            return None;
        }
        let rows = piece.vertices.iter().map(|vertex| i32::try_from(self.fine(&vertex.y)? >> FINE).ok());
        let rows = rows.collect::<Option<Vec<_>>>()?;
        Some((*rows.iter().min()?, *rows.iter().max()?))
    }

    /// The format with these fraction bits that is nearest to the starting one and holds the scene.
    pub fn format(&self, fraction: u32, rounding: Rounding) -> Option<Format> {
        let most = POSITION_BITS - fraction;
        let signed =
            self.format.is_signed() || (!self.narrows && round(self.range[0], fraction, rounding) < 0);
        let make = if signed { Format::signed } else { Format::unsigned };
        let mut formats = (self.format.integer().min(most).max(1)..=most).map(|bits| make(bits, fraction));
        formats.find(|&format| self.narrows || self.holds(format, rounding))
    }

    fn holds(&self, format: Format, rounding: Rounding) -> bool {
        self.range.iter().all(|&fine| format.holds(round(fine, format.fraction(), rounding)))
    }

    /// A number that two snappings share if they give the same vertices, where that can be told.
    pub fn fingerprint(&self, format: Format, rounding: Rounding, displace: bool) -> Option<u64> {
        if !self.endings_decide || !self.holds(format, rounding) {
            return None;
        }
        let (mut hasher, fraction) = (DefaultHasher::new(), format.fraction());
        displace.then_some(fraction).hash(&mut hasher);
        for &fine in &self.endings {
            ((round(fine, fraction, rounding) << (FINE - fraction)) as i32).hash(&mut hasher);
        }
        Some(hasher.finish())
    }
}

fn round(fine: i128, fraction: u32, rounding: Rounding) -> i128 {
    rounding.divide(fine.into(), (1_i128 << (FINE - fraction)).into()).as_i128()
}
