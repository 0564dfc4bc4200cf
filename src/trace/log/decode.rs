//! From a line of data to a row: fields in order, fields by key, or one packed word.

use std::ops::Range;

use super::{
    Base, Named, Record, Row,
    field::{Field, Target},
    number::{Literal, spell_bits},
    own::Packed,
    tokens::{Token, lower, shown, tokens},
};
use crate::{Error, Result};

/// A name in a log, and the fields that follow it.
#[derive(Debug, Clone)]
pub(super) struct Key {
    pub name: String,
    pub fields: Range<usize>,
}

#[derive(Debug, Clone)]
pub(super) struct Decoder {
    pub fields: Vec<Field>,
    keys: Vec<Key>,
    /// A field for each of the catalog's columns that a record can hold. Its slot is its index there.
    of_triangle: Vec<Field>,
    ignore: Vec<String>,
    /// The width of a packed word, if lines are such.
    word_bits: Option<usize>,
    /// Whether [`Decoder::plain`] applies.
    pub decimal: bool,
    seen: Vec<bool>,
    spelled: Vec<u8>,
}

impl Decoder {
    pub fn new(fields: Vec<Field>, keys: Vec<Key>, of_triangle: Vec<Field>, ignore: Vec<String>) -> Self {
        let decimal = fields.iter().all(|field| field.own_base.or(field.base).is_none_or(|b| b == Base::Dec));
        Self {
            fields,
            keys,
            of_triangle,
            ignore,
            word_bits: None,
            decimal,
            seen: Vec::new(),
            spelled: Vec::new(),
        }
    }

    /// Makes lines packed words, laid out as a header says or else as `trace` would.
    pub fn pack(&mut self, header: &[Packed]) -> Result<()> {
        if header.len() == self.fields.len() {
            self.fields
                .iter_mut()
                .zip(header)
                .for_each(|(field, p)| (field.low, field.bits) = (p.low, p.bits));
        } else {
            self.fields.iter_mut().rev().fold(0, |low, field| {
                field.low = low;
                low + field.bits as usize
            });
        }
        if self.fields.iter().any(|field| field.bits == 0) {
            return Err(Error::new(
                "a field of the packed word has no known width",
                "name a column for each",
            ));
        }
        self.fields.iter_mut().for_each(|field| field.own_base = Some(Base::Bin));
        self.word_bits = self.fields.iter().map(|field| field.low + field.bits as usize).max();
        self.decimal = false;
        Ok(())
    }

    /// Reads a line that is nothing but the right number of short decimal integers. That is nearly every line
    /// of a large log, so it is done in one pass. Any other line is left to [`Decoder::row`].
    #[inline]
    pub fn plain(&self, line: &[u8], row: &mut Row) -> bool {
        let byte = |at: usize| line.get(at).copied().unwrap_or(b'\n');
        let mut at = 0;
        for field in &self.fields {
            while byte(at) == b' ' {
                at += 1;
            }
            let minus = byte(at) == b'-';
            at += usize::from(minus);
            let (first, mut value) = (at, 0_u64);
            while byte(at).is_ascii_digit() {
                value = value.wrapping_mul(10).wrapping_add(u64::from(byte(at) & 15));
                at += 1;
            }
            let length = at - first;
            let maybe_binary = length > 1 && length == field.bits as usize;
            if length == 0 || length > 18 || maybe_binary || !matches!(byte(at), b' ' | b',' | b'\t' | b'\n')
            {
                return false;
            }
            at += 1;
            match field.target {
                Target::Value(slot) => {
                    row.values[slot] = if minus { -i128::from(value) } else { value.into() }
                }
                Target::Mask(_) | Target::Passed(_) if minus => return false,
                Target::Mask(_) => row.mask.set_word(value),
                Target::Passed(_) => row.passed.set_word(value),
                Target::Nowhere => {}
            }
        }
        at >= line.len()
    }

    pub fn row(&mut self, line: &[u8], row: &mut Row) -> Result<()> {
        if let Some(bits) = self.word_bits {
            return self.packed(line, bits, row);
        }
        if has_keys(line) {
            return self.keyed(line, row);
        }
        let count = tokens(line).count();
        if count != self.fields.len() {
            let names: Vec<&str> = self.keys.iter().map(|key| key.name.as_str()).collect();
            let label =
                tokens(line).next().map(Token::bytes).filter(|w| Literal::parse(w, Base::Hex).is_none());
            return Err(Error::new(
                format!(
                    "the line has {}, and {} are expected: {}",
                    crate::error::counted(count as u64, "field"),
                    self.fields.len(),
                    names.join(",")
                ),
                match label {
                    Some(label) => {
                        format!("if lines of data start with {}, give that as --prefix", shown(label))
                    }
                    None => "say what a line holds with --columns and --unit; `_` passes over a field".into(),
                },
            ));
        }
        self.fields.iter_mut().zip(tokens(line)).try_for_each(|(field, word)| field.read(word.bytes(), row))
    }

