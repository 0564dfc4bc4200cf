//! Feeds a scene to a tracer, on one thread or several.

use std::{io::Write, sync::Arc};

use super::{Counts, TraceOptions, Tracer};
use crate::{Result, fast::in_order, model::Pipeline, profile::DepthTest};

/// Writes the golden trace of a scene. Memory does not grow with the length of the trace.
///
/// After an error, `out` holds the start of a trace without its end record.
///
/// ```
/// use rastergold::{Pipeline, Profile, ReadOptions, Scene, TraceFormat, TraceOptions, write_trace};
///
/// let scene = Scene::parse("corner.txt", "0 0  2.5 0  0 1.25", &ReadOptions::default())?;
/// let pipeline = Pipeline::new(&Profile::default(), scene)?;
/// let mut csv = Vec::new();
/// write_trace(&pipeline, &TraceOptions::default().format(TraceFormat::Csv), &mut csv)?;
/// assert_eq!(csv, b"tri,x,y,mask\n0,0,0,1\n");
/// # Ok::<(), rastergold::Error>(())
/// ```
pub fn write_trace(pipeline: &Pipeline, options: &TraceOptions, mut out: impl Write + Send) -> Result<()> {
    Tracer::new(&pipeline.rasterizers, options)?.run(pipeline, &mut out).map(drop)
}

impl Tracer {
    /// Writes the whole trace of the pipeline whose rasterizers this tracer was made for.
    pub fn run(mut self, pipeline: &Pipeline, out: &mut (dyn Write + Send)) -> Result<Counts> {
        // Under a depth test, each triangle waits for the one before it.
        let in_turn = pipeline.rasterizers.iter().any(|r| r.state.depth_test != DepthTest::Off);
        let drawn = if in_turn || self.options.engine.jobs == 1 {
            pipeline.show_each(|triangle| self.triangle(pipeline, triangle, out))
        } else {
            self.share_out(pipeline, out)
        };
        drawn.and(self.hand_over(out))?;
        self.end(&pipeline.rasterizers[0])?;
        self.hand_over(out)?;
        out.flush()?;
        Ok(self.counts)
    }

    fn share_out(&mut self, pipeline: &Pipeline, out: &mut (dyn Write + Send)) -> Result<()> {
        let (mut lots, mut draw) = (pipeline.lots()?, None);
        let with_draw_before = move |size| {
            let lot = lots(size);
            (lot.len(), (draw.replace(lot.last().map_or(0, |(_, draw)| draw)), lot))
        };
        let mut workers = vec![self.clone(); self.options.engine.jobs];
        in_order(with_draw_before, &mut workers, out, |tracer, (draw_before, lot), out| {
            tracer.current = draw_before.map(|draw| Arc::clone(&pipeline.rasterizers[draw]));
            lot.show_each(&mut |triangle| tracer.triangle(pipeline, triangle, out)).and(tracer.hand_over(out))
        })?;
        workers.iter().for_each(|worker| self.counts += &worker.counts);
        Ok(())
    }
}
