//! The example core under Verilator, with its DPI scoreboard and without.

use std::{cell::LazyCell, path::Path};

use crate::{
    bench::{Bench, Core, Run},
    stopwatch::{Stopwatch, Target},
    workloads::{SCREEN, in_boxes, write_table},
};

pub fn scoreboard_cost(watch: &mut Stopwatch, folder: &Path) {
    for (name, side, count) in [("4", 4.0, 3_000), ("32", 32.0, 1_000), ("512", 512.0, 12)] {
        // It is built in the first call, which is never the quickest.
        let bench = LazyCell::new(|| {
            let scene = folder.join("core.txt");
            write_table(&scene, in_boxes(side).take(count), &["z", "a"]);
            let bench = Bench::raster_for("speed", Core::Default, &scene);
            let flags = format!("SCENE_FLAGS=--size {SCREEN}x{SCREEN} --samples 4");
            bench.make(&["SIM=dpi", &format!("SCENE={}", scene.display()), &flags]).passes(&["PASS"]);
            bench
        });
        let simulate = |flags: &[&str]| {
            Run::of(bench.command(bench.folder.join("build/dpi/Vtb")).args(flags)).passes(&[]);
        };
        let [with, without] = watch.race(name, "dpi", [&|| simulate(&[]), &|| simulate(&["+no_scoreboard"])]);
        watch.ratio(
            "simulation with the DPI scoreboard, time over without",
            name,
            with,
            without,
            Target::AtMost(1.1),
        );
    }
}
