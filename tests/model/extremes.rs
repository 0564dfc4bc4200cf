//! The widest profiles that the model accepts give the oracle's bits: no panic, no lost carry.

use crate::adapter::{is_too_wide, run};
use crate::compare::{VALUES, agree};
use crate::dice::{Dice, check};
use crate::oracle::settings::Settings;
use crate::profiles::profile;
use crate::scenes::{Field, Table};

/// A format of up to `most` bits, often of just that many, with its point anywhere.
fn format(dice: &mut Dice, most: i64) -> String {
    let any = dice.between(2, most);
    let bits = dice.pick(&[most, any]);
    let any = dice.between(0, bits - 1);
    let fraction = dice.pick(&[0, bits - 1, any, any]);
    format!("{}{}.{fraction}", dice.word("s s u"), bits - fraction)
}

fn reciprocal(dice: &mut Dice) -> String {
    let bits = dice.between(12, 64);
    let methods = ["divide:", "fixed:", "table:index=12,entry=12,steps=3,", "table:index=1,entry=1,steps=1,"];
    format!("{}bits={bits}", dice.pick(&methods))
}

/// Widens one key after another, and keeps each change that the model accepts for this scene's
/// values, so that the result is close to a limit of WIDTH-4.
fn widest_profile(dice: &mut Dice) -> Settings {
    let mut settings =
        profile(dice).any_ties().values().datapath("exact plane barycentric").traversal().finish();
    settings.0.retain(|key, _| !key.starts_with("attributes") && key != "position.displace");
    settings.set("position.overflow", "saturate");
    settings.set("state.size", "65536x65536");
    settings.set("state.scissor", dice.word("0,0,4,3 65532,65533,65536,65536 32764,1,32768,4"));
    let mut changes = vec![
        ("position.format", dice.word("s32.0 s16.16 u16.16 u32.0 s24.8").into()),
        ("sampling.pattern", dice.word("standard [[0.99609375,-0.99609375],[0,0.00390625]]").into()),
        ("interpolation.format", format(dice, 64)),
        ("interpolation.inv_w_format", format(dice, 64)),
        ("depth.format", format(dice, 64)),
        ("interpolation.product_format", format(dice, 120)),
        ("plane.start_format", format(dice, 120)),
        ("plane.gradient_format", format(dice, 120)),
        ("barycentric.format", format(dice, 120)),
        ("reciprocal.area", reciprocal(dice)),
        ("reciprocal.w", reciprocal(dice)),
        ("state.depth_slope_bias", dice.word("32767.99 -40000 0.00002").into()),
    ];
    settings.0.remove("state.samples");
    let probe = Table::new(&[[[0; 2]; 3]]).with("w", ones).with("z", ones).with("a", ones).text();
    while !changes.is_empty() {
        let (key, value): (&str, String) = changes.swap_remove(dice.below(changes.len()));
        let wider = settings.with(key, value);
        match run(&wider, &probe).trace("tri") {
            Err(error) if is_too_wide(&error) => dice.reach("a limit", true),
            Ok(_) if dice.percent(20) => {}
            _ => settings = wider,
        }
    }
    settings
}

fn ones() -> [String; 3] {
    ["1"; 3].map(String::from)
}

/// Adds depth, 1/w and two attributes, each anywhere in its format.
fn with_wide_values(dice: &mut Dice, settings: &Settings, table: Table) -> String {
    let add = |table: Table, name| table.with_attribute(dice, name, settings.register(name).format);
    ["z", "inv_w", "a", "b"].into_iter().fold(table, add).text()
}

#[test]
fn the_widest_formats_on_the_largest_screen() {
    check(400, &["a limit", "a wide triangle", "an overflowed value", "a setup flag"], |dice| {
        let mut settings = widest_profile(dice);
        if dice.percent(25) && !settings.is("traversal.order", "edge-walk") {
            settings.set("edge.overflow", "wrap");
            settings.set("setup.area_bits", dice.word("2 8 60"));
            settings.set("edge.drop_bits", dice.word("0 32"));
        }
        let field = Field::new(&settings);
        let table = Table::new(&[field.huge_triangle(dice), field.triangle(dice)]);
        let table = with_wide_values(dice, &settings, table);
        agree(dice, &settings, &table, "quad", &format!("{VALUES} e0 e1.sample"))
    });
}

#[test]
fn the_widest_coefficients() {
    check(300, &["a wrapped coefficient", "an overflowed value", "an error in area"], |dice| {
        let mut settings = widest_profile(dice).with("plane.origin", dice.word("box screen"));
        if dice.percent(60) && !settings.is("traversal.order", "edge-walk") {
            settings.set("edge.overflow", "wrap");
        }
        if dice.percent(50) {
            settings.set("setup.coefficient_bits", 64);
            for key in ["setup.constant_bits", "setup.area_bits", "edge.bits"] {
                settings.set(key, dice.word("64 100 112 112"));
            }
        }
        let table = Table::wide_coefficients(dice);
        let table = with_wide_values(dice, &settings, table);
        agree(dice, &settings, &table, "quad", &format!("{VALUES} e0 e1.sample"))
    });
}
