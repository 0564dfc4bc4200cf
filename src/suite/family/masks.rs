//! Every mask of a quad, every sample's place, and the sample mask.

use super::{Recipes, SLANTS, area::sliver};
use crate::{
    fault::Key,
    model::SampleMask,
    profile::{Pixel, Rect, Size},
    suite::{bench::Bench, bins::Bin, solve::Xy},
};

pub(super) fn add(recipes: &mut Recipes) {
    for mask in 1..16 {
        let bin = Bin::Quad(mask);
        if recipes.can_hit(bin) {
            recipes.add(
                recipes.name(bin),
                format!("a quad whose covered pixels are {mask:04b}"),
                &["COVER-5"],
                move |bench| {
                    bench.solve(|bench| {
                        let Pixel { x, y } = bench.site();
                        let pixels = Rect::at(x & !1, y & !1, Size::QUAD).pixels().enumerate();
                        let wanted: Vec<_> = pixels
                            .filter(|(bit, _)| mask >> bit & 1 == 1)
                            .map(|(_, pixel)| bench.sample_in(pixel))
                            .collect();
                        let points = holding(bench, &wanted);
                        let shape = bench.shown(points);
                        bench.hitting(shape, bin)
                    })
                },
            );
        }
    }
    for base in &recipes.domain.bases {
        let count = base.samples();
        (0..count).filter(|&index| base.enabled.has(index)).for_each(|index| sample(recipes, count, index));
        if (2..=4).contains(&count) {
            (1..1 << count)
                .filter(|mask| mask & !base.enabled.0 == 0)
                .for_each(|mask| pixel_mask(recipes, count, mask));
        }
        if recipes.domain.varies(Key::SampleMask) {
            sample_masks(recipes, count);
        }
    }
}

/// A triangle that is likely to hold these points and little else.
fn holding(bench: &mut Bench, wanted: &[Xy]) -> [Xy; 3] {
    let (first, count) = (bench.dice.below(wanted.len()), wanted.len() as i64);
    let centre = Xy(wanted.iter().fold(Xy::default(), |sum, &point| sum + point).0.map(|n| n / count));
    [0, 1, 2].map(|k| {
        let outward = wanted[(first + k) % wanted.len()] - centre;
        let (stretch, radius) = (bench.dice.any_size(2, 16), bench.radius());
        let blur = bench.dice.any_size(1, radius);
        bench.near(centre + Xy(outward.0.map(|n| n * stretch / 2)), blur)
    })
}

/// The tiniest triangle round a sample fixes its place. On a coarse grid, edges either side of it help.
fn sample(recipes: &mut Recipes, count: usize, index: usize) {
    let (bin, rules) = (Bin::Sample { count, index }, &["SAMPLE-2", "SAMPLE-4", "COVER-5"]);
    recipes.add(
        recipes.name(bin),
        format!("edges pass as near as can be to sample {index} of {count}"),
        rules,
        move |bench| {
            bench.keep_samples(count);
            let place = |bench: &mut Bench| {
                let pixel = bench.site();
                Xy::from(bench.grid().sample_of(pixel, index))
            };
            bench.solve(|bench| {
                let at = place(bench);
                let points = sliver(bench, at, 1)?;
                bench.covering(points)
            });
            let first = bench.dice.below(2);
            for (facing, value) in
                [(SLANTS[first], 1), (SLANTS[first + 2], if index.is_multiple_of(2) { -1 } else { 0 })]
            {
                bench.solve(|bench| {
                    let at = place(bench);
                    let points = bench.beside(at, facing, value)?;
                    let shape = bench.shown(points);
                    bench.hitting(shape, bin)
                });
            }
            Some(())
        },
    );
}

fn pixel_mask(recipes: &mut Recipes, count: usize, mask: u32) {
    let purpose = format!("a pixel whose covered samples are {mask:0count$b}");
    recipes.add(
        format!("sample/{count}x/{mask:0count$b}"),
        purpose,
        &["COVER-5", "INTERP-4"],
        move |bench| {
            bench.keep_samples(count);
            bench.solve(|bench| {
                let pixel = bench.site();
                let wanted = (0..count)
                    .filter(|&s| SampleMask(mask).has(s))
                    .map(|s| bench.grid().sample_of(pixel, s).into());
                let wanted: Vec<Xy> = wanted.collect();
                let points = holding(bench, &wanted);
                let shape = bench.shown(points);
                bench.such_that(shape, |setup| setup.mask_at(pixel).0 == mask)
            })
        },
    );
}

/// The masks that spell each sample's index in binary tell every bit from every other.
fn sample_masks(recipes: &mut Recipes, count: usize) {
    let purpose = format!("each bit of the sample mask, with {count} samples");
    recipes.add(format!("sample/{count}x/sample-mask"), purpose, &["SAMPLE-5"], move |bench| {
        bench.keep_samples(count);
        let all = SampleMask::all(count);
        let shape = bench.retry(|bench| {
            let shape = bench.plain()?;
            bench.such_that(shape, |setup| setup.bounds.pixels().any(|pixel| setup.mask_at(pixel) == all))
        })?;
        let bits = count.next_power_of_two().ilog2();
        let masks = (0..bits).map(|bit| SampleMask::of(count, |sample| sample >> bit & 1 == 1).0);
        for mask in masks.chain([1, !all.0]) {
            bench.set(Key::SampleMask, |state| state.sample_mask = mask)?;
            bench.draw(shape.clone());
        }
        Some(())
    });
}
