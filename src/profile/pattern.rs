//! Sample patterns (SAMPLE-2, SAMPLE-3).

use serde_json::{Value as Json, json};

use super::setting::{Setting, expected, items};
use crate::{Error, Result, error::quoted, number::Value};

/// Fraction bits of an offset from the reference point.
pub(crate) const OFFSET_BITS: u32 = 8;
pub(crate) const MAX_SAMPLES: usize = 32;

/// In sixteenths of a pixel.
#[rustfmt::skip]
const STANDARD: [&[[i32; 2]]; 5] = [
    &[[0, 0]],
    &[[4, 4], [-4, -4]],
    &[[-2, -6], [6, -2], [-6, 2], [2, 6]],
    &[[1, -3], [-1, 3], [5, 1], [-3, -5], [-5, 5], [-7, -1], [3, 7], [7, -7]],
    &[[1, 1], [-1, -3], [-3, 2], [4, -1], [-5, -2], [2, 5], [5, 3], [3, -5],
      [-2, 6], [0, -7], [-4, -6], [-6, 4], [-8, 0], [7, -4], [6, 7], [-7, -8]],
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Pattern {
    Standard,
    /// Offsets with [`OFFSET_BITS`] fraction bits.
    Custom(Vec<[i32; 2]>),
}

impl Pattern {
    /// The offsets for `state.samples`, with [`OFFSET_BITS`] fraction bits.
    pub fn offsets(&self, samples: Option<u32>) -> Result<Vec<[i32; 2]>> {
        match (self, samples.map(|samples| samples as usize)) {
            (Self::Custom(offsets), Some(samples)) if samples != offsets.len() => Err(Error::new(
                format!("state.samples is {samples}, but sampling.pattern lists {}", offsets.len()),
                "make them agree, or leave the number of samples out",
            )),
            (Self::Custom(offsets), _) => Ok(offsets.clone()),
            (Self::Standard, samples) => {
                let samples = samples.unwrap_or(1);
                let table = STANDARD.iter().find(|table| table.len() == samples).ok_or_else(|| {
                    Error::new(
                        format!("state.samples is {samples}, but sampling.pattern is standard"),
                        "use 1, 2, 4, 8 or 16 samples, or list the offsets in sampling.pattern",
                    )
                })?;
                Ok(table.iter().map(|offset| offset.map(|n| n << (OFFSET_BITS - 4))).collect())
            }
        }
    }
}

fn offset(text: &str) -> Result<i32> {
    let one = 1 << OFFSET_BITS;
    let steps = text.parse::<Value>()?.fraction().and_then(|(numerator, denominator)| {
        let scaled = numerator * one;
        let steps = i32::try_from(&scaled / &denominator).ok()?;
        (denominator * steps == scaled && -one < steps && steps < one).then_some(steps)
    });
    steps.ok_or_else(|| {
        Error::new(
            format!("{} cannot be a sample offset", quoted(text)),
            "give offsets in pixels, as multiples of 1/256 between -1 and 1: 6/16 is 0.375",
        )
    })
}

impl Setting for Pattern {
    fn parse(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("standard") {
            return Ok(Self::Standard);
        }
        let numbers: Vec<&str> = items(text).collect();
        let (pairs, rest) = numbers.as_chunks::<2>();
        let paired = text.split(']').all(|part| {
            let inner = part.rsplit('[').next().unwrap_or(part);
            !text.contains('[') || inner.trim().is_empty() || items(inner).count() == 2
        });
        if !rest.is_empty() || !paired || pairs.len() > MAX_SAMPLES {
            let what = format!("`standard`, or up to {MAX_SAMPLES} pairs such as [[0,0],[0.5,0.25]]");
            return Err(expected(text, &what));
        }
        let offsets = pairs.iter().map(|&[x, y]| Ok([offset(x)?, offset(y)?]));
        offsets.collect::<Result<_>>().map(Self::Custom)
    }

    fn to_json(&self) -> Json {
        let pixels = |steps| f64::from(steps) / f64::from(1 << OFFSET_BITS);
        match self {
            Self::Standard => "standard".into(),
            Self::Custom(offsets) => offsets.iter().map(|offset| json!(offset.map(pixels))).collect(),
        }
    }

    fn schema() -> Json {
        let number = json!({"type": "number", "exclusiveMinimum": -1, "exclusiveMaximum": 1});
        let pair = json!({"type": "array", "items": number, "minItems": 2, "maxItems": 2});
        json!({"anyOf": [
            {"const": "standard"},
            {"type": "array", "items": pair, "minItems": 1, "maxItems": MAX_SAMPLES},
        ]})
    }
}
