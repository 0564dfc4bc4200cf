//! Order, tile classes, spans and work (WALK).
//!
//! Nothing here walks. Blocks and tiles are gathered from the pixels they hold, and then sorted.

use std::collections::{BTreeMap, BTreeSet};

use super::Triangle;
use super::rectangle::Rectangle;
use super::sampling::Pixel;
use super::setup::REASONS;

/// WALK-6. A class's place in the list is its number.
pub const CLASSES: [&str; 3] = ["rejected", "accepted", "refined"];

#[derive(Clone, Debug)]
pub struct Tile {
    pub level: usize,
    pub pixels: Rectangle,
    pub class: &'static str,
}

/// The covered pixels of one sample index in one row.
#[derive(Clone, Debug)]
pub struct Span {
    pub sample: usize,
    pub pixels: Rectangle,
}

/// A triangle's traversal in cells of one unit.
pub struct Walk<'a> {
    triangle: &'a Triangle,
    order: &'a str,
    tile_sizes: Vec<[i64; 2]>,
    cell: [i64; 2],
    anchor: Pixel,
}

impl<'a> Walk<'a> {
    /// The unit is `pixel`, `quad` or `tile`.
    pub fn new(triangle: &'a Triangle, unit: &str) -> Self {
        let settings = &triangle.settings;
        let sides = settings.numbers("traversal.tile");
        let tile_sizes: Vec<[i64; 2]> = sides.chunks(2).map(|size| [size[0], size[1]]).collect();
        let cell = match unit {
            "pixel" => [1, 1],
            "quad" => [2, 2],
            "tile" => *tile_sizes.last().unwrap(),
            _ => panic!("unknown unit {unit}"),
        };
        let anchor = match settings.text("traversal.anchor") {
            "screen" => [0, 0],
            _ if unit == "quad" => triangle.setup.bounds.first.map(|c| c - c % 2),
            _ => triangle.setup.bounds.first,
        };
        Self { triangle, order: settings.text("traversal.order"), tile_sizes, cell, anchor }
    }

    /// The blocks that are output, in order.
    pub fn blocks(&self) -> Vec<Rectangle> {
        let pixels = self.triangle.covered.iter().map(|(pixel, _)| *pixel);
        let blocks = pixels.map(|pixel| (self.rank(pixel), self.around(pixel, self.cell)));
        blocks.collect::<BTreeMap<_, _>>().into_values().collect()
    }

    fn around(&self, pixel: Pixel, size: [i64; 2]) -> Rectangle {
        Rectangle::around(pixel, size, self.anchor)
    }

    /// A key that sorts the cell holding a pixel into its place.
    fn rank(&self, pixel: Pixel) -> Vec<[i64; 2]> {
        let [x, y] = self.around(pixel, self.cell).first;
        let first_row = self.around(self.triangle.setup.bounds.first, self.cell).first[1];
        match self.order {
            "tiled" => self.nested_rank(pixel, &[&self.tile_sizes[..], &[self.cell]].concat()),
            "zigzag" if (y - first_row) / self.cell[1] % 2 == 1 => vec![[y, -x]],
            _ => vec![[y, x]],
        }
    }

    /// WALK-5: the place of a pixel's outermost tile, then of each smaller one within the last.
    fn nested_rank(&self, pixel: Pixel, sizes: &[[i64; 2]]) -> Vec<[i64; 2]> {
        let [x, y] = self.around(pixel, sizes[0]).first;
        let inner = sizes.windows(2).map(|pair| {
            let outer = self.around(pixel, pair[0]).first;
            let [column, row] = [0, 1].map(|i| (pixel[i] - outer[i]) / pair[1][i]);
            // Binary digits read in base four have a gap after each.
            let spread = |n: i64| i64::from_str_radix(&format!("{n:b}"), 4).unwrap();
            match self.triangle.settings.text("traversal.inner") {
                "morton" => [0, spread(column) + 2 * spread(row)],
                _ => [row, column],
            }
        });
        [[y, x]].into_iter().chain(inner).collect()
    }

    fn box_pixels(&self) -> impl Iterator<Item = Pixel> {
        let setup = &self.triangle.setup;
        setup.bounds.pixels().filter(|_| setup.reason == "drawn")
    }

