//! The flags that choose how the model is run.

use std::{num::NonZero, thread};

use crate::fast::Engine;

/// More threads than this rarely help, since the scene is read by one at a time.
const MOST_BY_DEFAULT: usize = 8;

#[derive(clap::Args, Debug, Clone)]
pub(super) struct EngineArgs {
    /// Threads to use; the output is the same for any number [default: one per core, up to 8]
    #[arg(short, long, value_name = "N", help_heading = "Speed")]
    jobs: Option<NonZero<usize>>,
    /// Use the plain model in place of the tuned path; the output is the same
    #[arg(long, help_heading = "Speed")]
    plain: bool,
}

impl EngineArgs {
    pub fn engine(&self) -> Engine {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get).min(MOST_BY_DEFAULT);
        let engine = if self.plain { Engine::PLAIN } else { Engine::default() };
        engine.with_jobs(self.jobs.map_or_else(cores, NonZero::get))
    }
}
