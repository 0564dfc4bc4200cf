//! Clipping and the viewport, against exact rasterization in homogeneous coordinates, which needs neither.

use std::collections::BTreeSet;

use rastergold::Dropped;
use serde_json::{Value as Json, json};

use crate::{Random, draw, hits, run, scene_of, try_draw};

/// x, y, z, w and an attribute, in eighths.
type Corner = [i64; 5];

const SIDE: i64 = 16;

fn random_triangle(random: &mut Random) -> [Corner; 3] {
    [(); 3].map(|()| {
        [(-30, 30), (-30, 30), (-12, 24), (-10, 24), (-80, 80)].map(|(low, high)| random.between(low, high))
    })
}

/// The attribute is given three times, once in each mode.
fn clip_draw(corners: &[Corner]) -> Json {
    let vertex = |corner: &Corner| {
        let [x, y, z, w, a] = corner.map(|n| n as f64 / 8.0);
        json!({"x": x, "y": y, "z": z, "w": w, "p": a, "l": a, "f": a})
    };
    let vertices: Json = corners.iter().map(vertex).collect();
    json!({"space": "clip", "modes": {"l": "linear", "f": "flat"}, "vertices": vertices})
}

/// Weights of the vertices, up to a positive factor, at which the triangle's plane meets the ray (x, y, w).
fn weights(corners: [Corner; 3], ray: [i64; 3]) -> [i64; 3] {
    let determinant = |a: [i64; 3], b: [i64; 3], c: [i64; 3]| -> i64 {
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum()
    };
    let v = corners.map(|[x, y, _, w, _]| [x, y, w]);
    [0, 1, 2]
        .map(|k| determinant(ray, v[(k + 1) % 3], v[(k + 2) % 3]) * determinant(v[0], v[1], v[2]).signum())
}

#[test]
fn clipped_triangles_cover_and_interpolate_as_the_unclipped_ones_do() {
    // Each with whether clip-space y runs against the screen's, the near plane's z / w, and the provoking vertex.
    let profiles = [
        ("d3d11", -1, 0, 0),
        ("vulkan viewport.divide=reciprocal", 1, 0, 0),
        ("opengl", 1, -1, 2),
        ("d3d11 clip.guard_band=5.5", -1, 0, 0),
    ];
    let (mut random, mut inside, mut behind) = (Random::new(1), 0, 0);
    for (words, flip, near, provoking) in profiles.into_iter().cycle().take(600) {
        let corners = random_triangle(&mut random);
        let setups = draw(&format!("{words} state.size={SIDE}x{SIDE}"), &clip_draw(&corners));
        let hits = hits(&setups);
        for (x, y) in (0..SIDE).flat_map(|x| (0..SIDE).map(move |y| (x, y))) {
            // The corners of a square of 1/32 pixel round the sample, which is more than snapping moves a vertex.
            let around = [(-1, -1), (-1, 1), (1, -1), (1, 1)].map(|(dx, dy)| {
                let [x, y] = [(x, dx), (y, dy)].map(|(n, d)| 64 * n + 32 + d - 32 * SIDE);
                weights(corners, [x, flip * y, 32 * SIDE])
            });
            let sum =
                |b: [i64; 3], of: &dyn Fn(Corner) -> i64| (0..3).map(|k| b[k] * of(corners[k])).sum::<i64>();
            let margins =
                around.map(|b| [b[0], b[1], b[2], sum(b, &|c| c[2] - near * c[3]), sum(b, &|c| c[3] - c[2])]);
            let found = hits.get(&(x as i32, y as i32, 0)).map_or(&[][..], |found| found);
            if (0..5).any(|n| margins.iter().all(|margin| margin[n] < 0)) {
                assert!(found.is_empty(), "{words} {corners:?} at {x},{y}");
            }
            if !margins.as_flattened().iter().all(|&margin| margin > 0) {
                continue;
            }
            assert_eq!(found.len(), 1, "{words} {corners:?} at {x},{y}");
            inside += 1;
            behind += usize::from(corners.iter().any(|corner| corner[3] <= 0));

            let ratio = |above: &dyn Fn(Corner) -> i64, below: &dyn Fn(Corner) -> i64| {
                around.map(|b| sum(b, above) as f64 / sum(b, below) as f64)
            };
            let expected = [
                ("p", 65536.0, ratio(&|c| c[4], &|_| 8)),
                ("l", 65536.0, ratio(&|c| c[4] * c[3], &|c| 8 * c[3])),
                ("z", 16777215.0, ratio(&|c| c[2] - near * c[3], &|c| (1 - near) * c[3])),
                ("f", 65536.0, [corners[provoking][4] as f64 / 8.0; 4]),
            ];
            for (name, one, range) in expected {
                let value = found[0].value(name, x as i32, y as i32).unwrap() as f64 / one;
                let within = range.iter().any(|end| *end < value + 1e-3)
                    && range.iter().any(|end| *end > value - 1e-3);
                assert!(within, "{words} {corners:?}: {name} at {x},{y} is {value}, not {range:?}");
            }
        }
    }
    assert!(inside > 5000 && behind > 1000, "{inside} {behind}");
}

