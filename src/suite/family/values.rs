//! Interpolation: extremes, every bit, rounding at the vertex and of the result, perspective and modes.

use num_integer::Integer;

use super::{Recipes, area::sliver, pairs, registers::sized};
use crate::{
    fault::{Key, Register, rows::Rows},
    keyword::Keyword,
    model::Unit,
    number::Format,
    profile::{Channel, Kind, Pixel},
    suite::{
        bench::{Bench, Shape},
        bins::{Bin, Event, sign_word},
        solve::Xy,
        values::REST_BITS,
    },
};

const LINEAR: &[&str] = &["INTERP-5", "INTERP-6"];

pub(super) fn add(recipes: &mut Recipes) {
    let layout = &recipes.domain.limits.layout;
    if !recipes.domain.draws() || (!layout.depth && layout.attributes.is_empty()) {
        return;
    }
    let rules: &[&str] = match recipes.domain.profile.interpolation.mode {
        crate::profile::Mode::Exact => LINEAR,
        crate::profile::Mode::Plane => &["PLANE-2", "PLANE-4"],
        crate::profile::Mode::Barycentric => &["BARY-1", "BARY-2"],
    };
    extremes(recipes, rules);
    bits(recipes, rules);
    results(recipes, rules);
    inputs(recipes);
    kinds(recipes);
}

/// A triangle that covers a few pixels.
pub(super) fn solid(bench: &mut Bench) -> Option<Shape> {
    let shape = bench.plain()?;
    let least = if bench.attempt < 100 { 3 * u64::from(bench.rasterizer.enabled.count()) } else { 1 };
    bench.such_that(shape, |setup| Rows::new(setup).count(least) >= least)
}

/// Gives 1/w its usual codes, and every other channel those of `codes`.
fn with_codes(bench: &mut Bench, shape: Shape, codes: impl Fn(&mut Bench, usize) -> [i128; 3]) -> Shape {
    let values = bench.values(|bench, channel| {
        if channel == Channel::INV_W { bench.any_codes(channel) } else { codes(bench, channel) }
    });
    Shape { values, ..shape }
}

fn extremes(recipes: &mut Recipes, rules: &[&str]) {
    type Geometry = fn(&mut Bench) -> Option<Shape>;
    let geometries: [(&str, Geometry); 3] = [
        ("plain", solid),
        ("thin", |bench| {
            let (at, length) = (bench.any_sample(), bench.radius() / bench.step());
            let points = sliver(bench, at, length)?;
            bench.covering(points)
        }),
        ("huge", |bench| {
            let bits = bench.domain.bits(Register::Area).saturating_sub(1 + bench.attempt / 100).max(2);
            let points = sized(bench, Register::Area, bits)?;
            bench.covering(points)
        }),
    ];
    // Bit k of the pattern gives vertex k the greatest code in place of the least.
    for ((name, geometry), pattern) in pairs(geometries, 0..8_usize) {
        let codes =
            move |bench: &mut Bench, channel| [0, 1, 2].map(|k| bench.ends(channel)[pattern >> k & 1]);
        let purpose = format!("a {name} triangle whose values are at the ends of their formats");
        recipes.add(format!("value/ends/{name}/{pattern:03b}"), purpose, rules, move |bench| {
            bench.set_kind(None);
            let shape = bench.retry(geometry)?;
            let shape = with_codes(bench, shape, codes);
            bench.draw(shape)
        });
        for depth in [true, false] {
            let bin = Bin::Value { depth, event: Event::Overflow };
            if name == "plain" && pattern % 7 != 0 && (pattern < 4) == depth && recipes.can_hit(bin) {
                let id = format!("{}/{pattern:03b}", recipes.name(bin));
                recipes.add(
                    id,
                    "a value taken outside its triangle leaves its format",
                    &["INTERP-4", "NUM-3"],
                    move |bench| {
                        bench.set_kind(Some(Kind::Linear));
                        bench.solve(|bench| {
                            let shape = bench.plain()?;
                            let shape = with_codes(bench, shape, codes);
                            bench.hitting(shape, bin)
                        })
                    },
                );
            }
        }
    }
}

