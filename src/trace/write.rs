//! Runs a scene through the model and writes its trace, a block at a time.

use std::{io::Write, sync::Arc};

use serde_json::json;

use super::{
    Catalog, Column, Counts, Radix, Stage, Table, TraceFormat, TraceOptions, header,
    record::{Record, comment_mark},
    row::{Row, Speller, value_names},
};
use crate::{
    Error, Result,
    keyword::Keyword,
    model::{Block, DepthBuffer, Event, Pipeline, Rasterizer, Setup, TileTest, Unit},
    profile::Anchor,
    scene::Piece,
};

/// Output is handed on in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

/// Writes the golden trace of a scene. Memory does not grow with the length of the trace.
///
/// After an error, `out` holds the start of a trace without its end record.
///
/// ```
/// use rastergold::{Pipeline, Profile, ReadOptions, Scene, TraceFormat, TraceOptions, write_trace};
///
/// let scene = Scene::parse("corner.txt", "0 0  2.5 0  0 1.25", &ReadOptions::default())?;
/// let pipeline = Pipeline::new(&Profile::default(), scene)?;
/// let mut csv = Vec::new();
/// write_trace(&pipeline, &TraceOptions::default().format(TraceFormat::Csv), &mut csv)?;
/// assert_eq!(csv, b"tri,x,y,mask\n0,0,0,1\n");
/// # Ok::<(), rastergold::Error>(())
/// ```
pub fn write_trace(pipeline: &Pipeline, options: &TraceOptions, mut out: impl Write) -> Result<()> {
    Tracer::new(&pipeline.rasterizers, options)?.run(pipeline.setups()?, &mut out).map(drop)
}

/// A trace in the making.
#[derive(Debug, Clone)]
pub(crate) struct Tracer {
    options: TraceOptions,
    pub table: Table,
    /// The stages that have records, and `Cover` if there are rows.
    stages: Vec<Stage>,
    clip_columns: Vec<Column>,
    snap_columns: Vec<Column>,
    setup_columns: Vec<Column>,
    tile_mask: Vec<Column>,
    /// The rasterizer whose state the trace last gave.
    current: Arc<Rasterizer>,
    speller: Speller,
    buffer: Vec<u8>,
    counts: Counts,
}

impl Tracer {
    pub fn new(rasterizers: &[Arc<Rasterizer>], options: &TraceOptions) -> Result<Self> {
        let table = Table::new(rasterizers, options)?;
        let stages = match (options.format, &options.stages) {
            (TraceFormat::Summary, _) => Vec::new(),
            (TraceFormat::Jsonl, None) => Stage::ALL.to_vec(),
            (TraceFormat::Jsonl, Some(stages)) => stages.clone(),
            (_, Some(stages)) if !Table::are_per_triangle(stages) || table.unit != Unit::Triangle => {
                stages.clone()
            }
            _ => vec![Stage::Cover],
        };
        if options.format == TraceFormat::Csv && stages != [Stage::Cover] {
            return Err(Error::new(
                "a CSV file holds one kind of row, so it cannot hold these stages",
                "choose `cover` alone, or `snap` and `setup`; or use --format jsonl",
            ));
        }
        if options.format == TraceFormat::Jsonl && options.radix != Radix::Dec {
            return Err(Error::new("JSON has no hex numbers", "leave --radix out, or use --format text"));
        }
        Ok(Self {
            options: options.clone(),
            stages,
            clip_columns: table.catalog.of_stage(Stage::Clip),
            snap_columns: table.catalog.of_stage(Stage::Snap),
            setup_columns: table.catalog.of_stage(Stage::Setup),
            tile_mask: Catalog::new(rasterizers, Unit::Tile).select(&["mask"])?,
            table,
            current: Arc::clone(&rasterizers[0]),
            speller: Speller::default(),
            buffer: Vec::new(),
            counts: Counts::default(),
        })
    }

