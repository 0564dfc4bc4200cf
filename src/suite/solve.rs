//! Solving for vertices. Points here are on the sample grid (SAMPLE-4), of which vertices can take every `step`th.

use std::ops::{Add, Index, IndexMut, Mul, Sub};

use num_integer::Integer;

use super::bench::{Bench, Shape};
use crate::{
    fault::{Domain, Key, rows::covers_any},
    profile::{Pixel, Point, Rect, Size},
};

/// A point or a direction, indexed by axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Xy(pub [i64; 2]);

impl Xy {
    /// `along` on the given axis, and `across` on the other.
    pub const fn on(axis: usize, along: i64, across: i64) -> Self {
        Self(if axis == 0 { [along, across] } else { [across, along] })
    }

    pub const fn point(self) -> Point {
        Point { x: self.0[0], y: self.0[1] }
    }

    pub fn cross(self, other: Self) -> i128 {
        i128::from(self[0]) * i128::from(other[1]) - i128::from(self[1]) * i128::from(other[0])
    }

    /// The way that an edge runs if its A and B are this, and its triangle's area is positive (SETUP-3).
    pub const fn turned(self) -> Self {
        Self([self.0[1], -self.0[0]])
    }

    pub fn length(self) -> i64 {
        self[0].abs().max(self[1].abs())
    }

    /// The same direction with another length, which stays far inside an `i64`.
    pub fn with_length(self, length: i128) -> Self {
        Self(self.0.map(|n| (i128::from(n) * length.min(1 << 44) / i128::from(self.length().max(1))) as i64))
    }
}

impl From<Point> for Xy {
    fn from(point: Point) -> Self {
        Self([point.x, point.y])
    }
}

impl Index<usize> for Xy {
    type Output = i64;

    fn index(&self, axis: usize) -> &i64 {
        &self.0[axis]
    }
}

impl IndexMut<usize> for Xy {
    fn index_mut(&mut self, axis: usize) -> &mut i64 {
        &mut self.0[axis]
    }
}

impl Add for Xy {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([self[0] + other[0], self[1] + other[1]])
    }
}

impl Sub for Xy {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self([self[0] - other[0], self[1] - other[1]])
    }
}

impl Mul<i64> for Xy {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self(self.0.map(|n| n * factor))
    }
}

