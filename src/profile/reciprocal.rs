//! The ways to take a reciprocal (rules RECIP).

use serde_json::{Value as Json, json};

use super::setting::{Setting, expected, items};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reciprocal {
    Exact,
    Divide { bits: u32 },
    Fixed { bits: u32 },
    Table { index: u32, entry: u32, steps: u32, bits: u32 },
}

impl Reciprocal {
    /// The width of r, which is at most 2^bits. `exact` has no r.
    pub const fn result_bits(self) -> u32 {
        match self {
            Self::Exact => 0,
            Self::Divide { bits } | Self::Fixed { bits } | Self::Table { bits, .. } => bits + 1,
        }
    }
}

impl Setting for Reciprocal {
    fn parse(text: &str) -> Result<Self> {
        let malformed = || {
            expected(text, "exact, divide:bits=24, fixed:bits=40 or table:index=8,entry=10,steps=2,bits=24")
        };
        let lower = text.to_ascii_lowercase();
        let (name, list) = lower.split_once(':').unwrap_or((&lower, ""));
        let given: Vec<_> = items(list).filter(|item| !item.is_empty()).collect();
        let parameter = |name: &str, least: u32, most: u32| {
            let mut pairs = given.iter().filter_map(|item| item.split_once('='));
            let (_, value) = pairs.find(|(key, _)| key.trim() == name).ok_or_else(malformed)?;
            match value.trim().parse() {
                Ok(value) if (least..=most).contains(&value) => Ok(value),
                _ => Err(Error::new(
                    format!("{name}={value} is out of range"),
                    format!("use {least} to {most}"),
                )),
            }
        };
        match (name, given.len()) {
            ("exact", 0) => Ok(Self::Exact),
            ("divide", 1) => Ok(Self::Divide { bits: parameter("bits", 1, 96)? }),
            ("fixed", 1) => Ok(Self::Fixed { bits: parameter("bits", 1, 96)? }),
            ("table", 4) => {
                let bits = parameter("bits", 1, 96)?;
                Ok(Self::Table {
                    index: parameter("index", 1, bits.min(16))?,
                    entry: parameter("entry", 1, bits)?,
                    steps: parameter("steps", 0, 8)?,
                    bits,
                })
            }
            _ => Err(malformed()),
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Exact => "exact".into(),
            Self::Divide { bits } => format!("divide:bits={bits}").into(),
            Self::Fixed { bits } => format!("fixed:bits={bits}").into(),
            Self::Table { index, entry, steps, bits } => {
                format!("table:index={index},entry={entry},steps={steps},bits={bits}").into()
            }
        }
    }

    fn schema() -> Json {
        json!({"type": "string", "pattern": "^(exact|(divide|fixed|table):.+)$"})
    }
}
