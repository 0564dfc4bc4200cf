//! Snapping and setup in 64-bit integers, for the triangles that provably fit them.

use std::num::Wrapping;

use super::{cover::three, divide::Converter, ramp};
use crate::{
    model::{Dropped, Rasterizer, Setup},
    profile::{BoxRounding, Channel, DepthTest, Mode, Pixel, Rect, Size, Subpixel, TieRule, YAxis, ZeroArea},
    scene::{Triangle, Vertex},
};

/// The widest and tallest triangle, in steps of the sample grid. Its edge values near its box are below 2^60.
const MAX_EXTENT: i64 = 1 << 29;

/// All that coverage and `exact` depth need of a triangle.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sketch {
    pub dropped: Option<Dropped>,
    pub(super) bounds: Rect,
    /// The first pixel of the first tile that the box overlaps.
    pub(super) origin: Pixel,
    pub(super) a: [i64; 3],
    pub(super) b: [i64; 3],
    /// Edge values at the corner of `origin`.
    pub(super) e: [i64; 3],
    pub(super) owned: [bool; 3],
    /// The sum of the edge values.
    pub(super) total: i64,
    /// Depth codes at the vertices, if depth has up to 32 bits.
    pub(super) z: [i64; 3],
    pub(super) bias: i64,
}

impl Sketch {
    /// `setup` is as the model made it, but that its box may have been cut further.
    pub fn of_setup(setup: &Setup) -> Option<Self> {
        if setup.snapped.coefficients.is_some() || setup.is_polygon() || !setup.snapped.finite {
            return None;
        }
        let z = setup.snapped.codes[Channel::DEPTH].map(|code| code as i64);
        let mut sketch = Self { z, bias: setup.interpolants.bias as i64, ..Self::default() };
        let rules = Rules::new(&setup.rasterizer, setup.bounds)?;
        rules.set_up(&setup.rasterizer, &setup.snapped.vertices, &mut sketch)?;
        Some(sketch)
    }
}

/// Makes sketches straight from the input, for a rasterizer whose [`Setup`] would have nothing to add: no value
/// but depth, and no register that can overflow.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sketcher {
    rules: Rules,
    position: Converter,
    depth: Option<Converter>,
}

impl Sketcher {
    pub fn new(rasterizer: &Rasterizer) -> Option<Self> {
        let Rasterizer { profile, layout, state, .. } = rasterizer;
        let unit = &profile.setup;
        let declared = unit.area_bits.or(unit.coefficient_bits).or(unit.constant_bits).or(profile.edge.bits);
        let uses_depth = layout.depth || state.depth_test != DepthTest::Off;
        let plain_depth = profile.interpolation.mode == Mode::Exact
            && profile.depth.format.bits() <= 32
            && rasterizer.depth.slope == 0;
        if declared.is_some() || layout.w || !layout.attributes.is_empty() || (uses_depth && !plain_depth) {
            return None;
        }
        Some(Self {
            rules: Rules::new(rasterizer, state.scissor.unwrap_or(rasterizer.screen))?,
            position: Converter::new(profile.position.format, profile.position.rounding),
            depth: uses_depth.then(|| Converter::new(profile.depth.format, profile.depth.rounding)),
        })
    }

    /// Fills `sketch`, unless the triangle is one for the model.
    #[inline(always)]
    pub fn fill(&self, rasterizer: &Rasterizer, triangle: &Triangle, sketch: &mut Sketch) -> Option<()> {
        triangle.is_plain().then_some(())?;
        let mut vertices = [Subpixel::default(); 3];
        for (vertex, Vertex { x, y, .. }) in vertices.iter_mut().zip(&triangle.vertices) {
            *vertex = rasterizer.grid.place(self.position.code(x)?, self.position.code(y)?);
        }
        self.rules.set_up(rasterizer, &vertices, sketch)?;
        let Some(depth) = &self.depth else { return Some(()) };
        for (code, vertex) in sketch.z.iter_mut().zip(&triangle.vertices) {
            *code = vertex.z.as_ref().map_or(Some(0), |z| depth.code(z))?;
        }
        sketch.bias = rasterizer.state.depth_bias.into();
        let untested = rasterizer.state.depth_test == DepthTest::Off || sketch.dropped.is_some();
        (untested || ramp::applies(rasterizer, sketch)).then_some(())
    }
}

/// What setup reads of a rasterizer, looked up once.
#[derive(Debug, Clone, Copy)]
struct Rules {
    shift: u32,
    /// Why a triangle of negative, zero and positive area is dropped.
    by_area: [Option<Dropped>; 3],
    scissor: Rect,
    /// Under TIE-1, the signs of A and of B that make an edge owned.
    sides: Option<[i64; 2]>,
}