    pub fn run(mut self, setups: impl Iterator<Item = Result<Setup>>, out: &mut dyn Write) -> Result<Counts> {
        self.header()?;
        let mut depth = DepthBuffer::default();
        for setup in setups {
            self.triangle(&setup?, &mut depth, out)?;
        }
        self.end()?;
        out.write_all(&self.buffer)?;
        out.flush()?;
        Ok(self.counts)
    }

    fn header(&mut self) -> Result<()> {
        let (table, options, out) = (&self.table, &self.options, &mut self.buffer);
        match options.format {
            TraceFormat::Jsonl => {
                writeln!(out, "{}", header::json_header(&self.current, table, &self.stages, options))?
            }
            TraceFormat::Csv => {
                writeln!(out, "{}", table.columns.iter().flat_map(value_names).collect::<Vec<_>>().join(","))?
            }
            TraceFormat::Text | TraceFormat::Hex => {
                for line in header::comment_header(&self.current, table, options) {
                    writeln!(out, "{} {line}", comment_mark(options.format))?;
                }
            }
            TraceFormat::Summary => {}
        }
        Ok(())
    }

    fn triangle(&mut self, setup: &Setup, depth: &mut DepthBuffer, out: &mut dyn Write) -> Result<()> {
        self.counts.add_triangle(setup);
        if self.options.format == TraceFormat::Summary {
            return self.count(setup, depth);
        }
        self.state(&setup.rasterizer)?;
        self.triangle_records(setup)?;
        if self.table.unit == Unit::Triangle {
            self.row(setup, &Block::default())?;
        }
        // Even with no row to write, the end record counts the samples.
        let unit = if self.table.unit == Unit::Triangle { Unit::Quad } else { self.table.unit };
        depth.draw(setup, unit, &mut |event| {
            self.event(setup, event)?;
            self.hand_on(out)
        })?;
        self.hand_on(out)
    }

