//! Triangle tables, read a row at a time.

mod cells;
mod header;
mod marks;
mod preamble;
mod quick;
mod row;
mod rows;

use std::collections::VecDeque;

use cells::{Cells, split_comment};
pub(super) use header::{BOX, EDGES};
use header::{Header, is_header};
use marks::Marks;
use quick::Numbers;
use row::Row;
pub(super) use rows::Rows;

use super::{Layout, ReadOptions, Triangle, Vertex};
use crate::{
    Error, Result, Value,
    input::{Line, Lines, words},
};

/// How many rows are held back while a later one may still show what the commas mean.
const MAX_ROWS_AHEAD: usize = 10_000;

/// The triangles of a table. The first error ends them.
#[derive(Debug)]
pub(super) struct Table {
    lines: Lines,
    parser: Parser,
    ahead: VecDeque<Triangle>,
    failed: bool,
}

impl Table {
    /// Reads as far as the first triangle, which there must be.
    pub fn new(mut lines: Lines, options: &ReadOptions) -> Result<Self> {
        let preamble = preamble::read(&mut lines, options).map_err(|error| error.in_file(lines.name()))?;
        let parser = Parser {
            header: preamble.header,
            has_header_row: preamble.first_row.is_none(),
            indent: preamble.indent,
            cells: Cells::default(),
            numbers: Numbers::default(),
            marks: Marks::default(),
            options: options.clone(),
            count: 0,
        };
        let mut table = Self { lines, parser, ahead: VecDeque::new(), failed: false };
        table.start(preamble.first_row).map_err(|error| error.in_file(table.lines.name()))?;
        Ok(table)
    }

    pub fn layout(&self) -> &Layout {
        &self.parser.header.layout
    }

    fn start(&mut self, first_row: Option<(u64, String)>) -> Result<()> {
        if let Some((line, row)) = first_row {
            self.ahead.extend(self.parser.parse(&row, line)?);
        }
        self.read_ahead()?;
        if self.ahead.is_empty() { Err(preamble::no_triangles()) } else { Ok(()) }
    }

    /// Shows each triangle in turn, without moving it or allocating for it.
    pub fn show_each(mut self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        let mut triangle = blank();
        while self.read(&mut triangle).map_err(|error| error.in_file(self.lines.name()))? {
            visit(&triangle)?;
        }
        Ok(())
    }

    /// Puts the next triangle in `triangle`, and says whether there was one.
    fn read(&mut self, triangle: &mut Triangle) -> Result<bool> {
        if self.ahead.is_empty()
            && let Some(line) = self.lines.next_line()?
        {
            if self.parser.parse_quickly(line, triangle) {
                return Ok(true);
            }
            self.ahead.extend(self.parser.parse(split_comment(&line.text()).0, line.number)?);
        }
        self.read_ahead()?;
        Ok(self.ahead.pop_front().map(|next| *triangle = next).is_some())
    }

    /// Reads until a triangle is ready and no number in it is in doubt, or to the end.
    fn read_ahead(&mut self) -> Result<()> {
        while self.ahead.is_empty() || (self.parser.marks.in_doubt() && self.ahead.len() < MAX_ROWS_AHEAD) {
            let Some(line) = self.lines.next_line()? else { break };
            self.ahead.extend(self.parser.parse(split_comment(&line.text()).0, line.number)?);
        }
        self.parser.marks.check()
    }
}

fn blank() -> Triangle {
    let vertex = || Vertex::new(Value::ZERO, Value::ZERO);
    Triangle::new(0, [vertex(), vertex(), vertex()])
}

impl Iterator for Table {
    type Item = Result<Triangle>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let mut triangle = blank();
        match self.read(&mut triangle) {
            Ok(found) => found.then_some(Ok(triangle)),
            Err(error) => {
                self.failed = true;
                Some(Err(error.in_file(self.lines.name())))
            }
        }
    }
}

/// What the rows of a table share.
#[derive(Debug, Clone)]
struct Parser {
    header: Header,
    has_header_row: bool,
    indent: usize,
    cells: Cells,
    numbers: Numbers,
    marks: Marks,
    options: ReadOptions,
    count: u64,
}

impl Parser {
    /// Puts the row's triangle in `triangle`, unless the row needs [`Parser::parse`].
    fn parse_quickly(&mut self, line: Line, triangle: &mut Triangle) -> bool {
        if self.indent > 0 || self.marks.has_commas() {
            return false;
        }
        let Some(has_point) = self.numbers.read(line.bytes, &self.header, &mut triangle.vertices) else {
            return false;
        };
        if has_point {
            self.marks.note_point(line.number);
        }
        (triangle.number, triangle.line) = (self.count, line.number);
        self.count += 1;
        true
    }

    /// `None` for a blank row, and for the same header again, as in tables joined end to end.
    fn parse(&mut self, text: &str, line: u64) -> Result<Option<Triangle>> {
        if text.is_empty() {
            return Ok(None);
        }
        self.cells.split(text);
        if self.count == 0 {
            self.name_row_numbers();
        }
        let triangle = self.check_width(text).and_then(|()| {
            let Self { header, cells, marks, count, .. } = self;
            Row { text, line, cells, header, marks }.triangle(*count)
        });
        match triangle {
            Ok(triangle) => {
                self.count += 1;
                Ok(Some(triangle))
            }
            Err(_) if words(text).map(str::to_ascii_lowercase).eq(self.header.names.iter().cloned()) => {
                Ok(None)
            }
            Err(_) if is_header(words(text)) => Err(Error::new(
                "this header differs from the columns of the rows above it",
                "give a table one header, above all its rows, and put # before any other text",
            )
            .at_line(line)),
            Err(error) => Err(error.at_line(line)),
        }
    }

    /// Takes a first column that has values but no name for `tri`, which is how pandas writes a table.
    fn name_row_numbers(&mut self) {
        let names = ["tri"].into_iter().chain(self.header.names.iter().map(String::as_str));
        if (self.cells.indent + 1, self.cells.count()) == (self.indent, self.header.names.len() + 1)
            && let Ok(header) = Header::new(names, &self.options)
        {
            (self.header, self.indent) = (header, self.cells.indent);
        }
    }

    fn check_width(&self, text: &str) -> Result<()> {
        let (found, wanted) = (self.cells.count(), self.header.names.len());
        if found == wanted && self.cells.indent == self.indent {
            return Ok(());
        }
        let values = if found == 1 { "1 value".into() } else { format!("{found} values") };
        let cause = match self.has_header_row {
            _ if found == wanted => "the row starts in another column than the first one does".into(),
            true => format!("the row has {values}, but the header names {wanted}"),
            false => format!("the row has {values}, but a table without a header has x0 y0 x1 y1 x2 y2"),
        };
        let commas_inside = self.cells.all(text).any(|cell| cell.contains(','));
        let remedy = if commas_inside && found < wanted {
            "give every column a value, with one kind of separator: a comma here is read as a decimal mark"
        } else if found > wanted && text.contains(',') && !commas_inside {
            "name every column in a header row; decimal commas need semicolons or tabs between the values"
        } else if found > wanted {
            "name every column in a header row, such as x0 y0 z0 x1 y1 z1 x2 y2 z2; row numbers are tri"
        } else {
            "give every column a value, and put # before a line that is not a triangle"
        };
        Err(Error::new(cause, remedy))
    }
}
