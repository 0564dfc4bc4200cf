//! Depth, 1/w and attributes at a point (INTERP, DEPTH-1, DEPTH-2).

use std::collections::BTreeMap;

use num_traits::Signed;

use super::edges::Edges;
use super::linear::{Datapath, Linear, dot};
use super::number::{Format, Register, Z, decimal, ratio, round, scaled, times, whole};
use super::reciprocal::reciprocal;
use super::sampling::{Grid, Point};
use super::settings::Settings;
use super::setup::Setup;
use super::snap::Snapped;
use super::table::Row;

/// A code with its flags (INTERP-8).
#[derive(Clone, Debug)]
pub struct Flagged {
    pub code: Z,
    pub flags: u8,
}

const OVERFLOWED: u8 = 1;
const NOT_POSITIVE: u8 = 2;

impl From<(Z, bool)> for Flagged {
    fn from((code, overflowed): (Z, bool)) -> Self {
        Self { code, flags: if overflowed { OVERFLOWED } else { 0 } }
    }
}

/// One value of a triangle.
#[derive(Clone, Debug)]
pub struct Interpolant {
    /// INTERP-2.
    pub kind: String,
    /// INTERP-4.
    pub location: String,
    register: Register,
    codes: [Z; 3],
    /// What is interpolated linearly: the codes, or their products with 1/w (INTERP-7).
    pub linear: Linear,
}

#[derive(Clone, Debug)]
pub struct Values {
    pub by_name: BTreeMap<String, Interpolant>,
    /// `None` if the triangle is dropped, or its weights are 1, 0, 0.
    pub datapath: Option<Datapath>,
    pub bias: Z,
    /// Bit 0 of `setup.flags`.
    pub overflowed: bool,
}

/// The register of an attribute's products with 1/w (INTERP-7).
fn product_register(settings: &Settings, name: &str) -> Register {
    let (own, q) = (settings.register(name), settings.register("inv_w").format);
    let auto = Format {
        signed: own.format.signed || q.signed,
        ..Format::signed(own.format.integer + q.integer, own.format.fraction + q.fraction)
    };
    let declared = settings.of_value(name, "interpolation", "product_format");
    Register { format: declared.map_or(auto, Format::parse), ..own }
}

impl Values {
    pub fn new(settings: &Settings, grid: &Grid, row: &Row, snapped: &Snapped, setup: &Setup) -> Self {
        let drawn = setup.reason == "drawn";
        let datapath = (drawn && setup.has_weights).then(|| Datapath::new(settings, grid, setup));
        let mut values = Self { by_name: BTreeMap::new(), datapath, bias: Z::ZERO, overflowed: false };
        let has_w = row.has("w") || row.has("inv_w");
        for name in ["z", "inv_w"] {
            values.add(settings, snapped, name, "linear", "center");
        }
        for name in row.attributes() {
            let mode = settings.declared(&format!("attributes.{name}.mode")).unwrap_or("perspective");
            let kind = if mode == "perspective" && !has_w { "linear" } else { mode };
            let location = settings.of_value(name, "interpolation", "location").unwrap();
            values.add(settings, snapped, name, kind, location);
        }
        if drawn {
            values.bias = values.depth_bias(settings);
        }
        values
    }

    fn add(&mut self, settings: &Settings, snapped: &Snapped, name: &str, kind: &str, location: &str) {
        let (register, codes) = (settings.register(name), snapped.codes[name].clone());
        let mut linear = Linear { register: register.clone(), codes: Default::default(), plane: None };
        if let Some(datapath) = self.datapath.as_ref().filter(|_| kind != "flat") {
            linear.codes = codes.clone();
            if kind == "perspective" && !settings.is("interpolation.mode", "exact") {
                linear.register = product_register(settings, name);
                let whole_bits = register.format.fraction + settings.register("inv_w").format.fraction;
                for (code, q) in linear.codes.iter_mut().zip(&snapped.codes["inv_w"]) {
                    let product = scaled(&whole(&*code * q), linear.register.format.fraction - whole_bits);
                    let (stored, overflowed) = linear.register.store(&product);
                    *code = stored;
                    self.overflowed |= overflowed;
                }
            }
            linear.plane = datapath.plane(settings, name, &linear.register, &linear.codes);
            self.overflowed |= linear.plane.as_ref().is_some_and(|plane| plane.overflowed);
        }
        let (kind, location) = (kind.into(), location.into());
        self.by_name.insert(name.into(), Interpolant { kind, location, register, codes, linear });
    }

    /// DEPTH-1.
    fn depth_bias(&self, settings: &Settings) -> Z {
        let depth = &self.by_name["z"];
        let factor = Register::new(Format::signed(16, 16), "nearest-even", "saturate");
        let (factor, _) = factor.convert(&decimal(settings.text("state.depth_slope_bias")));
        let slope = self.datapath.as_ref().map_or(whole(0), |datapath| datapath.steepest(&depth.linear));
        let sloped = round(&scaled(&times(&factor, &slope), -16), &depth.register.rounding);
        let bias = sloped + settings.number("state.depth_bias").unwrap();
        Format::signed(depth.register.format.bits() + 1, 0).narrow(bias, "saturate").0
    }

    pub fn at(&self, settings: &Settings, edges: &Edges, name: &str, point: &Point) -> Flagged {
        let value = &self.by_name[name];
        if value.kind == "flat" {
            let provoking = if settings.is("interpolation.provoking", "last") { 2 } else { 0 };
            return (value.codes[provoking].clone(), false).into();
        }
        let (unrounded, weight_overflowed) = match &self.datapath {
            None => (whole(value.codes[0].clone()), false),
            Some(datapath) if value.kind == "linear" => datapath.unrounded(&value.linear, point),
            Some(_) if settings.is("interpolation.mode", "exact") => {
                return self.true_perspective(value, edges.true_weights(point));
            }
            Some(datapath) => return self.divided_product(settings, datapath, value, point),
        };
        let Register { format, rounding, overflow } = &value.register;
        let bias = if name == "z" { &self.bias } else { &Z::ZERO };
        let (code, overflowed) = format.narrow(round(&unrounded, rounding) + bias, overflow);
        (code, overflowed || weight_overflowed).into()
    }

    /// INTERP-6: the weights in the world are those on the screen, each over its vertex's w.
    fn true_perspective(&self, value: &Interpolant, on_screen: [Z; 3]) -> Flagged {
        let weights = [0, 1, 2].map(|k| &on_screen[k] * &self.by_name["inv_w"].codes[k]);
        let total: Z = weights.iter().sum();
        if !total.is_positive() {
            return Flagged { code: Z::ZERO, flags: NOT_POSITIVE };
        }
        value.register.store(&ratio(dot(&value.codes, &weights), total)).into()
    }

    /// INTERP-7.
    fn divided_product(
        &self,
        settings: &Settings,
        datapath: &Datapath,
        value: &Interpolant,
        point: &Point,
    ) -> Flagged {
        let inv_w = &self.by_name["inv_w"];
        let p = Flagged::from(datapath.code(&value.linear, point));
        let q = Flagged::from(datapath.code(&inv_w.linear, point));
        let result = if q.code.is_positive() {
            let quotient = times(&p.code, &reciprocal(settings, "reciprocal.w", &q.code));
            let fraction = |register: &Register| register.format.fraction;
            let scale =
                fraction(&value.register) + fraction(&inv_w.register) - fraction(&value.linear.register);
            value.register.store(&scaled(&quotient, scale)).into()
        } else {
            Flagged { code: Z::ZERO, flags: NOT_POSITIVE }
        };
        Flagged { flags: result.flags | p.flags | q.flags, ..result }
    }
}
