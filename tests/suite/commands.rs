//! The forms and flags of `gen`, and `grade` on other people's scenes.

use std::{
    collections::BTreeSet,
    io::{BufRead, BufReader},
    process::{Command, Stdio},
};

use serde_json::Value as Json;

use crate::{Folder, PINNED, PROGRAM, SIX, names_where, numbers};

fn draws(scene: &str) -> Vec<Json> {
    scene.lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn count(summary: &str, name: &str) -> u64 {
    summary.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok()).unwrap()
}

#[test]
fn six_columns_give_six_numbers_a_row_and_a_short_trace() {
    let folder = Folder::new();
    for flags in [PINNED, "", "-p fpga --size 1920x1080"] {
        let table = folder.run(&format!("gen --suite smoke {flags} {SIX}"));
        assert!(numbers(&table).iter().all(|row| row.len() == 6));
        folder.write("smoke.txt", &table);
        let summary = folder.run(&format!("trace smoke.txt {flags} --format summary"));
        assert_eq!(count(&summary, "triangles"), table.lines().count() as u64);
        assert!(flags.contains("1920") || count(&summary, "pixels") < 30_000, "{flags}\n{summary}");
    }
}

#[test]
fn a_table_and_a_scene_of_the_same_pinned_state_give_the_same_trace() {
    let folder = Folder::new();
    let traces = ["--vary none -o s.jsonl", "-o s.txt", "-o s.csv"].map(|form| {
        folder.run(&format!("gen --suite smoke -p opengl {PINNED} --front cw {form}"));
        let (_, scene) = form.split_once("-o ").unwrap();
        let flags = if scene == "s.jsonl" { String::new() } else { format!("{PINNED} --front cw") };
        folder.run(&format!("trace {scene} -p opengl {flags}"))
    });
    assert!(traces[0].lines().count() > 1000 && traces[0] == traces[1] && traces[0] == traces[2]);
}

#[test]
fn inputs_keep_to_the_range_the_size_and_the_extra_bits() {
    for suite in ["smoke", "random", "probe"] {
        for extra in [0, 2] {
            let flags =
                format!("-p fpga --size 100x80 --range -3,5,90,70 --max-size 40 --extra-bits {extra}");
            let rows = numbers(&Folder::new().run(&format!("gen --suite {suite} {flags} {SIX}")));
            let on_grid = |bits: i32| rows.iter().flatten().all(|n| (n * 2_f64.powi(bits)).fract() == 0.0);
            assert!(on_grid(4 + extra) && !on_grid(3 + extra), "{suite}");
            for (row, (axis, range)) in
                rows.iter().flat_map(|row| [(row, (0, -3.0..=90.0)), (row, (1, 5.0..=70.0))])
            {
                let [a, b, c] = [0, 2, 4].map(|k| row[k + axis]);
                assert!(
                    [a, b, c].iter().all(|n| range.contains(n)) && a.max(b).max(c) - a.min(b).min(c) <= 40.0
                );
            }
        }
    }
}

#[test]
fn only_the_state_and_values_that_the_design_has_appear() {
    let flags = "--vary size,scissor,cull,front --sample-counts 1,4 --values z,tint";
    let draws = draws(&Folder::new().run(&format!("gen --suite conformance --shard 1/5 {flags}")));
    let keys = |part: fn(&Json) -> &Json| -> BTreeSet<String> {
        draws
            .iter()
            .filter_map(|draw| part(draw).as_object())
            .flat_map(|object| object.keys().cloned())
            .collect()
    };
    assert_eq!(Vec::from_iter(keys(|draw| &draw["state"])), ["cull", "front", "samples", "scissor", "size"]);
    assert_eq!(Vec::from_iter(keys(|draw| &draw["vertices"][0])), ["tint", "x", "y", "z"]);
    assert!(keys(|draw| &draw["modes"]).is_empty());
    let counts: BTreeSet<_> = draws.iter().map(|draw| draw["state"]["samples"].as_u64().unwrap()).collect();
    assert_eq!(Vec::from_iter(counts), [1, 4]);
}

#[test]
fn a_case_is_the_same_alone_by_number_by_id_and_in_conformance() {
    let (folder, id) = (Folder::new(), "snap/y1/negative/tie-odd");
    let in_suite: Vec<_> =
        draws(&folder.run("gen --suite smoke")).into_iter().filter(|draw| draw["case"]["id"] == id).collect();
    let list = folder.run("gen --suite smoke --list");
    let number = list.lines().find(|row| row.contains(id)).unwrap().split('\t').next().unwrap();
    for choice in
        [format!("smoke --case {id}"), format!("smoke --case {number}"), format!("conformance --case {id}")]
    {
        assert_eq!(draws(&folder.run(&format!("gen --suite {choice}"))), in_suite);
    }
    assert_ne!(draws(&folder.run(&format!("gen --suite smoke --case {id} --seed 1"))), in_suite);
}

#[test]
fn ids_are_unique_and_cases_cite_rules_that_exist() {
    let folder = Folder::new();
    let pages = std::fs::read_dir(format!("{}/docs/spec", crate::ROOT)).unwrap();
    let spec: String = pages.map(|page| std::fs::read_to_string(page.unwrap().path()).unwrap()).collect();
    for suite in [
        "probe",
        "smoke --set interpolation.mode=plane --set position.overflow=wrap",
        "smoke --cull back --front cw",
    ] {
        let mut ids = BTreeSet::new();
        for row in folder.run(&format!("gen --list --suite {suite}")).lines().skip(1) {
            let fields: Vec<_> = row.split('\t').collect();
            assert!(ids.insert(fields[3].to_owned()), "{row}");
            assert!(
                fields[4].split(',').all(|rule| spec.contains(&format!("**{rule}")) && !rule.is_empty()),
                "{row}"
            );
        }
    }
}

