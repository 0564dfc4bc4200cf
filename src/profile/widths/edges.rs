//! Least widths of the setup and coverage signals (WIDTH-1, WIDTH-2).

use crate::{
    number::signed_bits,
    profile::{Anchor, EdgeOverflow, Grid, Pixel, Point, Profile, Rect, Size, Subpixel, ZeroArea},
};

/// A witness is given on this screen if it needs no larger one.
const SMALL_SCREEN: Size = Size::square(8);

/// A signal's width, and what needs it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Need {
    pub bits: u32,
    /// Codes of `position.format`, and a screen.
    pub witness: Option<([[i64; 2]; 3], Size)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct EdgeWidths {
    pub coefficient: Need,
    pub constant: Need,
    pub area: Need,
    pub edge: Need,
    pub quad: Need,
    pub tile: Need,
}

/// A triangle whose vertices are corners of the position range.
struct Corner {
    codes: [[i64; 2]; 3],
    vertices: [Subpixel; 3],
    /// A, B and C of each edge, after the flip.
    edges: [[i128; 3]; 3],
    area: i128,
}

impl Corner {
    fn all(profile: &Profile, grid: &Grid) -> Vec<Self> {
        let format = profile.position.format;
        let end = |bit: usize| if bit & 1 == 0 { format.min() as i64 } else { format.max() as i64 };
        let mut all: Vec<Self> = (0..64)
            .map(|bits| {
                let codes = [0, 2, 4].map(|at| [end(bits >> at), end(bits >> (at + 1))]);
                let vertices = codes.map(|[x, y]| grid.place(x, y));
                let edges = [(1, 2), (2, 0), (0, 1)].map(|(p, q)| {
                    let [(px, py), (qx, qy)] = [vertices[p], vertices[q]].map(|v| (v.x as i128, v.y as i128));
                    [py - qy, qx - px, px * qy - qx * py]
                });
                let area: i128 = edges.iter().map(|[.., c]| c).sum();
                let edges = edges.map(|edge| edge.map(|n| if area < 0 { -n } else { n }));
                Self { codes, vertices, edges, area }
            })
            .collect();
        // Triangles that draw something make the better witnesses.
        all.sort_by_key(|corner| corner.area <= 0);
        all
    }

    fn values_at(&self, grid: &Grid, points: impl IntoIterator<Item = Point>) -> Vec<i128> {
        let at = |point: Point| {
            self.edges
                .map(|[a, b, c]| a * i128::from(point.x) + b * i128::from(point.y) + (c << grid.shift()))
        };
        points.into_iter().flat_map(at).collect()
    }
}

impl EdgeWidths {
    pub fn new(profile: &Profile, grid: &Grid) -> Self {
        let corners = Corner::all(profile, grid);
        let need = |values: &dyn Fn(&Corner, Size) -> Vec<i128>| {
            let mut need = Need { bits: 1, witness: None };
            let mut magnitude = 0;
            for (screen, corner) in
                [SMALL_SCREEN, Size::LARGEST].iter().flat_map(|s| corners.iter().map(move |c| (*s, c)))
            {
                for value in values(corner, screen) {
                    magnitude = value.abs().max(magnitude);
                    if signed_bits(value) > need.bits {
                        need = Need { bits: signed_bits(value), witness: Some((corner.codes, screen)) };
                    }
                }
            }
            (need, magnitude)
        };
        let (coefficient, most_a) =
            need(&|corner, _| corner.edges.iter().flat_map(|&[a, b, _]| [a, b]).collect());
        let (constant, most_c) = need(&|corner, _| corner.edges.map(|[.., c]| c).into());
        let (area, most_area) = need(&|corner, _| vec![corner.area]);

        let (setup, edge, tile) = (&profile.setup, &profile.edge, profile.traversal.tile.outermost());
        let wraps = |bits: Option<u32>| edge.overflow == EdgeOverflow::Wrap && bits.is_some();
        let over = |points: &dyn Fn(Rect) -> Vec<Point>| {
            let (need, magnitude) = need(&|corner, screen| {
                let bounds = grid.bounding_box(&corner.vertices, setup.r#box).unwrap_or_default();
                match bounds.cut(Rect::at(0, 0, screen)) {
                    bounds
                        if bounds.is_empty() || (corner.area == 0 && setup.zero_area == ZeroArea::Drop) =>
                    {
                        Vec::new()
                    }
                    bounds => corner.values_at(grid, points(bounds)),
                }
            });
            if wraps(setup.coefficient_bits) || wraps(setup.constant_bits) {
                // Wrapped coefficients need not cancel each other as true ones do.
                let reach = i128::from(Size::MAX_SIDE + tile.width.max(tile.height) + 2)
                    .min((1 << grid.vertex.integer()) + 260);
                let bound = 2 * most_a * (reach << grid.sample_bits) + (most_c << grid.shift());
                need.or_bound(bound.max((2 * most_a * most_a) << grid.shift()), edge.drop_bits)
            } else if edge.drop_bits > 0 || setup.area_drop_bits > 0 || wraps(setup.area_bits) {
                need.or_bound(magnitude, edge.drop_bits)
            } else {
                need
            }
        };
        let screen_grid = |bounds: Rect, cell| bounds.aligned(cell, Pixel::default());
        let tile_points = |tiles: Rect| grid.extreme_points(tiles).chain(grid.corners(tiles)).collect();
        let on_screen_tiles = over(&|bounds| tile_points(screen_grid(bounds, tile)));
        Self {
            coefficient,
            constant,
            area: if setup.area_drop_bits > 0 {
                area.or_bound(most_area, setup.area_drop_bits)
            } else {
                area
            },
            edge: over(&|bounds| grid.extreme_points(bounds).collect()),
            quad: over(&|bounds| grid.extreme_points(screen_grid(bounds, Size::QUAD)).collect()),
            tile: match profile.traversal.anchor {
                Anchor::Screen => on_screen_tiles,
                Anchor::Box => {
                    let bound = over(&|bounds| {
                        let quads = screen_grid(bounds, Size::QUAD);
                        tile_points(Rect {
                            x1: bounds.x1 + tile.width - 1,
                            y1: bounds.y1 + tile.height - 1,
                            ..quads
                        })
                    });
                    let reached = over(&|bounds| grid.extreme_points(bounds).collect());
                    if reached.bits == bound.bits { reached } else { Need { witness: None, ..bound } }
                }
            },
        }
    }
}

impl Need {
    /// WIDTH-2: wide enough for either sign of `magnitude`, rounded up past `dropped` low bits. Dropping
    /// can also bring a witness back in range, unless it needs its width with room to spare.
    fn or_bound(self, magnitude: i128, dropped: u32) -> Self {
        let step = (1 << dropped) - 1;
        let bits = signed_bits((magnitude + step) & !step);
        let certain = bits == self.bits && signed_bits(magnitude & !step) == bits && dropped + 2 < bits;
        Self { bits, witness: self.witness.filter(|_| certain) }
    }
}
