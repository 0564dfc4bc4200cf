//! The `rastergold` command as users run it: `trace`, `widths`, `profile`, and the examples in the docs.

mod docs;
mod formats;
mod kit;
mod output;
mod profile;

use std::{fs, path::Path};

use assert_cmd::Command;
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Depth, w and one attribute, with a triangle of zero area in the middle.
const SCENE: &str = "\
x0 y0 z0 w0 a0 x1 y1 z1 w1 a1 x2 y2 z2 w2 a2
0.5 0.5 0 1 0 4.5 0.5 1 4 1 0.5 4.5 0 1 -2
1 1 0 1 0 3 3 0 1 0 5 5 0 1 0
2 7.25 0.5 2 -7 13 1 0.25 1 3 11.5 12 1 3 0
";

/// An empty folder with `scene.txt` in it.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("scene.txt", SCENE);
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rastergold"));
        command.current_dir(self.path()).args(arguments.split_whitespace());
        command
    }

    /// Standard output of a command that must succeed.
    fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).assert().success().get_output().stdout.clone()).unwrap()
    }

    /// Standard error of a command that must exit with 2.
    fn refuse(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).assert().code(2).get_output().stderr.clone()).unwrap()
    }
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

fn schema(name: &str) -> jsonschema::Validator {
    let text = fs::read_to_string(format!("{ROOT}/docs/schemas/{name}.schema.json")).unwrap();
    jsonschema::validator_for(&json(&text)).unwrap()
}
