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
        let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
        Self {
            criterion: criterion.measurement_time(Duration::from_secs(1)).configure_from_args(),
            figures: Vec::new(),
        }
    }

    /// The least seconds of one call, which other work on the machine disturbs least, or `None` if the command line filters it out.
    pub fn time<T>(&mut self, workload: &str, name: &str, mut work: impl FnMut() -> T) -> Option<f64> {
        let mut seconds = Vec::new();
        let mut group = self.criterion.benchmark_group(workload);
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            bencher.iter_custom(|calls| {
                let start = Instant::now();
                (0..calls).for_each(|_| drop(std::hint::black_box(work())));
                let elapsed = start.elapsed();
                seconds.push(elapsed.as_secs_f64() / calls as f64);
                elapsed
            });
        });
        group.finish();
        seconds.into_iter().min_by(f64::total_cmp)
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
