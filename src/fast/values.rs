//! Interpolated values as one fraction of two linear terms in 128 bits, for the channels that fit that form.

use super::{Sketch, divide::divide};
use crate::{
    model::{Rasterizer, Setup},
    number::{Overflow, Wide},
    profile::{Channel, Encoding, Kind, Mode, Pixel, Point},
};

/// How far outside its box a triangle's blocks can reach, in pixels.
const MARGIN: i32 = 258;
const MAX_BITS: u32 = 123;

/// A term's value at the origin, and its gain for each step of the sample grid along x and y.
type Term = [i128; 3];

#[derive(Debug, Clone, Copy)]
struct Formula {
    numerator: Term,
    denominator: Term,
    bias: i128,
    encoding: Encoding,
    range: (i128, i128),
}

/// One triangle's channels. It keeps its memory from one to the next.
#[derive(Debug, Clone, Default)]
pub(crate) struct Values {
    origin: Point,
    formulas: Vec<Option<Formula>>,
}

impl Values {
    pub fn prepare(&mut self, setup: &Setup) {
        let (rasterizer, bounds) = (&setup.rasterizer, setup.bounds);
        self.origin = rasterizer.grid.reference_of(Pixel { x: bounds.x0, y: bounds.y0 });
        self.formulas.clear();
        self.formulas.resize(rasterizer.channels.len(), None);
        if setup.interpolants.area_reciprocal.is_none() {
            return;
        }
        let reach = bounds.size().width.max(bounds.size().height) + MARGIN;
        let step_bits = MAX_BITS - (reach.ilog2() + 1 + rasterizer.grid.sample_bits);
        let narrowed = |[at, x, y]: [Wide; 3]| {
            let fits = |value: Wide, bits: u32| (value.abs() >> bits == 0).then(|| value.as_i128());
            Some([fits(at, MAX_BITS)?, fits(x, step_bits)?, fits(y, step_bits)?])
        };
        for channel in rasterizer.given_channels() {
            let encoding = rasterizer.channels[channel].value;
            self.formulas[channel] = self.terms(setup, channel).and_then(|[numerator, denominator]| {
                Some(Formula {
                    numerator: narrowed(numerator)?,
                    denominator: narrowed(denominator)?,
                    bias: if channel == Channel::DEPTH { setup.interpolants.bias } else { 0 },
                    encoding,
                    range: (encoding.format.min(), encoding.format.max()),
                })
            });
        }
    }

    /// Depth alone, of a triangle that a [`Sketcher`](super::Sketcher) made and did not drop.
    #[inline]
    pub fn prepare_depth(&mut self, rasterizer: &Rasterizer, sketch: &Sketch) {
        let encoding = rasterizer.channels[Channel::DEPTH].value;
        let weighted =
            |edges: [i64; 3]| (0..3).map(|k| i128::from(sketch.z[k]).wrapping_mul(edges[k].into())).sum();
        let (numerator, denominator) = match sketch.total {
            // INTERP-9.
            0 => ([sketch.z[0].into(), 0, 0], [1, 0, 0]),
            // INTERP-5.
            total => ([sketch.e, sketch.a, sketch.b].map(weighted), [total.into(), 0, 0]),
        };
        let corner = |pixel: i32| i64::from(pixel) << rasterizer.grid.sample_bits;
        self.origin = Point { x: corner(sketch.origin.x), y: corner(sketch.origin.y) };
        let (bias, range) = (sketch.bias.into(), (encoding.format.min(), encoding.format.max()));
        self.formulas.clear();
        self.formulas.resize(Channel::DEPTH, None);
        self.formulas.push(Some(Formula { numerator, denominator, bias, encoding, range }));
    }

    /// The numerator and the denominator.
    fn terms(&self, setup: &Setup, channel: usize) -> Option<[[Wide; 3]; 2]> {
        let Channel { kind, linear, .. } = &setup.rasterizer.channels[channel];
        let constant = |value: Wide| [value, Wide::ZERO, Wide::ZERO];
        match (kind, setup.rasterizer.profile.interpolation.mode) {
            (Kind::Flat, _) => {
                Some([setup.unrounded(channel, self.origin).0.numerator, Wide::ONE].map(constant))
            }
            // INTERP-5 and INTERP-6.
            (_, Mode::Exact) => {
                let codes = &setup.snapped.codes;
                let q = if *kind == Kind::Perspective { codes[Channel::INV_W] } else { [1; 3] };
                let mut sums = [[Wide::ZERO; 3]; 2];
                for (k, &[a, b, _]) in setup.true_edges.iter().enumerate() {
                    for (n, edge) in [setup.true_edge_value(k, self.origin), a, b].into_iter().enumerate() {
                        let weight = Wide::from(q[k]).wrapping_mul(edge.into());
                        sums[0][n] += weight.wrapping_mul(codes[channel][k].into());
                        sums[1][n] += weight;
                    }
                }
                Some(sums)
            }
            // PLANE-4.
            (Kind::Linear, Mode::Plane) => {
                let (plane, origin) = (setup.interpolants.planes[channel], setup.interpolants.origin);
                let (start, value) = (linear.start.fraction(), linear.value.fraction());
                let step = linear.gradient.fraction() + setup.rasterizer.grid.sample_bits;
                let finest = start.max(step).max(value);
                let [dx, dy] = [plane.dx, plane.dy].map(|gradient| Wide::from(gradient) << (finest - step));
                let at_origin = (Wide::from(plane.start) << (finest - start))
                    + dx * i128::from(self.origin.x - origin.x)
                    + dy * i128::from(self.origin.y - origin.y);
                Some([[at_origin, dx, dy], constant(Wide::ONE << (finest - value))])
            }
            _ => None,
        }
    }

    /// The code of `setup.value_at`, at a point in one of the blocks of the triangle that was last prepared.
    #[inline(always)]
    pub fn code(&self, setup: &Setup, channel: usize, point: Point) -> i128 {
        self.by_formula(channel, point).unwrap_or_else(|| setup.value_at(channel, point).code)
    }

    /// As [`Values::code`], if the channel has a formula.
    #[inline(always)]
    pub fn by_formula(&self, channel: usize, point: Point) -> Option<i128> {
        let formula = self.formulas.get(channel)?.as_ref()?;
        let (x, y) = (i128::from(point.x - self.origin.x), i128::from(point.y - self.origin.y));
        let at =
            |[start, dx, dy]: &Term| start.wrapping_add(dx.wrapping_mul(x)).wrapping_add(dy.wrapping_mul(y));
        let denominator = at(&formula.denominator);
        if denominator <= 0 {
            return Some(0);
        }
        let code = divide(at(&formula.numerator), denominator, formula.encoding.rounding) + formula.bias;
        Some(match formula.encoding.overflow {
            Overflow::Saturate => code.max(formula.range.0).min(formula.range.1),
            Overflow::Wrap => formula.encoding.format.wrap(code),
        })
    }
}
