//! `render`, `explain` and `accuracy`, run as a user runs them.
#![cfg(feature = "cli")]

mod accuracy;
mod explain;
mod render;
mod zoom;

use std::{fs, io::Cursor, process::Output};

use assert_cmd::Command;

/// Two triangles that share the diagonal of a square whose corners are samples.
const SQUARE: &str = "0.5 0.5 4.5 0.5 4.5 4.5\n0.5 0.5 4.5 4.5 0.5 4.5\n";

/// Runs a command, such as `render --size 4x4`, on a scene in a file.
fn run(scene: &str, line: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scene.txt"), scene).unwrap();
    let mut words: Vec<&str> = line.split_whitespace().collect();
    words.insert(1, "scene.txt");
    program().current_dir(&folder).args(words).output().unwrap()
}

fn program() -> Command {
    Command::new(env!("CARGO_BIN_EXE_rastergold"))
}

fn bytes(scene: &str, line: &str) -> Vec<u8> {
    let output = run(scene, line);
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn text(scene: &str, line: &str) -> String {
    String::from_utf8(bytes(scene, line)).unwrap()
}

fn assert_refused(scene: &str, line: &str, says: &str) {
    let output = run(scene, line);
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}: {message}");
    assert!(message.contains(says) && message.contains("help:"), "{line}: {message}");
}

/// Rows of red, green and blue.
type Image = Vec<Vec<[u8; 3]>>;

fn decode(png: &[u8]) -> Image {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut data).unwrap();
    assert_eq!((frame.color_type, frame.bit_depth), (png::ColorType::Rgb, png::BitDepth::Eight));
    data.chunks(frame.line_size).map(|row| row.as_chunks().0.to_vec()).collect()
}

fn image(scene: &str, flags: &str) -> Image {
    decode(&bytes(scene, &format!("render --format png {flags}")))
}
