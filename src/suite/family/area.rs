//! Zero and unit areas, before and after snapping; slivers; facing and culling.

use num_integer::Integer;

use super::{Recipes, pairs};
use crate::{
    fault::{Key, rebuilt, rows::covers_any},
    keyword::Keyword,
    model::Setup,
    profile::{Cull, Winding, ZeroArea},
    suite::{
        bench::Bench,
        bins::{Area, Bin, true_area, winding},
        solve::Xy,
    },
};

const RULES: &[&str] = &["SETUP-1", "SETUP-6"];

pub(super) fn add(recipes: &mut Recipes) {
    zero(recipes);
    by_snapping(recipes);
    slivers(recipes);
    culling(recipes);
}

/// Three places for a vertex in a line through a sample, or else near one.
fn in_line(bench: &mut Bench, way: Option<Xy>) -> [Xy; 3] {
    let (at, radius) = (bench.any_sample(), bench.radius());
    let end = match way {
        Some(way) => bench.on_grid(at) + way * (radius / bench.step() * bench.step()),
        None => bench.near(at, radius),
    };
    let through =
        bench.start_of_edge(at, end, 0, radius / 2).filter(|_| way.is_none() || bench.on_grid(at) == at);
    let start = through.unwrap_or(bench.on_grid(at) * 2 - end);
    [start, end, end * 2 - start]
}

fn zero(recipes: &mut Recipes) {
    let lines = [
        ("horizontal", Some([1, 0])),
        ("vertical", Some([0, 1])),
        ("diagonal", Some([1, 1])),
        ("slanted", None),
    ];
    let orders = [
        ("apart", [0, 1, 2]),
        ("v0-between", [1, 0, 2]),
        ("v0-v1-alike", [0, 0, 1]),
        ("v1-v2-alike", [0, 1, 1]),
        ("v2-v0-alike", [1, 0, 1]),
    ];
    for ((line, way), (name, order)) in pairs(lines, orders) {
        recipes.add(
            format!("area/zero/{line}/{name}"),
            format!("three vertices on a {line} line through samples"),
            RULES,
            move |bench| {
                bench.solve(|bench| {
                    let points = in_line(bench, way.map(Xy));
                    bench.such_that(bench.shape(order.map(|index| points[index])), |_| true)
                })
            },
        );
    }
    recipes.add(
        "area/zero/covering",
        "a triangle of zero area that covers samples if it is drawn",
        RULES,
        |bench| {
            bench.solve(|bench| {
                let at = bench.any_sample();
                let points =
                    if bench.attempt % 2 == 0 { in_line(bench, None) } else { sliver(bench, at, 2)? };
                let shape = bench.shown(points);
                let draws =
                    rebuilt(&bench.rasterizer, |profile| profile.setup.zero_area = ZeroArea::Draw, |_| ())?;
                let covers =
                    |setup: &Setup| draws.set_up(setup.snapped.clone()).is_ok_and(|drawn| covers_any(&drawn));
                bench.such_that(shape, |setup| setup.area == 0 && covers(setup))
            })
        },
    );
    recipes.add("area/zero/point", "three vertices at one sample", RULES, |bench| {
        bench.solve(|bench| {
            let at = bench.any_sample();
            bench.such_that(bench.shape([at; 3]), |_| true)
        })
    });
}

fn by_snapping(recipes: &mut Recipes) {
    let kinds = [
        (Area::Collapsed, "snapping takes the area to zero"),
        (Area::Opened, "snapping gives an area to three inputs in a line"),
        (Area::Flipped, "snapping turns the triangle over"),
    ];
    for ((area, purpose), k) in pairs(kinds, 0..3) {
        if !recipes.can_hit(Bin::Area(area)) {
            continue;
        }
        recipes.add(format!("area/{area}/v{k}"), purpose, &["SNAP-1", "SETUP-1", "SETUP-2"], move |bench| {
            bench.solve(|bench| {
                let [start, middle, _] = in_line(bench, None);
                let mut shape = bench.shape([start, middle, middle * 2 - start]);
                // Equal and opposite nudges keep the three in line, and a third takes them out of it.
                let step = 1 << bench.domain.limits.extra_bits;
                let nudges = [0; 3].map(|_| bench.offset(step));
                let moved = [nudges[0] + nudges[1], nudges[0], nudges[0] - nudges[1]];
                let moved = if area == Area::Opened { moved } else { nudges };
                shape.inputs = [0, 1, 2].map(|n| (Xy(shape.inputs[n]) + moved[n]).0);
                shape.inputs.rotate_right(k);
                let shape = bench.hitting(shape, Bin::Area(area))?;
                let any = area == Area::Collapsed || bench.attempt > 200;
                bench.such_that(shape, |setup| any || covers_any(setup))
            })
        });
    }
}

