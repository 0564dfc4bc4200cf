//! Every intermediate value of one triangle at one pixel, and the rule that decided.
//!
//! The values are the model's own. This folder only puts them in words.

mod cover;
mod depth;
mod page;
mod setup;
mod values;
mod verdict;

use page::Page;

use crate::{
    Error, Result,
    model::{Block, DepthBuffer, Pipeline, Setup},
    profile::{DepthTest, EdgeOverflow, Order, Pixel, Rect, Size},
    scene::{Piece, Triangle},
};

/// A triangle of the scene, or one piece of it, with what befell it.
struct Subject {
    triangle: Triangle,
    setup: Setup,
    /// Why setup refused it, if a register overflowed. `setup` then holds what wrapping registers would.
    overflow: Option<Error>,
    at: Option<Visit>,
}

/// What happened at the pixel in question.
struct Visit {
    pixel: Pixel,
    block: Block,
    /// For each sample, the depth buffer's code before the test and after it.
    stored: Vec<[i128; 2]>,
}

/// Explains triangle `number`: its snapping and setup, and everything at `pixel` if there is one.
pub(crate) fn explain(pipeline: &Pipeline, number: u64, pixel: Option<Pixel>) -> Result<String> {
    let subjects = find(pipeline, number, pixel)?;
    let covers = |subject: &Subject| subject.at.as_ref().is_some_and(|at| !at.block.is_empty());
    let any_covers = subjects.iter().any(covers);
    let mut page = Page::default();
    for subject in subjects.iter().filter(|subject| !any_covers || covers(subject)) {
        let Piece { index, count, .. } = subject.triangle.piece;
        let piece = if count > 1 { format!(", piece {index} of {count},") } else { String::new() };
        let line = Some(subject.triangle.line).filter(|&line| line > 0).map(|line| format!(":{line}"));
        page.heading(format_args!(
            "Triangle {number}{piece} from {}{}, screen {}",
            pipeline.scene.name,
            line.unwrap_or_default(),
            subject.setup.rasterizer.screen.size()
        ));
        subject.describe(&mut page);
    }
    Ok(page.text)
}

/// Earlier triangles are drawn at the pixel only if the depth test needs them.
fn find(pipeline: &Pipeline, number: u64, pixel: Option<Pixel>) -> Result<Vec<Subject>> {
    let tested = pipeline.rasterizers.iter().any(|rasterizer| rasterizer.state.depth_test != DepthTest::Off);
    let mut depth = DepthBuffer::default();
    let (mut subjects, mut last) = (Vec::new(), 0);
    for triangle in pipeline.triangles()? {
        let triangle = match triangle {
            Err(_) if !subjects.is_empty() => break,
            triangle => triangle?,
        };
        last = triangle.number;
        if last > number {
            break;
        } else if last == number {
            let (setup, overflow) = prepare(pipeline, &triangle)?;
            let at = pixel.map(|pixel| Visit::new(&setup, pixel, &mut depth));
            subjects.push(Subject { triangle, setup, overflow, at });
        } else if let Some(pixel) = pixel.filter(|_| tested) {
            Visit::new(&pipeline.prepare(&triangle)?, pixel, &mut depth);
        }
    }
    if subjects.is_empty() {
        let remedy = format!("they are numbered 0 to {last}");
        return Err(
            Error::new(format!("there is no triangle {number}"), remedy).in_file(&pipeline.scene.name)
        );
    }
    Ok(subjects)
}

/// A triangle that is refused, and then accepted once registers wrap, overflowed one of them.
fn prepare(pipeline: &Pipeline, triangle: &Triangle) -> Result<(Setup, Option<Error>)> {
    pipeline.prepare(triangle).map(|setup| (setup, None)).or_else(|error| {
        let mut profile = (*pipeline.profile).clone();
        profile.edge.overflow = EdgeOverflow::Wrap;
        if profile.traversal.order == Order::EdgeWalk {
            profile.traversal.order = Order::Rows;
        }
        match pipeline.with_profile(&profile).and_then(|wrapping| wrapping.prepare(triangle)) {
            Ok(setup) => Ok((setup, Some(error))),
            Err(_) => Err(error),
        }
    })
}

impl Visit {
    fn new(setup: &Setup, pixel: Pixel, depth: &mut DepthBuffer) -> Self {
        let mut block = setup.block_at(Rect::at(pixel.x, pixel.y, Size::square(1)));
        depth.begin(&setup.rasterizer);
        // Only a covered pixel is sure to be on the screen.
        let samples = if block.is_empty() { 0 } else { setup.rasterizer.samples() };
        let before: Vec<_> =
            (0..samples).map(|sample| depth.stored(&setup.rasterizer, pixel, sample)).collect();
        depth.test(setup, &mut block);
        let stored = (0..samples).map(|n| [before[n], depth.stored(&setup.rasterizer, pixel, n)]).collect();
        Self { pixel, block, stored }
    }
}

impl Subject {
    fn describe(&self, page: &mut Page) {
        let setup = &self.setup;
        setup::snapping(page, &self.triangle, setup);
        if setup.snapped.finite {
            setup::geometry(page, setup);
        }
        if self.overflow.is_some() {
            page.line(
                "NUM-3",
                "overflow",
                "a register is too narrow; values are shown as edge.overflow = wrap has them",
            );
        }
        if setup.dropped.is_none() {
            values::prepared(page, setup);
        }
        if let Some(at) = self.at.as_ref().filter(|_| setup.dropped.is_none()) {
            page.heading(format_args!("Pixel ({}, {})", at.pixel.x, at.pixel.y));
            cover::describe(page, setup, at.pixel);
            if !at.block.is_empty() || cover::is_helper(setup, at.pixel) {
                values::describe(page, setup, at.pixel);
                depth::describe(page, setup, at);
            }
        }
        page.heading(format_args!("Verdict: {}.", verdict::of(self)));
    }
}
