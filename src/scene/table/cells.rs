//! Cutting a row into cells.
//!
//! A row has one kind of separator: semicolons or bars if it has any; or else blanks, if they part values
//! that have at most one comma each; or else commas. A comma that is left inside a cell is a decimal mark.

use std::ops::Range;

/// White space, and the invisible characters that pasted text and DOS files bring.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}')
}

fn is_filler(c: char) -> bool {
    matches!(c, ',' | ';' | '|' | '"') || is_blank(c)
}

/// A line's row and its comment. The row is empty if it has nothing but separators.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let (row, comment) = match line.find('#') {
        Some(at) if !is_failed_value(&line[..at], &line[at + 1..]) => line.split_at(at),
        _ => (line, ""),
    };
    (row.trim_end_matches(is_filler), comment.trim_start_matches('#'))
}

/// Whether the `#` between `before` and `after` is part of a cell: a spreadsheet's `#N/A` or `#DIV/0!` in
/// any language, or the `1.#INF` of C on Windows. Taken for a comment, it would hide a row or a value.
fn is_failed_value(before: &str, after: &str) -> bool {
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
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_filler).filter(|word| !word.is_empty())
}

/// Where the cells of a row lie, without their quotes and padding.
#[derive(Debug, Clone, Default)]
pub(super) struct Cells {
    ranges: Vec<Range<usize>>,
    /// Empty cells before the first that has a value. They are not in `ranges`.
    pub indent: usize,
    pub semicolons: bool,
}

impl Cells {
    pub fn split(&mut self, row: &str) {
        let holds = |byte| row.as_bytes().contains(&byte);
        self.semicolons = holds(b';');
        if self.semicolons || holds(b'|') {
            self.split_at(row, if self.semicolons { b';' } else { b'|' });
        } else if !holds(b',') || !self.split_at_commas(row) {
            self.ranges.clear();
            let cells = row.split(is_blank).filter(|cell| !cell.is_empty());
            self.ranges.extend(cells.map(|cell| inside(row, cell.trim_end_matches(','))));
        }
        self.indent = self.ranges.iter().take_while(|range| range.start == range.end).count();
        self.ranges.drain(..self.indent);
    }

    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    pub fn get<'a>(&self, row: &'a str, index: usize) -> &'a str {
        &row[self.ranges[index].clone()]
    }

    pub fn all<'a>(&self, row: &'a str) -> impl Iterator<Item = &'a str> {
        self.ranges.iter().map(|range| &row[range.clone()])
    }

    /// Says whether commas are this row's separator.
    fn split_at_commas(&mut self, row: &str) -> bool {
        self.split_at(row, b',');
        !self.all(row).any(|cell| cell.contains(is_blank))
            || row.split(is_blank).any(|piece| piece.trim_end_matches(',').matches(',').count() > 1)
    }

    fn split_at(&mut self, row: &str, separator: u8) {
        self.ranges.clear();
        let (mut start, mut in_quotes) = (0, false);
        for (at, byte) in row.bytes().enumerate() {
            in_quotes ^= byte == b'"';
            if byte == separator && !in_quotes {
                self.ranges.push(inside(row, &row[start..at]));
                start = at + 1;
            }
        }
        self.ranges.push(inside(row, &row[start..]));
    }
}

/// Where in `row` the contents of its piece `cell` lie.
fn inside(row: &str, cell: &str) -> Range<usize> {
    let contents = cell.trim_matches(|c| c == '"' || is_blank(c));
    let start = contents.as_ptr().addr() - row.as_ptr().addr();
    start..start + contents.len()
}
