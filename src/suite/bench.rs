//! Where one case is built: its state, its dice, and the triangles drawn so far.
//!
//! A family solves for vertices, and the bench puts each result to the model before it is kept. Whatever is out of
//! range, refused or too costly to trace is solved for again, at another place and scale.

use std::sync::Arc;

use super::{
    bins::{Bin, Observer},
    dice::Dice,
    solve::Xy,
};
use crate::{
    Value,
    fault::{Domain, Key, rows::Rows},
    keyword::Keyword,
    model::{Rasterizer, Setup},
    number::Rounding,
    profile::{Grid, Kind, Pixel, Rect, Size, State},
    scene::{Triangle, Vertex},
};

const ATTEMPTS: u32 = 2000;
/// The pixels that a triangle may cover at first. This doubles every [`DOUBLING`] attempts.
const FIRST_BUDGET: u64 = 12;
const DOUBLING: u32 = 100;
const MOST_PIXELS: u64 = 1 << 20;
/// A box may have this many pixels for each that may be covered.
const BOX_PER_PIXEL: u64 = 1 << 9;

/// A triangle in the making.
#[derive(Debug, Clone)]
pub(super) struct Shape {
    /// x and y of each vertex, with the domain's extra fraction bits.
    pub inputs: [[i64; 2]; 3],
    /// For each channel, its value at each vertex. Left empty, they are drawn at random.
    pub values: Vec<[Value; 3]>,
}

/// A triangle with its state.
pub(super) struct Drawn {
    pub rasterizer: Arc<Rasterizer>,
    pub kind: Option<Kind>,
    pub shape: Shape,
}

pub(super) struct Bench<'a> {
    pub domain: &'a Domain,
    pub dice: Dice,
    pub rasterizer: Arc<Rasterizer>,
    /// The mode of every attribute whose mode the profile leaves open.
    pub kind: Option<Kind>,
    /// How many times the present construction has failed.
    pub attempt: u32,
    /// Pixels that a triangle of this case needs to cover.
    pub budget: u64,
    /// Whether the case is about its number of samples.
    keeps_count: bool,
    pub drawn: Vec<Drawn>,
}

impl<'a> Bench<'a> {
    /// Most cases start with the fewest samples and the default mode.
    pub fn new(domain: &'a Domain, mut dice: Dice) -> Self {
        let base = if dice.one_in(3) { dice.below(domain.bases.len()) } else { 0 };
        let kind = dice.one_in(8).then(|| dice.pick(Kind::ALL));
        let rasterizer = Arc::clone(&domain.bases[base]);
        let mut bench = Self {
            domain,
            dice,
            rasterizer,
            kind: None,
            attempt: 0,
            budget: FIRST_BUDGET,
            keeps_count: false,
            drawn: Vec::new(),
        };
        bench.set_kind(kind);
        bench
    }

    pub fn grid(&self) -> &Grid {
        &self.rasterizer.grid
    }

    /// Changes the state, unless `key` is pinned.
    pub fn set(&mut self, key: Key, change: impl FnOnce(&mut State)) -> Option<()> {
        let mut state = self.domain.varies(key).then(|| self.rasterizer.state.clone())?;
        change(&mut state);
        self.rasterizer = self.domain.rasterizer(state, self.kind)?;
        Some(())
    }

    pub fn set_kind(&mut self, kind: Option<Kind>) -> Option<()> {
        self.kind = self.domain.varies(Key::Modes).then_some(kind)?;
        self.set(Key::Modes, |_| ())
    }

    /// Keeps to this number of samples, which is one of the domain's.
    pub fn keep_samples(&mut self, count: usize) {
        self.keeps_count = true;
        self.set(Key::Samples, |state| state.samples = Some(count as u32));
    }

    pub fn any_count(&mut self) -> usize {
        self.domain.bases[self.dice.below(self.domain.bases.len())].samples()
    }

    /// The pixels that the present state can draw.
    pub fn visible(&self) -> Rect {
        let on_screen = self.domain.window.cut(self.rasterizer.screen);
        self.rasterizer.state.scissor.map_or(on_screen, |scissor| on_screen.cut(scissor))
    }

    /// Lets the screen reach past `pixel`, if it can.
    pub fn reveal(&mut self, pixel: Pixel) {
        let (screen, now) = (self.domain.screen, self.rasterizer.screen);
        let side = |now: i32, at: i32, most: i32| if at < now { now } else { most.min(at + 8) };
        let size =
            Size { width: side(now.x1, pixel.x, screen.width), height: side(now.y1, pixel.y, screen.height) };
        self.set(Key::Size, |state| state.size = Some(size));
    }

    /// Scissors to `rect`, if it can, so that a large triangle has a short trace.
    pub fn scissor_to(&mut self, rect: Rect) -> Option<()> {
        let rect = rect.cut(Rect::at(0, 0, self.domain.screen));
        self.set(Key::Scissor, |state| state.scissor = Some(rect))
    }

