//! `rastergold export`.

use std::{
    io::{BufWriter, Write},
    path::{Path, PathBuf},
};

use clap::ValueHint;

use super::{
    Outcome,
    args::{SceneArgs, keyword},
    note, output, progress,
};
use crate::{
    Error, Pipeline, Result, StateChange, input,
    keyword::keywords,
    model::Rasterizer,
    profile::{Channel, Section, State, plain},
    scene::{Draw, Triangle, write},
    trace::Stimulus,
};

const EXAMPLES: &str = "\
Examples:
  rastergold export model.obj --size 640x480 -o triangles.txt
  rastergold export model.obj --size 640x480 -p fpga -o stimulus.hex
  rastergold export scene.json --format hex --columns tri,state,v0,v1,v2 --fraction-bits 12";

keywords! {
    enum Form: "format" {
        Text = "text",
        Csv = "csv",
        Json = "json",
        Jsonl = "jsonl",
        Hex = "hex",
    }
}

/// Write a scene as the screen-space triangles that a raster core takes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write to this file, whole or not at all; a name ending in .gz is compressed
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// A table, a JSON scene, or a $readmemh word for each triangle [default: by the extension of -o, else text]
    #[arg(long, value_parser = keyword::<Form>())]
    format: Option<Form>,
    /// The fields of a hex word, or groups of them such as v0 and state [default: tri,v0,v1,v2]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    /// Give hex positions this many fraction bits, for the core to snap [default: those of position.format]
    #[arg(long, value_name = "N")]
    fraction_bits: Option<u32>,

    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let path = self.output.as_deref();
        output::protect(&self.scene.scene, path)?;
        let form = self.format.unwrap_or_else(|| form_of(path.unwrap_or("".as_ref())));
        if form != Form::Hex && (self.columns.is_some() || self.fraction_bits.is_some()) {
            return Err(Error::new(
                format!("--columns and --fraction-bits shape hex words, and the format is {form}"),
                "give --format hex, or leave them out",
            ));
        }
        let pipeline = self.scene.pipeline()?;
        let names = self.columns.clone().unwrap_or_else(|| Stimulus::DEFAULT.map(String::from).into());
        progress::through_scene(&pipeline, path.is_none(), || {
            output::write_to(path, |out| match form {
                Form::Hex => Stimulus::new(&pipeline.rasterizers, &names, self.fraction_bits)?
                    .write(&pipeline, out)
                    .map(drop),
                _ => write_scene(&pipeline, form, out),
            })
        })?;
        Ok(Outcome::Fine)
    }
}

fn form_of(path: &Path) -> Form {
    match input::extension(&path.to_string_lossy()).as_str() {
        "mem" | "memh" => Form::Hex,
        "ndjson" => Form::Jsonl,
        other => other.parse().unwrap_or(Form::Text),
    }
}

/// Exports a scene with no option but the file's name.
pub(super) fn to_file(pipeline: &Pipeline, path: &Path) -> Result<()> {
    output::write_to(Some(path), |out| match form_of(path) {
        Form::Hex => {
            let names = Stimulus::DEFAULT.map(String::from);
            Stimulus::new(&pipeline.rasterizers, &names, None)?.write(pipeline, out).map(drop)
        }
        form => write_scene(pipeline, form, out),
    })
}

/// Writes a scene that gives the same samples and values under the same profile.
fn write_scene(pipeline: &Pipeline, form: Form, out: &mut dyn Write) -> Result<()> {
    let (layout, mut out) = (&pipeline.scene.layout, BufWriter::new(out));
    let draws = pipeline.scene.draws.iter().zip(&pipeline.rasterizers);
    let draws: Vec<Draw> = draws
        .map(|(draw, rasterizer)| resolved(draw, rasterizer, &pipeline.overrides))
        .collect::<Result<_>>()?;

    let (mut failure, mut renumbered) = (None, false);
    let triangles = pipeline.triangles()?.map(|triangle| triangle.and_then(not_a_polygon));
    let triangles = triangles.map_while(|triangle| triangle.map_err(|error| failure = Some(error)).ok());
    let triangles = triangles.filter(|triangle| !triangle.piece.is_clipped_away()).zip(0..);
    let triangles = triangles.map(|(triangle, place)| {
        renumbered |= triangle.number != place;
        triangle
    });
    let written = match form {
        Form::Json => write::json(&mut out, layout, &draws, triangles),
        Form::Jsonl => write::json_lines(&mut out, layout, &draws, triangles),
        _ => write::table(&mut out, layout, triangles, if form == Form::Csv { "," } else { " " }),
    };
    failure.map_or(written, |error| Err(error.in_file(&pipeline.scene.name)))?;
    out.flush()?;

    if renumbered {
        note("clipping or polygons changed the triangles' numbers: check a log of them against this file");
    }
    if matches!(form, Form::Text | Form::Csv) {
        note_lost_state(pipeline, &draws);
    }
    Ok(())
}

fn not_a_polygon(triangle: Triangle) -> Result<Triangle> {
    if triangle.outline.is_none() {
        return Ok(triangle);
    }
    let cause = format!("triangle {}: this polygon crosses itself, so it has no triangles", triangle.number);
    Err(Error::new(cause, "leave it out").at_line(triangle.line))
}

/// The draw, with every key of its state that is not the default or that it or a flag set.
fn resolved(draw: &Draw, rasterizer: &Rasterizer, flags: &StateChange) -> Result<Draw> {
    const GEOMETRY_ONLY: [&str; 3] = ["viewport", "depth_range", "fill_rule"];
    let usual = State { samples: Some(1), ..State::default() };
    let mut state = StateChange::default();
    for (entry, usual) in rasterizer.state.entries().into_iter().zip(usual.entries()) {
        let matters = entry.value != usual.value
            || draw.state.pairs().chain(flags.pairs()).any(|(key, _)| key == entry.key);
        if matters && !GEOMETRY_ONLY.contains(&entry.key.as_str()) {
            state.set(&entry.key, &plain(&entry.value))?;
        }
    }
    Ok(Draw { state, ..draw.clone() })
}

/// A table holds no state, so the user has to pass it on.
fn note_lost_state(pipeline: &Pipeline, draws: &[Draw]) {
    let first = &pipeline.rasterizers[0];
    let modes =
        |r: &Rasterizer| r.channels[Channel::FIRST_ATTRIBUTE..].iter().map(|c| c.kind).collect::<Vec<_>>();
    if pipeline.rasterizers.iter().any(|other| other.state != first.state || modes(other) != modes(first)) {
        return note("the draws differ in state, which a table cannot hold: --format json or hex can");
    }
    let state = draws[0]
        .state
        .pairs()
        .map(|(key, value)| format!(" --{} {}", key.replace('_', "-"), value.trim_matches(['[', ']'])));
    let modes = draws[0].modes.iter().map(|(name, kind)| format!(" --set attributes.{name}.mode={kind}"));
    note(format_args!("a table holds no state: use it with{}", state.chain(modes).collect::<String>()));
}
