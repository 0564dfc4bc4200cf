use std::collections::HashMap;

use crate::{Bench, fields, scenes};

const SQUARE: &str = "0 0 12 0 12 12\n0 0 12 12 0 12\n";

/// Holes, double hits and repeats.
fn counts(bench: &Bench, rows: &[String], flags: &str) -> [u64; 3] {
    let run = bench.on(rows, &format!("audit --json {flags}"));
    let counts = ["holes", "double_hits", "repeated"].map(|name| run.json()[name].as_u64().unwrap());
    assert_eq!(run.status, i32::from(counts != [0; 3]), "{}", run.out);
    counts
}

#[test]
fn a_shared_diagonal_is_a_seam_or_a_crack_and_its_triangles_are_named() {
    let bench = Bench::new(SQUARE, "--size 12x12");
    let [inclusive, exclusive] =
        ["inclusive", "exclusive"].map(|rule| bench.design(&format!("--set edge.tie_rule={rule}")));
    // Pixels 2 to 9 of the diagonal.
    bench
        .on(&inclusive, "audit")
        .says(1, &["0 holes, 8 double hits", "pixel (2, 2): 2 hits, not 1, by triangles 0 and 1"]);
    bench
        .on(&exclusive, "audit")
        .says(1, &["8 holes, 0 double", "pixel (2, 2): 0 hits, not 1, between triangles 0 and 1"]);
    bench.on(&bench.design(""), "audit").says(0, &["PASS", "judged 64 pixels"]);
}

#[test]
fn findings_equal_a_plain_count_of_hits_inside_a_sheet_of_mixed_windings() {
    for (samples, step) in [(1, 0.5), (4, 0.125)] {
        let bench = Bench::new(&scenes::sheet(8, step), &format!("--size 40x40 --samples {samples}"));
        for rule in ["inclusive", "exclusive", "edges:1,0,0"] {
            let rows = bench.design(&format!("--set edge.tie_rule={rule}"));
            let mut hits: HashMap<_, u64> = HashMap::new();
            for row in rows.iter().map(|row| fields(row)) {
                (0..samples)
                    .for_each(|s| *hits.entry((row[1], row[2], s)).or_default() += (row[3] >> s & 1) as u64);
            }
            let inside =
                (6..34).flat_map(|x| (6..34).flat_map(move |y| (0..samples).map(move |s| (x, y, s))));
            let hits: Vec<u64> = inside.map(|sample| hits.get(&sample).copied().unwrap_or(0)).collect();
            let [holes, doubles] =
                [0..1, 2..99].map(|range| hits.iter().filter(|n| range.contains(*n)).count() as u64);
            assert!(holes + doubles > 0);
            assert_eq!(counts(&bench, &rows, ""), [holes, doubles, 0], "{rule}");
        }
    }
}

const WATERTIGHT: [&str; 6] = [
    "",
    "-p fpga --set edge.tie_rule=bottom-right",
    "--set position.format=s16.0 --set position.rounding=floor --set sampling.origin=corner",
    "--set position.format=s16.0 --set position.rounding=ceil",
    "--set position.format=s16.1 --set edge.tie_rule=direction:2,-3",
    "--set position.format=s16.3 --set position.displace=true",
];

#[test]
fn watertight_designs_pass_whatever_their_conventions() {
    let cases = [(scenes::sheet(24, 0.01), ""), (scenes::ring(), ""), (scenes::ring(), "--cull back")];
    for (scene, state) in cases {
        for samples in [1, 4] {
            let bench = Bench::new(
                &scene,
                &format!("--size 64x64 --samples {samples} --columns tri,x,y,mask {state}"),
            );
            for design in WATERTIGHT {
                assert_eq!(counts(&bench, &bench.design(design), ""), [0; 3], "{design} {state} {samples}");
            }
        }
    }
}

#[test]
fn any_sample_that_a_closed_mesh_loses_is_a_hole() {
    let bench = Bench::new(&scenes::ring(), "--size 64x64 --columns tri,x,y");
    let rows = bench.design("");
    bench.on(&rows, "audit").says(0, &[&format!("with {0} of the log's {0} samples", rows.len())]);
    for lost in (0..rows.len()).step_by(rows.len() / 5) {
        let mut rows = rows.clone();
        let row = fields(&rows.remove(lost));
        let verdict = bench.on(&rows, "audit --json").json();
        let hole = &verdict["findings"]["holes"][0];
        assert_eq!((&verdict["holes"], &hole["x"], &hole["y"]), (&1.into(), &row[1].into(), &row[2].into()));
        assert!(hole["triangles"].as_array().unwrap().contains(&row[0].into()), "{hole}");
    }
}

#[test]
fn a_design_that_culls_unannounced_is_told_so() {
    let bench = Bench::new(&scenes::ring(), "--size 64x64 --columns tri,x,y");
    bench.on(&bench.design("--cull back"), "audit").says(1, &["give --cull"]);
}

