//! `rastergold check`.

use std::{
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering},
};

use clap::ValueHint;
use serde_json::{Value as Json, json};

use super::{
    Outcome, args::SceneArgs, engine_args::EngineArgs, explain, export, log_args::LogArgs, note, output,
    progress,
};
use crate::{
    CheckOptions, Error, Pipeline, Result, Scene, Verdict,
    error::quoted,
    input::Lines,
    profile::Pixel,
    scene::Triangle,
    verify::{check::check, scoreboard::Waiver},
    view::{Report, junit_error},
};

const EXAMPLES: &str = "\
Examples:
  rastergold check scene.txt design.log --size 640x480
  rastergold check ports.txt design.log -p fpga --raw 4 --columns tri,x,y
  vvp bench | rastergold check scene.txt - --prefix QUAD --unit quad --radix mask=hex
  rastergold check scene.txt design.log --tolerance z=1 --waive where=zero-area --html report.html

Exit status: 0 the design matches, 1 it does not, 2 the call or its input is wrong.";

/// Compare a design's log with the model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Also require triangles in the scene's order, and blocks in that of traversal.order
    #[arg(long)]
    ordered: bool,
    /// Leave out the values of pixels and samples that a block does not cover
    #[arg(long)]
    covered_only: bool,
    /// Let a column differ by up to N last places
    #[arg(long, value_name = "COLUMN=N,...", value_delimiter = ',')]
    tolerance: Vec<String>,
    /// Count a known deviation but let it pass: tri=8, case=ID, kind=extra, where=zero-area, or several
    #[arg(long, value_name = "CONDITIONS")]
    waive: Vec<String>,
    /// A file with a waiver on each line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    waivers: Vec<PathBuf>,

    /// Print the verdict as one JSON object
    #[arg(long, help_heading = "Reports")]
    json: bool,
    /// Also write JUnit XML
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    junit: Option<PathBuf>,
    /// Also write a page with zoomable pictures of the failing triangles
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    html: Option<PathBuf>,
    /// Write the failing triangles as a scene, in the form that `export` gives this name
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Reports")]
    replay: Option<PathBuf>,

    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    log: LogArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        self.protect_inputs()?;
        // An earlier run's report must not stand for this one.
        self.check().inspect_err(|error| {
            let _ = self.junit.as_deref().map(|path| write(path, &junit_error(&error.to_string())));
        })
    }

    fn check(&self) -> Result<Outcome> {
        let options = self.options()?;
        let pipeline = Arc::new(self.scene.pipeline()?);
        let log = self.log.open(&pipeline)?;
        let (name, lines) = (log.name().to_owned(), Arc::clone(&log.progress));
        let done = || lines.load(Ordering::Relaxed);
        let mut verdict = progress::show("lines", false, |_| None, done, || check(&pipeline, log, &options))?;
        verdict.hints.extend(crate::suite::culprits(&pipeline, &verdict));

        let explain = |number, pixel: Option<Pixel>| {
            let command = explain::command(&self.scene, number, pixel.unwrap_or_default()).ok()?;
            Some(if pixel.is_some() { command } else { command.rsplit_once(" --pixel")?.0.into() })
        };
        let report = Report { verdict: &verdict, scene: &pipeline.scene.name, log: &name, explain: &explain };
        let text = if self.json {
            let mut object = report.json();
            object.extend(pipeline.scene.shard.iter().map(|shard| ("shard".into(), json!(shard))));
            format!("{}\n", Json::Object(object))
        } else {
            report.to_string()
        };
        // A report that goes to standard output takes the place of the text.
        let printed = self.outputs().any(|path| path.as_os_str() == "-");
        let steps = [
            if printed { Ok(()) } else { output::print(text) },
            self.junit.as_deref().map_or(Ok(()), |path| write(path, &report.junit())),
            self.html.as_deref().map_or(Ok(()), |path| write(path, &report.html())),
            self.replay.as_deref().map_or(Ok(()), |path| self.replay(&pipeline, &verdict, path)),
        ];
        // The verdict stands even if nobody reads it to its end.
        let unread = |step: &Result<()>| matches!(step, Err(e) if e.io_kind() == Some(ErrorKind::BrokenPipe));
        steps.into_iter().filter(|step| !unread(step)).collect::<Result<()>>()?;
        Ok(if verdict.passed() { Outcome::Fine } else { Outcome::DesignWrong })
    }

    fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.junit, &self.html, &self.replay].into_iter().filter_map(Option::as_deref)
    }

    fn protect_inputs(&self) -> Result<()> {
        let mut taken: Vec<&Path> = self.json.then_some("-".as_ref()).into_iter().collect();
        for path in self.outputs() {
            let inputs = [&self.scene.scene, &self.log.log].into_iter().chain(&self.waivers);
            inputs
                .chain(&self.scene.model.profile)
                .try_for_each(|input| output::protect(input, Some(path)))?;
            if taken.contains(&path) {
                let cause = format!("two reports would go to {}", quoted(&path.to_string_lossy()));
                return Err(Error::new(cause, "give each a file of its own"));
            }
            taken.push(path);
        }
        Ok(())
    }

    fn options(&self) -> Result<CheckOptions> {
        let mut options = CheckOptions::default().ordered(self.ordered).covered_only(self.covered_only);
        options.rows.engine = self.engine.engine();
        for pair in &self.tolerance {
            let parsed =
                pair.split_once('=').and_then(|(name, places)| Some((name, places.trim().parse().ok()?)));
            let (name, places) = parsed.ok_or_else(|| {
                let remedy = "name the column and a whole number of last places, as in --tolerance z=1";
                Error::new(format!("{} is not a tolerance", quoted(pair)), remedy)
            })?;
            options = options.tolerance(name, places);
        }
        for path in &self.waivers {
            options.waivers.extend(Waiver::read_all(Lines::open_as(&path.display().to_string(), path)?)?);
        }
        self.waive.iter().try_fold(options, |options, waiver| options.waive(waiver))
    }

    /// Writes the failing triangles, numbered from 0 again.
    fn replay(&self, pipeline: &Pipeline, verdict: &Verdict, path: &Path) -> Result<()> {
        let pieces = verdict.failing.values().flatten();
        let pieces = pieces.filter(|piece| piece.outline.is_none() && !piece.piece.is_clipped_away());
        let triangles: Vec<_> =
            pieces.zip(0..).map(|(piece, number)| Triangle { number, ..piece.clone() }).collect();
        if verdict.failing.values().flatten().any(|piece| piece.outline.is_some()) {
            note("self-crossing polygons have no triangles, and are left out of the replay");
        }
        if triangles.is_empty() {
            note(format_args!("there is no failing triangle, so {} is not written", path.display()));
            return Ok(());
        }
        if verdict.plan.uses_depth {
            note("the replay lacks the correct triangles, so its depth test may come out otherwise");
        }
        if self.scene.words()?.iter().any(|word| word.starts_with("--raw")) {
            note("the replay holds exact values and not raw codes, so read it without --raw");
        }
        let Scene { name, layout, draws, .. } = &pipeline.scene;
        let scene = Scene::in_memory(name, layout.clone(), draws.clone(), triangles);
        let mut profile = crate::Profile::clone(&pipeline.profile);
        profile.state.size = profile.state.size.or(pipeline.fitted);
        export::to_file(&Pipeline::with_state(&profile, scene, &pipeline.overrides)?, path)
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    output::write_to(Some(path), |out| Ok(out.write_all(text.as_bytes())?))
}
