//! What a check finds, and what it lets pass.

use std::collections::BTreeMap;

use crate::*;

fn without_line(log: &str, index: usize) -> String {
    log.lines().enumerate().filter(|&(n, _)| n != index).map(|(_, line)| format!("{line}\n")).collect()
}

#[test]
fn a_check_never_passes_on_nothing() {
    let (bench, log) = (Bench::new(SQUARE), plain_log());
    for nothing in ["", "# a comment\n// another\n", "Simulation finished\n", "tri,x,y\n"] {
        assert_eq!(counts(&bench.json(nothing, "", 1)), [16, 0, 0, 0, 2]);
        bench.check(nothing, "--waive missing", 1);
    }
    assert_eq!(counts(&bench.json(&log[..log.len() / 2], "", 1)), [8, 0, 0, 0, 2]);
    bench.check("", "--cull both", 1);
}

#[test]
fn one_slipped_line_is_one_missing_sample_and_one_doubled_line_is_one_repeat() {
    let (bench, log) = (Bench::new(SQUARE), plain_log());
    assert_eq!(counts(&bench.json(without_line(&log, 1), "--ordered", 1)), [1, 0, 0, 0, 1]);
    assert_eq!(bench.json(without_line(&log, 1), "--ordered", 1)["out_of_order"], 0);
    let doubled = format!("{log}{}\n", log.lines().next().unwrap());
    assert_eq!(counts(&bench.json(doubled, "", 1)), [0, 0, 1, 0, 1]);
}

#[test]
fn order_is_free_unless_it_is_asked_for() {
    let (bench, log) = (Bench::new(SQUARE), plain_log());
    let mut lines: Vec<_> = log.lines().collect();
    bench.check(&log, "--ordered", 0);
    lines.swap(1, 2);
    let verdict = bench.json(lines.join("\n"), "--ordered", 1);
    assert_eq!((&verdict["out_of_order"], &verdict["groups"][0]["first"]["line"]), (&1.into(), &3.into()));
    shuffle(&mut lines, &mut numbers(2));
    bench.check(lines.join("\n"), "", 0);
    bench.check(&log, "--ordered --set traversal.order=zigzag", 1);

    let trace = bench.run("trace scene.txt", 0);
    let mut lines: Vec<_> = trace.lines().collect();
    shuffle(&mut lines[1..], &mut numbers(3));
    bench.check(lines.join("\n"), "", 0);
}

/// The counts are those of a multiset difference that the test works out itself, sample by sample.
#[test]
fn counts_are_those_of_a_multiset_difference() {
    for seed in 0..24 {
        let below = &mut numbers(seed);
        let bench = Bench::new(&random_scene(150, below));
        let ((unit, side), samples) = ([("pixel", 1), ("quad", 2)][below(2)], [1, 4][below(2)]);
        let (numbered, depth) = (seed % 3 > 0, ["", "--depth-test less --after-depth"][below(2)]);
        let options = format!("--size 32x32 --samples {samples} --unit {unit} {depth}");
        let trace = bench.run(&format!("trace scene.txt {options} --columns tri,x,y,mask --format csv"), 0);
        let parse = |line: &str| line.split(',').map(|n| n.parse().unwrap()).collect::<Vec<usize>>();
        let golden: Vec<_> = trace.lines().skip(1).map(parse).collect();

        let mut rows = golden.clone();
        for _ in 0..12 {
            let place = below(rows.len());
            match below(4) {
                0 => drop(rows.remove(place)),
                1 => rows.push(rows[place].clone()),
                2 => rows[place][3] ^= 1 << below(side * side * samples),
                _ => rows[place][1] += side,
            }
        }
        if seed % 2 == 0 {
            shuffle(&mut rows, below);
        }
        let mut tally: BTreeMap<_, [u64; 2]> = BTreeMap::new();
        for (which, row) in
            [&golden, &rows].into_iter().enumerate().flat_map(|(n, r)| r.iter().map(move |r| (n, r)))
        {
            for bit in (0..16).filter(|bit| row[3] >> bit & 1 == 1) {
                tally.entry((numbered.then_some(row[0]), row[1], row[2], bit)).or_default()[which] += 1;
            }
        }
        let mut expected = [0; 3];
        for [model, design] in tally.into_values() {
            expected[0] += model.saturating_sub(design);
            expected[if model == 0 { 1 } else { 2 }] += design.saturating_sub(model);
        }
        let first = usize::from(!numbered);
        let line = |row: &Vec<usize>| row[first..].iter().map(|n| format!("{n} ")).collect::<String>() + "\n";
        let options = format!("{options} --columns {}", ["tri,x,y,mask", "x,y,mask"][first]);
        let verdict = bench.json(rows.iter().map(line).collect::<String>(), &options, 1);
        assert_eq!(counts(&verdict)[..3], expected, "seed {seed}");
    }
}

