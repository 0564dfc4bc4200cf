//! Strips and fans, against the tables of the Direct3D, Vulkan and OpenGL specifications.

use serde_json::{Value as Json, json};

use crate::{command, draw, scene_of, try_draw};

/// Vertex n is at x = n, and its flat attribute is n.
fn numbered(topology: &str) -> Json {
    let vertices: Json = (0..6).map(|n| json!({"x": n, "y": n * n, "id": n})).collect();
    json!({"topology": topology, "modes": {"id": "flat"}, "vertices": vertices})
}

/// Each triangle's vertices, and after a colon its provoking one.
fn assembled(words: &str, mesh: &Json) -> String {
    let triangles = draw(words, mesh).into_iter().zip(0..).map(|(setup, number)| {
        assert_eq!((setup.number(), setup.piece()), (number, 0));
        let [a, b, c] = setup.vertices().map(|[x, _]| x / 256);
        format!("{a}{b}{c}:{}", setup.value("id", 0, 0).unwrap() >> 16)
    });
    triangles.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_convention_has_its_own_order_and_provoking_vertex() {
    let first = ["012:0 345:3", "012:0 132:1 234:2 354:3", "120:1 230:2 340:3 450:4"];
    let last = ["012:2 345:5", "012:2 213:3 234:4 435:5", "012:2 023:3 034:4 045:5"];
    let opengl_first = ["012:0 345:3", "012:0 213:1 234:2 435:3", "012:1 023:2 034:3 045:4"];
    let conventions = [
        ("d3d11", first),
        ("vulkan", first),
        ("vulkan interpolation.provoking=last", last),
        ("opengl", last),
        ("opengl interpolation.provoking=first", opengl_first),
    ];
    for (words, expected) in conventions {
        assert_eq!(
            ["list", "strip", "fan"].map(|topology| assembled(words, &numbered(topology))),
            expected,
            "{words}"
        );
    }
}

#[test]
fn a_restart_begins_again_at_an_even_triangle_and_drops_what_is_incomplete() {
    let mut strip = numbered("strip");
    strip["indices"] = json!([-1, 0, 1, 2, -1, -1, 4, 5, -1, 2, 3, 4, 5, -1]);
    assert_eq!(assembled("d3d11", &strip), "012:0 234:2 354:3");
    let mut fan = numbered("fan");
    (fan["indices"], fan["restart"]) = (json!([0, 1, 2, 65535, 5, 3, 2, 1]), json!(65535));
    assert_eq!(assembled("opengl", &fan), "012:2 532:2 521:1");
}

#[test]
fn a_bad_mesh_is_refused_with_its_line() {
    let cases = [
        ("strip", json!({"indices": [0, 1, 6]}), "no vertex `6`"),
        ("strip", json!({"indices": [0, 1, 2, -1], "restart": 255}), "no vertex `-1`"),
        ("list", json!({"indices": [0, 1, -1]}), "no vertex `-1`"),
        ("list", json!({"indices": [0, 1, 2], "restart": 2}), "nothing to restart"),
        ("polygon", json!({"indices": [0, 1, 2, -1, 3, 4]}), "has 2 vertices"),
        ("strips", json!({}), "unknown topology"),
        ("fan", json!({"space": "clip"}), "needs x, y, z and w"),
        ("fan", json!({"coefficients": []}), "coefficients are a list"),
    ];
    for (topology, more, cause) in cases {
        let mut mesh = numbered(topology);
        mesh.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        let error = try_draw("d3d11", &mesh).unwrap_err();
        assert!(error.cause().contains(cause) && error.line() == Some(1), "{error}");
    }
    let too_short = json!({"topology": "strip", "vertices": [[0, 0], [1, 1]]});
    assert!(try_draw("d3d11", &too_short).unwrap_err().cause().contains("no triangles"));
}

#[test]
fn numbers_run_on_through_draws_of_every_kind_and_the_schema_accepts_them() {
    let corners = [[0, 0, 0, 1], [4, 0, 0, 1], [4, 20, 0, 1], [0, 4, 0, 1]];
    let clip = [[0, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 1]];
    let scene = scene_of([
        json!({"topology": "polygon", "vertices": corners, "state": {"fill_rule": "non-zero"}}),
        json!({"vertices": corners, "indices": [0, 1, 2]}),
        json!({"space": "clip", "vertices": clip, "state": {"viewport": [2, 0, 8.5, 6], "depth_range": "1,0"}}),
        json!({"topology": "strip", "vertices": corners, "indices": [0, 1, 2, -1, 1, 2, 3]}),
    ]);
    let schema = serde_json::from_str(include_str!("../../docs/schemas/scene.schema.json")).unwrap();
    jsonschema::validate(&schema, &serde_json::from_str(&scene).unwrap()).unwrap();
    let (_, rows, note) = command("trace --format csv --columns tri,piece,v0.x,v0.z", &scene);
    let expected = "tri,piece,v0.x,v0.z 0,0,0,0 0,1,0,0 1,0,0,0 2,0,1600,16777215 3,0,0,0 4,0,1024,0 ";
    assert_eq!(String::from_utf8(rows).unwrap().replace('\n', " "), expected);
    assert!(note.contains("using 10x20"), "{note}");
}
