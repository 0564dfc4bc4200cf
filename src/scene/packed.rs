//! Triangles in memory, held as their values alone, which is quicker to go through.

use super::{Layout, Source, Triangle, Triangles, Vertex};
use crate::{Result, Value};

/// For vertices without w.
#[derive(Debug)]
pub(super) struct Packed {
    /// Each vertex's x, y, z if there is one, and attributes.
    values: Vec<Value>,
    /// Any triangle of the scene.
    pattern: Triangle,
    values_in_vertex: usize,
}

impl Packed {
    /// The triangles are plain, have this layout, and are numbered from 0. There is at least one.
    pub fn new(layout: &Layout, triangles: Vec<Triangle>) -> Self {
        let (pattern, values_in_vertex) =
            (triangles[0].clone(), 2 + usize::from(layout.depth) + layout.attributes.len());
        let mut values = Vec::with_capacity(3 * values_in_vertex * triangles.len());
        for Vertex { x, y, z, attributes, .. } in triangles.into_iter().flat_map(|triangle| triangle.vertices)
        {
            values.extend([x, y].into_iter().chain(z).chain(attributes));
        }
        Self { values, pattern, values_in_vertex }
    }

    fn numbered(&self) -> impl Iterator<Item = (u64, &[Value])> {
        (0..).zip(self.values.chunks_exact(3 * self.values_in_vertex))
    }

    #[inline(always)]
    fn fill(triangle: &mut Triangle, (number, mut values): (u64, &[Value])) {
        triangle.number = number;
        let mut take = |place: &mut Value| {
            *place = values[0].clone();
            values = &values[1..];
        };
        for Vertex { x, y, z, attributes, .. } in &mut triangle.vertices {
            take(x);
            take(y);
            z.iter_mut().for_each(&mut take);
            attributes.iter_mut().for_each(&mut take);
        }
    }
}

impl Source for Packed {
    fn triangles(&self) -> Result<Triangles<'_>> {
        Ok(Box::new(self.numbered().map(|values| {
            let mut triangle = self.pattern.clone();
            Self::fill(&mut triangle, values);
            Ok(triangle)
        })))
    }

    fn show_each(&self, visit: &mut dyn FnMut(&Triangle) -> Result<()>) -> Result<()> {
        let mut triangle = self.pattern.clone();
        self.numbered().try_for_each(|values| {
            Self::fill(&mut triangle, values);
            visit(&triangle)
        })
    }
}
