//! The triangles of a check, and what each still owes.
//!
//! A triangle is *held* as the scene gave it, and *open* while its rows arrive. Once it is complete it is closed,
//! and if the scene can be read again it is forgotten, but for a few numbers.

use std::sync::Arc;

use super::{
    Plan,
    bitmap::{Bitmap, coverage},
    shared::Traits,
};
use crate::{
    Result,
    fast::{Drawer, Ready, Values},
    model::{Event, Pipeline, Rasterizer, SampleMask, Setup, Unit},
    profile::{DepthTest, Pixel, Rect, Size},
    scene::Triangle,
    trace::Source,
};

/// How many of the latest triangles stay open or held, since most rows concern those.
const WINDOW: usize = 64;

/// A triangle of the scene, or a piece that clipping made of it.
#[derive(Debug, Clone)]
pub(super) struct Held {
    pub triangle: Triangle,
    pub rasterizer: Arc<Rasterizer>,
    /// The samples that pass the depth test, if that matters.
    passed: Option<Arc<Bitmap>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Piece {
    pub setup: Setup,
    /// Its values, if the tuned path gives them.
    pub(super) values: Values,
    passed: Option<Arc<Bitmap>>,
    /// The samples that have yet to arrive.
    pub(super) pending: Bitmap,
    /// If order is checked, each block's place in the walk, counted from 1.
    ranks: Option<Bitmap>,
}

impl Piece {
    fn new(setup: Setup, passed: Option<Arc<Bitmap>>, plan: &Plan, owes: bool) -> Self {
        let mut values = Values::default();
        if plan.engine.level.is_some() && !plan.compared.is_empty() {
            values.prepare(&setup);
        }
        let mut piece = Self { setup, values, passed, pending: Bitmap::default(), ranks: None };
        if owes && plan.is_per_triangle() {
            piece.pending = Bitmap::new(Rect::at(0, 0, Size::square(1)), 1);
            piece.pending.insert(Pixel::default(), 1);
        } else if owes {
            piece.pending = match &piece.passed {
                Some(passed) if plan.shape.after_depth => Bitmap::clone(passed),
                _ => coverage(plan.engine, &piece.setup),
            };
            piece.ranks = plan.ordered.then(|| ranks(&piece.setup, plan));
        }
        piece
    }

    pub fn samples(&self) -> usize {
        self.setup.rasterizer.samples()
    }

    pub fn passed_at(&self, pixel: Pixel) -> SampleMask {
        self.passed.as_ref().map_or_else(|| self.setup.mask_at(pixel), |passed| SampleMask(passed.get(pixel)))
    }

    /// What the design should output for a pixel, in closed form.
    pub fn expected_at(&self, plan: &Plan, pixel: Pixel) -> SampleMask {
        match plan.shape.after_depth {
            _ if plan.is_per_triangle() => SampleMask(1),
            true => self.passed_at(pixel),
            false => self.setup.mask_at(pixel),
        }
    }

    pub(super) fn rank(&self, plan: &Plan, at: Pixel) -> u32 {
        self.ranks.as_ref().map_or(0, |ranks| ranks.get(block_index(at, plan.shape.block)))
    }

    /// Many designs output no setup values for a triangle that they drop.
    pub(super) fn is_optional(&self, plan: &Plan) -> bool {
        plan.is_per_triangle() && self.setup.dropped.is_some() && !plan.shape.has(Source::Dropped)
    }
}

fn block_index(at: Pixel, block: Size) -> Pixel {
    Pixel { x: at.x.div_euclid(block.width), y: at.y.div_euclid(block.height) }
}

fn ranks(setup: &Setup, plan: &Plan) -> Bitmap {
    let (Rect { x0, y0, x1, y1 }, block) = (setup.bounds, plan.shape.block);
    let [first, last] = [Pixel { x: x0, y: y0 }, Pixel { x: x1, y: y1 }].map(|end| block_index(end, block));
    let mut ranks =
        Bitmap::new(Rect { x0: first.x - 1, y0: first.y - 1, x1: last.x + 1, y1: last.y + 1 }, 32);
    let mut rank = 0_u32;
    setup.for_each_block(plan.shape.unit(), |visited| {
        rank = rank.saturating_add(1);
        ranks.insert(block_index(Pixel { x: visited.x(), y: visited.y() }, block), rank);
    });
    ranks
}

#[derive(Debug, Default)]
pub(super) struct Slot {
    pub held: Box<[Held]>,
    /// Empty unless it is open.
    pub pieces: Box<[Piece]>,
    /// How many samples are expected, and how many of those have yet to arrive.
    pub total: u64,
    pub left: u64,
    pub draw: u32,
    pub traits: Traits,
    /// Whether it has a mismatch, waived or not.
    pub differs: bool,
}

#[derive(Debug, Default)]
pub(super) struct Store {
    pub slots: Vec<Slot>,
    /// Where forgotten triangles can be read again. Without it none is forgotten.
    pub scene: Option<Arc<Pipeline>>,
    /// Only for a check that depends on the depth buffer.
    depth: Option<Drawer>,
    /// No triangle before this one owes a sample.
    first_owing: usize,
}

impl Store {
    /// Adds the next triangle, as its pieces. It is open afterwards.
    pub fn push(&mut self, plan: &Plan, pieces: Vec<Ready>) -> Result<()> {
        let (mut held, mut open) = (Vec::with_capacity(pieces.len()), Vec::with_capacity(pieces.len()));
        for pair in pieces {
            let (triangle, setup) = *pair;
            let passed = passed(&mut self.depth, &setup, plan)?;
            held.push(Held { triangle, rasterizer: Arc::clone(&setup.rasterizer), passed: passed.clone() });
            open.push(Piece::new(setup, passed, plan, true));
        }
        let total = open.iter().map(|piece| piece.pending.count()).sum();
        self.slots.push(Slot {
            total,
            left: total,
            draw: held.first().map_or(0, |held| held.triangle.draw as u32),
            traits: open.first().map(|piece| Traits::of(&piece.setup)).unwrap_or_default(),
            differs: false,
            held: held.into(),
            pieces: open.into(),
        });
        if let Some(old) = self.slots.len().checked_sub(WINDOW + 1) {
            self.release(old);
        }
        Ok(())
    }

