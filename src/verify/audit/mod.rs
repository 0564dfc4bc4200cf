//! Finds holes, double hits and repeats in a log of a mesh, whatever its conventions. `docs/audit.md` has
//! the rules.

mod chain;
mod hits;
mod judge;
mod junction;
mod mesh;
mod orient;
mod report;

use std::collections::BTreeMap;

use chain::MARGIN;
use hits::Hits;
use judge::Judge;
use mesh::{Face, Meshes};

use super::infer::{Observed, Reading, nearest_snapping, read_coverage};
use crate::{
    Error, Pipeline, Profile, Result,
    keyword::keywords,
    profile::{Cull, Pixel},
    trace::log::Log,
};

/// The findings of each kind that are kept with their place and triangles.
const KEPT: usize = 100;

keywords! {
    /// What can be found, by the name of its count in JSON. The first three are the design's fault.
    enum Kind: "finding" {
        Hole = "holes",
        DoubleHit = "double_hits",
        Repeated = "repeated",
        Overlap = "overlapped_samples",
        Junction = "t_junctions",
        Crack = "t_junction_samples",
        Fold = "folded_slivers",
        FoldHit = "folded_samples",
    }
}

impl Kind {
    const OF_DESIGN: [Self; 3] = [Self::Hole, Self::DoubleHit, Self::Repeated];
}

/// Where a finding is.
#[derive(Debug, Clone)]
struct Spot {
    pixel: Pixel,
    /// With multisampling.
    sample: Option<usize>,
    /// How often the log hits the sample, and how many triangles lie over it.
    hits: Option<[i64; 2]>,
    /// Those that hit it. For a hole, or without numbers in the log, the nearest that do not.
    triangles: Vec<u64>,
}

impl Spot {
    fn of_mesh([x, y]: [f64; 2], triangles: Vec<u64>) -> Self {
        Self {
            pixel: Pixel { x: x.floor() as i32, y: y.floor() as i32 },
            sample: None,
            hits: None,
            triangles,
        }
    }
}

#[derive(Debug, Clone, Default)]
struct Findings {
    /// How many there are of each kind, and the first few.
    found: BTreeMap<Kind, (u64, Vec<Spot>)>,
    /// Pixels that were judged, and those of them that must be hit.
    pixels: u64,
    inner_pixels: u64,
    judged_hits: u64,
}

impl Findings {
    fn note(&mut self, kind: Kind, spot: impl FnOnce() -> Spot) {
        let (count, spots) = self.found.entry(kind).or_default();
        *count += 1;
        if spots.len() < KEPT {
            spots.push(spot());
        }
    }

    fn count(&self, kind: Kind) -> u64 {
        self.found.get(&kind).map_or(0, |(count, _)| *count)
    }

    fn spots(&self, kind: Kind) -> &[Spot] {
        self.found.get(&kind).map_or(&[], |(_, spots)| spots)
    }

    fn leaks(&self) -> u64 {
        self.count(Kind::Hole) + self.count(Kind::DoubleHit)
    }
}

/// The verdict on a log of a mesh.
#[derive(Debug)]
pub(crate) struct Audit {
    findings: Findings,
    /// In the log.
    samples: u64,
    numbered: bool,
    /// What is wrong with the log beside its hits.
    log_faults: Vec<String>,
    /// Whether the log has triangles of one facing only, though the profile draws both.
    looks_culled: bool,
}

impl Audit {
    pub fn passes(&self) -> bool {
        self.log_faults.is_empty() && Kind::OF_DESIGN.iter().all(|&kind| self.findings.count(kind) == 0)
    }
}

