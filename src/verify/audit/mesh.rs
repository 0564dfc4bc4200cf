//! A scene's triangles as meshes: which way each is turned, and what snapping makes of it.

use std::collections::HashMap;

use super::{
    chain::{Chain, Link},
    orient::orient,
};
use crate::{
    Dropped, Error, Pipeline, Result,
    model::{SampleMask, Setup},
    number::{Format, Overflow, Rounding},
    profile::Rect,
    scene::Triangle,
};

/// The fraction bits that vertices are compared with. No design has as many.
const FINE: u32 = 24;
const PIXEL: i64 = 1 << FINE;

/// x and y as the scene gives them, with [`FINE`] fraction bits.
pub(super) type Place = [i64; 2];

pub(super) fn in_pixels(place: Place) -> [f64; 2] {
    place.map(|n| n as f64 / PIXEL as f64)
}

#[derive(Debug, Clone)]
pub(super) struct Face {
    pub number: u64,
    pub corners: [Place; 3],
    /// Only tells apart vertices that lie behind one another.
    pub depths: [i64; 3],
    /// The sign of its area once snapped. If that is 0, the sign before, or else 1.
    pub facing: i64,
    /// −1 if it is listed the other way round than its neighbours, else 1.
    pub turn: i64,
    pub culled: bool,
}

impl Face {
    /// Doubled and signed, before snapping.
    pub fn area(&self) -> i128 {
        let [[ux, uy], [vx, vy]] = self.sides();
        ux * vy - vx * uy
    }

    fn sides(&self) -> [[i128; 2]; 2] {
        [1, 2].map(|k| [0, 1].map(|axis| i128::from(self.corners[k][axis] - self.corners[0][axis])))
    }

    /// What a hit of it adds to the winding number of the outline.
    pub const fn sign(&self) -> i64 {
        self.facing * self.turn
    }

    /// Whether the profile's snapping turns it over.
    pub fn is_folded(&self) -> bool {
        self.sign() < 0 && self.area() * i128::from(self.turn) >= 0
    }

    /// Whether some snapping could, by moving its vertices up to a pixel against each other.
    pub fn is_fragile(&self) -> bool {
        let reach: i128 = self.sides().as_flattened().iter().map(|n| n.abs()).sum();
        self.area().abs() < (reach + 2 * i128::from(PIXEL)) << FINE
    }

    /// The distance in pixels from a point to the nearest point of the triangle.
    pub fn distance(&self, [x, y]: [f64; 2]) -> f64 {
        let corners = self.corners.map(in_pixels);
        let edges = [0, 1, 2].map(|k| {
            let ([px, py], [qx, qy]) = (corners[k], corners[(k + 1) % 3]);
            let (dx, dy) = (qx - px, qy - py);
            let along = (((x - px) * dx + (y - py) * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0);
            let (ex, ey) = (px + along * dx - x, py + along * dy - y);
            (dx * (y - py) - dy * (x - px), (ex * ex + ey * ey).sqrt())
        });
        let inside = edges.iter().all(|&(side, _)| side > 0.0) || edges.iter().all(|&(side, _)| side < 0.0);
        if inside { 0.0 } else { edges.iter().map(|&(_, distance)| distance).fold(f64::MAX, f64::min) }
    }
}

/// The triangles of one test case that share a screen, a scissor and samples.
#[derive(Debug)]
pub(super) struct Mesh {
    /// In the scene's order.
    pub faces: Vec<Face>,
    /// The pixels that can be drawn.
    pub window: Rect,
    pub enabled: SampleMask,
    /// Where the profile has each sample in pixel (0, 0). It only serves to describe findings.
    pub samples: Vec<[f64; 2]>,
    /// The boxes of self-crossing polygons, which are no part of a mesh.
    pub blind: Vec<Rect>,
    pub has_depth: bool,
}

impl Mesh {
    /// The edges that are not shared with a neighbour, before culling.
    pub fn border(&self) -> Vec<Link> {
        Link::unpaired(&self.faces, |face| face.turn)
    }

    /// Its winding number is the sum of the hits' signs.
    pub fn outline(&self) -> Chain {
        Chain::new(Link::unpaired(&self.faces, |face| if face.culled { 0 } else { face.turn }))
    }

    /// The outline and the silhouettes. Its winding number is the number of hits.
    pub fn contour(&self) -> Chain {
        Chain::new(Link::unpaired(&self.faces, |face| if face.culled { 0 } else { face.facing }))
    }

