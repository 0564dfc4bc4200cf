//! Large triangles: every bit of every register, and its extremes, where losing it changes coverage.

use super::{Recipes, SLANTS, area::sliver, pairs};
use crate::{
    fault::{
        FACINGS, Key, Register, rebuilt,
        rows::{self, covers_any},
    },
    keyword::Keyword,
    model::Setup,
    number::signed_bits,
    suite::{
        bench::Bench,
        bins::{AXES, Bin, facing_word, register_values, sign_word, value_word},
        solve::Xy,
    },
};

pub(super) fn add(recipes: &mut Recipes) {
    if !recipes.domain.draws() {
        return;
    }
    positions(recipes);
    for &register in Register::ALL {
        widths(recipes, register);
    }
    single_bits(recipes);
    long_edges(recipes);
    full_range(recipes);
}

fn positions(recipes: &mut Recipes) {
    let extra = recipes.domain.limits.extra_bits;
    for ((axis, negative), bit) in pairs(pairs(0..2, [false, true]), 0..32) {
        let bin = Bin::Position { axis, negative, bit };
        if !recipes.can_hit(bin) {
            continue;
        }
        let [least, greatest] = recipes.domain.vertex_range()[axis];
        let (signed, name) =
            (move |magnitude: i64| if negative { !magnitude } else { magnitude }, AXES[axis]);
        let is_top = (if negative { !least } else { greatest }) >> bit == 1;
        // The top bit is tried at each vertex, at the very end of the range. Low bits are in every small triangle.
        for k in (0..3).filter(|&k| is_top || (bit >= 4 && k == bit as usize % 3)) {
            let (id, purpose) = match is_top {
                true => (
                    format!("position/{name}{k}/{}/end", sign_word(negative)),
                    format!("{name}{k} is at the end of its range"),
                ),
                false => (
                    recipes.name(bin),
                    format!("bit {bit} is the highest that a {} {name} needs", sign_word(negative)),
                ),
            };
            recipes.add(id, purpose, &["SNAP-1", "SETUP-3"], move |bench| {
                reach_to(bench, axis, k, |bench| {
                    let magnitude = if is_top && !bench.is_late() {
                        (2 << bit) - 1
                    } else {
                        bench.dice.with_bits(bit + 1) as i64
                    };
                    signed(magnitude).clamp(least, greatest) << extra
                })
            });
        }
        if extra > 0
            && bit > 0
            && (bit as usize + axis).is_multiple_of(2)
            && negative == (bit % 4 >= 2 && least < 0)
        {
            let purpose = format!("rounding {name} up carries through {bit} bits");
            recipes.add(format!("position/{name}/carry/bit{bit}"), purpose, &["SNAP-1"], move |bench| {
                reach_to(bench, axis, bit as usize % 3, |_| {
                    ((if negative { -1 } else { 1 }) << (bit + extra)) - 1
                })
            });
        }
    }
}

/// Draws a thin triangle whose vertex `k` has the given input on one axis.
fn reach_to(bench: &mut Bench, axis: usize, k: usize, input: impl Fn(&mut Bench) -> i64) -> Option<()> {
    bench.solve(|bench| {
        let input = input(bench);
        let along = bench.grid().coordinate(input >> bench.domain.limits.extra_bits);
        let at = bench.peephole(Xy::on(axis, along, 0));
        let across = at[1 - axis] + bench.dice.any_size(1, (along - at[axis]).abs()) * bench.dice.sign();
        let points = bench.spike(at, bench.on_grid(Xy::on(axis, along, across)));
        let mut shape = bench.shown_as(points, k);
        shape.inputs[k][axis] = input;
        bench.such_that(shape, covers_any)
    })
}

