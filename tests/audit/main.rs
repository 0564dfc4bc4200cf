//! `rastergold audit` and `rastergold infer`, as users run them.

mod audit;
mod infer;
mod scenes;

use std::fs;

use assert_cmd::Command;
use serde_json::Value as Json;
use tempfile::TempDir;

/// A folder with `scene.txt`, and the flags that every command gets.
struct Bench {
    folder: TempDir,
    flags: String,
}

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Bench {
    fn new(scene: &str, flags: &str) -> Self {
        let bench = Self { folder: TempDir::new().unwrap(), flags: flags.into() };
        bench.write("scene.txt", scene);
        bench
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rastergold"));
        let words = arguments.split_whitespace().chain(self.flags.split_whitespace());
        let output = command.current_dir(self.folder.path()).args(words).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    /// The rows of a design that the model stands in for.
    fn design(&self, flags: &str) -> Vec<String> {
        let run = self.run(&format!("trace scene.txt {flags}"));
        assert_eq!(run.status, 0, "{}", run.err);
        run.out.lines().filter(|line| !line.starts_with('#')).map(String::from).collect()
    }

    /// Runs a command, given with any flags of its own, on the scene and a log of these rows.
    fn on(&self, rows: &[String], command: &str) -> Run {
        self.write("log.txt", &rows.iter().map(|row| format!("{row}\n")).collect::<String>());
        self.run(&format!("{command} scene.txt log.txt"))
    }
}

impl Run {
    fn json(&self) -> Json {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    #[track_caller]
    fn says(&self, status: i32, phrases: &[&str]) {
        let all = format!("{}{}", self.out, self.err);
        assert_eq!(self.status, status, "{all}");
        assert!(phrases.iter().all(|phrase| all.contains(phrase)), "{phrases:?} in\n{all}");
    }
}

fn fields(row: &str) -> Vec<i64> {
    row.split_whitespace().map(|field| field.parse().unwrap()).collect()
}
