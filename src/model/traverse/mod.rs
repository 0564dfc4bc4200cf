//! Traversal: the order in which blocks are found, and the work that takes (rules WALK).

mod cursor;
mod spans;
mod tiles;

use std::ops::AddAssign;

use cursor::Cursor;
pub(crate) use spans::Span;
pub(crate) use tiles::{TileClass, TileTest};

use super::{Block, SampleMask, Setup};
use crate::{
    Result,
    keyword::keywords,
    profile::{Anchor, Order, Pixel, Profile, Rect, Size},
};

keywords! {
    /// What one row of a trace or log stands for.
    #[non_exhaustive]
    pub enum Unit: "unit" {
        /// A pixel with a covered sample.
        Pixel = "pixel",
        /// An aligned block of 2 × 2 pixels with a covered sample.
        Quad = "quad",
        /// An innermost tile with a covered sample.
        Tile = "tile",
        /// A triangle, dropped or not. It has no blocks.
        Triangle = "triangle",
    }
}

impl Unit {
    pub(crate) fn size(self, profile: &Profile) -> Size {
        match self {
            Self::Pixel | Self::Triangle => Size::square(1),
            Self::Quad => Size::QUAD,
            Self::Tile => profile.traversal.tile.innermost(),
        }
    }
}

/// A step of a walk.
#[derive(Debug)]
pub(crate) enum Event<'a> {
    Tile(TileTest),
    Span(Span),
    /// A block with a covered sample. The depth test narrows its `passed`.
    Block(&'a mut Block),
}

/// WALK-8.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Work {
    /// Indexed by [`TileClass`].
    pub tiles: [u64; 3],
    pub spans: u64,
    pub samples_tested: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.tiles = [0, 1, 2].map(|class| self.tiles[class] + other.tiles[class]);
        self.spans += other.spans;
        self.samples_tested += other.samples_tested;
    }
}

struct Walker<'a> {
    setup: &'a Setup,
    cell: Size,
    anchor: Pixel,
    cursor: Cursor<'a>,
    block: Block,
    work: Work,
    visit: &'a mut dyn FnMut(Event) -> Result<()>,
}

impl Setup {
    /// Walks the box in the profile's order. The first error from `visit` ends the walk.
    pub(crate) fn walk(&self, unit: Unit, visit: &mut dyn FnMut(Event) -> Result<()>) -> Result<Work> {
        if self.dropped.is_some() || unit == Unit::Triangle {
            return Ok(Work::default());
        }
        let profile = &self.rasterizer.profile;
        let mut walker = Walker {
            setup: self,
            cell: unit.size(profile),
            anchor: self.anchor(unit),
            cursor: Cursor::new(self),
            block: Block::default(),
            work: Work::default(),
            visit,
        };
        match (&self.shape, profile.traversal.order) {
            (Some(shape), _) => walker.scan(shape)?,
            (None, Order::Rows) => walker.rows(false)?,
            (None, Order::Zigzag) => walker.rows(true)?,
            (None, Order::Tiled) => walker.tiled()?,
            (None, Order::EdgeWalk) => walker.edge_walk()?,
        }
        Ok(walker.work)
    }

    /// WALK-2.
    pub(crate) fn anchor(&self, unit: Unit) -> Pixel {
        let Rect { x0: x, y0: y, .. } = self.bounds;
        match self.rasterizer.profile.traversal.anchor {
            Anchor::Screen => Pixel::default(),
            Anchor::Box if unit == Unit::Quad => Pixel { x: x & !1, y: y & !1 },
            Anchor::Box => Pixel { x, y },
        }
    }

    /// Calls `visit` for each block with a covered sample, in the profile's order.
    pub fn for_each_block(&self, unit: Unit, mut visit: impl FnMut(&Block)) {
        let walked = self.walk(unit, &mut |event| {
            if let Event::Block(block) = event {
                visit(block);
            }
            Ok(())
        });
        debug_assert!(walked.is_ok(), "only the visitor can fail");
    }
}

impl Walker<'_> {
    /// WALK-3 and WALK-4.
    fn rows(&mut self, zigzag: bool) -> Result<()> {
        let cells = self.setup.bounds.aligned(self.cell, self.anchor);
        let columns = cells.size().width / self.cell.width;
        for (row, y) in (cells.y0..cells.y1).step_by(self.cell.height as usize).enumerate() {
            for step in 0..columns {
                let column = if zigzag && row % 2 == 1 { columns - 1 - step } else { step };
                self.test_cell(Rect::at(cells.x0 + column * self.cell.width, y, self.cell))?;
            }
        }
        Ok(())
    }

    /// Puts each sample of the cell that lies in the box to the edge test.
    fn test_cell(&mut self, cell: Rect) -> Result<()> {
        let (setup, cursor, work) = (self.setup, &mut self.cursor, &mut self.work);
        self.block.fill(cell, |pixel| {
            if !setup.bounds.contains(pixel) {
                return SampleMask::NONE;
            }
            work.samples_tested += setup.rasterizer.samples() as u64;
            cursor.step_to(pixel);
            cursor.mask()
        });
        self.emit()
    }

    /// WALK-1.
    fn emit(&mut self) -> Result<()> {
        if self.block.is_empty() { Ok(()) } else { (self.visit)(Event::Block(&mut self.block)) }
    }
}
