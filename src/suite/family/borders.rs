//! The borders of box, quad, tile, scissor and screen, and triangles beyond the screen.

use super::{Recipes, TIE, pairs};
use crate::{
    fault::{FACINGS, Key, Side, rows::covers_any},
    keyword::Keyword,
    profile::{Pixel, Rect, Size},
    suite::{
        bench::Bench,
        bins::{AXES, Bin, Border, true_area, value_word},
        solve::Xy,
    },
};

pub(super) fn add(recipes: &mut Recipes) {
    for (&border, &side) in pairs(Border::ALL, Side::ALL) {
        ties(recipes, border, side);
    }
    for &side in Side::ALL {
        box_ends(recipes, side);
        beyond(recipes, side);
    }
    odd_windows(recipes);
    far_pixels(recipes);
}

const fn rules(border: Border) -> &'static [&'static str] {
    match border {
        Border::Box => &["SETUP-4", TIE],
        Border::Quad => &["COVER-5", TIE],
        Border::Tile => &["WALK-5", TIE],
        Border::Scissor | Border::Screen => &["SETUP-5", TIE],
    }
}

/// A visible pixel just inside that side of such a border, which is moved if it can be. With `odd`, the
/// border then splits a quad.
fn on_border(bench: &mut Bench, border: Border, side: Side, odd: bool) -> Option<Pixel> {
    let (site, visible) = (bench.site(), bench.visible());
    let one = Rect::at(site.x, site.y, Size::square(1));
    let mut moved =
        Side::ALL.iter().fold(one, |rect, side| side.grown(rect, bench.dice.between(1, 4) as i32));
    *side.of(&mut moved) = *side.of(&mut moved) & !1 | i32::from(odd);
    let moved = moved.cut(Rect::at(0, 0, bench.domain.screen));
    let rect = match border {
        Border::Box => one,
        Border::Quad => one.aligned(Size::QUAD, Pixel::default()),
        Border::Tile => one.aligned(bench.domain.profile.traversal.tile.innermost(), Pixel::default()),
        Border::Scissor => {
            bench.scissor_to(moved);
            bench.rasterizer.state.scissor?
        }
        Border::Screen => {
            if side.is_high() && !visible.is_empty() {
                bench.set(Key::Size, |state| {
                    state.size = Some(Size { width: moved.x1.max(1), height: moved.y1.max(1) })
                });
            }
            bench.rasterizer.screen
        }
    };
    let line = side.line(rect, 0).cut(bench.visible());
    (!line.is_empty()).then(|| bench.pixel_in(line))
}

fn ties(recipes: &mut Recipes, border: Border, side: Side) {
    let (bin, cut) = (Bin::Border(border, side), Bin::Cut(border, side));
    if !recipes.can_hit(bin) {
        return;
    }
    let place = format!("the {border}'s last pixels at {side}");
    recipes.add(recipes.name(bin), format!("a sample on an edge in {place}"), rules(border), move |bench| {
        bench.solve(|bench| {
            let odd = bench.dice.one_in(2);
            let pixel = on_border(bench, border, side, odd)?;
            let (at, facing) = (bench.sample_in(pixel), bench.dice.pick(&FACINGS));
            let points = bench.beside(at, facing, 0)?;
            let shape = bench.shown(points);
            bench.hitting(shape, bin)
        })
    });
    if border == Border::Box {
        return;
    }
    // An edge along the border: the triangle lies inside it, or all but one line of samples outside.
    for (name, sign) in [("inside", 1), ("outside", -1)] {
        let purpose = format!("a triangle {name} the {border} ends in {place}");
        recipes.add(format!("border/{border}/{side}/from-{name}"), purpose, rules(border), move |bench| {
            bench.solve(|bench| {
                let pixel = on_border(bench, border, side, sign > 0)?;
                let (at, facing) = (bench.sample_in(pixel), side.facing().map(|n| n * sign));
                let points = bench.beside(at, facing, 0).or_else(|| bench.beside(at, facing, 1))?;
                let shape = bench.shown(points);
                bench.such_that(shape, |setup| setup.dropped.is_none())
            })
        });
    }
    if !matches!(border, Border::Scissor | Border::Screen) || !recipes.can_hit(cut) {
        return;
    }
    for (name, odd) in [("even", false), ("odd", true)] {
        let purpose = format!("the {border} cuts a triangle at {side}");
        recipes.add(format!("{}-{name}", recipes.name(cut)), purpose, &["SETUP-5"], move |bench| {
            bench.solve(|bench| {
                let pixel = on_border(bench, border, side, odd)?;
                let at = bench.sample_in(pixel) - Xy(side.facing()) * (bench.pixels(1) / 2);
                let points = bench.round(at);
                let points = bench.framed(at, points);
                let shape = bench.shown(points);
                bench.hitting(shape, cut)
            })
        });
    }
}

