//! `smoke` reaches all that is possible, and nothing reaches what is called impossible.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};

use crate::{Folder, PINNED, items, missed, names_where};

/// `extension` says whether the scene is a table.
fn assert_complete(flags: &str, extension: &str) {
    let folder = Folder::new();
    folder.run(&format!("gen --suite smoke {flags} -o smoke.{extension}"));
    let grade = folder.json(&format!("grade smoke.{extension} {flags} --json --try-impossible"));
    assert_eq!(missed(&grade), [""; 0], "{flags}");
    assert_eq!(reached_though_impossible(&grade), [""; 0], "{flags}");
    assert!(grade["triangles"].as_u64().unwrap() <= 2000, "{flags}");
    assert!(grade["faults"]["reached"].as_u64().unwrap() >= 60, "{flags}");
}

fn reached_though_impossible(grade: &serde_json::Value) -> Vec<&str> {
    names_where(grade, |item| item["status"] == "reached" && item["reason"].is_string())
}

#[test]
fn smoke_reaches_everything_on_every_preset() {
    for preset in ["d3d11", "vulkan", "opengl", "fpga"] {
        assert_complete(&format!("-p {preset}"), "jsonl");
        assert_complete(&format!("-p {preset} {PINNED}"), "txt");
    }
}

/// The first key is always set, and each of the others in two profiles of five.
const CHOICES: [(&str, &str); 15] = [
    ("position.format", "s12.4 s16.0 u10.0 s10.2 u12.4 s14.10 s8.1 s16.16 u9.5 s7.3"),
    ("position.rounding", "nearest-up nearest-away floor ceil toward-zero add-half-toward-zero"),
    ("position.overflow", "saturate wrap"),
    ("screen.y_axis", "up"),
    ("sampling.origin", "corner"),
    (
        "edge.tie_rule",
        "bottom-left top-right bottom-right inclusive exclusive direction:1,2 point:-99,-50 edges:0,1,1",
    ),
    ("setup.box", "floor,floor floor,ceil"),
    ("setup.zero_area", "draw"),
    ("traversal.order", "rows zigzag"),
    ("traversal.tile", "4x4 16x8 32x32,4x4"),
    ("interpolation.mode", "plane barycentric"),
    ("interpolation.rounding", "floor nearest-up toward-zero"),
    ("interpolation.format", "s4.12 unorm8 s8.8"),
    ("plane.origin", "box screen"),
    ("depth.format", "unorm16 u0.16"),
];

fn random_profile(seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let flags = CHOICES.iter().enumerate().filter_map(|(index, (key, values))| {
        let values: Vec<_> = values.split(' ').collect();
        let value = values[rng.next_u32() as usize % values.len()];
        (index == 0 || rng.next_u32() % 5 < 2).then(|| format!("--set {key}={value} "))
    });
    flags.collect()
}

#[test]
fn smoke_reaches_everything_on_random_profiles() {
    for seed in 0..10 {
        assert_complete(&random_profile(seed), "jsonl");
        assert_complete(&format!("{} {PINNED}", random_profile(seed)), "txt");
    }
}

#[test]
fn smoke_reaches_everything_with_the_smallest_and_with_large_tiles() {
    assert_complete(&format!("--set traversal.tile=2x2 {PINNED}"), "txt");
    assert_complete(
        "--set position.format=u9.5 --set sampling.origin=corner --set traversal.tile=16x16",
        "jsonl",
    );
}

const LIMITED: [&str; 7] = [
    "--vary size,scissor,cull,front --sample-counts 1,4 --extra-bits 2 --set interpolation.mode=plane",
    "--size 640x480 --range 0,0,640,480 --max-size 100 --extra-bits 0",
    "--size 64x64 --samples 4 --cull back --front ccw --depth-test less",
    "--set position.format=s10.2 --set position.displace=true",
    "--set position.format=s7.3 --set position.displace=true",
    "--set position.format=s12.4 --set sampling.pattern=[[0,0],[0.5,0.25],[-0.25,0.375]]",
    "--set position.format=s16.5 --set edge.bits=32 --set setup.coefficient_bits=18",
];

#[test]
fn smoke_reaches_everything_within_a_designs_limits() {
    LIMITED.iter().for_each(|flags| assert_complete(flags, "jsonl"));
}

