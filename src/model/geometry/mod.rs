//! The front end: a draw's vertices and indices become triangles in screen space.

mod assemble;
mod camera;
mod clip;
mod facets;
mod flatten;
mod viewport;

use std::sync::Arc;

use assemble::{Primitive, assemble};
use camera::Lens;
use clip::Volume;
pub(crate) use facets::Facets;
use flatten::flatten;
pub(super) use viewport::Viewport;

use super::{Rasterizer, polygon};
use crate::{
    Error, Result,
    profile::{Channel, Kind, PositionOverflow, Provoking},
    scene::{ClipVertex, Mesh, ModelVertex, Piece, Triangle, Vertex, Vertices},
};

/// The triangles of one primitive, which has at least one. They have no number yet.
type Pieces = Vec<Triangle>;
type Primitives<'a> = Box<dyn Iterator<Item = Result<Pieces>> + Send + 'a>;

/// The stages before snapping, under one draw's state.
pub(super) struct FrontEnd<'a> {
    rasterizer: &'a Rasterizer,
    /// Of each attribute.
    kinds: Vec<Kind>,
    volume: Volume,
    viewport: Viewport,
}

impl<'a> FrontEnd<'a> {
    pub fn new(rasterizer: &'a Rasterizer) -> Self {
        Self {
            rasterizer,
            kinds: rasterizer.channels[Channel::FIRST_ATTRIBUTE..]
                .iter()
                .map(|channel| channel.kind)
                .collect(),
            volume: Volume::new(&rasterizer.profile.clip),
            viewport: Viewport::new(&rasterizer.state),
        }
    }