/// Differences of each size, which give gradients of each size. Those of 1/w take the same sizes.
fn bits(recipes: &mut Recipes, rules: &[&str]) {
    let base = &recipes.domain.bases[0];
    let widest =
        base.given_channels().map(|channel| base.channels[channel].value.format.bits()).max().unwrap_or(0);
    for bit in (0..widest).step_by(widest.div_ceil(32) as usize) {
        recipes.add(
            format!("value/bit{bit}"),
            format!("vertex values differ in bit {bit} and below"),
            rules,
            move |bench| {
                let mut shape = bench.retry(solid)?;
                shape.values = bench.values(|bench, channel| {
                    let [least, greatest] = bench.ends(channel);
                    let rise =
                        bench.dice.with_bits(bit % bench.format(channel).bits() + 1).min(greatest - least);
                    let low = if channel == Channel::INV_W {
                        least
                    } else {
                        bench.dice.wide(least, greatest - rise)
                    };
                    let mut codes = [low, low + rise, bench.dice.wide(low, low + rise)];
                    codes.rotate_right(bench.dice.below(3));
                    codes
                });
                bench.draw(shape)
            },
        );
    }
}

/// A right triangle whose legs are a power of two, so that no gradient or weight needs rounding.
fn dyadic(bench: &mut Bench) -> Option<Shape> {
    let (at, radius) = (bench.any_sample(), bench.radius());
    let leg = (radius as u64 * 2).next_power_of_two() as i64;
    let [x, y] = [bench.dice.sign(), bench.dice.sign()].map(|sign| sign * leg);
    let corner = bench.on_grid(at - Xy([x / 4, y / 4]));
    bench.covering([corner, corner + Xy([x, 0]), corner + Xy([0, y])])
}

/// Codes, alike but for vertex `k`'s, whose interpolation at a covered pixel is `result` and `halves` / 2, or
/// as little above or below that as can be, as `nudge` says.
fn aimed(
    bench: &mut Bench,
    shape: Shape,
    k: usize,
    halves: i128,
    nudge: i128,
    result: impl Fn(Format) -> i128,
) -> Option<Shape> {
    let (setup, mut pixels) = (bench.vet(&shape)?, Vec::new());
    setup.for_each_block(Unit::Pixel, |block| pixels.push(Pixel { x: block.x(), y: block.y() }));
    let pixel = *pixels.get(bench.dice.below(pixels.len()))?;
    let mut fits = true;
    let unit_w = bench.unit_w();
    let values = bench.values(|bench, channel| {
        if channel == Channel::INV_W {
            return [unit_w; 3];
        }
        // The value rises by difference · own / sum, which is a congruence for the difference.
        let weights = [0, 1, 2].map(|k| setup.true_edge_value(k, setup.location(channel, pixel, 0)));
        let (own, sum) = (weights[k], weights.iter().sum::<i128>().max(1));
        let solution = own.extended_gcd(&sum);
        let (modulus, format) = (sum / solution.gcd, bench.format(channel));
        let mut difference = ((halves * modulus / 2 + nudge) * solution.x - 1).rem_euclid(modulus) + 1;
        // A rounded reciprocal spoils that, but some power of two still leaves exactly a half.
        if bench.attempt >= 300 {
            difference = 1 << bench.dice.below(format.bits() as usize);
        } else {
            fits &= halves * modulus % 2 == 0 || nudge != 0;
        }
        let mut codes = [result(format) - (difference * own).div_euclid(sum); 3];
        codes[k] += difference;
        let lift = (format.min() - codes[(k + 1) % 3]).max(0);
        codes = codes.map(|code| code + lift + lift % 2);
        fits &= codes.iter().all(|&code| format.holds(code)) || bench.attempt >= 300;
        codes
    });
    fits.then_some(Shape { values, ..shape })
}

fn results(recipes: &mut Recipes, rules: &[&str]) {
    let rules = [rules, &["NUM-2"]].concat();
    // A name, the fraction in halves, and the nudge.
    let fractions = [
        ("tie", 1, 0),
        ("tie-inexact", 1, 0),
        ("below-tie", 1, -1),
        ("above-tie", 1, 1),
        ("whole", 0, 0),
        ("below-whole", 0, -1),
    ];
    let ties = [true, false].map(|depth| Bin::Value { depth, event: Event::Tie });
    let ties: Vec<_> = ties.into_iter().filter(|&bin| recipes.can_hit(bin)).collect();
    for (index, ((name, halves, nudge), (negative, odd))) in
        pairs(fractions, pairs([false, true], [false, true]).collect::<Vec<_>>()).enumerate()
    {
        let (sign, parity) = (sign_word(negative), if odd { "odd" } else { "even" });
        // Each kind of value gets ties of each parity.
        let goal = ties.get(usize::from(negative) % ties.len().max(1)).copied().filter(|_| name == "tie");
        let result = move |format: Format| {
            let middle = if format.is_signed() {
                format.max() / 2 * if negative { -1 } else { 1 }
            } else {
                format.max() / 2
            };
            (middle / 2) & !1 | i128::from(odd)
        };
        let purpose = format!("a result before rounding: {}, {sign} and {parity}", name.replace('-', " "));
        recipes.add(format!("value/result/{name}/{sign}/{parity}"), purpose, &rules, move |bench| {
            bench.set_kind(if odd { Some(Kind::Linear) } else { None });
            bench.solve(|bench| {
                let shape = if name == "tie" { dyadic(bench)? } else { bench.plain()? };
                let shape = aimed(bench, shape, index % 3, halves, nudge, result)?;
                goal.map_or(Some(shape.clone()), |bin| bench.hitting(shape, bin))
            })
        });
    }
}

