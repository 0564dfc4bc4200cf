//! Triangles that were freed, huge triangles, and the pieces of clipped ones.

use crate::*;

#[test]
fn rows_long_after_their_triangle_are_still_told_apart() {
    let scene = "x0 y0 z0 x1 y1 z1 x2 y2 z2\n".to_owned() + &"0 0 .5 2 0 .5 0 2 .5\n".repeat(500);
    let bench = Bench::new(&scene);
    let log = (0..500).map(|n| format!("{n} 0 0\n")).collect::<String>() + "3 0 0\n4 1 1\n3 0 0\n";
    assert_eq!(counts(&bench.json(&log, "--columns tri,x,y", 1)), [0, 1, 2, 0, 2]);
    let piped =
        bench.command("check - log.txt --size 4x4 --columns tri,x,y --json").write_stdin(scene).output();
    assert_eq!(counts(&serde_json::from_slice(&piped.unwrap().stdout).unwrap()), [0, 1, 2, 0, 2]);

    // Only the first triangle passes the depth test.
    let options = "--columns tri,x,y --depth-test less --after-depth";
    assert_eq!(counts(&bench.json("0 0 0\n499 0 0\n0 0 0\n1 0 0\n", options, 1)), [0, 2, 1, 0, 3]);
}

#[test]
fn a_sliver_across_the_largest_screen_takes_little_memory() {
    // Its pixels are those of the diagonal, and its box has 2^32.
    let bench = Bench::new("0 0 65535 65535 0.25 0\n");
    let log: String = (0..65535).filter(|&n| n != 40_000).map(|n| format!("0 {n} {n}\n")).collect();
    let options = "--columns tri,x,y --set position.format=s18.8 --set traversal.order=edge-walk";
    let verdict = bench.json(log, options, 1);
    assert_eq!(counts(&verdict), [1, 0, 0, 0, 1]);
    assert_eq!(verdict["groups"][0]["first"]["pixel"], serde_json::json!([40_000, 40_000]));
}

#[test]
fn the_pieces_of_clipped_triangles_and_polygons_count_as_one() {
    let clipped = "[[-3,-0.5,0.5,1], [0.5,-3,0.2,1], [2,2,0.9,1]]";
    let away = "[[2,2,0.5,1], [3,2,0.5,1], [2,3,0.5,1]]";
    let concave = "[[1,1,0,1], [15,1,1,1], [8,6,0,1], [15,15,1,1], [1,15,0,1]]";
    let crossing = "[[1,1,0,1], [15,15,1,1], [15,1,0,1], [1,15,1,1]]";
    let kinds = [r#""space": "clip""#, r#""topology": "polygon""#];
    let draws = [(0, clipped), (0, away), (1, concave), (1, crossing)];
    let draws =
        draws.map(|(kind, vertices)| format!(r#"{{{}, "vertices": {vertices}}}"#, kinds[kind])).join(",");
    let bench = Bench::new("");
    bench.write(
        "scene.json",
        format!(r#"{{"version": 1, "state": {{"size": "16x16"}}, "draws": [{draws}]}}"#),
    );
    let check = |log: String, options: &str, code| -> Json {
        bench.write("log.txt", log);
        serde_json::from_str(&bench.run(&format!("check scene.json log.txt --json {options}"), code)).unwrap()
    };
    check(bench.run("trace scene.json --unit quad --format jsonl", 0), "--ordered", 0);
    for columns in ["tri,x,y,mask", "tri,x,y,mask,z", "tri,piece,x,y,mask", "x,y,mask,z"] {
        let options = format!("--unit quad --columns {columns}");
        let trace = bench.run(&format!("trace scene.json {options} --format csv"), 0);
        let mut lines: Vec<_> = trace.lines().skip(1).collect();
        shuffle(&mut lines, &mut numbers(5));
        check(lines.join("\n"), &options, 0);
        let samples = check(lines.join("\n"), &options, 0)["samples"].as_u64().unwrap();
        let twice =
            check([lines.join("\n"), lines.join("\n")].join("\n"), &format!("{options} --html r.html"), 1);
        assert_eq!(counts(&twice)[..4], [0, 0, samples, 0]);
    }
}
