//! Files, pipes, notes and exit statuses.

use std::{
    fs,
    io::Read,
    process::{Command, Stdio},
};

use crate::{Folder, SCENE};

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::new();
    for (name, format) in [("a.jsonl", "jsonl"), ("a.CSV", "csv"), ("a.hex", "hex"), ("a.log", "text")] {
        assert_eq!(folder.run(&format!("trace scene.txt -o {name}")), "");
        assert_eq!(folder.read(name), folder.run(&format!("trace scene.txt --format {format}")));
    }
    folder.run("trace scene.txt -o a.csv.gz");
    let mut unpacked = String::new();
    let file = fs::File::open(folder.path().join("a.csv.gz")).unwrap();
    flate2::read::GzDecoder::new(file).read_to_string(&mut unpacked).unwrap();
    assert_eq!(unpacked, folder.read("a.CSV"));
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("bad.txt", "0 0 900 0 0 900\n0 0 1 1 oops 2\n");
    folder.write("old.txt", "precious");
    assert!(folder.refuse("trace bad.txt --size 900x900 -o old.txt").contains("bad.txt:2"));
    folder.refuse("trace bad.txt --size 900x900 -o new.txt");
    assert_eq!(folder.read("old.txt"), "precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn the_scene_is_never_written_over() {
    let folder = Folder::new();
    assert!(folder.refuse("trace scene.txt -o ./scene.txt").contains("another name"));
    assert_eq!(folder.read("scene.txt"), SCENE);
    assert!(folder.refuse("trace scene.txt -o missing/trace.txt").contains("missing/trace.txt"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new();
    folder.write("huge.txt", "0 0 30000 0 0 30000\n");
    let mut command = Command::new(env!("CARGO_BIN_EXE_rastergold"));
    command.args(["trace", "huge.txt", "--size", "30000x30000"]).current_dir(folder.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn without_a_size_the_screen_fits_the_scene_and_says_so() {
    let folder = Folder::new();
    folder.write("corner.txt", "0 0 5 0 0 3\n");
    // Under `fpga` the vertices themselves are samples, of pixels 5 and 3.
    for (preset, size) in [("d3d11", "5x3"), ("fpga", "6x4")] {
        let output = folder.command(&format!("trace corner.txt -p {preset}")).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(&format!("using {size}")));
        assert_eq!(
            output.stdout,
            folder.run(&format!("trace corner.txt -p {preset} --size {size}")).as_bytes()
        );
    }
}

#[test]
fn standard_input_needs_a_size() {
    let folder = Folder::new();
    let refused = folder.command("trace -").write_stdin(SCENE).assert().code(2);
    assert!(String::from_utf8_lossy(&refused.get_output().stderr).contains("--size"));
    let expected = folder.run("trace scene.txt --size 9x9");
    folder.command("trace - --size 9x9").write_stdin(SCENE).assert().success().stdout(expected).stderr("");
}

#[test]
fn flags_override_draws_which_override_the_profile() {
    let folder = Folder::new();
    folder.write("core.toml", "[state]\nsize = \"1x1\"\n");
    let vertices = r#""vertices":[[0,0],[90,0],[0,90]]"#;
    folder.write(
        "s.json",
        &format!(r#"{{"version":1,"draws":[{{{vertices}}},{{"state":{{"size":"2x2"}},{vertices}}}]}}"#),
    );
    assert!(folder.run("trace s.json -p core.toml --format summary").contains("\nsamples 5\n"));
    assert!(folder.run("trace s.json -p core.toml --format summary --size 3x3").contains("\nsamples 18\n"));
}

#[test]
fn a_value_that_saturates_is_never_silent() {
    let folder = Folder::new();
    folder.write("deep.txt", "x0 y0 x1 y1 x2 y2 z0 z1 z2\n0 0 4 0 0 4 0 0 1.5\n");
    let output = folder.command("trace deep.txt --size 4x4").assert().success();
    assert!(String::from_utf8_lossy(&output.get_output().stderr).contains("did not fit"));
}

#[test]
fn completions_name_commands_and_choices() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().run(&format!("completions {shell}"));
        assert!(script.contains("widths") && script.contains("quad"), "{shell}");
    }
}
