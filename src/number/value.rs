//! Exact input values and their conversion to a format (NUM-4).

use std::{fmt, sync::Arc};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Format, Narrowed, Overflow, Rounding, Wide};

/// A number as a scene gives it, held exactly until it is snapped.
///
/// ```
/// use rastergold::Value;
///
/// let from_text: Value = "1.0625".parse()?;
/// let from_port = Value::from_raw(17, 4);
/// let from_fixed = Value::from_fixed(fixed::types::I12F4::from_bits(17));
/// for value in [from_text, from_port, from_fixed, Value::from(1.0625_f32)] {
///     assert_eq!(value.to_string(), "1.0625");
/// }
/// # Ok::<(), rastergold::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Value(pub(super) Repr);

#[derive(Debug, Clone)]
pub(super) enum Repr {
    /// `mantissa · radix^exponent`, with a radix of 2 or 10.
    Short {
        mantissa: i64,
        radix: u8,
        exponent: i32,
    },
    Long {
        mantissa: Arc<BigInt>,
        radix: u8,
        exponent: i32,
    },
    /// A code of whatever format the value is converted to.
    Code {
        magnitude: u64,
        negative: bool,
    },
    /// Two's-complement bits with the integer bits of that format, and its fraction bits unless given.
    Word {
        bits: u64,
        fraction: Option<u8>,
    },
    Infinite {
        negative: bool,
    },
    Nan,
}

impl Value {
    pub(crate) const ZERO: Self = Self(Repr::Short { mantissa: 0, radix: 2, exponent: 0 });

    pub(super) fn scaled(mantissa: i128, radix: u8, exponent: i32) -> Self {
        Self(match i64::try_from(mantissa) {
            Ok(mantissa) => Repr::Short { mantissa, radix, exponent },
            Err(_) => Repr::Long { mantissa: Arc::new(mantissa.into()), radix, exponent },
        })
    }

    /// The value `raw / 2^fraction_bits`, as on a design's port.
    ///
    /// # Panics
    /// If `fraction_bits` is above 1024.
    pub fn from_raw(raw: i128, fraction_bits: u32) -> Self {
        assert!(fraction_bits <= 1024, "a raw value has at most 1024 fraction bits");
        Self::scaled(raw, 2, -(fraction_bits as i32))
    }

    /// The value `digits / 10^places`.
    #[inline]
    pub(crate) const fn from_decimal(digits: i64, places: u32) -> Self {
        Self(Repr::Short { mantissa: digits, radix: 10, exponent: (places as i32).wrapping_neg() })
    }

    /// The exact value of a number of the `fixed` crate.
    pub fn from_fixed<F: fixed::traits::Fixed>(value: F) -> Self
    where
        F::Bits: Into<i128>,
    {
        Self::from_raw(value.to_bits().into(), F::FRAC_NBITS)
    }

    /// A code of the format that the profile gives this value. It is not rounded again.
    pub fn from_code(code: i64) -> Self {
        Self(Repr::Code { magnitude: code.unsigned_abs(), negative: code < 0 })
    }

    /// As [`Value::from_code`], for any code of a format of up to 64 bits.
    pub(crate) fn from_wide_code(code: i128) -> Option<Self> {
        let magnitude = u64::try_from(code.unsigned_abs()).ok()?;
        Some(Self(Repr::Code { magnitude, negative: code < 0 }))
    }

    /// Two's-complement bits, with `fraction` fraction bits or else those of the value's format.
    pub(crate) fn from_word(bits: u64, fraction: Option<u8>) -> Self {
        Self(Repr::Word { bits, fraction })
    }

    /// `mantissa / radix^places`, if the value has that form and the mantissa fits.
    #[inline]
    pub(crate) fn short(&self) -> Option<(i64, u8, u32)> {
        match self.0 {
            Repr::Short { mantissa, radix, exponent: exponent @ ..=0 } => {
                Some((mantissa, radix, exponent.unsigned_abs()))
            }
            _ => None,
        }
    }

    /// The code, if the value is given as one that fits.
    pub(crate) fn code(&self) -> Option<i64> {
        let Repr::Code { magnitude, negative } = self.0 else { return None };
        i64::try_from(magnitude).ok().map(|code| if negative { -code } else { code })
    }

    pub(crate) fn is_finite(&self) -> bool {
        !matches!(self.0, Repr::Nan | Repr::Infinite { .. })
    }

