//! Closed meshes stay closed through the camera, clipping and snapping.

use rastergold::Setup;

use crate::{PRESETS, Random, ball, hits, model};

fn front_less_back(hits: &[&Setup]) -> i32 {
    hits.iter().map(|setup| if setup.is_front() { 1 } else { -1 }).sum()
}

/// Every preset, at 1 and 4 samples, with and without a guard band. `fpga` is given a watertight tie rule.
fn profiles() -> impl Iterator<Item = (String, usize)> {
    let variants = [(1, "1"), (4, "2.7"), (1, "40"), (4, "1")].into_iter();
    variants.flat_map(|(samples, guard)| {
        PRESETS.map(|preset| {
            // Round a pixel's corner, some samples would lie outside the viewport.
            let origin = if samples > 1 { "sampling.origin=center" } else { "" };
            let ties = if preset == "fpga" { "edge.tie_rule=top-left" } else { "" };
            let state = format!("state.size=37x24 state.samples={samples}");
            (format!("{preset} {ties} {origin} {state} clip.guard_band={guard}"), samples)
        })
    })
}

fn point(random: &mut Random, reach: i64) -> String {
    [(); 3].map(|()| (random.between(-reach, reach) as f64 / 1000.0).to_string()).join(",")
}

#[test]
fn from_inside_a_closed_mesh_signed_hits_sum_to_one_at_every_sample() {
    let (mut random, mut pieces) = (Random::new(4), 0);
    for (words, samples) in (0..4).flat_map(|_| profiles()) {
        // Half of the mesh is behind the eye, so it crosses the near plane all round.
        let camera =
            format!("eye={} target={} fov=130 near=0.01", point(&mut random, 200), point(&mut random, 2000));
        let setups = model(&words, &ball(&mut random), &camera);
        let hits = hits(&setups);
        assert_eq!(hits.len(), 37 * 24 * samples, "{words} {camera}");
        assert!(hits.values().all(|hits| front_less_back(hits) == -1), "{words} {camera}");
        pieces += setups.iter().filter(|setup| setup.piece() > 0).count();
    }
    assert!(pieces > 500, "{pieces}");
}

#[test]
fn from_outside_a_closed_mesh_front_and_back_hits_balance() {
    let mut random = Random::new(5);
    for ((words, _), fov) in profiles().flat_map(|words| [(words.clone(), 70), (words, 25)]) {
        let camera = format!("eye=1,-1,2 target={} fov={fov}", point(&mut random, 500));
        let setups = model(&words, &ball(&mut random), &camera);
        let hits = hits(&setups);
        assert!(hits.len() > 100 && hits.values().all(|hits| front_less_back(hits) == 0), "{words} {camera}");
    }
}

#[test]
fn a_near_plane_through_a_closed_mesh_opens_one_window_without_cracks() {
    let mut random = Random::new(6);
    for (words, _) in profiles().filter(|(_, samples)| *samples == 1) {
        let ball = ball(&mut random);
        let part = |planes: &str| model(&words, &ball, &format!("eye=0,0,4 target=0,0,0 fov=40 {planes}"));
        // The far half shows its inside exactly where the near half, cut at the same place, has no back.
        let (near_half, far_half) = (part("far=3.9"), part("near=3.9"));
        let (near_hits, far_hits) = (hits(&near_half), hits(&far_half));
        let window = |hits: &std::collections::BTreeMap<_, Vec<&Setup>>, sum: i32| -> Vec<(i32, i32, u32)> {
            assert!(hits.values().all(|hits| [0, sum].contains(&front_less_back(hits))), "{words}");
            hits.iter().filter(|(_, hits)| front_less_back(hits) == sum).map(|(&at, _)| at).collect()
        };
        let (cap, opening) = (window(&near_hits, 1), window(&far_hits, -1));
        assert!(opening.len() > 100 && cap == opening, "{words}");
    }
}
