//! Faults in where samples lie, and in which are enabled.

use super::{List, profile, registers};
use crate::{
    fault::Key,
    model::{Rasterizer, SampleMask},
    profile::{Grid, Point, SampleOrigin},
};

/// Gives sample `s` its place.
type Placing = fn(&Grid, usize) -> Point;

const PATTERNS: [(&str, &str, Placing); 7] = [
    ("x-one-step", "samples lie one step too far along x", |grid, s| Point {
        x: grid.samples[s].x + 1,
        ..grid.samples[s]
    }),
    ("y-one-step", "samples lie one step short along y", |grid, s| Point {
        y: grid.samples[s].y - 1,
        ..grid.samples[s]
    }),
    ("mirrored", "the pattern is mirrored in y", |grid, s| Point {
        y: 2 * grid.reference.y - grid.samples[s].y,
        ..grid.samples[s]
    }),
    ("transposed", "the pattern has x and y swapped", |grid, s| Point {
        x: grid.samples[s].y,
        y: grid.samples[s].x,
    }),
    ("reversed", "samples are numbered backwards", |grid, s| grid.samples[grid.samples.len() - 1 - s]),
    ("all-at-reference", "every sample lies at the reference point", |grid, _| grid.reference),
    ("on-vertex-grid", "samples are truncated to the vertex grid", |grid, s| {
        let cut = |n: i64| n >> grid.shift() << grid.shift();
        Point { x: cut(grid.samples[s].x), y: cut(grid.samples[s].y) }
    }),
];

pub(super) fn add(list: &mut List) {
    let domain = list.domain;
    let other_origin = profile(|profile| {
        profile.sampling.origin = match profile.sampling.origin {
            SampleOrigin::Center => SampleOrigin::Corner,
            SampleOrigin::Corner => SampleOrigin::Center,
        }
    });
    list.add(
        "sample.other-origin",
        "pixels are tested at the corner in place of the centre, or the reverse",
        other_origin,
    );

    let enabled = |_: &Rasterizer, rasterizer: &Rasterizer| {
        let samples = rasterizer.grid.samples.iter().enumerate();
        samples.map(|(s, &point)| rasterizer.enabled.has(s).then_some(point)).collect::<Vec<_>>()
    };
    for (name, about, place) in PATTERNS {
        let change = registers(move |Rasterizer { grid, .. }| {
            grid.samples = (0..grid.samples.len()).map(|s| place(grid, s)).collect();
            let end = |pick: fn(i64, i64) -> i64| {
                grid.samples
                    .iter()
                    .fold(grid.samples[0], |a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
            };
            grid.hull = [end(i64::min), end(i64::max)];
        });
        list.add(format!("sample.{name}"), about, change).needs_state(
            domain,
            &[Key::Samples],
            enabled,
            "it moves no sample of the patterns in use",
        );
    }

    let keys = [Key::Samples, Key::SampleMask];
    let change = registers(|rasterizer| rasterizer.enabled = SampleMask::all(rasterizer.samples()));
    list.add_even_if_blank("sample.mask-ignored", "the sample mask is ignored", change)
        .needs(domain.shows(true) || domain.shows(false), super::NOTHING_IS_DRAWN)
        .needs_state(domain, &keys, enabled, "the sample mask enables every sample");
    let change = registers(|rasterizer| {
        let (samples, mask) = (rasterizer.samples(), rasterizer.enabled);
        rasterizer.enabled = SampleMask::of(samples, |s| mask.has(samples - 1 - s));
    });
    list.add("sample.mask-reversed", "the sample mask is read from its other end", change).needs_state(
        domain,
        &keys,
        enabled,
        "the sample mask reads the same from both ends",
    );
    let change =
        registers(|rasterizer| rasterizer.enabled.0 &= SampleMask::all(rasterizer.samples() - 1).0 | 1);
    list.add("sample.last-skipped", "the last of several samples is never tested", change).needs_state(
        domain,
        &keys,
        enabled,
        "there is one sample, or the last is never enabled",
    );

    list.late(Key::Samples);
    list.late(Key::SampleMask);
}
