//! OBJ models as exporters write them, and the camera that frames them.

use rastergold::{ReadOptions, Setup};

use crate::{PRESETS, Random, ball, command, hits, model, run, run_bytes, try_setups};

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
const SMALL: &str = "d3d11 state.size=40x30";

fn positions(setups: &[Setup]) -> Vec<(u64, [[i64; 2]; 3])> {
    setups.iter().map(|setup| (setup.number(), setup.vertices())).collect()
}

#[test]
fn every_spelling_of_a_square_gives_the_same_two_triangles() {
    let expected = positions(&model(SMALL, &format!("{SQUARE}f 1 2 3\nf 1 3 4"), ""));
    let spellings = [
        format!("{SQUARE}f 1 2 3 4"),
        format!("{SQUARE}f -4 -3 -2 -1 # a quad\nv 99 99 99"),
        format!("f 1 2 3 4\n{SQUARE}\u{1a}"),
        format!("mtllib C:\\lost\\\no a b\ng\n{SQUARE}usemtl 1.#2\ns off\nf 1 2 \\\n 3\\\n4"),
        format!("{SQUARE}vt 0\nvn 0 0 1\nf 1/1 2//1 3/-1/-1 4//\nl 1 2"),
        "\u{feff}v 0 0 0 1\r\n\tV +1e0 0. -0\r\nv 1,0 1,0 0,0\r\nv 0 1 0 1 0 0\r\nf\t1  2 3 4 \r\n".into(),
    ];
    for text in spellings {
        assert_eq!(positions(&model(SMALL, &text, "")), expected, "{text}");
    }
}

#[test]
fn bad_models_are_refused_with_their_line() {
    let cases = [
        ("f 1 2 5", "there is no vertex 5"),
        ("f 0 1 2", "there is no vertex 0"),
        ("f -5 1 2", "there is no vertex -5"),
        ("f 1/1 2/1 3/1", "there is no texture coordinate 1"),
        ("f 1//2 2//2 3//2", "there is no normal 2"),
        ("f 1 2", "the face has 2 vertices"),
        ("f 1 2 3.5", "`3.5` is not a corner"),
        ("f 1 2 3/1/1/1", "is not a corner"),
        ("v 1 nan 0", "`nan` is not a finite number"),
        ("vn 0 0 1.#QNAN", "`1.#QNAN` is not a finite number"),
        ("v 1 1e39 0", "`1e39` is not a finite number"),
        ("v 1 2", "`v` has 2 numbers"),
        ("ff 1 2 3", "`ff` is not a statement"),
        ("f 1 2 3 \\", "ends after a backslash"),
    ];
    let refusal = |text: &str| try_setups(SMALL, "m.obj", text, &ReadOptions::default()).unwrap_err();
    for (line, cause) in cases {
        let error = refusal(&format!("{SQUARE}{line}"));
        assert!(
            error.cause().contains(cause) && (error.file(), error.line()) == (Some("m.obj"), Some(5)),
            "{error}"
        );
    }
    for empty in ["", "# nothing\n", SQUARE] {
        assert_eq!(refusal(empty).cause(), "the model has no faces");
    }
}

#[test]
fn colours_normals_and_texture_coordinates_become_attributes() {
    let text = "v 0 0 0 1 .5 0\nv 1 0 0\nv 0 1 0\nvt .25 .75 0\nvn 0 -1 2\nf 1/1/1 2 3\np 1";
    let (status, table, notes) = command("export --size 8x8", text);
    let table = String::from_utf8(table).unwrap();
    let [names, cells] = [0, 1].map(|row| table.lines().nth(row).unwrap().split(' ').collect::<Vec<_>>());
    assert_eq!((status, names[4..12].join(" ")), (0, "r0 g0 b0 nx0 ny0 nz0 u0 v0".into()));
    assert_eq!(cells[4..12].join(" "), "1 0.5 0 0 -1 2 0.25 0.75");
    assert_eq!(cells[16..24].join(" "), "1 1 1 0 0 0 0 0");
    assert!(notes.contains("standard input:7: points are not drawn"), "{notes}");
}

#[test]
fn a_model_is_upright_unmirrored_and_front_facing_under_every_preset() {
    // Red at the lower left, green at the lower right and blue above, before a white face that comes later.
    let text = "v -1 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 2 0 0 0 1\nf 1 2 3\n\
        v -.2 .5 -.1 1 1 1\nv .2 .5 -.1 1 1 1\nv 0 .9 -.1 1 1 1\nf 4 5 6";
    for preset in PRESETS {
        let image = run_bytes(&format!("render -p {preset} --size 64x48 --cull back --format ppm"), text);
        let (pixels, _) = image[image.len() - 64 * 48 * 3..].as_chunks::<3>();
        let [red, green, blue] = [0, 1, 2].map(|n| {
            let (place, color) = pixels.iter().enumerate().max_by_key(|(_, color)| color[n]).unwrap();
            assert!(color[n] > 220 && color[(n + 1) % 3] < 35, "{preset}: {color:?}");
            (place % 64, place / 64)
        });
        assert!(red.0 < blue.0 && blue.0 < green.0 && blue.1 + 30 < red.1.min(green.1), "{preset}");
    }
}

