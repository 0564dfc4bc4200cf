//! Which way a model's triangles face, as its camera sees them. Only pictures use this.

use super::{FrontEnd, assemble, camera::Lens, cut_face};
use crate::{
    Result,
    model::Pipeline,
    scene::{Batch, Mesh, Vertices},
};

/// Directions are to the right, up and toward the viewer, with 16 fraction bits.
#[derive(Debug)]
pub(crate) struct Facets {
    /// Those three directions, in the model's own space.
    pub axes: [[i32; 3]; 3],
    /// By triangle number: the normal on the side that the eye is on.
    pub normals: Vec<[i32; 3]>,
}

impl Pipeline {
    pub(crate) fn is_model(&self) -> bool {
        let batches = self.scene.source.geometry().map(|geometry| &geometry.batches[..]);
        matches!(batches, Some([Batch::Mesh(Mesh { vertices: Vertices::Model(..), .. })]))
    }

    /// `None` if the scene is not a model.
    pub(crate) fn facets(&self) -> Result<Option<Facets>> {
        let batches = self.scene.source.geometry().map(|geometry| &geometry.batches[..]);
        let Some([Batch::Mesh(Mesh { vertices: Vertices::Model(model, camera), topology, runs })]) = batches
        else {
            return Ok(None);
        };
        let lens = Lens::new(camera, model, FrontEnd::new(&self.rasterizers[0]).viewport.aspect())?;
        let fixed = |direction: [f64; 3]| direction.map(|n| (n * 65536.0) as i32);
        let faces = runs.iter().flat_map(|run| assemble(run, *topology, &self.profile));
        let triangles = faces.flat_map(|face| cut_face(&face, model, self.profile.interpolation.provoking));
        let normals =
            triangles.map(|triangle| lens.normal([0, 1, 2].map(|k| model[triangle.vertices[k]].position)));
        Ok(Some(Facets { axes: lens.axes.map(fixed), normals: normals.map(fixed).collect() }))
    }
}
