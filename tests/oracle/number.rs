//! Formats, rounding and narrowing (NUM).

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// An unbounded integer.
pub type Z = BigInt;
/// An exact fraction. Its denominator is positive, but it need not be in lowest terms.
pub type Q = BigRational;

/// `top / bottom`. It is left unreduced, since reducing would take most of the oracle's time.
pub fn ratio(top: impl Into<Z>, bottom: impl Into<Z>) -> Q {
    let (top, bottom): (Z, Z) = (top.into(), bottom.into());
    assert!(!bottom.is_zero(), "the oracle divided by zero");
    Q::new_raw(top * bottom.signum(), bottom.abs())
}

pub fn whole(n: impl Into<Z>) -> Q {
    ratio(n, 1)
}

pub fn two_to(n: i64) -> Z {
    Z::one() << n
}

/// `t · 2^n`, for `n` of either sign.
pub fn scaled(t: &Q, n: i64) -> Q {
    Q::new_raw(t.numer() << n.max(0), t.denom() << (-n).max(0))
}

pub fn sum(a: &Q, b: &Q) -> Q {
    let top = a.numer() * b.denom() + b.numer() * a.denom();
    Q::new_raw(top, a.denom() * b.denom())
}

pub fn times(n: &Z, t: &Q) -> Q {
    Q::new_raw(n * t.numer(), t.denom().clone())
}

/// The exact value of text such as `-12.5e-3`.
pub fn decimal(text: &str) -> Q {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (before, after) = digits.split_once('.').unwrap_or((digits, ""));
    let number: Z = format!("{before}{after}").parse().expect(text);
    whole(number) * whole(10).pow(exponent.parse::<i32>().expect(text) - after.len() as i32)
}

/// The fewest two's-complement bits that hold `n`.
pub fn signed_bits(n: &Z) -> i64 {
    let magnitude = if n.is_negative() { -n - 1 } else { n.clone() };
    magnitude.bits() as i64 + 1
}

/// `n` less its low bits (SETUP-1).
pub fn cut(n: &Z, bits: i64) -> Z {
    n - n.mod_floor(&two_to(bits))
}

/// NUM-2, as a choice between the integers on either side of `t`.
pub fn round(t: &Q, rounding: &str) -> Z {
    if rounding == "add-half-toward-zero" {
        return round(&sum(t, &ratio(1, 2)), "toward-zero");
    }
    let (below, rest) = t.numer().div_mod_floor(t.denom());
    let past_half = (&rest + &rest).cmp(t.denom());
    let nearest = |tie_goes_up: bool| past_half.is_gt() || (past_half.is_eq() && tie_goes_up);
    let up = match rounding {
        "nearest-even" => nearest(below.is_odd()),
        "nearest-up" => nearest(true),
        "nearest-away" => nearest(t.is_positive()),
        "floor" => false,
        "ceil" => true,
        "toward-zero" => t.is_negative(),
        _ => panic!("unknown rounding {rounding}"),
    };
    below + u8::from(up && !rest.is_zero())
}

/// NUM-1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub signed: bool,
    pub unorm: bool,
    pub integer: i64,
    pub fraction: i64,
}

impl Format {
    pub fn parse(text: &str) -> Self {
        let (integer, fraction) = match text.strip_prefix("unorm") {
            Some(bits) => ("0", bits),
            None => text[1..].split_once('.').expect(text),
        };
        Self {
            signed: text.starts_with('s'),
            unorm: text.starts_with("unorm"),
            integer: integer.parse().expect(text),
            fraction: fraction.parse().expect(text),
        }
    }

    pub fn signed(integer: i64, fraction: i64) -> Self {
        Self { signed: true, unorm: false, integer, fraction }
    }

    pub fn bits(self) -> i64 {
        self.integer + self.fraction
    }

    pub fn least(self) -> Z {
        if self.signed { -two_to(self.bits() - 1) } else { Z::zero() }
    }

    pub fn greatest(self) -> Z {
        self.least() + two_to(self.bits()) - 1
    }

    /// What NUM-4 multiplies an input by.
    pub fn scale(self) -> Z {
        two_to(self.fraction) - u8::from(self.unorm)
    }

    /// NUM-3, with whether the code overflowed. Under `error` it is returned as it is.
    pub fn narrow(self, code: Z, overflow: &str) -> (Z, bool) {
        let (least, greatest) = (self.least(), self.greatest());
        if least <= code && code <= greatest {
            return (code, false);
        }
        let narrowed = match overflow {
            "saturate" => code.clamp(least, greatest),
            "wrap" => (code - &least).mod_floor(&two_to(self.bits())) + least,
            "error" => code,
            _ => panic!("unknown overflow {overflow}"),
        };
        (narrowed, true)
    }
}

/// A format with the rounding and overflow that put a value in it.
#[derive(Clone, Debug)]
pub struct Register {
    pub format: Format,
    pub rounding: String,
    pub overflow: String,
}

impl Register {
    pub fn new(format: Format, rounding: &str, overflow: &str) -> Self {
        Self { format, rounding: rounding.into(), overflow: overflow.into() }
    }

    /// `narrow(round(t))`, with whether it overflowed.
    pub fn store(&self, t: &Q) -> (Z, bool) {
        self.format.narrow(round(t, &self.rounding), &self.overflow)
    }

    /// NUM-4.
    pub fn convert(&self, value: &Q) -> (Z, bool) {
        self.store(&times(&self.format.scale(), value))
    }
}
