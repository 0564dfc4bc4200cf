//! An outline as the sides that a row of samples crosses (POLY-4, POLY-5, SCAN-2).

use crate::{
    model::{
        Rasterizer,
        polygon::{self, Exact, Stretch},
    },
    number::{Ratio, Rounding, Wide},
    profile::{FillRule, Grid, Pixel, Point, Rect, Subpixel, TieRule},
};

/// A closed outline, and the rules that say which samples it covers.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(super) sides: Vec<Side>,
    odd_even: bool,
    /// Whether samples on the outline are covered, if the tie rule says that outright.
    on_outline: Option<bool>,
}

/// A stretch of the outline on the line `a · X + b · Y + c = 0` of the sample grid, with `a` ≥ 0.
#[derive(Debug)]
pub(super) struct Side {
    a: i128,
    b: i128,
    c: i128,
    /// What crossing it toward +x adds to the winding number.
    winding: i32,
    /// Whether a sample on it is nudged past it, toward +x.
    owned: bool,
    /// The least X and the greatest.
    xs: [Between; 2],
    ys: [Between; 2],
}

/// A coordinate, by the lines of the sample grid on either side of it. They are one if it is on the grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Between {
    floor: i64,
    ceil: i64,
}

impl Side {
    fn new(rasterizer: &Rasterizer, Stretch { edge: [p, q], ends }: Stretch) -> Self {
        let winding = (p.y - q.y).signum();
        let [px, py, qx, qy] = [p.x, p.y, q.x, q.y].map(i128::from);
        let [a, b, c] = [py - qy, qx - px, px * qy - qx * py].map(|n| if winding < 0 { -n } else { n });
        let shift = rasterizer.grid.shift();
        let range = |coordinate: fn(Exact) -> Wide| {
            let [from, to] = ends.map(|end| {
                let round =
                    |rounding| Ratio::new(coordinate(end), end.scale).up(shift).round(rounding).as_i64();
                Between { floor: round(Rounding::Floor), ceil: round(Rounding::Ceil) }
            });
            [from.min(to), from.max(to)]
        };
        Self {
            a,
            b,
            c: c << shift,
            winding: winding as i32,
            owned: rasterizer.nudges_into([a, b, c]),
            xs: range(|end| end.x),
            ys: range(|end| end.y),
        }
    }

    /// The first row of pixels and the last in which it can matter.
    pub fn rows(&self, grid: &Grid) -> [i64; 2] {
        [self.ys[0].floor - grid.hull[1].y, self.ys[1].ceil - grid.hull[0].y].map(|y| y >> grid.sample_bits)
    }

    fn value(&self, point: Point) -> i128 {
        self.a * i128::from(point.x) + self.b * i128::from(point.y) + self.c
    }

    /// Whether it crosses the line just past `y` if `onward`, or else just before.
    fn crosses(&self, y: i64, onward: bool) -> bool {
        let [low, high] = self.ys;
        if onward { low.ceil <= y && y < high.ceil } else { low.floor < y && y <= high.floor }
    }

    /// The least X and the greatest of the grid points that it has on the line at `y`.
    fn touches(&self, y: i64) -> Option<[i128; 2]> {
        let rest = -self.value(Point { x: 0, y });
        match self.a {
            _ if y < self.ys[0].ceil || self.ys[1].floor < y => None,
            0 => Some([self.xs[0].ceil.into(), self.xs[1].floor.into()]),
            a => (rest % a == 0).then(|| [rest / a; 2]),
        }
    }
}

impl Rasterizer {
    /// POLY-5: whether a sample on a line is nudged to where these coefficients are positive.
    fn nudges_into(&self, coefficients @ [a, b, _]: [i128; 3]) -> bool {
        match self.profile.edge.tie_rule {
            TieRule::Inclusive | TieRule::Exclusive | TieRule::Edges(_) => (a, b) > (0, 0),
            _ => self.owns(0, coefficients),
        }
    }

