//! Finds the triangle of a row that has no number, and the block of one that has no position.

use std::collections::{HashMap, VecDeque};

use super::{
    Plan,
    digest::{fill_row, mix, of_row},
    store::Piece,
};
use crate::{
    model::Block,
    profile::{Pixel, Rect},
    trace::log::Row,
};

/// Triangles by where their boxes are. Each is filed in cells about as large as itself.
#[derive(Debug, Default)]
pub(super) struct Bins {
    /// By a cell's side, as a power of 2, and its place.
    cells: HashMap<(u32, Pixel), Vec<(usize, Rect)>>,
    /// The sides in use, as a set of bits.
    sides: u32,
}

fn cells(rect: Rect, side: u32) -> impl Iterator<Item = (u32, Pixel)> {
    let Rect { x0, y0, x1, y1 } = rect;
    let cells =
        Rect { x0: x0 >> side, y0: y0 >> side, x1: ((x1 - 1) >> side) + 1, y1: ((y1 - 1) >> side) + 1 };
    cells.pixels().map(move |cell| (side, cell))
}

impl Bins {
    pub fn add(&mut self, number: usize, piece: &Piece) {
        let (bounds, size) = (piece.setup.bounds, piece.setup.bounds.size());
        if piece.setup.dropped.is_none() {
            let side = (size.width.max(size.height).max(4) as u32).ilog2();
            self.sides |= 1 << side;
            cells(bounds, side).for_each(|cell| self.cells.entry(cell).or_default().push((number, bounds)));
        }
    }

    /// The triangles whose boxes meet `block`, in order.
    pub fn near(&self, block: Rect, numbers: &mut Vec<usize>) {
        let sides = (0..32).filter(|side| self.sides >> side & 1 == 1);
        let filed =
            sides.flat_map(|side| cells(block, side)).filter_map(|cell| self.cells.get(&cell)).flatten();
        numbers.clear();
        numbers.extend(filed.filter(|(_, bounds)| !bounds.cut(block).is_empty()).map(|&(number, _)| number));
        numbers.sort_unstable();
        numbers.dedup();
    }
}

/// Expected rows by a hash of their columns. Its memory grows with the scene's coverage.
#[derive(Debug, Default)]
pub(super) struct Lookup(HashMap<u64, Alike>);

/// Rows that a log cannot tell apart, as their triangles and positions.
#[derive(Debug)]
struct Alike {
    /// Those that must arrive, and those that may.
    waiting: [VecDeque<(usize, Pixel)>; 2],
    first: (usize, Pixel),
}

impl Lookup {
    pub fn add(&mut self, plan: &Plan, number: usize, piece: &Piece) {
        let (mut row, mut values) = (plan.shape.blank_row(), Vec::new());
        row.tri = plan.shape.numbered.then_some(number as u64);
        let mut add = |block: &Block| {
            let mut block = block.clone();
            block.passed = block.rect.pixels().map(|pixel| piece.passed_at(pixel)).collect();
            if plan.has_row(&block) {
                plan.read(&piece.setup, &block, &mut values);
                fill_row(plan, piece.samples(), &block, &values, &mut row);
                let first = (number, Pixel { x: block.x(), y: block.y() });
                let alike = self.0.entry(key(plan, &row, piece.samples()));
                let alike = alike.or_insert_with(|| Alike { waiting: Default::default(), first });
                alike.waiting[usize::from(piece.is_optional(plan))].push_back(first);
            }
        };
        if plan.is_per_triangle() {
            add(&Block::default());
        }
        piece.setup.for_each_block(plan.shape.unit(), add);
    }

    /// The next expected row that equals `row`. Once all such have arrived, the first of them.
    pub fn take(&mut self, plan: &Plan, row: &Row, samples: usize) -> Option<(usize, Pixel)> {
        let alike = self.0.get_mut(&key(plan, row, samples))?;
        Some(alike.waiting.iter_mut().find_map(VecDeque::pop_front).unwrap_or(alike.first))
    }
}

fn key(plan: &Plan, row: &Row, samples: usize) -> u64 {
    of_row(plan, row, samples) ^ row.tri.map_or(0, |number| mix(!number))
}
