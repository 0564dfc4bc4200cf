//! The lines above the first triangle: comments, titles and the header.

use super::{
    cells::{Cells, split_comment},
    header::{Header, POSITIONS, is_header},
};
use crate::{
    Error, Result, Value,
    error::quoted,
    input::{Lines, words},
    scene::ReadOptions,
};

const MAX_TITLE_LINES: usize = 100;

pub(super) struct Preamble {
    pub header: Header,
    /// Empty cells to the left of the header.
    pub indent: usize,
    /// Without a header row, the preamble ends by reading the first triangle's line: its number and row.
    pub first_row: Option<(u64, String)>,
}

/// What a line that is not a header looks like.
enum Look {
    Row,
    Title,
    /// Above a header it is a title. Without one it may be a mistyped row, or a header of unknown names.
    Unclear,
}

pub(super) fn read(lines: &mut Lines, options: &ReadOptions) -> Result<Preamble> {
    let mut cells = Cells::default();
    let (mut titles, mut unclear, mut commented) = (0, None, None);
    while let Some(line) = lines.next_line()? {
        let text = line.text();
        let (row, comment) = split_comment(&text);
        let here = |error: Error| error.at_line(line.number);
        if row.is_empty() {
            if let Ok(header) = Header::new(words(comment), &ReadOptions::default()) {
                commented = Some((line.number, header));
            }
            continue;
        }
        cells.split(row);
        if is_header(words(row)) {
            let header = Header::new(cells.all(row), options).map_err(here)?;
            return Ok(Preamble { header, indent: cells.indent, first_row: None });
        }
        match look(row, options) {
            Look::Row => {
                unclear.map_or(Ok(()), Err)?;
                if let Some((number, header)) = commented {
                    check_commented(&header, cells.count()).map_err(|error| error.at_line(number))?;
                }
                let header = Header::new(POSITIONS, options)?;
                return Ok(Preamble {
                    header,
                    indent: cells.indent,
                    first_row: Some((line.number, row.into())),
                });
            }
            Look::Title if titles < MAX_TITLE_LINES => {}
            _ => drop(unclear.get_or_insert_with(|| here(neither(row)))),
        }
        titles += 1;
        if titles > MAX_TITLE_LINES {
            break;
        }
    }
    Err(unclear.unwrap_or_else(no_triangles))
}

fn look(row: &str, options: &ReadOptions) -> Look {
    let (mut count, mut numbers, mut numeric) = (0, 0, 0);
    for word in words(row) {
        let digits = word.bytes().filter(u8::is_ascii_digit).count();
        let hex = (options.is_hex() && word.bytes().all(|byte| byte.is_ascii_hexdigit()))
            || word.contains("0x")
            || word.contains("'h");
        let number = hex || word.parse::<Value>().is_ok();
        count += 1;
        numbers += usize::from(number);
        let mostly_digits = digits > 0 && digits >= word.matches(char::is_alphabetic).count();
        numeric += usize::from(number || mostly_digits || word.starts_with(|c: char| c.is_ascii_digit()));
    }
    if (numeric >= 4 && 2 * numeric > count) || (numbers == count && count > 1) {
        Look::Row
    } else if numeric >= 3 || 2 * numeric > count || count == POSITIONS.len() {
        Look::Unclear
    } else {
        Look::Title
    }
}

/// Refuses a header in a comment, where it names the rows' columns otherwise than they would be read.
fn check_commented(header: &Header, columns: usize) -> Result<()> {
    let harmless = match Header::new(POSITIONS, &ReadOptions::default()) {
        Ok(plain) if columns == POSITIONS.len() => {
            header.names.len() != columns || header.shape == plain.shape
        }
        _ => header.names.len() != columns,
    };
    if harmless {
        return Ok(());
    }
    Err(Error::new(
        "the header is inside a comment, and without one the columns are x0 y0 x1 y1 x2 y2",
        "remove the # before it (numpy's savetxt leaves it out with comments='')",
    ))
}

fn neither(row: &str) -> Error {
    Error::new(
        format!("{} is neither a triangle nor a header", quoted(row)),
        "a row is x0 y0 x1 y1 x2 y2, and a header uses those names; put # before any other text",
    )
}

pub(super) fn no_triangles() -> Error {
    Error::new("the scene has no triangles", "write one on each row, as x0 y0 x1 y1 x2 y2")
}