#[test]
fn empty_and_cut_off_logs_have_holes() {
    for scene in [scenes::sheet(8, 0.5), scenes::ring()] {
        let bench = Bench::new(&scene, "--size 64x64 --columns tri,x,y");
        let rows = bench.design("");
        for rows in [&[][..], &["# nothing".into()], &rows[..rows.len() / 2]] {
            assert!(counts(&bench, rows, "")[0] > 100);
        }
    }
}

#[test]
fn a_line_given_again_is_a_repeat_and_order_is_free() {
    let bench = Bench::new(SQUARE, "--size 12x12");
    let mut rows = bench.design("");
    rows.reverse();
    assert_eq!(counts(&bench, &rows, ""), [0, 0, 0]);
    rows.extend(["0 6 3 1".into(), "0 11 0 1".into()]);
    assert_eq!(counts(&bench, &rows, ""), [0, 0, 2]);
}

#[test]
fn logs_of_quads_and_logs_without_numbers_are_judged_alike() {
    for shape in ["--unit quad", "--columns x,y"] {
        let bench = Bench::new(SQUARE, &format!("--size 12x12 {shape}"));
        assert_eq!(counts(&bench, &bench.design(""), ""), [0, 0, 0]);
        assert_eq!(counts(&bench, &bench.design("--set edge.tie_rule=inclusive"), ""), [0, 8, 0]);
    }
    let bench = Bench::new(&scenes::ring(), "--size 64x64 --columns x,y");
    let rows = bench.design("");
    assert_eq!(counts(&bench, &rows, ""), [0, 0, 0]);
    assert_eq!(counts(&bench, &rows[1..], ""), [1, 0, 0]);
}

#[test]
fn pixels_outside_the_scissor_are_no_holes() {
    let bench = Bench::new(SQUARE, "--size 12x12 --scissor 0,0,5,12");
    bench.on(&bench.design(""), "audit").says(0, &["judged 24 pixels"]);
}

#[test]
fn unknown_bits_and_unknown_triangles_fail() {
    let bench = Bench::new(SQUARE, "--size 12x12");
    for (row, phrase) in [("0 x 3 1", "x or z digits"), ("7 3 3 1", "the scene does not have")] {
        bench.on(&[bench.design(""), vec![row.into()]].concat(), "audit").says(1, &["FAIL", phrase]);
    }
}

#[test]
fn a_scene_with_nothing_to_judge_is_an_error() {
    for (scene, state) in [("0 0 4 0 0 4\n", ""), (SQUARE, "--cull both")] {
        let bench = Bench::new(scene, &format!("--size 12x12 --columns tri,x,y {state}"));
        bench.on(&bench.design(""), "audit").says(2, &["scene.txt", "nothing to judge"]);
    }
}

#[test]
fn a_sliver_that_snapping_folds_is_blamed_on_the_mesh() {
    let [a, b, p, c, d] = ["0.5 4.498046875", "4.5 4.5078125", "2 4.501953125", "2.5 8.5", "2.5 0.5"];
    let bench = Bench::new(&format!("{a} {b} {p}\n{b} {c} {p}\n{c} {a} {p}\n{b} {a} {d}\n"), "--size 10x10");
    let phrases =
        ["Faults of the mesh", "snapping folds over (1)", "pixel (0, 4): 3 hits", "pixel (1, 4): 3 hits"];
    bench.on(&bench.design(""), "audit").says(0, &phrases);
}

#[test]
fn overlaps_are_blamed_on_the_mesh() {
    let bench = Bench::new(&format!("{SQUARE}7 3 9.25 3 9.25 5.25\n"), "--size 12x12");
    let rows = bench.design("");
    let verdict = bench.on(&rows, "audit --json").json();
    assert_eq!(verdict["passed"], true);
    assert_eq!(
        verdict["mesh"]["overlapped_samples"],
        rows.iter().filter(|row| row.starts_with("2 ")).count()
    );
    assert_eq!(verdict["findings"]["overlapped_samples"][0]["triangles"], serde_json::json!([0, 2]));
}

#[test]
fn the_crack_at_a_t_junction_is_blamed_on_the_mesh() {
    // The vertex on the diagonal is a little below it, and the diagonal's samples fall into the gap.
    let scene = "0 0 20 0 20 20\n0 0 10 10.0625 0 20\n10 10.0625 20 20 0 20\n";
    let bench = Bench::new(scene, "--size 20x20 --set edge.tie_rule=top-right");
    let phrases =
        ["pixel (10, 10): a vertex of triangle 1 lies on an edge of triangle 0", "along T-junctions (16)"];
    bench.on(&bench.design(""), "audit").says(0, &phrases);
}

#[test]
fn the_whole_trace_of_a_clipped_mesh_passes() {
    let scene = r#"{"version": 1, "draws": [{"space": "clip", "topology": "strip",
        "vertices": [[-2, -3, 0.5, 1], [3, -2, 0.5, 1], [-3, 2, 0.5, 1], [0.5, 4, 0.5, 1]]}]}"#;
    let bench = Bench::new(scene, "--size 16x16");
    bench.run("trace scene.txt -o log.txt").says(0, &[]);
    bench.run("audit scene.txt log.txt").says(0, &["PASS"]);
    bench.run("infer scene.txt log.txt").says(0, &["exactly"]);
}
