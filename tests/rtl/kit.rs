//! The kit as a stranger meets it.

use crate::bench::{Bench, Core, Run, connection};

#[test]
#[ignore = "needs Icarus Verilog and GHDL"]
fn an_unedited_kit_says_what_to_do() {
    let bench = Bench::new("unedited", &[]);
    bench.make(&[]).fails(&["no core yet", "SOURCES"]);
    bench.make(&["SIM=questa"]).fails(&["use icarus, verilator"]);
    bench.make(&["help"]).passes(&["TIMEOUT"]);
    bench.write("empty.sv", "module empty; endmodule\n");
    bench.make(&["SOURCES=empty.sv"]).fails(&["no core is connected", "tb.sv"]);
    bench.write("empty.vhd", "entity empty is end;\n");
    bench.make(&["SOURCES=empty.vhd"]).fails(&["no core is connected", "tb.vhd"]);
}

/// Its scene has state that the core has no ports for, and every path is awkward.
#[test]
#[ignore = "needs Icarus Verilog, Verilator, cocotb and the Python module"]
fn a_core_of_another_shape_passes_in_every_flow() {
    let arguments =
        "-p fpga --size 16x8 --values output --columns x,y,output --set attributes.output.mode=flat";
    let bench = Bench::new("it's a \"kit\" (50% #1)", &arguments.split(' ').collect::<Vec<_>>());
    bench.connect("tb.sv", &connection("scanner.sv"));
    bench.write("my core's.sv", "module unused; endmodule\n");
    bench.write("a 'scene'; #2.json", &crate::scenes::ties(60, 4).replace("\"a\":", "\"output\":"));
    for simulator in ["icarus", "verilator", "dpi", "cocotb"] {
        let settings = ["SOURCES=\"my core's.sv\"", "SCENE=a 'scene'; #2.json", "STALL=0", "QUIET=200"];
        let run = bench.make(&[&settings[..], &[&format!("SIM={simulator}")]].concat());
        run.passes(&["PASS: ", " in 60 triangles match"]);
    }
}

#[test]
#[ignore = "needs Icarus Verilog and GHDL"]
fn keywords_and_lookalikes_can_name_attributes() {
    let values = "z,w,signal,output,valid,ready,a,a_,a__b,a_b,a_bits,a_flags,width";
    let columns =
        "tri,x,y,mask,e0,z.sample,signal,output,valid,ready,a,a_,a__b,a_b,a_bits,a_flags,a.flags,width";
    let arguments = ["--values", values, "--columns", columns, "--fields", "tri,v0,v1,v2,state,a.mode"];
    let bench = Bench::new("names", &[&arguments[..], &["--unit", "tile", "--samples", "2"]].concat());
    bench.write("empty.sv", "module empty; endmodule\n");
    bench.write("empty.vhd", "entity empty is end;\n");
    bench.connect("tb.sv", "assign {in_ready, out_valid, idle} = 3'b101;");
    bench.connect("tb.vhd", "in_ready <= '1'; out_valid <= '0'; idle <= '1';");
    for source in ["SOURCES=empty.sv", "SOURCES=empty.vhd"] {
        bench.make(&[source]).fails(&["has no rows, and the model has"]);
    }
}

#[test]
#[ignore = "needs Icarus Verilog and GHDL"]
fn the_players_refuse_damaged_stimulus() {
    for bench in [Bench::raster("stimulus-icarus", Core::Small), Bench::coverage("stimulus-ghdl")] {
        bench.make(&["QUIET=10"]).passes(&["PASS"]);
        let whole = bench.read("build/stimulus.hex");
        let end = whole.rfind("// end").unwrap();
        let last_word = whole[..end - 1].rfind('\n').unwrap() + 1;
        let damaged = [
            (String::new(), "cut off"),
            (whole[..end].into(), "cut off"),
            (whole[..end - 5].into(), "cut off"),
            ([&whole[..last_word], &whole[end..]].concat(), "words"),
            (whole.replace("// word ", "// word 1"), "this bench takes"),
        ];
        for (text, complaint) in damaged {
            bench.write("build/stimulus.hex", &text);
            Run::of(bench.command("make").args(["-o", "stimulus", "RASTERGOLD=true"])).fails(&[complaint]);
        }
    }
}
