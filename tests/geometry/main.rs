//! The front end: assembly, clipping, polygons, OBJ models, `export` and the scanline renderer.

mod assembly;
mod clipping;
mod export;
mod knot;
mod obj;
mod polygons;
mod scanline;
mod watertight;

use std::{collections::BTreeMap, fmt::Write};

use assert_cmd::Command;
use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};
use rastergold::{Pipeline, Profile, ReadOptions, Result, Scene, Setup, Unit};
use serde_json::{Value as Json, json};

const PRESETS: [&str; 4] = ["d3d11", "vulkan", "opengl", "fpga"];

/// A preset's name, then `key=value` pairs.
fn profile(words: &str) -> Profile {
    let mut words = words.split_whitespace();
    let mut profile = Profile::preset(words.next().unwrap()).unwrap();
    for (key, value) in words.map(|pair| pair.split_once('=').unwrap()) {
        profile.set(key, value).unwrap();
    }
    profile
}

fn scene_of(draws: impl IntoIterator<Item = Json>) -> String {
    json!({"version": 1, "draws": draws.into_iter().collect::<Json>()}).to_string()
}

fn try_setups(words: &str, name: &str, text: &str, options: &ReadOptions) -> Result<Vec<Setup>> {
    Pipeline::new(&profile(words), Scene::parse(name, text, options)?)?.setups()?.collect()
}

fn try_draw(words: &str, draw: &Json) -> Result<Vec<Setup>> {
    try_setups(words, "scene.json", &scene_of([draw.clone()]), &ReadOptions::default())
}

fn draw(words: &str, draw: &Json) -> Vec<Setup> {
    try_draw(words, draw).unwrap_or_else(|error| panic!("{error}\n{words}\n{draw}"))
}

/// `camera` is `key=value` pairs.
fn model(words: &str, text: &str, camera: &str) -> Vec<Setup> {
    let pairs = camera.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let options =
        pairs.fold(ReadOptions::default(), |options, (key, value)| options.camera(key, value).unwrap());
    try_setups(words, "model.obj", text, &options).unwrap()
}

/// For each x, y and sample that is covered, the triangles that cover it.
fn hits(setups: &[Setup]) -> BTreeMap<(i32, i32, u32), Vec<&Setup>> {
    let mut hits: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for setup in setups {
        setup.for_each_block(Unit::Quad, |block| {
            for (x, y, mask) in block.pixels() {
                for sample in (0..32).filter(|sample| mask >> sample & 1 == 1) {
                    hits.entry((x, y, sample)).or_default().push(setup);
                }
            }
        });
    }
    hits
}

/// Runs a command on a scene from standard input, and gives its status, output and messages.
fn command(arguments: &str, scene: &str) -> (i32, Vec<u8>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rastergold"));
    let output = command.args(arguments.split_whitespace()).arg("-").write_stdin(scene).output().unwrap();
    (output.status.code().unwrap(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

fn run_bytes(arguments: &str, scene: &str) -> Vec<u8> {
    let (status, output, messages) = command(arguments, scene);
    assert_eq!(status, 0, "{arguments}: {messages}");
    output
}

fn run(arguments: &str, scene: &str) -> String {
    String::from_utf8(run_bytes(arguments, scene)).unwrap()
}

struct Random(ChaCha8Rng);

impl Random {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// Both ends are included.
    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.0.next_u64() % (high - low + 1) as u64) as i64
    }
}

/// A closed, lumpy ball about the origin, with its faces counter-clockwise from outside.
fn ball(random: &mut Random) -> String {
    const RINGS: i32 = 5;
    const ROUND: i32 = 7;
    let mut text = String::from("v 0 1 0\nv 0 -1 0\n");
    for (ring, step) in (1..=RINGS).flat_map(|ring| (0..ROUND).map(move |step| (ring, step))) {
        let down = f64::from(ring) * std::f64::consts::PI / f64::from(RINGS + 1);
        let round = f64::from(step) * std::f64::consts::TAU / f64::from(ROUND);
        let radius = random.between(700, 1300) as f64 / 1000.0;
        let [x, y, z] = [down.sin() * round.sin(), down.cos(), down.sin() * round.cos()].map(|n| n * radius);
        writeln!(text, "v {x:.4} {y:.4} {z:.4}").unwrap();
    }
    let at = |ring: i32, step: i32| 3 + ring * ROUND + step % ROUND;
    for n in 0..ROUND {
        writeln!(
            text,
            "f 1 {} {}\nf 2 {} {}",
            at(0, n),
            at(0, n + 1),
            at(RINGS - 1, n + 1),
            at(RINGS - 1, n)
        )
        .unwrap();
        for r in 1..RINGS {
            writeln!(text, "f {} {} {} {}", at(r - 1, n), at(r, n), at(r, n + 1), at(r - 1, n + 1)).unwrap();
        }
    }
    text
}
