//! Cases of interpolation that rasterizers are known to get wrong, in every mode.

use crate::adapter::{run, settings};

const MODES: [&str; 3] = ["exact", "plane", "barycentric"];

/// Some columns at one pixel, in each mode.
fn at(pixel: [i128; 2], pairs: &str, table: &str, columns: &str) -> [Vec<i128>; 3] {
    MODES.map(|mode| {
        let settings = settings(&format!("state.size=8x8 interpolation.mode={mode} {pairs}"));
        let rows = run(&settings, table).rows(&format!("x y {columns}"));
        rows.iter().find(|row| row[..2] == pixel).expect("the pixel is covered")[2..].to_vec()
    })
}

fn receding_triangle(w: [u32; 3]) -> String {
    format!(
        "x0 y0 z0 w0 a0 x1 y1 z1 w1 a1 x2 y2 z2 w2 a2\n0.5 0.5 0 {} 0 4.5 0.5 1 {} 1 0.5 4.5 0 {} 0\n",
        w[0], w[1], w[2]
    )
}

#[test]
fn constant_depth_is_that_code_everywhere() {
    let reciprocals = ["exact", "divide:bits=8", "table:index=4,entry=6,steps=1,bits=12"];
    for (z, code) in [("1", 16777215), ("0.7", 11744051), ("0.5", 8388608), ("0", 0)] {
        let table = format!("x0 y0 x1 y1 x2 y2 z0 z1 z2\n0.3 0.1 15.7 2.9 4.1 13.3 {z} {z} {z}\n");
        for (mode, reciprocal) in MODES.into_iter().flat_map(|mode| reciprocals.map(|r| (mode, r))) {
            let pairs = format!("state.size=16x16 interpolation.mode={mode} reciprocal.area={reciprocal}");
            let depths = run(&settings(&pairs), &table).unit("quad").rows("z").concat();
            assert!(depths.len() > 96, "the triangle has an area of 96 pixels");
            assert!(depths.iter().all(|depth| *depth == code), "z = {z} with {pairs}: {depths:?}");
        }
    }
}

#[test]
fn perspective_is_corrected_and_depth_is_not() {
    assert_eq!(at([2, 0], "", &receding_triangle([1, 4, 1]), "a z"), [[13107, 8388608]; 3]);
}

#[test]
fn the_reciprocal_of_w_is_rounded_to_its_format() {
    assert_eq!(at([2, 0], "", &receding_triangle([100, 300, 100]), "a"), [[16384]; 3]);
}

#[test]
fn the_centre_overshoots_under_multisampling_and_the_centroid_does_not() {
    let table = "x0 y0 a0 x1 y1 a1 x2 y2 a2\n0 0 0 1.4375 0 1 0 8 0\n";
    assert_eq!(at([1, 0], "state.samples=4", table, "mask a"), [[5, 68385]; 3]);
    let centroid = "state.samples=4 interpolation.location=centroid";
    assert_eq!(at([1, 0], centroid, table, "mask a"), [[5, 62687]; 3]);
}