/// A triangle of a few units of area near `at`, stretched along a direction of about `length` steps.
///
/// It is a tiny triangle in a basis of the vertex grid whose first vector is that direction.
fn sheared(bench: &mut Bench, at: Xy, length: i64, corners: [[i64; 2]; 3]) -> Option<[Xy; 3]> {
    let (axis, minor) = (bench.dice.below(2), bench.dice.any_size(1, length));
    let long = Xy::on(
        axis,
        bench.dice.between(length / 2 + 1, length) * bench.dice.sign(),
        minor * bench.dice.sign(),
    );
    let solution = long[0].extended_gcd(&long[1]);
    let short = (solution.gcd == 1).then_some(Xy([-solution.y, solution.x]))?;
    // The cell of that basis that holds the sample.
    let (origin, step) = (bench.on_grid(at), bench.step());
    let cell = [(at - origin).cross(short), long.cross(at - origin)].map(|n| n.div_euclid(step.into()));
    let place = |[i, j]: [i64; 2], axis: usize| {
        let steps = (cell[0] + i128::from(i)) * i128::from(long[axis])
            + (cell[1] + i128::from(j)) * i128::from(short[axis]);
        origin[axis] + (steps as i64) * step
    };
    Some(corners.map(|corner| Xy([0, 1].map(|axis| place(corner, axis)))))
}

/// The least triangle with a point of the grid inside, and one that holds the whole cell beyond that point.
const ROUND_POINT: [[i64; 2]; 3] = [[-1, -1], [1, 0], [0, 1]];
const ROUND_CELL: [[i64; 2]; 3] = [[-1, -1], [3, 0], [0, 3]];

/// The thinnest triangle of that length that holds the sample.
pub(super) fn sliver(bench: &mut Bench, at: Xy, length: i64) -> Option<[Xy; 3]> {
    let corners = if bench.on_grid(at) == at || bench.dice.one_in(2) { ROUND_POINT } else { ROUND_CELL };
    sheared(bench, at, length, corners)
}

fn slivers(recipes: &mut Recipes) {
    let profile = &recipes.domain.profile;
    for (k, positive) in pairs(0..3, [true, false]) {
        let suffix = format!("v{k}/{}", winding(profile, positive));
        recipes.add(
            format!("area/unit/{suffix}"),
            "the least area that is not zero, on a sample",
            RULES,
            move |bench| {
                bench.show(positive);
                bench.solve(|bench| {
                    let (at, length) = (bench.any_sample(), bench.radius() / bench.step());
                    let points = sheared(bench, at, length, [[0, 0], [1, 0], [0, 1]])?;
                    let any = bench.attempt > 100;
                    bench.such_that(bench.arranged(points, k, positive), |setup| any || covers_any(setup))
                })
            },
        );
        let longest = recipes.domain.longest().into_iter().max().unwrap_or(1);
        for (name, length) in [
            ("tiny", 1),
            ("short", 1 << (longest.max(1).ilog2() / 3)),
            ("long", longest.isqrt() * 8),
            ("longest", longest / 2),
        ] {
            let purpose = "a few units of area hold a sample";
            recipes.add(
                format!("area/sliver/{name}/{suffix}"),
                purpose,
                &["SETUP-1", "SETUP-2", "COVER-1"],
                move |bench| {
                    bench.show(positive);
                    bench.solve(|bench| {
                        let at = bench.any_sample();
                        let points = sliver(bench, at, (length >> (bench.attempt / 32).min(40)).max(1))?;
                        bench.such_that(bench.arranged(points, k, positive), |setup| {
                            (0..3).all(|k| setup.true_edge_value(k, at.point()) > 0)
                        })
                    })
                },
            );
        }
    }
}

fn culling(recipes: &mut Recipes) {
    for ((&cull, &front), positive) in pairs(pairs(Cull::ALL, Winding::ALL), [true, false]) {
        let bin = Bin::Cull { cull, front, positive };
        if !recipes.can_hit(bin) {
            continue;
        }
        let purpose = format!(
            "{} triangles, plain, tiny and flat, with cull {cull} and front {front}",
            winding(&recipes.domain.profile, positive)
        );
        recipes.add(recipes.name(bin), purpose, &["SETUP-2", "SETUP-6"], move |bench| {
            bench.set(Key::Cull, |state| state.cull = cull);
            bench.set(Key::Front, |state| state.front = front);
            for tiny in [false, true] {
                bench.solve(|bench| {
                    let at = bench.any_sample();
                    let points = if tiny { sliver(bench, at, 1)? } else { bench.round(at) };
                    let holds = |setup: &_| {
                        true_area(setup) != 0 && (0..3).all(|k| setup.true_edge_value(k, at.point()) > 0)
                    };
                    bench.such_that(bench.arranged(points, 0, positive), holds)
                });
            }
            if positive {
                bench.solve(|bench| {
                    let points = in_line(bench, None);
                    bench.such_that(bench.shape(points), |_| true)
                });
            }
            Some(())
        });
    }
}
