//! In each flow, a core with one line changed fails, and the message points to the bug.

use crate::{
    bench::{Bench, Core, Run},
    scenes::ties,
};

/// A file, a line of it and the line in its place; then what the failure must say.
type Bug = ([&'static str; 3], &'static [&'static str]);

const TOP: &str = "core/raster_core.sv";
const TIE: Bug = (
    ["core/raster_edge.sv", "wire top = a == 0 && b > 0;", "wire top = 1'b0;"],
    &["FAIL", "missing sample", "exactly on a top"],
);
const VALUE: Bug =
    ([TOP, "out_a <= quad_attribute;", "out_a <= quad_attribute ^ 1;"], &["wrong value", "interpolation"]);
const DEAF: Bug =
    ([TOP, "wire out_free = !out_valid || out_ready;", "wire out_free = 1'b1;"], &["missing sample"]);
const SILENT: Bug = ([TOP, "out_valid <= emit;", "out_valid <= 1'b0;"], &["FAIL", "has no rows"]);
const HANG: Bug = (
    [TOP, "if (rst || finished) phase", "if (rst) phase"],
    &["the core hangs after taking 1 triangles", "in_ready=0"],
);
const ENDLESS: Bug =
    ([TOP, "if (out_free) out_valid <= emit;", "if (emit) out_valid <= 1'b1;"], &["output does not end"]);
const UNKNOWN: Bug = ([TOP, "out_z <= quad_z;", "out_z <= {quad_z[4*Z_BITS-1:1], 1'bx};"], &["unknown bits"]);
const NO_RESET: Bug =
    ([TOP, "if (rst) out_valid <= 1'b0;", "if (0) out_valid <= 1'b0;"], &["x or z", "out_valid="]);
const QUITS: [&str; 3] = [TOP, "out_tri <= number;", "if (number == 19) $finish; else out_tri <= number;"];

const QUICK: [&str; 4] = ["SCENE=ties.json", "TIMEOUT=2000", "QUIET=100", "MAX_ROWS=2000"];

fn fails_with_each(bench: &Bench, simulator: &str, bugs: &[Bug]) {
    bench.write("ties.json", &ties(40, 6));
    let simulator = format!("SIM={simulator}");
    for &(change, words) in bugs {
        bench.make_changed(change, &[&QUICK[..], &[&simulator]].concat()).fails(words);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn by_files_under_icarus() {
    let bench = Bench::raster("broken-icarus", Core::Small);
    let bugs = [TIE, VALUE, DEAF, SILENT, HANG, ENDLESS, UNKNOWN, NO_RESET, (QUITS, &["cut off"])];
    fails_with_each(&bench, "icarus", &bugs);
    // It is the stalls that find this bug, and the check's options that let the next one pass.
    bench.make_changed(DEAF.0, &[&QUICK[..], &["STALL=0"]].concat()).passes(&["PASS"]);
    bench.make_changed(VALUE.0, &[&QUICK[..], &["TOLERANCE=a=1"]].concat()).passes(&["within tolerance"]);
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn a_simulator_that_fails_or_spins_fails_the_run() {
    let bench = Bench::raster("broken-simulator", Core::Small);
    bench.make(&[]).passes(&["PASS"]);
    let last = |line| [TOP, "endmodule", line];
    bench.make_changed(last("nonsense endmodule"), &[]).fails(&["syntax error"]);
    bench.make_changed(last("initial #900 $stop; endmodule"), &[]).fails(&["the simulation failed"]);
    bench.make_changed(last("initial $finish; endmodule"), &[]).fails(&["FAIL"]);
    let spins = last("logic spin = 0; initial #900 forever spin = !spin; endmodule");
    bench.make_changed(spins, &["TIME_LIMIT=1"]).fails(&["the simulator hangs"]);
}

#[test]
#[ignore = "needs Verilator"]
fn by_files_under_verilator() {
    fails_with_each(&Bench::raster("broken-verilator", Core::Small), "verilator", &[TIE, SILENT, HANG]);
}

#[test]
#[ignore = "needs Verilator"]
fn by_dpi_under_verilator() {
    let bench = Bench::raster("broken-dpi", Core::Small);
    let tie = (TIE.0, &["FAIL", "exactly on a top", "differs from the model"][..]);
    let value = (VALUE.0, &["first mismatch at", "wrong value"][..]);
    fails_with_each(&bench, "dpi", &[tie, SILENT, HANG, (QUITS, &["ended before the scoreboard"]), value]);
    bench
        .make_changed(VALUE.0, &[&QUICK[..], &["SIM=dpi", "TOLERANCE=a=1"]].concat())
        .passes(&["within tolerance"]);

    let mut unchecked = bench.command(bench.folder.join("build/dpi/Vtb"));
    Run::of(unchecked.arg("+no_scoreboard")).passes(&["nothing is checked"]);

    let future = ["generated/rastergold_dpi.sv", "RASTERGOLD_INTERFACE = 1", "RASTERGOLD_INTERFACE = 2"];
    bench.make_changed(future, &["SIM=dpi"]).fails(&["version 2 of the interface"]);
}

#[test]
#[ignore = "needs Icarus Verilog, cocotb and the Python module"]
fn by_cocotb_under_icarus() {
    let bugs = [TIE, DEAF, SILENT, HANG, ENDLESS, UNKNOWN, NO_RESET, (QUITS, &["FAIL=1"])];
    fails_with_each(&Bench::raster("broken-cocotb", Core::Small), "cocotb", &bugs);
}

#[test]
#[ignore = "needs GHDL"]
fn the_vhdl_core_under_ghdl() {
    const CORE: &str = "core/coverage_core.vhd";
    let bugs: [Bug; 8] = [
        ([CORE, "edge.a > 0 or (edge.a = 0 and edge.b > 0)", "edge.a > 0"], TIE.1),
        ([CORE, "if out_ready or not out_valid then", "if true then"], DEAF.1),
        ([CORE, "out_valid <= '1';", ""], SILENT.1),
        (
            [
                CORE,
                "else\n              phase <= WAITING;",
                "else\n x <= x - 0; edges(0).at_pixel <= (others => '1');",
            ],
            &["hangs"],
        ),
        ([CORE, "out_valid <= '0';\n      end if;\n\n", "end if;\n"], ENDLESS.1),
        ([CORE, "unsigned(y(out_y'range))", "(others => 'U')"], UNKNOWN.1),
        ([CORE, "out_valid <= '0';\n      end if;\n    end if;", "end if; end if;"], NO_RESET.1),
        (
            [CORE, "out_tri   <= number;", "out_tri <= number; if number > 9 then std.env.finish; end if;"],
            &["cut off"],
        ),
    ];
    fails_with_each(&Bench::coverage("broken-ghdl"), "ghdl", &bugs);
}
