//! Derived widths suffice, and no fewer bits would.

use crate::adapter::{Width, describe, run, settings, width};
use crate::dice::{check, ensure};
use crate::oracle::draw_table;
use crate::oracle::number::Z;
use crate::oracle::sampling::Grid;
use crate::oracle::settings::Settings;
use crate::oracle::widths::{key, needed_by, needed_by_all};
use crate::profiles::profile;
use crate::scenes::{Field, Table};

const DECLARABLE: [&str; 4] = ["coefficient", "constant", "area", "edge"];
const SIGNALS: [&str; 6] = ["coefficient", "constant", "area", "edge", "edge.quad", "edge.tile"];

#[test]
fn the_default_profile_needs_25_48_and_49_bits() {
    let bits = SIGNALS.map(|signal| width(&Settings::default(), signal).unwrap().bits);
    assert_eq!(bits, [25, 48, 49, 49, 49, 49]);
}

#[test]
fn widths_are_what_the_neediest_of_all_triangles_on_a_tiny_grid_needs() {
    for format in ["s2.0", "u2.0", "s1.1", "u1.1", "u0.2", "u1.0", "s1.0"] {
        for pairs in [
            "",
            "sampling.origin=corner setup.box=floor,ceil",
            "state.samples=2 position.displace=true setup.zero_area=draw",
        ] {
            let settings = settings(&format!("position.format={format} traversal.tile=4x2 {pairs}"));
            if crate::oracle::refusal(&settings).is_some() {
                continue;
            }
            let format = settings.format("position.format");
            let codes: Vec<Z> = (0..1 << format.bits()).map(|i| format.least() + i).collect();
            for (signal, needed) in needed_by_all(&settings, &codes) {
                let Width { bits, witness, .. } = width(&settings, signal).unwrap();
                let right = if witness.is_some() { bits == needed } else { bits >= needed };
                assert!(right, "{signal} has {bits} bits and needs {needed}{}", describe(&settings, ""));
            }
        }
    }
}

#[test]
fn registers_of_the_derived_widths_never_overflow() {
    check(
        400,
        &["a full coefficient", "a full constant", "a full area", "a full edge", "dropped bits"],
        |dice| {
            let mut settings = profile(dice).any_ties().losses().narrow_registers().tiles().finish();
            settings
                .0
                .retain(|name, _| name != "edge.overflow" && !DECLARABLE.map(key).contains(&name.as_str()));
            let field = Field::new(&settings);
            let table =
                Table::new(&[field.huge_triangle(dice), field.huge_triangle(dice), field.triangle(dice)])
                    .text();
            let declare = |settings: &Settings, signal, less| {
                settings.with(key(signal), width(settings, signal).unwrap().bits - less)
            };

            let declared =
                DECLARABLE.iter().fold(settings.clone(), |settings, signal| declare(&settings, signal, 0));
            let outcome = run(&declared, &table).trace("tri x y mask");
            ensure!(outcome.is_ok(), "{}{}", outcome.unwrap_err(), describe(&declared, &table));
            ensure!(
                draw_table(&declared, &table).is_ok(),
                "the oracle overflows{}",
                describe(&declared, &table)
            );
            for signal in DECLARABLE {
                dice.reach(
                    &format!("a full {signal}"),
                    draw_table(&declare(&settings, signal, 1), &table).is_err(),
                );
            }
            dice.reach("dropped bits", !settings.is("edge.drop_bits", "0"));
            Ok(())
        },
    );
}

#[test]
fn each_witness_overflows_a_register_one_bit_narrower() {
    check(150, &["the model refuses a witness"], |dice| {
        let settings = profile(dice)
            .tiles()
            .finish()
            .with("traversal.anchor", "screen")
            .with("position.rounding", "floor");
        for signal in SIGNALS {
            let Width { bits, witness, .. } = width(&settings, signal).unwrap();
            let (table, size) =
                witness.ok_or(format!("{signal} has no witness{}", describe(&settings, "")))?;
            let context = || format!("{signal} has {bits} bits{}", describe(&settings, &table));

            let snapped = draw_table(&settings, &table).unwrap().remove(0).snapped;
            let displaced = u8::from(settings.is("position.displace", "true"));
            let codes = [0, 1, 2].map(|k| ["x", "y"].map(|axis| &snapped.codes[axis][k] >> displaced));
            let needed = needed_by(&settings, &Grid::new(&settings), codes.each_ref())[signal];
            ensure!(needed == bits, "the witness needs {needed}, but {}", context());

            if DECLARABLE.contains(&signal) {
                let narrower = settings.with(key(signal), bits - 1).with("state.size", size);
                let error = run(&narrower, &table).unit("triangle").trace("tri").err().unwrap_or_default();
                ensure!(error.contains(&format!("{bits} bits")), "the error is `{error}`, but {}", context());
                dice.reach("the model refuses a witness", true);
            }
        }
        Ok(())
    });
}