    /// Frees what can be made again, unless some but not all of the triangle's samples have arrived.
    pub fn release(&mut self, number: usize) {
        let forgets = self.scene.is_some() && number + WINDOW < self.slots.len();
        let slot = &mut self.slots[number];
        if slot.left == 0 || slot.left == slot.total {
            slot.pieces = Box::default();
        }
        if slot.left == 0 && forgets && !slot.differs {
            slot.held = Box::default();
        }
    }

    #[inline]
    pub fn open(&mut self, plan: &Plan, number: usize) -> Result<&mut Slot> {
        if self.slots[number].pieces.is_empty() {
            self.reopen(plan, number)?;
        }
        Ok(&mut self.slots[number])
    }

    #[cold]
    fn reopen(&mut self, plan: &Plan, number: usize) -> Result<()> {
        if self.slots[number].held.is_empty() {
            self.recall(plan)?;
        }
        let slot = &mut self.slots[number];
        let piece = |held: &Held| {
            Ok(Piece::new(held.rasterizer.prepare(&held.triangle)?, held.passed.clone(), plan, slot.left > 0))
        };
        slot.pieces = slot.held.iter().map(piece).collect::<Result<_>>()?;
        Ok(())
    }

    /// Reads the forgotten triangles again. From then on all are held, so that this happens only once.
    fn recall(&mut self, plan: &Plan) -> Result<()> {
        let Some(pipeline) = self.scene.take() else { return Ok(()) };
        let (mut depth, count) = (None, self.slots.len() as u64);
        self.slots.iter_mut().for_each(|slot| slot.held = Box::default());
        for triangle in pipeline.triangles()?.take_while(|t| !t.as_ref().is_ok_and(|t| t.number >= count)) {
            let triangle = triangle?;
            let passed =
                if plan.uses_depth { passed(&mut depth, &pipeline.prepare(&triangle)?, plan)? } else { None };
            let held = &mut self.slots[triangle.number as usize].held;
            let piece =
                Held { rasterizer: Arc::clone(&pipeline.rasterizers[triangle.draw]), triangle, passed };
            *held = std::mem::take(held).into_iter().chain([piece]).collect();
        }
        Ok(())
    }

    /// The first triangle that still owes a sample.
    pub fn first_owing(&mut self) -> Option<usize> {
        self.first_owing += self.slots[self.first_owing..].iter().take_while(|slot| slot.left == 0).count();
        (self.first_owing < self.slots.len()).then_some(self.first_owing)
    }
}

/// Draws the next triangle into the depth buffer, if the check needs that.
fn passed(depth: &mut Option<Drawer>, setup: &Setup, plan: &Plan) -> Result<Option<Arc<Bitmap>>> {
    if !plan.uses_depth {
        return Ok(None);
    }
    let depth = depth.get_or_insert_with(|| Drawer::unordered(plan.engine));
    if setup.rasterizer.state.depth_test == DepthTest::Off {
        depth.begin(&setup.rasterizer);
        return Ok(None);
    }
    let mut passed = Bitmap::new(setup.bounds, setup.rasterizer.samples());
    depth.draw(setup, Unit::Quad, &mut |event| {
        if let Event::Block(block) = event {
            block.rect.pixels().zip(&block.passed).for_each(|(pixel, mask)| passed.insert(pixel, mask.0));
        }
        Ok(())
    })?;
    Ok(Some(Arc::new(passed)))
}
