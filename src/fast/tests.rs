//! The tuned path gives the plain model's bytes, at every instruction level and for any number of threads.

use proptest::{
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use super::{Engine, Sketch};
use crate::{
    Pipeline, Profile, ReadOptions, Scene, TraceFormat, TraceOptions, Unit, Value, Vertex,
    keyword::Keyword,
    number::{Format, Overflow, Rounding},
    write_trace,
};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}

/// Each key, and its values. The first is the most likely, so that most cases stay on the tuned path.
#[rustfmt::skip]
const KEYS: &[(&str, &[&str])] = &[
    ("position.format", &["s16.8", "s12.4", "s16.16", "s32.0", "u10.0", "s20.2"]),
    ("position.rounding", &["nearest-even", "floor", "add-half-toward-zero", "nearest-away"]),
    ("position.overflow", &["saturate", "wrap"]),
    ("position.displace", &["false", "false", "true"]),
    ("screen.y_axis", &["down", "up"]),
    ("sampling.origin", &["center", "corner"]),
    ("setup.box", &["samples", "floor,ceil", "nearest-up,floor"]),
    ("setup.zero_area", &["drop", "draw"]),
    ("edge.tie_rule", &["top-left", "bottom-right", "top-right", "inclusive", "exclusive", "direction:1,-1", "point:4,4", "edges:0,1,1"]),
    ("interpolation.mode", &["exact", "plane", "barycentric"]),
    ("interpolation.rounding", &["nearest-even", "nearest-up", "nearest-away", "floor", "ceil", "toward-zero"]),
    ("interpolation.overflow", &["saturate", "wrap"]),
    ("interpolation.location", &["center", "centroid", "sample"]),
    ("interpolation.format", &["s16.16", "unorm8", "s30.30"]),
    ("attributes.a.mode", &["auto", "flat", "linear"]),
    ("depth.format", &["unorm24", "unorm32", "unorm4", "s2.30", "u1.3", "unorm40"]),
    ("state.size", &["83x70", "24x24", "140x9"]),
    ("state.scissor", &["none", "3,5,67,66", "8,8,16,16"]),
    ("state.samples", &["1", "4", "2", "16"]),
    ("state.sample_mask", &["0xffff", "0x5", "0"]),
    ("state.cull", &["none", "back"]),
    ("state.depth_test", &["off", "less", "equal", "greater-equal", "not-equal", "always"]),
    ("state.depth_write", &["true", "false"]),
    ("state.depth_clear", &["0.5", "1"]),
    ("state.depth_bias", &["0", "3", "-2"]),
];

/// Keys that send some or all triangles to the model.
const RARE: &[(&str, &str)] = &[
    ("edge.overflow", "wrap"),
    ("edge.bits", "30"),
    ("edge.drop_bits", "3"),
    ("setup.area_drop_bits", "5"),
    ("traversal.order", "edge-walk"),
    ("traversal.tile", "16x16,4x4"),
    ("traversal.anchor", "box"),
    ("traversal.inner", "morton"),
    ("state.depth_slope_bias", "1.5"),
];

