//! Reads what a design printed, a row at a time and in constant memory. `docs/check.md` has the rules.

mod decode;
mod field;
mod layout;
mod number;
mod options;
mod own;
mod parser;
mod row;
mod sieve;
mod skim;
mod tokens;

use std::{
    collections::{BTreeSet, VecDeque},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use layout::{Layout, Start};
pub(crate) use options::{Base, LogOptions, Marker};
use own::{Ends, Header, json_kind};
use parser::{Found, Parser, words};
pub(crate) use row::{Mask, Named, Record, Row, Shape};
use sieve::{Sieve, Sifted};
use tokens::tokens;

use super::{Catalog, TraceFormat};
use crate::{
    Error, Result,
    input::{self, Line, Lines},
    model::{Rasterizer, Unit},
};

/// How many lines of data are read ahead to settle the shape, and how many lines of any kind are kept meanwhile.
const LOOKAHEAD: (usize, usize) = (256, 1 << 16);

#[derive(Debug, Clone, Copy)]
pub(crate) enum Entry<'a> {
    Row(&'a Row),
    Record(&'a Record),
}

/// What a log held beside its rows, for a report that hides nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    pub rows: u64,
    pub markers: u64,
    /// Lines that are neither data nor comments, and the number of the first.
    pub skipped: (u64, u64),
    /// Comments that would be data without their mark.
    pub commented_rows: u64,
    /// Fields that were passed over.
    pub ignored: Vec<String>,
    /// Kinds of record that nothing reads, such as `span`.
    pub unread_records: BTreeSet<String>,
}

/// A log being read.
#[derive(Debug)]
pub(crate) struct Log {
    pub shape: Shape,
    /// False for JSON Lines whose header says that it has no rows.
    pub has_rows: bool,
    /// Roughly how many lines have been read, for a progress bar.
    pub progress: Arc<AtomicU64>,
    lines: Lines,
    /// Lines that were read to settle the shape: number, bytes, and whether the line ended.
    ahead: VecDeque<(u64, Vec<u8>, bool)>,
    parser: Parser,
}

impl Log {
    /// Opens a file, or standard input for `-`. `rasterizers` are the scene's.
    pub fn open(path: &Path, rasterizers: &[Arc<Rasterizer>], options: &LogOptions) -> Result<Self> {
        Self::new(Lines::open(path)?, rasterizers, options)
    }

    pub fn new(lines: Lines, rasterizers: &[Arc<Rasterizer>], options: &LogOptions) -> Result<Self> {
        let mut lines = lines.without_colors();
        let names = Catalog::new(rasterizers, Unit::Tile).columns.into_iter().map(|column| column.name);
        let mut sieve = Sieve::new(options, names.collect());
        let (mut ahead, mut tally) = (VecDeque::new(), Tally::default());
        let start = read_start(&mut lines, &sieve, &mut ahead, &mut tally)?;

        let mut options = options.clone();
        let hex_name = matches!(input::extension(lines.name()).as_str(), "hex" | "mem" | "memh");
        if hex_name && start.data.iter().all(|line| tokens(line).count() == 1) {
            options.format.get_or_insert(TraceFormat::Hex);
        }
        let settled = Layout { rasterizers, options: &options, start: &start }.settle();
        let (mut shape, decoder, ignored) = settled.map_err(|error| error.in_file(lines.name()))?;
        if !decoder.decimal {
            sieve.base = Base::Hex;
        }
        shape.numbered |= options.marker.is_some();
        let parser = Parser {
            plain: decoder.decimal && sieve.takes_plain_lines(),
            sieve,
            decoder,
            heading: start.heading,
            marked: options.marker.as_ref().and_then(|marker| marker.ends.then_some(0)),
            marker: options.marker,
            own: start.header.format.is_some(),
            headers: 0,
            ends: Ends::default(),
            tally: Tally { ignored, ..tally },
            row: shape.blank_row(),
            record: Record::default(),
        };
        Ok(Self {
            shape,
            has_rows: !start.header.without_rows,
            progress: Arc::default(),
            lines,
            ahead,
            parser,
        })
    }

    /// The file's name, for messages.
    pub fn name(&self) -> &str {
        self.lines.name()
    }

    pub fn tally(&self) -> &Tally {
        &self.parser.tally
    }

    /// The next row or record.
    #[inline]
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>> {
        Ok(match self.advance()? {
            Found::Row => Some(Entry::Row(&self.parser.row)),
            Found::Record => Some(Entry::Record(&self.parser.record)),
            Found::Nothing => None,
        })
    }

    /// The next row, passing over records.
    pub fn next_row(&mut self) -> Result<Option<&Row>> {
        loop {
            match self.advance()? {
                Found::Row => return Ok(Some(&self.parser.row)),
                Found::Record => {}
                Found::Nothing => return Ok(None),
            }
        }
    }

    /// Whether a header or a marker shows that something wrote the log, even if it has no rows.
    pub fn shows_life(&self) -> bool {
        self.parser.own || self.parser.heading.is_some() || self.parser.tally.markers > 0
    }

    /// Once all is read: why a log with a header of ours is not whole, for a scene of this many triangles.
    pub fn flaw(&self, triangles: u64) -> Option<String> {
        let Parser { own, headers, ends, tally, .. } = &self.parser;
        if !own {
            None
        } else if ends.records < *headers {
            Some("the log has a rastergold header but no end record, so it is cut off".into())
        } else if ends.rows != tally.rows {
            Some(format!("the log's end record counts {} rows, and the log has {}", ends.rows, tally.rows))
        } else if ends.triangles != triangles {
            Some(format!(
                "the log's end record counts {} triangles, and the scene has {triangles}",
                ends.triangles
            ))
        } else {
            None
        }
    }

    #[inline]
    fn advance(&mut self) -> Result<Found> {
        loop {
            let held = self.ahead.pop_front();
            let line = match &held {
                Some((number, bytes, ended)) => Line { number: *number, bytes, ended: *ended },
                None => match self.lines.next_line()? {
                    Some(line) => line,
                    None => return Ok(Found::Nothing),
                },
            };
            self.progress.store(line.number, Ordering::Relaxed);
            let (number, ended) = (line.number, line.ended);
            match self.parser.line(line, &self.shape) {
                Ok(Found::Nothing) => {}
                Ok(found) => return Ok(found),
                Err(error) if !ended && self.parser.tally.rows > 0 => {
                    let remedy =
                        "the log stops in the middle of this line: let the simulation end, and $fclose it";
                    return Err(error.with_remedy(remedy).in_file(self.name()).at_line(number));
                }
                Err(error) => return Err(error.in_file(self.name()).at_line(number)),
            }
        }
    }
}

/// Reads the header and the first lines of data. All but chatter is kept in `ahead`.
fn read_start(
    lines: &mut Lines,
    sieve: &Sieve,
    ahead: &mut VecDeque<(u64, Vec<u8>, bool)>,
    tally: &mut Tally,
) -> Result<Start> {
    let (mut start, name) = (Start::default(), lines.name().to_owned());
    while start.data.len() < LOOKAHEAD.0 && ahead.len() < LOOKAHEAD.1 {
        let Some(line) = lines.next_line()? else { break };
        let here = |error: Error| error.in_file(&name).at_line(line.number);
        let at_top = start.data.is_empty();
        match sieve.sift(line.bytes) {
            Sifted::Blank => continue,
            // Until the radix is settled, only a prefix can tell chatter from hex.
            Sifted::Chatter if !sieve.takes_plain_lines() => {
                tally.skip(line.number);
                continue;
            }
            Sifted::Comment(text) if at_top => {
                start.header.comment(&String::from_utf8_lossy(text)).map_err(here)?
            }
            Sifted::Heading(text) if at_top => start.heading = Some(words(text)),
            Sifted::Data(text) => match json_kind(text) {
                Some(b"header") if at_top => start.header = Header::json(text).map_err(here)?,
                None | Some(b"cover") => start.data.push(text.to_vec()),
                Some(_) => {}
            },
            _ => {}
        }
        ahead.push_back((line.number, line.bytes.to_vec(), line.ended));
    }
    if start.header.format.is_none() {
        start.header = Header::default();
    }
    Ok(start)
}
