//! The one line that ends an explanation.

use super::{
    Subject, Visit,
    cover::{Decision, decide},
    page::named,
    setup::{facing, pixels, whole_box},
};
use crate::{
    Error,
    model::{Dropped, Setup},
    profile::Pixel,
};

pub(super) fn of(subject: &Subject) -> String {
    let setup = &subject.setup;
    let number = setup.number();
    match (&subject.overflow, setup.dropped, &subject.at) {
        (Some(error), ..) => format!("the run stops at {} ({})", error.cause(), overflow_rule(error)),
        (_, Some(reason), _) => {
            format!("triangle {number} is dropped as {reason}: {}", dropped(setup, reason))
        }
        (.., None) => format!(
            "triangle {number} is drawn, {}, within {} (SETUP-6)",
            facing(setup),
            pixels(setup.bounds)
        ),
        (.., Some(at)) => {
            let Pixel { x, y } = at.pixel;
            let (covered, passed) = (at.block.covered[0], at.block.passed[0]);
            let outcome = match (covered.is_empty(), setup.rasterizer.samples()) {
                (true, _) => "is not covered".into(),
                (false, 1) if passed.is_empty() => "is covered but hidden".into(),
                (false, 1) => "is covered".into(),
                (false, _) if passed == covered => format!("is covered with mask {:#x}", covered.0),
                (false, _) => {
                    format!("is covered with mask {:#x}, of which {:#x} passes", covered.0, passed.0)
                }
            };
            let reason =
                if setup.bounds.contains(at.pixel) { samples(setup, at) } else { outside(setup, at.pixel) };
            format!("pixel ({x}, {y}) {outcome}: {reason}")
        }
    }
}

/// The error names the key of the register that overflowed.
fn overflow_rule(error: &Error) -> &'static str {
    let rules = [("edge.bits", "COVER-3"), ("setup.area_bits", "SETUP-1")];
    rules.into_iter().find(|(key, _)| error.cause().contains(key)).map_or("SETUP-3", |(_, rule)| rule)
}

fn dropped(setup: &Setup, reason: Dropped) -> String {
    let (cause, rule) = match reason {
        Dropped::Clipped => ("it lies outside the view volume".into(), "CLIP-6"),
        Dropped::NotFinite => ("a vertex holds NaN or an infinity".into(), "SNAP-3"),
        Dropped::ZeroArea => ("S is 0 after snapping, and setup.zero_area is drop".into(), "SETUP-1"),
        Dropped::Culled => {
            (format!("it is {}, and cull is {}", facing(setup), setup.rasterizer.state.cull), "SETUP-2")
        }
        Dropped::EmptyBox => ("its box holds no pixel".into(), "SETUP-4"),
        Dropped::OffScreen => ("its box misses the screen".into(), "SETUP-5"),
        Dropped::Scissored => ("its box misses the scissor".into(), "SETUP-5"),
    };
    format!("{cause} ({rule}, SETUP-6)")
}

fn outside(setup: &Setup, pixel: Pixel) -> String {
    let (limit, rule) = if !setup.rasterizer.screen.contains(pixel) {
        ("screen", "SETUP-5")
    } else if whole_box(setup).contains(pixel) {
        ("scissor", "SETUP-5")
    } else {
        ("box", if setup.snapped.coefficients.is_some() { "SETUP-7" } else { "SETUP-4" })
    };
    let lost = !setup.is_polygon()
        && (0..setup.rasterizer.samples()).any(|sample| decide(setup, pixel, sample).passes);
    format!(
        "it is outside the {limit}{} ({rule})",
        if lost { ", though the edges would take it" } else { "" }
    )
}

/// Samples with the same fate are named together.
fn samples(setup: &Setup, at: &Visit) -> String {
    let mut fates: Vec<(String, Vec<usize>)> = Vec::new();
    for sample in 0..setup.rasterizer.samples() {
        let Decision { passes, rule, reason } = decide(setup, at.pixel, sample);
        let fate = match passes && !at.block.passed[0].has(sample) {
            true => format!("lost to the depth test `{}` (DEPTH-4)", setup.rasterizer.state.depth_test),
            false => format!("{reason} ({rule})"),
        };
        match fates.iter_mut().find(|(known, _)| *known == fate) {
            Some((_, samples)) => samples.push(sample),
            None => fates.push((fate, vec![sample])),
        }
    }
    let sentence = |(fate, samples): &(String, Vec<usize>)| match (fates.len(), samples.len()) {
        (1, 1) => format!("its sample is {fate}"),
        (1, _) => format!("every sample is {fate}"),
        (_, 1) => format!("{} is {fate}", named("sample", samples)),
        _ => format!("{} are {fate}", named("sample", samples)),
    };
    fates.iter().map(sentence).collect::<Vec<_>>().join("; ")
}
