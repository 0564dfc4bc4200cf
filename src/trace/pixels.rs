//! The tuned form of the most common rows: pixels, in decimal, as text or CSV.

use super::{Column, Radix, Scope, Source, Table, TraceFormat, TraceOptions};
use crate::{
    fast::{Text, Tile, Values},
    model::{Rasterizer, Setup, Unit},
    profile::{Channel, Grid, Location},
};

/// What a column shows, looked up once.
#[derive(Debug, Clone)]
enum Cell {
    X,
    Y,
    Mask,
    Passed,
    /// The same for a whole triangle.
    Fixed(i128),
    /// A channel at the reference point.
    Value(usize),
    Computed,
}

#[derive(Debug, Clone)]
pub(super) struct PixelRows {
    /// With the byte that follows each.
    cells: Vec<(Cell, u8, Column)>,
    separator: u8,
    integers_in_row: usize,
    text: Text,
}

impl PixelRows {
    /// `None` for rows of any other kind.
    pub fn new(rasterizer: &Rasterizer, table: &Table, options: &TraceOptions) -> Option<Self> {
        let separator = match (options.format, options.radix, table.unit, options.after_depth) {
            (TraceFormat::Text, Radix::Dec, Unit::Pixel, false) => b' ',
            (TraceFormat::Csv, Radix::Dec, Unit::Pixel, false) => b',',
            _ => return None,
        };
        let cell = |column: &Column| match (column.source, column.scope) {
            (Source::X, _) => Cell::X,
            (Source::Y, _) => Cell::Y,
            (Source::Mask, _) => Cell::Mask,
            (Source::Passed, _) => Cell::Passed,
            (_, Scope::Triangle) => Cell::Fixed(0),
            (Source::Value { channel }, _) if rasterizer.channels[channel].location == Location::Center => {
                Cell::Value(channel)
            }
            _ => Cell::Computed,
        };
        let mut cells: Vec<_> = table.columns.iter().map(|c| (cell(c), separator, c.clone())).collect();
        cells.last_mut()?.1 = b'\n';
        let integers_in_row = table.columns.iter().map(|column| column.count).sum();
        Some(Self { cells, separator, integers_in_row, text: Text::default() })
    }

    /// Whether some column is more than the triangle's number, its coverage and its depth at the reference point.
    pub fn needs_setup(&self) -> bool {
        self.cells.iter().any(|(cell, _, column)| {
            !matches!(cell, Cell::Value(Channel::DEPTH))
                && column.source != Source::Tri
                && column.scope != Scope::Block
        })
    }

    pub fn start_triangle(&mut self, number: u64, setup: Option<&Setup>) {
        for (cell, _, column) in &mut self.cells {
            if let Cell::Fixed(value) = cell {
                *value = setup.map_or(number.into(), |setup| column.of_triangle(setup));
            }
        }
    }

    /// The rows of one tile.
    pub fn spell(&mut self, tile: Tile, grid: &Grid, setup: Option<&Setup>, values: &Values) -> &[u8] {
        let text = &mut self.text;
        text.start(64 * self.integers_in_row);
        for bit in Tile::bits(tile.any()) {
            let pixel = tile.pixel(bit);
            for (cell, end, column) in &self.cells {
                let value = match (cell, setup) {
                    (Cell::X, _) => pixel.x.into(),
                    (Cell::Y, _) => pixel.y.into(),
                    (Cell::Mask, _) => Tile::gather(tile.covered, bit).0.into(),
                    (Cell::Passed, _) => Tile::gather(tile.passed, bit).0.into(),
                    (Cell::Fixed(value), _) => *value,
                    (Cell::Value(channel), _) => {
                        let point = grid.reference_of(pixel);
                        let by_model = || setup.map(|setup| setup.value_at(*channel, point).code);
                        values
                            .by_formula(*channel, point)
                            .or_else(by_model)
                            .expect("a sketch's depth has a formula")
                    }
                    (Cell::Computed, None) => unreachable!("these rows need a setup"),
                    (Cell::Computed, Some(setup)) => {
                        let value = |sample| match sample < tile.covered.len() {
                            true => column.of_pixel_with(values, setup, pixel, sample),
                            false => 0,
                        };
                        (0..column.count - 1).for_each(|sample| text.push(value(sample), self.separator));
                        value(column.count - 1)
                    }
                };
                text.push(value, *end);
            }
        }
        text.as_bytes()
    }
}