    /// NUM-4. NaN has no code, and nor has an infinity that cannot saturate.
    pub(crate) fn convert(&self, format: Format, rounding: Rounding, overflow: Overflow) -> Option<Narrowed> {
        let code = match self.0 {
            Repr::Short { mantissa, radix, exponent: exponent @ -36..=0 } => {
                let divisor = i128::from(radix).pow(exponent.unsigned_abs());
                rounding.divide(Wide::from(mantissa) * format.scale(), divisor.into())
            }
            Repr::Short { .. } | Repr::Long { .. } => {
                let (numerator, denominator) = self.fraction()?;
                round_big(numerator * format.scale(), &denominator, rounding)
            }
            Repr::Code { magnitude, negative: false } => magnitude.into(),
            Repr::Code { magnitude, negative: true } => -Wide::from(magnitude),
            Repr::Word { bits, fraction: None } => sign_extend(bits, format.bits(), format).into(),
            Repr::Word { bits, fraction: Some(fraction) } => {
                let raw = sign_extend(bits, format.integer() + u32::from(fraction), format);
                return Self::from_raw(raw, fraction.into()).convert(format, rounding, overflow);
            }
            Repr::Infinite { negative } if overflow == Overflow::Saturate => {
                if negative {
                    Wide::MIN
                } else {
                    Wide::MAX
                }
            }
            Repr::Infinite { .. } | Repr::Nan => return None,
        };
        Some(format.narrow(code, overflow))
    }

    /// NUM-4 of the reciprocal. Only a positive number has one; raw codes have none.
    pub(crate) fn convert_reciprocal(
        &self,
        format: Format,
        rounding: Rounding,
        overflow: Overflow,
    ) -> Option<Narrowed> {
        let code = if let Some((mantissa @ 1.., radix, places @ ..=36)) = self.short() {
            rounding.divide(Wide::from(i128::from(radix).pow(places)) * format.scale(), mantissa.into())
        } else {
            let (numerator, denominator) = self.fraction().filter(|(n, _)| n.is_positive())?;
            round_big(denominator * format.scale(), &numerator, rounding)
        };
        Some(format.narrow(code, overflow))
    }

    /// Numerator and positive denominator, of a finite value that needs no format to be read.
    pub(crate) fn fraction(&self) -> Option<(BigInt, BigInt)> {
        let (mantissa, radix, exponent) = self.parts()?;
        let power = BigInt::from(radix).pow(exponent.unsigned_abs());
        Some(if exponent < 0 { (mantissa, power) } else { (mantissa * power, 1.into()) })
    }

    fn parts(&self) -> Option<(BigInt, u8, i32)> {
        match &self.0 {
            Repr::Short { mantissa, radix, exponent } => Some(((*mantissa).into(), *radix, *exponent)),
            Repr::Long { mantissa, radix, exponent } => Some(((**mantissa).clone(), *radix, *exponent)),
            _ => None,
        }
    }
}

/// Reads `bits` as a number of `width` bits. A negative number may also be sign-extended to whole bytes.
fn sign_extend(bits: u64, width: u32, format: Format) -> i128 {
    let length = u64::BITS - bits.leading_zeros();
    let negative = i128::from(bits) - (1 << length);
    let extended = length > width && length.is_multiple_of(8) && super::signed_bits(negative) <= width;
    if format.is_signed() && (length == width || extended) { negative } else { bits.into() }
}

/// Rounds a fraction of any size. A result beyond every format keeps only its sign and low 128 bits,
/// which is all that narrowing reads.
fn round_big(numerator: BigInt, denominator: &BigInt, rounding: Rounding) -> Wide {
    let (floor, rest) = numerator.div_mod_floor(denominator);
    let floor = floor.to_i128().map(Wide::from).unwrap_or_else(|| {
        let low = (&floor & BigInt::from(u128::MAX)).to_u128().unwrap_or_default();
        Wide::from_words(if floor.is_negative() { -4 } else { 4 }, low as i128)
    });
    rounding.apply(floor, (&rest * 2_u8).cmp(denominator), rest.is_zero())
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        if value.is_nan() {
            return Self(Repr::Nan);
        }
        if value.is_infinite() {
            return Self(Repr::Infinite { negative: value < 0.0 });
        }
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        if mantissa == 0 {
            return Self::ZERO;
        }
        // Whole numbers keep the exponent 0 while they can, which is the quickest form to convert.
        let zeros =
            mantissa.trailing_zeros().min(if exponent < 0 { exponent.unsigned_abs().into() } else { 0 });
        let mantissa = i128::from(sign) * i128::from(mantissa >> zeros);
        Self::scaled(mantissa, 2, i32::from(exponent) + zeros as i32)
    }
}

