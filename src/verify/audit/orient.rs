//! Turns a mesh's triangles so that neighbours run along their shared edge in opposite directions.
//!
//! The audit is sound for any choice of turns. A good one makes the outline short, so that much is judged.

use std::collections::HashMap;

use super::{chain::Link, mesh::Face};

pub(super) fn orient(faces: &mut [Face]) {
    let as_given = Link::unpaired(faces, |_| 1).len();
    if as_given == 0 {
        return;
    }
    let (neighbours, mut reached) = (neighbours(faces), vec![false; faces.len()]);
    for seed in 0..faces.len() {
        if std::mem::replace(&mut reached[seed], true) {
            continue;
        }
        let (mut patch, mut next) = (vec![seed], 0);
        while let Some(&face) = patch.get(next) {
            for &(neighbour, agreement) in &neighbours[face] {
                if !std::mem::replace(&mut reached[neighbour], true) {
                    faces[neighbour].turn = faces[face].turn * agreement;
                    patch.push(neighbour);
                }
            }
            next += 1;
        }
        let areas = patch.iter().map(|&face| faces[face].area() * i128::from(faces[face].turn));
        if areas.fold(0, i128::saturating_add) < 0 {
            patch.iter().for_each(|&face| faces[face].turn *= -1);
        }
    }
    if Link::unpaired(faces, |face| face.turn).len() > as_given {
        let area = faces.iter().map(Face::area).fold(0, i128::saturating_add);
        faces.iter_mut().for_each(|face| face.turn = if area < 0 { -1 } else { 1 });
    }
}

/// For each face, those that share an edge with it alone: with 1 if they agree with it as given, else −1.
fn neighbours(faces: &[Face]) -> Vec<Vec<(usize, i64)>> {
    let mut users: HashMap<_, Vec<(usize, bool)>> = HashMap::new();
    for (index, face) in faces.iter().enumerate() {
        let [a, b, c] = [0, 1, 2].map(|k| (face.corners[k], face.depths[k]));
        if a != b && b != c && c != a {
            for (p, q) in [(a, b), (b, c), (c, a)] {
                users.entry((p.min(q), p.max(q))).or_default().push((index, p < q));
            }
        }
    }
    let mut neighbours = vec![Vec::new(); faces.len()];
    for users in users.values() {
        if let [(a, a_rises), (b, b_rises)] = users[..] {
            let agreement = if a_rises == b_rises { -1 } else { 1 };
            neighbours[a].push((b, agreement));
            neighbours[b].push((a, agreement));
        }
    }
    // The order of a hash map must not reach the report.
    neighbours.iter_mut().for_each(|list| list.sort_unstable());
    neighbours
}
