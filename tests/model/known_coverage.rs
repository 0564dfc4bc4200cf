//! Cases of snapping, setup and coverage that rasterizers are known to get wrong.

use crate::adapter::{run, settings};
use crate::oracle::number::{ratio, round};

/// How many samples each of the first triangles covers.
fn counts<const N: usize>(pairs: &str, table: &str) -> [usize; N] {
    let hits = run(&settings(pairs), table).hits();
    std::array::from_fn(|triangle| hits.iter().filter(|hit| hit.0 == triangle).count())
}

/// The triangles that cover a pixel.
fn covering(table: &str, pixel: [i64; 2]) -> Vec<usize> {
    let hits = run(&settings("state.size=16x16"), table).hits();
    hits.iter().filter(|hit| hit.1 == pixel).map(|hit| hit.0).collect()
}

fn per_triangle(pairs: &str, table: &str, columns: &str) -> Vec<i128> {
    run(&settings(pairs), table).unit("triangle").rows(columns).concat()
}

#[test]
fn a_shared_diagonal_has_no_seam_or_crack_in_either_winding() {
    for upper in ["0.5 0.5 4.5 0.5 4.5 4.5", "4.5 4.5 4.5 0.5 0.5 0.5"] {
        for lower in ["0.5 0.5 4.5 4.5 0.5 4.5", "0.5 4.5 4.5 4.5 0.5 0.5"] {
            let table = format!("{upper}\n{lower}\n");
            assert_eq!(counts("state.size=8x8", &table), [10, 6]);
            for pixel in (0..16).map(|i| [i % 4, i / 4]) {
                assert_eq!(covering(&table, pixel).len(), 1, "{pixel:?} in\n{table}");
            }
        }
    }
}

#[test]
fn a_vertex_on_a_sample_goes_to_one_triangle_of_its_fan() {
    let top_right_bottom_left = "\
        2.5 2.5 0.5 0.5 4.5 0.5\n2.5 2.5 4.5 0.5 4.5 4.5\n\
        2.5 2.5 4.5 4.5 0.5 4.5\n2.5 2.5 0.5 4.5 0.5 0.5\n";
    assert_eq!(counts("state.size=8x8", top_right_bottom_left), [6, 4, 2, 4]);
    assert_eq!(covering(top_right_bottom_left, [2, 2]), [1]);
}

#[test]
fn each_rounding_settles_ties_and_negatives_its_own_way() {
    let quarter_steps = [-10, -6, -2, -1, 2, 6, 10];
    let table = quarter_steps.map(|n| format!("{} 0 4 0 0 4\n", f64::from(n) / 1024.0)).concat();
    for (rounding, codes) in [
        ("nearest-even", [-2, -2, 0, 0, 0, 2, 2]),
        ("nearest-up", [-2, -1, 0, 0, 1, 2, 3]),
        ("nearest-away", [-3, -2, -1, 0, 1, 2, 3]),
        ("floor", [-3, -2, -1, -1, 0, 1, 2]),
        ("ceil", [-2, -1, 0, 0, 1, 2, 3]),
        ("toward-zero", [-2, -1, 0, 0, 0, 1, 2]),
        ("add-half-toward-zero", [-2, -1, 0, 0, 1, 2, 3]),
    ] {
        let pairs = format!("state.size=8x8 position.rounding={rounding}");
        assert_eq!(per_triangle(&pairs, &table, "v0.x"), codes, "{rounding}");
        let by_oracle = quarter_steps.map(|n| round(&ratio(n, 4), rounding));
        assert_eq!(by_oracle, codes.map(Into::into), "{rounding} in the oracle");
    }
}

#[test]
fn a_decimal_is_rounded_once_and_not_through_a_float() {
    let table = "0.03125000000000000000000001 0.03125 4 0 0 4\n";
    assert_eq!(per_triangle("state.size=8x8 position.format=s12.4", table, "v0.x v0.y"), [1, 0]);
}

