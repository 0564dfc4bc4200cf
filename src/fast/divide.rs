//! NUM-2 and NUM-4 in machine integers.

use crate::number::{Format, Rounding, Value};

const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// Defines the rounding of `floor + rest / denominator` for one width of integer. It does not branch on the
/// numbers, since no processor could predict that.
macro_rules! rounder {
    ($name:ident, $int:ty) => {
        #[inline(always)]
        fn $name(floor: $int, rest: $int, denominator: $int, rounding: Rounding) -> $int {
            let to_next = denominator.wrapping_sub(rest);
            let nearest = |tie_up: bool| <$int>::from(rest.wrapping_add(tie_up.into()) > to_next);
            floor.wrapping_add(match rounding {
                Rounding::NearestEven => nearest(floor & 1 == 1),
                Rounding::NearestUp => nearest(true),
                Rounding::NearestAway => nearest(floor >= 0),
                Rounding::Floor => 0,
                Rounding::Ceil => (rest != 0).into(),
                Rounding::TowardZero => ((floor < 0) & (rest != 0)).into(),
                Rounding::AddHalfTowardZero => {
                    nearest(true) + <$int>::from((floor + nearest(true) < 0) & (rest != to_next))
                }
            })
        }
    };
}
rounder!(round_short, i64);
rounder!(round_long, i128);

/// Rounds `numerator / denominator`. The denominator is positive, and neither has more than 126 bits.
#[inline(always)]
pub(super) fn divide(numerator: i128, denominator: i128, rounding: Rounding) -> i128 {
    let below = denominator.wrapping_sub(1);
    if denominator & below == 0 {
        return round_long(
            numerator >> denominator.trailing_zeros(),
            numerator & below,
            denominator,
            rounding,
        );
    }
    if let (Ok(n), Ok(d)) = (i64::try_from(numerator), i64::try_from(denominator)) {
        return round_short(n.div_euclid(d), n.rem_euclid(d), d, rounding).into();
    }
    let floor = floor_divide(numerator, denominator);
    round_long(floor, numerator.wrapping_sub(floor.wrapping_mul(denominator)), denominator, rounding)
}

/// With one unsigned division, where `div_euclid` makes two signed ones. The denominator is positive.
#[inline(always)]
pub(super) fn floor_divide(numerator: i128, denominator: i128) -> i128 {
    let sign = numerator >> 127;
    ((numerator ^ sign) as u128 / denominator as u128) as i128 ^ sign
}

/// Converts values to one format of up to 32 bits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Converter {
    scale: i64,
    least: i64,
    greatest: i64,
    rounding: Rounding,
}

impl Converter {
    #[inline(always)]
    pub fn new(format: Format, rounding: Rounding) -> Self {
        let count = 1_i64 << format.bits();
        let least = if format.is_signed() { -count / 2 } else { 0 };
        let scale = (1 << format.fraction()) - i64::from(matches!(format, Format::Unorm { .. }));
        Self { scale, least, greatest: least + count - 1, rounding }
    }

    /// NUM-4 of a short number that is in range. Any other is the model's to convert.
    #[inline(always)]
    pub fn code(&self, value: &Value) -> Option<i64> {
        let in_range = |code: &i64| (self.least..=self.greatest).contains(code);
        let Some((mantissa, radix, places)) = value.short() else { return value.code().filter(in_range) };
        let code = match (mantissa.checked_mul(self.scale), radix) {
            (Some(scaled), 2) if places < 63 => {
                round_short(scaled >> places, scaled & !(-1 << places), 1 << places, self.rounding)
            }
            (_, 2) if places >= 63 => return None,
            (Some(scaled), _) => {
                let divisor = *POWERS_OF_TEN.get(places as usize)?;
                round_short(scaled.div_euclid(divisor), scaled.rem_euclid(divisor), divisor, self.rounding)
            }
            (None, _) => {
                let divisor = if radix == 2 { 1 << places } else { *POWERS_OF_TEN.get(places as usize)? };
                let scaled = i128::from(mantissa) * i128::from(self.scale);
                divide(scaled, divisor.into(), self.rounding).try_into().ok()?
            }
        };
        Some(code).filter(in_range)
    }
}
