//! The driver's f32 interpolants lie within a tolerance of the model's exact ones. `docs/peer.md` derives it.

use rastergold::Setup;

use crate::{
    model, open,
    scenes::{self, SIDE, Triangle},
    screen,
    vulkan::{Fragment, Gpu},
};

const NAMES: [&str; 3] = ["z", "linear", "perspective"];

/// Formats so fine that the model's own rounding is far below f32's.
const FINE: [(&str, &str); 2] = [("depth.format", "s8.40"), ("interpolation.format", "s8.40")];
const STEP: f64 = 1.0 / (1_u64 << 40) as f64;

/// The greatest relative error of one rounding to f32.
const ROUNDING: f64 = f32::EPSILON as f64 / 2.0;

/// The tolerance of each of `NAMES`, for vertex values from 0 to 1. It does not use the model.
fn tolerances(triangle: &Triangle) -> [f64; 3] {
    let [a, b, c] = triangle.map(|vertex| vertex.position.map(f64::from));
    let area = ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])).abs();
    let extent = |axis: usize| a[axis].max(b[axis]).max(c[axis]) - a[axis].min(b[axis]).min(c[axis]);
    let steepest = (extent(0) + extent(1)) / area;
    let linear = 8.0 * ROUNDING * (1.0 + steepest * f64::from(SIDE));
    let [p, q, r] = triangle.map(|vertex| f64::from(vertex.w));
    [linear, linear, 2.0 * linear * p.max(q).max(r) / p.min(q).min(r)]
}

/// How one value differs over all fragments.
#[derive(Debug, Default, Clone, Copy)]
struct Difference {
    greatest: f64,
    /// The greatest share of a fragment's tolerance.
    share: f64,
    /// The fragments that are out of tolerance.
    beyond: usize,
}

fn differences(fragments: &[Fragment], triangles: &[Triangle], setups: &[Setup]) -> [Difference; 3] {
    let mut all = [Difference::default(); 3];
    for fragment in fragments {
        let number = fragment.triangle as usize;
        let (drawn, tolerances) =
            ([fragment.z, fragment.linear, fragment.perspective], tolerances(&triangles[number]));
        for (k, difference) in all.iter_mut().enumerate() {
            assert!(drawn[k].is_finite() && tolerances[k].is_finite(), "{fragment:?}");
            let code = setups[number].value(NAMES[k], fragment.x as i32, fragment.y as i32).unwrap();
            let error = (f64::from(drawn[k]) - code as f64 * STEP).abs();
            difference.greatest = difference.greatest.max(error);
            difference.share = difference.share.max(error / tolerances[k]);
            difference.beyond += usize::from(error > tolerances[k]);
        }
    }
    all
}

/// The number of fragments, and how each of `NAMES` differs from the model with `changes`. It uses one sample,
/// since with more Vulkan lets a driver interpolate anywhere in the pixel.
fn compare(gpu: &Gpu, changes: &[(&str, &str)]) -> (usize, [Difference; 3]) {
    let triangles = scenes::on_grid(gpu.subpixel_bits());
    let fragments = gpu.fragments(&triangles, screen(1)).unwrap();
    assert!(!fragments.is_empty(), "the driver drew nothing");
    let all = differences(&fragments, &triangles, &model(gpu, &triangles, 1, &[&FINE, changes].concat()));
    println!("{} fragments, with {changes:?}", fragments.len());
    for (name, Difference { greatest, share, beyond }) in NAMES.iter().zip(all) {
        println!(
            "  {name}: differs by up to {greatest:.1e}, and {share:.2} of the tolerance; {beyond} beyond it"
        );
    }
    (fragments.len(), all)
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn interpolants_agree_within_the_tolerance() {
    let (_, differences) = compare(&open(), &[]);
    assert_eq!(differences.map(|difference| difference.beyond), [0; 3], "fragments that differ in {NAMES:?}");
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn the_tolerance_hides_no_wrong_convention_or_lost_precision() {
    let gpu = open();
    let mostly_wrong = |changes| {
        let (fragments, differences) = compare(&gpu, changes);
        differences.map(|difference| difference.beyond > fragments / 2)
    };
    assert_eq!(mostly_wrong(&[("sampling.origin", "corner")]), [true; 3]);
    assert_eq!(mostly_wrong(&[("attributes.perspective.mode", "linear")]), [false, false, true]);
    assert_eq!(
        mostly_wrong(&[("interpolation.mode", "barycentric"), ("barycentric.format", "s4.10")]),
        [true; 3]
    );
}
