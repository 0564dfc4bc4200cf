//! Tiles that one sample keeps from being rejected, or from being accepted.

use super::{Recipes, TIE, pairs};
use crate::{
    fault::{FACINGS, Side, rows::extremes},
    keyword::Keyword,
    model::{Setup, Unit},
    profile::{Anchor, Pixel, Rect, Size},
    suite::{
        bench::Bench,
        bins::{facing_word, value_word},
        solve::Xy,
    },
};

const RULES: &[&str] = &["WALK-6", TIE];

/// A design may test tiles whatever order its profile names, so these cases are made for every order.
pub(super) fn add(recipes: &mut Recipes) {
    let profile = &recipes.domain.profile;
    let (inner, outer) = (profile.traversal.tile.innermost(), profile.traversal.tile.outermost());
    let most_samples = recipes.domain.bases[recipes.domain.bases.len() - 1].samples();
    let sizes = if inner == outer { vec![inner] } else { vec![inner, outer] };
    for (size, (index, facing)) in pairs(sizes, FACINGS.into_iter().enumerate()) {
        let side = facing_word(profile, facing);
        // The cases of an outer tile are the longest to trace, so they are fewer.
        let slanted = !facing.contains(&0);
        for (k, value) in
            pairs(0..3, [0, 1]).filter(|&(k, value)| k == index % 3 || (size == inner && value == 0))
        {
            let purpose =
                format!("the best sample of a {size} tile is {} edge {k}, a {side} edge", place(value));
            recipes.add(
                format!("tile/{size}/reject/{side}/e{k}/{}", value_word(value)),
                purpose,
                RULES,
                move |bench| touch(bench, size, facing, k, value),
            );
        }
        for value in [0, -1].into_iter().filter(|&value| size == inner || (value == 0 && slanted)) {
            let k = (index + usize::from(value == 0)) % 3;
            let purpose =
                format!("the worst sample of a {size} tile is {} edge {k}, a {side} edge", place(value));
            recipes.add(
                format!("tile/{size}/accept/{side}/e{k}/{}", value_word(value)),
                purpose,
                RULES,
                move |bench| {
                    // With one sample, a tight box would leave that line out. With more, it passes between a
                    // sample and its reference point.
                    if value < 0 && !slanted {
                        bench.keep_samples(most_samples);
                    }
                    hold(bench, size, facing, k, value)
                },
            );
        }
    }
    recipes.add("tile/whole", "a triangle holds a whole tile", &["WALK-6"], move |bench| {
        hold(bench, inner, [1, 1], 0, 1)
    });
}

/// A design may test larger tiles than its profile names. A corner of one is also a corner of every smaller tile.
///
/// Only an upright edge can touch the rectangle round a tile's samples, however many a pixel has.
pub(super) fn doubled(recipes: &mut Recipes) {
    let domain = recipes.domain;
    let inner = domain.profile.traversal.tile.innermost();
    let size = Size { width: 2 * inner.width, height: 2 * inner.height };
    let mut counts = vec![domain.bases[0].samples(), domain.bases[domain.bases.len() - 1].samples()];
    counts.dedup();
    for (side, k) in pairs(Side::ALL, 0..3).filter(|_| size.pixels() <= 256) {
        let (facing, word) = (side.facing(), facing_word(&domain.profile, side.facing()));
        let least_in = i64::from(domain.can_own(facing, false));
        let purpose = format!("edge {k}, a {word} edge, only just lets in one line of a {size} tile");
        for &count in &counts {
            let id = format!("tile/doubled/reject/{word}/e{k}/{count}x");
            recipes.add(id, purpose.clone(), RULES, move |bench| {
                bench.keep_samples(count);
                touch(bench, size, facing, k, least_in)
            });
        }
        let purpose = format!("edge {k}, a {word} edge, only just keeps out one line of a {size} tile");
        recipes.add(format!("tile/doubled/accept/{word}/e{k}"), purpose, RULES, move |bench| {
            hold(bench, size, facing, k, least_in - 1)
        });
    }
    // If a pixel never has a second sample, a tight box leaves that line out before any tile is tested.
    for (facing, k) in pairs([[1, 1], [-1, -1]], 0..3).filter(|_| size.pixels() <= 256 && counts == [1]) {
        let word = facing_word(&domain.profile, facing);
        let purpose = format!("edge {k}, a {word} edge, only just keeps out a corner of a {size} tile");
        let value = i64::from(domain.can_own(facing, false)) - 1;
        recipes.add(format!("tile/doubled/accept/{word}/e{k}"), purpose, RULES, move |bench| {
            hold(bench, size, facing, k, value)
        });
    }
}

