//! The model equals the oracle in every record, and stops exactly when it does.

use serde_json::{Value, json};

use crate::adapter::{describe, is_too_wide, run, settings};
use crate::compare::{COVERAGE, DEPTH, EDGES, VALUES, agree, note_triangle};
use crate::dice::{Dice, check, ensure};
use crate::oracle::confirm::{confirm, confirm_by_header};
use crate::oracle::settings::Settings;
use crate::oracle::table::Row;
use crate::oracle::trace::Trace;
use crate::oracle::{draw, draw_table, refusal};
use crate::profiles::profile;
use crate::scenes::{Field, Table};

#[test]
fn snapping_setup_and_coverage() {
    let corners = [
        "a tie won",
        "a tie lost",
        "a vertex on a sample",
        "a finer sample grid",
        "a wide triangle",
        "a snap flag",
        "an error in x",
    ];
    check(1000, &[&corners, &["zero-area", "culled", "off-screen", "scissored"][..]].concat(), |dice| {
        let settings = profile(dice).any_ties().losses().traversal().finish();
        let table = Table::random(dice, &settings, 3).text();
        let unit = dice.word("pixel quad");
        agree(dice, &settings, &table, unit, EDGES)
    });
}

#[test]
fn order_tile_classes_spans_and_work() {
    check(700, &["tile class 0", "tile class 1", "tile class 2", "a span"], |dice| {
        let settings = profile(dice).any_ties().losses().traversal().finish().with("state.size", "14x11");
        let table = Table::random(dice, &settings, 2).text();
        let unit = dice.word("pixel quad tile");
        agree(dice, &settings, &table, unit, COVERAGE)
    });
}

#[test]
fn narrow_registers_and_dropped_bits() {
    let corners = [
        "a wrapped coefficient",
        "an inexact edge value",
        "an error in area",
        "an error in edge.c",
        "an error in e",
    ];
    check(1000, &corners, |dice| {
        let settings = profile(dice).any_ties().losses().narrow_registers().traversal().finish();
        let table = Table::random(dice, &settings, 2).text();
        let unit = dice.word("pixel quad tile");
        agree(dice, &settings, &table, unit, EDGES)
    });
}

fn values_agree(mode: &str, corners: &[&str]) {
    let flags = [
        "an overflowed value",
        "a denominator that is not positive",
        "a centroid off the centre",
        "a wide triangle",
    ];
    check(400, &[&flags, corners].concat(), |dice| {
        let settings = profile(dice).any_ties().values().datapath(mode).finish();
        let table = Table::random(dice, &settings, 1).with_values(dice, &settings).text();
        agree(dice, &settings, &table, "quad", VALUES)
    });
}

#[test]
fn values_in_exact_mode() {
    values_agree("exact", &["a snap flag"]);
}

#[test]
fn values_in_plane_mode() {
    values_agree("plane", &["a setup flag"]);
}

#[test]
fn values_in_barycentric_mode() {
    values_agree("barycentric", &["a setup flag"]);
}

#[test]
fn depth_bias_and_the_depth_test() {
    check(400, &["a bias", "a partly hidden triangle"], |dice| {
        let settings = profile(dice)
            .any_ties()
            .values()
            .datapath("exact plane barycentric")
            .depth_test()
            .traversal()
            .finish();
        let table = Table::random(dice, &settings, 4).with_depth(dice).text();
        let unit = dice.word("pixel quad");
        agree(dice, &settings, &table, unit, DEPTH)
    });
}

fn any_profile(dice: &mut Dice) -> Settings {
    let narrow = dice.percent(60);
    let builder = profile(dice).any_ties().losses().values().datapath("exact plane barycentric").depth_test();
    (if narrow { builder.narrow_registers() } else { builder }).traversal().finish()
}

#[test]
fn all_options_together() {
    check(600, &["a wrapped coefficient", "an inexact edge value", "an overflowed value"], |dice| {
        let settings = any_profile(dice);
        let table = Table::random(dice, &settings, 2).with_values(dice, &settings).text();
        let unit = dice.word("pixel quad quad tile");
        agree(dice, &settings, &table, unit, &format!("{VALUES} passed e1"))
    });
}

