//! Walks and cuts all over a large screen, so that the high bits of counters and comparators count.

use super::{Recipes, pairs};
use crate::{
    fault::{Key, Side},
    keyword::Keyword,
    profile::{Pixel, Rect, Size},
    suite::{
        bench::{Bench, Shape},
        bins::Border,
        solve::Xy,
    },
};

pub(super) fn add(recipes: &mut Recipes) {
    walks(recipes);
    cuts(recipes);
}

/// A triangle round `rect`, as far as the limits allow.
fn over(bench: &mut Bench, rect: Rect) -> Option<Shape> {
    let corner = Xy([rect.x0, rect.y0].map(|n| bench.pixels(n)));
    let size = Xy([rect.size().width, rect.size().height].map(|n| bench.pixels(n)));
    let blur = bench.pixels(1) / 2;
    let points = [[-1, -1], [5, -1], [-1, 5]]
        .map(|[i, j]| bench.near(corner + Xy([size[0] * i / 2, size[1] * j / 2]), blur));
    let points = bench.framed(corner, points);
    let shape = bench.shown(points);
    bench.such_that(shape, |setup| setup.dropped.is_none())
}

/// Every step of a walk, to the next quad, row and tile, with each bit of x and y set and clear.
fn walks(recipes: &mut Recipes) {
    let (window, tile) = (recipes.domain.window, recipes.domain.profile.traversal.tile.innermost());
    for (name, x, y) in [("ones", -1, -1), ("even-odd", 0x5555, 0xaaaa), ("odd-even", 0xaaaa, 0x5555)] {
        let place = |pattern: i32, end: i32, side: i32| {
            let within = pattern & ((end.max(1) as u32).next_power_of_two() as i32 - 1);
            within.min(end - 1) / side * side
        };
        let corner = Pixel { x: place(x, window.x1, tile.width), y: place(y, window.y1, tile.height) };
        let purpose = format!("a triangle lies over the corner of four tiles at {},{}", corner.x, corner.y);
        recipes.add(format!("border/walk/{name}"), purpose, &["WALK-1", "WALK-5"], move |bench| {
            bench.budget = 256;
            bench.solve(|bench| {
                let rect = Rect::at(corner.x - 3, corner.y - 3, Size::square(6));
                bench.reveal(corner);
                bench.scissor_to(rect);
                over(bench, rect)
            })
        });
    }
}

/// The scissor or the screen cuts the box where bit N is the highest in which the two differ.
fn cuts(recipes: &mut Recipes) {
    let domain = recipes.domain;
    let borders = pairs([(Border::Scissor, Key::Scissor), (Border::Screen, Key::Size)], Side::ALL);
    for (((border, key), &side), bit) in pairs(borders, 2..16) {
        let (axis, window) = (side.axis(), domain.window);
        let end = [window.x1, window.y1][axis];
        if !domain.varies(key) || (key == Key::Size && !side.is_high()) || 1 << bit >= end {
            continue;
        }
        let purpose = format!("the {border} cuts a triangle at {side}, at an odd multiple of {}", 1 << bit);
        recipes.add(format!("border/{border}/{side}/bit{bit}"), purpose, &["SETUP-5"], move |bench| {
            bench.budget = 32;
            bench.solve(|bench| {
                let mut pixel = bench.pixel_in(window);
                let line = (bench.dice.between(0, i64::from((end - 1) >> bit) - 1) as i32 | 1) << bit;
                *[&mut pixel.x, &mut pixel.y][axis] = line;
                bench.reveal(pixel);
                let mut cut = bench.rasterizer.screen;
                *side.of(&mut cut) = line;
                match key {
                    Key::Size => bench.set(key, |state| state.size = Some(cut.size()))?,
                    _ => bench.scissor_to(cut)?,
                }
                over(bench, Rect::at(pixel.x - 1, pixel.y - 1, Size::QUAD))
            })
        });
    }
}
