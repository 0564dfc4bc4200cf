//! Primitive assembly: runs of indices become triangles and polygons (rules PRIM).

use crate::{
    profile::{Profile, Provoking},
    scene::{Index, Topology},
};

/// A triangle or a polygon, as indices of its mesh's vertices.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Primitive {
    pub vertices: Vec<usize>,
    /// The place in `vertices` of the one that gives flat attributes their value.
    pub provoking: usize,
    pub line: u64,
}

impl Primitive {
    /// One that is provoked by its first or its last vertex.
    pub fn new(indices: &[Index], provoking: Provoking) -> Self {
        Self {
            vertices: indices.iter().map(|index| index.vertex).collect(),
            provoking: if provoking == Provoking::First { 0 } else { indices.len() - 1 },
            line: indices[0].line,
        }
    }
}

/// The primitives of one run.
pub(super) fn assemble(
    run: &[Index],
    topology: Topology,
    profile: &Profile,
) -> impl Iterator<Item = Primitive> {
    let provoking = profile.interpolation.provoking;
    let order = profile.assembly.order.unwrap_or(provoking);
    let count = match topology {
        Topology::List => run.len() / 3,
        Topology::Strip | Topology::Fan => run.len().saturating_sub(2),
        Topology::Polygon => 1,
    };
    (0..count).map(move |i| {
        // PRIM-2: the order of the vertices, and the provoking one of the first-vertex convention.
        let (places, first) = match (topology, order) {
            (Topology::List, _) => return Primitive::new(&run[3 * i..3 * i + 3], provoking),
            (Topology::Polygon, _) => return Primitive::new(run, provoking),
            (Topology::Strip, _) if i % 2 == 0 => ([i, i + 1, i + 2], i),
            (Topology::Strip, Provoking::First) => ([i, i + 2, i + 1], i),
            (Topology::Strip, Provoking::Last) => ([i + 1, i, i + 2], i),
            (Topology::Fan, Provoking::First) => ([i + 1, i + 2, 0], i + 1),
            (Topology::Fan, Provoking::Last) => ([0, i + 1, i + 2], i + 1),
        };
        let provoking = if provoking == Provoking::First { first } else { i + 2 };
        Primitive {
            vertices: places.map(|place| run[place].vertex).into(),
            provoking: places.iter().position(|&place| place == provoking).unwrap_or_default(),
            line: run[i + 2].line,
        }
    })
}
