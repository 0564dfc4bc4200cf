//! Writes the records and rows of a trace, a triangle at a time.

use std::{io::Write, sync::Arc};

use serde_json::json;

use super::{
    Catalog, Column, Counts, Radix, Stage, Table, TraceFormat, TraceOptions, header,
    pixels::PixelRows,
    record::{Record, comment_mark},
    row::{Row, Speller, value_names},
};
use crate::{
    Error, Result,
    fast::{Drawer, Engine, Sketch, Sketcher, Tally, Tile},
    keyword::Keyword,
    model::{Block, Dropped, Event, Pipeline, Rasterizer, Setup, TileTest, Unit},
    profile::Anchor,
    scene::{Piece, Triangle},
};

/// Output is handed on in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

/// A trace in the making.
#[derive(Debug, Clone)]
pub(crate) struct Tracer {
    pub(super) options: TraceOptions,
    pub table: Table,
    /// The stages that have records, and `Cover` if there are rows.
    stages: Vec<Stage>,
    clip_columns: Vec<Column>,
    snap_columns: Vec<Column>,
    setup_columns: Vec<Column>,
    tile_mask: Vec<Column>,
    /// The rasterizer whose state the trace last gave. There is none before the header, which waits for the first
    /// triangle, so that a scene that fails at once prints nothing but its error.
    pub(super) current: Option<Arc<Rasterizer>>,
    drawer: Drawer,
    /// The latest draw, and how its triangles are sketched.
    sketcher: (Option<usize>, Option<Sketcher>),
    /// What tiles have covered since the last hand-over.
    tally: Tally,
    pixel_rows: Option<PixelRows>,
    /// Whether the trace shows more of a triangle than a sketch holds.
    needs_setup: bool,
    speller: Speller,
    buffer: Vec<u8>,
    pub(super) counts: Counts,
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
        let only_rows = stages.contains(&Stage::Cover) && !stages.contains(&Stage::Tile);
        let pixel_rows = PixelRows::new(&rasterizers[0], &table, options).filter(|_| only_rows);
        Ok(Self {
            drawer: Drawer::ordered(options.engine),
            needs_setup: pixel_rows.as_ref().is_some_and(|rows| rows.needs_setup() || stages.len() > 1),
            pixel_rows,
            sketcher: (None, None),
            tally: Tally::default(),
            options: options.clone(),
            stages,
            clip_columns: table.catalog.of_stage(Stage::Clip),
            snap_columns: table.catalog.of_stage(Stage::Snap),
            setup_columns: table.catalog.of_stage(Stage::Setup),
            tile_mask: Catalog::new(rasterizers, Unit::Tile).select(&["mask"])?,
            table,
            current: None,
            speller: Speller::default(),
            buffer: Vec::new(),
            counts: Counts::default(),
        })
    }

    fn header(&mut self, first: &Rasterizer) -> Result<()> {
        let (table, options, out) = (&self.table, &self.options, &mut self.buffer);
        match options.format {
            TraceFormat::Jsonl => {
                writeln!(out, "{}", header::json_header(first, table, &self.stages, options))?
            }
            TraceFormat::Csv => {
                writeln!(out, "{}", table.columns.iter().flat_map(value_names).collect::<Vec<_>>().join(","))?
            }
            TraceFormat::Text | TraceFormat::Hex => {
                for line in header::comment_header(first, table, options) {
                    writeln!(out, "{} {line}", comment_mark(options.format))?;
                }
            }
            TraceFormat::Summary => {}
        }
        Ok(())
    }

    pub(super) fn triangle(
        &mut self,
        pipeline: &Pipeline,
        triangle: &Triangle,
        out: &mut dyn Write,
    ) -> Result<()> {
        let rasterizer = &pipeline.rasterizers[triangle.draw];
        let summary = self.options.format == TraceFormat::Summary;
        // Past this number `tri` leaves its column, which the general path reports.
        let by_tiles = summary || (self.pixel_rows.is_some() && u32::try_from(triangle.number).is_ok());
        if self.sketcher.0 != Some(triangle.draw) {
            let applies = !self.needs_setup && self.drawer.takes_sketches(rasterizer);
            self.sketcher = (Some(triangle.draw), Sketcher::new(rasterizer).filter(|_| applies));
        }
        let mut sketch = Sketch::default();
        if by_tiles
            && let Some(sketcher) = &self.sketcher.1
            && sketcher.fill(rasterizer, triangle, &mut sketch).is_some()
        {
            self.counts.add_triangle(sketch.dropped, false);
            if !summary {
                self.state(rasterizer, triangle.number)?;
                self.dropped_record(triangle.number, sketch.dropped)?;
                if rasterizer.layout.depth && sketch.dropped.is_none() {
                    self.speller.tuned.prepare_depth(rasterizer, &sketch);
                }
            }
            return self.tiles(rasterizer, triangle.number, (&sketch, None), out);
        }

        let setup = &self.options.engine.prepare(pipeline, triangle)?;
        self.counts.add_triangle(setup.dropped, setup.snapped.overflowed || setup.interpolants.overflowed);
        if !summary {
            self.state(rasterizer, triangle.number)?;
            self.triangle_records(setup)?;
            if self.options.engine.level.is_some() {
                self.speller.tuned.prepare(setup);
            }
        }
        match self.drawer.sketch(setup).filter(|_| by_tiles) {
            Some(sketch) => self.tiles(rasterizer, triangle.number, (&sketch, Some(setup)), out),
            None if summary => self.count(setup),
            None => self.blocks(setup, out),
        }
    }

    /// The tuned path: counts a triangle's tiles, and spells their pixels if there are rows.
    #[inline(always)]
    fn tiles(
        &mut self,
        rasterizer: &Rasterizer,
        number: u64,
        (sketch, setup): (&Sketch, Option<&Setup>),
        out: &mut dyn Write,
    ) -> Result<()> {
        let Some(rows) = &mut self.pixel_rows else {
            return self.drawer.tiles(rasterizer, (sketch, setup), &mut self.tally, None);
        };
        rows.start_triangle(number, setup);
        let mut spell = |tile: Tile| {
            self.buffer.extend_from_slice(rows.spell(tile, &rasterizer.grid, setup, &self.speller.tuned));
            hand_on(&mut self.buffer, out)
        };
        self.drawer.tiles(rasterizer, (sketch, setup), &mut self.tally, Some(&mut spell))?;
        hand_on(&mut self.buffer, out)
    }

    /// The general path: every record and row of a triangle's walk.
    fn blocks(&mut self, setup: &Setup, out: &mut dyn Write) -> Result<()> {
        if self.table.unit == Unit::Triangle {
            self.row(setup, &Block::default())?;
        }
        // Even with no row to write, the end record counts the samples.
        let unit = if self.table.unit == Unit::Triangle { Unit::Quad } else { self.table.unit };
        let draw = if self.stages.contains(&Stage::Tile) { Drawer::walk } else { Drawer::draw };
        let mut drawer = std::mem::replace(&mut self.drawer, Drawer::ordered(Engine::PLAIN));
        draw(&mut drawer, setup, unit, &mut |event| {
            self.event(setup, event)?;
            hand_on(&mut self.buffer, out)
        })?;
        self.drawer = drawer;
        hand_on(&mut self.buffer, out)
    }

    /// Brings the counts up to date, and writes out every whole line. An error can have left part of one.
    pub(super) fn hand_over(&mut self, out: &mut dyn Write) -> Result<()> {
        let tally = std::mem::take(&mut self.tally);
        self.counts.add_tally(&tally, if self.pixel_rows.is_some() { tally.pixels } else { tally.quads });
        let end = self.buffer.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let written = out.write_all(&self.buffer[..end]);
        self.buffer.clear();
        Ok(written?)
    }

    /// Counts quads, which helper pixels need. Only the box anchor makes the work depend on the unit (WALK-2).
    fn count(&mut self, setup: &Setup) -> Result<()> {
        let mut work = self.drawer.walk(setup, Unit::Quad, &mut |event| {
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

    /// Says so if the state changes with this triangle.
    fn state(&mut self, rasterizer: &Arc<Rasterizer>, number: u64) -> Result<()> {
        if self.current.as_ref().is_some_and(|current| Arc::ptr_eq(current, rasterizer)) {
            return Ok(());
        }
        let Some(before) = self.current.replace(Arc::clone(rasterizer)) else {
            return self.header(rasterizer);
        };
        if before.state == rasterizer.state && before.channels == rasterizer.channels {
            return Ok(());
        }
        match self.options.format {
            TraceFormat::Jsonl => {
                let (state, modes) = (header::state_json(rasterizer), header::modes_json(rasterizer));
                writeln!(
                    self.buffer,
                    "{}",
                    json!({"record": "state", "tri": number, "state": state, "modes": modes})
                )?;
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
        if !self.stages.contains(&Stage::Setup) {
            return self.dropped_record(setup.number(), setup.dropped);
        }
        let record = Record::start("setup", format, &mut self.buffer);
        let record = record.columns(&mut self.speller, &self.setup_columns, row, radix)?;
        setup.dropped.into_iter().try_fold(record, |record, reason| record.word("reason", reason))?.end();
        Ok(())
    }

    fn dropped_record(&mut self, number: u64, reason: Option<Dropped>) -> Result<()> {
        if let Some(reason) = reason.filter(|_| self.options.format != TraceFormat::Csv) {
            let record = Record::start("dropped", self.options.format, &mut self.buffer);
            record.number("tri", number)?.word("reason", reason)?.end();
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

    pub(super) fn end(&mut self, first: &Rasterizer) -> Result<()> {
        if self.counts.triangles == 0 {
            self.header(first)?;
        }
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

fn hand_on(buffer: &mut Vec<u8>, out: &mut dyn Write) -> Result<()> {
    if buffer.len() >= CHUNK {
        let written = out.write_all(buffer);
        buffer.clear();
        written?;
    }
    Ok(())
}