fn profiles() -> impl Strategy<Value = Profile> {
    let key = |&(key, values): &(&'static str, &'static [&'static str])| {
        prop_oneof![1 => Just(values[0]), 2 => select(values)].prop_map(move |value| (key, value))
    };
    let keys: Vec<_> = KEYS.iter().map(key).collect();
    let made = (keys, prop::option::weighted(0.2, select(RARE))).prop_map(|(keys, rare)| {
        let mut profile = Profile::default();
        keys.into_iter().chain(rare).for_each(|(key, value)| profile.set(key, value).unwrap());
        profile
    });
    made.prop_filter("keys clash", |profile| profile.validate().is_ok())
}

/// Mostly on samples, where ties are; sometimes between grid steps, or far away.
fn coordinates() -> impl Strategy<Value = f64> {
    prop_oneof![
        6 => (-8..40).prop_map(|n| f64::from(n) / 2.0),
        3 => (-64..1600).prop_map(|n| f64::from(n) / 16.0),
        2 => -20.0..150.0,
        1 => (select(&[1e3, 3e4, 1e6, 2e9][..]), -1.0..1.0).prop_map(|(scale, unit): (f64, f64)| scale * unit),
    ]
}

/// With nothing, depth, or depth, w and an attribute.
fn scenes() -> impl Strategy<Value = Scene> {
    let depths = prop_oneof![select(&[0.0, 0.25, 0.5, 1.0][..]), 0.0..1.0, Just(-0.5)];
    let vertex = (coordinates(), coordinates(), depths, 0.25..8.0, -2.0..2.0);
    (0..4, prop::collection::vec(prop::array::uniform3(vertex), 1..8)).prop_map(|(values, triangles)| {
        let vertex = |(x, y, z, w, a): (f64, f64, f64, f64, f64)| match values {
            0 => Vertex::new(x, y),
            1 | 2 => Vertex::new(x, y).z(z),
            _ => Vertex::new(x, y).z(z).w(w).attributes([a]),
        };
        Scene::new(if values == 3 { &["a"] } else { &[] }, triangles.into_iter().map(|t| t.map(vertex)))
            .unwrap()
    })
}

/// Forms of trace that between them take every route through the tuned path.
fn forms(pipeline: &Pipeline) -> Vec<TraceOptions> {
    let text = TraceOptions::default;
    let mut forms = vec![
        text().format(TraceFormat::Summary),
        text().columns(["tri", "x", "y", "mask", "passed"]),
        text().format(TraceFormat::Csv),
        text().unit(Unit::Quad).after_depth(true),
        text().unit(Unit::Tile).columns(["tri", "x", "y", "class", "mask", "passed"]),
    ];
    forms.extend(pipeline.scene.layout.depth.then(|| text().columns(["area", "z.sample", "e1", "x"])));
    forms
}

/// The bytes, and the error if there is one.
fn trace(pipeline: &Pipeline, options: &TraceOptions, engine: Engine) -> (String, Option<String>) {
    let mut out = Vec::new();
    let outcome = write_trace(pipeline, &TraceOptions { engine, ..options.clone() }, &mut out);
    (String::from_utf8(out).unwrap(), outcome.err().map(|error| error.to_string()))
}

fn assert_same(pipeline: &Pipeline, engines: &[Engine]) {
    for options in forms(pipeline) {
        let expected = trace(pipeline, &options, Engine::PLAIN);
        for &engine in engines {
            let got = trace(pipeline, &options, engine);
            let first = got.0.lines().zip(expected.0.lines()).find(|(got, expected)| got != expected);
            assert!(got == expected, "{engine:?} {options:?}: got and expected {first:?}, {:?}", got.1);
        }
    }
}

proptest! {
    #![proptest_config(config(160))]

    #[test]
    fn every_level_gives_the_models_bytes(profile in profiles(), scene in scenes()) {
        assert_same(&Pipeline::new(&profile, scene).unwrap(), &Engine::all_tuned());
    }
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn short_numbers_convert_as_in_the_model(
        mantissa in prop_oneof![-3000..3000_i64, -(1_i64 << 56)..1 << 56],
        places in 0..20_u32,
        decimal: bool,
        format in select(&["s16.8", "s32.0", "u10.0", "unorm32", "s16.16", "s12.1"][..]),
        rounding in select(Rounding::ALL),
    ) {
        let format: Format = format.parse().unwrap();
        let value = if decimal { format!("{mantissa}e-{places}").parse().unwrap() } else { Value::from_raw(mantissa.into(), 3 * places) };
        let expected = value.convert(format, rounding, Overflow::Saturate).unwrap();
        let declined = expected.overflowed || (decimal && places > 18);
        let expected = (!declined).then_some(expected.code as i64);
        prop_assert_eq!(super::divide::Converter::new(format, rounding).code(&value), expected);
    }
}

fn pipeline(keys: &[(&str, &str)], text: &str, options: &ReadOptions) -> Pipeline {
    let mut profile = Profile::default();
    keys.iter().for_each(|(key, value)| profile.set(key, value).unwrap());
    Pipeline::new(&profile, Scene::parse("scene", text, options).unwrap()).unwrap()
}

/// An edge's offsets reach 7 (|A| + |B|). They leave 16-bit lanes at 4681 and 32-bit lanes at 306783379, and a
/// triangle leaves the tuned path at an extent of 2^29.
#[test]
fn lanes_agree_on_both_sides_of_their_limits() {
    let mut text = String::from("x0 y0 z0 x1 y1 z1 x2 y2 z2\n");
    for reach in
        [4681, 306_783_379, 1 << 29, 1 << 30].into_iter().flat_map(|limit: i64| limit - 2..=limit + 1)
    {
        for (dx, dy) in
            [(reach, 0), (0, reach), (reach / 2, reach - reach / 2), (-reach / 2, reach - reach / 2)]
        {
            // The long edge passes through the middle of the screen, and the third vertex is on either side.
            let (x, y) = (2176 - dx / 2, 2176 - dy / 2);
            for side in [-4, 4] {
                text += &format!(
                    "{x} {y} 0 {} {} 1 {} {} 0.3\n",
                    x + dx,
                    y + dy,
                    2176 + dy / side,
                    2176 - dx / side
                );
            }
        }
    }
    let keys = [("position.format", "s24.8"), ("state.size", "17x17"), ("state.depth_test", "less-equal")];
    let pipeline = pipeline(&keys, &text, &ReadOptions::default().raw(8));
    let sketched: Vec<bool> =
        pipeline.setups().unwrap().map(|s| Sketch::of_setup(&s.unwrap()).is_some()).collect();
    assert!(
        sketched[..64].iter().all(|&fits| fits)
            && sketched[64..].contains(&true)
            && sketched.contains(&false)
    );
    assert_same(&pipeline, &Engine::all_tuned());
}

/// The shortfall of a depth ramp grows along a triangle. Drawn twice under `equal`, through a ramp and through the
/// model's own depth, every sample passes only if the two agree.
#[test]
fn depth_ramps_are_exact_along_the_widest_screen() {
    for rounding in ["nearest-even", "nearest-up", "floor", "ceil"] {
        for (x, z) in [("65535.5", "raw:16383"), ("65000.3", "0.7"), ("49152.5", "raw:16384")] {
            let vertices = format!(r#""vertices":[[0.5,0,0],[{x},2.5,"{z}"],[0.5,5,0]]"#);
            let [first, second] = ["always", "equal"]
                .map(|test| format!(r#"{{"state":{{"depth_test":"{test}"}},{vertices}}}"#));
            let scene = format!(r#"{{"version":1,"draws":[{first},{second}]}}"#);
            let keys = [
                ("position.format", "s24.8"),
                ("state.size", "65536x5"),
                ("interpolation.rounding", rounding),
            ];
            let pipeline = pipeline(&keys, &scene, &ReadOptions::default());
            let setup = pipeline.setups().unwrap().next().unwrap().unwrap();
            for engine in Engine::all_tuned() {
                let mut drawer = super::Drawer::ordered(engine);
                drawer.draw(&setup, Unit::Tile, &mut |_| Ok(())).unwrap();
                let again = pipeline.setups().unwrap().nth(1).unwrap().unwrap();
                let mut blocks = 0;
                drawer
                    .walk(&again, Unit::Tile, &mut |event| {
                        if let crate::model::Event::Block(block) = event {
                            assert_eq!(block.passed, block.covered, "{rounding} {x} {z} at {}", block.x());
                            blocks += 1;
                        }
                        Ok(())
                    })
                    .unwrap();
                assert!(blocks > 6000);
            }
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let draw = |n: i32| {
        let (x, cull) = (f64::from(n % 37) / 2.0, ["none", "none", "front"][n as usize / 5 % 3]);
        format!(r#"{{"state":{{"cull":"{cull}"}},"vertices":[[{x},0,0],[9,{x},1],[{},11,0.5]]}}"#, n % 23)
    };
    let draws: Vec<String> = (0..400).map(draw).collect();
    // The second scene fails in the middle, and must leave the same start of a trace.
    for bad in ["", r#"{"vertices":[[0,0,0],[1,1,0],[1e9,0,0]]},"#] {
        let scene = format!(
            r#"{{"version":1,"draws":[{},{bad}{}]}}"#,
            draws[..300].join(","),
            draws[300..].join(",")
        );
        let pipeline = pipeline(&[("state.size", "20x20")], &scene, &ReadOptions::default());
        let engines = [2, 3, 8].map(|jobs| Engine::default().with_jobs(jobs));
        assert_same(&pipeline, &[&engines[..], &[Engine::PLAIN.with_jobs(2)]].concat());
        assert_eq!(trace(&pipeline, &TraceOptions::default(), engines[0]).1.is_some(), !bad.is_empty());
    }
}

/// Threads read a table's rows side by side, and must number them, and blame them, as one thread does.
#[test]
fn threads_read_a_table_as_one_thread_does() {
    let row = |n: usize, mark: &str| format!("{} 0 9 {}{mark}5 -1 {}", n % 7, n % 5, n % 11);
    let odd_lines =
        ["", "# note", "x0 y0 x1 y1 x2 y2", ",,", " 1 1 5 1 1 5", "1 1 5e0 1 1 5 # note", "1,1,5,1,1,5"];
    let faults = ["", "1 2 3", "1 1 5 1 1 5.5", "1 1 5 1 1 5,5", "1 1 5 1 1 1e9"];
    let folder = tempfile::tempdir().unwrap();
    let mut errors = 0;
    for (mark, ending) in [(".", "\n"), (",", "\r\n"), ("", "\n"), ("", "\r")] {
        for fault in faults {
            let mut lines: Vec<String> = (0..3000).map(|n| row(n, mark)).collect();
            (0..)
                .step_by(97)
                .zip(odd_lines.iter().cycle().take(14))
                .for_each(|(at, &line)| lines[at + 5] = line.into());
            // Among integers, this is the first number with a mark.
            lines[1700] = row(1, if mark.is_empty() { "." } else { mark });
            lines[2500] = fault.into();
            let path = folder.path().join("rows.txt");
            std::fs::write(&path, lines.join(ending)).unwrap();
            let mut profile = Profile::default();
            profile.set("state.size", "3x3").unwrap();
            let pipeline =
                Pipeline::new(&profile, Scene::open(&path, &ReadOptions::default()).unwrap()).unwrap();
            let expected = trace(&pipeline, &TraceOptions::default(), Engine::PLAIN);
            for jobs in [2, 5] {
                let got = trace(&pipeline, &TraceOptions::default(), Engine::default().with_jobs(jobs));
                assert!(got == expected, "{mark:?} {fault:?}: {:?}, not {:?}", got.1, expected.1);
            }
            errors += usize::from(expected.1.is_some_and(|error| error.contains("rows.txt:2501")));
        }
    }
    // In each table, the short row, the other mark and the far vertex.
    assert_eq!(errors, 12);
}