    /// The pixels that hold a vertex or lie between some.
    pub fn bounds(&self) -> Rect {
        let corners = || self.faces.iter().flat_map(|face| face.corners);
        let pixel = |n: Option<i64>| (n.unwrap_or(0) >> FINE).clamp(-1, 1 << 20) as i32;
        let [x0, y0] = [0, 1].map(|axis| pixel(corners().map(|corner| corner[axis]).min()));
        let [x1, y1] = [0, 1].map(|axis| pixel(corners().map(|corner| corner[axis]).max()) + 1);
        Rect { x0, y0, x1, y1 }
    }
}

/// The faces that share a triangle's number.
#[derive(Debug, Clone, Default)]
pub(super) struct Primitive {
    pub mesh: usize,
    pub faces: std::ops::Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Meshes {
    pub meshes: Vec<Mesh>,
    /// By number.
    pub primitives: Vec<Primitive>,
}

impl Meshes {
    pub fn new(pipeline: &Pipeline) -> Result<Self> {
        let (mut all, mut known) = (Self::default(), HashMap::new());
        for triangle in pipeline.triangles()? {
            let triangle = triangle?;
            if triangle.coefficients.is_some() {
                let cause =
                    format!("triangle {} has no vertices, so it is no part of a mesh", triangle.number);
                let error = Error::new(cause, "audit a scene that gives vertices, not coefficients");
                return Err(error.in_file(&pipeline.scene.name).at_line(triangle.line));
            }
            let setup = pipeline.prepare(&triangle)?;
            let rasterizer = &setup.rasterizer;
            let window =
                rasterizer.state.scissor.map_or(rasterizer.screen, |scissor| scissor.cut(rasterizer.screen));
            let case = pipeline.scene.draws[triangle.draw].case.as_ref().map(|case| &case.id);
            let index =
                *known.entry((case, window, rasterizer.enabled, rasterizer.samples())).or_insert_with(|| {
                    let step = f64::from(1_u32 << rasterizer.grid.sample_bits);
                    all.meshes.push(Mesh {
                        faces: Vec::new(),
                        window,
                        enabled: rasterizer.enabled,
                        samples: rasterizer
                            .grid
                            .samples
                            .iter()
                            .map(|at| [at.x as f64 / step, at.y as f64 / step])
                            .collect(),
                        blind: Vec::new(),
                        has_depth: pipeline.scene.layout.depth,
                    });
                    all.meshes.len() - 1
                });

            let mesh = &mut all.meshes[index];
            let next = mesh.faces.len();
            all.primitives.resize(triangle.number as usize + 1, Primitive { mesh: index, faces: next..next });
            if setup.is_polygon() {
                mesh.blind.push(setup.bounds);
            } else if !matches!(setup.dropped, Some(Dropped::NotFinite | Dropped::Clipped)) {
                mesh.faces.push(face(&triangle, &setup));
                all.primitives[triangle.number as usize].faces.end = next + 1;
            }
        }
        all.meshes.iter_mut().for_each(|mesh| orient(&mut mesh.faces));
        Ok(all)
    }

    pub fn faces_of(&self, number: usize) -> &[Face] {
        let primitive = self.primitives.get(number);
        primitive.map_or(&[], |primitive| &self.meshes[primitive.mesh].faces[primitive.faces.clone()])
    }
}

fn face(triangle: &Triangle, setup: &Setup) -> Face {
    let rasterizer = &setup.rasterizer;
    let code = |value: &crate::Value, format| {
        value.convert(format, Rounding::NearestUp, Overflow::Saturate).unwrap_or_default().code as i64
    };
    let corners = [0, 1, 2].map(|k| {
        let (vertex, snapped) = (&triangle.vertices[k], setup.snapped.vertices[k]);
        [(&vertex.x, snapped.x), (&vertex.y, snapped.y)].map(|(value, snapped)| {
            let given = code(value, rasterizer.profile.position.format.with_fraction(FINE));
            let snapped = snapped << (FINE - rasterizer.grid.vertex_bits());
            // A vertex that the profile wraps is where the design has it, not where the scene does.
            if (given - snapped).abs() <= 2 * PIXEL { given } else { snapped }
        })
    });
    let depths =
        triangle.vertices.each_ref().map(|v| v.z.as_ref().map_or(0, |z| code(z, Format::signed(32, 30))));
    let mut face = Face { number: triangle.number, corners, depths, facing: 1, turn: 1, culled: false };
    let area = [setup.area, face.area()].into_iter().find(|&area| area != 0);
    face.facing = area.map_or(1, |area| area.signum() as i64);
    face.culled = area.is_some_and(|area| rasterizer.culls(rasterizer.is_front(area)));
    face
}
