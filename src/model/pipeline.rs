//! A scene bound to a profile: the state of every draw is resolved, and its triangles can be set up.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{Rasterizer, Setup};
use crate::{
    Error, Result,
    profile::{BoxRounding, Profile, Size, State, StateChange},
    scene::{Draw, Scene, Triangle},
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
    /// Draws with no size anywhere get the smallest screen that holds them.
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
            pipeline.scene.draws.iter().map(|d| pipeline.state_of(d).size.is_none()).collect();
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

    /// The scene's triangles in screen space, in order.
    pub(crate) fn triangles(&self) -> Result<impl Iterator<Item = Result<Triangle>> + Send> {
        Ok(self.scene.source.triangles()?.inspect(|triangle| {
            if let Ok(triangle) = triangle {
                self.started.store(triangle.number, Ordering::Relaxed);
            }
        }))
    }

    pub(crate) fn prepare(&self, triangle: &Triangle) -> Result<Setup> {
        self.rasterizers[triangle.draw].prepare(triangle).map_err(|error| error.in_file(&self.scene.name))
    }

    fn state_of(&self, draw: &Draw) -> State {
        let mut state = self.profile.state.clone();
        draw.state.apply(&mut state);
        self.overrides.apply(&mut state);
        state.size = state.size.or(self.fitted);
        state
    }

    fn resolve(&mut self) -> Result<()> {
        let mut shared: HashMap<String, Arc<Rasterizer>> = HashMap::new();
        let rasterizers = self.scene.draws.iter().map(|draw| {
            let state = self.state_of(draw);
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
        for triangle in self.triangles()? {
            let triangle = triangle?;
            if !without_size[triangle.draw] {
                continue;
            }
            let refuse = |cause| {
                needs_size(cause).about(format_args!("triangle {}", triangle.number)).at_line(triangle.line)
            };
            let setup = self.prepare(&triangle)?;
            let (grid, vertices) = (&setup.rasterizer.grid, &setup.snapped.vertices);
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
