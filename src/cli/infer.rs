//! `rastergold infer`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
    sync::{Arc, atomic::Ordering},
};

use clap::ValueHint;

use super::{Outcome, args::SceneArgs, log_args::LogArgs, output, progress};
use crate::{
    Profile, Result,
    keyword::Keyword,
    profile::{MAX_SAMPLES, Pattern, Setting, plain},
    verify::infer::{Key, Observed, infer, read_coverage},
};

const EXAMPLES: &str = "\
Keys given by --set or by flags are kept. Those of -p are where the search starts.

Examples:
  rastergold infer scene.txt sim.log --size 640x480 --columns tri,x,y > core.toml
  rastergold infer ports.txt sim.log --size 128x128 --raw 4 --samples 4 -o core.toml
  rastergold infer scene.txt sim.log --set screen.y_axis=up --json";

/// Print the profile that a design's log follows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write to this file, whole or not at all; a name ending in .json gets the profile as JSON
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Print the verdict and the profile as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    log: LogArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let path = self.output.as_deref();
        output::protect(&self.scene.scene, path)?;
        output::protect(&self.log.log, path)?;
        let pinned = self.pinned()?;
        let pipeline = self.scene.bind(&self.start(&pinned)?, self.scene.open()?.loaded()?)?;

        let mut log = self.log.open(&pipeline)?;
        let (lines, name) = (Arc::clone(&log.progress), log.name().to_owned());
        let (reading, inference) = progress::show(
            "lines",
            false,
            |_| None,
            || lines.load(Ordering::Relaxed),
            || {
                let mut observed = Observed::default();
                let reading = read_coverage(&mut log, &pipeline, |number, pixel, mask| {
                    observed.add(number, pixel, mask)
                })?;
                Result::<_>::Ok((
                    reading,
                    infer(&pipeline, observed, &pinned).map_err(|error| error.in_file(name))?,
                ))
            },
        )?;

        let text = match self.json {
            true => format!("{:#}\n", inference.to_json(&reading)),
            false if path.is_some_and(|path| crate::input::extension(&path.to_string_lossy()) == "json") => {
                format!("{:#}\n", inference.profile.to_json())
            }
            false => inference.to_toml(&reading),
        };
        output::write_to(path, |out| Ok(out.write_all(text.as_bytes())?))?;
        // On a terminal the comments have just said it all.
        if path.is_some() || self.json || !io::stdout().is_terminal() {
            let _ = writeln!(io::stderr(), "{}", inference.lines(&reading).join("\n"));
        }
        Ok(if inference.is_exact(&reading) { Outcome::Fine } else { Outcome::DesignWrong })
    }

    fn pinned(&self) -> Result<Vec<Key>> {
        let model = &self.scene.model;
        let set =
            model.set.iter().filter_map(|pair| Some(pair.split_once('=')?.0.trim().to_ascii_lowercase()));
        let state = model.state()?;
        let given: Vec<String> = set.chain(state.pairs().map(|(key, _)| format!("state.{key}"))).collect();
        Ok(Key::ALL.iter().copied().filter(|key| given.iter().any(|word| word == key.word())).collect())
    }

    /// The profile that the search starts from.
    fn start(&self, pinned: &[Key]) -> Result<Profile> {
        let mut model = self.scene.model.clone();
        // A number of samples that has no standard pattern needs some table to start from.
        let samples =
            model.state()?.pairs().find(|&(key, _)| key == "samples").and_then(|(_, n)| n.parse().ok());
        if let Some(samples @ 1..=MAX_SAMPLES) = samples
            && !pinned.contains(&Key::Pattern)
            && model.profile().is_err()
        {
            let table = Pattern::Custom(vec![[0, 0]; samples]);
            model.set.push(format!("{}={}", Key::Pattern, plain(&table.to_json())));
        }
        let mut profile = model.profile()?;
        // A design most likely keeps the fraction bits of its ports.
        if let Some(bits @ ..=16) = self.scene.raw
            && model.profile.is_none()
            && !pinned.contains(&Key::Format)
        {
            let mut with_ports = profile.clone();
            with_ports.position.format = profile.position.format.with_fraction(bits.into());
            if with_ports.validate().is_ok() {
                profile = with_ports;
            }
        }
        Ok(profile)
    }
}