    /// Repeats `construct` from the same state until it succeeds. The state that it leaves then stays.
    pub fn retry<T>(&mut self, mut construct: impl FnMut(&mut Self) -> Option<T>) -> Option<T> {
        let start = Arc::clone(&self.rasterizer);
        for attempt in 0..ATTEMPTS {
            (self.attempt, self.rasterizer) = (attempt, Arc::clone(&start));
            if attempt >= DOUBLING && !self.keeps_count {
                let count = self.any_count() as u32;
                self.set(Key::Samples, |state| state.samples = Some(count));
            }
            if let Some(made) = construct(self) {
                return Some(made);
            }
        }
        self.rasterizer = start;
        None
    }

    /// Whether half the attempts are gone, so that a case should settle for less.
    pub const fn is_late(&self) -> bool {
        self.attempt >= ATTEMPTS / 2
    }

    /// The inputs that snap to these points.
    pub fn shape(&self, points: [Xy; 3]) -> Shape {
        let input = |coordinate: i64| {
            let code = self.grid().code_before(coordinate).0;
            let moves = self.domain.profile.position.rounding == Rounding::AddHalfTowardZero && code < 0;
            (code - i64::from(moves)) << self.domain.limits.extra_bits
        };
        Shape { inputs: points.map(|point| point.0.map(input)), values: Vec::new() }
    }

    pub fn triangle(&self, shape: &Shape) -> Triangle {
        shape.triangle(self.domain)
    }

    /// Its setup, if the design takes it and its trace is short enough.
    pub fn vet(&self, shape: &Shape) -> Option<Setup> {
        let (domain, extra) = (self.domain, self.domain.limits.extra_bits);
        let longest = domain
            .limits
            .max_size
            .map(|pixels| i128::from(pixels) << (domain.profile.position.format.fraction() + extra));
        for axis in 0..2 {
            let coordinates = shape.inputs.map(|input| input[axis]);
            let (least, greatest) = (*coordinates.iter().min()?, *coordinates.iter().max()?);
            let [low, high] = domain.ports[axis].map(|code| code << extra);
            if least < low
                || greatest > high
                || longest.is_some_and(|most| i128::from(greatest - least) > most)
            {
                return None;
            }
        }
        let setup = self.rasterizer.set_up(self.rasterizer.snap(&self.triangle(shape)).ok()?).ok()?;
        let pixels = (self.budget << (self.attempt / DOUBLING)).min(MOST_PIXELS);
        // Where corners prove nothing, every sample of the box is tested.
        let most_box =
            if domain.profile.corners_decide() { pixels * BOX_PER_PIXEL } else { (pixels * 16).min(1 << 14) };
        let samples = pixels * u64::from(self.rasterizer.enabled.count());
        let cheap = setup.dropped.is_some()
            || (setup.bounds.size().pixels() as u64 <= most_box.min(4 * MOST_PIXELS)
                && Rows::new(&setup).count(samples) <= samples);
        cheap.then_some(setup)
    }

    /// The shape, if it passes [`Self::vet`] and `goal` holds of it.
    pub fn such_that(&self, shape: Shape, goal: impl FnOnce(&Setup) -> bool) -> Option<Shape> {
        self.vet(&shape).is_some_and(|setup| goal(&setup)).then_some(shape)
    }

    pub fn hitting(&self, shape: Shape, bin: Bin) -> Option<Shape> {
        let triangle = self.triangle(&shape);
        self.such_that(shape, |setup| {
            let mut observer = Observer::new([bin]);
            observer.triangle(&triangle, setup);
            observer.is_over()
        })
    }

    /// Adds a triangle in the present state, if the model accepts it there.
    pub fn draw(&mut self, mut shape: Shape) -> Option<()> {
        self.rasterizer.prepare(&self.triangle(&shape)).ok()?;
        if shape.values.is_empty() {
            shape.values = self.any_values();
        }
        self.drawn.push(Drawn { rasterizer: Arc::clone(&self.rasterizer), kind: self.kind, shape });
        Some(())
    }

    /// Draws the first shape that `construct` gives.
    pub fn solve(&mut self, construct: impl FnMut(&mut Self) -> Option<Shape>) -> Option<()> {
        let shape = self.retry(construct)?;
        self.draw(shape)
    }
}

impl Shape {
    pub fn triangle(&self, domain: &Domain) -> Triangle {
        let (layout, fraction) =
            (&domain.limits.layout, domain.profile.position.format.fraction() + domain.limits.extra_bits);
        let vertex = |k: usize| {
            let [x, y] = self.inputs[k].map(|input| Value::from_raw(input.into(), fraction));
            let mut vertex = Vertex::new(x, y);
            if let [z, w, attributes @ ..] = &self.values[..] {
                vertex = vertex.attributes(attributes.iter().map(|values| values[k].clone()));
                vertex.z = layout.depth.then(|| z[k].clone());
                vertex = match (layout.w, domain.limits.inverse_w) {
                    (false, _) => vertex,
                    (true, false) => vertex.w(w[k].clone()),
                    (true, true) => vertex.inv_w(w[k].clone()),
                };
            }
            vertex
        };
        Triangle::new(0, [0, 1, 2].map(vertex))
    }
}