impl Rules {
    /// `None` unless edges and area are the true ones.
    fn new(rasterizer: &Rasterizer, scissor: Rect) -> Option<Self> {
        let profile = &rasterizer.profile;
        let by_area = [-1, 0, 1].map(|area| match area {
            0 if profile.setup.zero_area == ZeroArea::Drop => Some(Dropped::ZeroArea),
            _ => rasterizer.culls(rasterizer.is_front(area)).then_some(Dropped::Culled),
        });
        let sides = match profile.edge.tie_rule {
            TieRule::Sides { top, left } => Some(
                [left, top == (profile.screen.y_axis == YAxis::Down)].map(|low| if low { 1 } else { -1 }),
            ),
            _ => None,
        };
        let rules = Self { shift: rasterizer.grid.shift(), by_area, scissor, sides };
        (profile.corners_decide() && profile.setup.area_drop_bits == 0).then_some(rules)
    }

    /// SETUP-1 to SETUP-6. `None` if the triangle is too large. Below that size, nothing here can wrap.
    #[inline(always)]
    fn set_up(&self, rasterizer: &Rasterizer, v: &[Subpixel; 3], sketch: &mut Sketch) -> Option<()> {
        let (shift, bits) = (self.shift, rasterizer.grid.sample_bits);
        let (x, y) = (three(|k| Wrapping(v[k].x)), three(|k| Wrapping(v[k].y)));
        let ends = |n: [Wrapping<i64>; 3]| [n[0].min(n[1]).min(n[2]), n[0].max(n[1]).max(n[2])];
        let (x_ends, y_ends) = (ends(x), ends(y));
        if (x_ends[1] - x_ends[0]).max(y_ends[1] - y_ends[0]).0 >= MAX_EXTENT >> shift {
            return None;
        }
        let area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
        let bounds = match self.by_area[(area.0.signum() + 1) as usize] {
            Some(reason) => Err(reason),
            None => self.bounds(rasterizer, v, [x_ends, y_ends]),
        };
        sketch.dropped = bounds.err();
        let Ok(bounds) = bounds else { return Some(()) };

        let (origin, flip) = (Pixel { x: bounds.x0 & !7, y: bounds.y0 & !7 }, area >> 63 | Wrapping(1));
        (sketch.bounds, sketch.origin, sketch.total) = (bounds, origin, (flip * area).0 << shift);
        let from = |pixel: i32, vertex: Wrapping<i64>| {
            Wrapping(i64::from(pixel) << bits) - Wrapping(vertex.0 << shift)
        };
        for (k, p, q) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let (a, b) = (flip * (y[p] - y[q]), flip * (x[q] - x[p]));
            (sketch.a[k], sketch.b[k]) = (a.0, b.0);
            sketch.e[k] = (a * from(origin.x, x[p]) + b * from(origin.y, y[p])).0;
            sketch.owned[k] = match self.sides {
                // A outweighs any B, which is below 2^29.
                Some([across, along]) => (a * Wrapping(across << 30) + b * Wrapping(along)).0 > 0,
                None => {
                    let (a, b) = (i128::from(a.0), i128::from(b.0));
                    rasterizer.owns(k, [a, b, -a * i128::from(v[p].x) - b * i128::from(v[p].y)])
                }
            };
        }
        Some(())
    }

    /// SETUP-4 and SETUP-5, given the least and greatest x and y.
    #[inline(always)]
    fn bounds(
        &self,
        rasterizer: &Rasterizer,
        v: &[Subpixel; 3],
        ends: [[Wrapping<i64>; 2]; 2],
    ) -> Result<Rect, Dropped> {
        let (grid, rounding) = (&rasterizer.grid, rasterizer.profile.setup.r#box);
        let whole_box = if rounding == BoxRounding::Samples {
            let [low, high] = grid.hull;
            let (x0, x1) = self.pixels(ends[0], [low.x, high.x], grid.sample_bits);
            let (y0, y1) = self.pixels(ends[1], [low.y, high.y], grid.sample_bits);
            let near = |pixel: i64| pixel.clamp(-1, Size::MAX_SIDE.into()) as i32;
            ((x0 <= x1) & (y0 <= y1)).then(|| Rect {
                x0: near(x0),
                y0: near(y0),
                x1: near(x1) + 1,
                y1: near(y1) + 1,
            })
        } else {
            grid.bounding_box(v, rounding)
        };
        let on_screen = whole_box.ok_or(Dropped::EmptyBox)?.cut(rasterizer.screen);
        match on_screen.cut(self.scissor) {
            bounds if !bounds.is_empty() => Ok(bounds),
            _ if on_screen.is_empty() => Err(Dropped::OffScreen),
            _ => Err(Dropped::Scissored),
        }
    }

    /// The first and last pixel along one axis whose samples, from `low` to `high`, reach between the two ends.
    #[inline(always)]
    fn pixels(&self, [least, most]: [Wrapping<i64>; 2], [low, high]: [i64; 2], bits: u32) -> (i64, i64) {
        let first = high.wrapping_sub(least.0.wrapping_shl(self.shift)).wrapping_shr(bits).wrapping_neg();
        (first, most.0.wrapping_shl(self.shift).wrapping_sub(low).wrapping_shr(bits))
    }
}