#[test]
fn any_subset_of_columns_is_checked_in_any_order() {
    let below = &mut numbers(4);
    let bench = Bench::new(&random_scene(40, below));
    for columns in
        ["x,y", "x,y,z,a", "tri", "tri,z", "mask,a", "y,mask", "area,edge0.a", "tri,edge1.c,dropped"]
    {
        let options = format!("--size 32x32 --samples 2 --columns {columns}");
        let trace = bench.run(&format!("trace scene.txt {options} --format csv"), 0);
        let mut lines: Vec<_> = trace.lines().skip(1).collect();
        let first = lines[0];
        shuffle(&mut lines, below);
        bench.check(lines.join("\n"), &options, 0);
        lines.push(first);
        let [missing, extra, repeated, ..] = counts(&bench.json(lines.join("\n"), &options, 1));
        assert!(missing + extra == 0 && repeated > 0, "{columns}");
        lines.retain(|&line| line != first);
        let [missing, extra, repeated, ..] = counts(&bench.json(lines.join("\n"), &options, 1));
        assert!(missing > 0 && extra + repeated == 0, "{columns}");
    }
}

#[test]
fn setup_values_are_checked_alone_or_between_rows_and_are_the_earlier_stage() {
    // Both halves of the square have the doubled area 4 × 4 × 256².
    let bench = Bench::new(SQUARE);
    bench.check("1 1048576\n0 1048576\n", "--columns tri,area", 0);
    let report = bench.check("1048576\n1048579\n", "--columns area", 1);
    assert_says(
        &report,
        &["wrong stage: setup", "triangle 1", "area is 1048579, expected 1048576: 3 last places"],
    );

    let rows = without_line(&log_of(|t, x, y| format!("tri={t} x={x} y={y}")), 0);
    let report = bench.check(format!("tri=1 area=1048576 v0.x=127\n{rows}"), "", 1);
    assert_says(&report, &["wrong stage: snap", "v0.x is 127, expected 128", "v0.x, area of 1 record"]);
}

#[test]
fn a_dropped_triangle_needs_no_setup_row() {
    let bench = Bench::new("0 0 4 0 0 4\n1 1 3 3 5 5\n");
    assert_says(&bench.check("0 1048576\n", "--columns tri,area", 0), &["1 dropped triangle without a row"]);
    bench.check("0 1048576 0\n", "--columns tri,area,dropped", 1);
    bench.check("0 1048576\n1 1\n", "--columns tri,area", 1);
}

#[test]
fn tolerance_is_for_one_column_and_is_reported() {
    let bench = Bench::new(SQUARE);
    let log = log_of(|t, x, y| format!("{t} {x} {y} 1 {} {A}", Z - x));
    assert_says(&bench.check(&log, "", 1), &["12 wrong values of z", "off by -3 to -1"]);
    assert_eq!(counts(&bench.json(&log, "--tolerance z=2,a=9", 1)), [0, 0, 0, 4, 1]);
    assert_says(&bench.check(&log, "--tolerance z=3", 0), &["within tolerance", "z ±3; needed by 12 values"]);
    for refused in ["mask=1", "depth=1", "e0=1", "z=-1", "1"] {
        bench.check(&log, &format!("--tolerance {refused}"), 2);
    }
}

#[test]
fn helper_pixels_and_alignment_are_checked() {
    let (bench, options) = (Bench::new("x0 y0 a0 x1 y1 a1 x2 y2 a2\n0 0 1 2 0 1 0 2 1\n"), "--unit quad");
    bench.check("0 0 0 0001 65536 65536 65536 65536\n0 2 0 0 x x x x\n", options, 0);
    let report = bench.check("0 0 0 1 65536 0 x 0\n", options, 1);
    assert_says(&report, &["2 wrong values", "1 value with unknown bits", "--covered-only"]);
    bench.check("0 0 0 1 65536 0 x 0\n", "--unit quad --covered-only", 0);
    bench.check("0 0 0 1 0 65536 65536 65536\n", "--unit quad --covered-only", 1);
    assert_says(
        &bench.check("0 -1 0 2\n", "--unit quad --columns tri,x,y,mask", 1),
        &["x is -1, expected -2"],
    );
    assert_eq!(counts(&bench.json("0 0 0 49\n", "--unit quad --columns tri,x,y,mask", 1)), [0, 2, 0, 0, 1]);
}