fn place(value: i64) -> String {
    if value == 0 { "on".into() } else { format!("just {}", value_word(value)) }
}

/// A tile of the screen's grid, and the sample in it that lies furthest along `way`, as far as chance finds it.
fn corner(bench: &mut Bench, size: Size, way: [i64; 2]) -> (Pixel, Rect, Xy) {
    let site = bench.site();
    let tile = Rect::at(site.x, site.y, Size::square(1)).aligned(size, Pixel::default());
    let toward = |side: &&Side| way[side.axis()] == if side.is_high() { 1 } else { -1 };
    let pixel = bench.pixel_in(Side::ALL.iter().filter(toward).fold(tile, |rect, side| side.line(rect, 0)));
    (pixel, tile, bench.sample_in(pixel))
}

/// The tile of the walk that holds the pixel.
fn walked(setup: &Setup, size: Size, pixel: Pixel) -> Rect {
    Rect::at(pixel.x, pixel.y, Size::square(1)).aligned(size, setup.anchor(Unit::Pixel))
}

fn touch(bench: &mut Bench, size: Size, facing: [i64; 2], k: usize, value: i64) -> Option<()> {
    bench.solve(|bench| {
        let (pixel, tile, at) = corner(bench, size, facing);
        let mut points = bench.beside(at, facing, value)?;
        if bench.domain.profile.traversal.anchor == Anchor::Box {
            // The box must start a tile before the sample.
            let reach = bench.pixels(size.width.max(size.height) * 2);
            let edge = bench.edge_by(at, facing, value, reach)?;
            points = bench.closed(at, edge);
            bench.scissor_to(Rect { x1: tile.x1 + 2, y1: tile.y1 + 2, ..tile });
        }
        let shape = bench.shown_as(points, k);
        bench.such_that(shape, |setup| {
            let values = [0, 1, 2].map(|edge| setup.true_edge_value(edge, at.point()));
            let holds = (0..3).all(|edge| values[edge].signum() == if edge == k { value.into() } else { 1 });
            holds
                && setup.bounds.contains(pixel)
                && extremes(setup, walked(setup, size, pixel))[k][1] == values[k]
        })
    })
}

fn hold(bench: &mut Bench, size: Size, facing: [i64; 2], k: usize, value: i64) -> Option<()> {
    bench.budget = 2 * size.pixels() as u64;
    bench.solve(|bench| {
        let (pixel, tile, at) = corner(bench, size, facing.map(|sign| -sign));
        bench.scissor_to(Rect { x1: tile.x1 + 1, y1: tile.y1 + 1, ..tile });
        let side = bench.pixels(size.width.max(size.height));
        let [start, end] = bench.edge_by(at, facing, value, 2 * side)?;
        let depth = bench.dice.between(side, 4 * side);
        let points = [bench.near(at + Xy(facing) * depth, side / 2), start, end];
        let shape = bench.shown_as(points, k);
        bench.such_that(shape, |setup| {
            let (tile, own) = (walked(setup, size, pixel), setup.true_edge_value(k, at.point()));
            // A design may test the corners of the rectangle round the samples, which lie further out.
            let margin = i32::from(setup.rasterizer.samples() > 1 && facing.contains(&0));
            let round = extremes(setup, Side::ALL.iter().fold(tile, |rect, side| side.grown(rect, margin)));
            let holds = |(edge, [least, _]): (usize, [i128; 2])| {
                if edge == k { least == own } else { round[edge][0] > 0 }
            };
            let in_view = setup.dropped.is_none() && tile.cut(bench.visible()) == tile;
            in_view
                && own.signum() == i128::from(value)
                && extremes(setup, tile).into_iter().enumerate().all(holds)
        })
    })
}
