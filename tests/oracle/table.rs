//! The oracle's input: triangles as plain tables of exact numbers.

use std::collections::BTreeMap;

use super::number::{Q, Z, decimal, two_to};

#[derive(Clone, Debug)]
pub enum Number {
    Value(Q),
    /// A value given raw, as a code of its format (NUM-4).
    Code(Z),
    Infinite {
        negative: bool,
    },
    Nan,
}

impl Number {
    /// Reads the spellings of `docs/scenes.md`.
    pub fn parse(word: &str) -> Self {
        let float = |value: f32| match Q::from_float(value) {
            Some(exact) => Self::Value(exact),
            None if value.is_nan() => Self::Nan,
            None => Self::Infinite { negative: value < 0.0 },
        };
        match word.split_once(':') {
            Some(("f32", bits)) => float(f32::from_bits(u32::from_str_radix(&bits[2..], 16).expect(word))),
            Some(("raw", code)) => Self::Code(code.parse().expect(word)),
            Some((raw, n)) => Self::Value(decimal(n) / two_to(raw[3..].parse().expect(word))),
            None if ["nan", "inf", "-inf"].contains(&word) => float(word.parse().unwrap()),
            None => Self::Value(decimal(word)),
        }
    }
}

/// One triangle: its numbers by column name, such as `x0`, `inv_w2` or `edge1.c`.
#[derive(Clone, Debug, Default)]
pub struct Row(pub BTreeMap<String, Number>);

impl Row {
    /// Reads a header line and a triangle a line, all separated by spaces.
    pub fn parse_table(text: &str) -> Vec<Self> {
        let mut lines = text.lines().map(str::split_whitespace);
        let header: Vec<&str> = lines.next().expect("a table has a header").collect();
        let names = || header.iter().map(|name| name.to_string());
        lines.map(|words| Self(names().zip(words.map(Number::parse)).collect())).collect()
    }

    /// Whether the triangle has `x`, `z`, `w`, `inv_w` or an attribute at its vertices.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&format!("{name}0"))
    }

    pub fn attributes(&self) -> Vec<&str> {
        let names = self.0.keys().filter_map(|column| column.strip_suffix('0'));
        names.filter(|name| !["x", "y", "z", "w", "inv_w", "box.x", "box.y"].contains(name)).collect()
    }

    /// A coefficient or a side of the box (SETUP-7).
    pub fn integer(&self, column: &str) -> Option<Z> {
        self.0.get(column).map(|number| match number {
            Number::Value(value) if value.is_integer() => value.to_integer(),
            other => panic!("{column} is {other:?}, not a whole number"),
        })
    }
}
