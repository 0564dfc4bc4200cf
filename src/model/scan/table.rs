//! The edge table and the active edge list (SCAN-1).

use super::Shape;
use crate::profile::{Grid, Rect};

/// A side of a shape, from the first row that needs it to the last.
#[derive(Debug, Clone, Copy)]
pub(in crate::model) struct Entry {
    /// The caller's number for the shape.
    pub shape: usize,
    pub side: usize,
    /// Times the direction of the scan, so that they rise as it goes.
    rows: [i32; 2],
}

#[derive(Debug)]
pub(in crate::model) struct EdgeTable {
    /// 1 if rows are scanned toward +y, and −1 if toward −y.
    direction: i32,
    /// Once the scan has begun, the next to become active is last.
    waiting: Vec<Entry>,
    begun: bool,
    /// In order of their shapes.
    active: Vec<Entry>,
}

impl EdgeTable {
    pub fn new(toward_plus_y: bool) -> Self {
        Self {
            direction: if toward_plus_y { 1 } else { -1 },
            waiting: Vec::new(),
            begun: false,
            active: Vec::new(),
        }
    }

    /// Enters each side of a shape for its rows within `bounds`.
    pub fn add_shape(&mut self, number: usize, shape: &Shape, grid: &Grid, bounds: Rect) {
        for (side, [first, last]) in shape.sides.iter().map(|side| side.rows(grid)).enumerate() {
            let [first, last] = [first.max(bounds.y0.into()), last.min((bounds.y1 - 1).into())];
            if first <= last {
                self.add(number, side, [first as i32, last as i32]);
            }
        }
    }

    /// Enters a side for the rows from one to another, both included.
    pub fn add(&mut self, shape: usize, side: usize, rows: [i32; 2]) {
        let [from, to] = rows.map(|y| y * self.direction);
        self.waiting.push(Entry { shape, side, rows: [from.min(to), from.max(to)] });
    }

    /// Moves on to row `y`, and gives the active sides of each shape that has some.
    pub fn advance(&mut self, y: i32) -> impl Iterator<Item = &[Entry]> {
        if !std::mem::replace(&mut self.begun, true) {
            self.waiting.sort_by_key(|entry| -entry.rows[0]);
        }
        let row = y * self.direction;
        let still_waiting = self.waiting.partition_point(|entry| entry.rows[0] > row);
        self.active.extend(self.waiting.drain(still_waiting..));
        self.active.retain(|entry| row <= entry.rows[1]);
        self.active.sort_by_key(|entry| entry.shape);
        self.active.chunk_by(|a, b| a.shape == b.shape)
    }
}