#[test]
fn triangles_given_as_coefficients() {
    check(
        400,
        &[
            "a tie won",
            "a wrapped coefficient",
            "an overflowed value",
            "an error in sum",
            "an error in plane.origin",
        ],
        |dice| {
            let mut settings = any_profile(dice);
            // WIDTH-2 leaves open which bound a derived width then comes from.
            settings.0.remove("setup.area_drop_bits");
            let (closed, stray) = (dice.percent(50), dice.percent(10));
            let table = Table::coefficients(dice, &settings, closed);
            if closed || stray {
                let table = table.with_values(dice, &settings).text();
                agree(dice, &settings, &table, "quad", VALUES)
            } else {
                agree(dice, &settings, &table.text(), "quad", &format!("{EDGES} passed bary0 bary1 bary2"))
            }
        },
    );
}

#[test]
fn thin_triangles_and_those_of_zero_area_that_are_drawn() {
    check(300, &["zero area with samples", "empty-box"], |dice| {
        let settings = any_profile(dice).with("setup.zero_area", "draw");
        let settings = settings.with("edge.tie_rule", dice.word("inclusive inclusive edges:1,1,0 top-left"));
        let field = Field::new(&settings);
        let [a, b, _] = field.triangle(dice);
        let near_a = field.in_range([a[0] + field.step, a[1]]);
        let corners = dice.pick(&[[a, b, a], [a, a, b], [a, a, a], [a, b, near_a], [near_a; 3]]);
        let table = Table::new(&[corners]).with_values(dice, &settings).text();
        agree(dice, &settings, &table, "quad", &format!("{VALUES} passed e1"))
    });
}

#[test]
fn values_that_are_not_finite_and_w_that_is_not_positive() {
    check(300, &["not-finite", "drawn", "an error in x", "an error in w"], |dice| {
        let settings = any_profile(dice).with("position.overflow", dice.word("error saturate saturate wrap"));
        let table = Table::random(dice, &settings, 1).with_values(dice, &settings).text();
        let (header, row) = table.split_once('\n').unwrap();
        let mut words: Vec<&str> = row.split_whitespace().collect();
        let column = if dice.percent(20) { words.len() - 1 } else { dice.below(words.len()) };
        words[column] = dice.word("nan inf -inf inf -inf 0 -1");
        agree(dice, &settings, &format!("{header}\n{}\n", words.join(" ")), "pixel", DEPTH)
    });
}

#[test]
fn state_and_modes_that_change_between_draws() {
    check(300, &["a partly hidden triangle", "a state record"], |dice| {
        let mut base = profile(dice).any_ties().traversal().finish().with("sampling.pattern", "standard");
        base.0.remove("position.displace");
        base.set("position.overflow", "saturate");
        base.set("state.depth_test", "less");
        base.set("interpolation.mode", dice.word("exact plane barycentric"));
        let table = Table::random(dice, &base, 6).with_values(dice, &base);
        let (mut draws, mut of_each) = (Vec::new(), Vec::new());
        for vertices in table.vertices() {
            let (key, value) = dice.pick(&[
                ("cull", json!("none")),
                ("cull", json!("back")),
                ("size", json!("5x6")),
                ("samples", json!(4)),
                ("sample_mask", json!(6)),
                ("scissor", json!("1,1,4,5")),
                ("depth_clear", json!("0.6")),
                ("depth_test", json!("greater")),
                ("depth_test", json!("off")),
                ("depth_write", json!(false)),
                ("depth_bias", json!(-3)),
            ]);
            let mode = dice.word("perspective perspective linear flat");
            let changes = json!({"state": {key: value}, "modes": {"a": mode}, "vertices": vertices});
            let mut settings = base.clone();
            settings.take_state(&changes);
            of_each.push(settings);
            draws.push(changes);
        }
        let scene = json!({"version": 1, "draws": draws}).to_string();
        let trace = match run(&base, &scene).unit("quad").trace("tri x y mask passed z a") {
            Err(error) if is_too_wide(&error) => return Ok(()),
            trace => trace?,
        };
        let rows = Row::parse_table(&table.text());
        let triangles = draw(of_each.iter().zip(&rows)).unwrap();
        triangles.iter().for_each(|triangle| note_triangle(dice, triangle));
        dice.reach("a state record", !trace.records("state").is_empty());
        let outcome = confirm(&trace, &triangles).and_then(|()| confirm_by_header(&trace, &rows));
        outcome.map_err(|why| why + &describe(&base, &scene))
    });
}

