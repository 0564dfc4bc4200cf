//! The outer boundary of a self-crossing polygon, for the `non-exterior` rule (POLY-4).

use std::cmp::Ordering;

use super::{edges, turn};
use crate::{number::Wide, profile::Subpixel};

/// A point where edges meet: (x, y) / `scale`, in steps of the vertex grid. `scale` is positive.
#[derive(Debug, Clone, Copy)]
pub(in crate::model) struct Exact {
    pub x: Wide,
    pub y: Wide,
    pub scale: Wide,
}

/// A part of an edge, which runs the same way as `edge` does.
#[derive(Debug, Clone, Copy)]
pub(in crate::model) struct Stretch {
    pub edge: [Subpixel; 2],
    pub ends: [Exact; 2],
}

type Direction = [Wide; 2];

impl Exact {
    fn at(vertex: Subpixel) -> Self {
        Self { x: vertex.x.into(), y: vertex.y.into(), scale: Wide::ONE }
    }

    /// Which of two points is further along a direction.
    fn compare(self, other: Self, [dx, dy]: Direction) -> Ordering {
        ((self.x * dx + self.y * dy) * other.scale).cmp(&((other.x * dx + other.y * dy) * self.scale))
    }

    /// Whether it lies on `edge`, with some of the edge still ahead.
    fn can_follow(self, edge @ [p, q]: [Subpixel; 2]) -> bool {
        let along = direction(edge);
        let from_start = [self.x - self.scale * Wide::from(p.x), self.y - self.scale * Wide::from(p.y)];
        cross(along, from_start) == 0
            && self.compare(Self::at(p), along).is_ge()
            && self.compare(Self::at(q), along).is_lt()
    }
}

impl Stretch {
    pub fn whole(edge: [Subpixel; 2]) -> Self {
        Self { edge, ends: edge.map(Exact::at) }
    }
}

/// Walks once round the outside, with a hand on the outline: at each meeting of edges it takes the first
/// way out. The outline has at least two distinct vertices.
pub(in crate::model) fn outer_boundary(outline: &[Subpixel]) -> Vec<Stretch> {
    let all: Vec<_> = edges(outline).filter(|[p, q]| p != q).collect();
    let way_out = |point: Exact, back: Direction| {
        let ways = all.iter().flat_map(|&[p, q]| [[p, q], [q, p]]).filter(|&edge| point.can_follow(edge));
        ways.min_by(|&a, &b| sweep(back, direction(a), direction(b)))
    };
    let start = Exact::at(outline.iter().copied().min_by_key(|p| (p.x, p.y)).unwrap_or_default());
    // Nothing lies toward −x of the start.
    let first = way_out(start, [-Wide::ONE, Wide::ZERO]);

    let (mut boundary, mut point, mut way) = (Vec::new(), start, first);
    while let Some(edge @ [p, q]) = way {
        let along = direction(edge);
        let ahead = all.iter().filter_map(|&other| crossing(edge, other));
        let ahead = ahead.filter(|crossing| crossing.compare(point, along).is_gt());
        let next = ahead.fold(Exact::at(q), |a, b| if b.compare(a, along).is_lt() { b } else { a });
        boundary.push(Stretch { edge, ends: [point, next] });
        point = next;
        let at_start = point.x == start.x * point.scale && point.y == start.y * point.scale;
        way = way_out(point, direction([q, p])).filter(|&way| !at_start || Some(way) != first);
    }
    boundary
}

/// Where `other` meets the line of `edge`, unless the two are parallel.
fn crossing([p, q]: [Subpixel; 2], [r, s]: [Subpixel; 2]) -> Option<Exact> {
    let (at_r, at_s) = (turn(p, q, r), turn(p, q, s));
    (at_r.signum() != at_s.signum()).then(|| {
        let (to_r, to_s) = (Wide::from(at_s.abs()), Wide::from(at_r.abs()));
        let mix = |r: i64, s: i64| to_r * Wide::from(r) + to_s * Wide::from(s);
        Exact { x: mix(r.x, s.x), y: mix(r.y, s.y), scale: to_r + to_s }
    })
}

/// The order in which a hand that turns from `back`, as from +x toward +y, comes to two directions.
/// It comes to `back` itself last.
fn sweep(back: Direction, a: Direction, b: Direction) -> Ordering {
    let is_late = |way: Direction| match cross(back, way).cmp(&Wide::ZERO) {
        Ordering::Equal => back[0] * way[0] + back[1] * way[1] > 0,
        side => side.is_lt(),
    };
    is_late(a).cmp(&is_late(b)).then(cross(b, a).cmp(&Wide::ZERO))
}

fn direction([p, q]: [Subpixel; 2]) -> Direction {
    [q.x - p.x, q.y - p.y].map(Wide::from)
}

fn cross(a: Direction, b: Direction) -> Wide {
    a[0] * b[1] - a[1] * b[0]
}
