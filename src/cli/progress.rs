//! A progress bar for long work, shown only on a terminal.

use std::{
    io::{self, IsTerminal},
    sync::{
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Pipeline;

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, which goes through the pipeline's triangles. `prints` says that it writes to standard output.
pub(super) fn through_scene<T>(pipeline: &Pipeline, prints: bool, work: impl FnOnce() -> T) -> T {
    let total = |finished: &AtomicBool| {
        let triangles = pipeline.scene.source.is_repeatable().then(|| pipeline.triangles_aside())?.ok()?;
        let last =
            triangles.map_while(Result::ok).take_while(|_| !finished.load(Ordering::Relaxed)).last()?;
        Some(last.number + 1)
    };
    show("triangles", prints, total, || pipeline.started.load(Ordering::Relaxed), work)
}

/// Runs `work` while a bar follows `done`. `total` may take a while, and can watch for the work to finish.
pub(super) fn show<T>(
    things: &str,
    prints: bool,
    total: impl FnOnce(&AtomicBool) -> Option<u64> + Send,
    done: impl Fn() -> u64 + Send,
    work: impl FnOnce() -> T,
) -> T {
    // A bar would be mixed into rows that scroll by on the same terminal.
    if !io::stderr().is_terminal() || (prints && io::stdout().is_terminal()) {
        return work();
    }
    let finished = &AtomicBool::new(false);
    thread::scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !goes_on(DELAY) {
                return;
            }
            let (bar, template) = match total(finished) {
                Some(total) => (
                    ProgressBar::new(total),
                    "{spinner} {wide_bar} {human_pos}/{human_len} {msg}, {eta} left",
                ),
                None => (ProgressBar::no_length(), "{spinner} {human_pos} {msg} in {elapsed}"),
            };
            bar.set_style(
                ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            bar.set_message(things.to_owned());
            while goes_on(TICK) {
                bar.set_position(done());
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let result = work();
        finished.store(true, Ordering::Relaxed);
        drop(running);
        result
    })
}