    /// The tiles that `tiled` tests, on all levels, in order.
    pub fn tiles(&self) -> Vec<Tile> {
        let mut tested = BTreeMap::new();
        for pixel in self.box_pixels().filter(|_| self.order == "tiled") {
            for (level, size) in self.tile_sizes.iter().enumerate() {
                let pixels = self.around(pixel, *size);
                let entry = tested.entry(self.nested_rank(pixel, &self.tile_sizes[..=level]));
                let tile =
                    entry.or_insert_with(|| Tile { level, pixels, class: self.triangle.class(pixels) });
                if tile.class != "refined" {
                    break;
                }
            }
        }
        tested.into_values().collect()
    }

    /// WALK-7: the spans that are not empty, in order.
    pub fn spans(&self) -> Vec<Span> {
        let mut rows: BTreeMap<(i64, usize), Vec<i64>> = BTreeMap::new();
        for ([x, y], sample) in self.triangle.covered.iter().filter(|_| self.order == "edge-walk") {
            rows.entry((*y, *sample)).or_default().push(*x);
        }
        let span = |((y, sample), xs): ((i64, usize), Vec<i64>)| Span {
            sample,
            pixels: Rectangle::at([xs[0], y], [xs.len() as i64, 1]),
        };
        rows.into_iter().map(span).collect()
    }

    /// The work of WALK-8 and the other counts of a summary, by name.
    pub fn counts(&self) -> BTreeMap<String, usize> {
        let tiles = self.tiles();
        let refined_last = |tile: &&Tile| tile.class == "refined" && tile.level + 1 == self.tile_sizes.len();
        let tested = self.box_pixels().filter(|pixel| match self.order {
            "tiled" => tiles.iter().filter(refined_last).any(|tile| tile.pixels.contains(*pixel)),
            order => order != "edge-walk",
        });
        let pixels: BTreeSet<Pixel> = self.triangle.covered.iter().map(|(pixel, _)| *pixel).collect();
        let quads: BTreeSet<Pixel> = pixels.iter().map(|pixel| pixel.map(|c| c / 2)).collect();
        let mut counts = BTreeMap::from([
            ("samples_tested".into(), tested.count() * self.triangle.grid.count()),
            ("triangles".into(), 1),
            ("dropped".into(), usize::from(self.triangle.setup.reason != "drawn")),
            ("rows".into(), self.blocks().len()),
            ("quads".into(), quads.len()),
            ("pixels".into(), pixels.len()),
            ("samples".into(), self.triangle.covered.len()),
            ("samples_passed".into(), self.triangle.passed.len()),
            ("spans".into(), self.spans().len()),
            ("helper_pixels".into(), 4 * quads.len() - pixels.len()),
        ]);
        for reason in &REASONS[1..] {
            let name = format!("dropped_{}", reason.replace('-', "_"));
            counts.insert(name, usize::from(self.triangle.setup.reason == *reason));
        }
        for class in CLASSES {
            counts.insert(format!("tiles_{class}"), tiles.iter().filter(|tile| tile.class == class).count());
        }
        counts
    }
}

impl Triangle {
    /// WALK-6.
    pub fn class(&self, tile: Rectangle) -> &'static str {
        if self.settings.is("edge.overflow", "wrap") || !self.settings.is("edge.drop_bits", "0") {
            return "refined";
        }
        let samples: Vec<_> = tile.corners().into_iter().flat_map(|pixel| self.grid.samples(pixel)).collect();
        let [xs, ys] = [0, 1].map(|axis| {
            let coordinates = || samples.iter().map(|sample| &sample[axis]);
            [coordinates().min().unwrap(), coordinates().max().unwrap()]
        });
        let corners = [0, 1, 2, 3].map(|i| [xs[i % 2].clone(), ys[i / 2].clone()]);
        let passing =
            [0, 1, 2].map(|k| corners.iter().filter(|corner| self.setup.edges.passes(k, corner)).count());
        if passing.contains(&0) {
            "rejected"
        } else if passing == [4; 3] && tile.cut_to(self.setup.bounds) == tile {
            "accepted"
        } else {
            "refined"
        }
    }
}
