use crate::{Bench, fields, scenes};

fn bench(flags: &str) -> Bench {
    Bench::new(&scenes::scattered(400), &format!("--size 32x32 {flags}"))
}

#[test]
fn the_printed_profile_draws_the_log_again() {
    let designs = [
        (
            "",
            "--front ccw --cull back",
            &["tie_rule = \"top-left\"", "cull = \"back\"", "format = \"s16.8\""][..],
        ),
        (
            "--samples 4",
            "-p fpga",
            &["s16.4", "origin = \"corner\"", "\"inclusive\"", "rounding = \"floor\""],
        ),
        (
            "--samples 3",
            "--set sampling.pattern=[[0,0],[0.25,-0.5],[-0.375,0.125]]",
            &["[0.25,-0.5],[-0.375,0.125]]"],
        ),
        ("--unit quad", "--set edge.tie_rule=edges:0,1,1", &["edges:0,1,1"]),
    ];
    for (flags, design, phrases) in designs {
        let bench = bench(flags);
        let rows = bench.design(design);
        let run = bench.on(&rows, "infer");
        run.says(0, phrases);
        bench.write("found.toml", &run.out);
        assert_eq!(bench.design("-p found.toml"), rows, "{design}");
    }
}

#[test]
fn keys_that_are_set_are_kept() {
    let bench = bench("");
    let rows = bench.design("--set edge.tie_rule=bottom-left");
    bench
        .on(&rows, "infer")
        .says(0, &["y_axis = \"down\"", "screen.y_axis = up with edge.tie_rule = top-left"]);
    bench.on(&rows, "infer --set edge.tie_rule=top-left").says(0, &["y_axis = \"up\""]);
    bench
        .on(&rows, "infer --set edge.tie_rule=inclusive")
        .says(1, &["tie_rule = \"inclusive\"", "exactly on edges"]);
    bench.on(&rows, "infer --cull back").says(1, &["cull = \"back\""]);
    bench.on(&rows, "infer -p fpga --set depth.format=unorm16").says(0, &["s12.8", "format = \"unorm16\""]);
}

#[test]
fn pixels_from_zero_area_triangles_are_a_fault_unless_declared() {
    let bench = bench("");
    let rows = bench.design("-p fpga --set setup.zero_area=draw");
    let extra = rows.len() - bench.design("-p fpga").len();
    let phrases = [
        &format!("left over: {extra} extra samples"),
        "zero-area triangles emit pixels",
        "matches exactly if setup.zero_area = draw",
        "zero_area = \"drop\"",
    ];
    bench.on(&rows, "infer").says(1, &phrases);
    bench.on(&rows, "infer --set setup.zero_area=draw").says(0, &["inclusive"]);
}

#[test]
fn what_is_left_over_is_counted() {
    let bench = bench("--columns tri,x,y");
    let mut rows = bench.design("-p fpga");
    let lost = fields(&rows.remove(5));
    rows.extend([rows[40].clone(), "300 -1 -1".into(), "300 -2 -1".into()]);
    let run = bench.on(&rows, "infer --json");
    let verdict = run.json();
    assert_eq!((run.status, &verdict["exact"]), (1, &false.into()));
    let counts =
        ["missing", "extra", "repeated", "first_bad_triangle"].map(|name| verdict[name].as_i64().unwrap());
    assert_eq!(counts, [1, 2, 1, lost[0]]);
    assert_eq!(verdict["profile"]["position"]["format"], "s16.4");
}

#[test]
fn a_narrow_register_is_named() {
    let bench = bench("");
    let rows = bench.design("-p fpga --set edge.bits=13 --set edge.overflow=wrap");
    bench.on(&rows, "infer").says(1, &["matches exactly if edge.bits = 13 and edge.overflow = wrap"]);
}

#[test]
fn empty_cut_off_and_unreadable_logs_never_fit() {
    let bench = bench("--columns tri,x,y");
    let rows = bench.design("");
    bench.on(&[], "infer").says(2, &["log.txt", "no covered sample"]);
    bench.on(&rows[..rows.len() * 3 / 4], "infer").says(1, &["cut off", "s16.8"]);
    bench.on(&[rows, vec!["3 z 4".into()]].concat(), "infer").says(1, &["x or z digits"]);
}

#[test]
fn a_log_that_hides_its_samples_is_refused() {
    let rows = bench("--samples 4").design("");
    bench("").on(&rows, "infer").says(2, &["log.txt:", "--samples"]);
    let bench = bench("--samples 4 --columns tri,x,y");
    bench.on(&bench.design(""), "infer").says(2, &["log the mask"]);
}

#[test]
fn integer_bits_grow_to_hold_the_scene() {
    let bench = Bench::new("-100000 0 9 1 3 8\n", "--size 10x10");
    bench.on(&bench.design("--set position.format=s20.8"), "infer").says(0, &["s18.8", "unsettled"]);
}
