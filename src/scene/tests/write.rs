use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::Value as Json;

use super::*;
use crate::{
    Value,
    profile::{State, section_schema},
    scene::write::{json, json_lines, table},
};

fn schema() -> Json {
    serde_json::from_str(include_str!("../../../docs/schemas/scene.schema.json")).unwrap()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map(|()| String::from_utf8(bytes).unwrap())
}

fn as_json(scene: &Scene) -> [String; 2] {
    [
        written(|out| json(out, &scene.layout, &scene.draws, triangles(scene))).unwrap(),
        written(|out| json_lines(out, &scene.layout, &scene.draws, triangles(scene))).unwrap(),
    ]
}

fn as_table(scene: &Scene, separator: &str) -> Result<String> {
    written(|out| table(out, &scene.layout, triangles(scene), separator))
}

fn assert_reads_back(scene: &Scene) {
    for text in as_json(scene).into_iter().chain([" ", ","].map(|gap| as_table(scene, gap).unwrap())) {
        assert_eq!(shown(&parse(&text)), shown(scene), "{text}");
    }
}

#[test]
fn draws_read_back_with_their_state_modes_and_case() {
    let mut scene = parse(&sample("scene-1.json"));
    scene.draws[1].case = Some(Case { id: "a \"b\"\n\\ é".into(), ..Case::default() });
    let settings = |scene: &Scene| -> Vec<_> {
        let of = |draw: &Draw| {
            let mut state = State::default();
            draw.state.apply(&mut state);
            (state, draw.state.pairs().count(), draw.modes.clone(), draw.case.clone())
        };
        scene.draws.iter().map(of).collect()
    };
    for text in as_json(&scene) {
        assert_eq!(shown(&parse(&text)), shown(&scene));
        assert_eq!(settings(&parse(&text)), settings(&scene));
    }
    assert_eq!(as_json(&scene)[1].lines().count(), 3);
}

#[test]
fn values_at_the_limits_and_odd_names_read_back() {
    let nines = "9".repeat(1200);
    assert_reads_back(&parse(&format!(
        "x0 y0 x1 y1 x2 y2 v0.a_ v1.a_ v2.a_ a0 a1 a2\n\
         nan -inf 1e1200 -1e-1200 {nines}e1200 .{nines}e-1200 raw:-5 raw:0xff raw4:0xff .{nines} -0 1e40"
    )));
    let (a, c) = (i64::MAX, -1_i128 << 111);
    assert_reads_back(&parse(&format!(
        r#"{{"version": 1}} {{"coefficients": [{{"edges": [[{a},2,{c}],[4,5,6],[7,8,9]], "box": [1,2,3,4]}}]}}"#
    )));
}

#[test]
fn what_a_file_cannot_hold_is_refused() {
    assert!(as_table(&parse(&sample("scene-1.json")), " ").unwrap_err().cause().contains("triangle 1"));
    let (layout, none) = (Layout::default(), Vec::<Triangle>::new());
    assert!(written(|out| table(out, &layout, &none, " ")).is_err());
    assert!(written(|out| json(out, &layout, &[], &none)).is_err());
}

#[test]
fn what_is_written_follows_the_schema() {
    let mut scene = parse(&sample("scene-1.json"));
    for (key, value) in [("sample_mask", "0xf"), ("samples", "4"), ("front", "CCW"), ("depth_clear", ".5")] {
        scene.draws[0].state.set(key, value).unwrap();
    }
    let [text, _] = as_json(&scene);
    jsonschema::validate(&schema(), &serde_json::from_str(&text).unwrap()).unwrap();
}

#[test]
fn the_schema_has_the_state_keys_of_a_profile() {
    let mut expected = section_schema(&State::default());
    for property in expected["properties"].as_object_mut().unwrap().values_mut() {
        property.as_object_mut().unwrap().retain(|key, _| key != "default" && key != "description");
    }
    assert!(schema()["$defs"]["state"] == expected, "$defs.state should be {expected}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_floats_read_back_exactly(bits in any::<[[u64; 4]; 3]>()) {
        let vertices = bits.map(|[x, y, w, r]| {
            let (x, y) = (f64::from_bits(x), f32::from_bits(y as u32));
            Vertex::new(x, y).inv_w(Value::from_raw(w.into(), 24)).attributes([Value::from_code(r as i64)])
        });
        assert_reads_back(&Scene::new(&["r"], [vertices]).unwrap());
    }
}
