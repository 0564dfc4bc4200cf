//! The cores match the model bit for bit, and in order, under random back-pressure.

use std::{path::Path, process::Command};

use crate::{
    bench::{Bench, Core, PROGRAM, ROOT, Run, sources, verilate},
    scenes::ties,
};

fn passes_in_order(bench: &Bench, settings: &[&str], triangles: usize, fraction_bits: u32) {
    bench.write("ties.json", &ties(triangles, fraction_bits));
    let run = bench.make(&[&["SCENE=ties.json", "ORDERED=1"], settings].concat());
    run.passes(&["PASS: ", &format!(" in {triangles} triangles match"), ", in order"]);
}

fn both_formats_match(simulator: &str, triangles: usize) {
    for core in [Core::Default, Core::Small] {
        let bench = Bench::raster(&format!("{simulator}-{core:?}"), core);
        passes_in_order(&bench, &[&format!("SIM={simulator}")], triangles, core.fraction_bits());
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn by_files_under_icarus() {
    both_formats_match("icarus", 150);
}

#[test]
#[ignore = "needs Verilator"]
fn by_files_under_verilator() {
    both_formats_match("verilator", 3000);
}

#[test]
#[ignore = "needs Verilator"]
fn by_dpi_under_verilator() {
    both_formats_match("dpi", 3000);
}

#[test]
#[ignore = "needs Icarus Verilog, cocotb and the Python module"]
fn by_cocotb_under_icarus() {
    both_formats_match("cocotb", 100);
}

#[test]
#[ignore = "needs GHDL"]
fn the_vhdl_core_under_ghdl() {
    passes_in_order(&Bench::coverage("ghdl"), &[], 200, 6);
}

#[test]
#[ignore = "needs Yosys and Icarus Verilog"]
fn the_netlist_from_yosys() {
    let bench = Bench::raster("netlist", Core::Small);
    let script = "read_verilog -sv core/*.sv
        chparam -set POS_INT 8 -set POS_FRAC 4 -set Z_BITS 8 -set Z_GRAD_INT 2 -set Z_GRAD_FRAC 11 raster_core
        chparam -set ATTR_INT 3 -set ATTR_FRAC 3 -set ATTR_GRAD_INT 5 -set ATTR_GRAD_FRAC 6 raster_core
        chparam -set TRI_BITS 32 raster_core
        synth -flatten -noabc -top raster_core; rename -top raster_core; check -assert
        splitnets; opt_clean -purge; write_verilog -noattr netlist.v";
    Run::of(bench.command("yosys").args(["-q", "-p", script])).passes(&[]);
    passes_in_order(&bench, &["SOURCES=netlist.v", "SIM_FLAGS=-DNETLIST", "QUIET=50"], 15, 6);
}

#[test]
#[ignore = "needs Verilator"]
fn the_smoke_suite_under_verilator() {
    let scene = Path::new(env!("CARGO_TARGET_TMPDIR")).join("smoke.jsonl");
    for core in [Core::Default, Core::Small] {
        let mut generate = Command::new(PROGRAM);
        generate.args(["gen", "--suite", "smoke", "--values", "z,a", "--samples", "4", "--size", "64x64"]);
        Run::of(generate.args(["-p", &core.profile(), "-o"]).arg(&scene)).passes(&[]);
        verilate(&format!("smoke-{core:?}"), core, &scene, &["SCENE_FLAGS=--samples 4"]).passes(&["PASS: "]);
    }
}

/// The pieces of a clipped triangle share its number, and some triangles leave none.
#[test]
#[ignore = "needs Verilator"]
fn a_clipped_mesh_by_files_and_by_dpi() {
    let scene = Path::new(ROOT).join("tests/rtl/clipped.json");
    verilate("clipped", Core::Small, &scene, &[]).passes(&["PASS: ", " in 4 triangles match"]);
    let bench = Bench::raster_for("clipped-dpi", Core::Small, &scene);
    bench.make(&["SIM=dpi", &format!("SCENE={}", scene.display())]).passes(&["PASS: "]);
    let stimulus = bench.read("build/stimulus.hex");
    assert!(stimulus.lines().filter(|line| !line.starts_with("//")).count() > 4, "{stimulus}");
}

#[test]
#[ignore = "needs Verilator, Yosys and GHDL"]
fn the_cores_and_their_kits_pass_lint() {
    for core in [Core::Default, Core::Small] {
        let bench = Bench::raster(&format!("lint-{core:?}"), core);
        for (define, more) in [("-DFILES", ""), ("-DRASTERGOLD_DPI", "dpi scoreboard")] {
            let parts = format!("pkg pacer player logger {more} bench");
            let generated = parts.split_whitespace().map(|part| format!("generated/rastergold_{part}.sv"));
            let mut lint = bench.command("verilator");
            lint.args([
                "--lint-only",
                "-Wall",
                "--timing",
                "--timescale",
                "1ns/1ps",
                "--top-module",
                "tb",
                define,
            ]);
            Run::of(lint.args(generated).arg("tb.sv").args(sources("core", "sv"))).passes(&[]);
        }
    }
    let mut yosys = Command::new("yosys");
    Run::of(yosys.args(["-q", "-p", "prep -top raster_core; check -assert"]).args(sources("core", "sv")))
        .passes(&[]);
    let mut ghdl = Command::new("ghdl");
    ghdl.args(["--synth", "--std=08"]).args(sources("vhdl_core", "vhd")).args(["-e", "coverage_core"]);
    Run::of(&mut ghdl).passes(&["architecture rtl of coverage_core"]);
}