/// A triangle near a sample in which the register is likely to need `bits`.
pub(super) fn sized(bench: &mut Bench, register: Register, bits: u32) -> Option<[Xy; 3]> {
    let shift = bench.grid().shift();
    let longest = bench.domain.longest().into_iter().max()? * bench.step();
    let way = bench.offset(1 << 20);
    let at = bench.peephole(way * (1 << 22));
    // Sizes are on the sample grid, and of twice the register's bits where it is a product.
    let spare = bench.dice.between(0, 1) as u32;
    let magnitude =
        |bench: &mut Bench, bits: u32| bench.dice.with_bits(bits.min(62)) << bits.saturating_sub(62);
    let points = match register {
        _ if bench.attempt % 8 == 7 => {
            let [low, high] = bench.frame(at);
            let mut points = [0; 3].map(|_| Xy([0, 1].map(|axis| bench.dice.pick(&[low[axis], high[axis]]))));
            if bench.dice.one_in(2) {
                let radius = bench.radius();
                points[0] = bench.near(at, radius);
            }
            points
        }
        // An area that is a power of two is not zero by one bit alone.
        Register::Area if bench.attempt < 60 && bits > 4 => {
            let power = bits - 2 - 2 * u32::from(bench.grid().displaced);
            let first = (power / 2 + bench.dice.between(0, 2) as u32).min(power);
            let [x, y] = [(0, first), (1, power - first)]
                .map(|(axis, bits)| way[axis].signum() * (bench.step() << bits.min(32)));
            let corner = bench.near(at - Xy([x, y].map(i64::signum)) * bench.step(), 0);
            [corner, corner + Xy([x, 0]), corner + Xy([0, y])]
        }
        // Under a narrow area, only a sliver far from the origin has a large C.
        Register::C if bench.attempt % 8 == 5 => {
            let facing = FACINGS[2 * bench.dice.below(4)];
            let (step, along) = (bench.step(), Xy(facing).turned() * longest);
            let [start, end] = bench.edge_by(at, facing, 1, step)?;
            [bench.near(at + Xy(facing) * step, 0), start - along, end + along]
        }
        Register::A | Register::B => {
            let (axis, length) =
                (usize::from(register == Register::A), (magnitude(bench, bits - 1) as i64) << shift);
            let across = bench.dice.any_size(1, length);
            let way = Xy::on(axis, length * way[axis].signum(), across * way[1 - axis].signum());
            match bench.attempt % 8 {
                5 => sliver(bench, at, (length / bench.step() / 2).max(1))?,
                // The sample lies part of the way along it.
                1 | 3 | 6 => {
                    let before = bench.dice.between(0, length);
                    let start = at - way.with_length(before.into());
                    let radius = bench.radius();
                    [bench.near(at, radius), start, start + way]
                }
                _ => bench.spike(at, at + way),
            }
        }
        _ => {
            let area = magnitude(bench, bits - 1 + spare)
                << if register == Register::Edge { shift } else { 2 * shift };
            let length = bench
                .dice
                .any_size((area.isqrt() as i64 / 2).min(longest), longest.min(area.min(1 << 44) as i64));
            let (along, across) =
                (way.with_length(length.into()), way.turned().with_length(area / i128::from(length)));
            // The sample lies near the tip, or else anywhere along the middle.
            let radius = bench.radius();
            let back = if bench.attempt % 4 == 1 {
                bench.dice.between(0, length)
            } else {
                bench.dice.between(1, radius)
            };
            let (tip, half) = (at - along.with_length(back.into()), Xy(across.0.map(|n| n / 2)));
            [tip, tip + along + half, tip + along - half]
        }
    };
    Some(bench.framed(at, points))
}

/// Whether coverage changes if the register wraps at `bits`.
fn narrowing_shows(setup: &Setup, register: Register, bits: u32) -> bool {
    let narrow = rebuilt(&setup.rasterizer, |profile| register.narrow(profile, bits), |_| ());
    narrow
        .and_then(|narrow| narrow.set_up(setup.snapped.clone()).ok())
        .is_some_and(|narrow| rows::differ(setup, &narrow))
}

