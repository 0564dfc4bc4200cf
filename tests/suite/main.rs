//! `gen`, `grade` and `merge` as users run them, and the vectors that ship.

mod commands;
#[path = "../oracle/mod.rs"]
mod oracle;
mod outside;
mod probe;
mod shards;
mod strength;
mod vectors;

use std::{fs, path::PathBuf};

use assert_cmd::Command;
use serde_json::Value as Json;
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PROGRAM: &str = env!("CARGO_BIN_EXE_rastergold");
const PINNED: &str = "--size 64x64 --samples 1 --cull none";
const SIX: &str = "--format text --columns x0,y0,x1,y1,x2,y2";

/// An empty folder to run the program in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.file(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.file(name)).unwrap()
    }

    /// Standard output and standard error of a command that must end with this status.
    fn ends(&self, status: i32, arguments: &str) -> [String; 2] {
        let output = Command::new(PROGRAM)
            .current_dir(self.0.path())
            .args(arguments.split_whitespace())
            .output()
            .unwrap();
        let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments}\n{}", printed[1]);
        printed
    }

    fn run(&self, arguments: &str) -> String {
        let [out, _] = self.ends(0, arguments);
        out
    }

    fn refuse(&self, arguments: &str) -> String {
        let [_, message] = self.ends(2, arguments);
        message
    }

    fn json(&self, arguments: &str) -> Json {
        serde_json::from_str(&self.run(arguments)).unwrap()
    }
}

/// The bins and faults of `grade --json`.
fn items(grade: &Json) -> impl Iterator<Item = &Json> {
    ["bins", "faults"].into_iter().flat_map(|part| grade[part]["items"].as_array().unwrap())
}

fn names_where(grade: &Json, holds: impl Fn(&Json) -> bool) -> Vec<&str> {
    items(grade).filter(|item| holds(item)).map(|item| item["name"].as_str().unwrap()).collect()
}

fn missed(grade: &Json) -> Vec<&str> {
    names_where(grade, |item| item["status"] == "missed")
}

/// The rows of a table of numbers. Those of the suites fit a float exactly.
fn numbers(table: &str) -> Vec<Vec<f64>> {
    table.lines().map(|row| row.split(' ').map(|cell| cell.parse().unwrap()).collect()).collect()
}
