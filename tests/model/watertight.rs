//! Meshes have no holes and no double hits.

use std::collections::BTreeMap;

use crate::adapter::{describe, run};
use crate::dice::{Dice, check, ensure, search};
use crate::meshes::{Mesh, mesh};
use crate::oracle::settings::Settings;
use crate::profiles::profile;
use crate::scenes::{Field, Table, area};

/// Draws a mesh, weighs each triangle's hits, and requires a total of one at each sample inside
/// the outline and of none outside it.
fn covers_once(settings: &Settings, mesh: &Mesh, weights: &[i64]) -> Result<(), String> {
    let table = Table::new(&mesh.triangles).text();
    let mut totals = BTreeMap::new();
    for (triangle, pixel, sample) in run(settings, &table).hits() {
        *totals.entry((pixel, sample)).or_insert(0) += weights[triangle];
    }
    let field = Field::new(settings);
    let displacement = if settings.is("position.displace", "true") { field.step / 2 } else { 0 };
    let [least, greatest] = mesh.outline.map(|corner| corner.map(|c| c + displacement));
    for (sample, at) in field.samples() {
        let margin = [0, 1].map(|i| (at[i] - least[i]).min(greatest[i] - at[i])).into_iter().min().unwrap();
        let total = totals.get(&sample).copied().unwrap_or(0);
        let context = || format!("at {sample:?}{}", describe(settings, &table));
        ensure!(total >= i64::from(margin > 0), "a hole {}", context());
        ensure!(total <= i64::from(margin >= 0), "a double hit {}", context());
    }
    Ok(())
}

fn valid_mesh_is_watertight(dice: &mut Dice, settings: &Settings) -> Result<(), String> {
    let field = Field::new(settings);
    let mesh = mesh(dice, &field, true);
    if settings.is("position.displace", "false") {
        let samples = field.samples();
        let fan = |at| mesh.triangles.iter().filter(|corners| corners.contains(at)).count();
        let inside_an_edge = |at: &[i64; 2]| {
            let mut edges = mesh.triangles.iter().flat_map(|t| [[t[0], t[1]], [t[1], t[2]], [t[2], t[0]]]);
            edges.any(|[p, q]| area([p, q, *at]) == 0 && p.min(q) < *at && *at < p.max(q))
        };
        dice.reach("a fan of five on a sample", samples.iter().any(|(_, at)| fan(at) >= 5));
        dice.reach("a sample on an edge", samples.iter().any(|(_, at)| inside_an_edge(at)));
    }
    let thin =
        |t: &[[i64; 2]; 3]| area(*t).abs() <= i128::from(field.step) * i128::from(t[0][0] - t[1][0]).abs();
    dice.reach("a sliver", mesh.triangles.iter().any(thin));
    covers_once(settings, &mesh, &vec![1; mesh.triangles.len()])
}

/// `add-half-toward-zero` moves vertices that are on the grid, which would spoil a valid mesh.
fn keeping_the_grid(settings: Settings) -> Settings {
    if settings.is("position.rounding", "add-half-toward-zero") {
        return settings.with("position.rounding", "floor");
    }
    settings
}

#[test]
fn a_valid_mesh_hits_every_sample_inside_it_once() {
    check(1000, &["a fan of five on a sample", "a sample on an edge", "a sliver"], |dice| {
        let settings = keeping_the_grid(profile(dice).watertight_ties().traversal().finish());
        valid_mesh_is_watertight(dice, &settings)
    });
}

#[test]
fn the_rules_that_are_not_watertight_fail_the_same_property() {
    for (rule, fault) in [
        ("inclusive", "a double hit"),
        ("exclusive", "a hole"),
        ("edges:1,1,0", "a double hit"),
        ("edges:1,0,0", "a hole"),
    ] {
        let failure = search(100, |dice| {
            let settings = keeping_the_grid(profile(dice).finish()).with("edge.tie_rule", rule);
            match valid_mesh_is_watertight(dice, &settings) {
                Err(why) if why.starts_with(fault) => Err(why),
                _ => Ok(()),
            }
        });
        assert!(failure.is_err_and(|why| why.starts_with(fault)), "{rule} never gave {fault}");
    }
}

#[test]
fn where_snapping_folds_a_sliver_hits_signed_by_facing_sum_to_one() {
    check(1000, &["a fold", "a sample in a fold"], |dice| {
        let settings = keeping_the_grid(profile(dice).watertight_ties().traversal().finish());
        let mesh = mesh(dice, &Field::new(&settings), false);
        let table = Table::new(&mesh.triangles).text();
        let areas = run(&settings, &table).unit("triangle").rows("area").concat();
        let signs: Vec<i64> = areas.iter().zip(&mesh.windings).map(|(s, w)| s.signum() as i64 * w).collect();
        dice.reach("a fold", signs.contains(&-1));
        dice.reach("a sample in a fold", run(&settings, &table).hits().iter().any(|hit| signs[hit.0] < 0));
        covers_once(&settings, &mesh, &signs)
    });
}
