use super::*;
use crate::profile::Kind;

#[test]
fn the_samples_of_version_1_read_as_their_text_says() {
    for (name, lines) in [("scene-1.json", [16, 17, 20]), ("scene-1.jsonl", [2, 2, 3])] {
        let scene = parse(&sample(name));
        let expected = [
            "0.5 0.5 z=0 w=1 r=0.25 / 4.5 0.5 z=1 w=4 r=1 / 4.5 4.5 z=0.5 w=2 r=raw:123",
            "0.5 0.5 z=0 w=1 r=0.25 / 4.5 4.5 z=0.5 w=2 r=raw:123 / \
             0.5 4.5 z=0 1/w=1 r=0.03125000000000000000000001",
            "[[-1024, -1024, 1048576], [1024, 0, 0], [0, 1024, 0]] Some([0, 0, 4, 4]) \
             0 0 z=0 w=1 r=0 / 0 0 z=0 w=1 r=1 / 0 0 z=1 w=1 r=0",
        ];
        assert_eq!(shown(&scene), expected);
        let places: Vec<_> = triangles(&scene).iter().map(|t| (t.number, t.draw, t.line)).collect();
        assert_eq!(places, [(0, 0, lines[0]), (1, 0, lines[1]), (2, 1, lines[2])]);

        let [first, second] = &scene.draws[..] else { panic!("two draws") };
        let state: Vec<_> = first.state.pairs().collect();
        assert_eq!(state, [("size", "8x8"), ("cull", "back"), ("scissor", "[0,0,6,6]")]);
        assert_eq!(first.modes, [("r".into(), Kind::Flat)]);
        let purpose = "Two triangles share a diagonal.".into();
        assert_eq!(first.case, Some(Case { id: "square".into(), purpose, rules: vec!["TIE-1".into()] }));
        assert_eq!(second.state.pairs().collect::<Vec<_>>(), [("size", "8x8")]);
        assert!(second.modes.is_empty() && second.case.is_none());
    }
}

#[test]
fn vertices_may_be_arrays_and_keys_may_come_in_any_order_and_case() {
    let text =
        r#"{"draws": [{"Vertices": [[1, 2, 3], {"Z": 6, "y": 5, "x": " 4"}, [7, 8, 9e0]]}], "version": 1}"#;
    assert_eq!(shown(&parse(text)), ["1 2 z=3 / 4 5 z=6 / 7 8 z=9"]);
}

#[test]
fn attributes_are_matched_by_name() {
    let text = r#"{"version": 1, "draws": [{"indices": [0, 1, 1], "vertices": [
        {"x": 0, "y": 0, "b": 1, "a": 2}, {"a": 3, "b": 4, "x": 0, "y": 0}]}]}"#;
    assert_eq!(shown(&parse(text)), ["0 0 b=1 a=2 / 0 0 b=4 a=3 / 0 0 b=4 a=3"]);
}

#[test]
fn raw_options_apply_as_in_a_table() {
    let text =
        r#"{"version": 1, "draws": [{"vertices": [[8, -8, 1], [16, 0, "0x2"], [0, "f32:0x3f800000", 3]]}]}"#;
    let scene = parse_with(text, &ReadOptions::default().raw(4).raw_columns(["z"]));
    assert_eq!(shown(&scene), ["0.5 -0.5 z=raw:1 / 1 0 z=raw:0x2 / 0 1 z=raw:3"]);
}