    fn packed(&mut self, line: &[u8], bits: usize, row: &mut Row) -> Result<()> {
        let mut words = tokens(line).map(Token::bytes);
        let word = words.next().unwrap_or_default();
        let is_digit = |digit: &u8| digit.is_ascii_hexdigit() || b"xXzZuU".contains(digit);
        let fits = word.len() == bits.div_ceil(4) && word.iter().all(is_digit) && words.next().is_none();
        if !fits || char::from(word[0]).to_digit(16).is_some_and(|top| top >> ((bits - 1) % 4 + 1) != 0) {
            return Err(Error::new(
                format!("{} is not a word of {bits} bits in {} hex digits", shown(line), bits.div_ceil(4)),
                "print one packed word a line with %h, and give its --columns and --unit",
            ));
        }
        for field in self.fields.iter_mut().filter(|field| field.target != Target::Nowhere) {
            spell_bits(word, field.low, field.bits as usize, &mut self.spelled);
            field.read(&self.spelled, row)?;
        }
        Ok(())
    }

    fn keyed(&mut self, line: &[u8], row: &mut Row) -> Result<()> {
        self.seen.clear();
        self.seen.resize(self.fields.len(), false);
        for (key, word, index) in pairs(line) {
            let Some(key) = key else { return Err(label(word)) };
            let Some(Key { name, fields }) = self.keys.iter().find(|k| is(key, &k.name)) else {
                if is(key, "record") || self.ignore.iter().any(|name| is(key, name)) {
                    continue;
                }
                let cause = format!("the field {} is not in the log's first row", shown(key));
                return Err(Error::new(cause, "print the same fields in every row, or name it in --ignore"));
            };
            if self.fields[fields.start].target == Target::Nowhere {
                continue;
            }
            if index >= fields.len() || std::mem::replace(&mut self.seen[fields.start + index], true) {
                let cause = format!("{name} has more values than the {} expected", fields.len());
                return Err(Error::new(cause, "give the log's --unit and --samples, and one row a line"));
            }
            self.fields[fields.start + index].read(word, row)?;
        }
        match self
            .fields
            .iter()
            .zip(&self.seen)
            .find(|(field, seen)| field.target != Target::Nowhere && !**seen)
        {
            Some((field, _)) => Err(Error::new(
                format!("a value of {} is missing", field.name),
                "print the same fields in every row, and give the log's --unit and --samples",
            )),
            None => Ok(()),
        }
    }

    /// Whether a line with keys holds values of a triangle, other than those of a row.
    pub fn is_record(&self, line: &[u8]) -> bool {
        let keys = || tokens(line).filter_map(Token::key);
        let of_row = |key: &[u8]| self.keys.iter().any(|k| is(key, &k.name));
        let of_triangle = |key: &[u8]| self.of_triangle.iter().any(|field| is(key, &field.name));
        keys().any(|key| !of_row(key) && of_triangle(key)) && !keys().any(|key| is(key, "x"))
    }

    /// `line` may start with a word that says what kind of record it is.
    pub fn record(&mut self, line: &[u8], record: &mut Record) -> Result<()> {
        record.values.clear();
        for (key, word, index) in pairs(line) {
            let Some(key) = key else { continue };
            if ["record", "reason", "outline"]
                .into_iter()
                .chain(self.ignore.iter().map(String::as_str))
                .any(|n| is(key, n))
            {
                continue;
            }
            let Some(field) = self.of_triangle.iter_mut().find(|field| is(key, &field.name) && index == 0)
            else {
                return Err(Error::new(
                    format!("{} is not one value of a triangle under this profile", shown(key)),
                    format!(
                        "check the profile, or pass over the field with --ignore {}",
                        lower(key).escape_debug()
                    ),
                ));
            };
            let (value, negative) = field.integer(word)?;
            if field.name == "tri" {
                record.tri = value.map(|number| u64::try_from(number).unwrap_or(u64::MAX));
            }
            record.values.extend(field.target.slot().map(|column| Named { column, value, negative }));
        }
        Ok(())
    }
}

pub(super) fn has_keys(line: &[u8]) -> bool {
    line.iter().any(|&byte| byte == b'=' || byte == b':') && tokens(line).any(|token| token.key().is_some())
}

fn is(key: &[u8], name: &str) -> bool {
    key.eq_ignore_ascii_case(name.as_bytes())
}

/// Each value with the key before it, and its index among that key's values.
fn pairs(line: &[u8]) -> impl Iterator<Item = (Option<&[u8]>, &[u8], usize)> {
    let (mut key, mut count) = (None, 0);
    tokens(line).filter_map(move |token| {
        count += 1;
        if let Token::Key(next) = token {
            (key, count) = (Some(next), 0);
            return None;
        }
        Some((key, token.bytes(), count - 1))
    })
}

fn label(word: &[u8]) -> Error {
    Error::new(
        format!("{} has no key", shown(word)),
        "if every line of data starts with it, give it as --prefix",
    )
}
