//! The command line: arguments, messages and progress, with a file for each command.
//!
//! This module is public only so that the program can call it. It is not part of the library's interface.

mod accuracy;
mod args;
mod audit;
mod check;
mod engine_args;
mod explain;
mod export;
#[path = "gen.rs"]
mod generate;
mod grade;
mod infer;
mod kit;
mod limit_args;
mod log_args;
mod merge;
mod output;
mod profile;
mod progress;
mod render;
mod trace;
mod widths;

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

use clap::{CommandFactory, Parser, Subcommand};

use crate::Result;

const EXAMPLES: &str = "\
Examples:
  echo '0 0  4 0  0 4' | rastergold trace - --size 8x8
  rastergold trace scene.txt -p fpga --unit quad -o golden.hex
  rastergold check scene.txt design.log -p fpga --columns tri,x,y
  rastergold gen --suite smoke -p core.toml -o vectors

Exit status: 0 all is well, 1 the design is wrong, 2 the call or its input is.";

/// A bit-exact golden model of a GPU raster unit.
#[derive(Parser)]
#[command(name = "rastergold", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one command in a run")]
enum Command {
    Trace(trace::Args),
    Check(check::Args),
    Explain(explain::Args),
    Infer(infer::Args),
    Audit(audit::Args),
    Gen(generate::Args),
    Grade(grade::Args),
    Merge(merge::Args),
    Kit(kit::Args),
    Widths(widths::Args),
    Accuracy(accuracy::Args),
    Profile(profile::Args),
    Export(export::Args),
    Render(render::Args),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(rastergold completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// How a command that ran to its end judges the design.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Fine,
    DesignWrong,
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(Outcome::Fine) => ExitCode::SUCCESS,
        Ok(Outcome::DesignWrong) => ExitCode::from(1),
        Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            say("error", error);
            ExitCode::from(2)
        }
    }
}

impl Command {
    fn run(self) -> Result<Outcome> {
        match self {
            Self::Trace(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Export(args) => args.run(),
            Self::Audit(args) => args.run(),
            Self::Infer(args) => args.run(),
            Self::Widths(args) => args.run(),
            Self::Profile(args) => args.run(),
            Self::Render(args) => args.run(),
            Self::Explain(args) => args.run(),
            Self::Accuracy(args) => args.run(),
            Self::Kit(args) => args.run(),
            Self::Gen(args) => args.run(),
            Self::Grade(args) => args.run(),
            Self::Merge(args) => args.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "rastergold", &mut script);
                output::print(script).map(|()| Outcome::Fine)
            }
        }
    }
}

/// Writes a message to standard error. If that is closed, there is nobody left to tell.
fn say(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn note(message: impl Display) {
    say("note", message);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_well_formed_and_its_help_has_an_example() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains("Example") && help.contains(command.get_name()), "{}", command.get_name());
        }
    }
}
