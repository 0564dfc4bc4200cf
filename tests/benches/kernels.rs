//! The library on triangles in memory, against the peer's depth-only draw of the same floats.

use rastergold::{Pipeline, Profile, Scene, TraceFormat, TraceOptions, Vertex, write_trace};

use crate::{
    stopwatch::{Stopwatch, Target},
    vulkan::{CompareOp, DepthFormat, Gpu, Screen},
    workloads::{SCREEN, Workload},
};

fn pipeline(workload: &Workload, samples: u32, tests_depth: bool) -> Pipeline {
    let mut profile = Profile::preset("vulkan").unwrap();
    profile.set("state.size", &format!("{SCREEN}x{SCREEN}")).unwrap();
    profile.set("state.samples", &samples.to_string()).unwrap();
    profile.set("state.depth_test", if tests_depth { "less" } else { "off" }).unwrap();
    let vertex = |[x, y, z]: [f32; 3]| if tests_depth { Vertex::new(x, y).z(z) } else { Vertex::new(x, y) };
    Pipeline::new(&profile, Scene::new(&[], workload.triangles.iter().map(|t| t.map(vertex))).unwrap())
        .unwrap()
}

/// Draws every triangle, and gives the number of samples that passed.
fn draw(pipeline: &Pipeline) -> u64 {
    let mut summary = Vec::new();
    write_trace(pipeline, &TraceOptions::default().format(TraceFormat::Summary), &mut summary).unwrap();
    let summary = String::from_utf8(summary).unwrap();
    summary.lines().find_map(|line| line.strip_prefix("samples_passed ")).unwrap().parse().unwrap()
}

/// `summary` runs the whole command on the workload's table.
pub fn against_peer(watch: &mut Stopwatch, gpu: &Gpu, workload: &Workload, summary: &dyn Fn()) {
    let (name, millions) = (workload.name, Some(workload.triangles.len() as f64 / 1e6));
    for samples in [1, 4] {
        let screen = Screen { size: [SCREEN; 2], samples };
        let peer =
            gpu.depth_draw(&workload.triangles, screen, DepthFormat::Float32, CompareOp::LESS).unwrap();
        let peer_draws = || _ = peer.draw().unwrap();
        let [masks, tested] = [false, true].map(|tests_depth| pipeline(workload, samples, tests_depth));
        // The work is alike only if about as many samples pass. Float depth settles near ties differently.
        let (ours, theirs) = (draw(&tested), peer.draw().unwrap());
        assert!(ours.abs_diff(theirs) < ours / 100, "{ours} samples passed here, and {theirs} on the peer");

        let rivals: [&dyn Fn(); 3] = [&|| _ = draw(&tested), &|| _ = draw(&masks), &peer_draws];
        let [depth, coverage, peer] = watch.race(name, &format!("draw-{samples}x"), rivals);
        watch.ratio(
            &format!("peer at {samples}x, million triangles a second"),
            name,
            millions,
            peer,
            Target::None,
        );
        for (what, time, least) in [("coverage", coverage, 5.0), ("coverage and depth test", depth, 1.0)] {
            let what = format!("{what} at {samples}x, times the peer's rate");
            watch.ratio(&what, name, peer, time, Target::AtLeast(least));
        }
        if samples == 1 {
            let [summary, peer] = watch.race(name, "summary", [summary, &peer_draws]);
            let target = match name {
                "32" => Target::AtLeast(2.0),
                "512" => Target::AtLeast(5.0),
                _ => Target::None,
            };
            watch.ratio("trace --format summary, times the peer's rate", name, peer, summary, target);
        }
    }
}
