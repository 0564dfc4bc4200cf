//! Every format says the same, in the way the docs lay down.

use num_bigint::BigInt;
use serde_json::Value;

use crate::{Folder, json, schema};

type Rows = Vec<Vec<BigInt>>;

/// Shapes of row with negative values, arrays, and fields far past 64 bits.
const SHAPES: [&str; 5] = [
    "--columns tri,x,y,mask,z,a",
    "--unit quad --samples 4 --columns tri,x,y,mask,e0,a,a.ddx,z.sample,flags",
    "--unit tile --samples 16 --columns mask,class,tri,x,y,e1",
    "--set interpolation.mode=plane --columns tri,area,dropped,edge0.c,a.start,a.dx,a.dy",
    "--set position.format=s32.0 --samples 8 --columns e2,bary1,inv_w",
];

fn rows(text: &str, separator: char) -> Rows {
    let data = text.lines().filter(|line| !line.starts_with('#'));
    data.map(|line| line.split(separator).map(|field| field.parse().unwrap()).collect()).collect()
}

/// `(top, bottom, signed)` of each field, from the comments of a hex file.
fn layout(hex: &str) -> Vec<(usize, usize, bool)> {
    let field = |line: &str| {
        let (top, rest) = line.strip_prefix("// field [")?.split_once(':')?;
        Some((top.parse().ok()?, rest.split_once(']')?.0.parse().ok()?, line.ends_with(" signed")))
    };
    hex.lines().filter_map(field).collect()
}

fn from_bits(word: BigInt, bits: usize, signed: bool) -> BigInt {
    let low = word % (BigInt::from(1) << bits);
    if signed && low.bit(bits as u64 - 1) { low - (BigInt::from(1) << bits) } else { low }
}

fn hex(digits: &str) -> BigInt {
    BigInt::parse_bytes(digits.as_bytes(), 16).unwrap()
}

#[test]
fn all_formats_hold_the_same_rows() {
    let folder = Folder::new();
    for shape in SHAPES {
        let trace =
            |format: &str| folder.run(&format!("trace scene.txt --size 16x16 {shape} --format {format}"));
        let expected = rows(&trace("text"), ' ');
        assert!(expected.len() >= 3 && expected.concat().iter().any(|n| *n != BigInt::ZERO), "{shape}");

        assert_eq!(rows(trace("csv").split_once('\n').unwrap().1, ','), expected, "{shape}");

        let packed = trace("hex");
        let fields = layout(&packed);
        let unpack = |word| {
            fields
                .iter()
                .map(|&(top, low, signed)| from_bits(hex(word) >> low, top - low + 1, signed))
                .collect()
        };
        assert_eq!(
            packed.lines().filter(|l| !l.starts_with("//")).map(unpack).collect::<Rows>(),
            expected,
            "{shape}"
        );

        let as_percent_h = trace("text --radix hex");
        let read = |(digits, &(top, low, signed)): (&str, &(usize, usize, bool))| {
            assert_eq!(digits.len(), (top - low + 1).div_ceil(4));
            from_bits(hex(digits), top - low + 1, signed)
        };
        let lines = as_percent_h.lines().filter(|line| !line.starts_with('#'));
        assert_eq!(
            lines.map(|line| line.split(' ').zip(&fields).map(read).collect()).collect::<Rows>(),
            expected
        );

        let records: Vec<Value> = trace("jsonl").lines().map(json).collect();
        let flatten = |record: &Value| {
            let values = record.as_object().unwrap().values().skip(1);
            let values = values.flat_map(|value| value.as_array().cloned().unwrap_or(vec![value.clone()]));
            values.map(|value| value.to_string().trim_matches('"').parse().unwrap()).collect()
        };
        assert_eq!(
            records.iter().filter(|r| r["record"] == "cover").map(flatten).collect::<Rows>(),
            expected
        );
    }
}

