//! The flags that say how to read a log.

use std::path::PathBuf;

use clap::{ValueHint, builder::NonEmptyStringValueParser};

use super::args::keyword;
use crate::{
    Error, Pipeline, Result, TraceFormat, Unit, input,
    trace::log::{Log, LogOptions, Marker},
};

/// A design's log. Flatten it after the scene's arguments.
#[derive(clap::Args, Debug, Clone)]
pub(super) struct LogArgs {
    /// What the design printed, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub log: PathBuf,
    /// The fields of a line, such as tri,x,y; `_` passes over one [default: the log's own names, else
    /// tri,x,y,mask, z and the attributes]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Log")]
    columns: Option<Vec<String>>,
    /// Named fields to pass over, such as time
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Log")]
    ignore: Vec<String>,
    /// What a line stands for [default: pixel, or triangle if all columns are a triangle's]
    #[arg(long, value_parser = keyword::<Unit>(), help_heading = "Log")]
    unit: Option<Unit>,
    /// dec, hex or bin, for all columns or for one, as in mask=hex [default: dec]
    #[arg(long, value_name = "[COLUMN=]RADIX,...", value_delimiter = ',', help_heading = "Log")]
    radix: Vec<String>,
    /// Needed only for packed words that have no header: hex [default: by the log's content]
    #[arg(long, value_parser = keyword::<TraceFormat>(), hide_possible_values = true, help_heading = "Log")]
    format: Option<TraceFormat>,
    /// The log holds only the samples that pass the depth test
    #[arg(long, help_heading = "Log")]
    after_depth: bool,
    /// Read only lines that start with TEXT, after any `# `; `...TEXT` finds it anywhere in a line
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true,
        help_heading = "Log")]
    prefix: Option<String>,
    /// A line that starts with TEXT begins the next triangle, or the one whose number follows
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true,
        help_heading = "Log")]
    marker: Option<String>,
    /// A line that starts with TEXT ends a triangle
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), allow_hyphen_values = true,
        conflicts_with = "marker", help_heading = "Log")]
    end_marker: Option<String>,
}

impl LogArgs {
    pub fn options(&self) -> Result<LogOptions> {
        let lower = |names: &Vec<String>| names.iter().map(|name| name.trim().to_ascii_lowercase()).collect();
        let marker = |text: &Option<String>, ends| text.clone().map(|text| Marker { text, ends });
        if self.format == Some(TraceFormat::Summary) {
            return Err(Error::new("a summary has no rows to read", "give a log in text, csv, hex or jsonl"));
        }
        let mut options = LogOptions {
            format: self.format,
            unit: self.unit,
            columns: self.columns.as_ref().map(lower),
            ignore: lower(&self.ignore),
            after_depth: self.after_depth,
            prefix: self.prefix.clone(),
            marker: marker(&self.marker, false).or(marker(&self.end_marker, true)),
            ..LogOptions::default()
        };
        for radix in &self.radix {
            match radix.split_once('=') {
                Some((name, base)) => options.radices.push((name.trim().to_ascii_lowercase(), base.parse()?)),
                None => options.radix = Some(radix.parse()?),
            }
        }
        Ok(options)
    }

    /// Opens the log of the scene that `pipeline` draws.
    pub fn open(&self, pipeline: &Pipeline) -> Result<Log> {
        if input::is_standard_input(&self.log) && pipeline.scene.name == "standard input" {
            return Err(Error::new(
                "the scene and the log are both standard input",
                "give one of them as a file",
            ));
        }
        Log::open(&self.log, &pipeline.rasterizers, &self.options()?)
    }
}