/// A vertex sets the box's end: just past a sample, or at a place where some rounding changes.
fn box_ends(recipes: &mut Recipes, side: Side) {
    let (axis, inward) = (side.axis(), Xy(side.facing()));
    for k in 0..3 {
        let purpose = format!("vertex {k} alone takes the box to a sample at {side}");
        recipes.add(format!("border/box/{side}/v{k}"), purpose, &["SETUP-4"], move |bench| {
            bench.solve(|bench| {
                let (at, radius) = (bench.any_sample(), bench.radius());
                let tip = bench.near(at - inward * bench.step(), 0);
                let base = at + inward * (radius + bench.pixels(k as i32));
                let points = [
                    tip,
                    bench.near(base + inward.turned() * radius, 0),
                    bench.near(base - inward.turned() * radius, 0),
                ];
                let shape = bench.shown_as(points, k);
                bench.such_that(shape, |setup| (0..3).all(|k| setup.true_edge_value(k, at.point()) > 0))
            })
        });
    }
    for ((name, halves), steps) in pairs([("whole", 0), ("half", 1)], [-1, 0, 1]) {
        let id = format!("border/box/{side}/{name}/{}", value_word(steps));
        recipes.add(
            id,
            format!("the box's {side} is within a step of a {name} pixel"),
            &["SETUP-4"],
            move |bench| {
                bench.solve(|bench| {
                    let at = bench.any_sample();
                    let mut points = bench.beside(at, side.facing(), 1)?;
                    let line = (at[axis] & -bench.pixels(1))
                        + halves * bench.pixels(1) / 2
                        + steps * inward[axis] * bench.step();
                    let shift = Xy::on(axis, line - points[1][axis], 0);
                    points = points.map(|point| point + shift);
                    bench.covering(points)
                })
            },
        );
    }
}

/// A narrow box register would bring these back on to the screen.
fn beyond(recipes: &mut Recipes, side: Side) {
    if !recipes.can_hit(Bin::Outside(side)) {
        return;
    }
    let (axis, outward) = (side.axis(), Xy(side.facing()) * -1);
    let id = recipes.name(Bin::Outside(side));
    recipes.add(
        format!("{id}/touching"),
        format!("a triangle starts where the screen ends at {side}"),
        &["SETUP-5", "SETUP-6"],
        move |bench| {
            bench.solve(|bench| {
                if side.is_high() {
                    on_border(bench, Border::Screen, side, false);
                }
                let mut corner = bench.any_sample();
                corner[axis] =
                    bench.pixels(*side.of(&mut { bench.rasterizer.screen })) - i64::from(!side.is_high());
                // A displaced grid has no vertex on the border itself.
                let corner = corner + outward * (bench.step() * i64::from(bench.is_late()));
                let (corner, length) = (bench.on_grid(corner), bench.radius().max(bench.step()));
                let across = outward.turned() * bench.dice.sign();
                let shape = bench.shown([corner, corner + outward * length, corner + across * length]);
                bench.hitting(shape, Bin::Outside(side))
            })
        },
    );
    let format = recipes.domain.profile.position.format;
    let top = format.integer().saturating_sub(1 + u32::from(format.is_signed()));
    for bit in (0..=top).rev().step_by(3).take(4) {
        let purpose = format!("a triangle lies 2^{bit} pixels from the screen's at {side}");
        recipes.add(format!("{id}/bit{bit}"), purpose, &["SETUP-5", "SETUP-6"], move |bench| {
            bench.solve(|bench| {
                let at = bench.any_sample() + outward * (bench.pixels(1) << bit);
                let points = bench.round(at);
                let shape = bench.shown(points);
                bench.hitting(shape, Bin::Outside(side))
            })
        });
    }
}