fn widths(recipes: &mut Recipes, register: Register) {
    let top = recipes.domain.bits(register);
    let rules: &[&str] = match register {
        Register::Area => &["SETUP-1", "WIDTH-1"],
        Register::Edge => &["COVER-1", "WIDTH-1"],
        _ => &["SETUP-3", "WIDTH-1"],
    };
    let mut add = |id: String, purpose: String, bits: u32, edge: Option<usize>, negative: Option<bool>| {
        recipes.add(id, purpose, rules, move |bench| {
            if register == Register::Area {
                negative.inspect(|negative| bench.show(!negative));
            }
            bench.solve(|bench| {
                let points = sized(bench, register, bits)?;
                let (shape, late) = (bench.shown(points), bench.is_late());
                bench.such_that(shape, |setup| {
                    let values = register_values(setup, register).into_iter().enumerate();
                    let mut values = values
                        .filter(|&(k, _)| edge.is_none_or(|edge| edge == k))
                        .flat_map(|(_, values)| values);
                    values.any(|value| {
                        signed_bits(value) == bits && negative.is_none_or(|negative| negative == (value < 0))
                    }) && covers_any(setup)
                        && (late || narrowing_shows(setup, register, bits - 1))
                })
            })
        });
    };
    let words = ["A", "B", "C", "the area", "an edge value"][register as usize];
    for bits in 4..top {
        add(
            format!("register/{register}/bit{}", bits - 2),
            format!("{words} needs {bits} bits"),
            bits,
            None,
            None,
        );
    }
    let signs: &[bool] = if register == Register::Edge { &[false] } else { &[false, true] };
    for (k, &negative) in pairs(0..3, signs).filter(|_| top >= 2) {
        let id = format!("register/{register}/top/e{k}/{}", sign_word(negative));
        add(
            id,
            format!("{words} is {} and needs all {top} bits", sign_word(negative)),
            top,
            Some(k),
            Some(negative),
        );
    }
}

/// On an edge that is not owned, a value with one bit set tells a sample from a tie by that bit alone.
fn single_bits(recipes: &mut Recipes) {
    /// Past this bit, the edges take turns, so that the suite stays short.
    const FOR_EVERY_EDGE: u32 = 48;
    let domain = recipes.domain;
    if !SLANTS.iter().any(|&facing| domain.can_own(facing, false)) {
        return;
    }
    for (bit, k) in pairs(1..domain.bits(Register::Edge).saturating_sub(2).min(62), 0..3) {
        if bit >= FOR_EVERY_EDGE && bit as usize % 3 != k {
            continue;
        }
        let purpose = format!("edge {k} is not owned, and its value at a sample is 2^{bit}");
        recipes.add(
            format!("register/edge/only-bit{bit}/e{k}"),
            purpose,
            &["COVER-1", "COVER-4"],
            move |bench| {
                bench.solve(|bench| {
                    let facing = bench.dice.pick(&SLANTS);
                    let at = bench.peephole(Xy(facing) * -(1 << 42));
                    let value = (1 << bit) / bench.grid().edge_unit(at.point()) as i64;
                    // The edge is about as long as it is far from the sample.
                    let reach =
                        (value.isqrt() * bench.step().isqrt()).max(bench.step()) << bench.dice.between(0, 2);
                    let end = bench
                        .near(at - Xy(facing) * (reach / 4) + Xy(facing).turned() * (reach / 4), reach / 2);
                    let beyond = bench.dice.between(-2 * reach, reach / 2);
                    let start = bench.start_of_edge(at, end, value, beyond)?;
                    let (past, away) = (bench.radius() / 2, at * 2 - start - end);
                    let points = [bench.near(at + away.with_length(past.into()), bench.step()), start, end];
                    let shape = bench.shown_as(points, k);
                    bench.such_that(shape, |setup| {
                        let values = [0, 1, 2].map(|edge| setup.true_edge_value(edge, at.point()));
                        values[k] == 1 << bit
                            && values.iter().all(|&value| value > 0)
                            && !setup.edges[k].owned
                            && covers_any(setup)
                    })
                })
            },
        );
    }
}

