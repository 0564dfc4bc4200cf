//! Numbered lines, read through one buffer.

use std::{
    borrow::Cow,
    fmt,
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
};

use super::{
    decode::{Reader, decoded, read_some},
    is_standard_input,
};
use crate::{Error, Result};

const MAX_LINE_BYTES: usize = 16 << 20;
const BUFFER_BYTES: usize = 64 << 10;
const ESCAPE: u8 = 0x1b;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line without its ending.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub number: u64,
    /// UTF-8, except for what a legacy code page has left in it.
    pub bytes: &'a [u8],
    /// False for a last line that stops without a line ending.
    pub ended: bool,
}

impl<'a> Line<'a> {
    /// Bytes that are not UTF-8 become U+FFFD, which is part of no number or name.
    pub fn text(&self) -> Cow<'a, str> {
        str::from_utf8(self.bytes).map_or_else(|_| String::from_utf8_lossy(self.bytes), Cow::Borrowed)
    }
}

/// A user's file, read a line at a time. LF, CRLF and CR each end a line. Errors name the file.
pub(crate) struct Lines {
    name: String,
    reader: Reader,
    /// `buffer[start..end]` is read but not yet handed out.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    number: u64,
    after_cr: bool,
    exhausted: bool,
    drops_colors: bool,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if is_standard_input(path) {
            return Self::new("standard input", io::stdin());
        }
        Self::open_as(&path.display().to_string(), path)
    }

    /// Opens a file that messages call `name`.
    pub fn open_as(name: &str, path: &Path) -> Result<Self> {
        match File::open(path) {
            Ok(file) => Self::new(name, file),
            Err(error) => Err(with_io_remedy(error.into()).in_file(name)),
        }
    }

    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        Self::new(name, Cursor::new(text.to_owned()))
    }

    pub fn new(name: &str, reader: impl Read + Send + 'static) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            reader: decoded(Box::new(reader)).map_err(|error| with_io_remedy(error).in_file(name))?,
            buffer: vec![0; BUFFER_BYTES],
            start: 0,
            end: 0,
            number: 0,
            after_cr: false,
            exhausted: false,
            drops_colors: false,
        })
    }

    /// Leaves out the codes with which simulators colour their lines for a terminal.
    pub fn without_colors(self) -> Self {
        Self { drops_colors: true, ..self }
    }

    /// The file's name, for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        if self.after_cr && (self.start < self.end || self.fill()?) && self.buffer[self.start] == b'\n' {
            self.start += 1;
        }
        let mut length = 0;
        let ended = loop {
            let unsearched = &self.buffer[self.start + length..self.end];
            if let Some(index) = memchr::memchr2(b'\n', b'\r', unsearched) {
                length += index;
                break true;
            }
            length += unsearched.len();
            if !self.fill()? {
                break false;
            }
        };
        let mut line = self.start..self.start + length;
        self.after_cr = ended && self.buffer[line.end] == b'\r';
        if !ended && length == 0 {
            return Ok(None);
        }
        self.start = line.end + usize::from(ended);
        self.number += 1;
        if self.drops_colors && self.buffer[line.clone()].contains(&ESCAPE) {
            line.end = line.start + drop_colors(&mut self.buffer[line.clone()]);
        }
        // Files joined end to end have a mark in the middle too.
        let bytes = &self.buffer[line];
        Ok(Some(Line { number: self.number, bytes: without_mark(bytes), ended }))
    }

    /// Shows `take` what has been read but not handed out, as long as it answers with the length of a whole line
    /// at its start, line feed included. Gives how many lines it took, and the number of the last line so far.
    #[inline(always)]
    pub fn take_lines(&mut self, mut take: impl FnMut(&[u8]) -> Option<usize>) -> (u64, u64) {
        let (mut unread, mut count) = (&self.buffer[self.start..self.end], 0_u64);
        while !self.after_cr
            && let Some(length) = take(unread)
        {
            (unread, count) = (&unread[length..], count.wrapping_add(1));
        }
        (self.start, self.number) = (self.end - unread.len(), self.number + count);
        (count, self.number)
    }

    /// The next byte that is not white space. It stays unread.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        let mut blank = 0;
        loop {
            let unread = &self.buffer[self.start + blank..self.end];
            let shows = |byte: &&u8| !byte.is_ascii_whitespace() && !BYTE_ORDER_MARK.contains(byte);
            if let Some(&byte) = unread.iter().find(shows) {
                return Ok(Some(byte));
            }
            blank += unread.len();
            if blank >= MAX_LINE_BYTES || !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// What has been read from the file but not yet handed out. After [`Lines::peek`], it is the file's start.
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// All that is unread, with LF for every line ending. Its lines may be of any length.
    pub fn into_text(mut self, max_mebibytes: u64) -> Result<String> {
        let limit = max_mebibytes << 20;
        let mut bytes = self.buffer[self.start..self.end].to_vec();
        if !self.exhausted {
            let outcome = self.reader.by_ref().take(limit + 1).read_to_end(&mut bytes);
            outcome.map_err(|error| with_io_remedy(error.into()).in_file(&self.name))?;
        }
        if bytes.len() as u64 > limit {
            let remedy = format!("a file of this kind may hold up to {max_mebibytes} MiB of text");
            return Err(Error::new("the file is too large", remedy).in_file(&self.name));
        }
        bytes.drain(..bytes.len() - without_mark(&bytes).len());
        let text = String::from_utf8(bytes);
        let text = text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
    }

    /// Reads more, and says whether there was any.
    #[cold]
    fn fill(&mut self) -> Result<bool> {
        if self.exhausted {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let here = |error: Error| error.in_file(&self.name).at_line(self.number + 1);
        if self.end > MAX_LINE_BYTES {
            let remedy = format!("a line may have up to {} MiB; is this a text file?", MAX_LINE_BYTES >> 20);
            return Err(here(Error::new("the line is too long", remedy)));
        }
        if self.end == self.buffer.len() {
            self.buffer.resize((2 * self.end).min(MAX_LINE_BYTES + 1), 0);
        }
        let count = read_some(&mut self.reader, &mut self.buffer[self.end..]);
        let count = count.map_err(|error| here(with_io_remedy(error.into())))?;
        self.end += count;
        self.exhausted = count == 0;
        Ok(count > 0)
    }
}

impl fmt::Debug for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.name, self.number)
    }
}

/// Takes each `ESC [ ... m` out of a line, and gives the length of what is left.
#[cold]
fn drop_colors(line: &mut [u8]) -> usize {
    let (mut read, mut kept) = (0, 0);
    while read < line.len() {
        let code = line[read..].strip_prefix(&[ESCAPE, b'[']).and_then(|rest| {
            let end = rest.iter().position(|byte| !byte.is_ascii_digit() && *byte != b';')?;
            (rest[end] == b'm').then_some(end + 3)
        });
        line[kept] = line[read];
        kept += usize::from(code.is_none());
        read += code.unwrap_or(1);
    }
    kept
}

fn without_mark(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes.strip_prefix(BYTE_ORDER_MARK) {
        bytes = rest;
    }
    bytes
}

fn with_io_remedy(error: Error) -> Error {
    use io::ErrorKind::*;
    match error.io_kind() {
        None => error,
        Some(NotFound) => error.with_remedy("check the file's name and the working directory"),
        Some(IsADirectory) => error.with_remedy("name a file inside it"),
        Some(UnexpectedEof | InvalidInput | InvalidData) => {
            error.with_remedy("write or copy the file again, and let that finish")
        }
        Some(_) => error.with_remedy("check that the file can be read"),
    }
}
