//! The example core passes `conformance`, and draws a whole mesh as the model does.

use std::{fs, path::Path, process::Command};

use serde_json::{Value as Json, json};

use crate::bench::{Bench, Core, PROGRAM, ROOT, Run, verilate};

/// What `raster_core` has ports for.
const LIMITS: &str = "--vary size,scissor,cull,front --sample-counts 1,4 --values z,a --extra-bits 2";

#[test]
#[ignore = "needs Verilator"]
fn the_core_passes_conformance() {
    for core in [Core::Default, Core::Small] {
        let name = format!("conformance-{core:?}");
        let scene = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.jsonl"));
        let mut generate = Command::new(PROGRAM);
        generate.args(["gen", "--suite", "conformance", "-p", &core.profile()]).args(LIMITS.split(' '));
        Run::of(generate.arg("-o").arg(&scene)).passes(&[]);

        let triangles = fs::read_to_string(&scene).unwrap().matches("\"x\":").count() / 3;
        assert!(triangles > 10_000, "{triangles}");
        verilate(&name, core, &scene, &[]).passes(&["PASS: ", &format!(" in {triangles} triangles match")]);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_core_draws_an_exported_mesh() {
    let bench = Bench::raster("mesh", Core::Default);
    for samples in [1, 4] {
        let mut export = bench.command(PROGRAM);
        export.args(["export", &format!("{ROOT}/vectors/scenes/knot.obj"), "-p", &Core::Default.profile()]);
        Run::of(export.args(["--size", "256x256", "-o", "knot.json"])).passes(&[]);

        // The core has no w, and one attribute: red.
        let (mut scene, mut triangles) = (bench.read("knot.json").parse::<Json>().unwrap(), 0);
        for draw in scene["draws"].as_array_mut().unwrap() {
            draw["state"]["samples"] = samples.into();
            let vertices = draw["vertices"].as_array_mut().unwrap();
            triangles += vertices.len() / 3;
            for v in vertices {
                *v = json!({"x": v["x"], "y": v["y"], "z": v["z"], "a": v["r"]});
            }
        }
        assert!(triangles > 500, "{triangles}");
        bench.write("knot.json", &scene.to_string());
        let run = bench.make(&["SIM=verilator", "ORDERED=1", "SCENE=knot.json"]);
        run.passes(&["PASS: ", &format!(" in {triangles} triangles match")]);
    }
}
