//! Triangles that share edges and vertices, for `audit`, and every triangle of a small lattice.

use super::{Recipes, TIE, pairs};
use crate::{
    fault::FACINGS,
    suite::{
        bench::{Bench, Shape},
        solve::Xy,
    },
};

const RULES: &[&str] = &["COVER-4", TIE];

pub(super) fn add(recipes: &mut Recipes) {
    for (name, jitter) in [("regular", false), ("irregular", true)] {
        let how = if jitter { "at any slope" } else { "through samples" };
        recipes.add(
            format!("mesh/fan/{name}"),
            format!("eight triangles meet at a sample, with edges {how}"),
            RULES,
            move |bench| {
                mesh(bench, |bench, hub, cell| {
                    let rim = FACINGS
                        .map(|way| bench.near(hub + Xy(way) * cell, if jitter { cell / 4 } else { 0 }));
                    (0..8).map(|n| [hub, rim[n], rim[(n + 1) % 8]]).collect()
                })
            },
        );
        let (shape, columns, rows) = if jitter { ("grid", 3, 3) } else { ("strip", 4, 1) };
        recipes.add(
            format!("mesh/{shape}"),
            format!("a {shape} of triangles with edges {how}"),
            RULES,
            move |bench| {
                mesh(bench, |bench, origin, cell| {
                    let half = bench.pixels(1) / 2;
                    let mut node = |(row, column): (i64, i64)| {
                        let moved = if jitter { bench.offset(1) * half.min(cell / 4) } else { Xy::default() };
                        bench.on_grid(origin + Xy([column, row]) * cell + moved)
                    };
                    let nodes: Vec<Xy> = pairs(0..=rows, 0..=columns).map(&mut node).collect();
                    let split = |(row, column): (i64, i64)| {
                        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)]
                            .map(|(r, c)| nodes[((row + r) * (columns + 1) + column + c) as usize]);
                        if (row + column) % 2 == 0 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
                    };
                    pairs(0..rows, 0..columns).flat_map(split).collect()
                })
            },
        );
    }
    recipes.add("mesh/pair", "two triangles share a slanted edge with a sample on it", RULES, |bench| {
        mesh(bench, |bench, _, _| {
            let at = bench.any_sample();
            let Some([apex, start, end]) = bench.beside(at, [1, 1], 0) else { return Vec::new() };
            let holds =
                (end - start).cross(apex - start) > 0 && (at - start).cross(end - start) == 0 && start != at;
            if holds { vec![[apex, start, end], [start + end - apex, end, start]] } else { Vec::new() }
        })
    });
}

/// Draws the triangles that `build` makes from a vertex at a sample and the side of a cell, all in one winding.
fn mesh(bench: &mut Bench, build: impl Fn(&mut Bench, Xy, i64) -> Vec<[Xy; 3]>) -> Option<()> {
    let shapes: Vec<Shape> = bench.retry(|bench| {
        let (at, positive) = (bench.any_sample(), bench.shown_winding());
        let cell = if bench.attempt < 200 { bench.pixels(3) } else { bench.radius() };
        let triangles = build(bench, bench.on_grid(at), cell);
        let shapes = triangles.into_iter().enumerate().map(|(n, points)| {
            bench.such_that(bench.arranged(points, n % 3, positive), |setup| {
                setup.dropped.is_none() || bench.is_late()
            })
        });
        shapes.collect::<Option<Vec<_>>>().filter(|shapes| !shapes.is_empty())
    })?;
    shapes.into_iter().try_for_each(|shape| bench.draw(shape))
}

/// All 729 triangles on 3 × 3 points round a sample, one step apart and one pixel apart.
pub(super) fn lattice(recipes: &mut Recipes) {
    let point = |n: i64| Xy([n % 3 - 1, n / 3 - 1]);
    for (name, (first, second)) in pairs(["step", "pixel"], pairs(0..9, 0..9).collect::<Vec<_>>()) {
        let purpose = format!("vertex 2 takes each of nine places a {name} apart, round a sample");
        recipes.add(
            format!("lattice/{name}/{first}{second}"),
            purpose,
            &["SETUP-1", "COVER-4", TIE],
            move |bench| {
                let shapes = bench.retry(|bench| {
                    let (at, pitch) =
                        (bench.any_sample(), if name == "step" { bench.step() } else { bench.pixels(1) });
                    let shape = |third| {
                        bench.shape([first, second, third].map(|n| bench.on_grid(at) + point(n) * pitch))
                    };
                    (0..9).map(|third| bench.such_that(shape(third), |_| true)).collect::<Option<Vec<_>>>()
                })?;
                shapes.into_iter().try_for_each(|shape| bench.draw(shape))
            },
        );
    }
}
