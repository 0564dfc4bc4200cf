//! Where a pixel is tested (SAMPLE).

use super::number::{Q, Z, decimal, ratio, scaled, two_to, whole};
use super::settings::Settings;

/// A position in units of 2^−G pixel.
pub type Point = [Z; 2];
/// A pixel's column and row.
pub type Pixel = [i64; 2];

/// The standard patterns as Vulkan tabulates them: from the pixel's corner, a hex digit each for
/// x and y in sixteenths.
fn standard_pattern(samples: i64) -> Vec<[Q; 2]> {
    let table = match samples {
        1 => "88",
        2 => "cc 44",
        4 => "62 e6 2a ae",
        8 => "95 7b d9 53 3d 17 bf f1",
        16 => "99 75 5a c7 36 ad db b3 6e 81 42 2c 08 f4 ef 10",
        _ => panic!("no standard pattern has {samples} samples"),
    };
    let positions = table.split(' ').map(|digits| i64::from_str_radix(digits, 16).unwrap());
    positions.map(|xy| [xy / 16, xy % 16].map(|c| ratio(c - 8, 16))).collect()
}

fn custom_pattern(text: &str) -> Vec<[Q; 2]> {
    let words = text.split(['[', ']', ',', ' ', '"']).filter(|word| !word.is_empty());
    let numbers: Vec<Q> = words.map(decimal).collect();
    numbers.chunks(2).map(|xy| [xy[0].clone(), xy[1].clone()]).collect()
}

#[derive(Clone, Debug)]
pub struct Grid {
    /// G of SAMPLE-4.
    pub bits: i64,
    pub shift: i64,
    reference: Point,
    samples: Vec<Point>,
    mask: i64,
}

impl Grid {
    pub fn new(settings: &Settings) -> Self {
        let offsets = match settings.text("sampling.pattern") {
            "standard" => standard_pattern(settings.number("state.samples").unwrap_or(1)),
            custom => custom_pattern(custom),
        };
        let origin = if settings.is("sampling.origin", "center") { ratio(1, 2) } else { whole(0) };
        let mut points = vec![[origin.clone(), origin.clone()]];
        points.extend(offsets.into_iter().map(|offset| offset.map(|c| c + &origin)));
        let holds = |bits: &i64| points.iter().flatten().all(|c| scaled(c, *bits).reduced().is_integer());
        let bits = (settings.fraction_bits()..).find(holds).unwrap();
        let mut points = points.into_iter().map(|point| point.map(|c| scaled(&c, bits).to_integer()));
        Self {
            bits,
            shift: bits - settings.fraction_bits(),
            reference: points.next().unwrap(),
            samples: points.collect(),
            mask: settings.number("state.sample_mask").unwrap_or(-1),
        }
    }

    pub fn count(&self) -> usize {
        self.samples.len()
    }

    pub fn enabled(&self, sample: usize) -> bool {
        self.mask >> sample & 1 == 1
    }

    /// A sample of a pixel, or with `None` its reference point.
    pub fn point(&self, pixel: Pixel, sample: Option<usize>) -> Point {
        let within = sample.map_or(&self.reference, |s| &self.samples[s]);
        [0, 1].map(|axis| (Z::from(pixel[axis]) << self.bits) + &within[axis])
    }

    pub fn samples(&self, pixel: Pixel) -> impl Iterator<Item = Point> {
        (0..self.count()).map(move |s| self.point(pixel, Some(s)))
    }

    /// The samples of a pixel and its reference point.
    pub fn points(&self, pixel: Pixel) -> impl Iterator<Item = Point> {
        self.samples(pixel).chain([self.point(pixel, None)])
    }

    /// A coordinate of a point, in pixels.
    pub fn in_pixels(&self, coordinate: &Z) -> Q {
        ratio(coordinate.clone(), two_to(self.bits))
    }
}
