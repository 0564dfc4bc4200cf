//! Interpolation of depth, 1/w and attributes (rules INTERP).

mod location;
mod plane;
pub(crate) mod reciprocal;
mod weights;

pub(crate) use location::Derivative;
pub(crate) use plane::Plane;

use super::Setup;
use crate::{
    Error, Result,
    number::{Narrowed, Ratio, Wide},
    profile::{Channel, Kind, Mode, Pixel, Point, Provoking, Rect},
};

/// INTERP-8.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Flags(pub u8);

impl Flags {
    pub const OVERFLOW: Self = Self(1);
    /// The perspective denominator is not positive.
    pub const BEHIND: Self = Self(2);

    const fn overflow_if(overflowed: bool) -> Self {
        Self(overflowed as u8)
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A value's code at one point, with what went wrong on the way to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Interpolated {
    pub code: i128,
    pub flags: Flags,
}

impl Interpolated {
    fn new(narrowed: Narrowed, earlier: Flags) -> Self {
        Self { code: narrowed.code, flags: earlier | Flags::overflow_if(narrowed.overflowed) }
    }
}

/// What setup prepares for interpolation. It is empty where INTERP-9 applies, and for a dropped triangle.
#[derive(Debug, Clone, Default)]
pub(crate) struct Interpolants {
    /// R, the reciprocal of |S|. Only a triangle that is drawn and has an area has one.
    pub area_reciprocal: Option<Ratio>,
    /// Outside `exact` mode, for each channel: its codes, or its products with 1/w (INTERP-7).
    pub linear: Vec<[i128; 3]>,
    /// In `plane` mode, for each channel.
    pub planes: Vec<Plane>,
    /// PLANE-1.
    pub origin: Point,
    /// DEPTH-1.
    pub bias: i128,
    /// Whether a product, start value or gradient overflowed.
    pub overflowed: bool,
}

impl Interpolants {
    pub(super) fn new(setup: &Setup) -> Result<Self> {
        let mut this = Self::default();
        let has_area = setup.has_area()?;
        if setup.dropped.is_some() {
            return Ok(this);
        }
        let profile = &setup.rasterizer.profile;
        if has_area {
            let method = profile.reciprocal.area;
            let area_reciprocal = reciprocal::of(setup.area.abs(), method, profile.reciprocal.rounding);
            this.area_reciprocal = Some(area_reciprocal);
            if profile.interpolation.mode != Mode::Exact {
                this.take_products(setup);
            }
            if profile.interpolation.mode == Mode::Plane {
                this.make_planes(setup, area_reciprocal)?;
            }
        }
        this.bias = setup.depth_bias(&this);
        Ok(this)
    }

    /// INTERP-7.
    fn take_products(&mut self, setup: &Setup) {
        let (channels, codes) = (&setup.rasterizer.channels, &setup.snapped.codes);
        self.linear.clone_from(codes);
        for (channel, linear) in channels.iter().zip(&mut self.linear) {
            if channel.kind == Kind::Perspective {
                let fraction = channel.value.fraction() + channels[Channel::INV_W].value.fraction();
                for (code, q) in linear.iter_mut().zip(codes[Channel::INV_W]) {
                    let product = (Ratio::whole(*code) * q.into()).down(fraction);
                    let product = channel.linear.value.put(product.up(channel.linear.value.fraction()));
                    self.overflowed |= product.overflowed;
                    *code = product.code;
                }
            }
        }
    }
}

impl Setup {
    /// False where INTERP-9 applies, or the last sentence of SETUP-7.
    fn has_area(&self) -> Result<bool> {
        if self.snapped.coefficients.is_none() {
            return Ok(self.area != 0);
        }
        let [a, b, c] = [0, 1, 2].map(|n| self.true_edges.iter().map(|edge| edge[n]).sum::<i128>());
        let closed = a == 0 && b == 0 && c > 0 && self.area > 0;
        if closed || self.rasterizer.given_channels().next().is_none() {
            return Ok(closed);
        }
        Err(Error::new(
            format!(
                "its A sum to {a}, its B to {b} and its C to {c}, so nothing can be interpolated over it"
            ),
            "scale the three edges alike, so that A and B each sum to 0 and C to the doubled area, \
             or leave out depth, w and attributes",
        ))
    }

