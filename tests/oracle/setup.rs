//! Area, facing, registers, box and the reasons to drop a triangle (SETUP).

use num_traits::{Signed, ToPrimitive, Zero};

use super::edges::{Edges, Shape};
use super::number::{Format, Z, cut, round, signed_bits};
use super::rectangle::Rectangle;
use super::sampling::{Grid, Point};
use super::settings::Settings;
use super::snap::Snapped;
use super::table::Row;
use super::{Offence, widths};

/// SETUP-6. A reason's place in the list is its number.
pub const REASONS: [&str; 7] =
    ["drawn", "not-finite", "zero-area", "culled", "empty-box", "off-screen", "scissored"];

#[derive(Clone, Debug)]
pub struct Setup {
    pub area: Z,
    pub front: bool,
    pub coefficients: [[Z; 3]; 3],
    pub edges: Edges,
    /// The box after SETUP-5.
    pub bounds: Rectangle,
    pub reason: &'static str,
    /// False where the weights are 1, 0, 0 everywhere (INTERP-9, SETUP-7).
    pub has_weights: bool,
}

/// Snapped vertices as points of the sample grid.
pub fn vertices(snapped: &Snapped, grid: &Grid) -> [Point; 3] {
    [0, 1, 2].map(|k| ["x", "y"].map(|axis| &snapped.codes[axis][k] << grid.shift))
}

/// SETUP-4.
pub fn bounding_box(settings: &Settings, grid: &Grid, vertices: &[Point; 3]) -> Rectangle {
    let mut bounds = Rectangle::default();
    for axis in 0..2 {
        let coordinates = || vertices.iter().map(|vertex| &vertex[axis]);
        let (lo, hi) = (coordinates().min().unwrap(), coordinates().max().unwrap());
        let pixel = |c: &Z, rounding| round(&grid.in_pixels(c), rounding).to_i64().unwrap();
        let (first, last) = match settings.text("setup.box").split_once(',') {
            Some((low, high)) => (pixel(lo, low), pixel(hi, high)),
            None => (
                grid.samples([0, 0]).map(|s| pixel(&(lo - &s[axis]), "ceil")).min().unwrap(),
                grid.samples([0, 0]).map(|s| pixel(&(hi - &s[axis]), "floor")).max().unwrap(),
            ),
        };
        (bounds.first[axis], bounds.end[axis]) = (first, last + 1);
    }
    bounds
}

/// The setup registers of one triangle, which note whatever overflows under `error`.
struct Registers<'a> {
    settings: &'a Settings,
    derived: Option<widths::Widths>,
    offences: &'a mut Vec<Offence>,
}

impl Registers<'_> {
    fn bits(&self, signal: &str) -> Option<i64> {
        let derived = self.derived.as_ref().map(|widths| widths[signal]);
        self.settings.number(widths::key(signal)).or(derived)
    }

    fn hold(&mut self, signal: &str, column: String, value: Z) -> Z {
        let Some(bits) = self.bits(signal) else { return value };
        let overflow = self.settings.text("edge.overflow");
        let (held, overflowed) = Format::signed(bits, 0).narrow(value, overflow);
        if overflowed && overflow == "error" {
            self.offences.push(Offence { signal: column, bits: Some(signed_bits(&held)) });
        }
        held
    }

    fn hold_coefficients(&mut self, ideal: &Shape, shift: i64) -> [[Z; 3]; 3] {
        [0, 1, 2].map(|k| {
            let [a, b, c] = ideal.coefficients(k, shift);
            [
                self.hold("coefficient", format!("edge{k}.a"), a),
                self.hold("coefficient", format!("edge{k}.b"), b),
                self.hold("constant", format!("edge{k}.c"), c),
            ]
        })
    }
}

pub fn setup(
    settings: &Settings,
    grid: &Grid,
    row: &Row,
    snapped: &Snapped,
    offences: &mut Vec<Offence>,
) -> Setup {
    let derived = (!row.has("x")).then(|| widths::derive(settings));
    let mut registers = Registers { settings, derived, offences };
    let mut setup = if row.has("x") {
        from_vertices(&mut registers, grid, snapped)
    } else {
        from_coefficients(&mut registers, grid, row)
    };
    if snapped.not_finite {
        setup.reason = "not-finite";
    }
    setup.cut_box(settings);
    if setup.reason == "drawn" && settings.is("edge.overflow", "error") {
        for k in 0..3 {
            let points = setup.bounds.pixels().flat_map(|pixel| grid.points(pixel));
            let values = points.map(|point| setup.edges.value(k, &point));
            if registers.bits("edge").is_some() {
                registers.hold("edge", format!("e{k}"), values.max_by_key(signed_bits).unwrap());
            }
        }
    }
    setup
}

