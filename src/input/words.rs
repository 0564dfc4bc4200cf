//! What parts the words of a row, and what a `#` among them means.

/// White space, and the invisible characters that pasted text and DOS files bring.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}')
}

pub(crate) fn is_filler(c: char) -> bool {
    matches!(c, ',' | ';' | '|' | '"') || is_blank(c)
}

/// Whether the `#` between `before` and `after` is part of a cell: a spreadsheet's `#N/A` or `#DIV/0!` in
/// any language, or the `1.#INF` of C on Windows. Taken for a comment, it would hide a row or a value.
pub(crate) fn is_failed_value(before: &str, after: &str) -> bool {
    let (word, rest) = after.split_at(after.find([',', ';', '\t']).unwrap_or(after.len()));
    let name = word.trim_end_matches(['0', '!', '?', '"']);
    let shouted = name.len() > 1 && name.chars().all(|c| c.is_uppercase() || "/¡¿".contains(c));
    let among_numbers = words(before)
        .chain(words(rest))
        .next()
        .is_some_and(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || "-.#".contains(c)));
    let starts_cell = before.is_empty() || before.ends_with([',', ';', '"']) || !rest.is_empty();
    (shouted && among_numbers && starts_cell)
        || (before.ends_with("1.") && after.starts_with(char::is_uppercase))
}

/// The pieces of a line between separators of every kind.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_filler).filter(|word| !word.is_empty())
}