/// The three vertices have the same value, so that the result is its code.
fn inputs(recipes: &mut Recipes) {
    let rules = &["SNAP-4", "SNAP-6", "NUM-4"];
    let half = 1 << (REST_BITS - 1);
    let rests = [
        ("below-half", 1, half - 1),
        ("tie-even", 0, half),
        ("tie-odd", 1, half),
        ("above-half", 0, half + 1),
    ];
    for ((name, parity, rest), negative) in pairs(rests, [false, true]) {
        let purpose = format!("vertex values between two codes: {}", name.replace('-', " "));
        recipes.add(format!("value/input/{name}/{}", sign_word(negative)), purpose, rules, move |bench| {
            let shape = bench.retry(solid)?;
            let mut values = bench.any_values();
            for (channel, values) in
                values.iter_mut().enumerate().filter(|&(channel, _)| channel != Channel::INV_W)
            {
                let [least, greatest] = bench.ends(channel);
                let code = if negative && least < 0 {
                    bench.dice.wide(least, -1)
                } else {
                    bench.dice.wide(0, greatest - 2)
                };
                values.fill(bench.spell_between(channel, code & !1 | parity, rest));
            }
            bench.draw(Shape { values, ..shape })
        });
    }
    // Times 2^N − 1, these are the only decimals that can be ties.
    let is_unorm = matches!(recipes.domain.profile.depth.format, Format::Unorm { .. });
    for z in ["0.1", "0.3", "0.5", "0.7", "0.9"]
        .into_iter()
        .filter(|_| is_unorm && recipes.domain.limits.layout.depth)
    {
        recipes.add(
            format!("value/input/z{z}"),
            format!("a depth of {z}, which can be a tie"),
            rules,
            move |bench| {
                let shape = bench.retry(solid)?;
                let mut values = bench.any_values();
                values[Channel::DEPTH].fill(z.parse().ok()?);
                bench.draw(Shape { values, ..shape })
            },
        );
    }
}

fn kinds(recipes: &mut Recipes) {
    for (k, name) in pairs(0..3, ["nearest", "furthest", "small"]).filter(|_| recipes.domain.limits.layout.w)
    {
        let purpose =
            format!("1/w is {} at vertex {k}", if name == "nearest" { "greatest" } else { "least" });
        recipes.add(
            format!("value/w/{name}/v{k}"),
            purpose,
            &["SNAP-5", "INTERP-6", "INTERP-7"],
            move |bench| {
                bench.set_kind(None);
                let mut shape = bench.retry(solid)?;
                shape.values = bench.values(|bench, channel| {
                    let [least, greatest] = bench.ends(channel);
                    let mut codes = match name {
                        _ if channel != Channel::INV_W => [0; 3].map(|_| bench.dice.wide(least, greatest)),
                        "nearest" => [greatest, least, least],
                        "furthest" => [least, greatest, greatest],
                        _ => [1, 2, 3],
                    };
                    codes.rotate_right(k);
                    codes
                });
                bench.draw(shape)
            },
        );
    }
    for (&kind, positive) in pairs(Kind::ALL, [true, false]).filter(|_| recipes.domain.varies(Key::Modes)) {
        let id = format!("value/{kind}/{}", sign_word(!positive));
        recipes.add(
            id,
            format!("{kind} attributes, with a {} area", sign_word(!positive)),
            &["INTERP-2", "INTERP-3"],
            move |bench| {
                bench.set_kind(Some(kind));
                bench.show(positive);
                bench.solve(|bench| {
                    let shape = solid(bench)?;
                    bench.such_that(shape, |setup| (setup.area > 0) == positive)
                })
            },
        );
    }
}
