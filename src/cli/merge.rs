//! `rastergold merge`.

use std::{io::ErrorKind, path::PathBuf};

use clap::ValueHint;

use super::{Outcome, output};
use crate::{Result, input::Lines, suite::Merged};

const EXAMPLES: &str = "\
Example:
  rastergold merge shard*/verdict.json

Exit status: 0 every shard passed, 1 one failed, 2 one is absent, there twice or of another suite.";

/// Join the verdicts of a suite's shards into one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// What `check --json` printed for each shard, or `-` for standard input
    #[arg(required = true, value_name = "VERDICT", value_hint = ValueHint::FilePath)]
    verdicts: Vec<PathBuf>,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let mut merged = Merged::default();
        self.verdicts.iter().try_for_each(|path| merged.read(Lines::open(path)?))?;
        let text = if self.json { format!("{}\n", merged.to_json()?) } else { report(&merged)? };
        // The verdict stands even if nobody reads it.
        output::print(text).or_else(|error| {
            if error.io_kind() == Some(ErrorKind::BrokenPipe) { Ok(()) } else { Err(error) }
        })?;
        Ok(if merged.passed() { Outcome::Fine } else { Outcome::DesignWrong })
    }
}

fn report(merged: &Merged) -> Result<String> {
    const LISTED: usize = 5;
    let (suite, count) = (merged.whole_suite()?, merged.shards.len());
    let failing: Vec<_> = merged.shards.iter().filter(|(_, part)| !part.passed).collect();
    let mut text = match failing.len() {
        0 => format!("PASS: all {count} shards of {suite}\n"),
        failed => format!("FAIL: {failed} of {count} shards of {suite}\n"),
    };
    let counts = Merged::COUNTS
        .iter()
        .zip(merged.counts)
        .map(|(name, count)| vec![format!("  {name}"), count.to_string()]);
    text += &output::aligned(&counts.collect::<Vec<_>>());
    for (index, part) in failing {
        let printable = |text: &str| text.replace(char::is_control, " ");
        text += &format!("shard {index}, {}: {}\n", part.file, printable(&part.summary));
        text.extend(part.failing_cases.iter().take(LISTED).map(|case| format!("  {}\n", printable(case))));
    }
    Ok(text)
}