#[test]
fn cut_points_have_the_same_bits_whichever_way_an_edge_runs() {
    let mut random = Random::new(2);
    let orders = [[0, 1, 2], [2, 1, 0], [1, 2, 0]];
    let triangles: Vec<_> = (0..200).map(|_| random_triangle(&mut random)).collect();
    let [forward, backward, rotated] = orders.map(|order| {
        let mut mesh = clip_draw(&triangles.iter().flat_map(|t| order.map(|k| t[k])).collect::<Vec<_>>());
        mesh["modes"] = json!({"l": "linear"});
        let table = run("export --size 1000x700 --set clip.guard_band=1.3", &scene_of([mesh]));
        let cells: Vec<&str> = table.lines().skip(1).flat_map(str::split_whitespace).collect();
        cells.chunks(7).map(|vertex| vertex.join(" ")).collect::<BTreeSet<_>>()
    });
    assert!(forward.len() > 400);
    assert!(forward == backward && forward == rotated);
}

#[test]
fn the_viewport_rounds_in_each_presets_own_order() {
    // x / w is 2^-24. Adding 1 first loses it, to a tie; scaling first keeps it.
    let tiny = "f32:0x33800000";
    let mesh = json!({"space": "clip", "vertices": [[tiny, 0.5, 0.5, 1], [1, 1, 1, 2], [-1, 0, 0, 1]]});
    let first_vertex = |preset: &str| {
        let arguments =
            format!("export -p {preset} --size 64x64 --viewport -32,8,64,32 --depth-range 0.25,0.75");
        let table = run(&arguments, &scene_of([mesh.clone()]));
        table.lines().nth(1).unwrap().split(' ').take(4).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(first_vertex("d3d11"), "0 16 0.5 1");
    assert_eq!(first_vertex("vulkan"), "0.0000019073486328125 32 0.5 1");
    assert_eq!(first_vertex("opengl"), "0.0000019073486328125 32 0.625 1");
}

#[test]
fn no_finite_vertex_lands_outside_the_guard_band() {
    let mut random = Random::new(3);
    let mut number = || match random.between(0, 5) {
        0 => json!(random.between(-1, 1)),
        1 | 2 => json!(random.between(-999, 999)),
        _ => json!(format!("f32:{:#010x}", random.between(0, 1) << 31 | random.between(0, 241 << 23))),
    };
    let vertices: Json = (0..9000).map(|_| json!([number(), number(), number(), number()])).collect();
    let mesh = json!({"space": "clip", "vertices": vertices});
    for words in ["fpga", "fpga viewport.divide=reciprocal viewport.formula=center clip.z=minus-w-to-w"] {
        let setups = draw(&format!("{words} state.size=1000x1000 clip.guard_band=3"), &mesh);
        let coordinates = || setups.iter().flat_map(|setup| setup.vertices()).flatten();
        assert_eq!((coordinates().min(), coordinates().max()), (Some(-16_000), Some(32_000)));
    }
}

#[test]
fn a_guard_band_draws_nothing_outside_the_viewport() {
    let mesh = json!({"space": "clip", "vertices": [[-1, -1, 0, 1], [3, -1, 0, 1], [-1, 3, 0, 1]]});
    for words in ["d3d11 state.viewport=2,1,4,3", "vulkan state.viewport=2,4,4,-3"] {
        let setups = draw(&format!("{words} state.size=8x8 clip.guard_band=4"), &mesh);
        assert_eq!(setups.len(), 1);
        assert!(hits(&setups).into_keys().eq((2..6).flat_map(|x| (1..4).map(move |y| (x, y, 0)))));
    }
}

#[test]
fn pieces_share_a_number_and_the_clip_record_shows_them() {
    let vertices = [
        [[0, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 1]],
        [[0, 0, 1, 2], [1, 0, -1, 2], [0, 1, 1, 2]],
        [[2, 0, 0, 1], [3, 0, 0, 1], [2, 1, 0, 1]],
    ];
    let mesh = json!({"space": "clip", "vertices": vertices.as_flattened()});
    let setups = draw("d3d11 state.size=8x8", &mesh);
    let found: Vec<_> = setups.iter().map(|setup| (setup.number(), setup.piece(), setup.dropped())).collect();
    assert_eq!(found, [(0, 0, None), (1, 0, None), (1, 1, None), (2, 0, Some(Dropped::Clipped))]);
    let trace = run("trace --size 8x8 --stages clip,cover", &scene_of([mesh]));
    let records: Vec<_> = trace.lines().filter_map(|line| line.strip_prefix("# clip ")).collect();
    let expected = [(1, 0, 2, 1), (1, 1, 2, 1), (2, 0, 0, 8)].map(|(tri, piece, of, planes)| {
        format!("tri={tri} piece={piece} clip.pieces={of} clip.planes={planes}")
    });
    assert_eq!(records, expected);
}

#[test]
fn a_vertex_with_no_projection_has_a_defined_result() {
    let with = |vertex: Json| json!({"space": "clip", "vertices": [[0, 0, 0, 1], [0, 1, 0, 1], vertex]});
    let dropped = |words: &str, vertex: Json| draw(words, &with(vertex))[0].dropped();
    // A point at infinity toward +x makes a band: the upper right quarter of the screen.
    assert_eq!(hits(&draw("d3d11 state.size=8x8", &with(json!([1, 0, 0, 0])))).len(), 16);
    assert_eq!(dropped("d3d11", json!([0, 0, 0, 0])), Some(Dropped::Clipped));
    for bad in ["nan", "inf", "1e38"] {
        let error = try_draw("d3d11", &with(json!([0, 0, bad, 1]))).unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("scene.json:1: triangle 0: z2 is {bad} in clip space")),
            "{error}"
        );
        assert_eq!(
            dropped("d3d11 position.overflow=saturate", json!([bad, 0, 0, 1])),
            Some(Dropped::NotFinite)
        );
    }
}

#[test]
fn a_concave_polygon_that_clipping_parts_is_still_made_of_triangles() {
    // A U whose bend is below the screen, which leaves two bars of 2 x 6 pixels.
    let outline = [(-3, 2), (-3, -8), (3, -8), (3, 2), (1, 2), (1, -6), (-1, -6), (-1, 2)];
    let mesh =
        json!({"space": "clip", "topology": "polygon", "vertices": outline.map(|(x, y)| [x, y, 0, 4])});
    let setups = draw("d3d11 state.size=8x8 state.fill_rule=non-exterior", &mesh);
    assert!(setups.iter().all(|setup| !setup.is_polygon() && setup.number() == 0));
    assert!(
        hits(&setups).into_keys().eq([1, 2, 5, 6].into_iter().flat_map(|x| (2..8).map(move |y| (x, y, 0))))
    );
}
