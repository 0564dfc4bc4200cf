//! A profile as a list of dotted keys: setting, printing, and the schema.

use serde_json::{Map, Value as Json, json};

use super::{
    Profile, check_attribute_name,
    sections::Attribute,
    setting::{Entry, Section},
};
use crate::{Error, Result, error::unknown};

/// The keys of `attributes.z` and `attributes.inv_w` that those two values have no use for.
const ATTRIBUTES_ONLY: [&str; 4] = ["mode", "format", "location", "product_format"];

impl Profile {
    /// Changes one key, as `--set KEY=VALUE` does.
    ///
    /// A value that is wrong in itself is refused here. Keys that clash are refused by [`Profile::validate`],
    /// so that they can be changed one at a time.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let key = key.trim().to_ascii_lowercase();
        let outcome = match key.split('.').collect::<Vec<_>>()[..] {
            ["attributes", name, field] => self.set_attribute(name, field, value),
            [section, field] => self.section_mut(section).and_then(|s| s.set(field, value)),
            _ => None,
        };
        match outcome {
            Some(outcome) => outcome.map_err(|error| error.about(key)),
            None => Err(self.unknown_key(&key)),
        }
    }

    /// The value of one key, as text that [`Profile::set`] accepts.
    pub fn get(&self, key: &str) -> Result<String> {
        let entry = self.entries().into_iter().find(|entry| entry.key == key);
        entry.map(|entry| plain(&entry.value)).ok_or_else(|| self.unknown_key(key))
    }

    /// Every key, as a TOML file that reads back as this profile.
    pub fn to_toml(&self) -> String {
        let mut text = format!("version = {}\n", Self::VERSION);
        let mut table = String::new();
        for entry in self.entries() {
            let (section, field) = entry.key.rsplit_once('.').unwrap_or_default();
            if section != table {
                table = section.into();
                text += &format!("\n[{table}]\n");
            }
            // These strings, numbers and arrays are spelled alike in JSON and TOML.
            text += &format!("{field} = {}\n", entry.value);
        }
        text
    }

    pub(crate) fn to_json(&self) -> Json {
        let mut root = json!({"version": Self::VERSION});
        for entry in self.entries() {
            *entry.key.split('.').fold(&mut root, |node, part| &mut node[part]) = entry.value;
        }
        root
    }

    /// Every key, with those of attributes only where they are set.
    pub(crate) fn entries(&self) -> Vec<Entry> {
        let mut all = Vec::new();
        for (name, section) in self.sections() {
            all.extend(prefixed(name, section));
        }
        for (name, attribute) in &self.attributes {
            let entries = prefixed(&format!("attributes.{name}"), attribute);
            all.extend(entries.into_iter().filter(|entry| entry.value != "auto"));
        }
        all
    }

    /// The keys in which this profile departs from `base`, with their values here.
    pub(crate) fn differences(&self, base: &Self) -> Vec<(String, String)> {
        let before = base.entries();
        let changed = |entry: &Entry| !before.iter().any(|b| b.key == entry.key && b.value == entry.value);
        let entries = self.entries().into_iter().filter(changed);
        entries.map(|entry| (entry.key, plain(&entry.value))).collect()
    }

    /// The JSON Schema of a profile file.
    pub(crate) fn schema() -> Json {
        let mut properties = json!({
            "$schema": {"type": "string"},
            "version": {"const": Self::VERSION},
            "extends": {"enum": Self::PRESETS.map(|(name, ..)| name)},
        });
        for (name, section) in Self::default().sections() {
            properties[name] = section_schema(section);
        }
        let attribute = section_schema(&Attribute::default());
        properties["attributes"] = json!({"type": "object", "additionalProperties": attribute});
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "rastergold profile",
            "type": "object",
            "properties": properties,
            "additionalProperties": false,
        })
    }

    fn set_attribute(&mut self, name: &str, field: &str, value: &str) -> Option<Result<()>> {
        let mut attribute = self.attributes.get(name).cloned().unwrap_or_default();
        let outcome = attribute.set(field, value)?.and_then(|()| match name {
            "z" | "inv_w" if ATTRIBUTES_ONLY.contains(&field) => Err(Error::new(
                format!("{name} has no {field} of its own"),
                "see depth.format, interpolation.inv_w_format and the column z.sample",
            )),
            "z" | "inv_w" => Ok(()),
            _ => check_attribute_name(name),
        });
        Some(outcome.map(|()| {
            self.attributes.insert(name.into(), attribute);
            self.attributes.retain(|_, attribute| *attribute != Attribute::default());
        }))
    }

    fn unknown_key(&self, key: &str) -> Error {
        let name = key.strip_prefix("attributes.").and_then(|rest| rest.split('.').next());
        let attribute = format!("attributes.{}", name.unwrap_or("NAME"));
        let entries = self.entries().into_iter().chain(prefixed(&attribute, &Attribute::default()));
        unknown("key", key, &entries.map(|entry| entry.key).collect::<Vec<_>>())
    }
}

fn prefixed(prefix: &str, section: &dyn Section) -> Vec<Entry> {
    let entries = section.entries().into_iter();
    entries.map(|entry| Entry { key: format!("{prefix}.{}", entry.key), ..entry }).collect()
}

/// A value as `--set` takes it.
pub(crate) fn plain(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

pub(crate) fn section_schema(section: &dyn Section) -> Json {
    let property = |entry: Entry| {
        let mut schema = (entry.schema)();
        schema["description"] = entry.doc.into();
        schema["default"] = entry.value;
        (entry.key, schema)
    };
    let properties: Map<_, _> = section.entries().into_iter().map(property).collect();
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}
