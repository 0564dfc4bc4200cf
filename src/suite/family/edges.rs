//! Samples on and beside edges, and on vertices.

use num_integer::Integer;

use super::{Recipes, SLANTS, TIE, pairs};
use crate::{
    fault::{FACINGS, Side},
    keyword::Keyword,
    model::Setup,
    profile::TieRule,
    suite::{
        bench::Bench,
        bins::{Bin, facing_word, value_word, winding},
        solve::Xy,
    },
};

const RULES: &[&str] = &["COVER-4", TIE];

pub(super) fn add(recipes: &mut Recipes) {
    classes(recipes);
    slopes(recipes);
    vertices(recipes);
}

fn classes(recipes: &mut Recipes) {
    let profile = &recipes.domain.profile;
    for ((facing, k), (positive, value)) in
        pairs(pairs(FACINGS, 0..3), pairs([true, false], [-1, 0, 1]).collect::<Vec<_>>())
    {
        let (bin, side) = (Bin::Edge { facing, k, positive, value }, facing_word(profile, facing));
        if !recipes.can_hit(bin) {
            continue;
        }
        let place = if value == 0 { "on".into() } else { format!("just {}", value_word(value)) };
        let purpose = format!(
            "a sample {place} edge {k}, the {side} edge of a {} triangle",
            winding(profile, positive)
        );
        recipes.add(recipes.name(bin), purpose, RULES, move |bench| {
            bench.show(positive);
            bench.solve(|bench| {
                let at = bench.any_sample();
                let points = bench.beside(at, facing, value)?;
                bench.hitting(bench.arranged(points, k, positive), bin)
            })
        });
    }
    // An upright edge has the value 1 only if it is one step long.
    for (facing, k) in pairs(FACINGS.into_iter().step_by(2), 0..3) {
        let side = facing_word(profile, facing);
        let purpose = format!("edge {k} is a {side} edge one step long, with its least value at a sample");
        recipes.add(format!("edge/{side}/e{k}/shortest"), purpose, RULES, move |bench| {
            bench.solve(|bench| {
                let (at, step) = (bench.any_sample(), bench.step());
                let [start, _] = bench.edge_by(at, facing, 1, step)?;
                let start = start + Xy(facing).turned() * (step * bench.dice.between(0, 1));
                let end = start + Xy(facing).turned() * step;
                let beyond = at + (at * 2 - start - end) * bench.dice.between(1, 4);
                let points = [bench.near(beyond, step), start, end];
                let shape = bench.shown_as(points, k);
                bench.such_that(shape, |setup| (0..3).all(|k| setup.true_edge_value(k, at.point()) > 0))
            })
        });
    }
}

/// Whether the sample lies on edge `k` and inside the other two.
fn ties(setup: &Setup, k: usize, at: Xy) -> bool {
    setup.dropped.is_none()
        && (0..3).all(|edge| setup.true_edge_value(edge, at.point()).signum() == i128::from(edge != k))
}

/// Draws a triangle whose edge `k` passes through a sample in the direction that `way` gives for it.
fn tie_along(bench: &mut Bench, k: usize, way: impl Fn(&mut Bench, Xy) -> Xy) -> Option<()> {
    bench.solve(|bench| {
        let at = bench.any_sample();
        let way = way(bench, at);
        let unit = (way != Xy::default()).then(|| Xy(way.0.map(|n| n / way[0].gcd(&way[1]))))?;
        // The first place for a vertex along that line.
        let mut ahead = (1..=bench.step()).map(|n| at + unit * n);
        let first = ahead.find(|&point| bench.on_grid(point) == point)?;
        let stride = unit.length() * bench.step();
        let most = bench.radius() / stride;
        let more = if way == unit { 0 } else { bench.dice.between(0, most) };
        let end = first + unit * (bench.step() * more);
        let start = bench.start_of_edge(at, end, 0, more * stride)?;
        let points = bench.closed(at, [start, end]);
        let shape = bench.shown_as(points, k);
        bench.such_that(shape, |setup| ties(setup, k, at))
    })
}

/// Ties on the edges that are most easily put in the wrong class.
fn slopes(recipes: &mut Recipes) {
    let profile = &recipes.domain.profile;
    for (facing, k) in pairs(SLANTS, 0..3) {
        let (side, way) = (facing_word(profile, facing), Xy(facing).turned());
        let purpose = |kind| format!("a sample on edge {k}, a {side} edge that is {kind}");
        recipes.add(format!("edge/{side}/e{k}/diagonal"), purpose("at 45 degrees"), RULES, move |bench| {
            tie_along(bench, k, |_, _| way * 2)
        });
        for (axis, name, kind) in [(0, "shallow", "nearly horizontal"), (1, "steep", "nearly vertical")] {
            recipes.add(format!("edge/{side}/e{k}/{name}"), purpose(kind), RULES, move |bench| {
                tie_along(bench, k, |bench, _| {
                    // One edge index gets the longest that the range allows.
                    let longest = bench.domain.longest()[axis] / 2;
                    let length = match k {
                        2 => bench.dice.any_size(longest >> (bench.attempt / 16).min(40), longest),
                        1 if bench.attempt < 100 => 17,
                        _ => bench.radius().max(4),
                    };
                    Xy::on(axis, way[axis] * length.max(2), way[1 - axis])
                })
            });
        }
    }
    let rule = profile.edge.tie_rule;
    for (sign, k) in
        pairs([1, -1], 0..3).filter(|_| matches!(rule, TieRule::Direction { .. } | TieRule::Point { .. }))
    {
        let id = format!("edge/undecided/e{k}/{}", if sign > 0 { "along" } else { "against" });
        recipes.add(
            id,
            format!("a sample on edge {k}, which the tie rule leaves to top-left"),
            RULES,
            move |bench| {
                tie_along(bench, k, |bench, at| match rule {
                    TieRule::Point { x, y } => (Xy([x, y].map(|n| bench.pixels(n))) - at) * (2 * sign),
                    TieRule::Direction { x, y } => Xy([x, y].map(i64::from)) * (2 * sign),
                    _ => Xy::default(),
                })
            },
        );
    }
}