#[test]
fn clashing_keys_are_refused_by_name_and_no_others_are() {
    check(300, &["position.displace", "traversal.order", "accepted"], |dice| {
        let (key, value) = dice.pick(&[("position.displace", "true"), ("traversal.order", "edge-walk")]);
        let settings = profile(dice).narrow_registers().finish().with(key, value);
        let outcome = run(&settings, "0 0 0 0 0 0\n").trace(COVERAGE);
        let right = match (refusal(&settings), &outcome) {
            (Some([key, _]), Err(error)) => error.contains(key),
            (None, outcome) => outcome.is_ok(),
            (Some(_), Ok(_)) => false,
        };
        dice.reach(if outcome.is_ok() { "accepted" } else { key }, true);
        ensure!(right, "the model says {:?}{}", outcome.err(), describe(&settings, ""));
        Ok(())
    });
}

#[test]
fn the_header_of_a_trace_is_enough_to_confirm_it() {
    check(200, &["confirmed"], |dice| {
        let settings = any_profile(dice);
        let table = Table::random(dice, &settings, 2).with_values(dice, &settings).text();
        let preset = dice.word("d3d11 vulkan opengl fpga");
        let Ok(trace) = run(&settings, &table).preset(preset).unit("quad").trace("tri x y mask passed z a b")
        else {
            return Ok(());
        };
        dice.reach("confirmed", !trace.records("cover").is_empty());
        confirm_by_header(&trace, &Row::parse_table(&table))
            .map_err(|why| format!("{why}\n{preset}{}", describe(&settings, &table)))
    });
}

#[test]
fn the_oracle_notices_any_changed_field_and_any_lost_or_repeated_record() {
    let table = "x0 y0 x1 y1 x2 y2 z0 z1 z2 w0 w1 w2 a0 a1 a2 b0 b1 b2\n0.5 0.5 3 0.5 1 3.5 0 1 0.5 1 2 3 4 5 6 7 8 9\n";
    for order in ["tiled", "edge-walk"] {
        let settings = settings(&format!("state.size=4x4 interpolation.mode=plane traversal.order={order}"));
        let trace = run(&settings, table).unit("quad").trace(VALUES).unwrap();
        let triangles = draw_table(&settings, table).unwrap();
        for column in ["area", "front", "edge2.c", "edge2.owned", "box.y1", "area.exponent", "a.dy", "z.bias"]
        {
            assert!(
                trace.records("setup")[0].columns().any(|name| name == column),
                "{column} goes unchecked"
            );
        }
        assert_eq!(confirm(&trace, &triangles), Ok(()));
        for (i, record) in
            trace.0.iter().enumerate().filter(|(_, record)| !["header", "state"].contains(&record.kind()))
        {
            let noticed = |change: &dyn Fn(&mut Trace)| {
                let mut changed = trace.clone();
                change(&mut changed);
                confirm(&changed, &triangles).is_err()
            };
            assert!(noticed(&|trace| drop(trace.0.remove(i))), "losing {}", record.0);
            assert!(noticed(&|trace| trace.0.insert(i, record.clone())), "repeating {}", record.0);
            for column in record.columns() {
                let mut values = record.integers(column);
                *values.last_mut().unwrap() += 1;
                let wrong: Value = values.iter().map(ToString::to_string).collect();
                assert!(
                    noticed(&|trace| trace.0[i].0[column] = wrong.clone()),
                    "changing {column} in {}",
                    record.0
                );
            }
        }
    }
}
