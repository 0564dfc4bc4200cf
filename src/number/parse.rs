//! The spellings of a number.

use std::{str::FromStr, sync::Arc};

use num_bigint::BigInt;

use super::value::{Repr, Value};
use crate::{Error, Result, error::quoted};

/// Enough for the exact decimal of any `f64`.
const MAX_DIGITS: usize = 1200;
const MAX_EXPONENT: u32 = 1200;
/// The most fraction bits of a raw position.
const MAX_RAW_FRACTION: u8 = 64;

/// Reads a decimal such as `-1.5e3`; `nan` or `inf`; `f32:0x3f800000`, a float by its bits; `raw:17`, a
/// code of the value's format; or `raw4:17`, an integer with 4 fraction bits.
impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(value) = decimal(text)? {
            return Ok(value);
        }
        let lower = text.to_ascii_lowercase();
        let (negative, unsigned) = split_sign(&lower);
        match (unsigned, lower.split_once(':')) {
            ("nan", _) => Ok(Self(Repr::Nan)),
            ("inf" | "infinity", _) => Ok(Self(Repr::Infinite { negative })),
            (_, Some(("f32", bits))) => float_bits(bits),
            (_, Some(("raw", integer))) => parse_raw(integer, None),
            (_, Some((prefix, integer))) => match prefix.strip_prefix("raw").map(str::parse) {
                Some(Ok(fraction)) => parse_raw(integer, Some(fraction)),
                _ => Err(not_a_number(text)),
            },
            _ if hex_digits(unsigned).is_some() => Err(Error::new(
                format!("{} is hex, but this value is not raw", quoted(text)),
                "give --raw N for positions or --raw-columns for other values; \
                 write a float's bits as f32:0x3f800000",
            )),
            _ => Err(not_a_number(text)),
        }
    }
}

/// Reads a raw integer with `fraction` fraction bits, or else a code of the value's format. It is decimal, or
/// hex as `0x1f`, `'h1f` or `24'h1f`. Hex without a sign is two's complement.
pub(crate) fn parse_raw(text: &str, fraction: Option<u8>) -> Result<Value> {
    if fraction.is_some_and(|fraction| fraction > MAX_RAW_FRACTION) {
        return Err(Error::new(
            "a raw value has too many fraction bits",
            format!("use at most {MAX_RAW_FRACTION}"),
        ));
    }
    let (negative, unsigned) = split_sign(text);
    let hex = hex_digits(unsigned);
    let magnitude = match hex {
        Some(digits) => u64::from_str_radix(&digits.replace('_', ""), 16).ok(),
        None => match unsigned.parse() {
            Ok(magnitude) if !unsigned.starts_with('+') => Some(magnitude),
            // Spreadsheets write whole numbers as 17.0 or 1.7E+01.
            _ => decimal(text)?.as_ref().and_then(whole_magnitude),
        },
    };
    let magnitude = magnitude.ok_or_else(|| {
        Error::new(
            format!("{} is not a raw integer of up to 64 bits", quoted(text)),
            "write it as 123, -123 or 0x7b, or drop the raw option if the values are decimals",
        )
    })?;
    // A literal such as 16'shfff0 gives its own width and says that it is signed.
    let signed = unsigned.split_once('\'').filter(|(_, rest)| rest.starts_with(['s', 'S']));
    let size = signed.and_then(|(size, _)| size.parse::<u32>().ok());
    if let Some(size @ 1..=64) = size.filter(|_| !negative)
        && magnitude >> (size - 1) == 1
    {
        return parse_raw(&(i128::from(magnitude) - (1 << size)).to_string(), fraction);
    }
    let integer = if negative { -i128::from(magnitude) } else { magnitude.into() };
    Ok(match fraction {
        _ if hex.is_some() && !negative => Value::from_word(magnitude, fraction),
        Some(fraction) => Value::from_raw(integer, fraction.into()),
        None => Value(Repr::Code { magnitude, negative }),
    })
}