    /// The pieces of each primitive, in order.
    pub fn run(self, mesh: &'a Mesh) -> Result<Primitives<'a>> {
        let profile = &*self.rasterizer.profile;
        let assembled = mesh.runs.iter().flat_map(|run| assemble(run, mesh.topology, profile));
        Ok(match &mesh.vertices {
            Vertices::Screen(all) => Box::new(assembled.map(move |primitive| {
                let outline = self.gather(&primitive, |n| all[n].clone(), |vertex| &mut vertex.attributes);
                at_line(primitive.line, self.split(outline).map(|pieces| counted(pieces, 0)))
            })),
            Vertices::Clip(all) => {
                Box::new(assembled.map(move |primitive| self.project(&primitive, |n| all[n].clone())))
            }
            Vertices::Model(all, camera) => {
                let lens = Lens::new(camera, all, self.viewport.aspect())?;
                let triangles =
                    assembled.flat_map(|face| cut_face(&face, all, profile.interpolation.provoking));
                Box::new(
                    triangles.map(move |triangle| {
                        self.project(&triangle, |n| lens.to_clip(&all[n], &profile.clip))
                    }),
                )
            }
        })
    }

    /// A primitive's vertices. Those of a triangle that INTERP-3 reads rightly stay as they are (PRIM-3).
    fn gather<V, A: Clone>(
        &self,
        primitive: &Primitive,
        vertex: impl Fn(usize) -> V,
        attributes: fn(&mut V) -> &mut Vec<A>,
    ) -> Vec<V> {
        let mut outline: Vec<V> = primitive.vertices.iter().map(|&n| vertex(n)).collect();
        let read = if self.rasterizer.profile.interpolation.provoking == Provoking::First { 0 } else { 2 };
        if outline.len() > 3 || primitive.provoking != read {
            self.spread_flat(&mut outline, primitive.provoking, attributes);
        }
        outline
    }

    /// PRIM-3.
    fn spread_flat<V, A: Clone>(
        &self,
        outline: &mut [V],
        provoking: usize,
        attributes: fn(&mut V) -> &mut Vec<A>,
    ) {
        for n in (0..self.kinds.len()).filter(|&n| self.kinds[n] == Kind::Flat) {
            let value = attributes(&mut outline[provoking])[n].clone();
            outline.iter_mut().for_each(|vertex| attributes(vertex)[n] = value.clone());
        }
    }

    /// Clips a primitive, and takes what is left to the screen.
    fn project(&self, primitive: &Primitive, vertex: impl Fn(usize) -> ClipVertex) -> Result<Pieces> {
        let mut outline = self.gather(primitive, vertex, |vertex| &mut vertex.attributes);
        if let Some(cause) = self.out_of_range(&outline) {
            return at_line(primitive.line, self.not_finite(cause));
        }
        let whole = outline.iter().all(|vertex| self.volume.holds(vertex));
        if !whole {
            self.spread_flat(&mut outline, primitive.provoking, |vertex| &mut vertex.attributes);
        }
        // CLIP-7.
        let positions = || outline.iter().map(|vertex| vertex.position.map(f64::from)).collect::<Vec<_>>();
        let flat = (!whole && outline.len() > 3).then(|| flatten(&positions()));
        let parts: Vec<Vec<ClipVertex>> = match flat.and_then(|flat| polygon::triangles(&flat)) {
            Some(triangles) => triangles.iter().map(|t| t.map(|n| outline[n].clone()).into()).collect(),
            None => vec![outline],
        };

        let (mut pieces, mut planes) = (Vec::new(), 0);
        for part in parts {
            let is_triangle = part.len() == 3;
            let (left, cut_by) = self.volume.clip(part, &self.kinds);
            planes |= cut_by;
            let left: Vec<_> =
                left.iter().map(|v| self.viewport.project(v, &self.rasterizer.profile)).collect();
            if is_triangle || left.is_empty() {
                pieces.extend(pick(&left, polygon::fan(0..left.len())));
            } else {
                pieces.extend(at_line(primitive.line, self.split(left))?);
            }
        }
        // CLIP-6.
        let pieces = match pieces.is_empty() {
            true => vec![Triangle { piece: Piece { index: 0, count: 0, planes }, ..self.stand_in(0.0) }],
            false => counted(pieces, planes),
        };
        at_line(primitive.line, Ok(pieces))
    }

    /// CLIP-1: what is wrong with the first value that cannot be clipped.
    fn out_of_range(&self, outline: &[ClipVertex]) -> Option<String> {
        outline.iter().enumerate().find_map(|(k, vertex)| {
            let names = ["x", "y", "z", "w"].into_iter();
            let names = names.chain(self.rasterizer.layout.attributes.iter().map(String::as_str));
            let mut values = names.zip(vertex.position.iter().chain(&vertex.attributes));
            let (name, value) = values.find(|(_, value)| value.is_nan() || value.abs() > clip::LIMIT)?;
            Some(format!("{name}{k} is {} in clip space", format!("{value:e}").to_lowercase()))
        })
    }

    /// As SNAP-3: an error, or a triangle that is dropped.
    fn not_finite(&self, cause: String) -> Result<Pieces> {
        if self.rasterizer.profile.position.overflow != PositionOverflow::Error {
            return Ok(vec![self.stand_in(f32::NAN)]);
        }
        Err(Error::new(
            cause,
            "keep it within 4e34 of 0, or set position.overflow = saturate to drop such triangles",
        ))
    }

    /// A triangle with the scene's values, all at one place.
    fn stand_in(&self, place: f32) -> Triangle {
        let vertex = Vertex::new(place, place).z(0).w(1).attributes(self.kinds.iter().map(|_| 0));
        Triangle::new(0, [vertex.clone(), vertex.clone(), vertex])
    }

    /// The triangles of an outline in screen space, or one that stands for it if it crosses itself (POLY-1).
    fn split(&self, outline: Vec<Vertex>) -> Result<Pieces> {
        let outline = match <[Vertex; 3]>::try_from(outline) {
            Ok(triangle) => return Ok(vec![Triangle::new(0, triangle)]),
            Err(outline) => outline,
        };
        let positions: Vec<_> = outline.iter().map(|vertex| [vertex.x.clone(), vertex.y.clone()]).collect();
        let Some((snapped, _)) = self.rasterizer.snap_outline(&positions)? else {
            let mut dropped = pick(&outline, vec![[0, 1, 2]]);
            dropped[0].vertices[0].x = f32::NAN.into();
            return Ok(dropped);
        };
        Ok(match polygon::triangles(&snapped) {
            Some(triangles) => pick(&outline, triangles),
            None => {
                let spanning = polygon::spanning(&snapped).map(|n| outline[n].clone());
                vec![Triangle { outline: Some(Arc::new(positions)), ..Triangle::new(0, spanning) }]
            }
        })
    }
}

/// PRIM-4.
fn cut_face(face: &Primitive, model: &[ModelVertex], provoking: Provoking) -> Vec<Primitive> {
    let positions: Vec<_> = face.vertices.iter().map(|&n| model[n].position).collect();
    let triangle = |places: [usize; 3]| Primitive {
        vertices: places.map(|place| face.vertices[place]).into(),
        provoking: if provoking == Provoking::First { 0 } else { 2 },
        line: face.line,
    };
    match positions.len() {
        3 => vec![face.clone()],
        count => polygon::cut(&flatten(&positions), (0..count).collect()).into_iter().map(triangle).collect(),
    }
}

fn pick(outline: &[Vertex], triangles: Vec<[usize; 3]>) -> Pieces {
    triangles.into_iter().map(|places| Triangle::new(0, places.map(|n| outline[n].clone()))).collect()
}

/// PRIM-5.
fn counted(mut pieces: Pieces, planes: u8) -> Pieces {
    let count = pieces.len() as u16;
    (0..count).zip(&mut pieces).for_each(|(index, triangle)| triangle.piece = Piece { index, count, planes });
    pieces
}

fn at_line(line: u64, pieces: Result<Pieces>) -> Result<Pieces> {
    let mut pieces = pieces.map_err(|error| error.at_line(line))?;
    pieces.iter_mut().for_each(|triangle| triangle.line = line);
    Ok(pieces)
}