#[test]
fn random_stimulus_reaches_nothing_that_is_called_impossible() {
    let folder = Folder::new();
    let pinned = (20..24).map(|seed| format!("{} {PINNED}", random_profile(seed)));
    for flags in LIMITED.map(String::from).into_iter().chain(pinned) {
        folder.run(&format!("gen --suite random --seed 5 --count 1500 {flags} -o random.jsonl"));
        let grade = folder.json(&format!("grade random.jsonl {flags} --json --try-impossible"));
        assert_eq!(reached_though_impossible(&grade), [""; 0], "{flags}");
        assert_eq!(grade["triangles"], 1500);
    }
}

#[test]
fn a_scene_beyond_the_limits_does_reach_what_they_make_impossible() {
    let folder = Folder::new();
    folder.run("gen --suite smoke --case snap -o snap.jsonl");
    let grade = folder.json("grade snap.jsonl --extra-bits 0 --json --try-impossible");
    assert!(reached_though_impossible(&grade).contains(&"snap.floor"));
}

#[test]
fn every_valid_profile_gets_a_suite_that_the_model_accepts() {
    let folder = Folder::new();
    let awkward = [
        "--set position.format=u1.0",
        "--set position.format=s2.1 --set depth.format=unorm1 --set interpolation.format=u1.0",
        "--set position.format=u32.0 --set interpolation.format=u64.0 --samples 1",
        "--set position.format=s4.0 --set sampling.pattern=[[0.99609375,-0.99609375]] --size 1x1",
        "--set edge.bits=9 --set setup.constant_bits=14 --set setup.area_bits=7 --size 8x8",
        "--cull both --scissor 3,3,3,9",
    ];
    for flags in awkward {
        folder.run(&format!("gen --suite smoke {flags} -o smoke.jsonl"));
        folder.run(&format!("trace smoke.jsonl {flags} --format summary"));
    }
}

#[test]
fn the_widest_profile_stays_under_2000_triangles() {
    let flags = "--set position.format=s16.16 --set position.overflow=saturate --set traversal.tile=32x32,4x4 \
                 --set edge.tie_rule=direction:1,2 --set interpolation.format=s32.32 --extra-bits 24";
    let list = Folder::new().run(&format!("gen --suite smoke --list {flags}"));
    let triangles: usize =
        list.lines().skip(1).map(|row| row.split('\t').nth(2).unwrap().parse::<usize>().unwrap()).sum();
    assert!((1500..=2000).contains(&triangles), "{triangles}");
}

#[test]
fn uniform_triangles_miss_much_and_the_offered_cases_make_up_for_it() {
    let (folder, mut rng) = (Folder::new(), ChaCha8Rng::seed_from_u64(1));
    let mut row =
        |_| [0; 6].map(|_| (f64::from(rng.next_u32() >> 10) / 65536.0).to_string()).join(" ") + "\n";
    let uniform: String = (0..200).map(&mut row).collect();
    folder.write("uniform.txt", &uniform);
    let grade = folder.json("grade uniform.txt --size 64x64 --json --missing more.txt");
    assert!(missed(&grade).contains(&"tie.top-inverted") && missed(&grade).contains(&"width.edge-32-bit"));

    let case = &items(&grade).find(|item| item["name"] == "tie.top-inverted").unwrap()["case"];
    let command = grade["make_case"].as_str().unwrap().trim_start_matches("rastergold");
    folder.write("one.txt", &folder.run(&format!("{command} {}", case.as_str().unwrap())));
    assert!(!missed(&folder.json("grade one.txt --size 64x64 --json")).contains(&"tie.top-inverted"));

    folder.write("both.txt", &(folder.read("more.txt") + &uniform));
    assert_eq!(missed(&folder.json("grade both.txt --size 64x64 --json")), [""; 0]);
}

#[test]
fn the_page_of_faults_names_every_one() {
    let folder = Folder::new();
    folder.write("one.txt", "0 0 4 0 0 4");
    let (grade, page) =
        (folder.json("grade one.txt --json"), folder.read(&format!("{}/docs/faults.md", crate::ROOT)));
    for fault in grade["faults"]["items"].as_array().unwrap() {
        let row = format!("| `{}` | {} |", fault["name"].as_str().unwrap(), fault["about"].as_str().unwrap());
        assert!(page.contains(&row), "{row}");
    }
}
