//! The scanline renderer's picture equals the depth buffer's.

use serde_json::{Value as Json, json};

use crate::{Random, ball, run_bytes, scene_of};

fn assert_same_picture(flags: &str, scene: &str) {
    let [held, scanned] =
        ["", "--scanline"].map(|how| run_bytes(&format!("render --format ppm {flags} {how}"), scene));
    assert!(held == scanned, "{flags}");
    assert!(held.iter().filter(|&&byte| byte > 0).count() > 100, "{flags}: the picture is empty");
}

/// Triangles and polygons on half pixels with few depths, so that both kinds of tie are common, in changing state.
fn crowded(random: &mut Random) -> String {
    let mut pick = |choices: Json| {
        choices[random.between(0, choices.as_array().unwrap().len() as i64 - 1) as usize].clone()
    };
    let states: Vec<Json> = (0..6)
        .map(|_| {
            json!({
                "depth_test": pick(json!(["less", "less-equal", "greater", "not-equal", "off"])),
                "depth_write": pick(json!([true, true, false])),
                "depth_clear": pick(json!([0.5, 0.5, 0.5, 1])),
                "samples": pick(json!([4, 4, 4, 1])),
                "sample_mask": pick(json!([15, 11])),
                "scissor": pick(json!(["none", "2,3,17,12"])),
                "fill_rule": pick(json!(["odd-even", "non-zero", "non-exterior"])),
            })
        })
        .collect();
    scene_of(states.into_iter().zip(["list", "polygon", "strip"].into_iter().cycle()).map(
        |(state, topology)| {
            let vertex =
                |_| [(-6, 46), (-6, 36), (0, 2)].map(|(low, high)| random.between(low, high) as f64 / 2.0);
            json!({"state": state, "topology": topology, "vertices": (0..9).map(vertex).collect::<Vec<_>>()})
        },
    ))
}

#[test]
fn crowded_scenes_look_the_same_under_every_kind_of_profile() {
    let profiles = [
        "-p d3d11",
        "-p opengl --region 3,2,18,13",
        "-p fpga --set setup.zero_area=draw",
        "--set edge.tie_rule=exclusive --set setup.box=ceil,floor",
        "--set edge.tie_rule=point:9,7 --set sampling.origin=corner",
        "--set edge.tie_rule=direction:-2,-1 --set interpolation.mode=plane",
        "--set edge.tie_rule=edges:1,0,1",
        "--set edge.bits=23 --set edge.overflow=wrap",
        "--set edge.drop_bits=17",
        "--set setup.area_drop_bits=22 --set position.displace=true",
    ];
    let mut random = Random::new(12);
    for profile in profiles {
        for show in ["triangle", "depth", "hits"] {
            assert_same_picture(&format!("--size 20x15 --show {show} {profile}"), &crowded(&mut random));
        }
    }
}

#[test]
fn a_clipped_model_and_coefficients_look_the_same() {
    assert_same_picture(
        "--size 60x40 --samples 8 --eye 1,1,1 --fov 70 --near 0.9",
        &ball(&mut Random::new(13)),
    );
    let half_planes = json!({"coefficients": [{"edges": [[3, -1, 900], [0, 1, -500], [0, 0, 1]]}]});
    assert_same_picture("--size 20x15", &scene_of([half_planes]));
}
