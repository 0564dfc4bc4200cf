use super::*;

const WHITE: [u8; 3] = [255; 3];
const OWNED: [u8; 3] = [60, 235, 100];
const UNOWNED: [u8; 3] = [255, 70, 70];
const SHARED: [u8; 3] = [255, 220, 0];

/// A 5 × 5 screen at 40 image pixels each, without the margins. The lower and right ones are half a pixel.
fn zoomed(scene: &str, flags: &str) -> Image {
    let image = image(scene, &format!("--size 5x5 --zoom 40 {flags}"));
    let rows = &image[image.len() - 220..][..200];
    rows.iter().map(|row| row[row.len() - 220..][..200].to_vec()).collect()
}

/// A letter for the mark at the centre of each pixel.
fn marks(image: &Image) -> Vec<String> {
    let mark = |x: usize, y: usize| match (image[40 * y + 20][40 * x + 27], image[40 * y + 20][40 * x + 20]) {
        (OWNED, _) => 'o',
        (UNOWNED, _) => 'x',
        (SHARED, _) => '2',
        (_, WHITE) => '#',
        _ => '.',
    };
    (0..5).map(|y| (0..5).map(|x| mark(x, y)).collect()).collect()
}

#[test]
fn ties_are_marked_by_how_many_triangles_own_them() {
    assert_eq!(marks(&zoomed(SQUARE, "")), ["oooox", "oo##x", "o#o#x", "o##ox", "xxxxx"]);
    assert_eq!(marks(&zoomed(SQUARE, "-p opengl")), ["xxxxx", "o##ox", "o#o#x", "oo##x", "oooox"]);
    let inclusive = zoomed(SQUARE, "--set edge.tie_rule=inclusive");
    assert_eq!(marks(&inclusive), ["2oooo", "o2##o", "o#2#o", "o##2o", "oooo2"]);
}

#[test]
fn edges_lie_where_the_vertices_or_the_coefficients_put_them() {
    let vertices = zoomed("1.25 1.25 4.25 1.25 1.25 4.25", "");
    assert_eq!([vertices[50][90], vertices[90][50], vertices[130][90]], [WHITE; 3]);
    assert_eq!([vertices[50][30], vertices[30][90]], [[0; 3]; 2]);
    let header = "edge0.a edge0.b edge0.c edge1.a edge1.b edge1.c edge2.a edge2.b edge2.c";
    assert!(zoomed(&format!("{header}\n-1 -1 1408 1 0 -320 0 1 -320"), "") == vertices);
}

#[test]
fn a_sliver_that_setup_drops_is_still_outlined() {
    assert_eq!(zoomed("1 1.25 4 1.25 2 1.25", "")[50][90], [255, 130, 220]);
}

#[test]
fn vertices_far_off_the_screen_are_drawn_at_once() {
    let scene = "-2147483648 -2147483648 2147483647 -2147483648 2147483647 2147483647";
    let image = zoomed(scene, "--set position.format=s32.0");
    assert_eq!(marks(&image), ["o####", ".o###", "..o##", "...o#", "....o"]);
    assert_eq!(image[45][45], WHITE);
}

#[test]
fn a_small_factor_only_enlarges() {
    let plain = image(SQUARE, "");
    let enlarged: Image = (0..15).map(|y| (0..15).map(|x| plain[y / 3][x / 3]).collect()).collect();
    assert_eq!(image(SQUARE, "--zoom 3"), enlarged);
}

#[test]
fn the_picture_in_the_manual_is_what_its_command_makes() {
    let page = include_str!("../../docs/pictures.md");
    let line = page.lines().find_map(|line| line.strip_suffix(" -o docs/images/pinwheel.png")).unwrap();
    let words = line.split(' ').skip(1).chain(["--format", "png"]);
    let made = program().current_dir(env!("CARGO_MANIFEST_DIR")).args(words).output().unwrap().stdout;
    assert!(
        decode(&made) == decode(include_bytes!("../../docs/images/pinwheel.png")),
        "run it again: {line}"
    );
}
