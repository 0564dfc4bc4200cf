//! Settings that the geometry stages hold as `f32`.

use std::fmt;

use serde_json::{Value as Json, json};

use super::setting::{Setting, expected, items};
use crate::Result;

/// `N` finite numbers, each the `f32` nearest to its decimal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Floats<const N: usize>(pub [f32; N]);

/// The shortest decimals that read back as the same floats.
impl<const N: usize> fmt::Display for Floats<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.map(|number| number.to_string()).join(","))
    }
}

impl<const N: usize> Setting for Floats<N> {
    fn parse(text: &str) -> Result<Self> {
        let finite = |item: &str| item.parse().ok().filter(|number: &f32| number.is_finite());
        let numbers: Option<Vec<f32>> = items(text).map(finite).collect();
        numbers.and_then(|numbers| numbers.try_into().ok()).map(Self).ok_or_else(|| match N {
            1 => expected(text, "a finite number"),
            _ => expected(text, &format!("{N} finite numbers with commas between them")),
        })
    }

    fn to_json(&self) -> Json {
        self.to_string().into()
    }

    fn schema() -> Json {
        match N {
            1 => json!({"type": ["number", "string"]}),
            _ => {
                json!({"type": ["string", "array"], "items": {"type": "number"}, "minItems": N, "maxItems": N})
            }
        }
    }
}
