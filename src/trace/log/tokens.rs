//! Cuts a line into fields. One rule serves blanks, CSV, `key=value` and JSON.

use crate::input::is_failed_value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A word with `=` or `:` after it.
    Key(&'a [u8]),
    /// Any other word. It is empty between two commas.
    Value(&'a [u8]),
}

const fn is_gap(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'"' | b'(' | b')' | b'{' | b'}' | b'|')
}

const fn is_comma(byte: u8) -> bool {
    matches!(byte, b',' | b';')
}

const fn ends_key(byte: u8) -> bool {
    matches!(byte, b'=' | b':')
}

/// The words of a line, up to any comment.
pub(super) fn tokens(mut rest: &[u8]) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut after_comma = true;
    std::iter::from_fn(move || {
        loop {
            match *rest {
                [] => return None,
                _ if comment(rest).is_some() => return None,
                [byte, ..] if is_comma(byte) => {
                    rest = &rest[1..];
                    if std::mem::replace(&mut after_comma, true) {
                        return Some(Token::Value(&[]));
                    }
                }
                [byte, ..] if is_gap(byte) || ends_key(byte) => rest = &rest[1..],
                [b'[' | b']', ..] | [b'\'', b'{', ..] => rest = &rest[1..],
                _ => break,
            }
        }
        after_comma = false;
        let length = rest.iter().position(|&byte| is_gap(byte) || is_comma(byte) || ends_key(byte));
        let mut word;
        (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
        if !word.contains(&b'[') {
            word = word.strip_suffix(b"]").unwrap_or(word);
        }
        let next = rest.iter().find(|&&byte| !matches!(byte, b' ' | b'\t' | b'"'));
        let is_key = next.is_some_and(|&byte| ends_key(byte)) && !word[0].is_ascii_digit();
        Some(if is_key { Token::Key(word) } else { Token::Value(word) })
    })
}

impl<'a> Token<'a> {
    pub fn key(self) -> Option<&'a [u8]> {
        if let Self::Key(key) = self { Some(key) } else { None }
    }

    pub fn bytes(self) -> &'a [u8] {
        let (Self::Key(bytes) | Self::Value(bytes)) = self;
        bytes
    }
}

/// What follows the mark, if `text` starts a comment. A spreadsheet's `#N/A` starts none.
pub(super) fn comment(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'#', rest @ ..] if !is_failed_value("", &String::from_utf8_lossy(rest)) => Some(rest),
        _ => text.strip_prefix(b"//"),
    }
}

pub(super) fn lower(word: &[u8]) -> String {
    String::from_utf8_lossy(word).to_ascii_lowercase()
}

pub(super) fn shown(word: &[u8]) -> String {
    crate::error::quoted(&String::from_utf8_lossy(word))
}

/// `z[2]` is value 2 of `z`.
pub(super) fn split_index(name: &str) -> (&str, Option<usize>) {
    let indexed = name.strip_suffix(']').and_then(|name| name.split_once('['));
    indexed.and_then(|(name, index)| Some((name, Some(index.parse().ok()?)))).unwrap_or((name, None))
}
