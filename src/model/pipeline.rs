//! A scene bound to a profile: the state of every draw is resolved, and its triangles can be set up.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    Rasterizer, Setup,
    geometry::{FrontEnd, Viewport},
};
use crate::{
    Error, Result,
    profile::{BoxRounding, Profile, Rect, Size, State, StateChange},
    scene::{Batch, Geometry, Lot, Scene, Triangle, Triangles},
};

/// A scene and a profile, ready to run.
///
/// ```
/// use rastergold::{Pipeline, Profile, Scene, Unit, Vertex};
///
/// let triangle = [Vertex::new(0.5, 0.5), Vertex::new(4.5, 0.5), Vertex::new(4.5, 4.5)];
/// let pipeline = Pipeline::new(&Profile::default(), Scene::new(&[], [triangle])?)?;
/// let mut pixels = 0;
/// for setup in pipeline.setups()? {
///     setup?.for_each_block(Unit::Pixel, |_| pixels += 1);
/// }
/// assert_eq!(pixels, 10);
/// # Ok::<(), rastergold::Error>(())
/// ```
#[derive(Debug)]
pub struct Pipeline {
    pub(crate) profile: Arc<Profile>,
    pub(crate) scene: Scene,
    /// The state that overrides every draw's.
    pub(crate) overrides: StateChange,
    /// For each draw. Draws with the same state share one.
    pub(crate) rasterizers: Vec<Arc<Rasterizer>>,
    /// The screen that was fitted to the scene, if some draw has no size.
    pub(crate) fitted: Option<Size>,
    /// How many of the scene's triangles the latest run has started on, for progress.
    pub(crate) started: AtomicU64,
}

impl Pipeline {
    /// The screen of a draw in clip space that has neither a size nor a viewport.
    pub(crate) const USUAL_SIZE: Size = Size::square(512);

    /// Draws with no size anywhere get the smallest screen that holds them: their viewport, or else
    /// 512 × 512 pixels, if they are in clip space.
    pub fn new(profile: &Profile, scene: Scene) -> Result<Self> {
        Self::with_state(profile, scene, &StateChange::default())
    }

    /// As [`Pipeline::new`], with state that overrides the profile's and the scene's.
    pub fn with_state(profile: &Profile, scene: Scene, overrides: &StateChange) -> Result<Self> {
        let mut pipeline = Self {
            profile: Arc::new(profile.clone()),
            scene,
            overrides: overrides.clone(),
            rasterizers: Vec::new(),
            fitted: None,
            started: AtomicU64::new(0),
        };
        pipeline.resolve()?;
        let without_size: Vec<bool> =
            (0..pipeline.scene.draws.len()).map(|draw| pipeline.state_of(draw).size.is_none()).collect();
        if without_size.contains(&true) {
            pipeline.fitted = Some(pipeline.fit(&without_size)?);
            pipeline.resolve()?;
        }
        Ok(pipeline)
    }

    /// The same scene, state and screen under another profile.
    pub(crate) fn with_profile(&self, profile: &Profile) -> Result<Self> {
        let mut profile = profile.clone();
        profile.state.size = profile.state.size.or(self.fitted);
        Self::with_state(&profile, self.scene.clone(), &self.overrides)
    }

    /// The scene's triangles after setup, in order. The first error ends them.
    pub fn setups(&self) -> Result<impl Iterator<Item = Result<Setup>>> {
        Ok(self.triangles()?.map(|triangle| self.prepare(&triangle?)))
    }

    /// The scene's triangles in screen space, in order. The pieces of a primitive follow each other.
    pub(crate) fn triangles(&self) -> Result<impl Iterator<Item = Result<Triangle>> + Send> {
        Ok(self.triangles_aside()?.inspect(|triangle| {
            if let Ok(triangle) = triangle {
                self.started.store(triangle.number, Ordering::Relaxed);
            }
        }))
    }

