//! The tiled walk (WALK-5, WALK-6).

use super::{Event, Walker};
use crate::{
    Result,
    keyword::keywords,
    model::{EdgeValue, Setup},
    profile::{InnerOrder, Pixel, Rect, Size},
};

keywords! {
    /// WALK-6. A class's code is its place here.
    pub(crate) enum TileClass: "class" {
        Rejected = "rejected",
        Accepted = "accepted",
        Refined = "refined",
    }
}

/// A tile that the walk put to the corner test.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TileTest {
    /// 0 for an outermost tile.
    pub level: usize,
    pub rect: Rect,
    pub class: TileClass,
}

impl Setup {
    /// WALK-6, in closed form.
    pub(crate) fn classify(&self, tile: Rect) -> TileClass {
        let corners = self.rasterizer.grid.corners(tile);
        self.class_of(tile, corners.map(|corner| [0, 1, 2].map(|k| self.edge_value(k, corner))))
    }

    fn class_of(&self, tile: Rect, corners: [[EdgeValue; 3]; 4]) -> TileClass {
        let passing =
            [0, 1, 2].map(|k| corners.iter().filter(|values| self.edges[k].passes(values[k])).count());
        if !self.rasterizer.profile.corners_decide() || self.is_polygon() {
            TileClass::Refined
        } else if passing.contains(&0) {
            TileClass::Rejected
        } else if passing == [4; 3] && tile.cut(self.bounds) == tile {
            TileClass::Accepted
        } else {
            TileClass::Refined
        }
    }
}

impl Walker<'_> {
    pub(super) fn tiled(&mut self) -> Result<()> {
        let size = self.setup.rasterizer.profile.traversal.tile.outermost();
        let tiles = self.setup.bounds.aligned(size, self.anchor);
        subdivide(tiles, size, self.setup.bounds, InnerOrder::Rows, &mut |tile| self.tile(0, tile, false))
    }

    /// `accepted` says that a tile round this one was.
    fn tile(&mut self, level: usize, rect: Rect, accepted: bool) -> Result<()> {
        let setup = self.setup;
        let class = if accepted { TileClass::Accepted } else { self.test_tile(level, rect)? };
        if class == TileClass::Rejected {
            return Ok(());
        }
        let accepted = class == TileClass::Accepted;
        let traversal = &setup.rasterizer.profile.traversal;
        let inner = traversal.tile.levels().get(level + 1);
        subdivide(rect, inner.copied().unwrap_or(self.cell), setup.bounds, traversal.inner, &mut |part| {
            if inner.is_some() {
                self.tile(level + 1, part, accepted)
            } else if accepted {
                self.block.fill(part, |_| setup.rasterizer.enabled);
                self.emit()
            } else {
                self.test_cell(part)
            }
        })
    }

    fn test_tile(&mut self, level: usize, rect: Rect) -> Result<TileClass> {
        self.cursor.step_to(Pixel { x: rect.x0, y: rect.y0 });
        let offsets = self.setup.rasterizer.grid.corners(Rect::at(0, 0, rect.size()));
        let class = self.setup.class_of(rect, offsets.map(|offset| self.cursor.values(offset)));
        self.work.tiles[class as usize] += 1;
        (self.visit)(Event::Tile(TileTest { level, rect, class }))?;
        Ok(class)
    }
}

/// Visits the parts of `whole` that overlap `bounds`.
fn subdivide(
    whole: Rect,
    part: Size,
    bounds: Rect,
    order: InnerOrder,
    visit: &mut dyn FnMut(Rect) -> Result<()>,
) -> Result<()> {
    let first = Pixel { x: whole.x0, y: whole.y0 };
    let parts = whole.cut(bounds).aligned(part, first);
    let indices = Rect {
        x0: (parts.x0 - first.x) / part.width,
        y0: (parts.y0 - first.y) / part.height,
        x1: (parts.x1 - first.x) / part.width,
        y1: (parts.y1 - first.y) / part.height,
    };
    let mut visit =
        |index: Pixel| visit(Rect::at(first.x + index.x * part.width, first.y + index.y * part.height, part));
    match order {
        InnerOrder::Rows => indices.pixels().try_for_each(visit),
        InnerOrder::Morton => {
            let side = (indices.x1.max(indices.y1) as u32).next_power_of_two() as i32;
            morton(Pixel::default(), side, indices, &mut visit)
        }
    }
}

/// Morton order visits the four quarters of a square in rows, each in Morton order.
fn morton(at: Pixel, side: i32, wanted: Rect, visit: &mut dyn FnMut(Pixel) -> Result<()>) -> Result<()> {
    if Rect::at(at.x, at.y, Size::square(side)).cut(wanted).is_empty() {
        return Ok(());
    }
    if side == 1 {
        return visit(at);
    }
    let half = side / 2;
    let mut quarters = [(0, 0), (half, 0), (0, half), (half, half)].into_iter();
    quarters.try_for_each(|(dx, dy)| morton(Pixel { x: at.x + dx, y: at.y + dy }, half, wanted, visit))
}