impl From<f32> for Value {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}

impl From<i32> for Value {
    fn from(value: i32) -> Self {
        Self::from_raw(value.into(), 0)
    }
}

/// Prints text that parses back to the same value: an exact decimal wherever there is one.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |negative| if negative { "-" } else { "" };
        f.pad(&match self.0 {
            Repr::Nan => "nan".into(),
            Repr::Infinite { negative } => format!("{}inf", sign(negative)),
            Repr::Code { magnitude, negative } => format!("raw:{}{magnitude}", sign(negative)),
            Repr::Word { bits, fraction: None } => format!("raw:{bits:#x}"),
            Repr::Word { bits, fraction: Some(fraction) } => format!("raw{fraction}:{bits:#x}"),
            Repr::Short { .. } | Repr::Long { .. } => {
                let (mantissa, radix, exponent) = self.parts().ok_or(fmt::Error)?;
                let places = (-exponent).max(0) as u32;
                let digits = mantissa.magnitude()
                    * num_bigint::BigUint::from(radix).pow(exponent.max(0) as u32)
                    * num_bigint::BigUint::from(10 / radix).pow(places);
                let digits = format!("{digits:0>width$}", width = places as usize + 1);
                let (whole, decimals) = digits.split_at(digits.len() - places as usize);
                let decimals = decimals.trim_end_matches('0');
                let point = if decimals.is_empty() { "" } else { "." };
                format!("{}{whole}{point}{decimals}", sign(mantissa.sign() == Sign::Minus))
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use fixed::types::{I12F4, I32F32};

    use super::*;

    fn code(text: &str, format: &str, overflow: Overflow) -> Option<i128> {
        let value: Value = text.parse().unwrap();
        let narrowed = value.convert(format.parse().unwrap(), Rounding::NearestEven, overflow);
        narrowed.map(|narrowed| narrowed.code)
    }

    #[test]
    fn decimals_round_as_the_fixed_crate_parses_them() {
        for n in -4000..4000 {
            let text = format!("{:.5}", f64::from(n) * 0.00625);
            let expected = text.parse::<I12F4>().unwrap().to_bits();
            assert_eq!(code(&text, "s12.4", Overflow::Wrap), Some(expected.into()), "{text}");
        }
        let long = "-1234.56789012345678901234567890123456789012345";
        let expected = long.parse::<I32F32>().unwrap().to_bits();
        assert_eq!(code(long, "s32.32", Overflow::Wrap), Some(expected.into()));
    }

    #[test]
    fn huge_values_saturate_or_keep_their_low_bits() {
        assert_eq!(code("1e300", "s8.0", Overflow::Saturate), Some(127));
        assert_eq!(code("-1e300", "s8.0", Overflow::Saturate), Some(-128));
        let low_bits_3 = format!("-1{}3", "0".repeat(60));
        assert_eq!(code(&low_bits_3, "s8.0", Overflow::Wrap), Some(-3));
        assert_eq!(code("-inf", "s8.0", Overflow::Saturate), Some(-128));
        assert_eq!(code("inf", "s8.0", Overflow::Wrap), None);
        assert_eq!(code("nan", "s8.0", Overflow::Saturate), None);
    }

    #[test]
    fn hex_words_are_twos_complement_in_signed_formats() {
        assert_eq!(code("raw:0xffff80", "s16.8", Overflow::Saturate), Some(-128));
        assert_eq!(code("raw:0xffffff80", "s16.8", Overflow::Saturate), Some(-128));
        assert_eq!(code("raw:0xffff80", "unorm24", Overflow::Saturate), Some(0xffff80));
        assert_eq!(code("raw4:0xffff0", "s16.8", Overflow::Saturate), Some(-256));
        assert_eq!(code("raw:0x1000000", "s16.8", Overflow::Saturate), Some(0x7fffff));
    }

    #[test]
    fn values_print_exactly() {
        let printed = |text: &str| text.parse::<Value>().unwrap().to_string();
        assert_eq!(printed("-00.0500e1"), "-0.5");
        assert_eq!(printed("12e2"), "1200");
        assert_eq!(printed("f32:0x3dcccccd"), "0.100000001490116119384765625");
        assert_eq!(printed("raw4:-17"), "-1.0625");
        for text in ["raw:-5", "raw:0xff", "raw4:0xff", "-inf", "nan", "0"] {
            assert_eq!(printed(text), text);
        }
    }
}
