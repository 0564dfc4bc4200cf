//! A suite in parts, and their verdicts joined again.

use crate::Folder;

/// Makes a shard, lets a design with these settings draw it, and keeps the verdict.
fn run_shard(folder: &Folder, suite: &str, design: &str, name: &str) {
    folder.run(&format!("gen --suite {suite} -o shard.jsonl"));
    folder.run(&format!("trace shard.jsonl {design} --format csv -o design.csv"));
    let [verdict, _] = folder.ends(i32::from(!design.is_empty()), "check shard.jsonl design.csv --json");
    folder.write(name, &verdict);
}

#[test]
fn shards_hold_each_case_once() {
    let folder = Folder::new();
    let draws = |flags: &str| {
        folder
            .run(&format!("gen --suite smoke -p fpga {flags}"))
            .lines()
            .skip(1)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let (mut whole, mut parts) =
        (draws(""), [1, 2, 3].map(|index| draws(&format!("--shard {index}/3"))).concat());
    whole.sort();
    parts.sort();
    assert!(whole == parts && whole.len() > 1000);
}

#[test]
fn merge_passes_only_on_every_shard_of_one_suite() {
    let folder = Folder::new();
    let suite = "random --count 300 --samples 1";
    (1..=3).for_each(|index| {
        run_shard(&folder, &format!("{suite} --shard {index}/3"), "", &format!("{index}.json"))
    });
    let merged = folder.json("merge 3.json 1.json 2.json --json");
    assert_eq!(
        (&merged["passed"], &merged["triangles"], &merged["shards"]),
        (&true.into(), &300.into(), &3.into())
    );
    folder.write("joined.json", &(folder.read("1.json") + &folder.read("2.json")));
    assert!(folder.run("merge joined.json 3.json").starts_with("PASS: all 3 shards of random-1-"));

    run_shard(&folder, &format!("{suite} --shard 2/3"), "--set sampling.origin=corner", "bad.json");
    let [report, _] = folder.ends(1, "merge 1.json bad.json 3.json");
    assert!(report.starts_with("FAIL: 1 of 3") && report.contains("shard 2, bad.json"), "{report}");

    run_shard(&folder, &format!("{suite} --shard 2/3 --seed 1"), "", "other-seed.json");
    run_shard(&folder, &format!("{suite} --shard 2/4"), "", "other-count.json");
    run_shard(&folder, "random --case 7", "", "no-shard.json");
    folder.write("empty.json", "");
    folder.write("cut.json", &folder.read("2.json")[..90]);
    folder.write("scene.json", r#"{"version": 1}"#);
    for (second, reason) in [
        ("", "1 of 3 shards is absent: 2"),
        ("2.json 2.json", "shard 2 of 3 is there twice"),
        ("other-seed.json", "of another suite"),
        ("other-count.json", "of another suite"),
        ("no-shard.json", "does not say which shard"),
        ("empty.json", "empty.json"),
        ("cut.json", "cut.json:1"),
        ("scene.json", "no verdict of `check`"),
    ] {
        let message = folder.refuse(&format!("merge 1.json {second} 3.json"));
        assert!(message.contains(reason), "{second}: {message}");
    }
}
