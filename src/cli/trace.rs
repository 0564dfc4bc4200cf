//! `rastergold trace`.

use std::path::PathBuf;

use clap::ValueHint;

use super::{
    Outcome,
    args::{RowArgs, SceneArgs, keyword},
    engine_args::EngineArgs,
    note, output, progress,
};
use crate::{Radix, Result, Stage, TraceFormat, TraceOptions, input, trace::Tracer};

const EXAMPLES: &str = "\
Examples:
  rastergold trace scene.txt --size 640x480
  rastergold trace scene.txt --samples 4 --unit quad -o golden.hex
  rastergold trace ports.txt -p fpga --raw 4 --columns tri,x,y
  rastergold trace scene.txt --columns tri,area,edge0.a,edge0.b,edge0.c
  rastergold trace scene.json -o trace.jsonl";

/// Write the golden trace of a scene
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write to this file, whole or not at all; a name ending in .gz is compressed
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// How to write it [default: by the extension of -o, else text]
    #[arg(long, value_parser = keyword::<TraceFormat>())]
    format: Option<TraceFormat>,
    /// The kinds of record to write [default: all in jsonl, else cover]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = keyword::<Stage>())]
    stages: Option<Vec<Stage>>,

    #[command(flatten)]
    rows: RowArgs,
    /// The radix of numbers in text and CSV
    #[arg(long, value_parser = keyword::<Radix>(), default_value = "dec", help_heading = "Rows")]
    radix: Radix,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let path = self.output.as_deref();
        output::protect(&self.scene.scene, path)?;
        let format = self.format.unwrap_or_else(|| {
            match input::extension(&path.unwrap_or("".as_ref()).to_string_lossy()).as_str() {
                "jsonl" | "ndjson" | "json" => TraceFormat::Jsonl,
                "csv" => TraceFormat::Csv,
                "hex" | "mem" | "memh" => TraceFormat::Hex,
                _ => TraceFormat::Text,
            }
        });
        let options = TraceOptions {
            stages: self.stages,
            engine: self.engine.engine(),
            ..self.rows.options().format(format).radix(self.radix)
        };
        let pipeline = self.scene.pipeline()?;
        let tracer = Tracer::new(&pipeline.rasterizers, &options)?;

        let prints = path.is_none() && format != TraceFormat::Summary;
        let counts = progress::through_scene(&pipeline, prints, || {
            output::write_to(path, |out| tracer.run(&pipeline, out))
        })?;
        if counts.overflowed > 0 {
            note(format_args!(
                "in {} of {} triangles a value did not fit its format; see the columns snap.flags and setup.flags",
                counts.overflowed, counts.triangles
            ));
        }
        Ok(Outcome::Fine)
    }
}
