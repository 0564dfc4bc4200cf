//! Tells data from comments, markers and a simulator's chatter.

use std::collections::HashSet;

use super::{
    Base, LogOptions, Marker,
    number::Literal,
    tokens::{Token, comment, lower, split_index, tokens},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sifted<'a> {
    Blank,
    /// Without its mark.
    Comment(&'a [u8]),
    /// What follows the marker's text.
    Marker(&'a [u8]),
    Chatter,
    /// The names of the columns.
    Heading(&'a [u8]),
    /// Without the prefix. It must be readable.
    Data(&'a [u8]),
}

#[derive(Debug)]
pub(super) struct Sieve {
    prefix: Option<String>,
    marker: Option<Marker>,
    /// Every column's name.
    names: HashSet<String>,
    /// The radix in which a word must be a number to look like one.
    pub base: Base,
}

impl Sieve {
    pub fn new(options: &LogOptions, names: HashSet<String>) -> Self {
        let any_hex = options.radix == Some(Base::Hex) || options.radices.iter().any(|r| r.1 == Base::Hex);
        let base = if any_hex { Base::Hex } else { Base::Dec };
        Self { prefix: options.prefix.clone(), marker: options.marker.clone(), names, base }
    }

    /// Whether a line of plain integers is certainly data.
    pub fn takes_plain_lines(&self) -> bool {
        let numeric = |marker: &Marker| marker.text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        self.prefix.is_none() && !self.marker.as_ref().is_some_and(numeric)
    }

    pub fn is_column(&self, word: &[u8]) -> bool {
        self.names.contains(split_index(&lower(word)).0)
    }

    pub fn sift<'a>(&self, line: &'a [u8]) -> Sifted<'a> {
        let line = line.trim_ascii();
        let picked = self.prefix.as_ref().and_then(|prefix| after(line, prefix));
        if let Some(Marker { text, .. }) = &self.marker
            && let Some(rest) = after(line, text).or_else(|| after(picked?, text))
        {
            return Sifted::Marker(rest);
        }
        match (&self.prefix, picked, line) {
            (.., []) => Sifted::Blank,
            // Questa puts its mark before everything, so the mark alone does not make a line data.
            (Some(prefix), Some(rest), _) if prefix.trim() == "#" => self.by_looks(rest),
            (_, Some(rest), _) if self.is_heading(rest) => Sifted::Heading(rest),
            (_, Some(rest), _) => Sifted::Data(rest),
            (Some(_), None, _) => Sifted::Chatter,
            (None, ..) => self.by_looks(line),
        }
    }

    fn by_looks<'a>(&self, line: &'a [u8]) -> Sifted<'a> {
        if let Some(text) = comment(line) {
            return Sifted::Comment(text.trim_ascii());
        }
        match line {
            [] => Sifted::Blank,
            [b'0'..=b'9' | b'{' | b'#', ..] | [b'-' | b'+', b'0'..=b'9', ..] => Sifted::Data(line),
            _ if self.is_heading(line) => Sifted::Heading(line),
            _ if self.looks_like_data(line) => Sifted::Data(line),
            _ => Sifted::Chatter,
        }
    }

    /// Names only: all columns', or at least two and half of them. `x z` and `e0 e1` in hex are numbers first.
    fn is_heading(&self, line: &[u8]) -> bool {
        let words = || tokens(line).map(Token::bytes);
        let columns = || words().filter(|word| self.is_column(word)).count();
        let is_name = |word: &[u8]| word.first().is_some_and(|&c| c.is_ascii_alphabetic() || c == b'_');
        tokens(line).all(|token| token.key().is_none() && is_name(token.bytes()))
            && words().any(|word| Literal::parse(word, self.base).is_none())
            && (columns() == words().count() || (columns() >= 2 && 2 * columns() >= words().count()))
    }

    /// Mostly numbers, or columns by name.
    pub fn looks_like_data(&self, line: &[u8]) -> bool {
        let is_column = |token: Token| token.key().is_some_and(|key| self.is_column(key));
        let is_number = |token: &Token| Literal::parse(token.bytes(), self.base).is_some();
        tokens(line).next().is_some_and(is_column)
            || tokens(line).filter(|&token| is_column(token)).count() >= 2
            || 2 * tokens(line).filter(is_number).count() > tokens(line).count()
    }
}

/// What follows `text` at the start of a line, or anywhere in it after `...`. Questa's `# ` may come first.
fn after<'a>(line: &'a [u8], text: &str) -> Option<&'a [u8]> {
    let anywhere = text.strip_prefix("...").filter(|text| !text.is_empty());
    let (spaced, text) = (text.ends_with(' '), anywhere.unwrap_or(text).trim().as_bytes());
    let from = |start: &'a [u8]| {
        let rest = start.strip_prefix(text)?;
        let in_word = |byte: Option<&u8>| byte.is_some_and(|&c| c.is_ascii_alphabetic() || c == b'_');
        let runs_on = (in_word(text.last()) && in_word(rest.first()))
            || (spaced && rest.first().is_some_and(|byte| !byte.is_ascii_whitespace()));
        let rest = rest.trim_ascii_start();
        (!runs_on).then(|| if let [b':' | b',', rest @ ..] = rest { rest.trim_ascii_start() } else { rest })
    };
    match anywhere {
        Some(_) => (0..line.len()).find_map(|start| from(&line[start..])),
        None => from(line).or_else(|| from(line.strip_prefix(b"#")?.trim_ascii_start())),
    }
}