#[test]
fn a_register_too_narrow_is_an_error_that_names_the_signal_and_its_bits() {
    let settings = settings("state.size=2048x2048 position.format=s12.5 edge.bits=32");
    let with_legs =
        |leg: u32| run(&settings, &format!("0 0 {leg} 0 0 {leg}\n")).unit("triangle").trace("tri");
    assert_eq!(with_legs(1448).unwrap().records("setup")[0].small("dropped"), 0);
    let error = with_legs(1449).unwrap_err();
    for part in ["triangle 0", "edge value", "33 bits"] {
        assert!(error.contains(part), "no `{part}` in: {error}");
    }
}

#[test]
fn a_triangle_across_the_whole_range_is_exact() {
    let table = "-32768 -32768 32767.99609375 -32768 32767.99609375 32767.99609375\n";
    assert_eq!(counts("state.size=8x8", table), [36]);
    assert_eq!(per_triangle("state.size=8x8 setup.area_bits=49", table, "area"), [281474943156225]);
    let error = run(&settings("state.size=8x8 setup.area_bits=48"), table).trace("tri").unwrap_err();
    assert!(error.contains("49 bits"), "{error}");
}

#[test]
fn a_distant_sliver_keeps_the_sign_of_its_area() {
    let raw = [256106, 256073, 256056, 255890, 256112, 256095];
    let table = raw.map(|code| format!("{} ", f64::from(code) / 256.0)).concat() + "\n";
    assert_eq!(per_triangle("state.size=1024x1024", &table, "area"), [-2]);
}

#[test]
fn the_box_keeps_a_sample_on_the_border_of_its_pixel() {
    let settings = settings("state.size=8x8 state.samples=16");
    assert_eq!(run(&settings, "3 0 3.03125 0.5 3 1\n").rows("x y mask"), [[3, 0, 0x1000]]);
    assert!(run(&settings, "3 0 2.96875 0.5 3 1\n").hits().is_empty());
}

#[test]
fn zero_area_emits_nothing_and_says_why() {
    let settings = settings("state.size=8x8");
    let fpga = run(&settings, "1 1 3 3 5 5\n").preset("fpga");
    assert!(fpga.hits().is_empty());
    assert_eq!(fpga.unit("triangle").rows("dropped"), [[2]]);
}

#[test]
fn a_box_left_of_or_above_the_screen_does_not_wrap_round() {
    let table = "-9 1 -1 1 -1 7\n1 -9 7 -1 1 -1\n-32768 -32768 -1 -32768 -1 -1\n-257 0 -250 0 -250 8\n";
    for order in ["tiled", "rows", "zigzag", "edge-walk"] {
        let pairs = format!("state.size=256x256 traversal.order={order}");
        assert_eq!(counts(&pairs, table), [0; 4]);
        assert_eq!(per_triangle(&pairs, table, "dropped"), [5; 4]);
    }
}

#[test]
fn decimal_input_off_the_grid_covers_what_llvmpipe_draws() {
    let table = "491.407 411.407 148.593 68.5928 148.593 411.407\n";
    let snapped = per_triangle("state.size=512x512", table, "v0.x v0.y v1.x v1.y v2.x v2.y");
    assert_eq!(snapped, [125800, 105320, 38040, 17560, 38040, 105320]);
    assert_eq!(counts("state.size=512x512", table), [58311]);
}

#[test]
fn a_sliver_folded_by_snapping_is_hit_three_times_and_once_by_sign() {
    let [a, b, p] = ["0.5 4.498046875", "4.5 4.5078125", "2 4.501953125"];
    let [c, d] = ["2.5 8.5", "2.5 0.5"];
    let table = format!("{a} {b} {p}\n{b} {c} {p}\n{c} {a} {p}\n{b} {a} {d}\n");
    let areas = per_triangle("state.size=16x16", &table, "area");
    for pixel in [[0, 4], [1, 4]] {
        let triangles = covering(&table, pixel);
        assert_eq!(triangles.len(), 3, "{pixel:?}");
        assert_eq!(triangles.iter().map(|triangle| areas[*triangle].signum()).sum::<i128>(), 1);
    }
}
