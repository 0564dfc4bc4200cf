//! The signals between a bench and a design.

use std::collections::HashSet;

use crate::bind::word::{Field, Packing};

/// What a package says of each signal, as in `OUT_X_BITS`.
const SUFFIXES: [&str; 4] = ["", "_bits", "_lsb", "_count"];

#[derive(Debug)]
pub(super) struct Port {
    pub field: Field,
    /// Legal, and unlike any other name of the kit, in both SystemVerilog and VHDL.
    pub signal: String,
}

impl Port {
    /// Of the signal. Its first value is in its lowest bits.
    pub fn width(&self) -> usize {
        self.field.bits * self.field.count
    }

    /// Whether the signal as a whole is a signed number.
    pub fn is_signed(&self) -> bool {
        self.field.signed && self.field.count == 1
    }

    pub fn constant(&self) -> String {
        self.signal.to_ascii_uppercase()
    }

    /// The highest and lowest bit of each value, in the word and then in the signal.
    pub fn slices(&self) -> impl Iterator<Item = ([usize; 2], [usize; 2])> {
        let from = |low: usize| [low + self.field.bits - 1, low];
        (0..self.field.count).map(move |n| (from(self.field.low_of(n)), from(n * self.field.bits)))
    }

    pub fn comment(&self) -> String {
        let Field { name, bits, signed, count, .. } = &self.field;
        let sign = if *signed { " signed" } else { "" };
        match count {
            1 => format!("{name}: {bits} bit{}", if *bits == 1 { "" } else { "s" }),
            _ => format!("{name}: {count}{sign} values of {bits} bits, the first lowest"),
        }
    }
}

#[derive(Debug)]
pub(super) struct Ports {
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub triangle_bits: usize,
    pub row_bits: usize,
}

impl Ports {
    pub fn new(triangle: Packing, row: Packing) -> Self {
        let mut taken: HashSet<String> =
            ["in_valid", "in_ready", "out_valid", "out_ready"].map(String::from).into();
        let mut named = |prefix: &str, fields: Vec<Field>| -> Vec<Port> {
            fields
                .into_iter()
                .map(|field| Port { signal: signal(prefix, &field.name, &mut taken), field })
                .collect()
        };
        Self {
            inputs: named("in", triangle.fields),
            outputs: named("out", row.fields),
            triangle_bits: triangle.bits,
            row_bits: row.bits,
        }
    }

    pub fn mask(&self) -> Option<&Port> {
        self.outputs.iter().find(|port| port.field.name == "mask")
    }

    /// As the header of a text trace has them.
    pub fn value_names(&self) -> String {
        let names = self.outputs.iter().flat_map(|Port { field, .. }| {
            (0..field.count)
                .map(|n| if field.count == 1 { field.name.clone() } else { format!("{}[{n}]", field.name) })
        });
        names.collect::<Vec<_>>().join(" ")
    }

    /// The name and value of each constant of the packages.
    pub fn constants(&self) -> Vec<(String, usize)> {
        let mut all = vec![("TRIANGLE_BITS".into(), self.triangle_bits), ("ROW_BITS".into(), self.row_bits)];
        for port in self.inputs.iter().chain(&self.outputs) {
            let values = [("BITS", port.field.bits), ("LSB", port.field.low), ("COUNT", port.field.count)];
            let values = &values[..if port.field.count == 1 { 2 } else { 3 }];
            all.extend(
                values.iter().map(|&(suffix, value)| (format!("{}_{suffix}", port.constant()), value)),
            );
        }
        all
    }
}

/// The prefix keeps it from being a keyword. VHDL allows no double or final `_`, and ignores case.
fn signal(prefix: &str, name: &str, taken: &mut HashSet<String>) -> String {
    let parts = name.strip_prefix("state.").unwrap_or(name).split(['.', '_']).filter(|part| !part.is_empty());
    let plain = parts.fold(prefix.to_owned(), |name, part| format!("{name}_{part}"));
    let (mut name, mut number) = (plain.clone(), 1);
    while SUFFIXES.iter().any(|suffix| taken.contains(&format!("{name}{suffix}"))) {
        number += 1;
        name = format!("{plain}_{number}");
    }
    taken.extend(SUFFIXES.map(|suffix| format!("{name}{suffix}")));
    name
}

/// The lines, indented, with no break after the last.
pub(super) fn lines(indent: usize, lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| " ".repeat(indent) + &line).collect::<Vec<_>>().join("\n")
}
