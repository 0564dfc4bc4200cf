//! `profile` and `widths`.

use std::fs;

use crate::{Folder, ROOT, json, schema};

const CHANGES: &str = "--set edge.tie_rule=direction:1,-2 --set sampling.pattern=[[0,0],[0.5,-0.25]] \
    --set attributes.a.format=unorm8 --set traversal.tile=16x8,4x4 --set reciprocal.w=divide:bits=20 \
    --set setup.box=floor,ceil --set edge.bits=40 --scissor -1,2,30,40 --depth-clear 0.7";

#[test]
fn a_shown_profile_reads_back_the_same() {
    let folder = Folder::new();
    let shown = folder.run(&format!("profile show opengl {CHANGES}"));
    folder.write("core.toml", &shown);
    folder.write("core.json", &folder.run("profile show core.toml --json"));
    schema("profile").validate(&json(&folder.read("core.json"))).unwrap();
    assert_eq!(folder.run("profile -p core.json"), shown);
    assert!(shown.contains("[attributes.a]\nformat = \"unorm8\"\n") && shown.contains("y_axis = \"up\""));
    assert_eq!(
        folder.run("trace scene.txt -p core.toml"),
        folder.run(&format!("trace scene.txt -p opengl {CHANGES}"))
    );
}

#[test]
fn the_committed_schema_is_the_programs() {
    let committed = fs::read_to_string(format!("{ROOT}/docs/schemas/profile.schema.json")).unwrap();
    assert_eq!(
        Folder::new().run("profile schema"),
        committed,
        "write it again with `rastergold profile schema`"
    );
    assert!(!schema("profile").is_valid(&json(r#"{"edge":{"tie_rule":"top"}}"#)));
}

#[test]
fn mistakes_get_a_cause_and_a_remedy() {
    let folder = Folder::new();
    folder.write("clash.toml", "edge.overflow = \"wrap\"\ntraversal.order = \"edge-walk\"\n");
    for (arguments, parts) in [
        ("--set edge.tierule=inclusive", ["unknown key", "`edge.tie_rule`"]),
        ("--set edge.tie=inclusive", ["unknown key", "`edge.tie_rule`"]),
        ("--set tie_rule=inclusive", ["unknown key", "`edge.tie_rule`"]),
        ("--set edge.tie_rule=topleft", ["edge.tie_rule", "`top-left`"]),
        ("--set edge.tie_rule=direction:0,0", ["edge.tie_rule", "not both 0"]),
        ("--set position.format=s20.20", ["position.format", "32 bits"]),
        ("--set traversal.tile=8x8,3x3", ["3x3", "even"]),
        ("--set sampling.pattern=[[-2,-6]]", ["sampling.pattern", "0.375"]),
        ("--set position.format", ["no value", "KEY=VALUE"]),
        ("--samples 3", ["samples", "1, 2, 4, 8 or 16"]),
        ("--size 70000x1", ["size", "65536"]),
        ("d3d", ["d3d", "d3d11"]),
        ("clash.toml", ["clash.toml: traversal.order", "edge.overflow"]),
    ] {
        let message = folder.refuse(&format!("profile validate {arguments}"));
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn each_witness_overflows_one_bit_fewer() {
    let folder = Folder::new();
    let signals = json(&folder.run("widths --json"))["signals"].clone();
    let keys = [
        ("coefficient", "setup.coefficient_bits", 25),
        ("constant", "setup.constant_bits", 48),
        ("area", "setup.area_bits", 49),
        ("edge", "edge.bits", 49),
    ];
    for (name, key, bits) in keys {
        let signal = signals.as_array().unwrap().iter().find(|signal| signal["name"] == name).unwrap();
        assert_eq!(signal["bits"], bits);
        folder.write("witness.txt", &signal["witness"]["vertices"].to_string().replace(['[', ']', '"'], ""));
        let trace = format!("trace witness.txt --size {}", signal["witness"]["size"].as_str().unwrap());
        folder.run(&format!("{trace} --set {key}={bits}"));
        let message = folder.refuse(&format!("{trace} --set {key}={}", bits - 1));
        assert!(
            message.contains("triangle 0") && message.contains(&format!("needs {bits} bits")),
            "{message}"
        );
    }
}

#[test]
fn a_rom_holds_the_reciprocals_of_its_intervals_middles() {
    let folder = Folder::new();
    let rom = folder.run("profile rom w --set reciprocal.w=table:index=5,entry=12,steps=1,bits=20");
    let words: Vec<_> = rom.lines().filter(|line| !line.starts_with("//")).collect();
    let expected =
        (0..32).map(|row| format!("{:04x}", (4096.0 / (1.0 + (f64::from(row) + 0.5) / 32.0)).round() as u32));
    assert_eq!(words, expected.collect::<Vec<_>>());
    assert!(rom.ends_with("// end rows=32\n"));
    assert!(folder.refuse("profile rom area").contains("has no table"));
}
