use rastergold::Profile;

use crate::sample;

fn described_by_the_samples() -> Profile {
    let mut profile = Profile::preset("fpga").unwrap();
    for (key, value) in [
        ("position.format", "s11.5"),
        ("sampling.pattern", "0.25,0.25,-0.25,-0.25"),
        ("edge.bits", "32"),
        ("edge.overflow", "wrap"),
        ("attributes.r.format", "u1.8"),
        ("state.size", "640x480"),
        ("state.scissor", "0,0,320,240"),
        ("state.sample_mask", "1"),
        ("state.depth_clear", "0.30000000000000000000001"),
    ] {
        profile.set(key, value).unwrap();
    }
    profile
}

#[test]
fn the_samples_of_version_1_read_as_their_keys_say() {
    for name in ["profile-1.toml", "profile-1.json"] {
        assert_eq!(Profile::load(sample(name)).unwrap(), described_by_the_samples(), "{name}");
    }
}

#[test]
fn a_printed_profile_reads_back_equal() {
    let presets = ["d3d11", "vulkan", "opengl", "fpga"].map(|name| Profile::load(name).unwrap());
    for profile in presets.into_iter().chain([described_by_the_samples()]) {
        assert_eq!(Profile::parse("printed", &profile.to_toml()).unwrap(), profile);
    }
}

#[test]
fn extends_comes_first_wherever_it_stands() {
    let profile = Profile::parse("p", "[position]\nformat = 's10.2'\nextends = 'FPGA'").unwrap();
    assert_eq!(profile.get("position.format").unwrap(), "s10.2");
    assert_eq!(profile.get("position.rounding").unwrap(), "floor");
}

#[test]
fn whole_numbers_may_have_a_point_and_spaces_may_be_no_break() {
    for text in ["edge.bits\u{a0}=\u{a0}32.0", r#"{"version": 1.0, "edge": {"bits": 32.0}}"#] {
        assert_eq!(Profile::parse("p", text).unwrap().get("edge.bits").unwrap(), "32");
    }
}

#[test]
fn keys_that_clash_are_left_for_validation() {
    let mut profile = Profile::parse("p", "state.samples = 3").unwrap();
    assert!(profile.validate().is_err());
    profile.set("state.samples", "4").unwrap();
    profile.validate().unwrap();
}

#[test]
fn a_mistyped_preset_suggests_the_nearest_and_a_missing_file_is_named() {
    assert!(Profile::load("vulcan").unwrap_err().remedy().unwrap().contains("`vulkan`"));
    assert_eq!(Profile::load("no-such.toml").unwrap_err().file(), Some("no-such.toml"));
}

#[test]
fn errors_give_the_file_the_line_and_a_remedy() {
    let deep_json = format!("{{\"a\":\n{}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    let deep_toml = format!("\na = {}{}", "[".repeat(100_000), "]".repeat(100_000));
    for (text, line, says) in [
        ("\n[edge]\ntie_rul = 'top-left'", 3, "did you mean `edge.tie_rule`"),
        ("[edge]\r\rbits = 900", 3, "edge.bits"),
        ("[edge]\n[egde]", 2, "unknown key `egde`"),
        ("edge.bits = 1\nEdge.bits = 2", 2, "line 1 too"),
        ("edge.bits = 1\nedge.bits = 2", 2, "duplicate"),
        ("\nposition.format = s12.4", 2, "quotes"),
        ("novelty = 1\nversion = 2", 2, "has version 2"),
        ("version = 'one'", 1, "not a version"),
        ("\nextends = 'opengel'", 2, "`opengl`"),
        ("\nstate.depth_clear = 1e999999999", 2, "exponent"),
        ("{\"edge\": {\"bits\": 8,\n\"bits\": 9}}", 2, "twice"),
        ("{\"edge\": {\"bits\": 8},\n\"edge.bits\": 9}", 2, "line 1 too"),
        ("{\"edge\":\n{\"bits\": null}}", 2, "edge.bits"),
        ("{\"edge\":\n{\"bits\": 8,}}", 2, "bad JSON"),
        ("{\"edge\":\n{\"bits\": 8}", 2, "stops early"),
        (&deep_json, 2, "nested"),
        (&deep_toml, 2, "bad TOML"),
    ] {
        let error = Profile::parse("core", text).unwrap_err();
        assert_eq!((error.file(), error.line()), (Some("core"), Some(line)), "{error}");
        assert!(error.to_string().contains(says) && error.remedy().is_some(), "{error}");
    }
}

#[test]
fn an_empty_file_is_not_taken_for_the_defaults() {
    assert!(Profile::parse("p", "# nothing\n").unwrap_err().cause().contains("empty"));
}