/// Choosing places and sizes.
impl Bench<'_> {
    pub fn step(&self) -> i64 {
        self.grid().vertex_step()
    }

    pub fn pixels(&self, count: i32) -> i64 {
        i64::from(count) << self.grid().sample_bits
    }

    /// How far a small triangle reaches. Once that has failed a few times, any scale is tried.
    pub fn radius(&mut self) -> i64 {
        match self.attempt {
            ..12 => self.pixels(2).max(3 * self.step()),
            _ => self.dice.any_size(self.step(), self.pixels(12)),
        }
    }

    pub fn pixel_in(&mut self, rect: Rect) -> Pixel {
        let mut pick = |first: i32, end: i32| self.dice.between(first.into(), i64::from(end) - 1) as i32;
        Pixel { x: pick(rect.x0, rect.x1), y: pick(rect.y0, rect.y1) }
    }

    /// A visible pixel. Narrow registers need one near the origin.
    pub fn site(&mut self) -> Pixel {
        let visible = self.visible();
        let side = match self.attempt % 4 {
            0 | 2 => Domain::HOME,
            1 => Size::MAX_SIDE,
            _ => self.dice.any_size(1, Domain::HOME.into()) as i32,
        };
        self.pixel_in(visible.cut(Rect::at(visible.x0, visible.y0, Size::square(side))))
    }

    /// A pixel near the one that is nearest to `target`, so that little of a triangle that reaches there is seen.
    pub fn site_toward(&mut self, target: Xy) -> Pixel {
        let [x, y] = target.0.map(|n| (n >> self.grid().sample_bits).clamp(-1, Size::MAX_SIDE.into()) as i32);
        let visible = self.visible();
        let nearest = |n: i32, first: i32, end: i32| n.min(end - 1).max(first) - 2;
        self.pixel_in(
            Rect::at(nearest(x, visible.x0, visible.x1), nearest(y, visible.y0, visible.y1), Size::square(5))
                .cut(visible),
        )
    }

    /// A sample for a large triangle that heads for `target`, with as little as can be of the rest in view.
    pub fn peephole(&mut self, target: Xy) -> Xy {
        if self.domain.varies(Key::Scissor) && self.dice.one_in(2) {
            let pixel = self.pixel_in(self.domain.window);
            self.reveal(pixel);
        } else if self.dice.one_in(2) {
            let (window, side) = (self.domain.window, self.dice.between(2, 4) as i32);
            let size = Size {
                width: window.x1.min(window.x0 + side).max(1),
                height: window.y1.min(window.y0 + side).max(1),
            };
            self.set(Key::Size, |state| state.size = Some(size));
        }
        let pixel = match self.attempt % 4 {
            3 if self.dice.one_in(2) => self.site(),
            3 => self.pixel_in(self.visible()),
            2 => self.site_toward(target * -1),
            _ => self.site_toward(target),
        };
        self.scissor_to(Rect::at(pixel.x - 1, pixel.y - 1, Size::square(3)));
        self.sample_in(pixel)
    }

    /// An enabled sample of the pixel, if there is one.
    pub fn sample_in(&mut self, pixel: Pixel) -> Xy {
        let (count, enabled) = (self.rasterizer.samples(), self.rasterizer.enabled);
        let first = self.dice.below(count);
        let sample = (first..first + count).map(|s| s % count).find(|&s| enabled.has(s));
        self.grid().sample_of(pixel, sample.unwrap_or(0)).into()
    }

    pub fn any_sample(&mut self) -> Xy {
        let pixel = self.site();
        self.sample_in(pixel)
    }

    /// The last place for a vertex at or before the point.
    pub fn on_grid(&self, point: Xy) -> Xy {
        Xy(point.0.map(|n| n - self.grid().code_before(n).1))
    }

    pub fn offset(&mut self, radius: i64) -> Xy {
        Xy([0, 1].map(|_| self.dice.between(-radius, radius)))
    }

    /// A place for a vertex within about `radius` of `centre`.
    pub fn near(&mut self, centre: Xy, radius: i64) -> Xy {
        let point = centre + self.offset(radius) + Xy([self.step() / 2; 2]);
        self.on_grid(point)
    }

    /// The least and the greatest corner of a rectangle round `at` in which any triangle is in range and not too large.
    pub fn frame(&mut self, at: Xy) -> [Xy; 2] {
        let mut frame = [Xy::default(); 2];
        for axis in 0..2 {
            let ([least, greatest], longest) = (self.domain.range[axis], self.domain.longest()[axis]);
            let (radius, code) = (self.radius() / self.step(), self.grid().code_before(at[axis]).0);
            let margin = self.dice.between(0, radius.min(longest));
            let anywhere = self.dice.between(0, longest);
            let first = (code - self.dice.pick(&[margin, longest - margin, anywhere]))
                .clamp(least, greatest - longest);
            [frame[0][axis], frame[1][axis]] =
                [first, first + longest].map(|code| self.grid().coordinate(code));
        }
        frame
    }

    /// The points, moved into such a rectangle.
    pub fn framed(&mut self, at: Xy, points: [Xy; 3]) -> [Xy; 3] {
        let [low, high] = self.frame(at);
        points.map(|point| self.on_grid(Xy([0, 1].map(|axis| point[axis].clamp(low[axis], high[axis])))))
    }
}

