//! Runs the model and the oracle on one case, and compares them.

use num_traits::Zero;

use crate::adapter::{describe, is_too_wide, run};
use crate::dice::{Dice, ensure};
use crate::oracle::confirm::{confirm, counts};
use crate::oracle::settings::Settings;
use crate::oracle::trace::Trace;
use crate::oracle::{Stop, Triangle, draw_table};

pub const COVERAGE: &str = "tri x y mask";
pub const EDGES: &str = "tri x y mask e0 e1 e2 e0.sample e1.sample e2.sample";
pub const DEPTH: &str = "tri x y mask passed z z.sample z.flags";
pub const VALUES: &str = "tri x y mask z z.sample z.flags a a.flags b b.flags flags bary0 bary1 bary2 bary1.sample \
    a.ddx a.ddy a.ddx_coarse a.ddy_coarse z.ddx b.ddy";

/// Runs both on one case, and notes the corners that it reached.
pub fn agree(
    dice: &mut Dice,
    settings: &Settings,
    table: &str,
    unit: &str,
    columns: &str,
) -> Result<(), String> {
    let has_w = table.contains("w0");
    let columns = format!("{columns} {}", if has_w { "inv_w inv_w.flags" } else { "" });
    let outcome = match (run(settings, table).unit(unit).trace(&columns), draw_table(settings, table)) {
        (Err(error), _) if is_too_wide(&error) => {
            dice.reach("a profile that is too wide", true);
            Ok(())
        }
        (Ok(trace), Ok(triangles)) => {
            triangles.iter().for_each(|triangle| note_triangle(dice, triangle));
            note_records(dice, &trace);
            confirm(&trace, &triangles).and_then(|()| same_summary(settings, table, unit, &triangles))
        }
        (Err(error), Err(stop)) => same_error(dice, &error, &stop),
        (Err(error), Ok(_)) => Err(format!("only the model stops: {error}")),
        (Ok(_), Err(stop)) => Err(format!("only the oracle stops: {stop:?}")),
    };
    outcome.map_err(|why| format!("{why}\nunit: {unit}{}", describe(settings, table)))
}

fn same_summary(settings: &Settings, table: &str, unit: &str, triangles: &[Triangle]) -> Result<(), String> {
    let found = run(settings, table).unit(unit).summary();
    for (name, count) in counts(triangles, unit).iter().filter(|(name, _)| *name != "rows") {
        ensure!(found.get(name) == Some(count), "{name} should be {count} in the summary {found:?}");
    }
    Ok(())
}

fn same_error(dice: &mut Dice, error: &str, stop: &Stop) -> Result<(), String> {
    let named = stop.offences.iter().find(|offence| {
        error.contains(&offence.signal)
            && offence.bits.is_none_or(|bits| error.contains(&format!("{bits} bits")))
    });
    let right = named.is_some() && error.contains(&format!("triangle {}", stop.triangle));
    ensure!(right, "the error is `{error}`, but the oracle has {stop:?}");
    let signal = named.unwrap().signal.replace(['0', '1', '2'], "");
    dice.reach(&format!("an error in {signal}"), true);
    Ok(())
}

pub fn note_triangle(dice: &mut Dice, triangle: &Triangle) {
    let Triangle { setup, grid, values, .. } = triangle;
    dice.reach(setup.reason, true);
    dice.reach("a snap flag", triangle.snapped.overflowed);
    dice.reach("a setup flag", values.overflowed);
    dice.reach("a bias", !values.bias.is_zero());
    dice.reach(
        "a wrapped coefficient",
        (0..3).any(|k| setup.edges.ideal.coefficients(k, grid.shift) != setup.coefficients[k]),
    );
    if triangle.covered.is_empty() {
        return;
    }
    dice.reach("zero area with samples", setup.area.is_zero());
    dice.reach("a finer sample grid", grid.shift > 0);
    dice.reach("a wide triangle", setup.area.bits() > 60);
    dice.reach(
        "a partly hidden triangle",
        !triangle.passed.is_empty() && triangle.passed != triangle.covered,
    );
    dice.reach(
        "a centroid off the centre",
        values.by_name.values().any(|value| value.location == "centroid")
            && triangle.covered.iter().any(|(pixel, _)| triangle.centroid(*pixel).is_some()),
    );
    for point in setup.bounds.pixels().flat_map(|pixel| grid.samples(pixel)) {
        let values = [0, 1, 2].map(|k| setup.edges.value(k, &point));
        let ties = values.iter().filter(|value| value.is_zero()).count();
        if ties > 0 && values.iter().all(|value| *value >= Zero::zero()) {
            let inside = (0..3).all(|k| setup.edges.passes(k, &point));
            dice.reach(if inside { "a tie won" } else { "a tie lost" }, true);
            dice.reach("a vertex on a sample", ties == 2);
        }
        dice.reach("an inexact edge value", values[0] != setup.edges.held.at(0, &point, grid.shift));
    }
}

fn note_records(dice: &mut Dice, trace: &Trace) {
    for record in trace.records("cover").into_iter().filter(|record| !record.0["flags"].is_null()) {
        for flags in record.integers("flags") {
            dice.reach("an overflowed value", flags.bit(0));
            dice.reach("a denominator that is not positive", flags.bit(1));
        }
    }
    for tile in trace.records("tile") {
        dice.reach(&format!("tile class {}", tile.small("class")), true);
    }
    dice.reach("a span", !trace.records("span").is_empty());
}
