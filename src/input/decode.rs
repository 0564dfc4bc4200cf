//! From a file's bytes to UTF-8, by what its first bytes say.

use std::io::{self, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::{Error, Result};

pub(super) type Reader = Box<dyn Read + Send>;

const UNPACK: &str = "unpack it, or compress it with gzip";
const SAVE_AS_CSV: &str = "save the sheet as CSV, or unpack the archive";
const SAVE_AS_UTF8: &str = "save it as UTF-8";

/// First bytes, what they mark, and the remedy.
const NOT_READ: [(&[u8], &str, &str); 7] = [
    (b"PK\x03\x04", "a workbook or a zip archive", SAVE_AS_CSV),
    (b"\xd0\xcf\x11\xe0", "a workbook", SAVE_AS_CSV),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"\xfd7zX", "compressed with xz", UNPACK),
    (b"BZh9", "compressed with bzip2", UNPACK),
    (b"\xff\xfe\0\0", "UTF-32", SAVE_AS_UTF8),
    (b"\0\0\xfe\xff", "UTF-32", SAVE_AS_UTF8),
];

/// Unpacks gzip and decodes UTF-16. Anything else passes through untouched.
pub(super) fn decoded(mut reader: Reader) -> Result<Reader> {
    let mut head = first_bytes(&mut reader)?;
    if head.starts_with(b"\x1f\x8b") {
        reader = Box::new(Gzip(MultiGzDecoder::new(Cursor::new(head).chain(reader))));
        head = first_bytes(&mut reader)?;
    }
    if let Some((_, kind, remedy)) = NOT_READ.iter().find(|(magic, ..)| head.starts_with(magic)) {
        return Err(Error::new(format!("the file is {kind}"), *remedy));
    }
    if let Some(mark) = missing_utf16_mark(&head) {
        head.splice(..0, mark);
    }
    let utf16 = matches!(head[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let whole = Cursor::new(head).chain(reader);
    Ok(if utf16 { Box::new(DecodeReaderBytesBuilder::new().build(whole)) } else { Box::new(whole) })
}

/// Enough to tell the kind of file by, without waiting on a pipe for more.
fn first_bytes(reader: &mut Reader) -> io::Result<Vec<u8>> {
    let mut head = vec![0; 512];
    let mut length = 0;
    while length < 4 {
        match read_some(reader, &mut head[length..])? {
            0 => break,
            count => length += count,
        }
    }
    head.truncate(length);
    Ok(head)
}

pub(super) fn read_some(reader: &mut Reader, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

/// UTF-16 without a byte-order mark shows by the zero in each ASCII character.
fn missing_utf16_mark(head: &[u8]) -> Option<[u8; 2]> {
    let (units, _) = head.as_chunks::<2>();
    let mostly_ascii = |zero: usize| {
        2 * units.iter().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count() > units.len()
    };
    let marks = [(1, [0xff, 0xfe]), (0, [0xfe, 0xff])];
    let (_, mark) = marks.into_iter().find(|&(zero, _)| mostly_ascii(zero))?;
    (!head.starts_with(&mark)).then_some(mark)
}

/// Says in a user's words what the decoder's errors mean.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => io::Error::new(error.kind(), "the gzip data is cut short"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                io::Error::new(error.kind(), format!("the gzip data is damaged ({error})"))
            }
            _ => error,
        })
    }
}
