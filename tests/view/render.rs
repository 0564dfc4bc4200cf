use super::*;

/// A red triangle at depth 0.25, then a blue one at 0.75 that covers it.
const LAYERS: &str = "x0 y0 z0 r0 g0 b0  x1 y1 z1 r1 g1 b1  x2 y2 z2 r2 g2 b2
0 0 0.25 1 0 0  1.5 0 0.25 1 0 0  1.5 99 0.25 1 0 0
-9 -9 0.75 0 0 1  30 -9 0.75 0 0 1  -9 30 0.75 0 0 1\n";
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// Text art without its labels and spaces.
fn art(scene: &str, flags: &str) -> Vec<String> {
    let printed = text(scene, &format!("render {flags}"));
    printed.lines().skip(1).map(|line| line.split_once('|').unwrap().1.replace(' ', "")).collect()
}

#[test]
fn text_art_is_the_default_and_gives_the_diagonal_to_one_triangle() {
    assert_eq!(art(SQUARE, ""), ["0000.", "1000.", "1100.", "1110.", "....."]);
}

#[test]
fn y_up_puts_row_0_at_the_bottom() {
    assert_eq!(art(SQUARE, "-p opengl"), [".....", "1110.", "1100.", "1000.", "0000."]);
    let lit = |flags| image("0 0 1.5 0 0 1.5", flags).iter().map(|row| row[0][0]).collect::<Vec<_>>();
    assert_eq!(lit("--show coverage"), [255, 0]);
    assert_eq!(lit("--show coverage -p opengl"), [0, 255]);
}

#[test]
fn hits_show_a_seam_and_ignore_the_depth_test() {
    let flags = "--show hits --set edge.tie_rule=inclusive --depth-test never";
    assert_eq!(art(SQUARE, flags), ["21111", "12111", "11211", "11121", "11112"]);
}

#[test]
fn coverage_counts_samples() {
    // The edge x = 1.5 has samples 0 and 2 of the standard four on its left.
    let scene = "1.5 -9 1.5 9 -9 0";
    assert_eq!(art(scene, "--size 3x1 --samples 4 --show coverage"), ["#2."]);
    assert_eq!(image(scene, "--size 3x1 --samples 4 --show coverage"), [[[255; 3], [128; 3], [0; 3]]]);
}

#[test]
fn the_depth_test_decides_what_is_seen() {
    assert_eq!(image(LAYERS, "--size 2x1"), [[BLUE, BLUE]]);
    assert_eq!(image(LAYERS, "--size 2x1 --depth-test less"), [[RED, BLUE]]);
    assert_eq!(image(LAYERS, "--size 2x1 --depth-test less --depth-write false"), [[BLUE, BLUE]]);
    assert_eq!(image(LAYERS, "--size 2x1 --depth-test less --depth-clear 0.5"), [[RED, [0; 3]]]);
    assert_eq!(image(LAYERS, "--size 2x1 --depth-test less --samples 4"), [[RED, [128, 0, 128]]]);
    assert_eq!(image(LAYERS, "--size 2x1 --depth-test less --show depth"), [[[255; 3], [48; 3]]]);
}

#[test]
fn a_scene_with_depth_and_no_test_gets_a_note() {
    let noted = |flags| String::from_utf8(run(LAYERS, flags).stderr).unwrap().contains("--depth-test less");
    assert!(noted("render --size 2x1") && !noted("render --size 2x1 --depth-test greater"));
}

#[test]
fn colours_are_interpolated_from_0_to_1_or_to_255() {
    for full in ["1", "255"] {
        let scene = format!(
            "x0 y0 r0 g0 b0 x1 y1 r1 g1 b1 x2 y2 r2 g2 b2\n0.5 0.5 0 0 {full} 4.5 0.5 {full} 0 0 0.5 4.5 0 {full} 0"
        );
        let image = image(&scene, "");
        assert_eq!(image[0][..3], [[0, 0, 255], [64, 0, 191], [128, 0, 128]]);
        assert_eq!(image[2][1], [64, 128, 64]);
    }
}

