//! Cutting a row into cells.
//!
//! A row has one kind of separator: semicolons or bars if it has any; or else blanks, if they part values
//! that have at most one comma each; or else commas. A comma that is left inside a cell is a decimal mark.

use std::ops::Range;

use crate::input::{is_blank, is_failed_value, is_filler};

/// A line's row and its comment. The row is empty if it has nothing but separators.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let (row, comment) = match line.find('#') {
        Some(at) if !is_failed_value(&line[..at], &line[at + 1..]) => line.split_at(at),
        _ => (line, ""),
    };
    (row.trim_end_matches(is_filler), comment.trim_start_matches('#'))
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
