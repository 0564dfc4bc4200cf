use serde_json::{Value, json};

use super::*;

/// `a` rises by a third for each pixel. Three pixels are covered at x = 0, two at x = 1, and one at x = 2.
const THIRDS: &str = "x0 y0 a0 x1 y1 a1 x2 y2 a2\n0.5 0.5 0 3.5 0.5 1 0.5 3.5 0";
const PLANE: &str = "--set interpolation.mode=plane";

fn report(scene: &str, flags: &str) -> Value {
    serde_json::from_str(&text(scene, &format!("accuracy --json {flags}"))).unwrap()
}

#[test]
fn a_gradient_of_a_quarter_for_a_third_is_measured() {
    let flags = format!("{PLANE} --set plane.gradient_format=s8.2");
    let expected = json!({
        "format": "rastergold-accuracy", "version": 1, "mode": "plane", "triangles": 1, "overflowed_triangles": 0,
        "values": [{
            "name": "a", "format": "s16.16", "largest": 43691 - 32768, "mean": f64::from(2 * 5461 + 10923) / 6.0,
            "compared": 6, "differing": 3, "flagged": 0,
            "worst": {
                "tri": 0, "x": 2, "y": 0, "sample": null, "code": 32768, "exact": 43691,
                "explain": format!("rastergold explain scene.txt {flags} --tri 0 --pixel 2,0"),
            },
        }],
    });
    assert_eq!(report(THIRDS, &flags), expected);
}

#[test]
fn it_agrees_with_the_difference_of_two_traces() {
    let scene = include_str!("../../vectors/scenes/perspective.txt");
    let flags = "--set interpolation.mode=barycentric --set barycentric.format=s4.1";
    for (index, name) in ["z", "inv_w", "a"].into_iter().enumerate() {
        let [rough, exact] = [flags, ""].map(|flags| {
            let trace = text(scene, &format!("trace --columns {name} {flags}"));
            trace.lines().filter_map(|line| line.parse().ok()).collect::<Vec<i64>>()
        });
        let distances: Vec<u64> = rough.iter().zip(exact).map(|(a, b)| a.abs_diff(b)).collect();
        let value = &report(scene, flags)["values"][index];
        assert!(distances.iter().any(|&distance| distance > 0));
        assert_eq!(value["largest"], json!(distances.iter().max()));
        assert_eq!(value["mean"], json!(distances.iter().sum::<u64>() as f64 / 10.0));
    }
}

#[test]
fn depth_is_compared_at_samples_and_flags_are_counted() {
    // Samples 0 and 2 of pixel (1, 0) are covered, and its centre is past the vertex where a is greatest.
    let scene = "x0 y0 z0 a0 x1 y1 z1 a1 x2 y2 z2 a2\n0 0 0 0 1.4375 0 1 1 0 8 0 0";
    let report = report(scene, &format!("{PLANE} --size 2x1 --samples 4 --set interpolation.format=unorm8"));
    let counts = |n: usize| json!([report["values"][n]["compared"], report["values"][n]["flagged"]]);
    assert_eq!([counts(0), counts(1)], [json!([6, 0]), json!([2, 1])]);
}

#[test]
fn the_worst_place_does_not_depend_on_the_walk() {
    let scene = "x0 y0 a0 x1 y1 a1 x2 y2 a2\n0.5 0.5 0 30.5 0.5 0 0.5 3.5 1";
    for order in ["rows", "zigzag --size 31x2", "tiled --size 31x2"] {
        let flags = format!("{PLANE} --set plane.gradient_format=s8.2 --set traversal.order={order}");
        assert_eq!(report(scene, &flags)["values"][0]["worst"]["x"], 0, "{order}");
    }
}

#[test]
fn wide_codes_are_strings() {
    let flags = format!("{PLANE} --set interpolation.format=s2.60 --set plane.gradient_format=s8.2");
    assert_eq!(report(THIRDS, &flags)["values"][0]["worst"]["code"], (1_u64 << 59).to_string());
}

#[cfg(unix)]
#[test]
fn the_command_it_offers_runs_in_a_shell() {
    let folder = tempfile::tempdir().unwrap();
    let scene = folder.path().join("it's a $cene.txt");
    fs::write(&scene, THIRDS).unwrap();
    let flags = format!("{PLANE} --set plane.gradient_format=s8.2");
    let printed = program().arg("accuracy").arg(&scene).args(flags.split(' ')).output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    let line = format!("\"$0\" {}", printed.split_once(" rastergold ").unwrap().1);
    let explained =
        Command::new("sh").args(["-c", &line, env!("CARGO_BIN_EXE_rastergold")]).output().unwrap();
    assert!(String::from_utf8(explained.stdout).unwrap().contains("32768 (0x8000) = 0.5"));
}

#[test]
fn nothing_to_compare_is_an_error() {
    assert_refused(SQUARE, "accuracy", "nothing to interpolate");
    assert_refused(THIRDS, "accuracy --cull both", "no sample is covered");
}
