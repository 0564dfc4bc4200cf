//! A profile and its state, as dotted keys with the text that `--set` takes.

use std::collections::BTreeMap;

use serde_json::Value;

use super::number::{Format, Register};

/// The `d3d11` preset. A key that is absent here is undeclared by default.
const DEFAULTS: &[(&str, &str)] = &[
    ("position.format", "s16.8"),
    ("position.rounding", "nearest-even"),
    ("position.overflow", "error"),
    ("position.displace", "false"),
    ("screen.y_axis", "down"),
    ("sampling.origin", "center"),
    ("sampling.pattern", "standard"),
    ("setup.box", "samples"),
    ("setup.zero_area", "drop"),
    ("setup.area_drop_bits", "0"),
    ("edge.tie_rule", "top-left"),
    ("edge.overflow", "error"),
    ("edge.drop_bits", "0"),
    ("interpolation.mode", "exact"),
    ("interpolation.format", "s16.16"),
    ("interpolation.rounding", "nearest-even"),
    ("interpolation.overflow", "saturate"),
    ("interpolation.inv_w_format", "u8.24"),
    ("interpolation.location", "center"),
    ("interpolation.provoking", "first"),
    ("plane.origin", "vertex0"),
    ("plane.start_rounding", "nearest-even"),
    ("plane.gradient_rounding", "nearest-even"),
    ("barycentric.rounding", "nearest-even"),
    ("reciprocal.area", "exact"),
    ("reciprocal.w", "exact"),
    ("reciprocal.rounding", "nearest-even"),
    ("depth.format", "unorm24"),
    ("depth.rounding", "nearest-up"),
    ("traversal.order", "tiled"),
    ("traversal.tile", "8x8"),
    ("traversal.anchor", "screen"),
    ("traversal.inner", "rows"),
    ("state.cull", "none"),
    ("state.front", "cw"),
    ("state.depth_test", "off"),
    ("state.depth_write", "true"),
    ("state.depth_clear", "1"),
    ("state.depth_bias", "0"),
    ("state.depth_slope_bias", "0"),
];

/// The keys that differ from the `d3d11` preset.
#[derive(Clone, Debug, Default)]
pub struct Settings(pub BTreeMap<String, String>);

impl Settings {
    /// The resolved profile and the state in the header record of a trace.
    pub fn from_header(header: &Value) -> Self {
        let mut settings = Self::default();
        for (section, keys) in header["profile"].as_object().expect("a header has a profile") {
            settings.merge(section, keys);
        }
        settings.take_state(header);
        settings
    }

    /// Takes the state and the attribute modes of a `header` or `state` record.
    pub fn take_state(&mut self, record: &Value) {
        self.merge("state", &record["state"]);
        for (name, mode) in record["modes"].as_object().into_iter().flatten() {
            self.merge(&format!("attributes.{name}.mode"), mode);
        }
    }

    /// Sets every key in a JSON value, under the given prefix.
    fn merge(&mut self, prefix: &str, value: &Value) {
        match value {
            Value::String(text) => self.set(prefix, text),
            Value::Object(keys) => {
                for (key, inner) in keys {
                    self.merge(&format!("{prefix}.{key}"), inner);
                }
            }
            other => self.set(prefix, other),
        }
    }

    pub fn set(&mut self, key: &str, value: impl ToString) {
        self.0.insert(key.into(), value.to_string());
    }

    #[must_use]
    pub fn with(&self, key: &str, value: impl ToString) -> Self {
        let mut changed = self.clone();
        changed.set(key, value);
        changed
    }

    /// A key's value, unless it is undeclared or `auto`.
    pub fn declared(&self, key: &str) -> Option<&str> {
        let default = || DEFAULTS.iter().find(|(name, _)| *name == key).map(|(_, value)| *value);
        let value = self.0.get(key).map(String::as_str).or_else(default);
        value.filter(|value| *value != "auto")
    }

    pub fn text(&self, key: &str) -> &str {
        self.declared(key).unwrap_or_else(|| panic!("{key} has no value"))
    }

    pub fn is(&self, key: &str, value: &str) -> bool {
        self.declared(key) == Some(value)
    }

    pub fn number(&self, key: &str) -> Option<i64> {
        self.declared(key).map(|text| text.parse().expect(key))
    }

    /// All the whole numbers in a key's value: 16, 16, 4, 4 for `16x16,4x4`.
    pub fn numbers(&self, key: &str) -> Vec<i64> {
        let between = |c: char| !c.is_ascii_digit() && c != '-';
        let text = self.declared(key).unwrap_or("");
        text.split(between).filter_map(|word| word.parse().ok()).collect()
    }

    pub fn format(&self, key: &str) -> Format {
        Format::parse(self.text(key))
    }

    /// INTERP-1: a value's own key, or else the shared key in `section`.
    pub fn of_value(&self, name: &str, section: &str, key: &str) -> Option<&str> {
        let own = self.declared(&format!("attributes.{name}.{key}"));
        own.or_else(|| self.declared(&format!("{section}.{key}")))
    }

    /// INTERP-1: the format, rounding and overflow of `z`, `inv_w` or an attribute.
    pub fn register(&self, name: &str) -> Register {
        let key = |key| self.of_value(name, "interpolation", key).expect(key);
        let format = match name {
            "z" => self.text("depth.format"),
            "inv_w" => self.text("interpolation.inv_w_format"),
            _ => key("format"),
        };
        Register::new(Format::parse(format), key("rounding"), key("overflow"))
    }

    /// F of SNAP-2.
    pub fn fraction_bits(&self) -> i64 {
        self.format("position.format").fraction + i64::from(self.is("position.displace", "true"))
    }
}
