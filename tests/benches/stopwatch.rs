//! Times work with criterion, and keeps the times so that they can be divided.

use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// What a figure should be.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

pub struct Stopwatch {
    criterion: Criterion,
    figures: Vec<(String, String, f64, Target)>,
}

impl Stopwatch {
    pub fn new() -> Self {
        let criterion = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(1));
        Self {
            criterion: criterion.measurement_time(Duration::from_millis(500)).configure_from_args(),
            figures: Vec::new(),
        }
    }

    /// The least seconds of a call of each rival, or `None` if the command line filters them out. They take turns,
    /// so that a busy spell of the machine slows all alike. Criterion reports on the first.
    pub fn race<const N: usize>(
        &mut self,
        workload: &str,
        name: &str,
        rivals: [&dyn Fn(); N],
    ) -> [Option<f64>; N] {
        let mut least = [None::<f64>; N];
        let mut group = self.criterion.benchmark_group(workload);
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            bencher.iter_custom(|rounds| {
                let mut round = |_| {
                    let times = rivals.map(|rival| {
                        let start = Instant::now();
                        rival();
                        start.elapsed()
                    });
                    for (least, seconds) in least.iter_mut().zip(times.map(|time| time.as_secs_f64())) {
                        *least = Some(least.map_or(seconds, |least| least.min(seconds)));
                    }
                    times[0]
                };
                (0..rounds).map(&mut round).sum()
            });
        });
        group.finish();
        least
    }

    /// Notes `above / below`, if both were measured.
    pub fn ratio(
        &mut self,
        what: &str,
        workload: &str,
        above: Option<f64>,
        below: Option<f64>,
        target: Target,
    ) {
        if let Some((above, below)) = above.zip(below) {
            self.figures.push((what.into(), workload.into(), above / below, target));
        }
    }

    pub fn report(mut self) {
        self.figures.sort_by(|a, b| a.0.cmp(&b.0));
        for (what, workload, value, target) in self.figures {
            let verdict = match target {
                Target::AtLeast(least) => {
                    format!("{} at least {least}", if value >= least { "meets" } else { "MISSES" })
                }
                Target::AtMost(most) => {
                    format!("{} at most {most:.2}", if value <= most { "meets" } else { "MISSES" })
                }
                Target::None => String::new(),
            };
            println!("{what:<58} {workload:<6} {value:>8.2}  {verdict}");
        }
    }
}
