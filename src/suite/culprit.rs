//! Which catalogued faults give exactly what a failing design gave.

use std::collections::BTreeMap;

use crate::{
    Error, Pipeline, Result, Verdict,
    fault::{Domain, Fault, Key, Limits, Mutant, Trial, catalogue},
    keyword::Keyword,
    model::{Block, DepthBuffer, Event, SampleMask, Setup, Unit},
    profile::{Pixel, Rect, Size},
    verify::scoreboard::{Emit, Plan},
};

const LISTED: usize = 3;
/// In a scene with more samples or triangles, only faults that show on the first failing triangle are tried.
const SMALL_SCENE: u64 = 200_000;
/// Some faults test every sample of a box, so none is tried on a triangle whose box has more.
const LARGEST_BOX: usize = 1 << 21;

fn is_too_large(setup: &Setup) -> bool {
    setup.dropped.is_none() && setup.bounds.size().pixels() * setup.rasterizer.samples() > LARGEST_BOX
}

/// A sentence for each of the first few faults that reproduce the rows of the log.
pub(crate) fn culprits(pipeline: &Pipeline, verdict: &Verdict) -> Vec<String> {
    let limits = Limits {
        varies: Key::ALL.to_vec(),
        sample_counts: Vec::new(),
        layout: pipeline.scene.layout.clone(),
        inverse_w: false,
        extra_bits: Limits::MAX_EXTRA_BITS,
        range: Default::default(),
        max_size: None,
    };
    let can_tell = !verdict.passed()
        && !verdict.is_empty
        && verdict.ending.flaw.is_none()
        && pipeline.scene.source.is_repeatable();
    let Some(domain) = can_tell.then(|| Domain::new(&pipeline.profile, limits).ok()).flatten() else {
        return Vec::new();
    };
    let faults = catalogue(&domain);
    let reproduces = |fault: Option<&Fault>| {
        verdict.digest.is_reproduced(&verdict.plan, |emit| {
            produce(pipeline, &verdict.plan, fault.map(Mutant::new), emit)
        })
    };

    let is_small = verdict.expected.max(verdict.triangles) <= SMALL_SCENE;
    let mut trial = Trial::new(&faults, |_| !is_small);
    for piece in verdict.failing.values().next().into_iter().flatten() {
        match pipeline.prepare(piece) {
            Ok(setup) if !is_too_large(&setup) => trial.triangle(piece, &setup),
            _ => return Vec::new(),
        }
    }
    let suspects = faults.iter().zip(&trial.exposed).filter(|(_, shows)| is_small || shows.is_some());
    let found: Vec<&Fault> =
        suspects.map(|(fault, _)| fault).filter(|fault| reproduces(Some(fault))).collect();
    // If the model gives these rows too, the design failed on something else.
    if found.is_empty() || reproduces(None) {
        return Vec::new();
    }
    let sentence =
        |fault: &&Fault| format!("the known fault {} reproduces the log: {}", fault.name, fault.about);
    let mut sentences: Vec<String> = found.iter().take(LISTED).map(sentence).collect();
    if found.len() > LISTED {
        sentences.push(format!(
            "so do {} more known faults, which `gen --suite smoke` would tell apart",
            found.len() - LISTED
        ));
    }
    sentences
}

/// Outputs the rows of a design that has the mutant's fault, or none.
fn produce(pipeline: &Pipeline, plan: &Plan, mut mutant: Option<Mutant>, emit: &mut Emit) -> Result<()> {
    let (mut depth, mut values, unit) = (DepthBuffer::default(), Vec::new(), plan.shape.unit());
    for triangle in pipeline.triangles()? {
        let triangle = triangle?;
        let golden = pipeline.prepare(&triangle)?;
        let faulty = mutant.as_mut().and_then(|mutant| mutant.set_up(&triangle, &golden));
        let tested = faulty.as_ref().unwrap_or(&golden);
        let drawn = if mutant.as_ref().is_some_and(Mutant::only_tests_depth) { &golden } else { tested };
        if is_too_large(&golden) || is_too_large(tested) {
            return Err(Error::new("a triangle is too large to try faults on", "check smaller triangles"));
        }
        depth.begin(&tested.rasterizer);
        let mut row = |block: &mut Block| {
            if plan.uses_depth {
                depth.test(tested, block);
            }
            plan.read(drawn, block, &mut values);
            emit(golden.number(), golden.rasterizer.samples(), block, &values)
        };
        match &mutant {
            // Its rows would have another shape than the log's.
            _ if drawn.rasterizer.samples() != golden.rasterizer.samples() && !plan.compared.is_empty() => {}
            _ if unit == Unit::Triangle => {
                drawn.dropped.map_or_else(|| row(&mut Block::default()), |_| Ok(()))?
            }
            Some(mutant) if mutant.unit().is_some() => {
                altered(&golden, mutant, unit).iter_mut().try_for_each(row)?
            }
            _ => drop(drawn.walk(unit, &mut |event| {
                if let Event::Block(block) = event { row(block) } else { Ok(()) }
            })?),
        }
    }
    Ok(())
}

/// The blocks that the mutant has altered, cut anew into blocks of `unit`.
fn altered(golden: &Setup, mutant: &Mutant, unit: Unit) -> Vec<Block> {
    let (size, anchor) = (unit.size(&golden.rasterizer.profile), golden.anchor(unit));
    let mut cells: BTreeMap<Pixel, Block> = BTreeMap::new();
    golden.for_each_block(mutant.unit().unwrap_or(unit), |block| {
        let mut block = block.clone();
        mutant.alter(golden, &mut block);
        for (pixel, mask) in block.rect.pixels().zip(block.covered).filter(|(_, mask)| !mask.is_empty()) {
            let rect = Rect::at(pixel.x, pixel.y, Size::square(1)).aligned(size, anchor);
            let blank = || vec![SampleMask::NONE; size.pixels()];
            let cell = cells.entry(Pixel { x: rect.x0, y: rect.y0 }).or_insert_with(|| Block {
                rect,
                covered: blank(),
                passed: blank(),
            });
            let index = ((pixel.y - rect.y0) * size.width + pixel.x - rect.x0) as usize;
            (cell.covered[index], cell.passed[index]) = (mask, mask);
        }
    });
    cells.into_values().collect()
}
