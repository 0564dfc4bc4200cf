//! Rounding (NUM-2).

use std::cmp::Ordering;

use super::Wide;
use crate::keyword::keywords;

keywords! {
    /// How a fraction becomes an integer.
    pub(crate) enum Rounding: "rounding" {
        NearestEven = "nearest-even",
        NearestUp = "nearest-up",
        NearestAway = "nearest-away",
        Floor = "floor",
        Ceil = "ceil",
        TowardZero = "toward-zero",
        AddHalfTowardZero = "add-half-toward-zero",
    }
}

impl Rounding {
    /// Rounds the number that is `floor` plus a rest in [0, 1). `half` is how the rest compares with
    /// one half, and `whole` says that it is 0.
    pub(super) fn apply(self, floor: Wide, half: Ordering, whole: bool) -> Wide {
        let negative = floor < 0;
        let nearest = |tie_up: bool| half.is_gt() || (half.is_eq() && tie_up);
        let up = match self {
            Self::NearestEven => nearest(floor & 1 == 1),
            Self::NearestUp => nearest(true),
            Self::NearestAway => nearest(!negative),
            Self::Floor => false,
            Self::Ceil => !whole,
            Self::TowardZero => negative && !whole,
            Self::AddHalfTowardZero => {
                let floor_of_sum = floor + i128::from(half.is_ge());
                return floor_of_sum + i128::from(floor_of_sum < 0 && half.is_ne());
            }
        };
        floor + i128::from(up)
    }

    /// Rounds `numerator / denominator`. The denominator is positive.
    pub fn divide(self, numerator: Wide, denominator: Wide) -> Wide {
        let floor = if denominator & (denominator - 1) == 0 {
            numerator >> denominator.trailing_zeros()
        } else {
            numerator.div_euclid(denominator)
        };
        let rest = numerator - floor * denominator;
        self.apply(floor, rest.cmp(&(denominator - rest)), rest == 0)
    }

    pub const fn is_nearest(self) -> bool {
        matches!(self, Self::NearestEven | Self::NearestUp | Self::NearestAway)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rounding_agrees_with_floats_on_twelfths() {
        type Reference = fn(f64) -> f64;
        let references: [(Rounding, Reference); 7] = [
            (Rounding::NearestEven, f64::round_ties_even),
            (Rounding::NearestUp, |t| (t + 0.5).floor()),
            (Rounding::NearestAway, f64::round),
            (Rounding::Floor, f64::floor),
            (Rounding::Ceil, f64::ceil),
            (Rounding::TowardZero, f64::trunc),
            (Rounding::AddHalfTowardZero, |t| (t + 0.5).trunc()),
        ];
        for (rounding, reference) in references {
            for (n, d) in (-60..60).flat_map(|n| [1, 4, 12].map(|d| (n, d))) {
                let expected = reference(f64::from(n) / f64::from(d)) as i128;
                assert_eq!(rounding.divide(n.into(), d.into()), expected, "{rounding} {n}/{d}");
            }
        }
    }
}
