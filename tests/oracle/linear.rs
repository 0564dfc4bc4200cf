//! Linear interpolation in each mode (INTERP-5, PLANE, BARY).

use num_traits::Signed;

use super::edges::Shape;
use super::number::{Format, Q, Register, Z, ratio, scaled, sum, times, two_to, whole};
use super::reciprocal::reciprocal;
use super::sampling::{Grid, Point};
use super::settings::Settings;
use super::setup::Setup;

pub fn dot(a: &[Z; 3], b: &[Z; 3]) -> Z {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The setup values of one linear value in `plane` mode.
#[derive(Clone, Debug, Default)]
pub struct Plane {
    pub start: Z,
    pub gradient: [Z; 2],
    pub overflowed: bool,
    /// The start value in codes of the value, and the gradients in codes per pixel.
    start_in_codes: Q,
    pub slope: [Q; 2],
}

/// Three vertex codes and all that is needed to interpolate them.
#[derive(Clone, Debug)]
pub struct Linear {
    pub register: Register,
    pub codes: [Z; 3],
    pub plane: Option<Plane>,
}

/// What all the values of a drawn triangle with weights have in common.
#[derive(Clone, Debug)]
pub struct Datapath {
    setup: Setup,
    grid: Grid,
    mode: String,
    over_area: Q,
    pub origin: Point,
    weight: Register,
}

/// The register of a barycentric weight (BARY-1).
pub fn weight_register(settings: &Settings) -> Register {
    let auto = Format::signed(2 * settings.fraction_bits() + 12, 24);
    let format = settings.declared("barycentric.format").map_or(auto, Format::parse);
    Register::new(format, settings.text("barycentric.rounding"), settings.text("interpolation.overflow"))
}

/// The `start` or `gradient` register of a value's plane (PLANE-5).
pub fn plane_register(settings: &Settings, name: &str, value: &Register, part: &str) -> Register {
    let position = settings.format("position.format").integer + settings.fraction_bits();
    let extra = match part {
        "gradient" => position + settings.fraction_bits() + 2,
        _ if settings.is("plane.origin", "vertex0") => 1,
        _ => 2 * position + 3,
    };
    let fraction = value.format.fraction + 16;
    let auto = Format::signed((value.format.integer + extra).min(120 - fraction), fraction);
    let key = |key| settings.of_value(name, "plane", &format!("{part}_{key}"));
    Register::new(key("format").map_or(auto, Format::parse), key("rounding").unwrap(), &value.overflow)
}

impl Datapath {
    pub fn new(settings: &Settings, grid: &Grid, setup: &Setup) -> Self {
        let origin = match (settings.text("plane.origin"), &setup.edges.ideal) {
            ("vertex0", Shape::Vertices(vertices, _)) => vertices[0].clone(),
            ("box", _) => grid.point(setup.bounds.first, None),
            _ => grid.point([0, 0], None),
        };
        Self {
            setup: setup.clone(),
            grid: grid.clone(),
            mode: settings.text("interpolation.mode").into(),
            over_area: reciprocal(settings, "reciprocal.area", &setup.area.abs()),
            origin,
            weight: weight_register(settings),
        }
    }

    /// PLANE-2 and PLANE-3, if the mode is `plane`.
    pub fn plane(&self, settings: &Settings, name: &str, value: &Register, codes: &[Z; 3]) -> Option<Plane> {
        if self.mode != "plane" {
            return None;
        }
        let rises = codes.each_ref().map(|code| code - &codes[0]);
        let over_area = |weights: [Z; 3]| times(&dot(&rises, &weights), &self.over_area);
        let mut overflowed = false;
        let mut store = |part: &str, in_codes: Q| {
            let register = plane_register(settings, name, value, part);
            let finer = register.format.fraction - value.format.fraction;
            let (code, lost) = register.store(&scaled(&in_codes, finer));
            overflowed |= lost;
            (code.clone(), scaled(&whole(code), -finer))
        };
        let [(dx, slope_x), (dy, slope_y)] = [0, 1].map(|axis| {
            let per_step = over_area([0, 1, 2].map(|k| self.setup.coefficients[k][axis].clone()));
            store("gradient", scaled(&per_step, settings.fraction_bits()))
        });
        let rise = if settings.is("plane.origin", "vertex0") {
            whole(0)
        } else {
            scaled(&over_area([0, 1, 2].map(|k| self.setup.edges.value(k, &self.origin))), -self.grid.shift)
        };
        let (start, start_in_codes) = store("start", sum(&whole(codes[0].clone()), &rise));
        Some(Plane { start, gradient: [dx, dy], overflowed, start_in_codes, slope: [slope_x, slope_y] })
    }

    /// BARY-1 or INTERP-10, and whether w1 or w2 overflowed.
    pub fn weights(&self, point: &Point) -> ([Z; 3], bool) {
        let bits = self.weight.format.fraction;
        if self.mode != "barycentric" {
            let weights = self.setup.edges.true_weights(point);
            let total: Z = weights.iter().sum();
            return (weights.map(|w| self.weight.store(&ratio(w << bits, total.clone())).0), false);
        }
        let [(w1, lost1), (w2, lost2)] = [1, 2].map(|k| {
            let weight = times(&self.setup.edges.value(k, point), &self.over_area);
            self.weight.store(&scaled(&weight, bits - self.grid.shift))
        });
        let (w0, _) = self.weight.store(&whole(two_to(bits) - &w1 - &w2));
        ([w0, w1, w2], lost1 || lost2)
    }

    /// A linear value before it is rounded, and whether a weight overflowed on the way.
    pub fn unrounded(&self, linear: &Linear, point: &Point) -> (Q, bool) {
        if let Some(plane) = &linear.plane {
            let rise =
                |i: usize| scaled(&times(&(&point[i] - &self.origin[i]), &plane.slope[i]), -self.grid.bits);
            return (sum(&plane.start_in_codes, &sum(&rise(0), &rise(1))), false);
        }
        let (weights, overflowed) = if self.mode == "exact" {
            (self.setup.edges.true_weights(point), false)
        } else {
            let ([_, w1, w2], overflowed) = self.weights(point);
            ([two_to(self.weight.format.fraction) - &w1 - &w2, w1, w2], overflowed)
        };
        (ratio(dot(&linear.codes, &weights), weights.iter().sum::<Z>()), overflowed)
    }

    /// A linear value's code, and whether it or a weight overflowed.
    pub fn code(&self, linear: &Linear, point: &Point) -> (Z, bool) {
        let (value, weight_overflowed) = self.unrounded(linear, point);
        let (code, overflowed) = linear.register.store(&value);
        (code, overflowed || weight_overflowed)
    }

    /// m of DEPTH-1: the steeper slope, in codes per pixel.
    pub fn steepest(&self, linear: &Linear) -> Q {
        let true_value = |pixel| {
            let weights = self.setup.edges.true_weights(&self.grid.point(pixel, None));
            ratio(dot(&linear.codes, &weights), weights.iter().sum::<Z>())
        };
        let [x, y] = match &linear.plane {
            Some(plane) => plane.slope.clone(),
            None => [[1, 0], [0, 1]].map(|pixel| sum(&true_value(pixel), &-true_value([0, 0]))),
        };
        x.abs().max(y.abs())
    }
}
