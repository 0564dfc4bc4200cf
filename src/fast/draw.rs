//! Draws triangles in turn: by tiles where the tuned path applies, and by the model's walk elsewhere.

use fearless_simd::Level;

use super::{
    Engine, Sketch, Tally, Tile,
    cover::{Cover, STRIP, quads_of},
    depth::TileBuffer,
};
use crate::{
    Result,
    model::{Block, DepthBuffer, Event, Rasterizer, Setup, Unit, Work},
    profile::{Anchor, DepthTest, InnerOrder, Order, Pixel, Profile, Rect, Size},
};

const TILE: Size = Size::square(8);

/// What to do with a triangle's tiles.
pub(crate) type TileVisitor<'a> = &'a mut dyn FnMut(Tile) -> Result<()>;

/// Holds the depth buffer, and memory that triangles reuse. One drawer serves one profile.
#[derive(Debug, Clone)]
pub(crate) struct Drawer {
    level: Option<Level>,
    /// Whether blocks must come in the profile's order, and work be counted as it would do it.
    ordered: bool,
    /// Used by the plain model, and for depth of more than 32 bits.
    plain_depth: DepthBuffer,
    depth: TileBuffer,
    cover: Cover,
    passed: Vec<u64>,
    block: Block,
}

impl Drawer {
    /// Gives blocks in the profile's order. Only the default traversal has a tuned form.
    pub fn ordered(engine: Engine) -> Self {
        Self {
            level: engine.level,
            ordered: true,
            plain_depth: DepthBuffer::default(),
            depth: TileBuffer::default(),
            cover: Cover::default(),
            passed: Vec::new(),
            block: Block::default(),
        }
    }

    /// Gives each triangle's blocks in any order.
    pub fn unordered(engine: Engine) -> Self {
        Self { ordered: false, ..Self::ordered(engine) }
    }

    /// Whether [`Drawer::tiles`] can draw the sketches of this rasterizer.
    #[inline]
    pub fn takes_sketches(&self, rasterizer: &Rasterizer) -> bool {
        let Profile { traversal, depth, .. } = &*rasterizer.profile;
        let default_order = || {
            (traversal.order, traversal.inner, traversal.anchor)
                == (Order::Tiled, InnerOrder::Rows, Anchor::Screen)
                && traversal.tile.levels() == [TILE]
        };
        self.level.is_some()
            && (depth.format.bits() <= 32 || rasterizer.state.depth_test == DepthTest::Off)
            && (!self.ordered || default_order())
    }

    /// The sketch of a triangle, if [`Drawer::tiles`] can draw it.
    pub fn sketch(&self, setup: &Setup) -> Option<Sketch> {
        self.takes_sketches(&setup.rasterizer).then(|| Sketch::of_setup(setup))?
    }

    /// As [`DepthBuffer::draw`], but it reports tiles and spans only if it takes the model's walk.
    pub fn draw(
        &mut self,
        setup: &Setup,
        unit: Unit,
        visit: &mut dyn FnMut(Event) -> Result<()>,
    ) -> Result<Work> {
        let (profile, size) = (&setup.rasterizer.profile, unit.size(&setup.rasterizer.profile));
        let same_tiles = unit != Unit::Tile || (size == TILE && profile.traversal.anchor == Anchor::Screen);
        let Some(sketch) = self.sketch(setup).filter(|_| same_tiles && unit != Unit::Triangle) else {
            return self.walk(setup, unit, visit);
        };
        let mut block = std::mem::take(&mut self.block);
        let mut visit_tile = |tile: Tile| {
            let firsts = match unit {
                Unit::Quad => quads_of(tile.any()),
                Unit::Tile => 1,
                _ => tile.any(),
            };
            for bit in Tile::bits(firsts) {
                let Pixel { x, y } = tile.pixel(bit);
                let bit_of = |pixel: Pixel| (8 * (pixel.y & 7) + (pixel.x & 7)) as u32;
                block.fill(Rect::at(x, y, size), |pixel| Tile::gather(tile.covered, bit_of(pixel)));
                if !std::ptr::eq(tile.covered, tile.passed) {
                    for (pixel, passed) in block.rect.pixels().zip(&mut block.passed) {
                        *passed = Tile::gather(tile.passed, bit_of(pixel));
                    }
                }
                visit(Event::Block(&mut block))?;
            }
            Ok(())
        };
        let mut tally = Tally::default();
        let drawn = self.tiles(&setup.rasterizer, (&sketch, Some(setup)), &mut tally, Some(&mut visit_tile));
        self.block = block;
        drawn.map(|()| tally.work)
    }

