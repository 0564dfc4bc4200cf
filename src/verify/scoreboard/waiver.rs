//! Known deviations, which are counted but do not fail a check.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use super::{Mismatch, MismatchKind, Place};
use crate::{
    Error, Result,
    error::{quoted, unknown},
    input::{Lines, check_version},
    scene::Case,
};

/// The version of the waiver file format.
const VERSION: u32 = 1;

#[derive(Debug, Clone)]
enum Condition {
    Triangles(RangeInclusive<u64>),
    /// A trailing `*` stands for any text.
    Case(String),
    Rule(String),
    Kind(MismatchKind),
    Column(String),
    Place(Place),
}

/// Conditions that must all hold, and the reason that was given.
#[derive(Debug, Clone)]
pub(crate) struct Waiver {
    text: String,
    conditions: Vec<Condition>,
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let implied = if text.starts_with(|c: char| c.is_ascii_digit()) { "tri" } else { "kind" };
        let (key, value) = text.split_once('=').unwrap_or((implied, text));
        Ok(match key {
            _ if value.is_empty() => {
                return Err(Error::new(format!("{} has no value", quoted(key)), "write KEY=VALUE"));
            }
            "tri" => {
                let (first, last) = value.split_once('-').unwrap_or((value, value));
                let ends = first.parse().ok().zip(last.parse().ok()).filter(|(first, last)| first <= last);
                let cause = || format!("{} is not a triangle's number", quoted(value));
                let (first, last) = ends.ok_or_else(|| Error::new(cause(), "write tri=8 or tri=8-20"))?;
                Self::Triangles(first..=last)
            }
            "case" => Self::Case(value.into()),
            "rule" => Self::Rule(value.into()),
            "kind" => Self::Kind(value.parse()?),
            "column" => Self::Column(value.to_ascii_lowercase()),
            "where" => Self::Place(value.parse()?),
            _ => return Err(unknown("condition", key, &["tri", "case", "rule", "kind", "column", "where"])),
        })
    }
}

impl FromStr for Waiver {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let words = text.split('#').next().unwrap_or_default().split([',', ' ', '\t']);
        let conditions: Result<Vec<_>> = words.filter(|word| !word.is_empty()).map(str::parse).collect();
        match conditions.map_err(|error| error.about("waiver"))? {
            conditions if conditions.is_empty() => {
                Err(Error::new("a waiver is empty", "write one such as tri=8"))
            }
            conditions => Ok(Self { text: text.trim().into(), conditions }),
        }
    }
}

impl fmt::Display for Waiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Waiver {
    /// A file has a waiver on each line, and may start with `version 1`.
    pub fn read_all(mut lines: Lines) -> Result<Vec<Self>> {
        let (name, mut waivers) = (lines.name().to_owned(), Vec::new());
        while let Some(line) = lines.next_line()? {
            let here = |error: Error| error.in_file(&name).at_line(line.number);
            let text = line.text();
            let content = text.split('#').next().unwrap_or_default().trim();
            if let Some(version) = content.strip_prefix("version ") {
                check_version(version.trim(), VERSION).map_err(here)?;
            } else if !content.is_empty() {
                waivers.push(text.parse().map_err(here)?);
            }
        }
        Ok(waivers)
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.conditions
            .iter()
            .filter_map(|c| if let Condition::Column(name) = c { Some(&**name) } else { None })
    }

    /// Conditions with the same key are alternatives. Those with different keys must all hold.
    pub fn covers(&self, mismatch: &Mismatch, case: Option<&Case>) -> bool {
        let holds = |condition: &Condition| match condition {
            Condition::Triangles(range) => mismatch.triangle.is_some_and(|number| range.contains(&number)),
            Condition::Case(id) => case.is_some_and(|case| match id.strip_suffix('*') {
                Some(start) => case.id.starts_with(start),
                None => case.id == *id,
            }),
            Condition::Rule(rule) => {
                case.is_some_and(|c| c.rules.iter().any(|r| r.eq_ignore_ascii_case(rule)))
            }
            Condition::Kind(kind) => mismatch.kind == *kind,
            Condition::Column(name) => mismatch.column() == Some(name),
            Condition::Place(place) => mismatch.place == *place,
        };
        let key = std::mem::discriminant;
        self.conditions
            .iter()
            .all(|one| self.conditions.iter().any(|other| key(one) == key(other) && holds(other)))
    }
}
