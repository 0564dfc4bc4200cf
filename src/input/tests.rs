//! The same lines come out of a file however it is encoded, packed, or cut into reads.

use std::io::{self, Cursor, Read, Write};

use flate2::{Compression, write::GzEncoder};

use super::*;

/// Gives one byte at a time, as a slow pipe may.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

fn lines(reader: impl Read + Send + 'static) -> Result<Vec<(String, bool)>> {
    let (mut lines, mut all) = (Lines::new("file", reader)?, Vec::new());
    while let Some(line) = lines.next_line()? {
        all.push((line.text().into(), line.ended));
        assert_eq!(line.number, all.len() as u64);
    }
    Ok(all)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_encoding_ending_and_packing_gives_the_same_lines() {
    let expected = [("a é 三", true), ("", true), ("b", true), ("last", false)].map(|(l, e)| (l.into(), e));
    for (mark, ending) in ["", "\u{feff}"].into_iter().flat_map(|m| ["\n", "\r\n", "\r"].map(|e| (m, e))) {
        let text = format!("{mark}a é 三\n\nb\nlast").replace('\n', ending);
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            let two_members = [gzip(&bytes[..7]), gzip(&bytes[7..])].concat();
            for file in [gzip(&bytes), two_members, bytes] {
                assert_eq!(lines(Cursor::new(file.clone())).unwrap(), expected, "{file:?}");
                assert_eq!(lines(Trickle(Cursor::new(file.clone()))).unwrap(), expected, "{file:?}");
                let mut whole = Lines::new("file", Trickle(Cursor::new(file))).unwrap();
                assert_eq!(whole.peek().unwrap(), Some(b'a'));
                assert_eq!(whole.into_text(1).unwrap(), "a é 三\n\nb\nlast");
            }
        }
    }
}

#[test]
fn lines_of_every_length_survive_the_ends_of_the_buffer() {
    let expected: Vec<_> = (0..900).chain([200_000, 3]).map(|length| ("x".repeat(length), true)).collect();
    let text: String = expected.iter().map(|(line, _)| format!("{line}\r\n")).collect();
    assert_eq!(lines(Cursor::new(text)).unwrap(), expected);
}

#[test]
fn gzip_that_is_cut_anywhere_or_damaged_is_an_error() {
    let mut packed = gzip(b"0 0 1 0 0 1\n0 0 2 0 0 2\n");
    for length in 2..packed.len() {
        let error = lines(Cursor::new(packed[..length].to_vec())).unwrap_err();
        assert!(error.cause().contains("gzip") && error.file() == Some("file"), "{length}: {error}");
    }
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert!(lines(Cursor::new(packed)).unwrap_err().cause().contains("damaged"));
}

#[test]
fn endless_input_is_refused_at_the_limit() {
    let error = lines(Cursor::new("first\n").chain(io::repeat(b'1'))).unwrap_err();
    assert_eq!((error.line(), error.cause()), (Some(2), "the line is too long"));
    let error = Lines::new("file", io::repeat(b'\n')).unwrap().into_text(1).unwrap_err();
    assert_eq!(error.cause(), "the file is too large");
}
