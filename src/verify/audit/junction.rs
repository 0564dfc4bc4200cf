//! Finds T-junctions: vertices that lie on another triangle's edge.

use std::collections::BTreeMap;

use super::{
    chain::{Link, Segment},
    mesh::{Mesh, Place, in_pixels},
};

/// A vertex this near to an edge, in pixels, was meant to lie on it.
const NEAR: f64 = 0.125;
/// Vertices are filed in bands of this many rows.
const BAND: f64 = 4.0;

#[derive(Debug, Default)]
pub(super) struct Junctions {
    /// For each such vertex: the number of the triangle with the edge, then of one with the vertex.
    pub vertices: BTreeMap<Place, [u64; 2]>,
    /// The edges of the border that meet in T-junctions.
    pub seams: Vec<Link>,
}

/// One end of an edge of the border.
struct End {
    band: i64,
    x: f64,
    link: usize,
    side: usize,
}

pub(super) fn find(mesh: &Mesh, border: &[Link]) -> Junctions {
    let points = points(mesh, border);
    let band = |y: f64| (y / BAND).floor() as i64;
    let end = |(link, side): (usize, usize)| {
        let [x, y, _] = points[link][side];
        End { band: band(y), x, link, side }
    };
    let mut ends: Vec<End> = (0..border.len()).flat_map(|link| [(link, 0), (link, 1)]).map(end).collect();
    ends.sort_by(|a, b| a.band.cmp(&b.band).then(a.x.total_cmp(&b.x)));

    let mut junctions = Junctions::default();
    for (link, &[p, q]) in border.iter().zip(&points) {
        let (top, bottom) = (p[1].min(q[1]), p[1].max(q[1]));
        let first = band(top.max(mesh.window.y0.into()) - NEAR);
        for row in first..=band(bottom.min(mesh.window.y1.into()) + NEAR) {
            let [left, right] =
                Segment::new(link).between(row as f64 * BAND - NEAR, (row + 1) as f64 * BAND + NEAR);
            let start = ends.partition_point(|end| (end.band, end.x) < (row, left - NEAR));
            for end in ends[start..].iter().take_while(|end| end.band == row && end.x <= right + NEAR) {
                let other = &border[end.link];
                let along = points[end.link].map(|point| along([p, q], point));
                let [Some(from), Some(to)] = along else { continue };
                let inside =
                    NEAR < [from, to][end.side] && [from, to][end.side] < length(difference(q, p)) - NEAR;
                let opposite = (to - from) * ((link.weight * other.weight) as f64) < 0.0;
                if inside && opposite && other.face != link.face {
                    let numbers = [link.face, other.face].map(|face| mesh.faces[face].number);
                    junctions.vertices.entry(other.ends[end.side]).or_insert(numbers);
                    junctions.seams.extend([*link, *other]);
                }
            }
        }
    }
    junctions.seams.sort_unstable();
    junctions.seams.dedup();
    junctions
}

/// The ends of each edge in pixels, with depth stretched to the mesh's width, so that an edge that only
/// passes in front of a vertex is far from it.
fn points(mesh: &Mesh, border: &[Link]) -> Vec<[[f64; 3]; 2]> {
    let depths = || mesh.faces.iter().flat_map(|face| face.depths);
    let (range, size) = (depths().max().unwrap_or(0) - depths().min().unwrap_or(0), mesh.bounds().size());
    let stretch = if range == 0 { 0.0 } else { f64::from(size.width.max(size.height)) / range as f64 };
    let point = |link: &Link, place: Place| {
        let (face, [x, y]) = (&mesh.faces[link.face], in_pixels(place));
        let corner = face.corners.iter().position(|&corner| corner == place).unwrap_or(0);
        [x, y, face.depths[corner] as f64 * stretch]
    };
    border.iter().map(|link| link.ends.map(|place| point(link, place))).collect()
}

/// How far from `p` toward `q` a point lies, if it is near their line.
fn along([p, q]: [[f64; 3]; 2], point: [f64; 3]) -> Option<f64> {
    let (line, offset) = (difference(q, p), difference(point, p));
    let direction = line.map(|part| part / length(line));
    let along: f64 = (0..3).map(|axis| direction[axis] * offset[axis]).sum();
    (length(difference(offset, direction.map(|part| part * along))) <= NEAR).then_some(along)
}

fn difference(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}
