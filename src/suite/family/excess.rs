//! Results so far outside their format that one high bit alone shows the overflow.

use super::{Recipes, pairs};
use crate::{
    model::Unit,
    number::{Rounding, Wide},
    profile::{Channel, Kind, Pixel},
    suite::{
        bench::{Bench, Shape},
        bins::sign_word,
    },
};

/// How large a result can be depends on the whole profile, so a case not found in this many is left out.
const ATTEMPTS: u32 = 300;

/// Each pixel of a quad has a narrowing circuit of its own in most designs.
pub(super) fn add(recipes: &mut Recipes) {
    let base = &recipes.domain.bases[0];
    let channels = [Channel::DEPTH, Channel::FIRST_ATTRIBUTE];
    let channels =
        channels.into_iter().filter(|&channel| base.given_channels().any(|given| given == channel));
    let kinds: Vec<_> = pairs(channels, [false, true])
        .filter(|&(channel, negative)| !negative || base.channels[channel].value.format.is_signed())
        .collect();
    for ((bit, (channel, negative)), lane) in pairs(pairs(2..9, kinds), 0..4) {
        let name = if channel == Channel::DEPTH { "depth" } else { "attribute" };
        let id = format!("value/excess/{name}/{}/bit{bit}/p{lane}", sign_word(negative));
        let purpose =
            format!("at pixel {lane} of a quad, the {name} overflows in bit {bit} past its format alone");
        recipes.add(id, purpose, &["INTERP-4", "NUM-3"], move |bench| {
            bench.set_kind(Some(Kind::Linear));
            let wanted = if negative { !(1 << bit) } else { 1 << bit };
            bench.solve(|bench| (bench.attempt < ATTEMPTS).then(|| steep(bench, channel, lane, wanted))?)
        });
    }
}

/// A thin triangle with a steep value, whose bits past the format are `wanted` at that pixel of some quad.
fn steep(bench: &mut Bench, channel: usize, lane: i32, wanted: i64) -> Option<Shape> {
    let at = bench.any_sample();
    let width = bench.dice.any_size(bench.step(), bench.pixels(1) / 2);
    let length = bench.dice.any_size(bench.pixels(1), bench.pixels(2) * wanted.abs());
    let way = bench.offset(1 << 20);
    let [along, across] = [way.with_length(length.into()), way.turned().with_length(width.into())];
    let points = [at + along, at - way.with_length(width.into()) + across, at - across];
    let points = bench.framed(at, points);
    let mut shape = bench.shown(points);
    shape.values = bench.values(|bench, channel| match (channel, bench.ends(channel)) {
        (Channel::INV_W, _) => [bench.unit_w(); 3],
        (_, [least, greatest]) => [0; 3].map(|_| bench.dice.wide(least, greatest)),
    });
    let format = bench.format(channel);
    let magnitude_bits = format.bits() - u32::from(format.is_signed());
    bench.such_that(shape, |setup| {
        let mut found = false;
        setup.for_each_block(Unit::Quad, |quad| {
            let pixel = Pixel { x: quad.x() + lane % 2, y: quad.y() + lane / 2 };
            let (result, _) = setup.unrounded(channel, setup.location(channel, pixel, 0));
            found |= result.round(Rounding::NearestEven) >> magnitude_bits == Wide::from(wanted);
        });
        found
    })
}
