//! `rastergold check`, the logs that it reads, its reports, and the scoreboard behind it.

mod browser;
mod findings;
mod hints;
mod logs;
mod released;
mod reports;
mod scoreboard;
mod streams;
mod tuned;

use std::{fs, path::Path};

use assert_cmd::Command;
use serde_json::Value as Json;
use tempfile::TempDir;

/// A square cut along its diagonal, with z = 1/2 and a = −1 throughout.
const SQUARE: &str = "\
x0 y0 z0 a0  x1 y1 z1 a1  x2 y2 z2 a2
0.5 0.5 0.5 -1  4.5 0.5 0.5 -1  4.5 4.5 0.5 -1
0.5 0.5 0.5 -1  4.5 4.5 0.5 -1  0.5 4.5 0.5 -1
";
/// Their codes in unorm24 and s16.16.
const Z: i64 = 1 << 23;
const A: i64 = -65536;

/// The triangle, x and y of each of its pixels. The diagonal is the first triangle's left edge.
fn pixels() -> Vec<[i64; 3]> {
    let mut pixels: Vec<_> = (0..4).flat_map(|y| (0..4).map(move |x| [i64::from(x < y), x, y])).collect();
    pixels.sort_by_key(|&[triangle, ..]| triangle);
    pixels
}

/// A log of the square, with a line for each pixel.
fn log_of(line: impl Fn(i64, i64, i64) -> String) -> String {
    pixels().into_iter().map(|[triangle, x, y]| line(triangle, x, y) + "\n").collect()
}

/// The square's log in the default columns.
fn plain_log() -> String {
    log_of(|t, x, y| format!("{t} {x} {y} 1 {Z} {A}"))
}

/// A folder with `scene.txt` in it.
struct Bench(TempDir);

impl Bench {
    fn new(scene: &str) -> Self {
        let bench = Self(TempDir::new().unwrap());
        bench.write("scene.txt", scene);
        bench
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rastergold"));
        command.current_dir(self.path()).args(arguments.split_whitespace());
        command
    }

    /// Standard output of a command that must exit with `code`, or standard error if that is 2.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> String {
        let output = self.command(arguments).assert().code(code).get_output().clone();
        String::from_utf8(if code == 2 { output.stderr } else { output.stdout }).unwrap()
    }

    #[track_caller]
    fn check(&self, log: impl AsRef<[u8]>, options: &str, code: i32) -> String {
        self.write("log.txt", log);
        self.run(&format!("check scene.txt log.txt {options}"), code)
    }

    #[track_caller]
    fn json(&self, log: impl AsRef<[u8]>, options: &str, code: i32) -> Json {
        serde_json::from_str(&self.check(log, &format!("{options} --json"), code)).unwrap()
    }
}

/// Missing, extra, repeated, wrong values and bad triangles.
fn counts(verdict: &Json) -> [u64; 5] {
    ["missing", "extra", "repeated", "wrong_values", "bad_triangles"]
        .map(|key| verdict[key].as_u64().unwrap())
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is not in:\n{text}");
    }
}

/// Seeded numbers below a bound.
fn numbers(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    }
}

fn shuffle<T>(items: &mut [T], below: &mut impl FnMut(usize) -> usize) {
    (1..items.len()).for_each(|last| items.swap(last, below(last + 1)));
}

/// Overlapping triangles with depth and an attribute, on a screen of 32 × 32.
fn random_scene(count: usize, below: &mut impl FnMut(usize) -> usize) -> String {
    let mut scene = String::from("x0 y0 z0 a0 x1 y1 z1 a1 x2 y2 z2 a2\n");
    for _ in 0..count {
        let (x, y) = (below(56) as f64 / 2.0 - 2.0, below(56) as f64 / 2.0 - 2.0);
        for _ in 0..3 {
            let [dx, dy, z, a] = [16, 16, 100, 9].map(|bound| below(bound) as f64);
            scene += &format!("{} {} {} {} ", x + dx / 2.0, y + dy / 2.0, z / 100.0, a - 4.0);
        }
        scene += "\n";
    }
    scene
}
