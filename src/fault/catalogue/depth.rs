//! Faults in depth bias and the depth test.

use super::{List, registers};
use crate::{
    fault::{Change, Key, depth_outcomes},
    model::Rasterizer,
    number::{Format, Overflow, Rounding, Value},
    profile::DepthTest::{self, *},
};

const NO_DEPTH: &str = "the stimulus has no depth";
const KEYS: [Key; 3] = [Key::DepthTest, Key::DepthWrite, Key::DepthClear];

fn swap(rasterizer: &mut Rasterizer, pairs: &[[DepthTest; 2]]) {
    let test = &mut rasterizer.state.depth_test;
    if let Some(&[a, b]) = pairs.iter().find(|pair| pair.contains(test)) {
        *test = if *test == a { b } else { a };
    }
}

type Row = (&'static str, &'static str, fn(&mut Rasterizer));

const TESTS: [Row; 8] = [
    ("less-on-tie", "`less` and `less-equal` are swapped", |r| swap(r, &[[Less, LessEqual]])),
    ("greater-on-tie", "`greater` and `greater-equal` are swapped", |r| swap(r, &[[Greater, GreaterEqual]])),
    ("operands-swapped", "the stored depth is on the left of the comparison", |r| {
        swap(r, &[[Less, Greater], [LessEqual, GreaterEqual]])
    }),
    ("equal-inverted", "`equal` and `not-equal` are swapped", |r| swap(r, &[[Equal, NotEqual]])),
    ("never-is-always", "`never` and `always` are swapped", |r| swap(r, &[[Never, Always]])),
    ("always-writes", "depth is written even with writes off", |r| r.state.depth_write = true),
    ("never-writes", "depth is never written", |r| r.state.depth_write = false),
    ("clear-ignored", "the buffer is always cleared to the greatest depth", |r| {
        r.depth.clear = r.profile.depth.format.max()
    }),
];

pub(super) fn add(list: &mut List) {
    let domain = list.domain;
    let has_depth = domain.limits.layout.depth;
    let passes = |model: &Rasterizer, rasterizer: &Rasterizer| {
        depth_outcomes(rasterizer, model.depth.clear)
            .into_iter()
            .map(|(passed, _)| passed)
            .collect::<Vec<_>>()
    };
    for (name, about, change) in TESTS {
        list.add(format!("depth.{name}"), about, Change::DepthTest(Box::new(change)))
            .needs(has_depth, NO_DEPTH)
            .needs_state(domain, &KEYS, passes, "the same samples pass in the pinned state");
    }

    let change = Change::DepthTest(Box::new(|Rasterizer { grid, .. }| grid.samples.fill(grid.reference)));
    let decides = domain
        .variants(&KEYS)
        .iter()
        .any(|r| [true, false].iter().all(|outcome| passes(r, r).contains(outcome)));
    list.add(
        "depth.tested-per-pixel",
        "every sample is tested with the depth of the reference point",
        change,
    )
    .needs(has_depth, NO_DEPTH)
    .needs(decides, "depth decides nothing in the pinned state")
    .needs(
        domain.samples().any(|(base, sample)| sample != base.grid.reference),
        "every sample is the reference point",
    );

    let biases: [Row; 3] = [
        ("bias-ignored", "the constant bias is ignored", |r| r.state.depth_bias = 0),
        ("bias-negated", "the constant bias is subtracted", |r| {
            r.state.depth_bias = r.state.depth_bias.saturating_neg()
        }),
        ("slope-bias-ignored", "the slope bias is ignored", |r| r.depth.slope = 0),
    ];
    for (name, about, change) in biases {
        let bias = |_: &Rasterizer, r: &Rasterizer| (r.state.depth_bias, r.depth.slope);
        list.add(format!("depth.{name}"), about, registers(change)).needs(has_depth, NO_DEPTH).needs_state(
            domain,
            &[Key::DepthBias, Key::DepthSlopeBias],
            bias,
            "that bias is pinned to 0",
        );
    }

    let change = Change::Input(Box::new(|rasterizer, triangle| {
        let Format::Unorm { bits } = rasterizer.profile.depth.format else { return };
        for z in triangle.vertices.iter_mut().filter_map(|vertex| vertex.z.as_mut()) {
            let code = z.convert(Format::unsigned(0, bits), Rounding::NearestUp, Overflow::Saturate);
            if let Some(code) = code.and_then(|code| Value::from_wide_code(code.code)) {
                *z = code;
            }
        }
    }));
    list.add("depth.scale", "a unorm depth is scaled by 2^N, not 2^N - 1", change)
        .needs(has_depth, NO_DEPTH)
        .needs(matches!(domain.profile.depth.format, Format::Unorm { .. }), "depth is not unorm");
    list.late(Key::DepthBias);
}
