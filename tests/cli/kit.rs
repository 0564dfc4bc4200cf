//! `rastergold kit`, as far as it needs no simulator. `tests/rtl` runs what it writes.

use crate::Folder;

#[test]
fn running_it_again_updates_the_kit_and_keeps_the_users_edits() {
    let folder = Folder::new();
    folder.run("kit bench");
    folder.write("bench/tb.sv", "mine");
    folder.run("kit bench -p fpga");
    assert_eq!(folder.read("bench/tb.sv"), "mine");
    assert!(folder.read("bench/tb.vhd").contains("s12.4"));
    assert!(folder.read("bench/generated/rastergold_pkg.sv").contains("IN_V0_X_BITS = 16;"));

    folder.run("kit bench -p fpga --overwrite tb.sv");
    assert!(folder.read("bench/tb.sv").contains("module tb;"));
}

#[test]
fn an_edited_generated_file_stops_it_before_anything_is_written() {
    let folder = Folder::new();
    folder.run("kit bench");
    folder.write("bench/generated/profile.toml", "mine");
    assert!(folder.refuse("kit bench -p fpga").contains("--overwrite generated/profile.toml"));
    assert_eq!(folder.read("bench/generated/profile.toml"), "mine");
    assert!(folder.read("bench/tb.sv").contains("s16.8"));
}

#[test]
fn files_that_were_there_before_are_the_users() {
    let folder = Folder::new();
    folder.write("Makefile", "mine");
    folder.run("kit .");
    assert_eq!([folder.read("Makefile"), folder.read("scene.txt")], ["mine", crate::SCENE]);
}

#[test]
fn a_record_of_version_1_tells_an_outdated_file_from_an_edited_one() {
    const SHA256_OF_ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    for (version, is_replaced) in [(1, true), (2, false)] {
        let folder = Folder::new();
        folder.run("kit .");
        folder.write("tb.sv", "abc");
        let record = format!("# rastergold kit, version {version}\n{SHA256_OF_ABC}  tb.sv\n");
        folder.write("generated/written.sha256", &record);
        folder.run("kit .");
        assert_eq!(folder.read("tb.sv") != "abc", is_replaced);
    }
}

#[test]
fn the_packages_give_the_layout_of_the_hex_files() {
    let folder = Folder::new();
    folder.run("kit bench --values z,w,a --unit quad --size 16x16");
    let [verilog, vhdl] =
        ["sv", "vhd"].map(|kind| folder.read(&format!("bench/generated/rastergold_pkg.{kind}")));
    let mut found = 0;
    for (prefix, command) in [("IN", "export scene.txt"), ("OUT", "trace scene.txt --unit quad")] {
        for line in folder.run(&format!("{command} --format hex")).lines() {
            let ["//", "field", range, name, _] = line.split(' ').collect::<Vec<_>>()[..] else { continue };
            let name = name.trim_end_matches("[0]").replace('.', "_").to_uppercase();
            let low = range.trim_end_matches(']').split(':').nth(1).unwrap();
            if !name.contains('[') {
                assert!(verilog.contains(&format!(" {prefix}_{name}_LSB = {low};")), "{line}");
                assert!(vhdl.contains(&format!(" {prefix}_{name}_LSB : natural := {low};")), "{line}");
                found += 1;
            }
        }
    }
    assert_eq!(found, 16 + 6);
}

#[test]
fn a_senseless_design_is_refused_with_a_remedy() {
    let folder = Folder::new();
    assert!(folder.refuse("kit bench --columns x,y,r").contains("--values"));
    assert!(folder.refuse("kit bench --fields v0,v1,v2").contains("--size"));
    assert!(folder.refuse("kit bench --values a\"b").contains("cannot name an attribute"));
    assert!(folder.refuse("kit bench --overwrite tb.v").contains("tb.sv"));
    assert!(folder.refuse("kit scene.txt").contains("folder"));
    assert!(!folder.path().join("bench").exists());
}
