//! A JSON Lines trace, read back.

use num_traits::ToPrimitive;
use serde_json::Value;

use super::number::Z;
use super::setup::REASONS;
use super::walk::CLASSES;

#[derive(Clone, Debug, PartialEq)]
pub struct Record(pub Value);

impl Record {
    /// `header`, `state`, `snap`, `setup`, `tile`, `span`, `cover` or `end`.
    pub fn kind(&self) -> &str {
        self.0["record"].as_str().expect("a record has a kind")
    }

    /// The names of the other fields.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        let names = self.0.as_object().expect("a record is an object").keys();
        names.map(String::as_str).filter(|name| *name != "record")
    }

    /// A column's one value or several. A `class` or `reason` reads as its number.
    pub fn integers(&self, column: &str) -> Vec<Z> {
        let integer = |value: &Value| {
            let text = value.as_str().map_or_else(|| value.to_string(), String::from);
            let words: &[&str] = if column == "class" { &CLASSES } else { &REASONS };
            if let Some(number) = words.iter().position(|word| *word == text) {
                return number.into();
            }
            text.parse().unwrap_or_else(|_| panic!("{column} is no integer in {}", self.0))
        };
        match &self.0[column] {
            Value::Array(values) => values.iter().map(integer).collect(),
            value => vec![integer(value)],
        }
    }

    pub fn integer(&self, column: &str) -> Z {
        let [value] = self.integers(column).try_into().expect("the column has one value");
        value
    }

    pub fn small(&self, column: &str) -> i64 {
        self.integer(column).to_i64().expect(column)
    }
}

#[derive(Clone, Debug)]
pub struct Trace(pub Vec<Record>);

impl Trace {
    pub fn parse(text: &str) -> Self {
        Self(text.lines().map(|line| Record(serde_json::from_str(line).expect(line))).collect())
    }

    pub fn header(&self) -> &Value {
        &self.0.first().filter(|record| record.kind() == "header").expect("a trace has a header").0
    }

    pub fn records(&self, kind: &str) -> Vec<&Record> {
        self.0.iter().filter(|record| record.kind() == kind).collect()
    }
}
