//! Inputs between two steps of the grid, placed so that the step chosen decides a sample, and inputs out of range.

use super::{Recipes, pairs};
use crate::{
    fault::{Side, rows::covers_any},
    keyword::Keyword,
    profile::PositionOverflow,
    suite::{
        bench::{Bench, Shape},
        bins::{AXES, Bin, sign_word, snap_decides},
        solve::Xy,
    },
};

const RULES: &[&str] = &["SNAP-1", "NUM-2"];

/// One coordinate of a triangle, and what it is to be.
#[derive(Clone, Copy)]
pub(super) struct Between {
    pub axis: usize,
    pub k: usize,
    pub negative: bool,
    /// Whether the step below is odd. `None` asks for the step nearest to 0.
    pub odd: Option<bool>,
    /// How far above that step, in the domain's extra bits.
    pub rest: i64,
}

impl Between {
    /// An edge from that vertex passes within one unit of a sample. Also gives the code of the step below.
    pub fn construct(self, bench: &mut Bench) -> Option<(Shape, i64)> {
        let Self { axis, k, negative, odd, rest } = self;
        let mut pixel = bench.site();
        if negative || odd.is_none() {
            let near_zero = bench.site_toward(Xy::default());
            *[&mut pixel.x, &mut pixel.y][axis] = [near_zero.x, near_zero.y][axis];
        }
        let (at, radius) = (bench.sample_in(pixel), bench.radius());
        let mut vertex = bench.near(at, radius);
        let floor = match (odd, negative) {
            (None, _) => -i64::from(negative),
            (Some(odd), true) => -bench.dice.between(1, radius / bench.step()) & !1 | i64::from(odd),
            (Some(odd), false) => bench.grid().code_before(vertex[axis]).0.max(0) & !1 | i64::from(odd),
        };
        let [least, greatest] = bench.domain.range[axis];
        let code = (least - 1..greatest).contains(&floor).then(|| floor + bench.dice.between(0, 1))?;
        vertex[axis] = bench.grid().coordinate(code);
        let value = bench.dice.between(-1, 1);
        let other = bench.start_of_edge(at, vertex, value, 0)?;
        let points = [vertex, other, bench.near(at, radius)];
        let mut shape = bench.shown_as(points, k);
        shape.inputs[k][axis] = (floor << bench.domain.limits.extra_bits) + rest;
        Some((shape, floor))
    }

    fn draw(self, bench: &mut Bench) -> Option<()> {
        bench.solve(|bench| {
            let (shape, floor) = self.construct(bench)?;
            bench.such_that(shape, |setup| snap_decides(setup, self.k, self.axis, floor))
        })
    }
}

pub(super) fn add(recipes: &mut Recipes) {
    let extra = recipes.domain.limits.extra_bits;
    let (step, half) = (1_i64 << extra, (1_i64 << extra) / 2);
    // A name, the bits that it needs, the parity and the rest.
    let rests = [
        ("tie-even", 1, false, half),
        ("tie-odd", 1, true, half),
        ("below-half-even", 2, false, half - 1),
        ("below-half-odd", 2, true, half - 1),
        ("above-half-even", 2, false, half + 1),
        ("above-half-odd", 2, true, half + 1),
        ("least", 3, true, 1),
        ("most", 3, false, step - 1),
        ("whole", 0, true, 0),
    ];
    for ((axis, k), negative) in pairs(pairs(0..2, 0..3), [false, true]) {
        if negative && recipes.domain.vertex_range()[axis][0] >= 0 {
            continue;
        }
        let (coordinate, sign) = (format!("{}{k}", AXES[axis]), sign_word(negative));
        let mut add = |name: &str, odd, rest| {
            let purpose =
                format!("how a {sign} {coordinate} snaps decides a sample: {}", name.replace('-', " "));
            let between = Between { axis, k, negative, odd, rest };
            recipes.add(format!("snap/{coordinate}/{sign}/{name}"), purpose, RULES, move |bench| {
                between.draw(bench)
            });
        };
        for (name, _, odd, rest) in
            rests.into_iter().filter(|&(_, bits, _, rest)| bits <= extra && (rest != 0 || negative))
        {
            add(name, Some(odd), rest);
        }
        if let Some(&(name, _, _, rest)) =
            rests.iter().step_by(2).nth(k).filter(|(_, bits, ..)| *bits <= extra)
        {
            add(&format!("next-to-zero-{}", name.trim_end_matches("-even")), None, rest);
        }
        // Each dropped bit alone breaks a tie.
        for bit in (1..extra.saturating_sub(1)).filter(|&bit| bit as usize % 3 == k && !negative) {
            add(&format!("sticky-bit{bit}"), Some(false), half + (1 << bit));
        }
    }
    overflows(recipes);
}

