//! Snapping and setup in 64-bit integers, for the triangles that provably fit them.

use super::{divide::Converter, ramp};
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
    /// Goes straight from the input, where a [`Setup`] would have nothing to add: no value but depth, and
    /// nothing that can overflow or fail.
    #[inline]
    pub fn of_triangle(rasterizer: &Rasterizer, triangle: &Triangle) -> Option<Self> {
        let Rasterizer { profile, layout, state, .. } = rasterizer;
        let unit = &profile.setup;
        let declared = unit.area_bits.or(unit.coefficient_bits).or(unit.constant_bits).or(profile.edge.bits);
        if !triangle.is_plain() || declared.is_some() || layout.w || !layout.attributes.is_empty() {
            return None;
        }
        let position = Converter::new(profile.position.format, profile.position.rounding);
        let mut vertices = [Subpixel::default(); 3];
        for (vertex, Vertex { x, y, .. }) in vertices.iter_mut().zip(&triangle.vertices) {
            *vertex = rasterizer.grid.place(position.code(x)?, position.code(y)?);
        }
        let mut sketch = Self::of_vertices(rasterizer, &vertices, state.scissor)?;
        let tests_depth = state.depth_test != DepthTest::Off;
        if !layout.depth && !tests_depth {
            return Some(sketch);
        }

        if profile.interpolation.mode != Mode::Exact
            || profile.depth.format.bits() > 32
            || rasterizer.depth.slope != 0
        {
            return None;
        }
        let depth = Converter::new(profile.depth.format, profile.depth.rounding);
        for (code, vertex) in sketch.z.iter_mut().zip(&triangle.vertices) {
            *code = vertex.z.as_ref().map_or(Some(0), |z| depth.code(z))?;
        }
        sketch.bias = state.depth_bias.into();
        (!tests_depth || sketch.dropped.is_some() || ramp::applies(rasterizer, &sketch)).then_some(sketch)
    }

    /// `setup` is as the model made it, but that its box may have been cut further.
    pub fn of_setup(setup: &Setup) -> Option<Self> {
        if setup.snapped.coefficients.is_some() || setup.is_polygon() || !setup.snapped.finite {
            return None;
        }
        let sketch = Self::of_vertices(&setup.rasterizer, &setup.snapped.vertices, Some(setup.bounds))?;
        let z = setup.snapped.codes[Channel::DEPTH].map(|code| code as i64);
        Some(Self { z, bias: setup.interpolants.bias as i64, ..sketch })
    }

    /// SETUP-1 to SETUP-6, for true edges.
    #[inline(always)]
    fn of_vertices(rasterizer: &Rasterizer, v: &[Subpixel; 3], scissor: Option<Rect>) -> Option<Self> {
        let Rasterizer { profile, grid, .. } = rasterizer;
        let (shift, bits) = (grid.shift(), grid.sample_bits);
        let least = Subpixel { x: v[0].x.min(v[1].x).min(v[2].x), y: v[0].y.min(v[1].y).min(v[2].y) };
        let most = Subpixel { x: v[0].x.max(v[1].x).max(v[2].x), y: v[0].y.max(v[1].y).max(v[2].y) };
        let fits = (most.x - least.x).max(most.y - least.y) < MAX_EXTENT >> shift;
        if !fits || !profile.corners_decide() || profile.setup.area_drop_bits > 0 {
            return None;
        }

        let area =
            (v[1].x - v[0].x).wrapping_mul(v[2].y - v[0].y) - (v[2].x - v[0].x).wrapping_mul(v[1].y - v[0].y);
        let dropped = |reason| Some(Self { dropped: Some(reason), ..Self::default() });
        if area == 0 && profile.setup.zero_area == ZeroArea::Drop {
            return dropped(Dropped::ZeroArea);
        }
        if rasterizer.culls(rasterizer.is_front(area.into())) {
            return dropped(Dropped::Culled);
        }
        let whole_box = if profile.setup.r#box == BoxRounding::Samples {
            let [low, high] = grid.hull;
            let (x0, y0) =
                (-((high.x - (least.x << shift)) >> bits), -((high.y - (least.y << shift)) >> bits));
            let (x1, y1) = (((most.x << shift) - low.x) >> bits, ((most.y << shift) - low.y) >> bits);
            let near = |pixel: i64| pixel.clamp(-1, Size::MAX_SIDE.into()) as i32;
            (x0 <= x1 && y0 <= y1).then(|| Rect {
                x0: near(x0),
                y0: near(y0),
                x1: near(x1) + 1,
                y1: near(y1) + 1,
            })
        } else {
            grid.bounding_box(v, profile.setup.r#box)
        };
        let Some(whole_box) = whole_box else { return dropped(Dropped::EmptyBox) };
        let mut bounds = whole_box.cut(rasterizer.screen);
        if bounds.is_empty() {
            return dropped(Dropped::OffScreen);
        }
        if let Some(scissor) = scissor {
            bounds = bounds.cut(scissor);
            if bounds.is_empty() {
                return dropped(Dropped::Scissored);
            }
        }

        let origin = Pixel { x: bounds.x0 & !7, y: bounds.y0 & !7 };
        let mut sketch = Self { bounds, origin, total: area.abs() << shift, ..Self::default() };
        let flip = area >> 63 | 1;
        let (x, y) = (i64::from(origin.x) << bits, i64::from(origin.y) << bits);
        for k in 0..3 {
            let (p, q) = (v[(k + 1) % 3], v[(k + 2) % 3]);
            let (a, b) = (flip.wrapping_mul(p.y - q.y), flip.wrapping_mul(q.x - p.x));
            (sketch.a[k], sketch.b[k]) = (a, b);
            sketch.e[k] = a.wrapping_mul(x - (p.x << shift)) + b.wrapping_mul(y - (p.y << shift));
            sketch.owned[k] = match profile.edge.tie_rule {
                TieRule::Sides { top, left } => {
                    let low_y = top == (profile.screen.y_axis == YAxis::Down);
                    let (across, along) = (if left { a } else { -a }, if low_y { b } else { -b });
                    (across > 0) | ((across == 0) & (along > 0))
                }
                _ => {
                    let (a, b) = (i128::from(a), i128::from(b));
                    rasterizer.owns(k, [a, b, -a * i128::from(p.x) - b * i128::from(p.y)])
                }
            };
        }
        Some(sketch)
    }
}
