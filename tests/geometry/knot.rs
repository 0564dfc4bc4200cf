//! Makes `vectors/scenes/knot.obj` and the README's picture of it. With `UPDATE=1` set, it writes them.

use std::{f64::consts::TAU, fmt::Write, fs, io::Cursor, path::Path};

use crate::run_bytes;

const ALONG: usize = 96;
const ROUND: usize = 8;

type Vector = [f64; 3];

fn trefoil(t: f64) -> Vector {
    [t.sin() + 2.0 * (2.0 * t).sin(), 2.0 * (2.0 * t).cos() - t.cos(), -(3.0 * t).sin()]
}

fn unit_cross(a: Vector, b: Vector) -> Vector {
    let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    cross.map(|n| n / cross.iter().map(|n| n * n).sum::<f64>().sqrt())
}

/// Few enough decimals that every platform's sine gives the same text.
fn decimals(vector: Vector, scale: f64) -> String {
    vector.map(|n| ((n * scale + 0.01).round() / scale + 0.0).to_string()).join(" ")
}

/// A closed tube of quads round a trefoil, with colours and normals.
fn knot() -> String {
    let mut text = String::from("# A trefoil knot, made by tests/geometry/knot.rs.\n");
    for t in (0..ALONG).map(|step| step as f64 * TAU / ALONG as f64) {
        let ahead = [0, 1, 2].map(|n| trefoil(t + 0.01)[n] - trefoil(t - 0.01)[n]);
        let side = unit_cross([0.0, 0.0, 1.0], ahead);
        let above = unit_cross(ahead, side);
        let color = [(0.75, 0.25, 0.0), (0.62, 0.2, 1.2), (0.55, -0.4, 0.0)]
            .map(|(mean, swing, lag)| mean + swing * (t - lag).cos());
        for angle in (0..ROUND).map(|step| step as f64 * TAU / ROUND as f64) {
            let normal = [0, 1, 2].map(|n| side[n] * angle.cos() + above[n] * angle.sin());
            let position = [0, 1, 2].map(|n| trefoil(t)[n] + 0.55 * normal[n]);
            let [position, color, normal] =
                [(position, 1000.0), (color, 100.0), (normal, 100.0)].map(|(v, s)| decimals(v, s));
            writeln!(text, "v {position} {color}\nvn {normal}").unwrap();
        }
    }
    for (i, j) in (0..ALONG).flat_map(|i| (0..ROUND).map(move |j| (i, j))) {
        let corners =
            [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)].map(|(i, j)| i % ALONG * ROUND + j % ROUND + 1);
        writeln!(text, "f {}", corners.map(|n| format!("{n}//{n}")).join(" ")).unwrap();
    }
    text
}

fn pixels(png: Vec<u8>) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

#[test]
fn the_knot_and_its_picture_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (model, picture) = (root.join("vectors/scenes/knot.obj"), root.join("docs/images/knot.png"));
    let drawn =
        run_bytes("render --size 360x300 --samples 4 --view 0,0,1 --show shaded --format png", &knot());
    if std::env::var_os("UPDATE").is_some() {
        fs::write(&model, knot()).unwrap();
        fs::write(&picture, &drawn).unwrap();
    }
    assert!(fs::read_to_string(model).unwrap().lines().eq(knot().lines()), "run this test with UPDATE=1");
    assert!(pixels(fs::read(picture).unwrap()) == pixels(drawn), "run this test with UPDATE=1");
}
