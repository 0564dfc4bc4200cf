//! A trace of each released version still reads whole, and the model still gives its values.

use std::fs;

use crate::{Bench, counts};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/check/samples");

/// Two triangles that are drawn, and one of zero area.
const SCENE: &str = "\
x0 y0 z0 w0 a0  x1 y1 z1 w1 a1  x2 y2 z2 w2 a2
0.5 0.5 0 1 0  4.5 0.5 1 4 1  0.5 4.5 0 1 -2
1 1 0 1 0  3 3 0 1 0  5 5 0 1 0
2 5.25 0.5 2 -7  6 1 0.25 1 3  5.5 6 1 3 0
";

#[test]
fn version_1_of_every_trace_format_checks_whole() {
    let bench = Bench::new(SCENE);
    let state = "--size 8x8 --samples 4";
    let summary = bench.run(&format!("trace scene.txt {state} --format summary"), 0);
    for extension in ["txt", "csv", "hex", "jsonl"] {
        let sample = fs::read(format!("{SAMPLES}/trace-1.{extension}")).unwrap();
        let verdict = bench.json(&sample, state, 0);
        assert!(summary.contains(&format!("\nsamples {}\n", verdict["samples"])), "{extension}");
        let changed = bench.json(&sample, &format!("{state} --set interpolation.rounding=floor"), 1);
        assert!(counts(&changed)[3] > 0, "the values of the {extension} sample are not compared");
    }
}