#[test]
fn a_model_of_any_scale_and_place_fills_the_screen_without_being_clipped() {
    let ball = ball(&mut Random::new(10));
    for (scale, offset, size) in
        [(1.0, 0.0, [40, 30]), (1e-9, 0.0, [30, 90]), (1e20, 0.0, [90, 30]), (1.0, 1e9, [64, 64])]
    {
        let moved =
            |word: &str| word.parse::<f64>().map_or(word.into(), |n| (n * scale + offset).to_string());
        let line = |line: &str| match line.starts_with('v') {
            true => line.split(' ').map(moved).collect::<Vec<_>>().join(" ") + "\n",
            false => format!("{line}\n"),
        };
        let setups = model(
            &format!("d3d11 state.size={}x{}", size[0], size[1]),
            &ball.lines().map(line).collect::<String>(),
            "",
        );
        assert_eq!(setups.len(), 70);
        let from_middle =
            |vertex: [i64; 2]| [0, 1].map(|n| (vertex[n] - 128 * size[n]).abs() * 1000 / (128 * size[n]));
        let reach = setups.iter().flat_map(|setup| setup.vertices()).flat_map(from_middle).max().unwrap();
        assert!((899..=900).contains(&reach), "{scale} {offset}: {reach}");
    }
}

#[test]
fn a_camera_that_is_set_projects_as_a_pinhole_does() {
    // With a right angle of view, a point as far to the side as it is ahead is on the border.
    let text = "v 0 0 0\nv 0 2 1\nv -4 -2 -2\nf 1 2 3";
    let setups = model("d3d11 state.size=64x32", text, "eye=4,0,0 target=0,0,0 up=0,0,1 fov=90");
    assert_eq!(setups[0].vertices(), [[32, 16], [40, 12], [28, 20]].map(|p| p.map(|n| n * 256)));
    for (flags, cause) in [
        ("--eye 1,1,1 --target 1,1,1", "eye is at its target"),
        ("--view 0,0,2 --up 0,0,-1", "along its own up"),
        ("--near 2 --far 1", "near is 2 and far is 1"),
        ("--fov 180", "below 180"),
        ("--eye 1,2", "X,Y,Z"),
        ("--raw 4", "no raw values"),
    ] {
        let (status, _, message) = command(&format!("trace --size 8x8 {flags}"), text);
        assert!(status == 2 && message.contains(cause), "{flags}: {message}");
    }
    assert!(command("trace --size 8x8 --fov 40", "0 0 4 0 0 4").2.contains("only a model has a camera"));
    assert!(!run("trace --size 8x8 --view 0,1,0", text).is_empty());
}

#[test]
fn concave_faces_and_faces_with_a_bridged_hole_cover_only_themselves() {
    let face = |outline: &[(i32, i32)]| {
        let vertices: String = outline.iter().map(|(y, z)| format!("v 0 {y} {z}\n")).collect();
        let indices: String = (1..=outline.len()).map(|n| format!(" {n}")).collect();
        // Each unit of the model is one pixel.
        let setups = model(
            "d3d11 state.size=16x16",
            &format!("{vertices}f{indices}"),
            "eye=8,0,0 target=0,0,0 fov=90",
        );
        assert_eq!(setups.last().unwrap().number() as usize, outline.len() - 3);
        hits(&setups).values().map(Vec::len).sum::<usize>()
    };
    assert_eq!(face(&[(4, 0), (4, 1), (1, 1), (1, 1), (1, 4), (0, 4), (0, 0)]), 7);
    assert_eq!(face(&[(0, 0), (6, 0), (6, 6), (0, 6), (0, 0), (2, 2), (2, 4), (4, 4), (4, 2), (2, 2)]), 32);
}

#[test]
fn a_model_without_normals_is_shaded_by_its_faces_on_either_side() {
    let roof = "v -1 -1 0\nv 0 -1 1\nv 0 1 1\nv -1 1 0\nv 1 -1 0\nv 1 1 0\n";
    let [outward, inward] = ["f 1 2 3 4\nf 2 5 6 3", "f 4 3 2 1\nf 3 6 5 2"]
        .map(|faces| run_bytes("render --size 16x16 --view 0,0,1 --format ppm", &format!("{roof}{faces}")));
    let red = |x: usize| outward[outward.len() - 3 * (8 * 16 - x)];
    // The light is on the left.
    assert!(red(4) == red(7) && red(8) == red(11) && red(7) > red(8) + 40 && red(8) > 60);
    assert_eq!(outward, inward);
}
