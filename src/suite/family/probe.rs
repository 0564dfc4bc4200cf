//! Small triangles for a design whose profile is not known: cases for each grid and origin that it might have.

use std::rc::Rc;

use super::{Recipes, TIE, pairs, snap::Between};
use crate::{
    fault::{Domain, FACINGS, Limits},
    keyword::Keyword,
    model::Setup,
    number::Rounding,
    profile::{Cull, Profile, SampleOrigin, TieRule},
    suite::{
        bench::{Bench, Shape},
        bins::{Bin, facing_word, sign_word, snap_decides},
        dice::Dice,
        solve::Xy,
    },
};

/// The most fraction bits that `position.format` can have.
const FINEST: u32 = 16;

pub(in crate::suite) fn recipes(domain: &Domain) -> Recipes<'_> {
    let mut recipes = Recipes::new(domain);
    let total = domain.profile.position.format.fraction() + domain.limits.extra_bits;
    for &origin in SampleOrigin::ALL {
        // Coarse grids lie on every finer one, so their ties are ties for all.
        for (fraction, guess) in
            [0, 1].into_iter().filter_map(|fraction| Some((fraction, guess(domain, fraction, origin)?)))
        {
            ties(&mut recipes, &guess, fraction);
        }
        for guess in (0..total.min(FINEST + 1)).filter_map(|fraction| guess(domain, fraction, origin)) {
            roundings(&mut recipes, &guess);
        }
    }
    for (name, slope) in [("diagonal", 1), ("other-diagonal", -1)] {
        let purpose = "three vertices on a line through corners and centres";
        recipes.add(format!("probe/zero-area/{name}"), purpose, &["SETUP-6"], move |bench| {
            bench.solve(|bench| {
                let (site, pixel) = (bench.site(), bench.pixels(1));
                let corner = Xy([site.x, site.y].map(i64::from)) * pixel;
                bench.such_that(bench.shape([0, 3, 1].map(|n| corner + Xy([1, slope]) * (n * pixel))), |_| {
                    true
                })
            })
        });
    }
    for index in 0..32 {
        recipes.add(
            format!("probe/free/{index}"),
            "edges at any place in a pixel, to find the samples",
            &["SAMPLE-2"],
            move |bench| {
                bench.budget = 32;
                bench.solve(|bench| {
                    let (at, radius) = (bench.any_sample(), bench.pixels(4));
                    let points = [0; 3].map(|_| bench.near(at, radius));
                    let mut shape = bench.arranged(points, 0, index % 2 == 0);
                    let step = 1 << bench.domain.limits.extra_bits;
                    shape
                        .inputs
                        .iter_mut()
                        .flatten()
                        .for_each(|input| *input += bench.dice.between(0, step - 1));
                    let (least, any) =
                        (i128::from(bench.pixels(2) / bench.step()).pow(2), bench.attempt > 100);
                    bench.such_that(shape, |setup| any || setup.area.abs() > least)
                })
            },
        );
    }
    recipes
}

/// The same ports and state, with another grid and origin.
fn guess(domain: &Domain, fraction: u32, origin: SampleOrigin) -> Option<Rc<Domain>> {
    let position = &domain.profile.position;
    let extra_bits = (position.format.fraction() + domain.limits.extra_bits).checked_sub(fraction)?;
    let mut profile = Profile { state: domain.state().clone(), ..Profile::default() };
    profile.state.cull = Cull::None;
    profile.sampling = domain.profile.sampling.clone();
    profile.sampling.origin = origin;
    profile.position.format = position.format.with_fraction(fraction);
    profile.position.rounding = Rounding::Floor;
    let limits = Limits { extra_bits, varies: Vec::new(), ..domain.limits.clone() };
    (profile.position.format.bits() > 0).then(|| Domain::new(&profile, limits).ok().map(Rc::new))?
}

/// Builds a shape for the guess, and draws it in both windings, since the design may cull either.
fn draw_both(
    bench: &mut Bench,
    guess: &Domain,
    construct: impl Fn(&mut Bench) -> Option<Shape>,
) -> Option<()> {
    let seed = bench.dice.between(0, i64::MAX) as u64;
    let mut shape = Bench::new(guess, Dice::new(seed, ""))
        .retry(|trial| construct(trial).filter(|shape| bench.vet(shape).is_some()))?;
    bench.draw(shape.clone())?;
    shape.inputs.swap(1, 2);
    bench.draw(shape)
}

fn ties(recipes: &mut Recipes, guess: &Rc<Domain>, fraction: u32) {
    let origin = guess.profile.sampling.origin;
    // A centre ties with an upright edge only on the finer of the two grids.
    let upright_on = u32::from(origin == SampleOrigin::Center);
    for (facing, k) in pairs(FACINGS, 0..3)
        .filter(|(facing, _)| fraction == if facing.contains(&0) { upright_on } else { 0 })
    {
        let (side, guess) = (facing_word(&guess.profile, facing), Rc::clone(guess));
        let purpose = format!("a {side} edge through a pixel's {origin}, if y points down");
        recipes.add(format!("probe/tie/{origin}/{side}/e{k}"), purpose, &["SAMPLE-1", TIE], move |bench| {
            draw_both(bench, &guess, |trial| {
                let at = trial.any_sample();
                let points = trial.beside(at, facing, 0)?;
                trial.hitting(
                    trial.arranged(points, k, true),
                    Bin::Edge { facing, k, positive: true, value: 0 },
                )
            })
        });
    }
}

/// These five inputs tell the seven roundings apart (NUM-2).
fn roundings(recipes: &mut Recipes, guess: &Rc<Domain>) {
    let (fraction, origin) = (guess.profile.position.format.fraction(), guess.profile.sampling.origin);
    let half = 1 << (guess.limits.extra_bits - 1);
    let inputs = [
        ("quarter", false, false, half / 2),
        ("tie-even", false, false, half),
        ("tie-odd", false, true, half),
        ("quarter", true, true, half / 2),
        ("tie-even", true, false, half),
    ];
    for (index, (name, negative, odd, rest)) in inputs.into_iter().enumerate() {
        let axis = (index + fraction as usize) % 2;
        if negative && guess.vertex_range()[axis][0] >= 0 {
            continue;
        }
        let (between, guess) =
            (Between { axis, k: index % 3, negative, odd: Some(odd), rest }, Rc::clone(guess));
        let id = format!("probe/snap/{origin}/{fraction}/{}/{name}", sign_word(negative));
        let purpose = format!("rounding to {fraction} fraction bits decides a pixel's {origin}");
        recipes.add(id, purpose, &["SNAP-1", "NUM-2"], move |bench| {
            draw_both(bench, &guess, |trial| {
                let (shape, floor) = between.construct(trial)?;
                trial.such_that(shape, |setup| decides_under_any_rule(setup, between, floor))
            })
        });
    }
}

fn decides_under_any_rule(setup: &Setup, between: Between, floor: i64) -> bool {
    TieRule::NAMED.iter().all(|&(_, rule)| {
        let other = crate::fault::rebuilt(&setup.rasterizer, |profile| profile.edge.tie_rule = rule, |_| ());
        let other = other.and_then(|other| other.set_up(setup.snapped.clone()).ok());
        other.is_some_and(|other| snap_decides(&other, between.k, between.axis, floor))
    })
}