    /// The value of a channel at any point.
    pub(crate) fn value_at(&self, channel: usize, point: Point) -> Interpolated {
        let value = self.rasterizer.channels[channel].value;
        let bias = if channel == Channel::DEPTH { self.interpolants.bias } else { 0 };
        let (unrounded, flags) = self.unrounded(channel, point);
        // DEPTH-2.
        let code = unrounded.round(value.rounding) + bias;
        Interpolated::new(value.format.narrow(code, value.overflow), flags)
    }

    /// The value of a channel in codes, just before it is rounded.
    pub(crate) fn unrounded(&self, channel: usize, point: Point) -> (Ratio, Flags) {
        let interpolation = &self.rasterizer.profile.interpolation;
        let at_vertex = |k: usize| (Ratio::whole(self.snapped.codes[channel][k]), Flags::default());
        match (self.rasterizer.channels[channel].kind, interpolation.mode) {
            // INTERP-3.
            (Kind::Flat, _) => at_vertex(if interpolation.provoking == Provoking::First { 0 } else { 2 }),
            // INTERP-9.
            _ if self.interpolants.area_reciprocal.is_none() => at_vertex(0),
            (Kind::Linear, Mode::Exact) => self.exact(channel, [1; 3], point),
            (Kind::Perspective, Mode::Exact) => {
                self.exact(channel, self.snapped.codes[Channel::INV_W], point)
            }
            (Kind::Linear, _) => self.linear(channel, point),
            (Kind::Perspective, _) => self.perspective(channel, point),
        }
    }

    /// INTERP-5 with equal `q`, and INTERP-6.
    fn exact(&self, channel: usize, q: [i128; 3], point: Point) -> (Ratio, Flags) {
        let weights = [0, 1, 2].map(|k| Wide::from(q[k]) * self.true_edge_value(k, point));
        let denominator: Wide = weights.iter().sum();
        if denominator <= 0 {
            return (Ratio::whole(0), Flags::BEHIND);
        }
        let numerator: Wide = weights.iter().zip(self.snapped.codes[channel]).map(|(w, code)| w * code).sum();
        (Ratio::new(numerator, denominator), Flags::default())
    }

    /// PLANE-4 or BARY-2 of the channel's codes or products, before rounding.
    pub(crate) fn linear(&self, channel: usize, point: Point) -> (Ratio, Flags) {
        match self.rasterizer.profile.interpolation.mode {
            Mode::Plane => (self.plane_at(channel, point), Flags::default()),
            _ => self.weighted(self.interpolants.linear[channel], point),
        }
    }

    /// p and q of INTERP-7.
    pub(crate) fn product_and_inv_w(&self, channel: usize, point: Point) -> [Interpolated; 2] {
        [channel, Channel::INV_W].map(|channel| {
            let (unrounded, flags) = self.linear(channel, point);
            Interpolated::new(self.rasterizer.channels[channel].linear.value.put(unrounded), flags)
        })
    }

    /// INTERP-7.
    fn perspective(&self, channel: usize, point: Point) -> (Ratio, Flags) {
        let [p, q] = self.product_and_inv_w(channel, point);
        if q.code <= 0 {
            return (Ratio::whole(0), p.flags | q.flags | Flags::BEHIND);
        }
        let (channels, method) = (&self.rasterizer.channels, &self.rasterizer.profile.reciprocal);
        let quotient = reciprocal::of(q.code, method.w, method.rounding) * p.code.into();
        let fraction = channels[channel].value.fraction() + channels[Channel::INV_W].value.fraction();
        (quotient.up(fraction).down(channels[channel].linear.value.fraction()), p.flags | q.flags)
    }

    /// The code of `z`, `inv_w` or the named attribute in pixel (`x`, `y`), covered or not. An attribute that
    /// is taken at every sample is given at sample 0. `None` if the scene has no such value, or the pixel is far off
    /// every screen.
    pub fn value(&self, name: &str, x: i32, y: i32) -> Option<i128> {
        let rasterizer = &self.rasterizer;
        let channel =
            rasterizer.given_channels().find(|&channel| rasterizer.channels[channel].name == name)?;
        let pixel = Pixel { x, y };
        let near_screen = Rect { x0: -512, y0: -512, x1: 1 << 17, y1: 1 << 17 };
        near_screen.contains(pixel).then(|| self.value_in(channel, pixel, 0).code)
    }
}