fn from_vertices(registers: &mut Registers, grid: &Grid, snapped: &Snapped) -> Setup {
    let settings = registers.settings;
    let (x, y) = (&snapped.codes["x"], &snapped.codes["y"]);
    let drop_bits = settings.number("setup.area_drop_bits").unwrap();
    let product = |i: usize, j: usize| cut(&((&x[i] - &x[0]) * (&y[j] - &y[0])), drop_bits);
    let area = registers.hold("area", "area".into(), product(1, 2) - product(2, 1));

    let clockwise = area.is_positive() == settings.is("screen.y_axis", "down");
    let front = !area.is_zero() && clockwise == settings.is("state.front", "cw");
    let culled = ["both", if front { "front" } else { "back" }].contains(&settings.text("state.cull"));
    let reason = if area.is_zero() && settings.is("setup.zero_area", "drop") {
        "zero-area"
    } else if culled {
        "culled"
    } else {
        "drawn"
    };

    let vertices = vertices(snapped, grid);
    let bounds = bounding_box(settings, grid, &vertices);
    let ideal = Shape::Vertices(vertices, if area.is_negative() { -1 } else { 1 });
    let coefficients = registers.hold_coefficients(&ideal, grid.shift);
    let intact = (0..3).all(|k| coefficients[k] == ideal.coefficients(k, grid.shift));
    let held = if intact { ideal.clone() } else { Shape::Coefficients(coefficients.clone()) };
    let edges = Edges::new(settings, ideal, held, grid.shift, registers.bits("edge"));
    Setup { has_weights: !area.is_zero(), area, front, coefficients, edges, bounds, reason }
}

/// SETUP-7.
fn from_coefficients(registers: &mut Registers, grid: &Grid, row: &Row) -> Setup {
    let settings = registers.settings;
    let given = [0, 1, 2].map(|k| ["a", "b", "c"].map(|c| row.integer(&format!("edge{k}.{c}")).unwrap()));
    let ideal = Shape::Coefficients(given.clone());
    let coefficients = registers.hold_coefficients(&ideal, grid.shift);
    let total = |i: usize| given.iter().map(|edge| &edge[i]).sum::<Z>();
    let area = registers.hold("area", "area".into(), total(2));

    let closed = total(0).is_zero() && total(1).is_zero();
    let has_weights = closed && total(2).is_positive() && area.is_positive();
    let has_values = ["z", "w", "inv_w"].iter().any(|name| row.has(name)) || !row.attributes().is_empty();
    for (signal, offends) in
        [("edge.drop_bits", !settings.is("edge.drop_bits", "0")), ("sum", has_values && !has_weights)]
    {
        registers.offences.extend(offends.then(|| Offence { signal: signal.into(), bits: None }));
    }

    let sides = ["x0", "y0", "x1", "y1"].map(|side| row.integer(&format!("box.{side}"))?.to_i64());
    let sides: Option<Vec<i64>> = sides.into_iter().collect();
    let bounds = sides.map_or(screen(settings), |sides| Rectangle::new(&sides));
    let held = Shape::Coefficients(coefficients.clone());
    let edges = Edges::new(settings, ideal, held, grid.shift, registers.bits("edge"));
    Setup { area, front: true, coefficients, edges, bounds, reason: "drawn", has_weights }
}

pub fn screen(settings: &Settings) -> Rectangle {
    let size = settings.numbers("state.size");
    Rectangle::at([0, 0], [size[0], size[1]])
}

impl Setup {
    /// SETUP-5, and the last three reasons of SETUP-6.
    fn cut_box(&mut self, settings: &Settings) {
        let sides = settings.numbers("state.scissor");
        let scissor = if sides.is_empty() { screen(settings) } else { Rectangle::new(&sides) };
        let cuts = [(self.bounds, "empty-box"), (screen(settings), "off-screen"), (scissor, "scissored")];
        for (limit, reason) in cuts {
            self.bounds = self.bounds.cut_to(limit);
            if self.bounds.is_empty() && self.reason == "drawn" {
                self.reason = reason;
            }
        }
        if self.bounds.is_empty() {
            self.bounds = Rectangle::default();
        }
    }
}
