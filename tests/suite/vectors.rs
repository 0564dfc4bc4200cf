//! The files in `vectors/`.

use std::{collections::BTreeMap, fs, io::Read, path::Path};

use serde_json::{Value as Json, json, value::RawValue};
use sha2::{Digest, Sha256};

use crate::{
    Folder, ROOT,
    oracle::{
        confirm::confirm_by_header,
        table::{Number, Row},
        trace::{Record, Trace},
    },
};

const SETS: [(&str, &str); 5] = [
    ("d3d11", "-p d3d11 --samples 1"),
    ("d3d11-4x", "-p d3d11 --samples 4"),
    ("vulkan", "-p vulkan --samples 1"),
    ("opengl", "-p opengl --samples 1"),
    ("fpga", "-p fpga --samples 1"),
];

/// The text of a file, unpacked if need be.
fn shipped(set: &str, name: &str) -> String {
    let path = format!("{ROOT}/vectors/{set}/{name}");
    fs::read_to_string(&path).unwrap_or_else(|_| {
        let mut text = String::new();
        flate2::read::GzDecoder::new(fs::File::open(path + ".gz").unwrap())
            .read_to_string(&mut text)
            .unwrap();
        text
    })
}

fn records(set: &str, name: &str) -> Vec<Json> {
    shipped(set, name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn they_are_what_gen_makes_byte_for_byte_and_match_their_sums() {
    let folder = Folder::new();
    for (set, flags) in SETS {
        folder.run(&format!("gen --suite smoke {flags} -o {set}"));
        let manifest: Json = serde_json::from_str(&shipped(set, "manifest.json")).unwrap();
        let files = manifest["files"].as_object().unwrap();
        for name in files.keys().map(String::as_str).chain(["manifest.json"]) {
            assert!(
                folder.read(&format!("{set}/{name}")) == shipped(set, name),
                "{set}/{name} differs: see vectors/README.md"
            );
        }
        for (name, entry) in files {
            let sum: String =
                Sha256::digest(shipped(set, name)).iter().map(|byte| format!("{byte:02x}")).collect();
            assert_eq!(*entry, json!({"bytes": shipped(set, name).len(), "sha256": sum}));
        }
        assert_eq!(fs::read_dir(format!("{ROOT}/vectors/{set}")).unwrap().count(), files.len() + 1);
    }
}

#[test]
fn they_take_under_5_megabytes() {
    fn size(path: &Path) -> u64 {
        fs::read_dir(path).map_or_else(
            |_| path.metadata().unwrap().len(),
            |all| all.map(|entry| size(&entry.unwrap().path())).sum(),
        )
    }
    assert!(size(&Path::new(ROOT).join("vectors")) < 5_000_000);
}

#[test]
fn they_follow_the_schemas() {
    let [manifest, profile, scene, trace] = ["manifest", "profile", "scene", "trace"].map(|name| {
        let text = fs::read_to_string(format!("{ROOT}/docs/schemas/{name}.schema.json")).unwrap();
        jsonschema::validator_for(&serde_json::from_str(&text).unwrap()).unwrap()
    });
    for (set, _) in SETS {
        let mut contents: Json = serde_json::from_str(&shipped(set, "manifest.json")).unwrap();
        manifest.validate(&contents).unwrap();
        profile.validate(&contents["profile"]).unwrap();
        contents["files"]["cases.tsv"]["sha256"] = "0".into();
        assert!(!manifest.is_valid(&contents));

        let mut draws = records(set, "stimulus.jsonl");
        let mut whole = draws.remove(0);
        whole["draws"] = draws.into();
        scene.validate(&whole).unwrap();
        records(set, "expected.jsonl").iter().for_each(|record| trace.validate(record).unwrap());
    }
}

#[test]
fn the_oracle_confirms_their_results() {
    #[derive(serde::Deserialize)]
    struct Draw {
        vertices: Vec<BTreeMap<String, Box<RawValue>>>,
    }
    for (set, _) in SETS {
        let mut rows = Vec::new();
        for line in shipped(set, "stimulus.jsonl").lines().skip(1) {
            for corners in serde_json::from_str::<Draw>(line).unwrap().vertices.chunks(3) {
                let values = corners
                    .iter()
                    .enumerate()
                    .flat_map(|(k, vertex)| vertex.iter().map(move |pair| (k, pair)));
                rows.push(Row(values
                    .map(|(k, (name, value))| (format!("{name}{k}"), Number::parse(value.get())))
                    .collect()));
            }
        }
        let trace = Trace(records(set, "expected.jsonl").into_iter().map(Record).collect());
        assert_eq!(confirm_by_header(&trace, &rows), Ok(()), "{set}");
    }
}

/// Each word's fields, by the comments that lay them out.
fn words(text: &str) -> Vec<BTreeMap<&str, i64>> {
    let field = |line| {
        let (bits, rest) = str::strip_prefix(line, "// field [")?.split_once("] ")?;
        let ((high, low), (name, sign)) = (bits.split_once(':')?, rest.split_once(' ')?);
        Some((name, high.parse::<u64>().ok()?, low.parse::<u64>().ok()?, sign == "signed"))
    };
    let fields: Vec<_> = text.lines().filter_map(field).collect();
    let unpack = |line: &str| {
        let word = num_bigint::BigUint::parse_bytes(line.as_bytes(), 16).unwrap();
        let value = |high, low, signed| {
            (low..=high)
                .rev()
                .fold(-i64::from(signed && word.bit(high)), |n, bit| n << 1 | i64::from(word.bit(bit)))
        };
        fields.iter().map(|&(name, high, low, signed)| (name, value(high, low, signed))).collect()
    };
    text.lines().filter(|line| !line.starts_with("//")).map(unpack).collect()
}

#[test]
fn their_hex_words_say_what_their_json_does() {
    for (set, _) in SETS {
        let all = records(set, "expected.jsonl");
        for (file, kind, least) in [("expected.hex", "cover", 7), ("stimulus.hex", "snap", 10)] {
            let (text, records) = (shipped(set, file), all.iter().filter(|record| record["record"] == kind));
            assert_eq!(words(&text).len(), records.clone().count());
            for (word, record) in words(&text).into_iter().zip(records) {
                // Positions go in before they are snapped.
                let shared = word.iter().filter(|(name, _)| !name.ends_with(".x") && !name.ends_with(".y"));
                let agreeing = shared.filter(|&(name, &value)| record[name] == value).count();
                assert_eq!(agreeing, least, "{set}/{file}: {record}");
            }
        }
    }
}
