//! Reordering a triangle's vertices, or moving it by whole pixels, keeps its coverage.

use std::collections::BTreeSet;

use crate::adapter::{describe, run};
use crate::dice::{Dice, check, ensure, search};
use crate::oracle::sampling::Pixel;
use crate::oracle::settings::Settings;
use crate::profiles::profile;
use crate::scenes::{Corners, Field, PIXEL, Table};

fn coverage(settings: &Settings, corners: Corners) -> BTreeSet<(Pixel, usize)> {
    let hits = run(settings, &Table::new(&[corners]).text()).hits();
    hits.into_iter().map(|(_, pixel, sample)| (pixel, sample)).collect()
}

fn note_ties(dice: &mut Dice, settings: &Settings, corners: Corners) {
    let under = |rule| coverage(&settings.with("edge.tie_rule", rule), corners);
    dice.reach("a tie", under("inclusive") != under("exclusive"));
}

fn order_is_irrelevant(dice: &mut Dice, settings: &Settings) -> Result<(), String> {
    let [a, b, c] = Field::new(settings).triangle(dice);
    note_ties(dice, settings, [a, b, c]);
    let expected = coverage(settings, [a, b, c]);
    let mut orders = vec![[b, c, a], [c, a, b]];
    if settings.is("state.cull", "none") {
        orders.push([c, b, a]);
    }
    for order in orders {
        let table = || Table::new(&[[a, b, c], order]).text();
        ensure!(coverage(settings, order) == expected, "coverage differs{}", describe(settings, &table()));
    }
    Ok(())
}

fn position_is_irrelevant(dice: &mut Dice, settings: &Settings) -> Result<(), String> {
    let settings = &settings.with("position.rounding", "floor");
    let field = Field::new(settings);
    let by = [(); 2].map(|()| dice.between(0, 9));
    let room = |vertex: [i64; 2]| vertex.map(|c| c.min(field.range[1] - 9 * PIXEL));
    let corners = field.triangle(dice).map(|vertex| field.on_grid(room(vertex)));
    let moved = corners.map(|vertex| [0, 1].map(|i| vertex[i] + by[i] * PIXEL));
    note_ties(dice, settings, corners);

    // The screen moves along, as a scissor.
    let [x1, y1] = [0, 1].map(|i| by[i] + field.size[i]);
    let larger =
        settings.with("state.size", "32x32").with("state.scissor", format!("{},{},{x1},{y1}", by[0], by[1]));
    let moved_back = coverage(&larger, moved).into_iter().map(|([x, y], s)| ([x - by[0], y - by[1]], s));
    let table = || Table::new(&[corners, moved]).text();
    ensure!(moved_back.eq(coverage(settings, corners)), "coverage differs{}", describe(settings, &table()));
    Ok(())
}

#[test]
fn rotating_or_reversing_the_vertices_keeps_coverage() {
    check(600, &["a tie"], |dice| {
        let mut settings = profile(dice).any_ties().losses().traversal().finish();
        if settings.text("edge.tie_rule").starts_with("edges") {
            settings.set("edge.tie_rule", "top-left");
        }
        order_is_irrelevant(dice, &settings)
    });
}

#[test]
fn translating_by_whole_pixels_keeps_coverage() {
    check(600, &["a tie"], |dice| {
        let mut settings = profile(dice).any_ties().traversal().finish();
        if settings.text("edge.tie_rule").starts_with("point") {
            settings.set("edge.tie_rule", "top-left");
        }
        position_is_irrelevant(dice, &settings)
    });
}

#[test]
fn ties_by_edge_index_break_rotation_and_ties_by_point_break_translation() {
    let with_rule = |dice: &mut Dice, rule| profile(dice).finish().with("edge.tie_rule", rule);
    let rotation = search(200, |dice| {
        let settings = with_rule(dice, "edges:1,0,0");
        order_is_irrelevant(dice, &settings)
    });
    let translation = search(200, |dice| {
        let settings = with_rule(dice, "point:3,3");
        position_is_irrelevant(dice, &settings)
    });
    for outcome in [rotation, translation] {
        assert!(outcome.is_err_and(|why| why.starts_with("coverage differs")));
    }
}
