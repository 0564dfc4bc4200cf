//! Polygons, against ray casting from a sample that is nudged by a small but finite step.

use std::collections::BTreeSet;

use num_rational::Ratio;
use rastergold::{Dropped, Setup, Unit};
use serde_json::{Value as Json, json};

use crate::{Random, draw, hits};

/// In half pixels, so that many samples lie on edges and vertices.
type Point = [i128; 2];

const SIDE: i32 = 7;
/// Each level of a nudge is this much finer than the one before.
const FINER: i128 = 1 << 14;
const SCALE: i128 = FINER.pow(3);

fn polygon(outline: &[Point]) -> Json {
    json!({"topology": "polygon", "vertices": outline.iter().map(|p| p.map(|n| n as f64 / 2.0)).collect::<Vec<_>>()})
}

fn edges(outline: &[Point]) -> Vec<[Point; 2]> {
    (0..outline.len()).map(|n| [outline[n], outline[(n + 1) % outline.len()]]).collect()
}

fn side([p, q]: [Point; 2], r: Point) -> i128 {
    (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
}

fn lies_on(edge @ [p, q]: [Point; 2], r: Point) -> bool {
    side(edge, r) == 0 && (0..2).all(|n| (p[n] - r[n]) * (q[n] - r[n]) <= 0)
}

/// How the ray from `nudged` toward +x crosses an edge between its start and height `to`: 1, -1 or 0.
fn crossing(edge: [Point; 2], to: Ratio<i128>, nudged: Point) -> i128 {
    let edge = edge.map(|p| p.map(|n| n * SCALE));
    let rise = i128::from(to * SCALE > nudged[1].into()) - i128::from(edge[0][1] > nudged[1]);
    if rise == side(edge, nudged).signum() { rise } else { 0 }
}

fn winding(outline: &[Point], nudged: Point) -> i128 {
    edges(outline).into_iter().map(|edge| crossing(edge, edge[1][1].into(), nudged)).sum()
}

/// Each two edges that meet, and the y at which they do.
fn meetings(edges: &[[Point; 2]]) -> Vec<(usize, usize, Ratio<i128>)> {
    let mut all = Vec::new();
    for (i, j) in (0..edges.len()).flat_map(|i| (0..edges.len()).map(move |j| (i, j))) {
        let ([p, q], [r, s]) = (edges[i], edges[j]);
        all.extend([r, s].into_iter().filter(|&end| lies_on([p, q], end)).map(|end| (i, j, end[1].into())));
        let (from, to) = (side([r, s], p), side([r, s], q));
        if from * to < 0 && side([p, q], r) * side([p, q], s) < 0 {
            all.push((i, j, Ratio::new(from, from - to) * (q[1] - p[1]) + p[1]));
        }
    }
    all
}

/// A point is shut in if some loop along the edges crosses its ray an odd number of times. There is none
/// if each edge's start can be given a parity that every meeting agrees with.
fn is_shut_in(outline: &[Point], nudged: Point) -> bool {
    let edges = edges(outline);
    let odd = |n: usize, to| crossing(edges[n], to, nudged) != 0;
    let mut parity = vec![false];
    (1..edges.len()).for_each(|n| parity.push(parity[n - 1] ^ odd(n - 1, outline[n][1].into())));
    meetings(&edges).into_iter().any(|(i, j, y)| parity[i] ^ odd(i, y) != parity[j] ^ odd(j, y))
}

fn is_inside(outline: &[Point], rule: &str, nudged: Point) -> bool {
    match rule {
        "odd-even" => winding(outline, nudged) % 2 != 0,
        "non-zero" => winding(outline, nudged) != 0,
        _ => is_shut_in(outline, nudged),
    }
}

fn random_outline(random: &mut Random) -> Vec<Point> {
    let step = random.between(1, 3);
    let count = random.between(4, 9);
    (0..count).map(|_| [(); 2].map(|()| (random.between(0, 16 / step) * step - 1).into())).collect()
}

fn covered(setups: &[Setup]) -> BTreeSet<(i32, i32)> {
    hits(setups).into_keys().map(|(x, y, _)| (x, y)).collect()
}

fn pixels() -> impl Iterator<Item = (i32, i32)> {
    (0..SIDE).flat_map(|x| (0..SIDE).map(move |y| (x, y)))
}

fn center((x, y): (i32, i32)) -> Point {
    [x, y].map(|n| i128::from(2 * n + 1))
}

#[test]
fn polygons_cover_what_each_fill_rule_and_tie_rule_say() {
    // Each rule with the first direction of its nudge, and the sides that then own ties.
    type Toward = fn(Point) -> Point;
    let ties: [(&str, Toward, Point); 6] = [
        ("top-left", |_| [0, 0], [1, 1]),
        ("bottom-right", |_| [0, 0], [-1, -1]),
        ("top-right screen.y_axis=up", |_| [0, 0], [-1, -1]),
        ("direction:-1,2", |_| [-1, 2], [1, 1]),
        ("point:3,4", |[x, y]| [6 - x, 8 - y], [1, 1]),
        ("bottom-left position.format=s8.1", |_| [0, 0], [1, -1]),
    ];
    let (mut random, mut simple, mut differ) = (Random::new(7), 0, [0; 2]);
    for (tie, toward, last) in ties.into_iter().cycle().take(900) {
        let outline = random_outline(&mut random);
        let by_rule = ["odd-even", "non-zero", "non-exterior"].map(|rule| {
            let words = format!("d3d11 state.size={SIDE}x{SIDE} state.fill_rule={rule} edge.tie_rule={tie}");
            let setups = draw(&words, &polygon(&outline));
            let nudged = |p: Point| {
                [0, 1].map(|n| p[n] * SCALE + toward(p)[n] * FINER * FINER + last[n] * [FINER, 1][n])
            };
            let expected: BTreeSet<_> =
                pixels().filter(|&p| is_inside(&outline, rule, nudged(center(p)))).collect();
            assert_eq!(covered(&setups), expected, "{words} {outline:?}");
            assert!(hits(&setups).values().all(|hits| hits.len() == 1), "{words} {outline:?}");
            let closed_form = pixels().filter(|&(x, y)| setups.iter().any(|setup| setup.mask(x, y) == 1));
            assert!(closed_form.eq(expected.iter().copied()), "{words} {outline:?}");
            simple += usize::from(!setups[0].is_polygon());
            expected
        });
        differ = [0, 1].map(|n| differ[n] + usize::from(by_rule[n] != by_rule[n + 1]));
    }
    assert!(simple > 300 && differ[0] > 30 && differ[1] > 10, "{simple} {differ:?}");
}

#[test]
fn inclusive_ties_add_the_outline_and_exclusive_ones_take_it_away() {
    let mut random = Random::new(8);
    for _ in 0..200 {
        let outline = random_outline(&mut random);
        for (tie, on_outline) in [("inclusive", true), ("exclusive", false)] {
            let setups =
                draw(&format!("d3d11 state.size={SIDE}x{SIDE} edge.tie_rule={tie}"), &polygon(&outline));
            let expected = pixels().filter(|&pixel| match center(pixel) {
                p if edges(&outline).into_iter().any(|edge| lies_on(edge, p)) => on_outline,
                [x, y] => is_inside(&outline, "odd-even", [x * SCALE + FINER, y * SCALE + 1]),
            });
            assert!(!setups[0].is_polygon() || covered(&setups) == expected.collect(), "{tie} {outline:?}");
        }
    }
}

#[test]
fn a_simple_polygon_covers_the_same_samples_as_triangles_and_by_scan_conversion() {
    let (mut random, mut compared) = (Random::new(9), 0);
    for words in
        ["d3d11 state.samples=16", "opengl state.samples=4 position.displace=true", "fpga state.samples=2"]
    {
        let words =
            format!("{words} state.size={SIDE}x{SIDE} state.fill_rule=non-zero state.sample_mask=0xfffb");
        for _ in 0..150 {
            let outline = random_outline(&mut random);
            let triangles = draw(&words, &polygon(&outline));
            // Going round twice changes no sample's answer, but the outline is no longer simple.
            let twice = draw(&words, &polygon(&outline.repeat(2)));
            if !triangles[0].is_polygon() && twice[0].is_polygon() {
                assert!(hits(&triangles).keys().eq(hits(&twice).keys()), "{words} {outline:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn a_comb_and_a_spiral_are_cut_into_triangles_that_face_one_way() {
    let teeth = (0..200).flat_map(|n| [[4 * n, 40], [4 * n + 2, 40], [4 * n + 2, 2], [4 * n + 4, 2]]);
    let comb: Vec<Point> = teeth.chain([[800, 0], [400, 0], [0, 0]]).collect();
    let arm = |n: i128, gap: i128| {
        [[1, 1], [-1, 1], [-1, -1], [1, -1]][n as usize % 4].map(|s| 200 + s * (4 + n + gap))
    };
    let spiral: Vec<Point> = (0..150).map(|n| arm(n, 0)).chain((0..150).rev().map(|n| arm(n, 2))).collect();
    for outline in [comb, spiral] {
        let setups = draw("d3d11", &polygon(&outline));
        let area: i128 = edges(&outline).into_iter().map(|edge| side(edge, [0, 0]) * 128 * 128).sum();
        assert_eq!(setups.len(), outline.len() - 2);
        assert_eq!(setups.iter().map(|setup| setup.area().abs()).sum::<i128>(), area.abs());
    }
}

#[test]
fn a_convex_polygon_is_a_fan_whose_flat_value_is_the_provoking_vertexs() {
    let corners = [(0, 0), (4, 0), (6, 3), (4, 6), (0, 6)].into_iter().zip(1..);
    let vertices: Json = corners.map(|((x, y), id)| json!({"x": x, "y": y, "id": id})).collect();
    let mesh = json!({"topology": "polygon", "modes": {"id": "flat"}, "vertices": vertices});
    for (preset, id) in [("d3d11", 1), ("opengl", 5)] {
        let setups = draw(preset, &mesh);
        let xs: Vec<_> = setups.iter().map(|setup| setup.vertices().map(|[x, _]| x / 256)).collect();
        assert_eq!(xs, [[0, 4, 6], [0, 6, 4], [0, 4, 0]]);
        assert!(setups.iter().all(|setup| setup.number() == 0 && setup.value("id", 1, 1) == Some(id << 16)));
    }
}

#[test]
fn a_self_crossing_polygon_has_one_plane_one_facing_and_blocks_of_every_unit() {
    let star = [(10, 0), (16, 19), (0, 7), (20, 7), (4, 19)];
    let mesh = json!({"topology": "polygon", "vertices": star.map(|(x, y)| json!({"x": x, "y": y, "a": 2 * x - y}))});
    let [setup] = &draw("d3d11 state.size=20x20 state.samples=4", &mesh)[..] else { panic!("not one setup") };
    assert!(setup.is_polygon() && setup.is_front());
    assert_eq!(setup.value("a", 9, 3), Some(31 << 15));
    for unit in [Unit::Pixel, Unit::Quad, Unit::Tile] {
        let mut walked = BTreeSet::new();
        setup.for_each_block(unit, |block| walked.extend(block.pixels().filter(|&(.., mask)| mask != 0)));
        let all = (0..20).flat_map(|x| (0..20).map(move |y| (x, y, setup.mask(x, y))));
        assert!(walked.len() > 80 && all.filter(|&(.., mask)| mask != 0).eq(walked));
    }
    assert_eq!(draw("d3d11 state.cull=front", &mesh)[0].dropped(), Some(Dropped::Culled));
}

#[test]
fn the_widest_positions_do_not_overflow() {
    let far = 2_147_483_647_i64;
    let star = [[0, -far], [far - 9, far], [-far, -far / 2], [far, -far / 3], [-far, far - 1]];
    let mesh = json!({"topology": "polygon", "vertices": star});
    for (rule, samples) in [("odd-even", 0), ("non-zero", 256), ("non-exterior", 256)] {
        let words =
            format!("d3d11 position.format=s32.0 state.size=4x4 state.samples=16 state.fill_rule={rule}");
        assert_eq!(hits(&draw(&words, &mesh)).len(), samples, "{rule}");
    }
}
