//! Rows that are cut from a table unread, so that several threads can read at once.

use super::{Parser, Table, blank, cells::split_comment};
use crate::{
    Result,
    input::Line,
    scene::{Lot, Lots, Triangle},
};

/// Lines of which each is a triangle or an error, and none changes how a later one is read.
#[derive(Debug)]
pub(in crate::scene) struct Rows {
    file: String,
    parser: Parser,
    text: Vec<u8>,
    /// Where in `text` each line ends.
    ends: Vec<usize>,
    last_line: u64,
}

impl Table {
    pub fn into_lots<'a>(mut self) -> Lots<'a> {
        Box::new(move |size| {
            let mut lot = Lot::default();
            while lot.unread.is_none() && lot.read.len() < size {
                let Some(triangle) = self.next() else { break };
                lot.read.push(triangle);
                lot.unread = self.cut_rows(size - lot.read.len());
            }
            lot
        })
    }

    /// Takes at most `size` of the next lines.
    fn cut_rows(&mut self, size: usize) -> Option<Rows> {
        let Parser { marks, header, .. } = &self.parser;
        // A line that starts as a number is then no blank, no comment and not the header again.
        let starts_as_number = |bytes: &[u8]| matches!(bytes.first(), Some(b'0'..=b'9' | b'-'));
        if self.failed || !self.ahead.is_empty() || starts_as_number(header.names[0].as_bytes()) {
            return None;
        }
        let (mut text, mut ends) = (Vec::new(), Vec::new());
        let (count, last_line) = self.lines.take_lines(|bytes| {
            starts_as_number(bytes).then_some(()).filter(|()| ends.len() < size)?;
            let (row, ending) = bytes.split_at(memchr::memchr2(b'\n', b'\r', bytes)?);
            let ending = [&b"\n"[..], b"\r\n"].into_iter().find(|known| ending.starts_with(known))?;
            marks.stay_after(row).then_some(())?;
            text.extend_from_slice(row);
            ends.push(text.len());
            Some(row.len() + ending.len())
        });
        let parser = (count > 0).then(|| self.parser.clone())?;
        self.parser.count += count;
        Some(Rows { file: self.lines.name().into(), parser, text, ends, last_line })
    }
}

impl Rows {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn last_number(&self) -> u64 {
        self.parser.count + self.len() as u64 - 1
    }

    pub fn show_each(mut self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        let (mut triangle, mut start) = (blank(), 0);
        for (number, &end) in (self.last_line + 1 - self.len() as u64..).zip(&self.ends) {
            let line = Line { number, bytes: &self.text[start..end], ended: true };
            start = end;
            if self.parser.parse_quickly(line, &mut triangle) {
                visit(&triangle)?;
                continue;
            }
            let parsed = self.parser.parse(split_comment(&line.text()).0, number);
            parsed.map_err(|error| error.in_file(&self.file))?.iter().try_for_each(&mut *visit)?;
        }
        Ok(())
    }
}
