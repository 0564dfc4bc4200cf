//! The grids that vertices and samples lie on (SNAP-2, rules SAMPLE, SETUP-4).

use super::{BoxRounding, Pixel, Profile, Rect, SampleOrigin, Size, pattern::OFFSET_BITS};
use crate::{
    Error, Result,
    number::{Format, Ratio},
};

/// A snapped vertex, with F fraction bits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Subpixel {
    pub x: i64,
    pub y: i64,
}

/// A position on the sample grid, with G fraction bits (SAMPLE-4).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub x: i64,
    pub y: i64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Grid {
    /// The format of snapped vertices. Its fraction bits are F.
    pub vertex: Format,
    pub displaced: bool,
    /// G.
    pub sample_bits: u32,
    /// The reference point of pixel (0, 0).
    pub reference: Point,
    /// The samples of pixel (0, 0).
    pub samples: Vec<Point>,
    /// The least x and y among `samples`, and the greatest.
    pub hull: [Point; 2],
}

impl Grid {
    pub fn new(profile: &Profile, samples: Option<u32>) -> Result<Self> {
        let (format, displaced) = (profile.position.format, profile.position.displace);
        let vertex_bits = format.fraction() + u32::from(displaced);
        let reference = match profile.sampling.origin {
            SampleOrigin::Center => 1 << (OFFSET_BITS - 1),
            SampleOrigin::Corner => 0,
        };
        let offsets = profile.sampling.pattern.offsets(samples)?;
        let positions: Vec<[i32; 2]> = offsets.iter().map(|offset| offset.map(|n| n + reference)).collect();

        let bits_needed = |n: i32| OFFSET_BITS.saturating_sub(n.trailing_zeros());
        if displaced && positions.iter().any(|p| p.iter().all(|&n| bits_needed(n) == vertex_bits)) {
            return Err(Error::new(
                format!("position.displace would put vertices of position.format {format} on samples"),
                "use more fraction bits or another sampling.origin, or turn position.displace off",
            ));
        }
        let all = positions.iter().flatten().chain([&reference]);
        let sample_bits = all.map(|&n| bits_needed(n)).fold(vertex_bits, u32::max);

        let scale = |n: i32| (i64::from(n) << sample_bits) >> OFFSET_BITS;
        let samples: Vec<Point> =
            positions.iter().map(|&[x, y]| Point { x: scale(x), y: scale(y) }).collect();
        let extreme = |pick: fn(i64, i64) -> i64| {
            samples.iter().fold(samples[0], |a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
        };
        Ok(Self {
            vertex: format.with_fraction(vertex_bits),
            displaced,
            sample_bits,
            reference: Point { x: scale(reference), y: scale(reference) },
            hull: [extreme(i64::min), extreme(i64::max)],
            samples,
        })
    }

    /// F.
    pub const fn vertex_bits(&self) -> u32 {
        self.vertex.fraction()
    }

    /// G − F.
    pub const fn shift(&self) -> u32 {
        self.sample_bits - self.vertex_bits()
    }

    /// The vertex that two codes of `position.format` stand for (SNAP-2).
    #[inline]
    pub fn place(&self, x: i64, y: i64) -> Subpixel {
        if self.displaced { Subpixel { x: 2 * x + 1, y: 2 * y + 1 } } else { Subpixel { x, y } }
    }

    pub const fn point_of(&self, vertex: Subpixel) -> Point {
        Point { x: vertex.x << self.shift(), y: vertex.y << self.shift() }
    }

    /// The point that is to `pixel` what `offset` is to pixel (0, 0).
    #[inline]
    pub fn point_in(&self, pixel: Pixel, offset: Point) -> Point {
        Point {
            x: (i64::from(pixel.x) << self.sample_bits) + offset.x,
            y: (i64::from(pixel.y) << self.sample_bits) + offset.y,
        }
    }

    /// SAMPLE-1.
    #[inline]
    pub fn reference_of(&self, pixel: Pixel) -> Point {
        self.point_in(pixel, self.reference)
    }

    pub fn sample_of(&self, pixel: Pixel, sample: usize) -> Point {
        self.point_in(pixel, self.samples[sample])
    }

    /// The corners of the smallest rectangle that holds every sample of `pixels` (WALK-6).
    pub fn corners(&self, pixels: Rect) -> [Point; 4] {
        let low = self.point_in(Pixel { x: pixels.x0, y: pixels.y0 }, self.hull[0]);
        let high = self.point_in(Pixel { x: pixels.x1 - 1, y: pixels.y1 - 1 }, self.hull[1]);
        [low, Point { x: high.x, ..low }, Point { y: high.y, ..low }, high]
    }

    /// The samples and reference points of the corner pixels, among which any edge has its extremes.
    pub fn extreme_points(&self, pixels: Rect) -> impl Iterator<Item = Point> {
        let Rect { x0, y0, x1, y1 } = pixels;
        let corners = [(x0, y0), (x1 - 1, y0), (x0, y1 - 1), (x1 - 1, y1 - 1)];
        corners.into_iter().flat_map(move |(x, y)| {
            let offsets = self.samples.iter().chain([&self.reference]);
            offsets.map(move |&offset| self.point_in(Pixel { x, y }, offset))
        })
    }

    /// SETUP-4, or `None` if that box is empty. Ends far off any screen are pulled in, and stay off it.
    pub fn bounding_box(&self, vertices: &[Subpixel], rounding: BoxRounding) -> Option<Rect> {
        let range = |coordinate: fn(Point) -> i64| {
            let coordinates = || vertices.iter().map(|&vertex| coordinate(self.point_of(vertex)));
            let (least, greatest) = (coordinates().min()?, coordinates().max()?);
            let pixel = |n: i64, rounding| Ratio::whole(n).down(self.sample_bits).round(rounding).as_i64();
            let (first, last) = match rounding {
                BoxRounding::Samples => (
                    -((coordinate(self.hull[1]) - least) >> self.sample_bits),
                    (greatest - coordinate(self.hull[0])) >> self.sample_bits,
                ),
                BoxRounding::Ends { low, high } => (pixel(least, low), pixel(greatest, high)),
            };
            let near = |pixel: i64| pixel.clamp(-1, Size::MAX_SIDE.into()) as i32;
            (first <= last).then(|| (near(first), near(last) + 1))
        };
        let ((x0, x1), (y0, y1)) = (range(|point| point.x)?, range(|point| point.y)?);
        Some(Rect { x0, y0, x1, y1 })
    }
}
