//! The example core under Verilator, with its DPI scoreboard and without.

use std::path::Path;

use crate::{
    bench::{Bench, Core, Run},
    stopwatch::{Stopwatch, Target},
    workloads::{SCREEN, in_boxes, write_table},
};

pub fn scoreboard_cost(watch: &mut Stopwatch, folder: &Path) {
    for (name, side, count) in [("4", 4.0, 10_000), ("32", 32.0, 5_000), ("512", 512.0, 60)] {
        let mut built = None;
        let [with, without] = [("dpi", None), ("dpi-off", Some("+no_scoreboard"))].map(|(id, flag)| {
            // Criterion's first call only warms up, and is never the quickest.
            watch.time(name, id, || {
                let bench: &Bench = built.get_or_insert_with(|| {
                    let scene = folder.join("core.txt");
                    write_table(&scene, in_boxes(side).take(count), &["z", "a"]);
                    let bench = Bench::raster_for("speed", Core::Default, &scene);
                    let flags = format!("SCENE_FLAGS=--size {SCREEN}x{SCREEN} --samples 4");
                    bench.make(&["SIM=dpi", &format!("SCENE={}", scene.display()), &flags]).passes(&["PASS"]);
                    bench
                });
                Run::of(bench.command(bench.folder.join("build/dpi/Vtb")).args(flag)).passes(&[]);
            })
        });
        watch.ratio(
            "simulation with the DPI scoreboard, time over without",
            name,
            with,
            without,
            Target::AtMost(1.1),
        );
    }
}
