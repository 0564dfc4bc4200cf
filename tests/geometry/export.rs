//! `rastergold export`.

use num_bigint::BigInt;
use serde_json::json;

use crate::{Random, ball, command, run, scene_of};

/// Each word's fields, read by the layout in the file's own comments.
fn decoded(hex: &str) -> Vec<Vec<(String, i128)>> {
    let fields: Vec<Vec<&str>> = hex
        .lines()
        .filter_map(|l| l.strip_prefix("// field ["))
        .map(|l| l.split([':', ']', ' ']).collect())
        .collect();
    let words = hex.lines().filter(|line| !line.starts_with("//")).map(|line| {
        assert_eq!(line.len(), fields[0][0].parse::<usize>().unwrap() / 4 + 1);
        let word = BigInt::parse_bytes(line.as_bytes(), 16).unwrap();
        let value = |field: &Vec<&str>| {
            let [top, bottom] = [0, 1].map(|n| field[n].parse::<u32>().unwrap());
            let size = 1_i128 << (top - bottom + 1);
            let bits = i128::try_from((&word >> bottom) % size).unwrap();
            (field[3].into(), if field[4] == "signed" && bits >= size / 2 { bits - size } else { bits })
        };
        fields.iter().map(value).collect()
    });
    let words: Vec<_> = words.collect();
    assert!(hex.ends_with(&format!("// end rows={}\n", words.len())));
    words
}

fn values(hex: &str) -> Vec<Vec<i128>> {
    decoded(hex).into_iter().map(|word| word.into_iter().map(|(_, value)| value).collect()).collect()
}

#[test]
fn an_exported_model_traces_as_the_model_does() {
    let ball = ball(&mut Random::new(11)).replace("f 1 ", "vt .3 .7\nvn 1 2 3\nf 1/1/1 ");
    let camera = "--eye 0,1,1.5 --near 1 --size 24x18 --samples 4";
    for preset in ["opengl", "fpga"] {
        let trace = format!("trace -p {preset} --format csv --columns x,y,mask,passed,front,z,inv_w,u,v,nz");
        let expected = run(&format!("{trace} {camera}"), &ball);
        assert!(expected.lines().count() > 200);
        for format in ["json", "jsonl", "text", "csv"] {
            let (_, exported, notes) =
                command(&format!("export -p {preset} --format {format} {camera}"), &ball);
            let flags = notes.split_once("use it with").map_or("", |(_, flags)| flags);
            assert_eq!(flags.is_empty(), format.starts_with("json"));
            assert!(notes.contains("changed the triangles' numbers"));
            assert_eq!(
                run(&format!("{trace} {flags}"), &String::from_utf8(exported).unwrap()),
                expected,
                "{format}"
            );
        }
    }
}

#[test]
fn a_hex_word_holds_port_integers_and_state() {
    let scene = "x0 y0 z0 w0 r0 x1 y1 z1 w1 r1 x2 y2 z2 w2 r2\n-1.5 2 0 1 -1  4.25 0 1 4 .5  0 3 .7 2 0";
    let vertices = [
        [-384, 512, 0, 1 << 24, -65536],
        [1088, 0, 16777215, 1 << 22, 32768],
        [0, 768, 11744051, 1 << 23, 0],
    ];
    assert_eq!(
        values(&run("export --format hex --size 9x7", scene)),
        [[&[0], vertices.as_flattened()].concat()]
    );
    let flags = "--size 9x7 --scissor -2,1,20,5 --samples 4 --sample-mask 5 --cull back --front ccw --depth-test greater";
    let hex = run(&format!("export --format hex --columns state,v1.x {flags} --depth-bias -3"), scene);
    assert_eq!(values(&hex), [[9, 7, 0, 1, 9, 5, 4, 5, 2, 1, 5, 1, 16777215, -3, 0, 1088]]);
    assert_eq!(decoded(&hex)[0][8].0, "state.cull");
}

#[test]
fn finer_positions_snap_as_the_exact_ones_do() {
    // Rounded to the nearest 1/64, the first would become a tie, and the second would reach a line of the grid.
    let scene = "0.0313 0.0624 1.3 0 0 4";
    let first = |rounding: &str| {
        let flags = format!("-p fpga --set position.rounding={rounding} --size 8x8 --fraction-bits 6");
        values(&run(&format!("export --format hex --columns v0,v1.x {flags}"), scene)).concat()
    };
    assert_eq!((first("nearest-even"), first("floor")), (vec![3, 4, 83], vec![2, 3, 83]));
}

#[test]
fn what_a_core_cannot_take_is_refused() {
    let bow = scene_of([json!({"topology": "polygon", "vertices": [[0, 0], [4, 4], [4, 0], [0, 4]]})]);
    let cases = [
        ("", bow.as_str(), "crosses itself"),
        ("--format hex", &bow, "crosses itself"),
        ("--format hex --columns v3", "0 0 4 0 0 4", "unknown field"),
        ("--format hex --columns v0,v0.x", "0 0 4 0 0 4", "named twice"),
        ("--format hex --fraction-bits 4", "0 0 4 0 0 4", "use 8 to 48"),
        ("--columns tri", "0 0 4 0 0 4", "--format hex"),
        ("", "0 0 4 0 0 4\n0 0 4 0 0 x", "input:2"),
    ];
    for (flags, scene, cause) in cases {
        let (status, _, message) = command(&format!("export --size 8x8 {flags}"), scene);
        assert!(status == 2 && message.contains(cause), "{flags}: {message}");
    }
}

#[test]
fn version_1_of_the_hex_layout_is_kept() {
    let sample = include_str!("samples/stimulus-1.hex");
    let written = run(
        "export -p fpga --format hex --size 8x8 --columns tri,v0,v1,v2,state",
        "0.5 0.5 4.5 0.5 -4.5 4.5",
    );
    assert_eq!(decoded(&written), decoded(sample));
    assert_eq!(written.lines().next(), sample.lines().next());
}
