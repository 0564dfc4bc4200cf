//! The keys of a JSON draw that make it a mesh: `topology`, `space` and `restart`.

use super::{ClipVertex, Index, Mesh, Topology, Vertex, W, json::parsed, options::whole};
use crate::{Error, Result, Value, error::quoted, input::Node};

/// The runs of a draw whose vertices are on these `lines`. Without `indices` they are taken in order.
pub(super) fn runs(
    topology: Topology,
    lines: &[u64],
    indices: Option<Node<'_>>,
    restart: Option<Node<'_>>,
    draw_line: u64,
) -> Result<Vec<Vec<Index>>> {
    if let Some(node) = restart.filter(|_| topology == Topology::List || indices.is_none()) {
        let remedy = "give the draw `indices` and the `topology` strip, fan or polygon, or remove `restart`";
        return Err(Error::new("the draw has nothing to restart", remedy).at_line(node.line()));
    }
    let restart = restart.map_or(Ok(-1), |node| parsed(node, "restart", |text| whole(text, 64)))?;
    let look_up = |text: &str| match whole(text, 64)? {
        index if index == restart && topology != Topology::List => Ok(None),
        index if (0..lines.len() as i128).contains(&index) => Ok(Some(index as usize)),
        _ => {
            let or =
                if topology == Topology::List { "".into() } else { format!("; its `restart` is {restart}") };
            let remedy = format!("indices count from 0, and this draw has {} vertices{or}", lines.len());
            Err(Error::new(format!("there is no vertex {}", quoted(text)), remedy))
        }
    };
    let index = |node: Node<'_>| {
        Ok(parsed(node, "indices", look_up)?.map(|vertex| Index { vertex, line: node.line() }))
    };
    let all: Vec<Option<Index>> = match indices {
        Some(indices) => indices.items()?.into_iter().map(index).collect::<Result<_>>()?,
        None => lines.iter().enumerate().map(|(vertex, &line)| Some(Index { vertex, line })).collect(),
    };
    if topology == Topology::List && !all.len().is_multiple_of(3) {
        let (kind, line) = indices.map_or(("vertices", draw_line), |indices| ("indices", indices.line()));
        let cause = format!("the draw has {} {kind}, which is not a multiple of 3", all.len());
        return Err(Error::new(cause, "give three for each triangle").at_line(line));
    }
    let runs = all.split(Option::is_none).filter(|run| !run.is_empty());
    let runs: Vec<Vec<Index>> = runs.map(|run| run.iter().flatten().copied().collect()).collect();
    for run in runs.iter().filter(|_| topology == Topology::Polygon) {
        Mesh::check_polygon("polygon", run.len()).map_err(|error| error.at_line(run[0].line))?;
    }
    Ok(runs)
}

/// CLIP-1.
pub(super) fn clip_vertex(vertex: &Vertex) -> Result<ClipVertex> {
    let (Some(z), Some(W::Direct(w))) = (&vertex.z, &vertex.w) else {
        return Err(Error::new("a vertex in clip space needs x, y, z and w", "write [x, y, z, w]"));
    };
    // A value prints as its exact decimal, so it is rounded only once.
    let float = |value: &Value| {
        let text = value.to_string();
        text.parse::<f32>().map_err(|_| {
            let remedy = "write a decimal, or a float's bits as in \"f32:0x3f800000\"";
            Error::new(format!("{} has no value in clip space, which holds floats", quoted(&text)), remedy)
        })
    };
    Ok(ClipVertex {
        position: [float(&vertex.x)?, float(&vertex.y)?, float(z)?, float(w)?],
        attributes: vertex.attributes.iter().map(float).collect::<Result<_>>()?,
    })
}
