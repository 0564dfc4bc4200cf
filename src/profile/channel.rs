//! The resolved settings of each interpolated value (INTERP-1, INTERP-2, PLANE-5).

use super::{Attribute, Grid, Kind, Location, PlaneOrigin, Profile};
use crate::number::{Format, Narrowed, Overflow, Ratio, Rounding};

/// Fraction bits that an `auto` plane has beyond its value's.
const GUARD_BITS: u32 = 16;

/// How a result is put in a register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Encoding {
    pub format: Format,
    pub rounding: Rounding,
    pub overflow: Overflow,
}

impl Encoding {
    /// `narrow(round(code))`.
    pub fn put(self, code: Ratio) -> Narrowed {
        self.format.narrow(code.round(self.rounding), self.overflow)
    }

    pub const fn fraction(self) -> u32 {
        self.format.fraction()
    }
}

/// The registers of a value that is linear on the screen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Linear {
    pub value: Encoding,
    pub start: Encoding,
    pub gradient: Encoding,
}

/// Depth, 1/w or an attribute.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Channel {
    pub name: String,
    pub kind: Kind,
    pub location: Location,
    pub value: Encoding,
    /// What is interpolated outside `exact` mode: the value, or its product with 1/w (INTERP-7).
    pub linear: Linear,
}

impl Channel {
    /// A rasterizer's channels are depth, 1/w, and then the scene's attributes.
    pub const DEPTH: usize = 0;
    pub const INV_W: usize = 1;
    pub const FIRST_ATTRIBUTE: usize = 2;

    /// `z` and `inv_w` name those two values, and are `Kind::Linear`.
    pub fn new(profile: &Profile, grid: &Grid, name: &str, kind: Kind) -> Self {
        let unset = Attribute::default();
        let own = profile.attributes.get(name).unwrap_or(&unset);
        let shared = &profile.interpolation;
        let (format, location) = match name {
            "z" => (profile.depth.format, Location::Center),
            "inv_w" => (shared.inv_w_format, Location::Center),
            _ => (own.format.unwrap_or(shared.format), own.location.unwrap_or(shared.location)),
        };
        let value = Encoding {
            format,
            rounding: own.rounding.unwrap_or(shared.rounding),
            overflow: own.overflow.unwrap_or(shared.overflow),
        };

        let product = own.product_format.or(shared.product_format);
        let format = match kind {
            Kind::Perspective => product.unwrap_or_else(|| whole_product(format, shared.inv_w_format)),
            Kind::Linear | Kind::Flat => format,
        };
        let plane = &profile.plane;
        let [start_bits, gradient_bits] = plane_integer_bits(profile, grid, format);
        let auto = |integer: u32| {
            let fraction = format.fraction() + GUARD_BITS;
            let room = Format::MAX_BITS.saturating_sub(fraction).max(format.integer() + 1);
            Format::signed(integer.min(room), fraction)
        };
        let start = Encoding {
            format: own.start_format.or(plane.start_format).unwrap_or_else(|| auto(start_bits)),
            rounding: own.start_rounding.unwrap_or(plane.start_rounding),
            ..value
        };
        let gradient = Encoding {
            format: own.gradient_format.or(plane.gradient_format).unwrap_or_else(|| auto(gradient_bits)),
            rounding: own.gradient_rounding.unwrap_or(plane.gradient_rounding),
            ..value
        };
        let linear = Linear { value: Encoding { format, ..value }, start, gradient };
        Self { name: name.into(), kind, location, value, linear }
    }
}

fn whole_product(a: Format, b: Format) -> Format {
    let (integer, fraction) = (a.integer() + b.integer(), a.fraction() + b.fraction());
    if a.is_signed() || b.is_signed() {
        Format::signed(integer, fraction)
    } else {
        Format::unsigned(integer, fraction)
    }
}

/// The integer bits with which a start value, and a gradient, can never overflow (PLANE-5).
pub(super) fn plane_integer_bits(profile: &Profile, grid: &Grid, value: Format) -> [u32; 2] {
    let position = grid.vertex.bits();
    let start = match profile.plane.origin {
        PlaneOrigin::Vertex0 => 1,
        PlaneOrigin::Box | PlaneOrigin::Screen => 2 * position + 3,
    };
    [start, position + grid.vertex_bits() + 2].map(|bits| value.integer() + bits)
}

impl Profile {
    /// The register of a barycentric weight (BARY-1).
    pub(crate) fn weight_encoding(&self, grid: &Grid) -> Encoding {
        Encoding {
            format: self.barycentric.format.unwrap_or(Format::signed(2 * grid.vertex_bits() + 12, 24)),
            rounding: self.barycentric.rounding,
            overflow: self.interpolation.overflow,
        }
    }

    /// The values that a profile describes with no scene at hand: depth, 1/w, the attributes that it
    /// names, and `attribute` for all others. An attribute whose mode is open comes in both forms.
    pub(crate) fn channels(&self, grid: &Grid) -> Vec<Channel> {
        let mut channels = Vec::from(["z", "inv_w"].map(|name| Channel::new(self, grid, name, Kind::Linear)));
        let named = self.attributes.iter().filter(|(name, _)| !["z", "inv_w"].contains(&name.as_str()));
        let others = (!self.attributes.contains_key("attribute")).then_some(("attribute", None));
        for (name, mode) in others.into_iter().chain(named.map(|(name, own)| (name.as_str(), own.mode))) {
            let kinds = mode.map_or(vec![Kind::Linear, Kind::Perspective], |kind| vec![kind]);
            channels.extend(kinds.into_iter().map(|kind| Channel::new(self, grid, name, kind)));
        }
        channels
    }
}