fn whole_magnitude(value: &Value) -> Option<u64> {
    let (numerator, denominator) = value.fraction()?;
    let whole = &numerator / &denominator;
    (&whole * denominator == numerator).then(|| whole.magnitude().try_into().ok())?
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn hex_digits(text: &str) -> Option<&str> {
    let verilog = || {
        let (size, rest) = text.split_once('\'')?;
        let rest = rest.strip_prefix(['s', 'S']).unwrap_or(rest);
        size.bytes().all(|b| b.is_ascii_digit()).then(|| rest.strip_prefix(['h', 'H']))?
    };
    let digits = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")).or_else(verilog)?;
    digits.bytes().all(|b| b.is_ascii_hexdigit() || b == b'_').then_some(digits)
}

fn float_bits(text: &str) -> Result<Value> {
    let digits = hex_digits(text).unwrap_or(text);
    match u32::from_str_radix(digits, 16) {
        Ok(bits) if digits.len() == 8 => Ok(f32::from_bits(bits).into()),
        _ => Err(Error::new(
            format!("{} is not the bits of a float", quoted(text)),
            "give eight hex digits, as in f32:0x3f800000",
        )),
    }
}

/// `None` if the text is not spelled as a decimal.
fn decimal(text: &str) -> Result<Option<Value>> {
    let all_digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    let (negative, unsigned) = split_sign(text);
    let (number, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let (exponent_negative, exponent) = split_sign(exponent);
    let count = whole.len() + decimals.len();
    if count == 0 || exponent.is_empty() || ![whole, decimals, exponent].into_iter().all(all_digits) {
        return Ok(None);
    }
    if count > MAX_DIGITS {
        return Err(Error::new(
            format!("{} has {count} digits", quoted(text)),
            format!("a number may have up to {MAX_DIGITS}"),
        ));
    }
    let Some(exponent) = exponent.parse::<u32>().ok().filter(|&e| e <= MAX_EXPONENT) else {
        return Err(Error::new(
            format!("the exponent of {} is too large", quoted(text)),
            format!("an exponent may go from -{MAX_EXPONENT} to {MAX_EXPONENT}"),
        ));
    };
    let sign = |negative| if negative { -1 } else { 1 };
    let exponent = sign(exponent_negative) * exponent as i32 - decimals.len() as i32;
    let digits = whole.bytes().chain(decimals.bytes()).map(|b| b - b'0');
    Ok(Some(Value(if count <= 18 {
        let magnitude = digits.fold(0, |sum, digit| sum * 10 + i64::from(digit));
        Repr::Short { mantissa: magnitude * i64::from(sign(negative)), radix: 10, exponent }
    } else {
        let magnitude = digits.fold(BigInt::ZERO, |sum, digit| sum * 10_u8 + digit);
        Repr::Long { mantissa: Arc::new(magnitude * sign(negative)), radix: 10, exponent }
    })))
}

fn not_a_number(text: &str) -> Error {
    Error::new(
        format!("{} is not a number", quoted(text)),
        "write a decimal such as 12.5 or -1e-3, with no units or thousands separators",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn malformed_and_oversized_numbers_are_refused() {
        let long = "1".repeat(1201);
        let texts = ["", ".", "-", "e5", "1e", "--1", "1.2.3", "1 2", "0x10", "1e999999999", &long];
        for text in texts.into_iter().chain(["f32:1", "raw:1.5", "raw:0x", "raw:--1", "raw65:1"]) {
            assert!(text.parse::<Value>().is_err(), "{text}");
        }
    }

    #[test]
    fn raw_integers_read_in_every_spelling() {
        for text in ["-17", "-17.0", "-1.7E+01", "-0x11", "-24'h11", "-'sh1_1", "8'shEF"] {
            assert_eq!(parse_raw(text, Some(4)).unwrap().to_string(), "-1.0625", "{text}");
        }
    }
}