/// Both products are huge and their sum is −1, 0 or 1, so that an error in any bit of either shows.
fn long_edges(recipes: &mut Recipes) {
    let profile = &recipes.domain.profile;
    for ((facing, k), value) in pairs(pairs(SLANTS, 0..3), [-1, 0, 1]) {
        let side = facing_word(profile, facing);
        let purpose = format!("edge {k} is a very long {side} edge, with a value of {value} at a sample");
        recipes.add(
            format!("register/long/{side}/e{k}/{}", value_word(value)),
            purpose,
            &["SETUP-3", "COVER-1"],
            move |bench| {
                bench.solve(|bench| {
                    let at = bench.peephole(Xy(facing) * (1 << 42));
                    let longest =
                        (bench.domain.longest().into_iter().min()? * bench.step()) >> (bench.attempt / 100);
                    // Where the range ends close by, so must the edge.
                    let (sign, radius) = (bench.dice.sign(), bench.radius());
                    let reach = if bench.attempt % 2 == 0 { longest / 4 } else { radius };
                    let [_, end] = bench.edge_by(at, facing.map(|n| n * sign), 0, reach.max(1))?;
                    let beyond = bench.dice.between(0, longest / 2);
                    let start = bench.start_of_edge(at, end, value * sign, beyond)?;
                    let mut points = bench.closed(at, if sign > 0 { [start, end] } else { [end, start] });
                    if bench.attempt % 4 == 0 {
                        let depth = bench.dice.any_size(1, longest / 2);
                        points[0] = bench.near(at + Xy(facing) * depth, depth / 2);
                    }
                    let shape = bench.shown_as(points, k);
                    let positive = bench.vet(&shape)?.area > 0;
                    bench.hitting(shape, Bin::Edge { facing, k, positive, value })
                })
            },
        );
    }
}

/// Each vertex at a corner of the range. With no way to shorten their traces, only one order of each is made.
fn full_range(recipes: &mut Recipes) {
    let shortened = recipes.domain.varies(Key::Scissor) || recipes.domain.varies(Key::Size);
    for ((omitted, k), positive) in pairs(pairs(0..4, 0..3), [true, false]) {
        if !shortened
            && (k != omitted % 3 || positive != recipes.domain.shows(omitted % 2 == 0) ^ (omitted % 2 == 1))
        {
            continue;
        }
        let id = format!("register/full-range/{omitted}/v{k}/{}", sign_word(!positive));
        recipes.add(
            id,
            "the largest triangle: each vertex is a corner of the range",
            &["WIDTH-1", "SETUP-5"],
            move |bench| {
                bench.show(positive);
                bench.solve(|bench| {
                    let at = bench.peephole(Xy::default());
                    let [low, high] = bench.frame(at);
                    let corners = [low, Xy([high[0], low[1]]), high, Xy([low[0], high[1]])];
                    let shape = bench.arranged([2, 1, 3].map(|n| corners[(omitted + n) % 4]), k, positive);
                    let any = bench.attempt >= 50;
                    bench.such_that(shape, |setup| any || covers_any(setup)).filter(|_| !bench.is_late())
                })
            },
        );
    }
}

/// A thin triangle from one corner of the range to the opposite one: every product is near its greatest, and
/// their differences are small.
pub(super) fn diagonals(recipes: &mut Recipes) {
    for (k, positive) in pairs(0..3, [true, false]) {
        let id = format!("register/diagonal/v{k}/{}", sign_word(!positive));
        let purpose = format!("a thin triangle spans the range from vertex {k}");
        recipes.add(id, purpose, &["WIDTH-1", "SETUP-1", "SETUP-3"], move |bench| {
            bench.show(positive);
            bench.solve(|bench| {
                let at = bench.peephole(Xy::default());
                let ([low, high], width) = (bench.frame(at), 2 * bench.radius());
                let base = [0, 1].map(|axis| bench.near(low + Xy::on(axis, width, 0), 0));
                bench.such_that(bench.arranged([high, base[0], base[1]], k, positive), covers_any)
            })
        });
    }
}
