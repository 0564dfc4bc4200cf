//! The records beside the rows: objects in JSON Lines, and comments in text and hex.

use std::{fmt::Display, io::Write};

use super::{
    Column, Radix, TraceFormat,
    row::{Row, Speller},
};
use crate::Result;

/// One record being written. It is built field by field and must be ended.
pub(super) struct Record<'a> {
    json: bool,
    out: &'a mut Vec<u8>,
}

/// What starts a comment line.
pub(super) const fn comment_mark(format: TraceFormat) -> &'static str {
    if matches!(format, TraceFormat::Hex) { "//" } else { "#" }
}

impl<'a> Record<'a> {
    pub fn start(kind: &str, format: TraceFormat, out: &'a mut Vec<u8>) -> Self {
        let json = format == TraceFormat::Jsonl;
        let parts = if json { ["{\"record\":\"", kind, "\""] } else { [comment_mark(format), " ", kind] };
        parts.into_iter().for_each(|part| out.extend_from_slice(part.as_bytes()));
        Self { json, out }
    }

    pub fn number(self, name: &str, value: impl Display) -> Result<Self> {
        if self.json {
            write!(self.out, ",\"{name}\":{value}")?
        } else {
            write!(self.out, " {name}={value}")?
        }
        Ok(self)
    }

    /// `word` is one of the model's own, and needs no escapes.
    pub fn word(self, name: &str, word: impl Display) -> Result<Self> {
        if self.json { self.number(name, format_args!("\"{word}\"")) } else { self.number(name, word) }
    }

    pub fn columns(self, speller: &mut Speller, columns: &[Column], row: Row, radix: Radix) -> Result<Self> {
        if self.json {
            speller.members(columns, row, self.out)?
        } else {
            speller.named(columns, row, radix, self.out)?
        }
        Ok(self)
    }

    pub fn end(self) {
        self.out.extend_from_slice(if self.json { b"}\n" } else { b"\n" });
    }
}
