//! `rastergold audit`.

use std::sync::{Arc, atomic::Ordering};

use super::{Outcome, args::SceneArgs, log_args::LogArgs, output, progress};
use crate::{Result, verify::audit::audit};

const EXAMPLES: &str = "\
No tie rule, sample position or snapping is trusted. Of the profile, only the state matters.

Examples:
  rastergold audit mesh.txt sim.log --size 640x480 --columns tri,x,y
  rastergold audit model.obj sim.log --size 512x512 --samples 4 --cull back --json";

/// Find holes, double hits and repeats in a design's log of a mesh
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// List this many findings of each kind, at most 100
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(..=100))]
    max_findings: u8,

    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    log: LogArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let pipeline = self.scene.bind(&self.scene.model.profile()?, self.scene.open()?.loaded()?)?;
        let mut log = self.log.open(&pipeline)?;
        let lines = Arc::clone(&log.progress);
        let done = || lines.load(Ordering::Relaxed);
        let audit = progress::show("lines", false, |_| None, done, || audit(&pipeline, &mut log))?;
        output::print(match self.json {
            true => format!("{:#}\n", audit.to_json()),
            false => audit.to_text(self.max_findings.into()),
        })?;
        Ok(if audit.passes() { Outcome::Fine } else { Outcome::DesignWrong })
    }
}
