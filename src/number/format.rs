//! Formats (NUM-1) and narrowing (NUM-3).

use std::{fmt, str::FromStr};

use super::{Value, Wide};
use crate::{Error, Result, error::quoted, keyword::keywords};

keywords! {
    /// What becomes of a code that does not fit its format.
    pub(crate) enum Overflow: "overflow" {
        Saturate = "saturate",
        Wrap = "wrap",
    }
}

/// A code in its format, and whether it had to change to fit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Narrowed {
    pub code: i128,
    pub overflowed: bool,
}

/// A fixed-point format such as `s16.8`, `u10.0` or `unorm24`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    Signed { integer: u32, fraction: u32 },
    Unsigned { integer: u32, fraction: u32 },
    Unorm { bits: u32 },
}

impl Format {
    /// The widest stored value (WIDTH-4).
    pub const MAX_BITS: u32 = 120;

    pub const fn signed(integer: u32, fraction: u32) -> Self {
        Self::Signed { integer, fraction }
    }

    pub const fn unsigned(integer: u32, fraction: u32) -> Self {
        Self::Unsigned { integer, fraction }
    }

    /// The fixed-point format with the same sign and integer bits.
    pub const fn with_fraction(self, fraction: u32) -> Self {
        match self {
            Self::Signed { integer, .. } => Self::signed(integer, fraction),
            _ => Self::unsigned(self.integer(), fraction),
        }
    }

    pub const fn is_signed(self) -> bool {
        matches!(self, Self::Signed { .. })
    }

    /// Integer bits, with the sign.
    pub const fn integer(self) -> u32 {
        match self {
            Self::Signed { integer, .. } | Self::Unsigned { integer, .. } => integer,
            Self::Unorm { .. } => 0,
        }
    }

    pub const fn fraction(self) -> u32 {
        match self {
            Self::Signed { fraction, .. } | Self::Unsigned { fraction, .. } => fraction,
            Self::Unorm { bits } => bits,
        }
    }

    pub const fn bits(self) -> u32 {
        self.integer() + self.fraction()
    }

    pub const fn min(self) -> i128 {
        if self.is_signed() { -(1 << (self.bits() - 1)) } else { 0 }
    }

    pub const fn max(self) -> i128 {
        self.min() + ((1 << self.bits()) - 1)
    }

    /// The code of the value 1 (NUM-4).
    pub const fn scale(self) -> i128 {
        match self {
            Self::Unorm { bits } => (1 << bits) - 1,
            _ => 1 << self.fraction(),
        }
    }

    pub const fn holds(self, code: i128) -> bool {
        self.min() <= code && code <= self.max()
    }

    /// The code that equals `code` modulo 2^bits.
    pub const fn wrap(self, code: i128) -> i128 {
        (code.wrapping_sub(self.min()) & ((1 << self.bits()) - 1)) + self.min()
    }

    /// NUM-3.
    pub fn narrow(self, code: Wide, overflow: Overflow) -> Narrowed {
        let narrowed = match overflow {
            Overflow::Saturate => code.clamp(self.min().into(), self.max().into()).as_i128(),
            Overflow::Wrap => self.wrap(code.as_i128()),
        };
        Narrowed { code: narrowed, overflowed: code != narrowed }
    }

    /// The value of a code as text: exact, except that a `unorm` code has nine decimals.
    pub fn decimal(self, code: i128) -> String {
        match self {
            Self::Unorm { .. } => format!("{:.9}", code as f64 / self.scale() as f64),
            _ => Value::from_raw(code, self.fraction()).to_string(),
        }
    }
}

/// The least two's-complement width that holds `value`.
pub(crate) const fn signed_bits(value: i128) -> u32 {
    let magnitude = if value < 0 { !value } else { value };
    129 - magnitude.leading_zeros()
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Signed { integer, fraction } => format!("s{integer}.{fraction}"),
            Self::Unsigned { integer, fraction } => format!("u{integer}.{fraction}"),
            Self::Unorm { bits } => format!("unorm{bits}"),
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let count = |digits: &str| digits.parse::<u16>().ok().map(u32::from);
        let pair = |rest: &str| rest.split_once('.').and_then(|(i, f)| count(i).zip(count(f)));
        let lower = text.trim().to_ascii_lowercase();
        let format = if let Some(rest) = lower.strip_prefix("unorm") {
            count(rest).map(|bits| Self::Unorm { bits })
        } else if let Some(rest) = lower.strip_prefix('u') {
            pair(rest).map(|(integer, fraction)| Self::unsigned(integer, fraction))
        } else {
            let pair = lower.strip_prefix('s').and_then(pair);
            pair.map(|(integer, fraction)| Self::signed(integer, fraction))
        };
        match format {
            None => Err(Error::new(
                format!("{} is not a number format", quoted(text)),
                "write s16.8 (signed, 16 integer bits with the sign, 8 fraction bits), u10.0 or unorm24",
            )),
            Some(Self::Signed { integer: 0, .. }) => Err(Error::new(
                format!("{lower} has no bit for the sign"),
                "count the sign among the integer bits, as in s1.15",
            )),
            Some(format) if !(1..=Self::MAX_BITS).contains(&format.bits()) => Err(Error::new(
                format!("{format} has {} bits", format.bits()),
                format!("use 1 to {} bits", Self::MAX_BITS),
            )),
            Some(format) => Ok(format),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format(text: &str) -> Format {
        text.parse().unwrap()
    }

    #[test]
    fn formats_have_the_ranges_their_names_say() {
        let range = |text| (format(text).min(), format(text).max());
        assert_eq!(range("s16.8"), (-8_388_608, 8_388_607));
        assert_eq!(range("u10.0"), (0, 1023));
        assert_eq!(range("UNORM24"), (0, 16_777_215));
        assert_eq!(range("s1.0"), (-1, 0));
    }

    #[test]
    fn senseless_formats_are_refused() {
        for text in ["", "16.8", "s0.8", "u0.0", "unorm0", "s100.100", "s16", "s-1.4"] {
            assert!(text.parse::<Format>().is_err(), "{text}");
        }
    }

    #[test]
    fn narrowing_agrees_with_machine_integers() {
        for code in -700..700_i32 {
            let narrow = |text, overflow| format(text).narrow(code.into(), overflow).code;
            assert_eq!(narrow("s4.4", Overflow::Wrap), i128::from(code as i8));
            assert_eq!(narrow("u8.0", Overflow::Wrap), i128::from(code as u8));
            assert_eq!(narrow("s4.4", Overflow::Saturate), i128::from(code.clamp(-128, 127)));
            assert_eq!(signed_bits(code.into()) <= 8, i8::try_from(code).is_ok());
        }
    }
}