    /// Whether the samples of the line at `y` are nudged toward +y.
    fn nudges_onward(&self, y: i64) -> bool {
        self.nudges_into([0, 1 << self.grid.shift(), -i128::from(y)])
    }
}

impl Shape {
    pub fn new(rasterizer: &Rasterizer, outline: &[Subpixel], rule: FillRule) -> Self {
        let stretches = match rule {
            FillRule::NonExterior => polygon::outer_boundary(outline),
            FillRule::OddEven | FillRule::NonZero => polygon::edges(outline).map(Stretch::whole).collect(),
        };
        Self {
            sides: stretches.into_iter().map(|stretch| Side::new(rasterizer, stretch)).collect(),
            odd_even: rule == FillRule::OddEven,
            on_outline: match rasterizer.profile.edge.tie_rule {
                TieRule::Inclusive => Some(true),
                TieRule::Exclusive => Some(false),
                _ => None,
            },
        }
    }

    /// POLY-4 and POLY-5.
    fn decide(&self, winding: i32, touched: bool) -> bool {
        let inside = if self.odd_even { winding % 2 != 0 } else { winding != 0 };
        self.on_outline.filter(|_| touched).unwrap_or(inside)
    }

    /// Whether it covers a sample, in closed form.
    pub fn covers(&self, rasterizer: &Rasterizer, point: Point) -> bool {
        let onward = rasterizer.nudges_onward(point.y);
        let passed =
            |side: &&Side| side.crosses(point.y, onward) && side.value(point) >= i128::from(!side.owned);
        let touches = |side: &Side| {
            side.touches(point.y).is_some_and(|[low, high]| (low..=high).contains(&i128::from(point.x)))
        };
        let touched = self.on_outline.is_some() && self.sides.iter().any(touches);
        self.decide(self.sides.iter().filter(passed).map(|side| side.winding).sum(), touched)
    }

    /// SCAN-2: the first pixel and the end of each run in which it covers one sample of row `y` of `bounds`.
    /// `active` are the places of the sides that can matter in that row.
    pub(in crate::model) fn spans(
        &self,
        rasterizer: &Rasterizer,
        active: impl Iterator<Item = usize>,
        (y, sample): (i32, usize),
        bounds: Rect,
    ) -> Vec<[i32; 2]> {
        let grid = &rasterizer.grid;
        let first = grid.sample_of(Pixel { x: 0, y }, sample);
        let onward = rasterizer.nudges_onward(first.y);
        // The first pixel of the box in which a value that is `start` in pixel 0 is not negative.
        let reaches_0 = |start: i128, slope: i128| {
            (-start.div_euclid(slope << grid.sample_bits)).clamp(bounds.x0.into(), bounds.x1.into()) as i32
        };
        // From which pixel on the winding number changes, and the number of sides that the sample is on.
        let mut changes: Vec<(i32, i32, i32)> = Vec::new();
        for side in active.map(|n| &self.sides[n]) {
            if side.crosses(first.y, onward) {
                changes.push((
                    reaches_0(side.value(first) - i128::from(!side.owned), side.a),
                    side.winding,
                    0,
                ));
            }
            if let Some([low, high]) = self.on_outline.and_then(|_| side.touches(first.y)) {
                let [from, to] = [low, high + 1].map(|x| reaches_0(i128::from(first.x) - x, 1));
                changes.extend([(from, 0, 1), (to, 0, -1)]);
            }
        }
        changes.sort_unstable();

        let (mut spans, mut start) = (Vec::new(), None);
        let (mut winding, mut touching) = (0, 0);
        for here in changes.chunk_by(|a, b| a.0 == b.0) {
            winding += here.iter().map(|change| change.1).sum::<i32>();
            touching += here.iter().map(|change| change.2).sum::<i32>();
            if self.decide(winding, touching > 0) {
                start.get_or_insert(here[0].0);
            } else {
                spans.extend(start.take().map(|start| [start, here[0].0]));
            }
        }
        spans
    }
}
