//! The lines of an explanation, and how numbers are written in them.

use std::fmt::Display;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::{
    model::Setup,
    number::{Format, Ratio, Wide, signed_bits},
    profile::Point,
};

#[derive(Default)]
pub(super) struct Page {
    pub text: String,
}

impl Page {
    pub fn heading(&mut self, heading: impl Display) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        self.text += &format!("{gap}{heading}\n");
    }

    pub fn line(&mut self, rule: &str, label: impl Display, text: impl Display) {
        self.text += &format!("  {rule:<9} {:<9} {text}\n", label.to_string());
    }

    /// Goes on with the line before.
    pub fn more(&mut self, text: impl Display) {
        self.line("", "", text);
    }
}

/// In decimal, and in hex as a register of `bits` holds it. A value that needs more bits gets them.
pub(super) fn hex(value: i128, bits: u32) -> String {
    let bits = bits.max(signed_bits(value) - u32::from(value >= 0));
    let held = value as u128 & (u128::MAX >> (128 - bits.clamp(1, 128)));
    format!("{value} ({held:#x})")
}

pub(super) fn code(code: i128, format: Format) -> String {
    hex(code, format.bits())
}

/// A code, and the value that it stands for.
pub(super) fn valued(value: i128, format: Format) -> String {
    let near = matches!(format, Format::Unorm { .. }) && value != 0 && value != format.scale();
    let decimal = cut_short(Ratio::new(value, format.scale()), if near { 9 } else { 16 });
    format!("{} = {decimal}", code(value, format))
}

/// A fraction that is yet to be rounded.
pub(super) fn fraction(ratio: Ratio) -> String {
    cut_short(ratio, 6)
}

/// Up to `places` decimals, and `...` if they do not end there.
fn cut_short(ratio: Ratio, places: u32) -> String {
    let big = |n: Wide, bits: i32| BigInt::from_signed_bytes_le(&n.to_le_bytes()) << bits.max(0);
    let scaled = big(ratio.numerator, ratio.exponent).abs() * BigInt::from(10).pow(places);
    let denominator = big(ratio.denominator, -ratio.exponent);
    let digits = format!("{:0>1$}", (&scaled / &denominator).to_string(), places as usize + 1);
    let (whole, decimals) = digits.split_at(digits.len() - places as usize);
    let sign = if ratio.numerator < 0 { "-" } else { "" };
    if (scaled % denominator).is_zero() {
        format!("{sign}{whole}.{decimals}").trim_end_matches('0').trim_end_matches('.').into()
    } else {
        format!("{sign}{whole}.{decimals}...")
    }
}

/// In pixels.
pub(super) fn position(setup: &Setup, point: Point) -> String {
    let format = Format::signed(32, setup.rasterizer.grid.sample_bits);
    format!("({}, {})", format.decimal(point.x.into()), format.decimal(point.y.into()))
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `sample 1`, or `samples 0, 2`.
pub(super) fn named(noun: &str, numbers: &[usize]) -> String {
    format!("{noun}{} {}", if numbers.len() == 1 { "" } else { "s" }, list(numbers))
}
