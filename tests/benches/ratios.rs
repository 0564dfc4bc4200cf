//! The speed targets, each as a ratio of two times from the same run. `docs/performance.md` gives the method.

#[allow(dead_code, reason = "the benchmarks use only the DPI flow")]
#[path = "../rtl/bench.rs"]
mod bench;
mod commands;
mod kernels;
mod simulation;
mod stopwatch;
#[allow(dead_code, unused_imports, reason = "the benchmarks use only the depth draw")]
#[path = "../peer/vulkan/mod.rs"]
mod vulkan;
mod workloads;

use stopwatch::Stopwatch;
use workloads::Workload;

fn main() {
    let gpu = vulkan::Gpu::open().expect("the benchmarks need a Vulkan driver");
    println!("peer: {}", gpu.name());
    let mut watch = Stopwatch::new();
    let folder = tempfile::tempdir().unwrap();
    for workload in Workload::all() {
        kernels::against_peer(&mut watch, &gpu, &workload, &commands::summary(folder.path(), &workload));
        commands::against_tools(&mut watch, folder.path(), &workload);
    }
    simulation::scoreboard_cost(&mut watch, folder.path());
    commands::growth(&mut watch, folder.path());
    watch.report();
}
