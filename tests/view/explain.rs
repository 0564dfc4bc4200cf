use super::*;

/// At pixel (2, 0) the weights are 1/2, 1/2 and 0, so z is a tie, 1/w is 5/8 and a is 1/5.
const PERSPECTIVE: &str = include_str!("../../vectors/scenes/perspective.txt");

fn assert_says(scene: &str, flags: &str, phrases: &[&str]) {
    let printed = text(scene, &format!("explain {flags}"));
    for phrase in phrases {
        assert!(printed.contains(phrase), "no `{phrase}` in:\n{printed}");
    }
}

fn assert_verdict(scene: &str, flags: &str, ending: &str) {
    let printed = text(scene, &format!("explain {flags}"));
    let last = printed.lines().last().unwrap();
    assert!(
        last.starts_with("Verdict: ") && last.ends_with(&format!("{ending}.")),
        "no `{ending}` in:\n{printed}"
    );
}

#[test]
fn snapping_and_setup_are_given_in_decimal_and_hex() {
    let scene = "491.407 411.407 148.593 68.5928 148.593 411.407";
    // 87760 is both 125800 - 38040 and 105320 - 17560.
    let area = format!("S = -{} (0x{:x})", 87760_i64.pow(2), (1 << 49) - 87760_i64.pow(2));
    let snapped = "(491.407, 411.407) -> 125800 (0x1eb68), 105320 (0x19b68)";
    assert_says(scene, "--tri 0", &[snapped, &area, "counter-clockwise", "A = 87760 (0x156d0), B = 0 (0x0)"]);
    assert!(!text(scene, "explain --tri 0").contains("COVER"));
}

#[test]
fn the_verdict_names_the_rule_that_decided() {
    let cases = [
        ("0 --pixel 2,1", "is covered: its sample is inside all three edges (COVER-4)"),
        ("0 --pixel 1,2", "is not covered: its sample is outside edge 1 (COVER-4)"),
        ("0 --pixel 2,2", "on edge 1 (left), which the triangle owns under top-left (TIE-1)"),
        ("1 --pixel 2,2", "on edge 2 (right), which the triangle does not own under top-left (TIE-1)"),
        ("0 --pixel 2,0 -p opengl", "on edge 2 (bottom), which the triangle owns under bottom-left (TIE-1)"),
        ("0 --pixel 2,2 --set edge.tie_rule=exclusive", "does not own under exclusive (TIE-3)"),
        ("0 --pixel 2,1 --sample-mask 0", "disabled by state.sample_mask (SAMPLE-5)"),
        ("0 --pixel 6,1 --size 8x8", "it is outside the box (SETUP-4)"),
        ("0 --pixel -1,-1 --depth-test less", "it is outside the screen (SETUP-5)"),
        ("0 --pixel 3,1 --scissor 0,0,2,2", "outside the scissor, though the edges would take it (SETUP-5)"),
        ("0 --pixel 2,1 --cull front", "it is front-facing, and cull is front (SETUP-2, SETUP-6)"),
        ("0 --scissor 7,7,8,8", "its box misses the scissor (SETUP-5, SETUP-6)"),
        ("0 --pixel 2,1 --set edge.bits=16 --set edge.overflow=wrap", "an edge value wrapped (COVER-3)"),
        ("0 --pixel 1,2 --set edge.drop_bits=24", "product bits were dropped (COVER-2)"),
    ];
    for (flags, ending) in cases {
        assert_verdict(SQUARE, &format!("--tri {flags}"), ending);
    }
    assert_verdict("1 1 3 3 5 5", "--tri 0 --pixel 2,2", "setup.zero_area is drop (SETUP-1, SETUP-6)");
    assert_verdict("1 1 3 nan 5 9", "--tri 0 --set position.overflow=saturate", "(SNAP-3, SETUP-6)");
}

#[test]
fn a_register_that_overflows_is_explained_with_or_without_a_size() {
    let flags = "--tri 0 --set position.format=s16.5 --set edge.bits=32";
    assert_verdict("0 0 1448 0 0 1448", flags, "(SETUP-6)");
    for more in ["", "--size 2000x2000 --pixel 0,0 --set traversal.order=edge-walk"] {
        assert_verdict(
            "0 0 1449 0 0 1449",
            &format!("{flags} {more}"),
            "needs 33 bits; edge.bits is 32 (COVER-3)",
        );
    }
    assert_verdict(
        SQUARE,
        "--tri 0 --set setup.area_bits=8",
        "needs 22 bits; setup.area_bits is 8 (SETUP-1)",
    );
    assert_verdict(SQUARE, "--tri 0 --set setup.coefficient_bits=8", "(SETUP-3)");
}

