//! The rows of a trace: which columns they have, and their spelling in each format.

use super::{
    Catalog, Column, Radix, Scope, Source, Stage, TraceFormat, TraceOptions,
    digits::{Bits, write_integer},
};
use crate::{
    Error, Result,
    fast::Values,
    model::{Block, Rasterizer, Setup, Unit},
    number::signed_bits,
};

/// The shape of the rows of a trace or a log.
#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub unit: Unit,
    pub columns: Vec<Column>,
    /// Every column that could have been chosen.
    pub catalog: Catalog,
}

impl Table {
    pub fn new(rasterizers: &[std::sync::Arc<Rasterizer>], options: &TraceOptions) -> Result<Self> {
        let unit = options.unit.unwrap_or_else(|| Self::implied_unit(rasterizers, options));
        let catalog = Catalog::new(rasterizers, unit);
        let names = match (&options.columns, &options.stages) {
            (Some(names), _) => names.clone(),
            (None, Some(stages))
                if options.format != TraceFormat::Jsonl && Self::are_per_triangle(stages) =>
            {
                let wanted =
                    catalog.columns.iter().filter(|c| c.source == Source::Tri || stages.contains(&c.stage));
                wanted.map(|column| column.name.clone()).collect()
            }
            (None, _) => catalog.default_names(options.format == TraceFormat::Jsonl),
        };
        if names.is_empty() {
            return Err(Error::new("no column is named", "name at least one, as in --columns tri,x,y"));
        }
        Ok(Self { unit, columns: catalog.select(&names)?, catalog })
    }

    /// Whether these stages have one record for each triangle, so that they can be the rows themselves.
    pub fn are_per_triangle(stages: &[Stage]) -> bool {
        stages.iter().all(|stage| matches!(stage, Stage::Clip | Stage::Snap | Stage::Setup))
    }

    fn implied_unit(rasterizers: &[std::sync::Arc<Rasterizer>], options: &TraceOptions) -> Unit {
        let per_triangle = match (&options.columns, &options.stages) {
            (Some(names), _) => {
                names != &["tri"] && Catalog::new(&rasterizers[..1], Unit::Triangle).select(names).is_ok()
            }
            (None, stages) => {
                options.format != TraceFormat::Jsonl && stages.as_deref().is_some_and(Self::are_per_triangle)
            }
        };
        if per_triangle { Unit::Triangle } else { Unit::Pixel }
    }
}

/// The width of a packed word of these columns.
pub(crate) fn word_bits(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.bits as usize * column.count).sum()
}

/// The name of each of a column's values: `z`, or `z[0]` to `z[3]`.
pub(crate) fn value_names(column: &Column) -> impl DoubleEndedIterator<Item = String> {
    (0..column.count).map(|index| match column.count {
        1 => column.name.clone(),
        _ => format!("{}[{index}]", column.name),
    })
}

/// Spells rows. It keeps its memory from one to the next.
#[derive(Debug, Clone, Default)]
pub(crate) struct Speller {
    values: Vec<i128>,
    bits: Bits,
    pub tuned: Values,
}

/// One triangle's block, as the source of a row's values.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub setup: &'a Setup,
    pub block: &'a Block,
}

impl Speller {
    /// Values between separators, as in text and CSV.
    pub fn separated(
        &mut self,
        columns: &[Column],
        row: Row,
        separator: u8,
        radix: Radix,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        for (index, column) in columns.iter().enumerate() {
            if index > 0 {
                out.push(separator);
            }
            self.field(column, row, &[separator], radix, out)?;
        }
        Ok(())
    }

    /// ` name=value` for each column.
    pub fn named(&mut self, columns: &[Column], row: Row, radix: Radix, out: &mut Vec<u8>) -> Result<()> {
        for column in columns {
            out.push(b' ');
            out.extend_from_slice(column.name.as_bytes());
            out.push(b'=');
            self.field(column, row, b",", radix, out)?;
        }
        Ok(())
    }

    /// `,"name":value` for each column. Names need no escapes, since they are checked identifiers.
    pub fn members(&mut self, columns: &[Column], row: Row, out: &mut Vec<u8>) -> Result<()> {
        for column in columns {
            let is_array = column.scope == Scope::Sample || column.count > 1;
            let (open, between, close): (&[u8], &[u8], &[u8]) = match (is_array, column.passes_53_bits()) {
                (false, false) => (b"", b"", b""),
                (false, true) => (b"\"", b"", b"\""),
                (true, false) => (b"[", b",", b"]"),
                (true, true) => (b"[\"", b"\",\"", b"\"]"),
            };
            for part in [b",\"", column.name.as_bytes(), b"\":", open] {
                out.extend_from_slice(part);
            }
            self.field(column, row, between, Radix::Dec, out)?;
            out.extend_from_slice(close);
        }
        Ok(())
    }

    /// One hex word, with the first value of the first column in its highest bits.
    pub fn packed(&mut self, columns: &[Column], row: Row, out: &mut Vec<u8>) -> Result<()> {
        self.bits.start(word_bits(columns));
        for column in columns {
            if column.is_mask() {
                self.push_mask(column, row);
                continue;
            }
            self.read(column, row)?;
            for &value in &self.values {
                self.bits.push(value, column.bits);
            }
        }
        self.bits.write_hex(out);
        Ok(())
    }

    fn field(
        &mut self,
        column: &Column,
        row: Row,
        between: &[u8],
        radix: Radix,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        if column.is_mask() {
            self.bits.start(column.bits as usize);
            self.push_mask(column, row);
            match radix {
                Radix::Dec => self.bits.write_decimal(out),
                Radix::Hex => self.bits.write_hex(out),
            }
            return Ok(());
        }
        self.read(column, row)?;
        for (index, &value) in self.values.iter().enumerate() {
            if index > 0 {
                out.extend_from_slice(between);
            }
            match radix {
                Radix::Dec => write_integer(value, out),
                Radix::Hex => {
                    self.bits.start(column.bits as usize);
                    self.bits.push(value, column.bits);
                    self.bits.write_hex(out);
                }
            }
        }
        Ok(())
    }

    fn push_mask(&mut self, column: &Column, row: Row) {
        let masks = if column.source == Source::Mask { &row.block.covered } else { &row.block.passed };
        self.bits.push_mask(masks, row.setup.rasterizer.samples(), column.bits as usize);
    }

    /// Fills `values`. Only triangles given as coefficients, or past number 2^32, can leave a column's width.
    fn read(&mut self, column: &Column, row: Row) -> Result<()> {
        self.values.clear();
        column.read_with(&self.tuned, row.setup, row.block, &mut self.values);
        let Some(&value) = self.values.iter().find(|&&value| !column.range().holds(value)) else {
            return Ok(());
        };
        Err(Error::new(
            format!(
                "triangle {}: {} is {value}, which needs {} bits; its column has {}",
                row.setup.number(),
                column.name,
                signed_bits(value),
                column.bits
            ),
            "declare a wider register, such as edge.bits, or leave the column out",
        ))
    }
}
