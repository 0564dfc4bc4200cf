//! Least widths, found by trying triangles (WIDTH-1).

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};

use super::edges::{Shape, determinant};
use super::number::{Z, signed_bits};
use super::rectangle::Rectangle;
use super::sampling::{Grid, Point};
use super::settings::Settings;
use super::setup::bounding_box;

/// The side of the largest screen, in pixels.
const LARGEST_SCREEN: i64 = 65536;

/// Bits by the name of the signal.
pub type Widths = BTreeMap<&'static str, i64>;

/// The profile key that declares a signal's width.
pub fn key(signal: &str) -> &'static str {
    match signal {
        "coefficient" => "setup.coefficient_bits",
        "constant" => "setup.constant_bits",
        "area" => "setup.area_bits",
        "edge" => "edge.bits",
        _ => panic!("no key declares {signal}"),
    }
}

/// What the triangles at the corners of the position range need.
pub fn derive(settings: &Settings) -> Widths {
    let format = settings.format("position.format");
    needed_by_all(settings, &[format.least(), format.greatest()])
}

/// What is needed by all the triangles whose coordinates are among these position codes.
pub fn needed_by_all(settings: &Settings, codes: &[Z]) -> Widths {
    let grid = Grid::new(settings);
    let points: Vec<[Z; 2]> =
        codes.iter().flat_map(|x| codes.iter().map(|y| [x.clone(), y.clone()])).collect();
    let mut widths = Widths::new();
    // Rotating the vertices only renames the edges, so vertex 0 can be the first in the list.
    for (i, a) in points.iter().enumerate() {
        for b in &points[i..] {
            for c in &points[i..] {
                for (signal, bits) in needed_by(settings, &grid, [a, b, c]) {
                    let most = widths.entry(signal).or_default();
                    *most = bits.max(*most);
                }
            }
        }
    }
    widths
}

/// What one triangle needs on the largest screen, given the position codes of its vertices.
pub fn needed_by(settings: &Settings, grid: &Grid, codes: [&[Z; 2]; 3]) -> Widths {
    let displaced = settings.is("position.displace", "true");
    let place = |code: &Z| (if displaced { code * 2 + 1 } else { code.clone() }) << grid.shift;
    let vertices: [Point; 3] = codes.map(|xy| xy.each_ref().map(place));
    let area = determinant(vertices.each_ref()) >> (2 * grid.shift);
    let screen = Rectangle::at([0, 0], [LARGEST_SCREEN; 2]);
    let bounds = bounding_box(settings, grid, &vertices).cut_to(screen);
    let drawn = !bounds.is_empty() && (!area.is_zero() || settings.is("setup.zero_area", "draw"));
    let shape = Shape::Vertices(vertices, if area.is_negative() { -1 } else { 1 });

    let coefficients = [0, 1, 2].map(|k| shape.coefficients(k, grid.shift));
    let most = |i: usize| coefficients.iter().map(|edge| signed_bits(&edge[i])).max().unwrap();
    let in_blocks_of = |size: [i64; 2]| {
        let blocks = bounds.corners().map(|pixel| Rectangle::around(pixel, size, [0, 0]));
        let pixels = (0..4).filter(|_| drawn).map(|i| blocks[i].corners()[i]);
        let points = pixels.flat_map(|pixel| grid.points(pixel));
        let values = points.flat_map(|point| [0, 1, 2].map(|k| shape.at(k, &point, grid.shift)));
        values.map(|value| signed_bits(&value)).max().unwrap_or(1)
    };
    let tile = settings.numbers("traversal.tile");
    Widths::from([
        ("coefficient", most(0).max(most(1))),
        ("constant", most(2)),
        ("area", signed_bits(&area)),
        ("edge", in_blocks_of([1, 1])),
        ("edge.quad", in_blocks_of([2, 2])),
        ("edge.tile", in_blocks_of([tile[0], tile[1]])),
    ])
}