#[test]
fn hex_files_lose_nothing_in_readmemh() {
    for shape in SHAPES {
        let text = Folder::new().run(&format!("trace scene.txt --size 16x16 --format hex {shape}"));
        let bits = layout(&text)[0].0 + 1;
        let words: Vec<_> = text.lines().filter(|line| !line.starts_with("//")).collect();
        assert!(text.contains(&format!("// word {bits} bits\n")) && text.ends_with('\n'));
        assert!(words.iter().all(|word| word.len() == bits.div_ceil(4) && hex(word).bits() <= bits as u64));
        let end = text.lines().last().unwrap();
        assert!(end.starts_with("// end") && end.contains(&format!(" rows={} ", words.len())), "{end}");
    }
}

#[test]
fn json_lines_follow_the_schema_and_quote_wide_fields() {
    let (folder, trace, profile) = (Folder::new(), schema("trace"), schema("profile"));
    let draw = |cull| format!(r#"{{"state":{{"cull":"{cull}"}},"vertices":[[0,0],[9,1],[2,8]]}}"#);
    folder.write("two.json", &format!(r#"{{"version":1,"draws":[{},{}]}}"#, draw("none"), draw("both")));
    let more = ["two.json --stages cover", "scene.txt --set traversal.order=edge-walk"].map(String::from);
    let mut kinds = std::collections::BTreeSet::new();
    for arguments in SHAPES.map(|shape| format!("scene.txt {shape}")).into_iter().chain(more) {
        let text = folder.run(&format!("trace --size 16x16 --format jsonl {arguments}"));
        let records: Vec<Value> = text.lines().map(json).collect();
        profile.validate(&records[0]["profile"]).unwrap();
        for record in &records {
            trace.validate(record).unwrap();
            kinds.insert(record["record"].as_str().unwrap().to_owned());
            if ["snap", "setup", "cover"].iter().any(|kind| record["record"] == *kind) {
                for (name, width) in records[0]["widths"].as_object().unwrap() {
                    let value = record.get(name).map(|value| value.get(0).unwrap_or(value));
                    assert!(
                        value.is_none_or(|value| value.is_string() == (width["bits"].as_u64() > Some(53)))
                    );
                }
            }
        }
    }
    assert_eq!(
        Vec::from_iter(kinds),
        ["cover", "dropped", "end", "header", "setup", "snap", "span", "state", "tile"]
    );
    assert!(!trace.is_valid(&json(r#"{"record":"cover","x":1.5}"#)));
}

#[test]
fn a_dropped_triangle_says_why_in_text_too() {
    let folder = Folder::new();
    assert!(folder.run("trace scene.txt").contains("\n# dropped tri=1 reason=zero-area\n"));
    let with_setup = folder.run("trace scene.txt --stages setup,cover --cull front");
    assert!(
        with_setup
            .lines()
            .any(|l| l.starts_with("# setup tri=0 area=1048576 ") && l.ends_with("reason=culled"))
    );
}

#[test]
fn after_depth_keeps_only_the_samples_that_pass() {
    let folder = Folder::new();
    folder.write(
        "two.txt",
        "x0 y0 x1 y1 x2 y2 z0 z1 z2\n0 0 2.5 0 0 1.25 .25 .25 .25\n0 0 4 0 0 1.25 .5 .5 .5\n",
    );
    let trace =
        |more| folder.run(&format!("trace two.txt --depth-test less --format csv --columns tri,x,{more}"));
    assert_eq!(trace("mask,passed"), "tri,x,mask,passed\n0,0,1,1\n1,0,1,0\n1,1,1,1\n");
    assert_eq!(trace("mask --after-depth"), "tri,x,mask\n0,0,1\n1,1,1\n");
}

#[test]
fn wrong_columns_and_stages_are_refused_with_a_remedy() {
    for (arguments, remedy) in [
        ("--columns tri,msk", "did you mean `mask`"),
        ("--columns z.dx", "interpolation.mode = plane"),
        ("--columns class", "--unit tile"),
        ("--columns x --unit triangle", "--unit pixel"),
        ("--columns x,x", "name it once"),
        ("--format csv --stages setup,cover", "jsonl"),
        ("--format jsonl --radix hex", "--format text"),
    ] {
        let message = Folder::new().refuse(&format!("trace scene.txt {arguments}"));
        assert!(message.contains(remedy), "{message}");
    }
}
