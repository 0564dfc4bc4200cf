//! Edge values and ties (COVER, TIE).
//!
//! By Cramer's rule, a point's barycentric weight for vertex k is the determinant of the triangle
//! with that vertex replaced by the point, over the determinant of the triangle. A sample is inside
//! if its three weights are positive after an infinitesimal nudge. Coefficients take part only
//! where they are all there is, or where the profile makes them differ from the geometry.

use num_traits::{Signed, Zero};

use super::number::{Format, Z, cut};
use super::sampling::Point;
use super::settings::Settings;

/// The determinant whose rows are (x, y, 1) of three points.
pub fn determinant([a, b, c]: [&Point; 3]) -> Z {
    &a[0] * (&b[1] - &c[1]) + &b[0] * (&c[1] - &a[1]) + &c[0] * (&a[1] - &b[1])
}

/// Three functions of a point, one for each edge.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Points on the sample grid, and σ of SETUP-3.
    Vertices([Point; 3], i32),
    /// A, B and C of each edge.
    Coefficients([[Z; 3]; 3]),
}

impl Shape {
    /// COVER-1.
    pub fn at(&self, k: usize, point: &Point, shift: i64) -> Z {
        match self {
            Self::Vertices(vertices, flip) => {
                let mut rows = vertices.each_ref();
                rows[k] = point;
                (determinant(rows) * flip) >> shift
            }
            Self::Coefficients(edges) => {
                let [a, b, c] = &edges[k];
                a * &point[0] + b * &point[1] + (c << shift)
            }
        }
    }

    /// A, B and C, read off the function at three points.
    pub fn coefficients(&self, k: usize, shift: i64) -> [Z; 3] {
        let at = |xy: [i32; 2]| self.at(k, &xy.map(Z::from), shift);
        let origin = at([0, 0]);
        [at([1, 0]) - &origin, at([0, 1]) - &origin, origin >> shift]
    }
}

/// An infinitesimal move of a sample that lies on an edge.
#[derive(Clone, Debug)]
enum Nudge {
    Along([i64; 2]),
    Toward(Point),
    /// Into the triangle across the edges marked true, and out of it across the others.
    Across([bool; 3]),
}

/// The tie rule as nudges, each infinitely smaller than the one before.
fn nudges(settings: &Settings, grid_bits: i64) -> Vec<Nudge> {
    let down = if settings.is("screen.y_axis", "down") { 1 } else { -1 };
    let sideways_then = |x, y| vec![Nudge::Along([x, 0]), Nudge::Along([0, y])];
    let then_top_left = |first| [vec![first], sideways_then(1, down)].concat();
    let n = settings.numbers("edge.tie_rule");
    match settings.text("edge.tie_rule").split(':').next().unwrap() {
        "top-left" => sideways_then(1, down),
        "bottom-left" => sideways_then(1, -down),
        "top-right" => sideways_then(-1, down),
        "bottom-right" => sideways_then(-1, -down),
        "inclusive" => vec![Nudge::Across([true; 3])],
        "exclusive" => vec![Nudge::Across([false; 3])],
        "edges" => vec![Nudge::Across([0, 1, 2].map(|k| n[k] == 1))],
        "direction" => then_top_left(Nudge::Along([n[0], n[1]])),
        "point" => then_top_left(Nudge::Toward([0, 1].map(|i| Z::from(n[i]) << grid_bits))),
        rule => panic!("unknown tie rule {rule}"),
    }
}

#[derive(Clone, Debug)]
pub struct Edges {
    /// The triangle as it was snapped or given.
    pub ideal: Shape,
    /// The triangle that the coefficient registers describe.
    pub held: Shape,
    shift: i64,
    drop_bits: i64,
    wrap_to: Option<Format>,
    nudges: Vec<Nudge>,
}

impl Edges {
    pub fn new(settings: &Settings, ideal: Shape, held: Shape, shift: i64, bits: Option<i64>) -> Self {
        let wraps = settings.is("edge.overflow", "wrap");
        Self {
            ideal,
            held,
            shift,
            drop_bits: settings.number("edge.drop_bits").unwrap(),
            wrap_to: bits.filter(|_| wraps).map(|bits| Format::signed(bits, 0)),
            nudges: nudges(settings, settings.fraction_bits() + shift),
        }
    }

    /// The true edge values, signed so that their sum is not negative (INTERP-5, INTERP-6).
    pub fn true_weights(&self, point: &Point) -> [Z; 3] {
        let weights = [0, 1, 2].map(|k| self.ideal.at(k, point, self.shift));
        if weights.iter().sum::<Z>().is_negative() { weights.map(|w| -w) } else { weights }
    }

    /// The hardware's edge value (COVER-1 to COVER-3).
    pub fn value(&self, k: usize, point: &Point) -> Z {
        let value = match &self.ideal {
            Shape::Vertices(vertices, flip) if self.drop_bits > 0 => {
                let [a, b, _] = self.held.coefficients(k, self.shift);
                let [x, y] = [0, 1].map(|i| &point[i] - &vertices[(k + 1) % 3][i]);
                (cut(&(b * flip * y), self.drop_bits) - cut(&(-a * flip * x), self.drop_bits)) * flip
            }
            _ => self.held.at(k, point, self.shift),
        };
        match self.wrap_to {
            Some(format) => format.narrow(value, "wrap").0,
            None => value,
        }
    }

    /// Whether nudging takes a point at which edge k is 0 to the inside.
    pub fn nudged_inside(&self, k: usize, point: &Point) -> bool {
        let at = |point: &Point| self.held.at(k, point, self.shift);
        let mut changes = self.nudges.iter().map(|nudge| match nudge {
            Nudge::Along(step) => at(&[0, 1].map(|i| &point[i] + step[i])) - at(point),
            Nudge::Toward(target) => at(target),
            Nudge::Across(inward) => Z::from(if inward[k] { 1 } else { -1 }),
        });
        changes.find(|change| !change.is_zero()).is_some_and(|change| change.is_positive())
    }

    /// COVER-4.
    pub fn passes(&self, k: usize, point: &Point) -> bool {
        let value = self.value(k, point);
        value.is_positive() || (value.is_zero() && self.nudged_inside(k, point))
    }
}
