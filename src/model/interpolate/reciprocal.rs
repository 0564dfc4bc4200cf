//! Reciprocal units (rules RECIP).

use crate::{
    number::{Ratio, Rounding, Wide},
    profile::Reciprocal,
};

/// The intermediate values of RECIP-4.
pub(crate) enum Step {
    Lookup { mantissa: Wide, row: u32, entry: Wide, seed: Wide },
    Newton { product: Wide, result: Wide },
}

/// `recip(d)` of a positive integer. Unless it is exact, it is r · 2^−e with the denominator 1.
pub(crate) fn of(d: i128, method: Reciprocal, rounding: Rounding) -> Ratio {
    observed(d, method, rounding, |_| {})
}

/// As [`of`], showing `see` each step that a table takes.
pub(crate) fn observed(d: i128, method: Reciprocal, rounding: Rounding, mut see: impl FnMut(Step)) -> Ratio {
    let top = d.ilog2();
    let divide = |exponent| Ratio::whole(Ratio::new(1, d).up(exponent).round(rounding)).down(exponent);
    match method {
        Reciprocal::Exact => Ratio::new(1, d),             // RECIP-1
        Reciprocal::Divide { bits } => divide(top + bits), // RECIP-2
        Reciprocal::Fixed { bits } => divide(bits),        // RECIP-3
        // RECIP-4
        Reciprocal::Table { index, entry, steps, bits } => {
            let one = Wide::ONE << bits;
            let times = |a: Wide, b: Wide| (Ratio::whole(a) * b).down(bits).round(rounding);
            let mantissa = Wide::from(d) << bits >> top;
            let row = ((mantissa - one) >> (bits - index)).as_u32();
            let held = table_entry(row, index, entry, rounding);
            let seed = held << (bits - entry);
            see(Step::Lookup { mantissa, row, entry: held, seed });
            let refined = (0..steps).fold(seed, |r, _| {
                let product = times(mantissa, r);
                let result = times(r, 2 * one - product);
                see(Step::Newton { product, result });
                result
            });
            Ratio::whole(refined).down(top + bits)
        }
    }
}

/// Entry `row` of a table with `index` address bits. It has one integer bit and `entry` fraction bits.
pub(crate) fn table_entry(row: u32, index: u32, entry: u32, rounding: Rounding) -> Wide {
    let middle = (2 << index) + 2 * row + 1;
    Ratio::new(1, middle).up(entry + index + 1).round(rounding)
}
