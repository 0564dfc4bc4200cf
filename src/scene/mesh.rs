//! Draws whose triangles depend on the profile: strips, fans, polygons, and all that is not in screen space.

use std::sync::Arc;

use super::{Camera, Draw, Layout, Scene, Source, Triangle, Triangles, Vertex};
use crate::{Error, Result, keyword::keywords};

keywords! {
    /// How a run of vertices makes primitives (PRIM-1).
    pub(crate) enum Topology: "topology" {
        List = "list",
        Strip = "strip",
        Fan = "fan",
        Polygon = "polygon",
    }
}

keywords! {
    pub(crate) enum Space: "space" {
        Screen = "screen",
        Clip = "clip",
    }
}

/// The contents of one draw.
#[derive(Debug)]
pub(crate) enum Batch {
    /// Ready for snapping, but for their numbers.
    Triangles(Vec<Triangle>),
    Mesh(Mesh),
}

#[derive(Debug)]
pub(crate) struct Mesh {
    pub topology: Topology,
    pub vertices: Vertices,
    /// The indices between restarts. Each index names a vertex.
    pub runs: Vec<Vec<Index>>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Index {
    pub vertex: usize,
    /// Its line in the scene's file.
    pub line: u64,
}

#[derive(Debug)]
pub(crate) enum Vertices {
    Screen(Vec<Vertex>),
    Clip(Vec<ClipVertex>),
    /// A model's, each of whose polygons is a face (PRIM-4).
    Model(Vec<ModelVertex>, Box<Camera>),
}

#[derive(Debug, Clone)]
pub(crate) struct ClipVertex {
    /// x, y, z and w.
    pub position: [f32; 4],
    pub attributes: Vec<f32>,
}

#[derive(Debug, Clone)]
pub(crate) struct ModelVertex {
    pub position: [f64; 3],
    pub attributes: Vec<f32>,
}

impl Mesh {
    const MAX_POLYGON: usize = 4096;

    /// Refuses a polygon or a face, which `kind` says, of `count` vertices.
    pub(super) fn check_polygon(kind: &str, count: usize) -> Result<()> {
        if (3..=Self::MAX_POLYGON).contains(&count) {
            return Ok(());
        }
        Err(Error::new(
            format!("the {kind} has {count} {}", if count == 1 { "vertex" } else { "vertices" }),
            format!("give it 3 to {} vertices, or remove it", Self::MAX_POLYGON),
        ))
    }
}

impl Batch {
    pub(super) fn has_primitives(&self) -> bool {
        match self {
            Self::Triangles(all) => !all.is_empty(),
            Self::Mesh(mesh) => mesh.runs.iter().any(|run| run.len() >= 3),
        }
    }

    /// Whether it goes through clipping and the viewport.
    pub fn is_projected(&self) -> bool {
        matches!(self, Self::Mesh(Mesh { vertices: Vertices::Clip(_) | Vertices::Model(..), .. }))
    }
}

/// A scene with a mesh in it.
#[derive(Debug)]
pub(crate) struct Geometry {
    /// One for each draw.
    pub batches: Vec<Batch>,
    /// What the file holds that is not drawn.
    pub notes: Vec<String>,
}

impl Source for Geometry {
    fn triangles(&self) -> Result<Triangles<'_>> {
        Err(Error::new("the scene's triangles depend on the profile", "make a pipeline of the two"))
    }

    fn geometry(&self) -> Option<&Geometry> {
        Some(self)
    }
}

impl Scene {
    pub(super) fn of_geometry(name: &str, layout: Layout, draws: Vec<Draw>, geometry: Geometry) -> Self {
        Self { name: name.into(), layout, draws, source: Arc::new(geometry), shard: None }
    }

    /// A scene with a batch for each draw. Without a mesh, it is a plain list of triangles.
    pub(super) fn of_batches(name: &str, layout: Layout, draws: Vec<Draw>, batches: Vec<Batch>) -> Self {
        if batches.iter().any(|batch| matches!(batch, Batch::Mesh(_))) {
            return Self::of_geometry(name, layout, draws, Geometry { batches, notes: Vec::new() });
        }
        let triangles = batches.into_iter().flat_map(|batch| match batch {
            Batch::Triangles(all) => all,
            Batch::Mesh(_) => Vec::new(),
        });
        let triangles = triangles.zip(0..).map(|(triangle, number)| Triangle { number, ..triangle });
        Self::in_memory(name, layout, draws, triangles.collect())
    }
}
