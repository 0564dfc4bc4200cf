//! An exact fraction on its way to being rounded.

use std::ops::{Add, Mul};

use super::{Rounding, Wide};

/// `numerator / denominator · 2^exponent`, with a positive denominator. It is never reduced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ratio {
    pub numerator: Wide,
    pub denominator: Wide,
    pub exponent: i32,
}

impl Ratio {
    /// The denominator is not 0.
    pub fn new(numerator: impl Into<Wide>, denominator: impl Into<Wide>) -> Self {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        Self {
            numerator: if denominator < 0 { -numerator } else { numerator },
            denominator: denominator.abs(),
            exponent: 0,
        }
    }

    pub fn whole(value: impl Into<Wide>) -> Self {
        Self { numerator: value.into(), denominator: Wide::ONE, exponent: 0 }
    }

    /// Times 2^bits.
    pub fn up(self, bits: u32) -> Self {
        Self { exponent: self.exponent + bits as i32, ..self }
    }

    /// Divided by 2^bits.
    pub fn down(self, bits: u32) -> Self {
        Self { exponent: self.exponent - bits as i32, ..self }
    }

    /// The numerator that gives the same value with a lower `exponent`.
    fn numerator_at(self, exponent: i32) -> Wide {
        shifted(self.numerator, self.exponent - exponent)
    }

    pub fn round(self, rounding: Rounding) -> Wide {
        let numerator = shifted(self.numerator, self.exponent.max(0));
        rounding.divide(numerator, shifted(self.denominator, (-self.exponent).max(0)))
    }
}

/// WIDTH-4 keeps every product in range, so these checks guard the model and not the user.
const PAST_WIDTH_4: &str = "a product passed the limit of WIDTH-4";

fn shifted(value: Wide, bits: i32) -> Wide {
    let result = value << bits;
    assert!(result >> bits == value, "{PAST_WIDTH_4}");
    result
}

fn product(a: Wide, b: Wide) -> Wide {
    let size = |value: Wide| 256 - value.abs().leading_zeros();
    assert!(size(a) + size(b) < 255, "{PAST_WIDTH_4}");
    a.wrapping_mul(b)
}

impl Mul<Wide> for Ratio {
    type Output = Self;

    fn mul(self, factor: Wide) -> Self {
        Self { numerator: product(self.numerator, factor), ..self }
    }
}

impl Add for Ratio {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let term = |a: Self, b: Self| product(a.numerator_at(exponent), b.denominator);
        Self {
            numerator: term(self, other) + term(other, self),
            denominator: product(self.denominator, other.denominator),
            exponent,
        }
    }
}