    fn hand_on(&mut self, out: &mut dyn Write) -> Result<()> {
        if self.buffer.len() >= CHUNK {
            out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Counts quads, which helper pixels need. Only the box anchor makes the work depend on the unit (WALK-2).
    fn count(&mut self, setup: &Setup, depth: &mut DepthBuffer) -> Result<()> {
        let mut work = depth.draw(setup, Unit::Quad, &mut |event| {
            if let Event::Block(block) = event {
                self.counts.add_block(block);
                self.counts.rows += 1;
            }
            Ok(())
        })?;
        if setup.rasterizer.profile.traversal.anchor == Anchor::Box && self.table.unit != Unit::Quad {
            work = setup.walk(Unit::Pixel, &mut |_| Ok(()))?;
        }
        self.counts.work += work;
        Ok(())
    }

    /// Says so if the state changes.
    fn state(&mut self, rasterizer: &Arc<Rasterizer>) -> Result<()> {
        let before = std::mem::replace(&mut self.current, Arc::clone(rasterizer));
        if Arc::ptr_eq(&before, rasterizer)
            || (before.state == rasterizer.state && before.channels == rasterizer.channels)
        {
            return Ok(());
        }
        match self.options.format {
            TraceFormat::Jsonl => {
                let (state, modes) = (header::state_json(rasterizer), header::modes_json(rasterizer));
                writeln!(self.buffer, "{}", json!({"record": "state", "state": state, "modes": modes}))?;
            }
            TraceFormat::Csv | TraceFormat::Summary => {}
            format => {
                writeln!(self.buffer, "{} {}", comment_mark(format), header::state_comment(rasterizer))?
            }
        }
        Ok(())
    }

    fn triangle_records(&mut self, setup: &Setup) -> Result<()> {
        let (format, radix) = (self.options.format, self.options.radix);
        let row = Row { setup, block: &Block::default() };
        if self.stages.contains(&Stage::Clip) && (setup.snapped.piece != Piece::WHOLE || setup.is_polygon()) {
            let record = Record::start("clip", format, &mut self.buffer);
            let record = record.columns(&mut self.speller, &self.clip_columns, row, radix)?;
            match &setup.snapped.outline {
                Some(outline) => {
                    let points: Vec<_> = outline.iter().map(|vertex| [vertex.x, vertex.y]).collect();
                    record.number("outline", json!(points))?.end();
                }
                None => record.end(),
            }
        }
        if self.stages.contains(&Stage::Snap) {
            Record::start("snap", format, &mut self.buffer)
                .columns(&mut self.speller, &self.snap_columns, row, radix)?
                .end();
        }
        let record = if self.stages.contains(&Stage::Setup) {
            Record::start("setup", format, &mut self.buffer).columns(
                &mut self.speller,
                &self.setup_columns,
                row,
                radix,
            )?
        } else if setup.dropped.is_some() && format != TraceFormat::Csv {
            Record::start("dropped", format, &mut self.buffer).number("tri", setup.number())?
        } else {
            return Ok(());
        };
        match setup.dropped {
            Some(reason) => record.word("reason", reason)?.end(),
            None => record.end(),
        }
        Ok(())
    }

    fn event(&mut self, setup: &Setup, event: Event) -> Result<()> {
        match event {
            Event::Tile(test) if self.stages.contains(&Stage::Tile) => self.tile(setup, test)?,
            Event::Span(span) if self.stages.contains(&Stage::Span) => {
                let record = Record::start("span", self.options.format, &mut self.buffer)
                    .number("tri", setup.number())?;
                let record = record.number("y", span.y)?.number("sample", span.sample)?;
                record.number("x0", span.x0)?.number("x1", span.x1)?.end();
            }
            Event::Block(block) => {
                if self.options.after_depth {
                    block.covered.clone_from(&block.passed);
                }
                self.counts.add_block(block);
                if self.table.unit != Unit::Triangle && !block.is_empty() {
                    self.row(setup, block)?;
                }
            }
            Event::Tile(_) | Event::Span(_) => {}
        }
        Ok(())
    }

    fn tile(&mut self, setup: &Setup, TileTest { level, rect, class }: TileTest) -> Result<()> {
        let record =
            Record::start("tile", self.options.format, &mut self.buffer).number("tri", setup.number())?;
        let record = record.number("level", level)?.number("x", rect.x0)?.number("y", rect.y0)?;
        let mut record = record
            .number("width", rect.size().width)?
            .number("height", rect.size().height)?
            .word("class", class)?;
        if rect.size() == setup.rasterizer.profile.traversal.tile.innermost() {
            let row = Row { setup, block: &setup.block_at(rect) };
            record = record.columns(&mut self.speller, &self.tile_mask, row, self.options.radix)?;
        }
        record.end();
        Ok(())
    }

    fn row(&mut self, setup: &Setup, block: &Block) -> Result<()> {
        if !self.stages.contains(&Stage::Cover) {
            return Ok(());
        }
        self.counts.rows += 1;
        let (columns, row, out) = (&self.table.columns, Row { setup, block }, &mut self.buffer);
        let (format, radix) = (self.options.format, self.options.radix);
        match format {
            TraceFormat::Jsonl => {
                Record::start("cover", format, out).columns(&mut self.speller, columns, row, radix)?.end();
                return Ok(());
            }
            TraceFormat::Hex => self.speller.packed(columns, row, out)?,
            TraceFormat::Csv => self.speller.separated(columns, row, b',', radix, out)?,
            TraceFormat::Text | TraceFormat::Summary => {
                self.speller.separated(columns, row, b' ', radix, out)?
            }
        }
        out.push(b'\n');
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        match self.options.format {
            TraceFormat::Csv => {}
            TraceFormat::Summary => {
                for (name, count) in self.counts.summary() {
                    writeln!(self.buffer, "{name} {count}")?;
                }
            }
            format => {
                let mut counts = self.counts.at_end().into_iter();
                let record = Record::start("end", format, &mut self.buffer);
                counts.try_fold(record, |record, (name, count)| record.number(name, count))?.end();
            }
        }
        Ok(())
    }
}