/// Vertex `k` has this input on one axis. If that became `code`, an edge from it would pass within one unit of a sample.
fn pivoting(bench: &mut Bench, axis: usize, k: usize, code: i64, input: i64) -> Option<Shape> {
    let along = bench.grid().coordinate(code);
    let at = bench.peephole(Xy::on(axis, along, 0));
    let aside = bench.dice.any_size(1, (along - at[axis]).abs()) * bench.dice.sign();
    let vertex = bench.on_grid(Xy::on(axis, along, at[1 - axis] + aside));
    let (value, radius) = (bench.dice.between(-1, 1), bench.radius());
    let points = [vertex, bench.start_of_edge(at, vertex, value, 0)?, bench.near(at, radius)];
    let mut shape = bench.shown_as(points, k);
    shape.inputs[k][axis] = input;
    Some(shape)
}

fn overflows(recipes: &mut Recipes) {
    let domain = recipes.domain;
    let (format, extra) = (domain.profile.position.format, domain.limits.extra_bits);
    let saturates = domain.profile.position.overflow == PositionOverflow::Saturate;
    for (&side, k) in pairs(Side::ALL, 0..3) {
        if !recipes.can_hit(Bin::Overflow(side)) {
            continue;
        }
        let (axis, outward) = (side.axis(), if side.is_high() { 1 } else { -1 });
        let end = if side.is_high() { format.max() } else { format.min() } as i64;
        let port = domain.ports[axis][usize::from(side.is_high())];
        let inputs = [
            ("by-rounding", "half a step", (end << extra) + outward * ((1 << extra) / 2)),
            ("one-step", "one step", (end + outward) << extra),
            ("far", "far", (port - (port - end) / 4 * k as i64) << extra),
        ];
        for (name, how, input) in inputs {
            let purpose = format!("{}{k} lies {how} outside position.format", AXES[axis]);
            recipes.add(
                format!("snap/overflow/{side}/v{k}/{name}"),
                purpose,
                &["SNAP-1", "NUM-3"],
                move |bench| {
                    bench.solve(|bench| {
                        // At first, a saturated code that is one step off must change coverage.
                        if saturates && bench.attempt < 300 {
                            let shape = pivoting(bench, axis, k, end, input)?;
                            let floor = end - i64::from(side.is_high());
                            return bench.such_that(shape, |setup| {
                                covers_any(setup) && snap_decides(setup, k, axis, floor)
                            });
                        }
                        let across = bench.any_sample()[1 - axis];
                        let far = bench.on_grid(Xy::on(axis, bench.grid().coordinate(end), across));
                        let at = bench.peephole(far);
                        let points = bench.spike(at, far);
                        let mut shape = bench.shown_as(points, k);
                        shape.inputs[k][axis] = input;
                        let late = bench.is_late();
                        bench.such_that(shape, |setup| late || covers_any(setup))
                    })
                },
            );
        }
    }
}

/// Snapping that decides a sample from far away, through a long carry, or by way of the box.
pub(super) fn distant(recipes: &mut Recipes) {
    let domain = recipes.domain;
    let extra = domain.limits.extra_bits;
    if extra == 0 {
        return;
    }
    for (axis, k) in pairs(0..2, 0..3) {
        let coordinate = format!("{}{k}", AXES[axis]);
        let top = domain.vertex_range()[axis][1].max(2).ilog2();
        // A name, a purpose, the code below the input, and how far above it the input lies.
        type Floor = fn(&mut Bench, u32) -> i64;
        let kinds: [(&str, &str, Floor, i64); 2] = [
            (
                "far",
                "is large and just under a tie, where a float would lose bits",
                |bench, bits| bench.dice.with_bits(bits) as i64 | 1,
                (1 << extra) / 2 - i64::from(extra > 1),
            ),
            ("carry", "is just under a power of two", |_, bits| (1 << bits) - 1, (1 << extra) - 1),
        ];
        for (name, how, floor, rest) in kinds {
            let purpose = format!("{coordinate} decides a sample, and {how}");
            recipes.add(format!("snap/{coordinate}/{name}"), purpose, RULES, move |bench| {
                bench.solve(|bench| {
                    let floor = floor(bench, top.saturating_sub(1 + bench.attempt / 100).max(1));
                    let code = floor + bench.dice.between(0, 1);
                    let shape = pivoting(bench, axis, k, code, (floor << extra) + rest)?;
                    bench.such_that(shape, |setup| snap_decides(setup, k, axis, floor))
                })
            });
        }
    }
    for &side in Side::ALL {
        let purpose = format!("only snapping takes the box to a sample at {side}");
        recipes.add(format!("snap/box/{side}"), purpose, &["SNAP-1", "SETUP-4"], move |bench| {
            bench.solve(|bench| {
                let (at, axis) = (bench.any_sample(), side.axis());
                let points = bench.beside(at, side.facing(), 0)?;
                let mut shape = bench.shown(points);
                shape.inputs.iter_mut().for_each(|input| input[axis] += side.facing()[axis]);
                bench.such_that(shape, |setup| {
                    (0..3).map(|k| setup.true_edge_value(k, at.point())).min() == Some(0) && covers_any(setup)
                })
            })
        });
    }
}
