use rastergold::{ReadOptions, Scene};
use serde_json::{Value, json};

use crate::{assert_refused, sample};

fn schema() -> jsonschema::Validator {
    let schema = serde_json::from_str(include_str!("../../docs/schemas/scene.schema.json")).unwrap();
    jsonschema::validator_for(&schema).unwrap()
}

#[test]
fn the_samples_open_and_follow_the_schema() {
    let text = |name| {
        Scene::open(sample(name), &ReadOptions::default()).unwrap();
        std::fs::read_to_string(sample(name)).unwrap()
    };
    schema().validate(&serde_json::from_str(&text("scene-1.json")).unwrap()).unwrap();

    let lines: Vec<Value> = text("scene-1.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    let mut joined = lines[0].clone();
    joined["draws"] = lines[1..].into();
    schema().validate(&joined).unwrap();
}

#[test]
fn the_reader_and_the_schema_both_refuse_a_malformed_draw() {
    let schema = schema();
    let three = json!([[0, 0], [4, 0], [0, 4]]);
    let edges = json!([[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
    for (draw, says) in [
        (json!({}), "no `vertices`"),
        (json!([]), "not an object"),
        (json!({"vertexes": three}), "did you mean `vertices`"),
        (json!({"vertices": [0, 0, 4]}), "not a vertex"),
        (json!({"vertices": [[0, 0, 0, 1, 1]]}), "not a vertex"),
        (json!({"vertices": [{"x": 0}]}), "lacks x or y"),
        (json!({"vertices": [[0, null]]}), "y: `null` is not a number"),
        (json!({"vertices": [{"x": 0, "y": 0, "uv": [0, 1]}]}), "uv: "),
        (json!({"vertices": [{"x": 0, "y": 0, "w": 1, "inv_w": 1}]}), "both w and inv_w"),
        (json!({"vertices": [{"x": 0, "y": 0, "<b>": 1}]}), "cannot name an attribute"),
        (json!({"vertices": three, "indices": [0, 1, -1]}), "no vertex `-1`"),
        (json!({"vertices": three, "indices": [0, 1, 1.5]}), "whole number"),
        (json!({"vertices": three, "state": {"cul": "back"}}), "`cull`"),
        (json!({"vertices": three, "state": {"size": "8"}}), "WIDTHxHEIGHT"),
        (json!({"vertices": three, "modes": {"r": "smooth"}}), "unknown mode"),
        (json!({"vertices": three, "case": {"id": 7}}), "not a string"),
        (json!({"coefficients": [{"edges": [[1, 2, 3]]}]}), "three edges"),
        (json!({"coefficients": [{"edges": edges, "box": [0, 0, 4]}]}), "[x0, y0, x1, y1]"),
        (json!({"coefficients": [{"edges": edges}], "vertices": three}), "has a position"),
    ] {
        assert_refused(
            &format!("{{\"version\": 1, \"draws\": [\n{draw}]}}"),
            &ReadOptions::default(),
            Some(2),
            says,
        );
        assert_refused(&format!("{{\"version\": 1}}\n\n{draw}\n"), &ReadOptions::default(), Some(3), says);
        assert!(!schema.is_valid(&json!({"version": 1, "draws": [draw]})), "{draw}");
    }
}

#[test]
fn parts_that_do_not_fit_together_are_refused() {
    for (draw, says) in [
        (r#"{"vertices": [[0,0],[4,0],[0,4],[4,4]]}"#, "4 vertices, which is not a multiple of 3"),
        (r#"{"vertices": [[0,0]], "indices": [0,0]}"#, "2 indices"),
        (r#"{"vertices": [[0,0]], "indices": [0,0,1]}"#, "no vertex `1`"),
        (r#"{"vertices": [[0,0],[4,0,1],[0,4]]}"#, "has `z`, but the one on line 2 has nothing"),
        (r#"{"vertices": [{"x":0,"y":0,"r":0},{"x":0,"y":0,"g":0}]}"#, "has `g`"),
        (r#"{"vertices": [{"x":0,"y":0,"X":1}]}"#, "twice"),
        (r#"{"vertices": [[0,1e999999999]]}"#, "exponent"),
        (r#"{"vertices": [[0,0],[4,0],[0,4]], "modes": {"r": "flat"}}"#, "unknown attribute `r`"),
        (r#"{"vertices": [{},{},{}], "coefficients": []}"#, "0 `coefficients` for 1"),
        (r#"{"coefficients": [{"edges": [[0,0,0],[0,0,0],[0,0,0]], "box": [4,4,2,2]}]}"#, "ends before"),
        (r#"{"vertices": [[0,0],[4,0],[0,"#, "stops early"),
    ] {
        assert_refused(&format!("{{\"version\": 1}}\n{draw}"), &ReadOptions::default(), Some(2), says);
    }
}

#[test]
fn a_file_of_another_kind_or_version_is_refused_as_such() {
    for (text, line, says) in [
        ("{\"novelty\": 0,\n\"version\": 2}", 2, "has version 2"),
        ("{\"draws\": []}", 1, "no `version`"),
        ("{\"version\": 1, \"format\": \"rastergold-trace\"}", 1, "rastergold-scene"),
        ("{\"version\": 1, \"draws\": []}\n{}", 2, "more follows"),
    ] {
        assert_refused(text, &ReadOptions::default(), Some(line), says);
    }
}