/// The scene must be repeatable.
pub(crate) fn audit(pipeline: &Pipeline, log: &mut Log) -> Result<Audit> {
    let meshes = Meshes::new(pipeline)?;
    let numbered = log.shape.numbered;
    if !numbered && meshes.meshes.len() > 1 {
        let cause = "the scene has several cases or screens, and the log does not say which a pixel is of";
        return Err(Error::new(cause, "log tri too, or give --marker").in_file(log.name()));
    }
    let (record, reading) = Record::read(pipeline, &meshes, log)?;

    let mut findings = record.judge(&meshes, false);
    // Which way a sliver faces depends on the design's snapping, which need not be the profile's.
    if findings.leaks() > 0
        && record.samples > 0
        && meshes.meshes.iter().flat_map(|m| &m.faces).any(Face::is_fragile)
    {
        let (snapping, is_known) = nearest_snapping(pipeline, record.observed())?;
        let as_snapped = Meshes::new(&pipeline.with_profile(&snapping)?)?;
        for other in [record.judge(&as_snapped, !is_known), record.judge(&meshes, !is_known)] {
            if other.leaks() < findings.leaks() && other.inner_pixels > 0 {
                findings = other;
            }
        }
    }

    let mut log_faults = reading.faults();
    if let (count @ 1.., first) = record.strangers {
        log_faults
            .push(format!("pixels of triangles that the scene does not have: {count}, the first of {first}"));
    }
    let looks_culled = findings.leaks() > 0 && record.looks_culled(&meshes, &pipeline.profile);
    let audit = Audit { findings, samples: record.samples, numbered, log_faults, looks_culled };
    if audit.passes() && audit.findings.inner_pixels + audit.findings.count(Kind::FoldHit) == 0 {
        return Err(Error::new(
            format!("no pixel lies {MARGIN} pixels inside the mesh's outline and silhouettes, so there is nothing to judge"),
            "give a larger mesh whose triangles share their vertices exactly, on the screen and not all culled",
        )
        .in_file(&pipeline.scene.name));
    }
    Ok(audit)
}

/// What a log holds.
#[derive(Debug, Default)]
struct Record {
    /// For each mesh.
    hits: Vec<Hits>,
    samples: u64,
    repeats: Findings,
    /// By number: whether the triangle has a sample.
    logged: Vec<bool>,
    /// Pixels whose triangle the scene does not have, and the first such number.
    strangers: (u64, u64),
}

impl Record {
    fn read(pipeline: &Pipeline, meshes: &Meshes, log: &mut Log) -> Result<(Self, Reading)> {
        let mut record = Self {
            hits: meshes.meshes.iter().map(|_| Hits::default()).collect(),
            logged: vec![false; meshes.primitives.len()],
            ..Self::default()
        };
        let reading = read_coverage(log, pipeline, |number, pixel, mask| {
            record.samples += u64::from(mask.count());
            let (mesh, pieces) =
                match number.map(|n| (n, meshes.primitives.get(n.try_into().unwrap_or(usize::MAX)))) {
                    None => (0, usize::MAX),
                    Some((number, Some(primitive))) => {
                        record.logged[number as usize] = true;
                        (primitive.mesh, primitive.faces.len().max(1))
                    }
                    Some((number, None)) => {
                        let (count, first) = record.strangers;
                        record.strangers = (count + 1, if count == 0 { number } else { first });
                        return;
                    }
                };
            let Some(on_screen) = meshes.meshes.get(mesh).filter(|mesh| mesh.window.contains(pixel)) else {
                return;
            };
            let again = record.hits[mesh].add(pixel, number.map(|number| number as u32), pieces, mask);
            for sample in (0..on_screen.samples.len()).filter(|&sample| again.has(sample)) {
                let sample = (on_screen.samples.len() > 1).then_some(sample);
                let triangles = || number.into_iter().collect();
                record.repeats.note(Kind::Repeated, || Spot {
                    pixel,
                    sample,
                    hits: None,
                    triangles: triangles(),
                });
            }
        })?;
        Ok((record, reading))
    }

    fn judge(&self, meshes: &Meshes, lenient: bool) -> Findings {
        let mut findings = self.repeats.clone();
        for (mesh, hits) in meshes.meshes.iter().zip(&self.hits) {
            Judge::new(meshes, mesh, lenient, &mut findings).run(hits);
        }
        findings
    }

    fn observed(&self) -> Observed {
        let mut observed = Observed::default();
        for hits in &self.hits {
            for (pixel, hit) in hits.pixels().flat_map(|pixel| hits.at(pixel).map(move |hit| (pixel, hit))) {
                observed.add(hit.number().map(|number| number as u64), pixel, hit.mask);
            }
        }
        observed
    }

    fn looks_culled(&self, meshes: &Meshes, profile: &Profile) -> bool {
        // For each facing: whether the scene has a sturdy triangle of it, and whether the log has.
        let (mut in_scene, mut in_log) = ([false; 2], [false; 2]);
        for face in meshes.meshes.iter().flat_map(|mesh| &mesh.faces).filter(|face| !face.is_fragile()) {
            in_scene[usize::from(face.facing > 0)] |= !face.culled;
            in_log[usize::from(face.facing > 0)] |= self.logged[face.number as usize];
        }
        profile.state.cull == Cull::None && in_scene == [true; 2] && in_log[0] != in_log[1]
    }
}
