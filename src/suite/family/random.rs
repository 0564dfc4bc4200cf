//! Constrained random cases, one triangle each.

use super::{Recipe, depth::set_text, registers::sized};
use crate::{
    fault::{Key, Register, Side},
    keyword::Keyword,
    profile::{Cull, DepthTest, Rect, Size, Winding},
    scene::Case,
    suite::bench::{Bench, Shape},
};

/// Half are the last triangle of some directed case, built anew. The others are free, in any state.
pub(in crate::suite) fn case(bench: &mut Bench, id: String, directed: &[Recipe]) -> Case {
    let index = bench.dice.below(2 * directed.len().max(1));
    if let Some(recipe) = directed.get(index) {
        (recipe.build)(bench);
        if let Some(last) = bench.drawn.pop() {
            bench.drawn = vec![last];
            return Case {
                id,
                purpose: format!("after {}: {}", recipe.case.id, recipe.case.purpose),
                ..recipe.case.clone()
            };
        }
    }
    any_state(bench);
    if bench.solve(free).is_none() {
        // A point has nothing that can overflow.
        let corner = bench.domain.range.map(|[_, greatest]| greatest << bench.domain.limits.extra_bits);
        bench.draw(Shape { inputs: [corner; 3], values: Vec::new() });
    }
    Case { id, purpose: "a random triangle in a random state".into(), rules: Vec::new() }
}

fn any_state(bench: &mut Bench) {
    let count = bench.any_count();
    bench.keep_samples(count);
    for &key in Key::ALL {
        if !bench.dice.one_in(5) {
            continue;
        }
        let value = match key {
            Key::Size => {
                let Size { width, height } = bench.domain.screen;
                let [width, height] = [width, height].map(|side| bench.dice.any_size(1, side.into()) as i32);
                Size { width, height }.to_string()
            }
            Key::Scissor => {
                let site = bench.site();
                let grown = |rect, side: &Side| side.grown(rect, bench.dice.any_size(1, 16) as i32 - 1);
                let rect = Side::ALL.iter().fold(Rect::at(site.x, site.y, Size::square(1)), grown);
                bench.scissor_to(rect);
                continue;
            }
            Key::SampleMask => bench.dice.between(0, u32::MAX.into()).to_string(),
            Key::Cull => bench.dice.pick(Cull::ALL).to_string(),
            Key::Front => bench.dice.pick(Winding::ALL).to_string(),
            Key::DepthTest => bench.dice.pick(DepthTest::ALL).to_string(),
            Key::DepthWrite => "false".into(),
            Key::DepthClear => bench.dice.pick(&["0", "0.5"]).into(),
            Key::DepthBias => bench.dice.between(-100, 100).to_string(),
            Key::DepthSlopeBias => bench.dice.pick(&["1", "-2", "0.25"]).into(),
            Key::Samples | Key::Modes => continue,
        };
        set_text(bench, key, &value);
    }
}

/// Any size and either winding, with coordinates drawn toward samples, pixel borders and snapping ties.
fn free(bench: &mut Bench) -> Option<Shape> {
    bench.budget = 256;
    let mut points = if bench.dice.one_in(4) {
        let register = bench.dice.pick(Register::ALL);
        let bits = bench.dice.between(2, bench.domain.bits(register).into()) as u32;
        sized(bench, register, bits)?
    } else {
        let (at, radius) = (bench.any_sample(), bench.dice.any_size(bench.step(), bench.pixels(16)));
        [0; 3].map(|_| bench.near(at, radius))
    };
    let half = (bench.pixels(1) / 2).max(1);
    for coordinate in points.iter_mut().flat_map(|point| &mut point.0) {
        if bench.dice.one_in(2) {
            *coordinate = (*coordinate & -half) + bench.dice.pick(&[-1, 0, 0, 0, 1]) * bench.step();
        }
    }
    let (mut shape, step) = (bench.shape(points), 1_i64 << bench.domain.limits.extra_bits);
    for input in shape.inputs.iter_mut().flatten().filter(|_| step > 1) {
        let any = bench.dice.between(0, step - 1);
        *input += bench.dice.pick(&[0, 0, 0, step / 2, any]);
    }
    bench.such_that(shape, |_| true)
}
