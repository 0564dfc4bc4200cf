//! Profiles in TOML and JSON files.

use std::{io, path::Path};

use toml::de::{DeTable, DeValue};

use super::Profile;
use crate::{
    Error, Result,
    error::quoted,
    input::{Document, Lines, Node, check_version, extension, without_zero_fraction},
};

const MAX_MEBIBYTES: u64 = 4;

/// A dotted key in lower case, with its value as `--set` takes it. An empty table has no value.
struct Assignment {
    key: String,
    value: Option<String>,
    line: u64,
}

impl Profile {
    /// The preset of this name, or else the TOML or JSON file at this path.
    ///
    /// Keys that clash are left for [`Profile::validate`], so that [`Profile::set`] can still mend them.
    pub fn load(preset_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = preset_or_path.as_ref();
        let name = path.to_string_lossy();
        Self::preset(&name).or_else(|no_preset| match Lines::open(path) {
            Ok(lines) => Self::read(lines),
            Err(error) if error.io_kind() == Some(io::ErrorKind::NotFound) => {
                let is_path = name.contains(['.', '/', '\\']);
                Err(if is_path { error } else { no_preset })
            }
            Err(error) => Err(error),
        })
    }

    /// Reads the text of a TOML or JSON profile. Errors call it `name`.
    ///
    /// ```
    /// let profile = rastergold::Profile::parse("core.toml", "extends = 'fpga'\nedge.bits = 32")?;
    /// assert_eq!(profile.get("position.format")?, "s12.4");
    /// # Ok::<(), rastergold::Error>(())
    /// ```
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::read(Lines::from_text(name, text)?)
    }

    /// Reads what [`Profile::to_json`] wrote, alone or as part of a larger file.
    pub(crate) fn from_json(root: Node<'_>) -> Result<Self> {
        let mut assignments = Vec::new();
        flatten_json("", root, &mut assignments)?;
        Self::from_assignments(&assignments)
    }

    fn read(mut lines: Lines) -> Result<Self> {
        let name = lines.name().to_owned();
        let is_json = lines.peek()? == Some(b'{') || extension(&name) == "json";
        // Text pasted from a web page has no-break spaces.
        let text = lines.into_text(MAX_MEBIBYTES)?.replace('\u{a0}', " ");
        let profile = if is_json {
            Document::new(&text).root().and_then(Self::from_json)
        } else {
            Self::from_toml(&text)
        };
        profile.map_err(|error| error.in_file(name))
    }

    fn from_toml(text: &str) -> Result<Self> {
        let document = Document::new(text);
        let table = DeTable::parse(text).map_err(|error| {
            let remedy =
                "write each key once, with words in straight quotes, as in position.format = \"s12.4\"";
            let line = error.span().map_or(0, |span| document.line_at(span.start));
            Error::new(format!("bad TOML: {}", error.message()), remedy).at_line(line)
        })?;
        let mut assignments = Vec::new();
        flatten_toml("", table.get_ref(), &document, &mut assignments);
        if assignments.is_empty() {
            return Err(Error::new("the profile is empty", "for the defaults, write extends = \"d3d11\""));
        }
        assignments.sort_by_key(|assignment| assignment.line);
        Self::from_assignments(&assignments)
    }

    fn from_assignments(assignments: &[Assignment]) -> Result<Self> {
        let mut by_key = std::collections::HashMap::new();
        for assignment in assignments {
            if let Some(earlier) = by_key.insert(assignment.key.as_str(), assignment) {
                let cause = format!("{} is set on line {} too", quoted(&assignment.key), earlier.line);
                return Err(Error::new(cause, "remove one").at_line(assignment.line));
            }
        }
        let given = |key| by_key.get(key).map(|found| (found.value.as_deref().unwrap_or("{}"), found.line));
        if let Some((version, line)) = given("version") {
            check_version(version, Self::VERSION).map_err(|error| error.at_line(line))?;
        }
        let mut profile = match given("extends") {
            Some((name, line)) => Self::preset(name).map_err(|error| error.about("extends").at_line(line))?,
            None => Self::default(),
        };
        for Assignment { key, value, line } in assignments {
            let outcome = match value {
                _ if ["version", "extends", "$schema"].contains(&key.as_str()) => Ok(()),
                None if profile.has_table(key) => Ok(()),
                _ => profile.set(key, value.as_deref().unwrap_or("{}")),
            };
            outcome.map_err(|error| error.at_line(*line))?;
        }
        Ok(profile)
    }

    fn has_table(&self, key: &str) -> bool {
        match key.split('.').collect::<Vec<_>>()[..] {
            ["attributes"] | ["attributes", _] => true,
            _ => self.sections().iter().any(|&(name, _)| name == key),
        }
    }
}

fn flatten_json(prefix: &str, object: Node<'_>, all: &mut Vec<Assignment>) -> Result<()> {
    for (name, node) in object.members()? {
        let (key, count) = (format!("{prefix}{}", name.trim()), all.len());
        if node.is_object() {
            flatten_json(&format!("{key}."), node, all)?;
        }
        if all.len() == count {
            let value = if node.is_object() { None } else { Some(node.setting()?) };
            all.push(Assignment { key, value, line: node.line() });
        }
    }
    Ok(())
}

fn flatten_toml(prefix: &str, table: &DeTable<'_>, document: &Document<'_>, all: &mut Vec<Assignment>) {
    for (name, value) in table {
        let line = document.line_at(name.span().start);
        let name = name.get_ref().trim().to_ascii_lowercase();
        let key = format!("{prefix}{name}");
        match value.get_ref() {
            DeValue::Table(inner) if inner.is_empty() => all.push(Assignment { key, value: None, line }),
            DeValue::Table(inner) => flatten_toml(&format!("{key}."), inner, document, all),
            value => {
                // TOML files a line under the last [table] above it, which is never meant for `extends`.
                let key = if name == "extends" { name } else { key };
                all.push(Assignment { key, value: Some(toml_text(value)), line });
            }
        }
    }
}

fn toml_text(value: &DeValue<'_>) -> String {
    match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
            .map_or_else(|_| integer.to_string(), |integer| integer.to_string()),
        DeValue::Float(float) => without_zero_fraction(float.as_str()).into(),
        DeValue::Boolean(boolean) => boolean.to_string(),
        DeValue::Datetime(datetime) => datetime.to_string(),
        DeValue::Array(items) => {
            let items: Vec<_> = items.iter().map(|item| toml_text(item.get_ref())).collect();
            format!("[{}]", items.join(","))
        }
        DeValue::Table(_) => "{…}".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_reads_back_equal_from_its_json() {
        let sample =
            Profile::parse("sample", include_str!("../../tests/input/samples/profile-1.toml")).unwrap();
        let presets = Profile::PRESETS.map(|(name, ..)| Profile::preset(name).unwrap());
        for profile in presets.into_iter().chain([sample]) {
            assert_eq!(Profile::parse("printed", &format!("{:#}", profile.to_json())).unwrap(), profile);
        }
    }
}
