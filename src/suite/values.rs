//! Depth, w and attributes: from the codes that a case wants to decimals that convert to them.

use num_bigint::BigInt;

use super::bench::Bench;
use crate::{
    Value,
    number::{Format, Rounding},
    profile::Channel,
};

/// Fraction bits of the part of a code that [`Bench::spell_between`] takes.
pub(super) const REST_BITS: u32 = 8;

/// `numerator / denominator` to the nearest with `places` decimals.
fn decimal(numerator: BigInt, denominator: BigInt, places: usize) -> Value {
    let digits = (numerator * BigInt::from(10).pow(places as u32) * 2 + &denominator) / (denominator * 2);
    format!("{digits}e-{places}").parse().unwrap_or(Value::ZERO)
}

/// The decimals that tell apart numbers 1 / `resolution` from each other.
fn places(resolution: BigInt) -> usize {
    resolution.to_string().len()
}

impl Bench<'_> {
    pub fn format(&self, channel: usize) -> Format {
        self.rasterizer.channels[channel].value.format
    }

    /// The least and the greatest code of a channel. That of 1/w stays positive.
    pub fn ends(&self, channel: usize) -> [i128; 2] {
        let format = self.format(channel);
        [if channel == Channel::INV_W { 1 } else { format.min() }, format.max().max(1)]
    }

    /// The code of 1/w for a w of 1, or the nearest power of two that the format holds.
    pub fn unit_w(&self) -> i128 {
        let format = self.format(Channel::INV_W);
        format.scale().min(1 << format.max().max(1).ilog2())
    }

    /// A value that converts to `code`, or to the nearest code that the channel has.
    pub fn spell(&self, channel: usize, code: i128) -> Value {
        let ([least, greatest], format) = (self.ends(channel), self.format(channel));
        let (code, scale) = (code.clamp(least, greatest), format.scale());
        let rounding = match channel {
            Channel::DEPTH => self.domain.profile.depth.rounding,
            _ => self.rasterizer.channels[channel].value.rounding,
        };
        // Twice the middle of the values that round to it.
        let middle = BigInt::from(
            2 * code
                + match rounding {
                    Rounding::Floor | Rounding::TowardZero => 1,
                    Rounding::Ceil => -1,
                    _ => 0,
                },
        );
        match format {
            _ if channel == Channel::INV_W && !self.domain.limits.inverse_w => match scale % code {
                0 => Value::from_raw(scale / code, 0),
                _ => decimal((2 * scale).into(), middle, places(BigInt::from(code + 1).pow(2) * 4 / scale)),
            },
            Format::Unorm { .. } if code % scale == 0 => Value::from_raw(code / scale, 0),
            Format::Unorm { .. } => decimal(middle, (2 * scale).into(), places((4 * scale).into())),
            _ => Value::from_raw(code, format.fraction()),
        }
    }

    /// A value `rest` / 2^[`REST_BITS`] of the way from `code` to the next, as far as inputs have the bits.
    pub fn spell_between(&self, channel: usize, code: i128, rest: i128) -> Value {
        let (format, extra) = (self.format(channel), self.domain.limits.extra_bits.min(REST_BITS));
        let fine = (code << REST_BITS) + rest;
        match format {
            _ if channel == Channel::INV_W || !format.holds(code) || !format.holds(code + 1) => {
                self.spell(channel, code)
            }
            Format::Unorm { .. } => {
                let scale = BigInt::from(format.scale() << REST_BITS);
                decimal(fine.into(), scale.clone(), places(scale * 4))
            }
            _ => {
                // A rest just above a half stays above it.
                let up =
                    if rest > 1 << (REST_BITS - 1) && extra > 1 { (1 << (REST_BITS - extra)) - 1 } else { 0 };
                Value::from_raw((fine + up) >> (REST_BITS - extra), format.fraction() + extra)
            }
        }
    }

    /// The values whose codes `codes` gives for each channel.
    pub fn values(&mut self, mut codes: impl FnMut(&mut Self, usize) -> [i128; 3]) -> Vec<[Value; 3]> {
        let layout = &self.domain.limits.layout;
        let given =
            |channel| (channel != Channel::DEPTH || layout.depth) && (channel != Channel::INV_W || layout.w);
        let mut of = |channel| match given(channel) {
            true => codes(self, channel).map(|code| self.spell(channel, code)),
            false => [Value::ZERO; 3],
        };
        (0..Channel::FIRST_ATTRIBUTE + layout.attributes.len()).map(&mut of).collect()
    }

    /// Codes that differ by any amount, small as often as large. Those of 1/w stay within a factor of 16.
    pub fn any_codes(&mut self, channel: usize) -> [i128; 3] {
        let ([least, greatest], format) = (self.ends(channel), self.format(channel));
        if channel == Channel::INV_W {
            let top = self.unit_w().max(greatest.min(16));
            return [0; 3].map(|_| self.dice.wide((top / 16).max(1), top));
        }
        let bits = self.dice.between((format.bits() / 4).max(1).into(), format.bits().into());
        let span = (1 << bits) - 1;
        let first =
            if self.dice.one_in(2) { self.dice.wide(least, greatest - span) } else { (-span / 2).max(least) };
        [0; 3].map(|_| self.dice.wide(first, greatest.min(first + span)))
    }

    pub fn any_values(&mut self) -> Vec<[Value; 3]> {
        self.values(Self::any_codes)
    }
}
