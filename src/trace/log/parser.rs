//! What each line of a log is, and what it leaves behind.

use super::{
    Marker, Record, Row, Shape, Tally,
    decode::{Decoder, has_keys},
    own::{self, Ends, json_kind},
    sieve::{Sieve, Sifted},
    tokens::{Token, lower, tokens},
};
use crate::{Error, Result, input::Line};

#[derive(Debug)]
pub(super) struct Parser {
    pub sieve: Sieve,
    pub decoder: Decoder,
    /// Whether a line of plain integers can skip the sieve.
    pub plain: bool,
    pub heading: Option<Vec<String>>,
    pub marker: Option<Marker>,
    /// The triangle that the markers so far have started.
    pub marked: Option<u64>,
    /// Whether the log starts with a header of ours, how many it has, and its end records.
    pub own: bool,
    pub headers: u64,
    pub ends: Ends,
    pub tally: Tally,
    pub row: Row,
    pub record: Record,
}

pub(super) enum Found {
    Row,
    Record,
    Nothing,
}

pub(super) fn words(line: &[u8]) -> Vec<String> {
    tokens(line).map(Token::bytes).map(lower).collect()
}

impl Tally {
    pub(super) fn skip(&mut self, line: u64) {
        self.skipped =
            (self.skipped.0 + 1, if self.skipped.0 == 0 { line } else { self.skipped.1.min(line) });
    }
}

impl Parser {
    #[inline]
    pub fn line(&mut self, line: Line, shape: &Shape) -> Result<Found> {
        self.row.unknown.clear();
        self.row.negatives.clear();
        if !(self.plain && self.decoder.plain(line.bytes, &mut self.row)) {
            match self.any_line(line)? {
                Found::Row => {}
                other => return Ok(other),
            }
        }
        if let (Some(marker), None) = (&mut self.marker, self.marked) {
            // Rows come before the first marker, so markers follow their triangles.
            (marker.ends, self.marked) = (true, Some(0));
        }
        (self.row.line, self.row.tri) = (line.number, self.marked);
        shape.locate(&mut self.row);
        self.tally.rows += 1;
        Ok(Found::Row)
    }

    fn any_line(&mut self, line: Line) -> Result<Found> {
        match self.sieve.sift(line.bytes) {
            Sifted::Blank => {}
            Sifted::Chatter => self.tally.skip(line.number),
            Sifted::Marker(rest) => self.mark(rest),
            Sifted::Heading(text) if self.heading.as_ref() == Some(&words(text)) => {}
            Sifted::Heading(_) if self.heading.is_some() && self.tally.rows > 0 => {
                return Err(Error::new(
                    "this heading differs from the first",
                    "check each part of the log alone",
                ));
            }
            Sifted::Heading(_) => self.tally.skip(line.number),
            Sifted::Comment(text) if self.own => {
                self.headers += u64::from(text.starts_with(own::BANNER.as_bytes()));
                let kind = tokens(text).next().map_or(&[][..], Token::bytes);
                return self.other_record(kind, text, line.number);
            }
            Sifted::Comment(text) => {
                self.tally.commented_rows +=
                    u64::from(self.tally.rows == 0 && self.sieve.looks_like_data(text));
            }
            Sifted::Data(text) => return self.data(text, line.number),
        }
        Ok(Found::Nothing)
    }

    fn data(&mut self, text: &[u8], number: u64) -> Result<Found> {
        if self.decoder.decimal && self.decoder.plain(text, &mut self.row) {
            return Ok(Found::Row);
        }
        if text.starts_with(b"{") && !text.ends_with(b"}") {
            return Err(Error::new("the JSON object does not end on its line", "write one object a line"));
        }
        match json_kind(text) {
            Some(b"cover") => {}
            Some(kind) => {
                self.headers += u64::from(kind == b"header");
                if !matches!(kind, b"header" | b"state" | b"dropped" | b"end" | b"clip" | b"snap" | b"setup")
                {
                    self.unread(kind);
                }
                return self.other_record(kind, text, number);
            }
            None if has_keys(text) && self.decoder.is_record(text) => {
                return self.other_record(b"setup", text, number);
            }
            None => {}
        }
        self.decoder.row(text, &mut self.row).map(|()| Found::Row)
    }

    fn other_record(&mut self, kind: &[u8], text: &[u8], number: u64) -> Result<Found> {
        match kind {
            b"clip" | b"snap" | b"setup" if has_keys(text) => {
                (self.record.line, self.record.tri) = (number, self.marked);
                self.decoder.record(text, &mut self.record)?;
                if self.record.values.is_empty() {
                    return Ok(Found::Nothing);
                }
                return Ok(Found::Record);
            }
            b"end" => self.ends.add(text),
            b"tile" | b"span" => self.unread(kind),
            _ => {}
        }
        Ok(Found::Nothing)
    }

    fn unread(&mut self, kind: &[u8]) {
        const KINDS: usize = 16;
        let known = &mut self.tally.unread_records;
        if known.len() < KINDS && !known.iter().any(|known| known.as_bytes() == kind) {
            known.insert(lower(kind));
        }
    }

    /// A marker that comes before its rows may give their triangle's number.
    fn mark(&mut self, rest: &[u8]) {
        let mut values = tokens(rest).filter(|token| token.key().is_none());
        let number = values.next().and_then(|word| lower(word.bytes()).parse().ok());
        let starts = self.marker.as_ref().is_some_and(|marker| !marker.ends);
        let next = self.marked.map_or(0, |number| number.saturating_add(1));
        self.marked = Some(number.filter(|_| starts && values.next().is_none()).unwrap_or(next));
        self.tally.markers += 1;
    }
}
