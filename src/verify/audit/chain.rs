//! Directed edges that close into loops, swept row by row for their winding number and their surroundings.
//!
//! Floats are enough here: a winding number is only trusted two pixels away from every edge.

use std::ops::Range;

use super::mesh::{Face, Place, in_pixels};

/// A pixel is judged only if no edge comes nearer than this to its square, along x and y.
pub(super) const MARGIN: i32 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    /// The lesser first.
    pub ends: [Place; 2],
    /// How often it is run from the first end to the second, less how often the other way.
    pub weight: i64,
    /// The index of a face that has it.
    pub face: usize,
}

impl Link {
    /// The edges that remain when each face's are run `weight` times and opposite runs cancel.
    pub fn unpaired(faces: &[Face], weight: impl Fn(&Face) -> i64) -> Vec<Self> {
        let mut links = Vec::with_capacity(3 * faces.len());
        for (index, face) in faces.iter().enumerate().filter(|(_, face)| weight(face) != 0) {
            for (p, q) in [0, 1, 2].map(|k| (face.corners[k], face.corners[(k + 1) % 3])) {
                let weight = weight(face) * q.cmp(&p) as i64;
                links.push(Self { ends: [p.min(q), p.max(q)], weight, face: index });
            }
        }
        links.sort_unstable();
        let sum = |same: &[Self]| Self { weight: same.iter().map(|link| link.weight).sum(), ..same[0] };
        links.chunk_by(|a, b| a.ends == b.ends).map(sum).filter(|link| link.weight != 0).collect()
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Segment {
    /// The end with the lesser y.
    top: [f64; 2],
    bottom: [f64; 2],
    /// What crossing it toward +x adds to the winding number.
    step: i64,
}

impl Segment {
    pub fn new(link: &Link) -> Self {
        match link.ends.map(in_pixels) {
            [p, q] if p[1] <= q[1] => Self { top: p, bottom: q, step: -link.weight },
            [p, q] => Self { top: q, bottom: p, step: link.weight },
        }
    }

    fn x_at(&self, y: f64) -> f64 {
        let ([x0, y0], [x1, y1]) = (self.top, self.bottom);
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
    }

    /// The least and greatest x of its part between two heights.
    pub fn between(&self, from: f64, to: f64) -> [f64; 2] {
        let start = if self.top[1] < from { self.x_at(from) } else { self.top[0] };
        let end = if self.bottom[1] > to { self.x_at(to) } else { self.bottom[0] };
        [start.min(end), start.max(end)]
    }

    fn crossing(&self, y: f64) -> Option<f64> {
        (self.top[1] <= y && y < self.bottom[1]).then(|| self.x_at(y))
    }
}

#[derive(Debug, Default)]
pub(super) struct Chain {
    /// Those that the sweep has not reached, the nearest last.
    ahead: Vec<Segment>,
    active: Vec<Segment>,
    first_column: i32,
    /// For each pixel of the row: the segments within the margin, and the winding number at its centre.
    row: Vec<[i64; 2]>,
}

impl Chain {
    pub fn new(links: Vec<Link>) -> Self {
        let mut ahead: Vec<Segment> = links.iter().map(Segment::new).collect();
        ahead.sort_by(|a, b| b.top[1].total_cmp(&a.top[1]));
        Self { ahead, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.ahead.is_empty() && self.active.is_empty()
    }

    /// Moves on to a later row.
    pub fn sweep_to(&mut self, y: i32, columns: Range<i32>) {
        let (from, to) = (f64::from(y - MARGIN), f64::from(y + 1 + MARGIN));
        while let Some(segment) = self.ahead.pop_if(|segment| segment.top[1] < to) {
            self.active.push(segment);
        }
        self.active.retain(|segment| segment.bottom[1] > from);

        self.first_column = columns.start;
        self.row.clear();
        self.row.resize(columns.len() + 1, [0, 0]);
        let index = |x: f64| (x - f64::from(columns.start)).clamp(0.0, columns.len() as f64) as usize;
        for segment in &self.active {
            let [left, right] = segment.between(from, to);
            self.row[index(left.floor() - f64::from(MARGIN))][0] += 1;
            self.row[index(right.ceil() + f64::from(MARGIN))][0] -= 1;
            if let Some(x) = segment.crossing(f64::from(y) + 0.5) {
                self.row[index((x - 0.5).ceil())][1] += segment.step;
            }
        }
        let mut sums = [0, 0];
        for changes in &mut self.row {
            sums = [sums[0] + changes[0], sums[1] + changes[1]];
            *changes = sums;
        }
    }

    /// Whether a pixel of the present row is within the margin of an edge.
    pub fn is_near(&self, x: i32) -> bool {
        self.row[(x - self.first_column) as usize][0] > 0
    }

    /// At the centre of a pixel of the present row.
    pub fn winding(&self, x: i32) -> i64 {
        self.row[(x - self.first_column) as usize][1]
    }

    /// At a point in or next to the present row.
    pub fn winding_at(&self, [x, y]: [f64; 2]) -> i64 {
        let crossed = self.active.iter().filter(|segment| segment.crossing(y).is_some_and(|at| at <= x));
        crossed.map(|segment| segment.step).sum()
    }
}
