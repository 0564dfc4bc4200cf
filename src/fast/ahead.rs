//! Reading and setting up a scene on a second thread, for commands that take its triangles one by one.

use std::{
    sync::{Arc, mpsc},
    thread,
};

use super::{Engine, divide::Converter};
use crate::{
    Result,
    model::{Pipeline, Rasterizer, Setup, Snapped},
    profile::Channel,
    scene::{Triangle, Vertex},
};

const BATCH: usize = 256;
const BATCHES_AHEAD: usize = 4;

/// A triangle with its setup. It is boxed, since it is large and is passed on often.
pub(crate) type Ready = Box<(Triangle, Setup)>;

/// A scene's triangles, in order. The first error ends them.
pub(crate) type Prepared<'a> = &'a mut dyn Iterator<Item = Result<Ready>>;

impl Engine {
    /// Hands `take` the scene's triangles.
    pub fn with_prepared<T>(
        self,
        pipeline: &Pipeline,
        take: impl FnOnce(Prepared) -> Result<T>,
    ) -> Result<T> {
        let mut prepared = pipeline.triangles()?.map(|triangle| {
            let triangle = triangle?;
            self.prepare(pipeline, &triangle).map(|setup| Box::new((triangle, setup)))
        });
        // A pipe may be waiting for the very program whose output `take` reads.
        if self.jobs == 1 || !pipeline.scene.source.is_repeatable() {
            return take(&mut prepared);
        }
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
            let batches = std::iter::repeat_with(move || prepared.by_ref().take(BATCH).collect::<Vec<_>>());
            let send = move || {
                batches.take_while(|batch| !batch.is_empty()).try_for_each(|batch| sender.send(batch).ok())
            };
            thread::Builder::new().spawn_scoped(scope, send)?;
            take(&mut receiver.into_iter().flatten())
        })
    }

    /// As [`Pipeline::prepare`].
    pub fn prepare(self, pipeline: &Pipeline, triangle: &Triangle) -> Result<Setup> {
        self.quick_setup(&pipeline.rasterizers[triangle.draw], triangle)
            .map_or_else(|| pipeline.prepare(triangle), Ok)
    }

    /// The setup of a triangle whose numbers are short and in range. The model reports any error.
    pub fn quick_setup(self, rasterizer: &Arc<Rasterizer>, triangle: &Triangle) -> Option<Setup> {
        self.level?;
        rasterizer.set_up(snap(rasterizer, triangle)?).ok()
    }
}

/// SNAP-1 to SNAP-6 where nothing overflows.
fn snap(rasterizer: &Rasterizer, triangle: &Triangle) -> Option<Snapped> {
    let Rasterizer { profile, channels, .. } = rasterizer;
    if !triangle.is_plain() || rasterizer.layout.w {
        return None;
    }
    let position = Converter::new(profile.position.format, profile.position.rounding);
    let [v0, v1, v2] = triangle.vertices.each_ref();
    let place =
        |vertex: &Vertex| Some(rasterizer.grid.place(position.code(&vertex.x)?, position.code(&vertex.y)?));
    let mut codes = vec![[0; 3]; channels.len()];
    for channel in rasterizer.given_channels() {
        let encoding = Some(channels[channel].value).filter(|encoding| encoding.format.bits() <= 32)?;
        let rounding = if channel == Channel::DEPTH { profile.depth.rounding } else { encoding.rounding };
        let converter = Converter::new(encoding.format, rounding);
        for (code, vertex) in codes[channel].iter_mut().zip(&triangle.vertices) {
            let value = match channel {
                Channel::DEPTH => vertex.z.as_ref(),
                _ => vertex.attributes.get(channel - Channel::FIRST_ATTRIBUTE),
            };
            *code = converter.code(value?)?.into();
        }
    }
    Some(Snapped {
        number: triangle.number,
        piece: triangle.piece,
        vertices: [place(v0)?, place(v1)?, place(v2)?],
        codes,
        coefficients: None,
        outline: None,
        finite: true,
        overflowed: false,
    })
}