fn odd_windows(recipes: &mut Recipes) {
    type Scissor = fn(Pixel, Rect) -> Rect;
    let scissors: [(&str, &str, Scissor); 5] = [
        ("one-pixel", "holds one pixel", |at, _| Rect::at(at.x, at.y, Size::square(1))),
        ("no-columns", "has no width", |at, screen| Rect { x0: at.x, x1: at.x, ..screen }),
        ("no-rows", "has no height", |at, screen| Rect { y0: at.y, y1: at.y, ..screen }),
        ("apart", "misses the triangle", |at, screen| Rect { x1: (at.x - 4).max(0), ..screen }),
        ("past-screen", "reaches past the screen", |_, screen| screen),
    ];
    for (name, how, scissor) in scissors.into_iter().filter(|_| recipes.domain.varies(Key::Scissor)) {
        recipes.add(
            format!("border/scissor/{name}"),
            format!("the scissor {how}"),
            &["SETUP-5", "SETUP-6"],
            move |bench| {
                bench.solve(|bench| {
                    let pixel = if name == "past-screen" {
                        bench.site_toward(Xy([i64::MAX; 2]))
                    } else {
                        bench.site()
                    };
                    let (at, rect) =
                        (bench.sample_in(pixel), scissor(pixel, Rect::at(0, 0, bench.domain.screen)));
                    let points = bench.round(at);
                    let shape = bench.covering(points)?;
                    bench.set(Key::Scissor, |state| state.scissor = Some(rect))?;
                    Some(shape)
                })
            },
        );
    }
    for (width, height) in
        [(1, 1), (1, 7), (7, 1), (9, 3)].into_iter().filter(|_| recipes.domain.varies(Key::Size))
    {
        recipes.add(
            format!("border/screen/{width}x{height}"),
            "a triangle runs over a tiny screen",
            &["SETUP-5"],
            move |bench| {
                let largest = bench.domain.screen;
                bench.set(Key::Size, |state| {
                    state.size =
                        Some(Size { width: width.min(largest.width), height: height.min(largest.height) })
                });
                bench.solve(|bench| {
                    let pixel = bench.site_toward(Xy([i64::MAX; 2]));
                    let at = bench.sample_in(pixel);
                    let points = bench.round(at);
                    bench.covering(points)
                })
            },
        );
    }
    for (x, y) in pairs([Side::X0, Side::X1], [Side::Y0, Side::Y1]) {
        recipes.add(
            format!("border/screen/{x}-{y}"),
            "a triangle holds a corner of the largest screen",
            &["SETUP-5"],
            move |bench| {
                let largest = bench.domain.screen;
                bench.set(Key::Size, |state| state.size = Some(largest));
                bench.solve(|bench| {
                    let pixel = bench.pixel_in(x.line(y.line(bench.visible(), 0), 0));
                    let at = bench.sample_in(pixel);
                    let points = bench.round(at);
                    let points = bench.framed(at, points);
                    let shape = bench.shown(points);
                    bench.such_that(shape, |setup| !setup.mask_at(pixel).is_empty())
                })
            },
        );
    }
}

/// Counters of pixels carry into each of their bits, and run a long way.
fn far_pixels(recipes: &mut Recipes) {
    let window = recipes.domain.window;
    for (axis, bit) in pairs(0..2, 1..16) {
        if !([window.x0, window.y0][axis] + 1..[window.x1, window.y1][axis]).contains(&(1 << bit)) {
            continue;
        }
        let purpose = format!("a triangle lies across {} = {}", AXES[axis], 1 << bit);
        recipes.add(
            format!("border/pixel/{}/bit{bit}", AXES[axis]),
            purpose,
            &["SETUP-4", "WALK-1"],
            move |bench| {
                bench.solve(|bench| {
                    let mut pixel = bench.site();
                    *[&mut pixel.x, &mut pixel.y][axis] = 1 << bit;
                    bench.reveal(pixel);
                    let at = bench.sample_in(pixel);
                    let points = bench.round(at);
                    let shape = bench.shown(points);
                    let before =
                        Pixel { x: pixel.x - i32::from(axis == 0), y: pixel.y - i32::from(axis == 1) };
                    bench.such_that(shape, |setup| {
                        [before, pixel].iter().all(|&pixel| !setup.mask_at(pixel).is_empty())
                    })
                })
            },
        );
    }
    for (name, way) in
        [("row", [1, 0]), ("column", [0, 1]), ("diagonal", [1, 1]), ("other-diagonal", [1, -1])]
    {
        recipes.add(
            format!("border/long/{name}"),
            "a thin triangle crosses many tiles",
            &["WALK-1", "WALK-5"],
            move |bench| {
                bench.budget = 128;
                bench.solve(|bench| {
                    let (pixel, visible) = (bench.site_toward(Xy(way) * -(1 << 40)), bench.visible());
                    let length = (visible.size().width.max(visible.size().height).min(300)
                        >> (bench.attempt / 50).min(8))
                    .max(1);
                    let at = bench.sample_in(pixel);
                    let far = bench.near(at + Xy(way) * bench.pixels(length), bench.step());
                    let points = bench.spike(at, far);
                    let points = bench.framed(at, points);
                    let shape = bench.shown(points);
                    bench.such_that(shape, |setup| true_area(setup) != 0 && covers_any(setup))
                })
            },
        );
    }
}
