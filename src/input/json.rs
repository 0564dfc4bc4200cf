//! JSON whose values keep their exact text and know their line.
//!
//! No tree is built. A [`Node`] is a piece of the text, which is parsed one level deeper when asked.

use std::{collections::HashSet, fmt};

use serde::{
    Deserializer as _,
    de::{MapAccess, Visitor},
};
use serde_json::{Deserializer, value::RawValue};

use super::without_zero_fraction;
use crate::{
    Error, Result,
    error::{quoted, unknown},
};

const MAX_DEPTH: u32 = 32;

/// JSON text. Errors have a line; callers name the file.
pub(crate) struct Document<'a> {
    text: &'a str,
    /// The offset of each line ending.
    endings: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, endings: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> u64 {
        self.endings.partition_point(|&ending| ending < offset) as u64 + 1
    }

    /// The only value.
    pub fn root(&self) -> Result<Node<'_>> {
        self.check_encoding()?;
        let raw: &RawValue = serde_json::from_str(self.text).map_err(|error| syntax(&error, 1))?;
        Ok(Node { document: self, text: raw.get(), depth: 0 })
    }

    /// Values that follow one another, as in JSON Lines.
    pub fn values(&self) -> Result<impl Iterator<Item = Result<Node<'_>>>> {
        self.check_encoding()?;
        Ok(Deserializer::from_str(self.text).into_iter::<&RawValue>().map(|raw| match raw {
            Ok(raw) => Ok(Node { document: self, text: raw.get(), depth: 0 }),
            Err(error) => Err(syntax(&error, 1)),
        }))
    }

    /// JSON has no comments, so a character that was lost in decoding would be lost from a value.
    fn check_encoding(&self) -> Result<()> {
        self.text.find(char::REPLACEMENT_CHARACTER).map_or(Ok(()), |offset| {
            Err(Error::new("a character is not UTF-8", "save the file as UTF-8")
                .at_line(self.line_at(offset)))
        })
    }
}

/// One well-formed value.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    document: &'a Document<'a>,
    text: &'a str,
    depth: u32,
}

impl<'a> Node<'a> {
    pub fn line(self) -> u64 {
        self.document.line_at(self.text.as_ptr().addr() - self.document.text.as_ptr().addr())
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    /// The error for a value that should have been `what`.
    pub fn expected(self, what: &str) -> Error {
        let start: Vec<&str> = self.text.split_whitespace().take(50).collect();
        let cause = format!("{} is not {what}", quoted(&start.join(" ")));
        Error::new(cause, format!("write {what} here")).at_line(self.line())
    }

    pub fn string(self) -> Result<String> {
        serde_json::from_str(self.text).map_err(|_| self.expected("a string"))
    }

    /// A string's contents, or any other value as it is written.
    pub fn plain(self) -> Result<String> {
        if self.text.starts_with('"') { self.string() } else { Ok(self.text.into()) }
    }

    /// As [`Node::plain`], with an array on one line: the text that a key of a profile or state takes.
    pub fn setting(self) -> Result<String> {
        if !self.is_array() {
            return if self.text.starts_with('"') {
                self.string()
            } else {
                Ok(without_zero_fraction(self.text).into())
            };
        }
        let items: Result<Vec<_>> = self.items()?.into_iter().map(Self::setting).collect();
        Ok(format!("[{}]", items?.join(",")))
    }

    pub fn items(self) -> Result<Vec<Self>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.text).map_err(|_| self.expected("an array"))?;
        items.into_iter().map(|raw| self.child(raw)).collect()
    }

    /// The items of an array that has exactly `N`, which `what` describes.
    pub fn tuple<const N: usize>(self, what: &str) -> Result<[Self; N]> {
        let items = if self.is_array() { self.items()?.try_into().ok() } else { None };
        items.ok_or_else(|| self.expected(what))
    }

    /// An object's keys, in lower case, and their values. A key may come only once.
    pub fn members(self) -> Result<Vec<(String, Self)>> {
        if !self.is_object() {
            return Err(self.expected("an object"));
        }
        let members = Deserializer::from_str(self.text).deserialize_map(Members);
        let members = members.map_err(|error| syntax(&error, self.line()))?;
        let mut seen = HashSet::new();
        if let Some((key, raw)) = members.iter().find(|(key, _)| !seen.insert(key)) {
            let error = Error::new(format!("the key {} comes twice", quoted(key)), "remove one");
            return Err(error.at_line(self.child(raw)?.line()));
        }
        members.into_iter().map(|(key, raw)| Ok((key, self.child(raw)?))).collect()
    }

    /// The values of an object that may have only the given keys.
    pub fn fields<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Self>; N]> {
        let mut fields = [None; N];
        for (key, node) in self.members()? {
            let index = keys.iter().position(|&known| known == key);
            fields[index.ok_or_else(|| unknown("key", &key, &keys).at_line(node.line()))?] = Some(node);
        }
        Ok(fields)
    }

    fn child(self, raw: &'a RawValue) -> Result<Self> {
        if self.depth == MAX_DEPTH {
            let remedy = format!("arrays and objects may nest {MAX_DEPTH} deep");
            return Err(Error::new("the JSON is nested too deeply", remedy).at_line(self.line()));
        }
        Ok(Self { text: raw.get(), depth: self.depth + 1, ..self })
    }
}

/// Collects an object's members, with any repeats.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((mut key, raw)) = map.next_entry::<String, _>()? {
            key.make_ascii_lowercase();
            members.push((key, raw));
        }
        Ok(members)
    }
}

fn syntax(error: &serde_json::Error, first_line: u64) -> Error {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let remedy = if error.is_eof() {
        "the file stops early: is it cut short, or is a bracket left open?"
    } else {
        "JSON has keys and words, even NaN, in straight double quotes, no comments, and no comma before ] or }"
    };
    let error_line = first_line + (error.line() as u64).saturating_sub(1);
    Error::new(format!("bad JSON at column {}: {cause}", error.column()), remedy).at_line(error_line)
}