#[test]
fn tiles_are_classed_down_to_the_one_that_settles_it() {
    let flags = "--tri 0 --set traversal.tile=32x32,8x8,4x4 --pixel";
    let scene = "0 0 32 0 0 32";
    assert_says(
        scene,
        &format!("{flags} 9,1"),
        &["y 0 to 31: refined", "8x8 at x 8 to 15, y 0 to 7: accepted\n  COVER"],
    );
    assert_says(scene, &format!("{flags} 30,30"), &["8x8 at x 24 to 31, y 24 to 31: rejected\n  COVER"]);
}

#[test]
fn each_mode_shows_its_steps() {
    let results =
        ["8388607.5 -> nearest-even -> 8388608 (0x800000)", "13107.2 -> nearest-even -> 13107 (0x3333)"];
    let steps = [
        ("exact", "INTERP-6"),
        // 1/w falls by 3/4 in four pixels, and its gradient has 40 fraction bits.
        ("plane", &format!("dx = {}", -(3_i64 << 36))),
        ("barycentric", "e1 / |S| -> 8388608 (0x800000) = 0.5 in"),
    ];
    for (mode, step) in steps {
        let flags = format!("--tri 0 --pixel 2,0 --set interpolation.mode={mode}");
        assert_says(PERSPECTIVE, &flags, &[step, "10485760 (0xa00000) = 0.625", results[0], results[1]]);
    }
}

#[test]
fn a_table_reciprocal_shows_its_row_and_newton_steps() {
    // m = 1.25 * 256. Row 1 is round(16 / 1.375). t = 320 * 192 / 256, and r = 192 * (512 - 240) / 256.
    let flags = "--set interpolation.mode=plane --set reciprocal.w=table:index=2,entry=4,steps=1,bits=8";
    let steps = [
        "m = 320 (0x140); table row 1 (0x1) holds 12 (0xc), so r = 192 (0xc0)",
        "Newton step 1: t = 240 (0xf0), r = 204 (0xcc)",
        "r = 204 (0xcc), e = 31",
        "p / q = 13056 (0x3300)",
    ];
    assert_says(PERSPECTIVE, &format!("--tri 0 --pixel 2,0 {flags}"), &steps);
}

#[test]
fn overshoot_is_flagged_at_the_centre_and_gone_at_the_centroid() {
    let scene = "x0 y0 a0 x1 y1 a1 x2 y2 a2\n0 0 0 1.4375 0 1 0 8 0";
    let flags = "--tri 0 --pixel 1,0 --samples 4";
    assert_says(scene, flags, &["-> 68385 (0x10b21)", "mask 0x5: samples 0, 2 are inside"]);
    assert_says(
        scene,
        &format!("{flags} --set interpolation.location=centroid"),
        &["sample 0, the centroid", "62687"],
    );
    let narrow = format!("{flags} --set interpolation.format=u0.8");
    assert_says(
        scene,
        &narrow,
        &["SNAP-7", "266 is outside u0.8, so saturate (NUM-3) -> 255 (0xff)", "flags 1"],
    );
}

#[test]
fn the_depth_test_sees_what_earlier_triangles_stored() {
    let row = |z: u8| format!("0 0 raw:{z} 9 0 raw:{z} 0 9 raw:{z}\n");
    let scene = format!("x0 y0 z0 x1 y1 z1 x2 y2 z2\n{}", [50, 70, 40].map(row).concat());
    let flags = "--pixel 1,1 --set depth.format=unorm8 --depth-test less --depth-bias 2 --tri";
    assert_says(
        &scene,
        &format!("{flags} 0"),
        &["50 +2 bias (DEPTH-2)", "stored 255 (0xff): passes; 52 is stored"],
    );
    assert_says(&scene, &format!("{flags} 1"), &["z = 72 (0x48), less, stored 52 (0x34): fails"]);
    assert_verdict(
        &scene,
        &format!("{flags} 1"),
        "hidden: its sample is lost to the depth test `less` (DEPTH-4)",
    );
    assert_says(&scene, &format!("{flags} 2"), &["stored 52 (0x34): passes; 42 is stored"]);
}

#[test]
fn what_is_not_there_is_refused() {
    assert_refused(SQUARE, "explain --tri 2", "numbered 0 to 1");
    for pixel in ["1", "1.5,2", "99999999,0"] {
        assert_refused(SQUARE, &format!("explain --tri 0 --pixel {pixel}"), "is not a pixel");
    }
    assert_refused("0 0 99999 0 0 4", "explain --tri 0", "outside position.format");
}
