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
fn draw(pipeline: &Pipeline, options: TraceOptions) -> u64 {
    let mut summary = Vec::new();
    write_trace(pipeline, &options.format(TraceFormat::Summary), &mut summary).unwrap();
    let summary = String::from_utf8(summary).unwrap();
    summary.lines().find_map(|line| line.strip_prefix("samples_passed ")).unwrap().parse().unwrap()
}

/// Gives the peer's seconds at one sample.
pub fn against_peer(watch: &mut Stopwatch, gpu: &Gpu, workload: &Workload) -> Option<f64> {
    let (name, millions) = (workload.name, Some(workload.triangles.len() as f64 / 1e6));
    let [at_one_sample, _] = [1, 4].map(|samples| {
        let screen = Screen { size: [SCREEN; 2], samples };
        let peer =
            gpu.depth_draw(&workload.triangles, screen, DepthFormat::Float32, CompareOp::LESS).unwrap();
        let peer_time = watch.time(name, &format!("peer-{samples}x"), || peer.draw().unwrap());
        watch.ratio(
            &format!("peer at {samples}x, million triangles a second"),
            name,
            millions,
            peer_time,
            Target::None,
        );

        let masks = pipeline(workload, samples, false);
        let time =
            watch.time(name, &format!("coverage-{samples}x"), || draw(&masks, TraceOptions::default()));
        watch.ratio(
            &format!("coverage at {samples}x, times the peer's rate"),
            name,
            peer_time,
            time,
            Target::AtLeast(5.0),
        );
        drop(masks);

        let tested = pipeline(workload, samples, true);
        let time = watch.time(name, &format!("depth-{samples}x"), || draw(&tested, TraceOptions::default()));
        let what = format!("coverage and depth test at {samples}x, times the peer's rate");
        watch.ratio(&what, name, peer_time, time, Target::AtLeast(1.0));
        // The work is alike only if about as many samples pass. Float depth settles near ties differently.
        let (ours, theirs) = (draw(&tested, TraceOptions::default()), peer.draw().unwrap());
        assert!(ours.abs_diff(theirs) < ours / 100, "{ours} samples passed here, and {theirs} on the peer");
        peer_time
    });
    at_one_sample
}
