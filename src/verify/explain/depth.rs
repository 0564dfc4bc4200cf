//! Each sample's depth, and the depth test, in words.

use super::{
    Visit,
    page::{Page, code, hex},
};
use crate::{
    model::Setup,
    profile::{Channel, DepthTest},
};

pub(super) fn describe(page: &mut Page, setup: &Setup, at: &Visit) {
    let rasterizer = &setup.rasterizer;
    let (test, format) = (rasterizer.state.depth_test, rasterizer.profile.depth.format);
    let (covered, passed) = (at.block.covered[0], at.block.passed[0]);
    if covered.is_empty() || (test == DepthTest::Off && !rasterizer.layout.depth) {
        return;
    }
    for (sample, &[before, after]) in at.stored.iter().enumerate().filter(|&(sample, _)| covered.has(sample))
    {
        let point = rasterizer.grid.sample_of(at.pixel, sample);
        let depth = format!("z = {}", code(setup.value_at(Channel::DEPTH, point).code, format));
        let label = format!("sample {sample}");
        if test != DepthTest::Off {
            let outcome = match (passed.has(sample), rasterizer.state.depth_write) {
                (false, _) => "fails".into(),
                (true, false) => "passes; depth_write is false".into(),
                (true, true) => format!("passes; {after} is stored (DEPTH-5)"),
            };
            page.line(
                "DEPTH-4",
                label,
                format_args!("{depth}, {test}, stored {}: {outcome}", code(before, format)),
            );
        } else if point != rasterizer.grid.reference_of(at.pixel) {
            page.line("INTERP-4", label, depth);
        }
    }
    let off = if test == DepthTest::Off { ": the depth test is off" } else { "" };
    page.line("DEPTH-4", "passed", format_args!("{}{off}", hex(passed.0.into(), 32)));
}