    /// DEPTH-3, for a triangle that is passed over. Drawing one includes it.
    #[inline(always)]
    pub fn begin(&mut self, rasterizer: &Rasterizer) {
        if self.uses_plain_depth(rasterizer) {
            self.plain_depth.begin(rasterizer)
        } else {
            self.depth.begin(rasterizer)
        }
    }

    #[inline(always)]
    fn uses_plain_depth(&self, rasterizer: &Rasterizer) -> bool {
        self.level.is_none() || rasterizer.profile.depth.format.bits() > 32
    }

    /// The model's own walk, with every event, against this drawer's depth buffer.
    pub fn walk(
        &mut self,
        setup: &Setup,
        unit: Unit,
        visit: &mut dyn FnMut(Event) -> Result<()>,
    ) -> Result<Work> {
        let rasterizer = &setup.rasterizer;
        if self.uses_plain_depth(rasterizer) {
            return self.plain_depth.draw(setup, unit, visit);
        }
        self.depth.begin(rasterizer);
        setup.walk(unit, &mut |mut event| {
            if let Event::Block(block) = &mut event
                && rasterizer.state.depth_test != DepthTest::Off
            {
                self.depth.test_block(setup, block);
            }
            visit(event)
        })
    }

    /// Draws a sketch of a rasterizer that it takes. One made from a [`Setup`] comes with it. It adds to `tally`.
    #[inline(always)]
    pub fn tiles(
        &mut self,
        rasterizer: &Rasterizer,
        triangle: (&Sketch, Option<&Setup>),
        tally: &mut Tally,
        mut visit: Option<TileVisitor>,
    ) -> Result<()> {
        let (sketch, covered_before) = (triangle.0, tally.samples);
        self.begin(rasterizer);
        let Some(level) = self.level.filter(|_| sketch.dropped.is_none()) else { return Ok(()) };
        let (samples, tests_depth) = (rasterizer.samples(), rasterizer.state.depth_test != DepthTest::Off);

        let mut top = sketch.origin.y;
        while top < sketch.bounds.y1 {
            self.cover.fill(level, rasterizer, sketch, top, tally);
            top += STRIP;
            if !tests_depth && visit.is_none() {
                continue;
            }
            self.cover.list_accepted(rasterizer);
            if self.ordered && visit.is_some() {
                self.cover.tiles.sort_unstable_by_key(|(at, _)| (at.y, at.x));
            }
            if tests_depth && !self.cover.tiles.is_empty() {
                tally.passed +=
                    self.depth.test_strip(level, rasterizer, triangle, &self.cover, &mut self.passed);
            }
            let Some(visit) = &mut visit else { continue };
            for (index, &(at, first)) in self.cover.tiles.iter().enumerate() {
                let covered = &self.cover.masks[first..first + samples];
                let passed = if tests_depth { &self.passed[index * samples..][..samples] } else { covered };
                visit(Tile { at, covered, passed })?;
            }
        }
        if !tests_depth {
            tally.passed += tally.samples - covered_before;
        }
        Ok(())
    }
}

/// Shows each tile with a covered sample, in any order and without a depth test. `None` if the triangle is one for
/// the model.
pub(crate) fn for_each_tile(engine: Engine, setup: &Setup, mut visit: impl FnMut(Tile)) -> Option<()> {
    let (level, sketch) = (engine.level?, Sketch::of_setup(setup)?);
    let (rasterizer, mut cover) = (&setup.rasterizer, Cover::default());
    for top in (sketch.origin.y..sketch.bounds.y1).step_by(STRIP as usize) {
        cover.fill(level, rasterizer, &sketch, top, &mut Tally::default());
        cover.list_accepted(rasterizer);
        for &(at, first) in &cover.tiles {
            let covered = &cover.masks[first..first + rasterizer.samples()];
            visit(Tile { at, covered, passed: covered });
        }
    }
    Some(())
}
