//! Judges each sample of a mesh by how often the log hits it.

use super::{
    Findings, Kind, Spot,
    chain::{Chain, MARGIN},
    hits::{Hit, Hits},
    junction,
    mesh::{Face, Mesh, Meshes, in_pixels},
};
use crate::profile::{Pixel, Rect};

/// What the hits of one sample come to.
#[derive(Debug, Clone, Copy, Default)]
struct Count {
    hits: i64,
    /// The sum of the signs that are known.
    signed: i64,
    /// Hits of which it is not known which way they face.
    unsigned: i64,
    /// Those of them whose triangle a snapping other than the profile's may have turned over.
    fragile: i64,
    folded: bool,
}

impl Count {
    const fn can_sum_to(self, winding: i64) -> bool {
        let rest = (winding - self.signed).abs();
        rest <= self.unsigned && (self.unsigned - rest) % 2 == 0
    }
}

/// What the geometry says of one pixel, for every convention.
#[derive(Debug, Clone, Copy)]
struct Expected {
    /// The number of hits, away from outline and silhouettes.
    hits: Option<i64>,
    /// The sum of their signs, away from the outline.
    signed: Option<i64>,
    /// The number of triangles over its centre.
    layers: i64,
    /// Whether T-junctions are all that keeps it from being judged.
    on_seam: bool,
}

pub(super) struct Judge<'a> {
    meshes: &'a Meshes,
    mesh: &'a Mesh,
    /// Whether the design's snapping is unknown, so that any sliver may face either way.
    lenient: bool,
    /// Whether it is meant to cover each sample once.
    flat: bool,
    closed: bool,
    culls: bool,
    outline: Chain,
    contour: Chain,
    /// The edges that meet in T-junctions, and the rest of the border.
    seams: Chain,
    rim: Chain,
    findings: &'a mut Findings,
}

impl<'a> Judge<'a> {
    pub fn new(meshes: &'a Meshes, mesh: &'a Mesh, lenient: bool, findings: &'a mut Findings) -> Self {
        let mut border = mesh.border();
        let has_back = mesh.faces.iter().any(|face| face.area() * i128::from(face.turn) < 0);
        let solid = border.is_empty() || (mesh.has_depth && has_back);
        let flat = !solid;
        let junctions = junction::find(mesh, &border);
        for (&vertex, numbers) in &junctions.vertices {
            findings.note(Kind::Junction, || Spot::of_mesh(in_pixels(vertex), numbers.to_vec()));
        }
        for face in mesh.faces.iter().filter(|face| flat && face.is_folded()) {
            let corners = face.corners.map(in_pixels);
            let centre = [0, 1].map(|axis| corners.iter().map(|corner| corner[axis]).sum::<f64>() / 3.0);
            findings.note(Kind::Fold, || Spot::of_mesh(centre, vec![face.number]));
        }
        border.retain(|link| junctions.seams.binary_search(link).is_err());
        let outline = mesh.outline();
        let closed = outline.is_empty() && mesh.faces.iter().any(|face| !face.culled);
        let (contour, seams, rim) = (mesh.contour(), Chain::new(junctions.seams), Chain::new(border));
        let culls = mesh.faces.iter().any(|face| face.culled);
        Self { meshes, mesh, lenient, flat, closed, culls, outline, contour, seams, rim, findings }
    }

    pub fn run(mut self, hits: &Hits) {
        let mut region = grown(self.mesh.bounds());
        if let Some(Rect { x0, y0, x1, y1 }) = hits.bounds.filter(|_| self.closed) {
            region = Rect {
                x0: x0.min(region.x0),
                y0: y0.min(region.y0),
                x1: x1.max(region.x1),
                y1: y1.max(region.y1),
            };
        }
        let Rect { x0, y0, x1, y1 } = region.cut(self.mesh.window);
        let mut here = Vec::new();
        for y in y0..y1 {
            for chain in [&mut self.outline, &mut self.contour, &mut self.seams, &mut self.rim] {
                chain.sweep_to(y, x0..x1);
            }
            let blind = self.mesh.blind.iter().map(|&bounds| grown(bounds));
            let blind: Vec<Rect> = blind.filter(|bounds| (bounds.y0..bounds.y1).contains(&y)).collect();
            for pixel in (x0..x1).map(|x| Pixel { x, y }) {
                if !blind.iter().any(|bounds| bounds.contains(pixel)) {
                    here.clear();
                    here.extend(hits.at(pixel));
                    self.judge_pixel(pixel, &here);
                }
            }
        }
    }

