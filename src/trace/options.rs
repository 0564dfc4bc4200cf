//! What a trace holds, and how it is spelled.

use crate::{fast::Engine, keyword::keywords, model::Unit};

keywords! {
    /// How a trace is written. `docs/formats.md` defines each.
    #[non_exhaustive]
    pub enum TraceFormat: "format" {
        /// A row of raw integers per unit, as `$fdisplay` prints them.
        Text = "text",
        /// JSON Lines: the complete form.
        Jsonl = "jsonl",
        /// A header row, then a row per unit.
        Csv = "csv",
        /// One packed word per unit, for `$readmemh`.
        Hex = "hex",
        /// Counts only.
        Summary = "summary",
    }
}

keywords! {
    /// How the integers of a text or CSV row are spelled.
    #[non_exhaustive]
    pub enum Radix: "radix" {
        /// As `%0d`.
        Dec = "dec",
        /// As `%h`: two's complement, padded to the column's width.
        Hex = "hex",
    }
}

keywords! {
    /// A kind of record in a trace.
    #[non_exhaustive]
    pub enum Stage: "stage" {
        /// Each piece of a polygon, or of a triangle that was clipped.
        Clip = "clip",
        /// Each triangle's snapped vertices.
        Snap = "snap",
        /// Each triangle's area, edges, box and planes.
        Setup = "setup",
        /// Each tile that was put to the corner test.
        Tile = "tile",
        /// Each span of an edge walk.
        Span = "span",
        /// The rows: each unit with its columns.
        Cover = "cover",
    }
}

/// The choices of `rastergold trace`. The default is text, a row per pixel.
#[derive(Debug, Clone)]
pub struct TraceOptions {
    pub(crate) format: TraceFormat,
    pub(crate) unit: Option<Unit>,
    pub(crate) columns: Option<Vec<String>>,
    pub(crate) radix: Radix,
    pub(crate) stages: Option<Vec<Stage>>,
    pub(crate) after_depth: bool,
    pub(crate) engine: Engine,
}

impl Default for TraceOptions {
    fn default() -> Self {
        Self {
            format: TraceFormat::Text,
            unit: None,
            columns: None,
            radix: Radix::Dec,
            stages: None,
            after_depth: false,
            engine: Engine::default(),
        }
    }
}

impl TraceOptions {
    /// Sets the format.
    pub fn format(self, format: TraceFormat) -> Self {
        Self { format, ..self }
    }

    /// Sets what a row stands for. Unset, it is a pixel, or a triangle if every column is a triangle's.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// Sets the columns of each row, in order.
    pub fn columns(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = names.into_iter().map(|name| name.as_ref().trim().to_ascii_lowercase());
        Self { columns: Some(names.collect()), ..self }
    }

    /// Sets the radix of text and CSV rows.
    pub fn radix(self, radix: Radix) -> Self {
        Self { radix, ..self }
    }

    /// Sets the kinds of record. Unset, JSON Lines has all, and other formats have the rows.
    pub fn stages(self, stages: impl IntoIterator<Item = Stage>) -> Self {
        Self { stages: Some(stages.into_iter().collect()), ..self }
    }

    /// Keeps only samples that pass the depth test, as a design with early depth testing outputs them.
    pub fn after_depth(self, after_depth: bool) -> Self {
        Self { after_depth, ..self }
    }

    /// Sets the number of threads, which is otherwise 1. The bytes are the same for any number.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { engine: self.engine.with_jobs(jobs), ..self }
    }

    /// Uses the plain model alone, in place of the tuned path. The bytes are the same.
    pub fn plain(self) -> Self {
        Self { engine: Engine { level: None, ..self.engine }, ..self }
    }
}
