//! What one triangle must not leave behind for the next.

use super::{Recipes, depth::set_text, values::solid};
use crate::{
    fault::Key,
    keyword::Keyword,
    profile::{Cull, Kind, Rect, Size},
    suite::bench::{Bench, Shape},
};

pub(super) fn add(recipes: &mut Recipes) {
    for &key in Key::ALL.iter().filter(|&&key| recipes.domain.varies(key)) {
        let purpose = format!("one triangle is drawn before, during and after a change of {key}");
        recipes.add(format!("state/{key}"), purpose, rules(key), move |bench| {
            let mut shape = bench.retry(|bench| {
                let shape = solid(bench)?;
                bench.such_that(shape, |setup| setup.bounds.size().width > 1 || bench.attempt > 100)
            })?;
            let bounds = bench.vet(&shape)?.bounds;
            shape.values = bench.any_values();
            if key == Key::Front {
                bench.set(Key::Cull, |state| state.cull = Cull::Back);
            }
            bench.set_kind(None);
            let before = bench.rasterizer.clone();
            bench.draw(shape.clone())?;
            change(bench, key, bounds)?;
            bench.draw(shape.clone());
            (bench.rasterizer, bench.kind) = (before, None);
            bench.draw(shape)
        });
    }
    recipes.add("state/repeat", "the same triangle twice in a row", &["WALK-1"], |bench| {
        let shape = Shape { values: bench.any_values(), ..bench.retry(solid)? };
        bench.draw(shape.clone())?;
        bench.draw(shape)
    });
    recipes.add("state/after-drop", "dropped triangles between two that are drawn", &["SETUP-6"], |bench| {
        let shape = bench.retry(solid)?;
        let point = Shape { inputs: [shape.inputs[0]; 3], values: Vec::new() };
        [shape.clone(), point.clone(), point, shape].into_iter().try_for_each(|shape| bench.draw(shape))
    });
}

const fn rules(key: Key) -> &'static [&'static str] {
    match key {
        Key::Size | Key::Scissor => &["SETUP-5"],
        Key::Samples => &["SAMPLE-2"],
        Key::SampleMask => &["SAMPLE-5"],
        Key::Cull | Key::Front => &["SETUP-2", "SETUP-6"],
        Key::DepthTest | Key::DepthWrite | Key::DepthClear => &["DEPTH-3", "DEPTH-4"],
        Key::DepthBias | Key::DepthSlopeBias => &["DEPTH-1"],
        Key::Modes => &["INTERP-2"],
    }
}

/// Changes the key in a way that shows on a triangle with this box.
fn change(bench: &mut Bench, key: Key, bounds: Rect) -> Option<()> {
    let middle = bounds.x0.midpoint(bounds.x1).max(1);
    match key {
        Key::Size => bench.set(key, |state| state.size = Some(Size { width: middle, height: bounds.y1 })),
        Key::Scissor => bench.scissor_to(Rect { x0: middle, ..bounds }),
        Key::Samples => {
            let mut counts = bench.domain.bases.iter().rev().map(|base| base.samples());
            bench.keep_samples(counts.find(|&count| count != bench.rasterizer.samples())?);
            Some(())
        }
        Key::Front => bench.turn_front(),
        Key::Modes => bench.set_kind(Some(Kind::Flat)),
        Key::SampleMask => set_text(bench, key, "0xfffffffe"),
        Key::Cull => set_text(bench, key, "both"),
        Key::DepthTest => set_text(bench, key, "never"),
        Key::DepthWrite => set_text(bench, key, "false"),
        Key::DepthClear => set_text(bench, key, "0.5"),
        Key::DepthBias | Key::DepthSlopeBias => set_text(bench, key, "3"),
    }
}