    fn judge_pixel(&mut self, pixel: Pixel, hits: &[Hit]) {
        let layers = self.contour.winding(pixel.x);
        let clear_of = |chain: &Chain| (self.closed || layers > 0) && !chain.is_near(pixel.x);
        let expected = Expected {
            hits: clear_of(&self.contour).then_some(layers),
            signed: clear_of(&self.outline).then(|| self.outline.winding(pixel.x)),
            layers,
            on_seam: self.seams.is_near(pixel.x) && !self.rim.is_near(pixel.x),
        };
        let is_judged = expected.hits.or(expected.signed).is_some();
        let must_be_hit = expected.hits.unwrap_or(0) > 0 || expected.signed.unwrap_or(0) != 0;
        if self.mesh.enabled.is_empty() || (hits.is_empty() && !must_be_hit && !expected.on_seam) {
            return;
        }
        self.findings.pixels += u64::from(is_judged);
        self.findings.inner_pixels += u64::from(must_be_hit);

        for sample in (0..self.mesh.samples.len()).filter(|&sample| self.mesh.enabled.has(sample)) {
            let hitters = || hits.iter().copied().filter(move |hit| hit.mask.has(sample));
            let count = self.count(hitters());
            let [dx, dy] = self.mesh.samples[sample];
            let point = [f64::from(pixel.x) + dx, f64::from(pixel.y) + dy];
            self.findings.judged_hits += if is_judged { count.hits as u64 } else { 0 };
            let Some(kind) =
                self.fault_of_design(count, expected, point).or(self.fault_of_mesh(count, expected))
            else {
                continue;
            };
            let (mesh, contour) = (self.mesh, &self.contour);
            self.findings.note(kind, || {
                let mut triangles: Vec<u64> =
                    hitters().filter_map(|hit| Some(hit.number()? as u64)).collect();
                triangles.sort_unstable();
                if matches!(kind, Kind::Hole | Kind::Crack) || triangles.is_empty() {
                    triangles = around(mesh, point, &triangles);
                }
                let wanted = expected.hits.unwrap_or_else(|| contour.winding_at(point));
                let sample = (mesh.samples.len() > 1).then_some(sample);
                Spot { pixel, sample, hits: Some([count.hits, wanted]), triangles }
            });
        }
    }

    fn count(&self, hitters: impl Iterator<Item = Hit>) -> Count {
        let mut count = Count::default();
        for hit in hitters {
            let faces = hit.number().map_or(&[][..], |number| self.meshes.faces_of(number));
            let sign =
                faces.first().map(Face::sign).filter(|&sign| faces.iter().all(|face| face.sign() == sign));
            let fragile = self.lenient && faces.iter().any(Face::is_fragile);
            match sign {
                Some(sign) if !fragile => count.signed += sign,
                _ => count.unsigned += 1,
            }
            count.hits += 1;
            count.fragile += i64::from(fragile);
            count.folded |= self.flat && faces.iter().any(Face::is_folded);
        }
        count
    }

    fn fault_of_design(&self, count: Count, expected: Expected, point: [f64; 2]) -> Option<Kind> {
        let balances = expected.signed.map(|winding| count.can_sum_to(winding));
        // Each sliver that is turned over adds two hits that cancel.
        let most = |hits: i64| hits + if balances == Some(true) { 2 * count.fragile } else { 0 };
        match expected.hits {
            Some(hits) if count.hits < hits => Some(Kind::Hole),
            Some(hits) if count.hits > most(hits) => Some(Kind::DoubleHit),
            _ if balances != Some(false) => None,
            _ if count.hits < self.contour.winding_at(point).max(1) => Some(Kind::Hole),
            _ => Some(Kind::DoubleHit),
        }
    }

    fn fault_of_mesh(&self, count: Count, expected: Expected) -> Option<Kind> {
        let is_crowded = self.flat && count.hits > 1;
        let is_excused = expected.hits.is_some_and(|hits| count.hits > hits);
        if is_crowded && (is_excused || (count.folded && count.can_sum_to(1))) {
            Some(Kind::FoldHit)
        } else if expected.on_seam && (is_crowded || (count.hits == 0 && !self.culls)) {
            Some(Kind::Crack)
        } else {
            (is_crowded && expected.layers > 1).then_some(Kind::Overlap)
        }
    }
}

const fn grown(Rect { x0, y0, x1, y1 }: Rect) -> Rect {
    Rect { x0: x0 - MARGIN, y0: y0 - MARGIN, x1: x1 + MARGIN, y1: y1 + MARGIN }
}

/// The numbers of the triangles that are nearest to a point, and are not among `but`.
fn around(mesh: &Mesh, point: [f64; 2], but: &[u64]) -> Vec<u64> {
    // The design's sample can be half a pixel along each axis from where the profile has it.
    const REACH: f64 = 0.75;
    const AS_NEAR: f64 = 1.0 / 256.0;
    let others = mesh.faces.iter().filter(|face| !face.culled && !but.contains(&face.number));
    let mut near: Vec<_> =
        others.map(|face| (face.distance(point), face.number)).filter(|&(d, _)| d <= REACH).collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let second = near.get(1).map_or(REACH, |&(distance, _)| distance + AS_NEAR);
    let mut numbers: Vec<u64> =
        near.iter().filter(|&&(distance, _)| distance <= second).map(|&(_, n)| n).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