/// Edges and triangles.
impl Bench<'_> {
    /// The start of an edge that ends at the vertex `end`, and begins at least `beyond` past the sample `at`.
    ///
    /// Its value at the sample is `value` times the least that an edge through `end` can have there. With
    /// d = (end − at) / gcd and w = (start − end) / step, that is the Diophantine equation w × d = value.
    pub fn start_of_edge(&self, at: Xy, end: Xy, value: i64, beyond: i64) -> Option<Xy> {
        let (toward, step) = (end - at, i128::from(self.step()));
        let solution = toward[0].extended_gcd(&toward[1]);
        let d = (solution.gcd != 0).then(|| toward.0.map(|n| i128::from(n / solution.gcd)))?;
        let w = [solution.y, -solution.x].map(|n| i128::from(n) * i128::from(value));
        let major = usize::from(d[1].abs() > d[0].abs());
        let needed = i128::from(toward.length() + beyond) + d[major].signum() * w[major] * step;
        let times = needed.div_euclid(d[major].abs() * step) + 1;
        let start = [0, 1].map(|axis| i128::from(end[axis]) + (w[axis] - times * d[axis]) * step);
        start.iter().all(|n| n.abs() < 1 << 44).then(|| Xy(start.map(|n| n as i64)))
    }

    /// Start and end of an edge whose A and B have the signs of `facing`, about `reach` each side of `at`. The
    /// sample lies on it, or with `value` 1 or −1, as little inside or outside it as can be.
    pub fn edge_by(&mut self, at: Xy, facing: [i64; 2], value: i64, reach: i64) -> Option<[Xy; 2]> {
        let (way, step) = (Xy(facing).turned(), self.step());
        let mut part = || self.dice.between(step.min(reach), reach);
        let (ahead, behind) = (Xy(way.0.map(|sign| sign * part())), part());
        let mut end = self.near(at + ahead, 0);
        let Some(axis) = (0..2).find(|&axis| way[axis] == 0) else {
            return Some([self.start_of_edge(at, end, value, behind / 2)?, end]);
        };
        let (code, rest) = self.grid().code_before(at[axis]);
        let code = match value * facing[axis] {
            0 => (rest == 0).then_some(code)?,
            1 => code - i64::from(rest == 0),
            _ => code + 1,
        };
        let mut start = self.near(at - way * behind, 0);
        end[axis] = self.grid().coordinate(code);
        start[axis] = end[axis];
        Some([start, end])
    }

    /// The edge with a third vertex near `at` that gives it a positive area. That vertex comes first.
    pub fn closed(&mut self, at: Xy, [start, end]: [Xy; 2]) -> [Xy; 3] {
        let radius = self.radius();
        let apex = self.near(at, radius);
        let apex = if (end - start).cross(apex - start) > 0 { apex } else { self.near(at * 2 - apex, 0) };
        [apex, start, end]
    }

    /// A small triangle whose first vertex is opposite an edge as [`Self::edge_by`] gives.
    pub fn beside(&mut self, at: Xy, facing: [i64; 2], value: i64) -> Option<[Xy; 3]> {
        let reach = self.radius();
        let edge = self.edge_by(at, facing, value, reach)?;
        Some(self.closed(at, edge))
    }

    /// A small triangle that is likely to hold `at`.
    pub fn round(&mut self, at: Xy) -> [Xy; 3] {
        let radius = self.radius();
        let (u, v) = (self.offset(radius), self.offset(radius));
        [u, v, (u + v).with_length(-i128::from(radius))].map(|offset| self.near(at + offset, 0))
    }

    /// A thin triangle from the vertex `far`, which comes first, to just past `at`.
    pub fn spike(&mut self, at: Xy, far: Xy) -> [Xy; 3] {
        let radius = self.radius();
        let (past, width) = (self.dice.between(1, radius), self.dice.any_size(self.step(), radius));
        let (base, across) =
            (at + (at - far).with_length(past.into()), (at - far).turned().with_length(width.into()));
        [far, self.near(base + across, width / 2), self.near(base - across, width / 2)]
    }

    /// Makes the first point vertex `k`, and orders the other two for an area of the given sign.
    pub fn arranged(&self, [a, mut b, mut c]: [Xy; 3], k: usize, positive: bool) -> Shape {
        if ((b - a).cross(c - a) >= 0) != positive {
            (b, c) = (c, b);
        }
        let mut points = [a, b, c];
        points.rotate_right(k);
        self.shape(points)
    }

    /// The sign of an area that is not culled, if there is one.
    pub fn shown_winding(&mut self) -> bool {
        let positive = self.dice.one_in(2);
        let front = self.rasterizer.is_front(if positive { 1 } else { -1 });
        positive != self.rasterizer.culls(front)
    }

    /// With the first point as vertex `k`, in a winding that is not culled.
    pub fn shown_as(&mut self, points: [Xy; 3], k: usize) -> Shape {
        let positive = self.shown_winding();
        self.arranged(points, k, positive)
    }

    pub fn shown(&mut self, points: [Xy; 3]) -> Shape {
        let k = self.dice.below(3);
        self.shown_as(points, k)
    }

    /// Lets triangles whose area has this sign be drawn, by way of the front face if culling is pinned.
    pub fn show(&mut self, positive: bool) {
        if self.rasterizer.culls(self.rasterizer.is_front(if positive { 1 } else { -1 })) {
            self.turn_front();
        }
    }

    pub fn turn_front(&mut self) -> Option<()> {
        use crate::profile::Winding::*;
        self.set(Key::Front, |state| {
            state.front = if state.front == Clockwise { CounterClockwise } else { Clockwise }
        })
    }

    /// A small triangle round some sample, which covers a sample.
    pub fn plain(&mut self) -> Option<Shape> {
        let at = self.any_sample();
        let points = self.round(at);
        self.covering(points)
    }

    pub fn covering(&mut self, points: [Xy; 3]) -> Option<Shape> {
        let shape = self.shown(points);
        self.such_that(shape, covers_any)
    }
}
