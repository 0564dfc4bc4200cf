//! Sutherland-Hodgman clipping to the view volume (rules CLIP). Each operation is one of IEEE `f32`.

use crate::{
    profile::{Clip, ClipZ, Kind},
    scene::ClipVertex,
};

/// CLIP-1: up to 2^115, no distance and no difference of two overflows.
pub(super) const LIMIT: f32 = (1_u128 << 115) as f32;

/// One side of the view volume: `sign · position[axis] + reach · w ≥ 0`.
#[derive(Debug, Clone, Copy)]
struct Plane {
    axis: usize,
    sign: f32,
    reach: f32,
}

impl Plane {
    /// CLIP-2.
    fn distance(self, position: [f32; 4]) -> f32 {
        self.sign * position[self.axis] + self.reach * position[3]
    }
}

#[derive(Debug)]
pub(super) struct Volume([Plane; 6]);

/// A vertex on its way through the planes.
#[derive(Debug, Clone)]
struct Corner {
    vertex: ClipVertex,
    /// Each attribute times w, which is linear in clip space if the attribute is linear on the screen.
    products: Vec<f32>,
}

impl Volume {
    /// CLIP-2.
    pub fn new(clip: &Clip) -> Self {
        let near = if clip.z == ClipZ::ZeroToW { 0.0 } else { 1.0 };
        let [guard] = clip.guard_band.0;
        let planes = [
            (2, 1.0, near),
            (2, -1.0, 1.0),
            (0, 1.0, guard),
            (0, -1.0, guard),
            (1, 1.0, guard),
            (1, -1.0, guard),
        ];
        Self(planes.map(|(axis, sign, reach)| Plane { axis, sign, reach }))
    }

    pub fn holds(&self, vertex: &ClipVertex) -> bool {
        self.0.iter().all(|plane| plane.distance(vertex.position) >= 0.0) && vertex.position[3] > 0.0
    }

    /// What is left of an outline, which is nothing or at least three vertices, and the planes that cut it.
    /// `kinds` are those of the attributes.
    pub fn clip(&self, outline: Vec<ClipVertex>, kinds: &[Kind]) -> (Vec<ClipVertex>, u8) {
        if outline.iter().all(|vertex| self.holds(vertex)) {
            return (outline, 0);
        }
        let corner = |vertex: ClipVertex| Corner {
            products: vertex.attributes.iter().map(|value| value * vertex.position[3]).collect(),
            vertex,
        };
        let mut corners: Vec<Corner> = outline.into_iter().map(corner).collect();
        let mut planes = 0;
        for (n, &plane) in self.0.iter().enumerate() {
            if corners.iter().any(|corner| plane.distance(corner.vertex.position) < 0.0) {
                corners = keep_inside(&corners, plane, kinds);
                planes |= 1 << n;
            }
        }
        // CLIP-6.
        let left = corners.into_iter().map(|corner| corner.vertex).filter(|vertex| vertex.position[3] > 0.0);
        (Some(left.collect::<Vec<_>>()).filter(|left| left.len() >= 3).unwrap_or_default(), planes)
    }
}

/// CLIP-3.
fn keep_inside(corners: &[Corner], plane: Plane, kinds: &[Kind]) -> Vec<Corner> {
    let mut kept = Vec::new();
    for (p, q) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [dp, dq] = [p, q].map(|corner| plane.distance(corner.vertex.position));
        if dp >= 0.0 {
            kept.push(p.clone());
        }
        if dp > 0.0 && dq < 0.0 {
            kept.push(cut(p, q, plane, kinds));
        } else if dp < 0.0 && dq > 0.0 {
            kept.push(cut(q, p, plane, kinds));
        }
    }
    kept
}

/// CLIP-4 and CLIP-5. It does not know which way the edge runs, so its two triangles get the same bits.
fn cut(inside: &Corner, outside: &Corner, plane: Plane, kinds: &[Kind]) -> Corner {
    let (from, to) = (&inside.vertex, &outside.vertex);
    let t = plane.distance(from.position) / (plane.distance(from.position) - plane.distance(to.position));
    let between = |from: f32, to: f32| from + t * (to - from);

    let mut position = [0, 1, 2, 3].map(|axis| between(from.position[axis], to.position[axis]));
    let w = position[3];
    position[plane.axis] = -plane.sign * (plane.reach * w);

    let products: Vec<f32> =
        inside.products.iter().zip(&outside.products).map(|(&a, &b)| between(a, b)).collect();
    let attribute = |n: usize| match (kinds[n], from.attributes[n], to.attributes[n]) {
        (_, a, b) if a == b => a,
        (Kind::Linear, ..) => products[n] / w,
        (Kind::Perspective | Kind::Flat, a, b) => between(a, b),
    };
    Corner {
        vertex: ClipVertex { position, attributes: (0..kinds.len()).map(attribute).collect() },
        products,
    }
}
