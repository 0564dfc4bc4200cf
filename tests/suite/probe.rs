//! `probe`, made with no knowledge of a design, lets `infer` find its profile.

use crate::{Folder, SIX, numbers};

const ROUNDINGS: [&str; 7] =
    ["nearest-even", "nearest-up", "nearest-away", "floor", "ceil", "toward-zero", "add-half-toward-zero"];

fn inferred(folder: &Folder, design: &str) -> serde_json::Value {
    folder.run(&format!("trace probe.txt --size 64x64 {design} -o design.csv"));
    folder.json("infer probe.txt design.csv --size 64x64 --json")
}

#[test]
fn it_settles_every_key() {
    let folder = Folder::new();
    folder.run("gen --suite probe --size 64x64 -o probe.txt");
    let rules = ["top-left", "inclusive", "top-right", "exclusive", "edges:0,1,1"];
    for (index, fraction) in [0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 0, 4, 8].into_iter().enumerate() {
        let keys = [
            ("position", "format", format!("s16.{fraction}")),
            ("position", "rounding", ROUNDINGS[index % 7].into()),
            ("sampling", "origin", ["corner", "center"][index % 2].into()),
            ("edge", "tie_rule", rules[index % 5].into()),
        ];
        let design: String =
            keys.iter().map(|(table, key, value)| format!("--set {table}.{key}={value} ")).collect();
        let culls = index % 5 == 2 || index % 5 == 3;
        let found = inferred(&folder, &format!("{design} --cull {}", if culls { "back" } else { "none" }));
        // With an edge that is never owned, a triangle of zero area covers nothing even if it is drawn.
        let is_moot = |key: &&String| *key == "setup.zero_area" && rules[index % 5] == "edges:0,1,1";
        let mut open = found["unsettled"].as_object().unwrap().keys().filter(|key| !is_moot(key));
        assert_eq!(open.next(), None, "{design}");
        for (table, key, value) in &keys {
            assert_eq!(found["profile"][table][key], *value, "{design}");
        }
        assert_eq!(found["profile"]["state"]["cull"] != "none", culls, "{design}");
    }
}

#[test]
fn without_negative_vertices_only_their_roundings_stay_open() {
    let folder = Folder::new();
    folder.write("probe.txt", &folder.run(&format!("gen --suite probe --size 64x64 --no-negative {SIX}")));
    let rows = numbers(&folder.read("probe.txt"));
    assert!((200..500).contains(&rows.len()) && rows.iter().flatten().all(|n| (0.0..=32.0).contains(n)));
    let found = inferred(&folder, "-p fpga");
    assert_eq!(found["unsettled"], serde_json::json!({"position.rounding": ["toward-zero"]}));
}
