//! The header and the end record of rastergold's own formats.

use serde_json::Value as Json;

use super::{
    Base,
    tokens::{Token, lower, tokens},
};
use crate::{
    Error, Result,
    input::check_version,
    model::Unit,
    trace::{TraceFormat, header::VERSION},
};

/// A value's place in a packed word.
#[derive(Debug, Clone)]
pub(super) struct Packed {
    pub name: String,
    pub low: usize,
    pub bits: u32,
}

/// What the header of a trace says.
#[derive(Debug, Clone, Default)]
pub(super) struct Header {
    /// Set by the line that names the format. Without it the rest are just comments.
    pub format: Option<TraceFormat>,
    pub unit: Option<Unit>,
    pub after_depth: bool,
    pub radix: Option<Base>,
    pub columns: Option<Vec<String>>,
    pub packed: Vec<Packed>,
    /// The stages of JSON Lines leave the rows out.
    pub without_rows: bool,
}

pub(super) const BANNER: &str = "rastergold trace, ";

impl Header {
    pub fn comment(&mut self, text: &str) -> Result<()> {
        let words: Vec<&str> = text.strip_prefix(BANNER).unwrap_or(text).split_whitespace().collect();
        match words[..] {
            [format, "version", version] if text.starts_with(BANNER) => {
                check_version(version, VERSION)?;
                self.format = Some(format.parse()?);
            }
            ["unit", unit] | ["unit", unit, "after-depth"] => {
                (self.unit, self.after_depth) = (unit.parse().ok(), words.len() == 3);
            }
            ["radix", radix] => self.radix = radix.parse().ok(),
            ["columns", ref names @ ..] => self.columns = Some(names.iter().map(|&n| n.into()).collect()),
            ["field", range, name, _] => self.packed.extend(Self::packed(range, name)),
            _ => {}
        }
        Ok(())
    }

    fn packed(range: &str, name: &str) -> Option<Packed> {
        let (high, low) = range.strip_prefix('[')?.strip_suffix(']')?.split_once(':')?;
        let (high, low) = (high.parse::<u32>().ok()?, low.parse::<u32>().ok()?);
        Some(Packed { name: name.into(), low: low as usize, bits: high.checked_sub(low)?.checked_add(1)? })
    }

    pub fn json(line: &[u8]) -> Result<Self> {
        let refuse =
            |cause: String| Error::new(cause, "give a trace that `rastergold trace` wrote, or a log");
        let json: Json = serde_json::from_slice(line)
            .map_err(|error| refuse(format!("the header is not JSON: {error}")))?;
        if json["format"] != "rastergold-trace" {
            return Err(refuse("the header's `format` is not rastergold-trace".into()));
        }
        check_version(&json["version"].to_string(), VERSION)?;
        let names = |key: &str| -> Option<Vec<String>> {
            json[key].as_array()?.iter().map(|name| Some(name.as_str()?.into())).collect()
        };
        Ok(Self {
            format: Some(TraceFormat::Jsonl),
            unit: json["unit"].as_str().map(str::parse).transpose()?,
            after_depth: json["after_depth"] == true,
            columns: names("columns"),
            without_rows: names("stages").is_some_and(|stages| stages.iter().all(|stage| stage != "cover")),
            ..Self::default()
        })
    }
}

/// The `record` that a line of JSON starts with.
pub(super) fn json_kind(line: &[u8]) -> Option<&[u8]> {
    let mut tokens = tokens(line.strip_prefix(b"{")?);
    tokens.find(|&token| token == Token::Key(b"record")).and(tokens.next()).map(Token::bytes)
}

/// The end records that were read. Traces joined end to end have one each.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Ends {
    pub records: u64,
    pub triangles: u64,
    pub rows: u64,
}

impl Ends {
    pub fn add(&mut self, line: &[u8]) {
        let count = |name: &str| {
            let mut tokens = tokens(line).skip_while(|&token| token != Token::Key(name.as_bytes()));
            lower(tokens.nth(1)?.bytes()).parse::<u64>().ok()
        };
        if let (Some(triangles), Some(rows), Some(_)) = (count("triangles"), count("rows"), count("samples"))
        {
            self.records += 1;
            self.triangles = self.triangles.saturating_add(triangles);
            self.rows = self.rows.saturating_add(rows);
        }
    }
}