    /// As [`Pipeline::triangles`], for a reading that does not count as progress.
    pub(crate) fn triangles_aside(&self) -> Result<Triangles<'_>> {
        match self.scene.source.geometry() {
            Some(geometry) => self.assembled(geometry),
            None => self.scene.source.triangles(),
        }
    }

    /// As [`Pipeline::triangles`], but it only shows each, which is quicker.
    pub(crate) fn show_each(&self, mut visit: impl FnMut(&Triangle) -> Result<()>) -> Result<()> {
        if self.scene.source.geometry().is_some() {
            return self.triangles()?.try_for_each(|triangle| visit(&triangle?));
        }
        self.scene.source.show_each(&mut |triangle| {
            self.started.store(triangle.number, Ordering::Relaxed);
            visit(triangle)
        })
    }

    /// As [`Pipeline::triangles`], in lots of at most the size asked for. An empty one ends them.
    pub(crate) fn lots(&self) -> Result<impl FnMut(usize) -> Lot + Send> {
        let mut lots = match self.scene.source.geometry() {
            Some(geometry) => Lot::each_of(self.assembled(geometry)?),
            None => self.scene.source.lots()?,
        };
        Ok(move |size| {
            let lot = lots(size);
            lot.last().inspect(|&(number, _)| self.started.store(number, Ordering::Relaxed));
            lot
        })
    }

    /// PRIM-5.
    fn assembled<'a>(&'a self, geometry: &'a Geometry) -> Result<Triangles<'a>> {
        let mut draws = Vec::new();
        for (draw, (batch, rasterizer)) in geometry.batches.iter().zip(&self.rasterizers).enumerate() {
            let primitives = match batch {
                Batch::Mesh(mesh) => FrontEnd::new(rasterizer).run(mesh)?,
                Batch::Triangles(all) => Box::new(all.iter().map(|triangle| Ok(vec![triangle.clone()]))),
            };
            draws.push(primitives.map(move |pieces| (draw, pieces)));
        }
        let numbered =
            draws.into_iter().flatten().zip(0..).flat_map(|((draw, pieces), number)| match pieces {
                Ok(pieces) => {
                    pieces.into_iter().map(|piece| Ok(Triangle { number, draw, ..piece })).collect()
                }
                Err(error) => {
                    vec![Err(error.about(format_args!("triangle {number}")).in_file(&self.scene.name))]
                }
            });
        let mut failed = false;
        Ok(Box::new(numbered.take_while(move |triangle| !std::mem::replace(&mut failed, triangle.is_err()))))
    }

    /// Whether a draw goes through clipping and the viewport.
    pub(crate) fn is_projected(&self, draw: usize) -> bool {
        self.scene.source.geometry().is_some_and(|geometry| geometry.batches[draw].is_projected())
    }

    pub(crate) fn prepare(&self, triangle: &Triangle) -> Result<Setup> {
        self.rasterizers[triangle.draw].prepare(triangle).map_err(|error| {
            let remedy = "use a smaller screen, viewport or clip.guard_band, or widen position.format";
            let is_out = self.is_projected(triangle.draw) && error.cause().contains("position.format");
            if is_out { error.with_remedy(remedy) } else { error }.in_file(&self.scene.name)
        })
    }

    fn state_of(&self, draw: usize) -> State {
        let mut state = self.profile.state.clone();
        self.scene.draws[draw].state.apply(&mut state);
        self.overrides.apply(&mut state);
        state.size = state.size.or(self.fitted);
        // VIEW-5.
        if self.is_projected(draw) && state.viewport.is_some() {
            let pixels = Viewport::new(&state).pixels(self.profile.viewport.formula);
            state.scissor = Some(state.scissor.map_or(pixels, |scissor| scissor.cut(pixels)));
        }
        state
    }

    fn resolve(&mut self) -> Result<()> {
        let mut shared: HashMap<String, Arc<Rasterizer>> = HashMap::new();
        let rasterizers = self.scene.draws.iter().enumerate().map(|(index, draw)| {
            let state = self.state_of(index);
            let key = format!("{state:?} {:?}", draw.modes);
            if let Some(rasterizer) = shared.get(&key) {
                return Ok(Arc::clone(rasterizer));
            }
            let made = Rasterizer::new(Arc::clone(&self.profile), state, &self.scene.layout, &draw.modes);
            let made = made.map_err(|error| match draw.line {
                0 => error,
                line => error.in_file(&self.scene.name).at_line(line),
            })?;
            shared.insert(key, Arc::clone(&made));
            Ok(made)
        });
        self.rasterizers = rasterizers.collect::<Result<_>>()?;
        Ok(())
    }

    /// The smallest screen that holds the vertices and samples of the draws marked in `without_size`.
    fn fit(&self, without_size: &[bool]) -> Result<Size> {
        let needs_size = |cause: &str| {
            Error::new(cause, "give the screen's size, as in --size 640x480").in_file(&self.scene.name)
        };
        if !self.scene.source.is_repeatable() {
            return Err(needs_size("a scene from a pipe cannot be measured before it is drawn"));
        }
        let mut ends = [1_i64; 2];
        let to_measure = |draw: usize| without_size[draw] && !self.is_projected(draw);
        for draw in (0..without_size.len()).filter(|&draw| without_size[draw] && self.is_projected(draw)) {
            let mut state = self.state_of(draw);
            state.size = Some(Self::USUAL_SIZE);
            let Rect { x1, y1, .. } = Viewport::new(&state).pixels(self.profile.viewport.formula);
            ends = [0, 1].map(|axis| ends[axis].max([x1, y1][axis].min(Size::MAX_SIDE).into()));
        }
        let any_to_measure = (0..without_size.len()).any(to_measure);
        for triangle in any_to_measure.then(|| self.triangles()).transpose()?.into_iter().flatten() {
            let triangle = triangle?;
            if !to_measure(triangle.draw) {
                continue;
            }
            let refuse = |cause| {
                needs_size(cause).about(format_args!("triangle {}", triangle.number)).at_line(triangle.line)
            };
            let setup = self.prepare(&triangle)?;
            let (grid, vertices) = (&setup.rasterizer.grid, setup.snapped.corners());
            let bounds = match &triangle.coefficients {
                Some(given) => {
                    Some(given.bounds.ok_or_else(|| refuse("coefficients without a box have no size"))?)
                }
                None => grid.bounding_box(vertices, BoxRounding::Samples),
            };
            let ceil = |n: i64| -(-n >> grid.vertex_bits());
            let corners = vertices.iter().map(|vertex| [ceil(vertex.x), ceil(vertex.y)]);
            for corner in corners.chain(bounds.map(|bounds| [bounds.x1.into(), bounds.y1.into()])) {
                ends = [0, 1].map(|axis| ends[axis].max(corner[axis]));
            }
            if ends.iter().any(|&end| end > i64::from(Size::MAX_SIDE)) {
                return Err(refuse("it reaches past the largest screen"));
            }
        }
        Ok(Size { width: ends[0] as i32, height: ends[1] as i32 })
    }
}
