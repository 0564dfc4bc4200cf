//! The depth test: ties and near ties under each comparison, writes, clear values and bias.

use super::{Recipes, values::solid};
use crate::{
    fault::Key,
    keyword::Keyword,
    profile::{Channel, DepthTest, Section},
    suite::bench::{Bench, Shape},
};

const RULES: &[&str] = &["DEPTH-4", "DEPTH-5"];

pub(super) fn add(recipes: &mut Recipes) {
    let domain = recipes.domain;
    if !domain.limits.layout.depth || !domain.draws() {
        return;
    }
    let allowed = |&test: &DepthTest| {
        test != DepthTest::Off && (domain.varies(Key::DepthTest) || domain.state().depth_test == test)
    };
    let tests: Vec<_> = DepthTest::ALL.iter().copied().filter(allowed).collect();
    tests.iter().for_each(|&test| comparison(recipes, test));
    let ordering =
        [DepthTest::Less, DepthTest::GreaterEqual].into_iter().filter(allowed).chain(tests.first().copied());
    let ordering: Vec<_> = ordering.take(2).collect();
    if !ordering.is_empty() {
        orderings(recipes, &ordering);
    }
    biases(recipes);
}

pub(super) fn set_text(bench: &mut Bench, key: Key, value: &str) -> Option<()> {
    bench.set(key, |state| drop(state.set(&key.in_state(), value)))
}

/// Draws the shape under `test`, as far as that is free, with these depths after any constant bias.
fn draw(bench: &mut Bench, shape: &Shape, test: DepthTest, depths: [i128; 3]) -> Option<()> {
    bench.set(Key::DepthTest, |state| state.depth_test = test);
    let (mut values, bias) = (bench.any_values(), i128::from(bench.rasterizer.state.depth_bias));
    values[Channel::DEPTH] = depths.map(|depth| bench.spell(Channel::DEPTH, depth - bias));
    bench.draw(Shape { values, ..shape.clone() })
}

/// Stores a depth, if some comparison can.
fn store(bench: &mut Bench, shape: &Shape, depths: [i128; 3]) {
    if bench.domain.varies(Key::DepthTest) {
        draw(bench, shape, DepthTest::Always, depths);
    }
}

fn any_depth(bench: &mut Bench) -> i128 {
    let [least, greatest] = bench.ends(Channel::DEPTH);
    bench.dice.wide(least + 1, greatest - 1)
}

fn comparison(recipes: &mut Recipes, test: DepthTest) {
    let purpose = format!("depths at and beside the clear value and the format's ends, under {test}");
    recipes.add(format!("depth/{test}/clear"), purpose, &["DEPTH-3", "DEPTH-4"], move |bench| {
        // No other case has this clear value, so the buffer is cleared for it.
        let own = any_depth(bench);
        set_text(bench, Key::DepthClear, &bench.spell(Channel::DEPTH, own).to_string());
        let shape = bench.retry(Bench::plain)?;
        let (clear, [least, greatest]) = (bench.rasterizer.depth.clear, bench.ends(Channel::DEPTH));
        let mut depths = vec![clear, clear - 1, clear + 1];
        if !bench.domain.varies(Key::DepthTest) {
            depths.extend([clear + 1, clear - 1, clear, least, least, greatest, greatest]);
        }
        depths.into_iter().try_for_each(|depth| draw(bench, &shape, test, [depth; 3]))
    });
    if !recipes.domain.varies(Key::DepthTest) {
        return;
    }
    recipes.add(
        format!("depth/{test}/stored"),
        format!("depths at and beside a stored one, under {test}"),
        RULES,
        move |bench| {
            let (shape, depth) = (bench.retry(Bench::plain)?, any_depth(bench));
            for step in [-1, 1] {
                store(bench, &shape, [depth; 3]);
                draw(bench, &shape, test, [depth; 3])?;
                draw(bench, &shape, test, [depth + step; 3])?;
            }
            // This shows whether the last one was written.
            draw(bench, &shape, DepthTest::Equal, [depth; 3])
        },
    );
}

fn orderings(recipes: &mut Recipes, tests: &[DepthTest]) {
    let first = tests[0];
    if recipes.domain.varies(Key::DepthWrite) {
        recipes.add(
            "depth/write-off",
            "a sample passes with writes off, and the old depth stays",
            RULES,
            move |bench| {
                let (shape, depth) = (bench.retry(Bench::plain)?, any_depth(bench));
                store(bench, &shape, [depth; 3]);
                bench.set(Key::DepthWrite, |state| state.depth_write = false);
                [-1, -1, 1, 1, 0]
                    .into_iter()
                    .try_for_each(|step| draw(bench, &shape, first, [depth + step; 3]))
            },
        );
    }
    let bits = recipes.domain.profile.depth.format.bits();
    for bit in (0..bits).rev().step_by(bits.div_ceil(12) as usize) {
        let test = tests[bit as usize / 2 % tests.len()];
        recipes.add(
            format!("depth/bit{bit}"),
            format!("two depths differ by a carry into bit {bit}"),
            RULES,
            move |bench| {
                let (shape, least) = (bench.retry(Bench::plain)?, bench.ends(Channel::DEPTH)[0]);
                let greater = least + (((any_depth(bench) - least) >> bit | 1) << bit);
                draw(bench, &shape, DepthTest::Always, [greater; 3])?;
                draw(bench, &shape, test, [greater - 1; 3])
            },
        );
    }
    for count in recipes.domain.bases.iter().map(|base| base.samples()) {
        let purpose = format!("two triangles pass through each other, with {count} samples");
        recipes.add(format!("depth/crossing/{count}x"), purpose, &["DEPTH-4", "INTERP-4"], move |bench| {
            bench.keep_samples(count);
            let shape = bench.retry(solid)?;
            let [least, greatest] = bench.ends(Channel::DEPTH);
            let middle = least.midpoint(greatest);
            draw(bench, &shape, DepthTest::Always, [least, greatest, middle])?;
            draw(bench, &shape, first, [greatest, least, middle])?;
            draw(bench, &shape, first, [middle, least, greatest])
        });
    }
}

fn biases(recipes: &mut Recipes) {
    let constants = ["1", "-1", "77", "2147483647", "-2147483648"].map(|value| (Key::DepthBias, value));
    let slopes = ["1", "-0.5", "0.0078125", "32767"].map(|value| (Key::DepthSlopeBias, value));
    for (key, value) in constants.into_iter().chain(slopes).filter(|&(key, _)| recipes.domain.varies(key)) {
        recipes.add(
            format!("depth/{key}/{value}"),
            format!("a {} of {value}", key.to_string().replace('-', " ")),
            &["DEPTH-1", "DEPTH-2"],
            move |bench| {
                set_text(bench, key, value)?;
                bench.solve(solid)?;
                bench.solve(solid)
            },
        );
    }
}
