//! Input values become codes (SNAP).

use std::collections::BTreeMap;

use num_traits::Signed;

use super::Offence;
use super::number::{Register, Z};
use super::settings::Settings;
use super::table::{Number, Row};

#[derive(Clone, Debug, Default)]
pub struct Snapped {
    /// The three codes of `x`, `y`, `z`, `inv_w` and each attribute.
    pub codes: BTreeMap<String, [Z; 3]>,
    pub overflowed: bool,
    pub not_finite: bool,
}

pub fn snap(settings: &Settings, row: &Row, offences: &mut Vec<Offence>) -> Snapped {
    let mut snapped = Snapped::default();
    for name in ["x", "y", "z", "w", "inv_w"].into_iter().chain(row.attributes()) {
        let stored_as = if name == "w" { "inv_w" } else { name };
        snapped.codes.entry(stored_as.into()).or_default();
        if row.has(name) {
            let codes = [0, 1, 2].map(|k| {
                let number = &row.0[&format!("{name}{k}")];
                snapped.code(settings, name, number).unwrap_or_else(|| {
                    offences.push(Offence { signal: format!("{name}{k}"), bits: None });
                    Z::ZERO
                })
            });
            snapped.codes.insert(stored_as.into(), codes);
        }
    }
    if snapped.not_finite {
        snapped.codes.values_mut().for_each(|codes| *codes = Default::default());
        snapped.overflowed = false;
    }
    snapped
}

fn register(settings: &Settings, name: &str) -> Register {
    match name {
        "x" | "y" => Register::new(
            settings.format("position.format"),
            settings.text("position.rounding"),
            settings.text("position.overflow"),
        ),
        "z" => Register { rounding: settings.text("depth.rounding").into(), ..settings.register("z") },
        "w" => settings.register("inv_w"),
        _ => settings.register(name),
    }
}

impl Snapped {
    /// The code of one number, or `None` if the number is an error.
    fn code(&mut self, settings: &Settings, name: &str, number: &Number) -> Option<Z> {
        let register = register(settings, name);
        let format = register.format;
        let is_position = name == "x" || name == "y";
        let (code, overflowed) = match number {
            Number::Value(w) if name == "w" && !w.is_positive() => return None,
            Number::Value(w) if name == "w" => register.convert(&w.recip()),
            Number::Value(value) => register.convert(value),
            Number::Code(code) => format.narrow(code.clone(), &register.overflow),
            _ if settings.is("position.overflow", "error") => return None,
            Number::Infinite { negative } if is_position && register.overflow == "saturate" => {
                (if *negative { format.least() } else { format.greatest() }, true)
            }
            _ => {
                self.not_finite = true;
                (Z::ZERO, false)
            }
        };
        if overflowed && register.overflow == "error" {
            return None;
        }
        self.overflowed |= overflowed;
        let displaced = is_position && settings.is("position.displace", "true");
        Some(if displaced { code * 2 + 1 } else { code })
    }
}
