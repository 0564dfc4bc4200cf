//! How many bits each signal of a profile needs (rules WIDTH).

mod edges;
mod error_bound;

pub(crate) use edges::EdgeWidths;
use edges::Need;
use serde::Serialize;

use super::{Channel, Grid, Kind, Mode, Profile, Reciprocal, channel::plane_integer_bits};
use crate::{Result, number::Format};

/// A signal of the datapath and its width.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Signal {
    /// Such as `coefficient`, `edge` or `z.gradient`.
    pub name: String,
    /// What it holds.
    pub about: String,
    /// The bits with which it can never overflow.
    pub bits: u32,
    /// Whether it is two's complement.
    pub signed: bool,
    /// How many of the bits are fraction.
    pub fraction_bits: u32,
    /// The width that the profile gives it, if that is not `bits` by definition.
    pub declared: Option<u32>,
    /// A triangle that overflows one bit fewer. Without one, `bits` is a format's width or an upper bound.
    pub witness: Option<Witness>,
    /// For a linear value in `plane` mode, the most codes by which it can differ from `exact` mode.
    pub error_bound: Option<u64>,
}

/// A triangle that needs all of a signal's bits.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// x and y of each vertex in pixels, as exact decimals.
    pub vertices: [[String; 2]; 3],
    /// A screen on which it does, as `WIDTHxHEIGHT`.
    pub size: String,
}

/// The signals of a profile, at the sample count of its state.
///
/// ```
/// let signals = rastergold::widths(&rastergold::Profile::default())?;
/// let edge = signals.iter().find(|signal| signal.name == "edge").unwrap();
/// assert_eq!(edge.bits, 49);
/// # Ok::<(), rastergold::Error>(())
/// ```
pub fn widths(profile: &Profile) -> Result<Vec<Signal>> {
    widths_within(profile, None)
}

/// As [`widths`], with error bounds for triangles up to `extent` pixels across.
pub(crate) fn widths_within(profile: &Profile, extent: Option<u32>) -> Result<Vec<Signal>> {
    profile.validate()?;
    let grid = Grid::new(profile, profile.state.samples)?;
    let mut signals = coverage_signals(profile, &grid);
    signals.extend(shared_signals(profile, &grid));
    for channel in profile.channels(&grid) {
        for signal in value_signals(profile, &grid, &channel, extent) {
            if !signals.iter().any(|earlier| earlier.name == signal.name) {
                signals.push(signal);
            }
        }
    }
    Ok(signals)
}

impl Signal {
    fn of(name: impl Into<String>, about: impl Into<String>, format: Format) -> Self {
        Self {
            name: name.into(),
            about: about.into(),
            bits: format.bits(),
            signed: format.is_signed(),
            fraction_bits: format.fraction(),
            declared: None,
            witness: None,
            error_bound: None,
        }
    }

    /// A register of a declared format that needs `integer` integer bits never to overflow.
    fn bounded(name: String, about: &str, declared: Format, integer: u32) -> Self {
        let signal = Self::of(name, about, Format::signed(integer, declared.fraction()));
        Self { declared: Some(declared.bits()), ..signal }
    }
}

fn coverage_signals(profile: &Profile, grid: &Grid) -> Vec<Signal> {
    let widths = EdgeWidths::new(profile, grid);
    let signal = |name: &str, about: &str, need: Need, fraction_bits, declared| Signal {
        fraction_bits,
        declared,
        witness: need.witness.map(|(codes, size)| Witness {
            vertices: codes.map(|vertex| vertex.map(|code| profile.position.format.decimal(code.into()))),
            size: size.to_string(),
        }),
        ..Signal::of(name, about, Format::signed(need.bits, 0))
    };
    let (setup, f) = (&profile.setup, grid.vertex_bits());
    let fine = f + grid.sample_bits;
    vec![
        Signal::of("position", "snapped x and y", grid.vertex),
        signal("coefficient", "A and B", widths.coefficient, f, setup.coefficient_bits),
        signal("constant", "C", widths.constant, 2 * f, setup.constant_bits),
        signal("area", "the doubled area", widths.area, 2 * f, setup.area_bits),
        signal("edge", "edge values in the box", widths.edge, fine, profile.edge.bits),
        signal("edge.quad", "edge values in helper pixels too", widths.quad, fine, None),
        signal("edge.tile", "edge values anywhere in a tile", widths.tile, fine, None),
    ]
}

/// The signals that all interpolated values use.
fn shared_signals(profile: &Profile, grid: &Grid) -> Vec<Signal> {
    let mut signals = Vec::new();
    let mode = profile.interpolation.mode;
    for (name, reciprocal) in [("area", profile.reciprocal.area), ("w", profile.reciprocal.w)] {
        if mode == Mode::Exact || reciprocal == Reciprocal::Exact {
            continue;
        }
        let format = Format::unsigned(1, reciprocal.result_bits() - 1);
        signals.push(Signal::of(format!("reciprocal.{name}"), "the reciprocal, less its exponent", format));
        if let Reciprocal::Table { index, entry, .. } = reciprocal {
            let about = format!("each of {} table entries", 1 << index);
            signals.push(Signal::of(format!("reciprocal.{name}.table"), about, Format::unsigned(1, entry)));
        }
    }
    if mode == Mode::Barycentric {
        // At the least area of 1, a weight is an edge value.
        let integer = EdgeWidths::new(profile, grid).quad.bits.saturating_sub(grid.shift()).max(1) + 1;
        let about = "a weight, in helper pixels too";
        signals.push(Signal::bounded("weight".into(), about, profile.weight_encoding(grid).format, integer));
    }
    signals
}

fn value_signals(profile: &Profile, grid: &Grid, channel: &Channel, extent: Option<u32>) -> Vec<Signal> {
    let (mode, linear) = (profile.interpolation.mode, &channel.linear);
    let about = match channel.name.as_str() {
        "z" => "depth",
        "inv_w" => "1/w",
        _ => "an attribute",
    };
    let mut name = channel.name.clone();
    let bounded = mode == Mode::Plane && channel.kind == Kind::Linear;
    let mut signals = vec![Signal {
        error_bound: bounded.then(|| error_bound::plane_error(profile, grid, linear, extent)),
        ..Signal::of(&name, about, channel.value.format)
    }];
    if mode != Mode::Exact && channel.kind == Kind::Perspective {
        name += ".product";
        signals.push(Signal::of(&name, "the attribute times 1/w", linear.value.format));
    }
    if mode == Mode::Plane && channel.kind != Kind::Flat {
        let [start, gradient] = plane_integer_bits(profile, grid, linear.value.format);
        signals.extend([
            Signal::bounded(format!("{name}.start"), "its value at the origin", linear.start.format, start),
            Signal::bounded(
                format!("{name}.gradient"),
                "its step per pixel",
                linear.gradient.format,
                gradient,
            ),
        ]);
    }
    signals
}
