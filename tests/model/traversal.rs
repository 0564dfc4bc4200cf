//! Traversal changes the order of blocks, and nothing else.

use std::collections::BTreeSet;

use crate::adapter::{describe, run};
use crate::dice::{check, ensure};
use crate::oracle::rectangle::Rectangle;
use crate::oracle::sampling::Grid;
use crate::oracle::walk::CLASSES;
use crate::profiles::profile;
use crate::scenes::{Field, Table};

#[test]
fn all_orders_give_the_same_blocks_with_the_same_values() {
    check(300, &["zigzag differs from rows", "tiled differs from rows"], |dice| {
        let settings = profile(dice).any_ties().losses().tiles().depth_test().finish();
        let settings = settings.with("interpolation.mode", dice.word("exact plane barycentric"));
        let table = Table::random(dice, &settings, 3).with_values(dice, &settings).text();
        let unit = dice.word("pixel quad");
        let blocks = |order| {
            let trace = run(&settings.with("traversal.order", order), &table)
                .unit(unit)
                .trace("tri x y mask passed e0 z a")?;
            Ok::<Vec<String>, String>(
                trace.records("cover").iter().map(|record| record.0.to_string()).collect(),
            )
        };
        let sorted = |blocks: Result<Vec<String>, String>| {
            blocks.map(|mut blocks| {
                blocks.sort();
                blocks
            })
        };
        let in_rows = blocks("rows");
        for order in ["zigzag", "tiled", "edge-walk"] {
            let found = blocks(order);
            dice.reach(&format!("{order} differs from rows"), found != in_rows);
            ensure!(
                sorted(found) == sorted(in_rows.clone()),
                "{order} differs in {unit}s{}",
                describe(&settings, &table)
            );
        }
        Ok(())
    });
}

#[test]
fn tiles_agree_with_the_samples_in_them() {
    check(600, &CLASSES, |dice| {
        let settings = profile(dice).any_ties().tiles().finish().with("state.size", "14x12");
        let table = Table::new(&[Field::new(&settings).triangle(dice)]).text();
        let hits = run(&settings.with("traversal.order", "rows"), &table).hits();
        let trace = run(&settings, &table).unit("tile").trace("x y mask")?;
        let (sides, count) = (settings.numbers("traversal.tile"), Grid::new(&settings).count());
        let samples_of = |first, level: usize| {
            let pixels = Rectangle::at(first, [sides[2 * level], sides[2 * level + 1]]).pixels();
            pixels.flat_map(move |pixel| (0..count).map(move |sample| (0, pixel, sample)))
        };

        let mut in_masks = BTreeSet::new();
        for block in trace.records("cover") {
            let mask = block.integer("mask");
            let samples = samples_of([block.small("x"), block.small("y")], sides.len() / 2 - 1);
            in_masks.extend(
                samples.enumerate().filter(|(bit, _)| mask.bit(*bit as u64)).map(|(_, sample)| sample),
            );
        }
        ensure!(in_masks == hits, "tile masks differ from pixel masks{}", describe(&settings, &table));

        for tile in trace.records("tile") {
            let class = CLASSES[tile.small("class") as usize];
            let mut samples = samples_of([tile.small("x"), tile.small("y")], tile.small("level") as usize);
            let agrees =
                class == "refined" || samples.all(|sample| hits.contains(&sample) == (class == "accepted"));
            ensure!(agrees, "{} is not {class}{}", tile.0, describe(&settings, &table));
            dice.reach(class, true);
        }
        Ok(())
    });
}