/// A vertex on a sample, between every two kinds of edge that can meet there.
fn vertices(recipes: &mut Recipes) {
    for ((first, opening), k) in pairs(pairs(0..8, 1..4), 0..3) {
        let positive = (first + opening + k) % 2 == 0;
        let positive = positive == recipes.domain.shows(positive);
        let bin = Bin::Vertex { k, positive };
        if !recipes.can_hit(bin) {
            continue;
        }
        let ways = [first, (first + opening) % 8].map(|index| FACINGS[index]);
        let id = format!("vertex/v{k}/{}-{}", 45 * first, 45 * (first + opening));
        recipes.add(
            id,
            format!("vertex {k} lies on a sample, which both its edges must own"),
            RULES,
            move |bench| {
                bench.show(positive);
                bench.solve(|bench| {
                    let (at, radius, step) = (bench.any_sample(), bench.radius(), bench.step());
                    let [p, q] = ways.map(|way| {
                        at + Xy(way.map(|sign| sign * bench.dice.between(1, radius / step) * step))
                    });
                    bench.hitting(bench.arranged([at, p, q], k, positive), bin)
                })
            },
        );
    }
}

/// Ties on upright edges of the least and the greatest length, and on edges whose C is 0.
pub(super) fn lengths(recipes: &mut Recipes) {
    let domain = recipes.domain;
    for (side, k) in pairs(Side::ALL, 0..3) {
        let (facing, longest) = (side.facing(), domain.longest()[1 - side.axis()].max(1).ilog2());
        let word = facing_word(&domain.profile, facing);
        for (name, bit) in [("unit", 0), ("longest", longest)] {
            let purpose = format!("a sample on edge {k}, a {word} edge 2^{bit} steps long");
            recipes.add(format!("edge/{word}/e{k}/{name}-tie"), purpose, RULES, move |bench| {
                tie_of_length(bench, facing, k, bit)
            });
        }
    }
    for (sign, k) in pairs([1, -1], 0..3) {
        let id = format!("edge/origin/e{k}/{}", if sign > 0 { "from" } else { "toward" });
        let purpose = format!("a sample on edge {k}, whose line passes through the origin");
        recipes.add(id, purpose, RULES, move |bench| tie_along(bench, k, |_, at| at * (2 * sign)));
    }
}

/// One bit of A or B alone makes an edge owned.
pub(super) fn single_bits(recipes: &mut Recipes) {
    let domain = recipes.domain;
    for (bit, (side, k)) in pairs(1..32, pairs(Side::ALL, 0..3).collect::<Vec<_>>()) {
        let (facing, longest) = (side.facing(), domain.longest()[1 - side.axis()].max(1).ilog2());
        if bit < longest && domain.can_own(facing, true) && domain.can_own(facing.map(|n| -n), false) {
            let word = facing_word(&domain.profile, facing);
            let purpose = format!("a sample on edge {k}, a {word} edge 2^{bit} steps long");
            recipes.add(format!("edge/{word}/e{k}/only-bit{bit}"), purpose, RULES, move |bench| {
                tie_of_length(bench, facing, k, bit)
            });
        }
    }
}

/// Draws a triangle whose edge `k` is upright, 2^`bit` steps long, and on a sample that the others let in.
fn tie_of_length(bench: &mut Bench, facing: [i64; 2], k: usize, bit: u32) -> Option<()> {
    bench.solve(|bench| {
        let (way, step) = (Xy(facing).turned(), bench.step());
        let at = if 1 << bit < bench.radius() / step { bench.any_sample() } else { bench.peephole(way) };
        let before = bench.dice.between(0, 1 << bit) * step;
        let start = bench.on_grid(at - way * before);
        let points = bench.closed(at, [start, start + way * (step << bit)]);
        let shape = bench.shown_as(points, k);
        bench.such_that(shape, |setup| {
            let values = [0, 1, 2].map(|edge| setup.true_edge_value(edge, at.point()));
            // An edge of one step has the sample at one of its ends.
            let lets_in = |edge: usize| edge == k || values[edge] >= i128::from(!setup.edges[edge].owned);
            setup.dropped.is_none() && values[k] == 0 && (0..3).all(lets_in)
        })
    })
}