#[test]
fn the_depth_test_depends_on_earlier_triangles() {
    let bench = Bench::new("x0 y0 z0 x1 y1 z1 x2 y2 z2\n0 0 .2 2 0 .2 0 2 .2\n0 0 .7 3 0 .7 0 3 .7\n");
    let options = "--depth-test less --columns tri,x,y";
    bench.check("1 1 0\n1 0 1\n0 0 0\n", &format!("{options} --after-depth"), 0);
    let report = bench.check("1 1 0\n1 0 1\n0 0 0\n1 0 0\n", &format!("{options} --after-depth"), 1);
    assert_says(&report, &["wrong stage: depth", "failing the depth test"]);
    bench.check("1 1 0 1\n1 0 1 1\n0 0 0 1\n1 0 0 0\n", &format!("{options},passed"), 0);
    let report = bench.check("1 1 0 1\n1 0 1 1\n0 0 0 1\n1 0 0 1\n", &format!("{options},passed"), 1);
    assert_says(&report, &["passed is 0b1, expected 0b0"]);
}

#[test]
fn failures_are_grouped_by_what_they_share() {
    let bench = Bench::new("0.5 0.5 4.5 0.5 4.5 4.5\n1.5 1.5 3.5 3.5 5.5 5.5\n");
    let first = log_of(|t, x, y| if t == 0 { format!("0 {x} {y}") } else { String::new() });
    let report =
        bench.check(format!("{first}0 4 1\n0 4 2\n1 2 2\n2 0 0\n0 4294967295 0\n"), "--columns tri,x,y", 1);
    let phrases = [
        "2 extra samples in 1 triangle, all exactly on a right edge",
        "zero-area triangles emit pixels",
        "for no triangle of the scene",
        "count from 1",
        "off the screen",
    ];
    assert_says(&report, &phrases);

    let scene: String =
        (0..20).map(|n| format!("0 0 {0} 0 0 {0}\n", if n % 4 == 0 { 20 + n } else { 5 })).collect();
    let bench = Bench::new(&scene);
    let trace = bench.run("trace scene.txt --format csv", 0);
    let log: Vec<_> = trace.lines().filter(|line| !line.ends_with(",6,6,1")).collect();
    assert_says(&bench.check(log.join("\n"), "", 1), &["well inside", "20 pixels or more across"]);
}

#[test]
fn waived_findings_pass_and_are_still_counted() {
    let bench = Bench::new("");
    let draw = |id: &str| {
        let case = format!(r#"{{"id": "{id}", "purpose": "A corner.", "rules": ["TIE-1"]}}"#);
        format!(r#"{{"case": {case}, "vertices": [{{"x":0,"y":0}}, {{"x":2,"y":0}}, {{"x":0,"y":2}}]}}"#)
    };
    let draws = [draw("tie-a"), draw("tie-b")].join(",");
    bench.write(
        "scene.json",
        format!(r#"{{"format": "rastergold-scene", "version": 1, "draws": [{draws}]}}"#),
    );
    bench.write("log.txt", "0 0 0 1\n1 0 0 1\n1 1 0 1\n");
    bench.write("waivers.txt", include_str!("samples/waivers-1.txt"));
    let run = |options: &str, code| bench.run(&format!("check scene.json log.txt {options}"), code);

    assert_says(&run("", 1), &["case tie-b: A corner. (TIE-1)"]);
    for waiver in
        ["1", "tri=0-3", "case=tie-b", "case=tie-*", "rule=tie-1", "extra", "tri=0,tri=1,where=on-edge"]
    {
        let verdict: Json = serde_json::from_str(&run(&format!("--waive {waiver} --json"), 0)).unwrap();
        assert_eq!([counts(&verdict), counts(&verdict["waived"])], [[0, 1, 0, 0, 1]; 2]);
    }
    for waiver in ["0", "case=tie-a", "case=tie", "missing", "tri=1,kind=repeated", "where=zero-area"] {
        assert_says(&run(&format!("--waive {waiver}"), 1), &["not needed"]);
    }
    for waiver in ["tri=3-1", "kind=odd", "colour=red", "column=q", "case="] {
        run(&format!("--waive {waiver}"), 2);
    }
    assert_says(&run("--waivers waivers.txt", 0), &["PASS with waivers", "ties are inclusive: 1 waived"]);
    bench.write("waivers.txt", "tri=1\nversion 2\n");
    assert_says(&run("--waivers waivers.txt", 2), &["waivers.txt:2:"]);
}
