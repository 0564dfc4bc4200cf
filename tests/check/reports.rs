//! The text, JSON and JUnit reports, and the scene to replay.

use std::process::Stdio;

use crate::*;

/// The square's log, without pixel (1, 1) and with pixel (4, 2).
fn faulty_log() -> String {
    plain_log().replace("0 1 1 1", "0 4 2 1")
}

#[test]
fn the_first_failing_triangle_is_drawn_and_its_explain_command_runs() {
    let bench = Bench::new(SQUARE);
    let report = bench.check(faulty_log(), "--size 8x8 --set position.format=s12.4", 1);
    assert_says(&report, &["0 # # # # .\n  1 . - # # .\n  2 . . # # +\n  3 . . . # .\n"]);
    let command = report.lines().find_map(|line| line.trim().strip_prefix("rastergold ")).unwrap();
    assert_eq!(command, "explain scene.txt --set position.format=s12.4 --size 8x8 --tri 0 --pixel 1,1");
    bench.run(command, 0);
}

#[test]
fn detail_is_capped_and_counts_are_not() {
    let bench = Bench::new(&"0 0 100 0 0 100\n".repeat(300));
    let log: String = (0..300).map(|n| format!("{n} 0 0 1\n")).collect();
    assert!(bench.check(&log, "", 1).lines().count() < 45);
    assert_eq!(counts(&bench.json(&log, "", 1)), [300 * 4949, 0, 0, 0, 300]);
}

#[test]
fn json_keeps_every_key_of_its_first_version() {
    let verdict = Bench::new(SQUARE).json(faulty_log(), "--size 8x8", 1);
    let sample: Json = serde_json::from_str(include_str!("samples/verdict-1.json")).unwrap();
    for (key, value) in sample.as_object().unwrap() {
        assert_eq!(&verdict[key], value, "{key}");
    }
}

#[test]
fn junit_has_a_test_for_each_case_and_users_text_stays_text() {
    let bench = Bench::new("");
    let corner = r#""vertices": [{"x":0,"y":0}, {"x":2,"y":0}, {"x":0,"y":2}]"#;
    let draws = format!(
        r#"{{"case": {{"id": "good"}}, {corner}}}, {{"case": {{"id": "<a>&\"\u0001]]>"}}, {corner}}}"#
    );
    bench.write(
        "scene.json",
        format!(r#"{{"format": "rastergold-scene", "version": 1, "draws": [{draws}]}}"#),
    );
    bench.write("log.txt", "0 0 0 1\n");
    bench.run("check scene.json log.txt --junit out.xml", 1);
    let xml = bench.read("out.xml");
    assert_says(
        &xml,
        &[r#"tests="3" failures="2""#, r#"name="good"></testcase>"#, r"&lt;a&gt;&amp;&quot;\u{1}]]&gt;"],
    );
    assert!(!xml.contains("<a>") && !xml.contains('\u{1}'));

    bench.write("log.txt", "0 0 0 1\n1 0 0 1\n");
    assert_says(&bench.run("check scene.json log.txt --junit -", 0), &[r#"tests="3" failures="0""#]);
}

#[test]
fn the_replay_holds_the_failing_triangles_and_their_state() {
    let bench = Bench::new(SQUARE);
    let log = plain_log().replace("1 0 3 1", "1 0 4 1");
    bench.check(log, "--scissor 0,0,2,8 --waive tri=0 --replay replay.json", 1);
    let replayed = bench.run("trace replay.json --format csv", 0);
    let rows = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3]].map(|[x, y]| format!("0,{x},{y},1,{Z},{A}\n"));
    assert_eq!(replayed, format!("tri,x,y,mask,z,a\n{}", rows.concat()));
}

#[test]
fn a_report_never_replaces_an_input() {
    let bench = Bench::new(SQUARE);
    for options in ["--html log.txt", "--replay scene.txt", "--html r --junit r", "--json --junit -"] {
        bench.check(faulty_log(), options, 2);
        assert_eq!([bench.read("log.txt"), bench.read("scene.txt")], [faulty_log(), SQUARE.into()]);
    }
}

#[test]
fn failure_survives_a_closed_pipe() {
    let bench = Bench::new(SQUARE);
    bench.write("log.txt", faulty_log());
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rastergold"));
    command.current_dir(bench.path()).args(["check", "scene.txt", "log.txt", "--junit", "out.xml"]);
    assert_eq!(command.stdout(writer).stderr(Stdio::null()).status().unwrap().code(), Some(1));
    assert_says(&bench.read("out.xml"), &["<failure"]);
}

#[test]
fn a_check_that_cannot_be_made_replaces_an_earlier_junit_report() {
    let bench = Bench::new(crate::SQUARE);
    bench.check(crate::plain_log(), "--junit report.xml", 0);
    bench.run("check scene.txt <absent>.log --junit report.xml", 2);
    crate::assert_says(&bench.read("report.xml"), &["errors=\"1\"", "<error message=\"&lt;absent&gt;.log"]);
}
