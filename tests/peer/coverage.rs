//! The driver and the model cover the same samples.

use std::collections::{BTreeSet, HashMap};

use rastergold::{Setup, Unit};

use crate::{
    model, open,
    scenes::{self, Triangle},
    screen,
    vulkan::{CompareOp, DepthDraw, DepthFormat, Gpu},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hit {
    triangle: usize,
    x: u32,
    y: u32,
    sample: u32,
}

fn hits(triangle: usize, x: u32, y: u32, mask: u32) -> impl Iterator<Item = Hit> {
    (0..32).filter(move |sample| mask >> sample & 1 == 1).map(move |sample| Hit { triangle, x, y, sample })
}

fn drawn(gpu: &Gpu, triangles: &[Triangle], samples: u32) -> BTreeSet<Hit> {
    let mut all = BTreeSet::new();
    for fragment in gpu.fragments(triangles, screen(samples)).unwrap() {
        for hit in hits(fragment.triangle as usize, fragment.x, fragment.y, fragment.mask) {
            assert!(all.insert(hit), "the driver drew {hit:?} twice");
        }
    }
    assert!(!all.is_empty(), "the driver drew nothing");
    all
}

fn modelled(setups: &[Setup]) -> BTreeSet<Hit> {
    let mut all = Vec::new();
    for (triangle, setup) in setups.iter().enumerate() {
        setup.for_each_block(Unit::Pixel, |block| {
            all.extend(block.pixels().flat_map(|(x, y, mask)| hits(triangle, x as u32, y as u32, mask)));
        });
    }
    all.into_iter().collect()
}

/// At 1 and 4 samples the model equals the driver, and differs from it once `key` has any of the `other` values.
fn assert_only_the_preset_agrees(gpu: &Gpu, triangles: &[Triangle], key: &str, others: &[&str]) {
    for samples in [1, 4] {
        let drawn = drawn(gpu, triangles, samples);
        let differing = |changes: &[(&str, &str)]| -> Vec<Hit> {
            drawn.symmetric_difference(&modelled(&model(gpu, triangles, samples, changes))).copied().collect()
        };
        let wrong = differing(&[]);
        println!(
            "{} triangles at {samples}x: {} samples, {} differ",
            triangles.len(),
            drawn.len(),
            wrong.len()
        );
        let counts: Vec<usize> = others.iter().map(|other| differing(&[(key, other)]).len()).collect();
        for (other, count) in others.iter().zip(&counts) {
            println!("  with {key} = {other}, {count} differ");
        }
        if let Some(hit) = wrong.first() {
            let who = if drawn.contains(hit) { "driver" } else { "model" };
            panic!("only the {who} has {hit:?} of {:?}", triangles[hit.triangle].map(|v| v.position));
        }
        assert!(!counts.contains(&0), "these triangles cannot tell the values of {key} apart");
    }
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn ties_on_edges_go_to_the_top_left_and_no_other_way() {
    let others = ["bottom-left", "top-right", "bottom-right", "inclusive", "exclusive"];
    assert_only_the_preset_agrees(&open(), &scenes::edge_ties(), "edge.tie_rule", &others);
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn vertices_snap_to_nearest_even_and_no_other_way() {
    let gpu = open();
    let triangles = scenes::snapping_ties(gpu.subpixel_bits());
    assert_only_the_preset_agrees(&gpu, &triangles, "position.rounding", &["nearest-up", "floor", "ceil"]);
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn a_mesh_is_covered_alike_on_the_devices_grid_and_not_on_a_coarser_one() {
    let gpu = open();
    let coarser = format!("s16.{}", gpu.subpixel_bits() - 1);
    assert_only_the_preset_agrees(&gpu, &scenes::torus(), "position.format", &[&coarser]);
}

/// Each triangle has one depth, far from every other's, so no rounding can change which is nearer.
#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn the_depth_only_draw_counts_the_samples_that_pass_each_time() {
    let (gpu, triangles) = (open(), scenes::edge_ties());
    // An odd factor shuffles the 4096 levels.
    let depth = |triangle: usize| (triangle * 1237 % 4096) as f32 / 4096.0;
    let level =
        |(n, triangle): (usize, &Triangle)| triangle.map(|v| [v.position[0], v.position[1], depth(n)]);
    let level: Vec<_> = triangles.iter().enumerate().map(level).collect();
    for (samples, format) in [(1, DepthFormat::Unorm24), (1, DepthFormat::Float32), (4, DepthFormat::Float32)]
    {
        let covered = modelled(&model(&gpu, &triangles, samples, &[]));
        let (mut buffer, mut nearer) = (HashMap::new(), 0);
        for hit in &covered {
            let stored = buffer.entry((hit.x, hit.y, hit.sample)).or_insert(1.0);
            nearer += u64::from(depth(hit.triangle) < *stored);
            *stored = depth(hit.triangle).min(*stored);
        }
        assert!(0 < nearer && nearer < covered.len() as u64);
        for (test, passed) in [(CompareOp::ALWAYS, covered.len() as u64), (CompareOp::LESS, nearer)] {
            let draw: DepthDraw = gpu.depth_draw(&level, screen(samples), format, test).unwrap();
            assert_eq!(
                [draw.draw(), draw.draw()],
                [Ok(passed), Ok(passed)],
                "{test:?}, {samples}x, {format:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs a Vulkan driver and glslangValidator"]
fn what_no_device_can_draw_is_refused_by_name() {
    let (gpu, triangles) = (open(), scenes::edge_ties());
    let refusal = |triangles, screen| gpu.fragments(triangles, screen).unwrap_err();
    assert!(refusal(&triangles, screen(5)).contains("lacks 5 samples per pixel"));
    assert!(refusal(&triangles, crate::Screen { size: [0, 8], samples: 1 }).contains("lacks screens of 0x8"));
    assert!(refusal(&[], screen(1)).contains("a draw needs from 1"));
}