#[test]
fn an_attribute_runs_through_the_ramp_of_the_manual() {
    let scene = "x0 y0 hits0 x1 y1 hits1 x2 y2 hits2\n0.5 0.5 0 2.5 0.5 1 0.5 2.5 0";
    let image = image(scene, "--show attributes.hits --set edge.tie_rule=inclusive");
    assert_eq!(image[0], [[50, 40, 130], [30, 160, 140], [250, 230, 60]]);
}

#[test]
fn normals_are_lit_whatever_their_length() {
    let lit = |n: &str| {
        image(&format!("x0 y0 nx0 ny0 nz0 x1 y1 nx1 ny1 nz1 x2 y2 nx2 ny2 nz2\n0 0 {n} 2 0 {n} 0 2 {n}"), "")
            [0][0]
    };
    assert_eq!([lit("-2 3 6"), lit("-0.25 0.375 0.75")], [[255, 240, 220]; 2]);
    assert!(lit("0 0 1") > lit("1 0 0") && lit("1 0 0") > lit("0 0 -1") && lit("0 0 0") > [0; 3]);
}

#[test]
fn a_region_is_that_part_of_the_whole_and_ppm_holds_the_same_pixels() {
    let scene = include_str!("../../vectors/scenes/pinwheel.txt");
    let flags = "--samples 4 --set interpolation.location=centroid --set interpolation.mode=plane --set plane.origin=box";
    let whole = image(scene, flags);
    let part: Image = whole[5..].iter().map(|row| row[3..11].to_vec()).collect();
    assert_eq!(image(scene, &format!("{flags} --region 3,5,11,99")), part);
    let ppm = bytes(scene, &format!("render --format ppm {flags}"));
    assert_eq!(ppm, [b"P6\n20 12\n255\n", whole.concat().as_flattened()].concat());
}

#[test]
fn draws_may_differ_in_size_and_samples() {
    let scene = r#"{"version": 1, "draws": [
        {"state": {"size": "1x1"}, "vertices": [[-9, -9], [30, -9], [-9, 30]]},
        {"state": {"size": "3x1", "samples": 4}, "vertices": [[1.5, -9], [1.5, 9], [19, 0]]}]}"#;
    assert_eq!(art(scene, "--show coverage"), ["#2#"]);
    assert_refused(scene, "render --format png --zoom 8", "--samples");
}

#[test]
fn the_largest_screen_is_refused_whole_and_drawn_in_part() {
    let scene = "-32768 -32768 32767 -32768 32767 32767";
    assert_refused(scene, "render --size 65536x65536", "--region");
    assert_eq!(art(scene, "--size 65536x65536 --region 30000,30000,30003,30002"), ["000", ".00"]);
}

#[test]
fn the_extension_picks_the_format_and_a_failure_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str, scene: &str| {
        let path = folder.path().join(name);
        program()
            .args(["render", "-", "--size", "5x5", "-o"])
            .arg(&path)
            .write_stdin(scene)
            .output()
            .unwrap();
        fs::read(path).ok()
    };
    for (name, start) in [("a.PNG", &b"\x89PNG"[..]), ("a.ppm", b"P6\n"), ("a.txt", b"    0")] {
        assert!(written(name, SQUARE).unwrap().starts_with(start), "{name}");
    }
    assert_eq!([written("a.jpg", SQUARE), written("b.png", &format!("{SQUARE}1 2 3\n"))], [None, None]);
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    assert_refused(SQUARE, "render --show color", "no colour");
    assert_refused(SQUARE, "render --show depth", "no depth");
    assert_refused(SQUARE, "render --show hist", "did you mean `hits`");
    assert_refused(SQUARE, "render --region 9,9,12,12", "holds no pixel");
    assert_refused(SQUARE, "render --region 1,2", "X0,Y0,X1,Y1");
    assert_refused(SQUARE, "render --zoom 8", "cannot be zoomed");
    assert_refused(SQUARE, "render --zoom 64 --size 640x480 --format png", "128 pixels a side");
    assert_refused(SQUARE, "render -o scene.txt", "replace");
}