#[test]
fn an_endless_suite_starts_as_a_counted_one_and_ends_when_its_reader_does() {
    let flags = format!("gen --suite random --seed 9 {PINNED} {SIX}");
    let mut child =
        Command::new(PROGRAM).args(flags.split(' ')).arg("--endless").stdout(Stdio::piped()).spawn().unwrap();
    let rows: String = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .take(3000)
        .map(|row| row.unwrap() + "\n")
        .collect();
    assert!(child.wait().unwrap().success());
    assert_eq!(rows, Folder::new().run(&format!("{flags} --count 3000")));
}

#[test]
fn senseless_calls_are_refused_with_the_reason() {
    let folder = Folder::new();
    for (arguments, reason) in [
        ("--count 5", "only `random`"),
        ("--case edge/tpo/e0/cw/on", "did you mean `edge/top/e0/cw/on`"),
        ("--case 99999", "has no case 99999"),
        ("--shard 0/4", "I from 1 to N"),
        ("--format text --sample-counts 1,4", "a table holds no state"),
        ("--format text --columns x0,y7", "unknown column `y7`"),
        ("--vary cull --cull back", "both pinned and to vary"),
        ("--sample-counts 1,3", "state.samples is 3"),
        ("--range 9,1", "lies in the range"),
        ("--range 1,2,3", "is not a range"),
        ("--values z,w,inv_w", "both w and inv_w"),
        ("--values mask", "cannot name an attribute"),
    ] {
        let message = folder.refuse(&format!("gen --suite smoke {arguments}"));
        assert!(message.contains(reason), "{arguments}: {message}");
    }
}

#[test]
fn grade_credits_a_square_with_the_ties_that_it_has_and_no_others() {
    let folder = Folder::new();
    folder.write("square.txt", "0.5 0.5 4.5 0.5 4.5 4.5\n0.5 0.5 4.5 4.5 0.5 4.5\n");
    let grade = folder.json("grade square.txt --size 8x8 --json");
    let is_tie = |item: &Json| {
        item["status"] == "reached" && item["name"].as_str().is_some_and(|name| name.starts_with("edge/"))
    };
    let ties = ["right/e0", "bottom/e0", "left/e1", "bottom-left/e1", "top/e2", "top-right/e2"]
        .map(|edge| format!("edge/{edge}/cw/on"));
    assert_eq!(names_where(&grade, is_tie), ties);
    let exposed = names_where(&grade, |item| item["status"] == "reached");
    assert!(
        exposed.contains(&"tie.inclusive")
            && !exposed.contains(&"tie.before-flip")
            && !exposed.contains(&"snap.floor")
    );
}

#[test]
fn grade_takes_coefficients_meshes_and_values_that_are_not_finite() {
    let folder = Folder::new();
    let edges = "edge0.a edge0.b edge0.c edge1.a edge1.b edge1.c edge2.a edge2.b edge2.c";
    folder.write("edges.txt", &format!("{edges}\n-1024 -1024 1048576 1024 0 0 0 1024 0\n"));
    folder.write("odd.txt", "nan 0 4 0 0 4\ninf 0 4 0 0 4\n-inf -inf 1e30 0 0 1e30\n");
    folder.write("box.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 9\nf 1 2 3\nf 1 3 4\n");
    for (scene, triangles) in [
        ("edges.txt", 1),
        ("odd.txt --set position.overflow=saturate", 3),
        ("box.obj --eye 0,0,2 --near 1", 2),
    ] {
        let grade = folder.json(&format!("grade {scene} --size 32x32 --json --try-impossible"));
        assert_eq!(grade["triangles"], triangles, "{scene}");
        assert!(grade["faults"]["reached"].as_u64().unwrap() > 0, "{scene}");
    }
}

#[test]
fn a_failing_check_names_the_case_and_the_fault() {
    let folder = Folder::new();
    folder.run("gen --suite smoke --size 64x64 --samples 1 -o smoke.jsonl");
    for (design, fault) in [
        ("edge.tie_rule=bottom-right", "tie.bottom-right"),
        ("edge.bits=32 --set edge.overflow=wrap", "width.edge-32-bit"),
    ] {
        folder.run(&format!("trace smoke.jsonl --set {design} -o design.txt"));
        let rows: String = folder
            .read("design.txt")
            .lines()
            .filter(|row| !row.starts_with('#'))
            .map(|row| format!("{row}\n"))
            .collect();
        folder.write("design.log", &rows);
        let [verdict, _] = folder.ends(1, "check smoke.jsonl design.log --json");
        let verdict: Json = serde_json::from_str(&verdict).unwrap();
        assert!(
            verdict["hints"].to_string().contains(&format!("fault {fault} reproduces")),
            "{}",
            verdict["hints"]
        );
        assert!(verdict["failing_cases"][0].is_string());
    }
    // No profile gives this one: every quad's mask is transposed.
    folder.run("trace smoke.jsonl --unit quad --columns tri,x,y,mask -o quads.txt");
    let transposed = |row: &str| {
        let (place, mask) = row.rsplit_once(' ').unwrap();
        let mask: u32 = mask.parse().unwrap();
        format!("{place} {}\n", mask & 9 | (mask & 2) << 1 | (mask & 4) >> 1)
    };
    folder.write(
        "quads.log",
        &folder
            .read("quads.txt")
            .lines()
            .filter(|row| !row.starts_with('#'))
            .map(transposed)
            .collect::<String>(),
    );
    let [report, _] = folder.ends(1, "check smoke.jsonl quads.log --unit quad --columns tri,x,y,mask");
    assert!(report.contains("quad.transposed"), "{report}");
}
