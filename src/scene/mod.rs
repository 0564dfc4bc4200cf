//! Draws, vertices and state, and their readers.

mod camera;
mod json;
mod json_mesh;
mod lot;
mod mesh;
mod obj;
mod options;
mod packed;
mod read;
mod shard;
mod table;
#[cfg(test)]
mod tests;
mod triangle;
pub(crate) mod write;

use std::{fmt, sync::Arc};

pub(crate) use camera::Camera;
pub(crate) use lot::{Lot, Lots};
pub(crate) use mesh::{Batch, ClipVertex, Geometry, Index, Mesh, ModelVertex, Space, Topology, Vertices};
pub use options::ReadOptions;
pub(crate) use shard::Shard;
pub use triangle::Vertex;
pub(crate) use triangle::{Case, Coefficients, Draw, Layout, Piece, Triangle, W};

use crate::{
    Error, Result,
    profile::{MAX_ATTRIBUTES, check_attribute_name},
};

/// A scene's triangles, in order. The first error ends them.
pub(crate) type Triangles<'a> = Box<dyn Iterator<Item = Result<Triangle>> + Send + 'a>;

/// Where a scene's triangles come from.
pub(crate) trait Source: fmt::Debug + Send + Sync {
    /// Starts from the first triangle.
    fn triangles(&self) -> Result<Triangles<'_>>;

    /// Shows each triangle in turn, which can spare copying it.
    fn show_each(&self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        self.triangles()?.try_for_each(|triangle| visit(&triangle?))
    }

    /// The same triangles, for several threads.
    fn lots(&self) -> Result<Lots<'_>> {
        self.triangles().map(Lot::each_of)
    }

    /// Whether they can be read more than once. Those from a pipe cannot.
    fn is_repeatable(&self) -> bool {
        true
    }

    /// What a scene with a mesh has in place of triangles. Only a pipeline can make triangles of it.
    fn geometry(&self) -> Option<&Geometry> {
        None
    }
}

impl Source for Vec<Triangle> {
    fn triangles(&self) -> Result<Triangles<'_>> {
        Ok(Box::new(self.iter().cloned().map(Ok)))
    }

    fn show_each(&self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        self.iter().try_for_each(visit)
    }
}

/// Triangles to draw, with the state to draw them in. A table in a file is read as it is drawn, not held.
#[derive(Debug, Clone)]
pub struct Scene {
    /// The file's name, for messages.
    pub(crate) name: String,
    pub(crate) layout: Layout,
    /// At least one.
    pub(crate) draws: Vec<Draw>,
    pub(crate) source: Arc<dyn Source>,
    /// Which part of which suite it is, if `gen` made it.
    pub(crate) shard: Option<Shard>,
}

impl Scene {
    /// A scene of the given triangles, whose vertices have the named attributes.
    ///
    /// Either every vertex has a z or none has, and likewise w.
    pub fn new(attributes: &[&str], triangles: impl IntoIterator<Item = [Vertex; 3]>) -> Result<Self> {
        let triangles: Vec<_> = (0..).zip(triangles).map(|(n, v)| Triangle::new(n, v)).collect();
        let first = triangles.first().map(|triangle| &triangle.vertices[0]);
        let layout = Layout::new(
            first.is_some_and(|vertex| vertex.z.is_some()),
            first.is_some_and(|vertex| vertex.w.is_some()),
            attributes.iter().map(|&name| name.into()).collect(),
        )?;
        for triangle in &triangles {
            layout.check(triangle)?;
        }
        let source: Arc<dyn Source> = match layout.w || triangles.is_empty() {
            true => Arc::new(triangles),
            false => Arc::new(packed::Packed::new(&layout, triangles)),
        };
        Ok(Self { name: "scene".into(), layout, draws: vec![Draw::default()], source, shard: None })
    }

    pub(crate) fn in_memory(name: &str, layout: Layout, draws: Vec<Draw>, triangles: Vec<Triangle>) -> Self {
        Self { name: name.into(), layout, draws, source: Arc::new(triangles), shard: None }
    }

    /// The same scene, read once and held, so that it can be gone through quickly and often.
    pub(crate) fn loaded(self) -> Result<Self> {
        if self.source.geometry().is_some() {
            return Ok(self);
        }
        let triangles = self.source.triangles()?.collect::<Result<Vec<_>>>()?;
        Ok(Self { source: Arc::new(triangles), ..self })
    }
}

impl Layout {
    pub fn new(depth: bool, w: bool, attributes: Vec<String>) -> Result<Self> {
        if attributes.len() > MAX_ATTRIBUTES {
            return Err(Error::new(
                format!("there are {} attributes", attributes.len()),
                format!("a scene may have up to {MAX_ATTRIBUTES}"),
            ));
        }
        for (index, name) in attributes.iter().enumerate() {
            check_attribute_name(name)?;
            if attributes[..index].contains(name) {
                return Err(Error::new(format!("two attributes are named `{name}`"), "rename one"));
            }
        }
        Ok(Self { depth, w, attributes })
    }

    /// Refuses a triangle whose vertices have other values than the layout's.
    pub fn check(&self, triangle: &Triangle) -> Result<()> {
        let fits = |vertex: &Vertex| {
            (vertex.z.is_some(), vertex.w.is_some(), vertex.attributes.len())
                == (self.depth, self.w, self.attributes.len())
        };
        let has = |present| if present { "a" } else { "no" };
        match triangle.vertices.iter().position(|vertex| !fits(vertex)) {
            None => Ok(()),
            Some(index) => Err(Error::new(
                format!("triangle {}: vertex {index} has other values than the scene", triangle.number),
                format!(
                    "give every vertex {} z, {} w and {} attributes",
                    has(self.depth),
                    has(self.w),
                    self.attributes.len()
                ),
            )),
        }
    }
}
