//! Every pair of triangles that share an edge on a small grid.

use crate::adapter::{run, settings};
use crate::scenes::{Corners, Field, PIXEL, Table, Vertex, area};

/// Vertices lie on the 5 × 5 points from (0, 0) to (2, 2), half a pixel apart.
const SIDE: usize = 5;
const POINTS: usize = SIDE * SIDE;

fn point(index: usize) -> Vertex {
    [index % SIDE, index / SIDE].map(|steps| steps as i64 * PIXEL / 2)
}

fn corners(index: usize) -> Corners {
    [index / POINTS / POINTS, index / POINTS % POINTS, index % POINTS].map(point)
}

#[derive(Debug, Default, PartialEq)]
struct Faults {
    gaps: usize,
    double_hits: usize,
}

/// Draws every triangle on the grid, and counts the pairs that go wrong in some order of their vertices.
fn faults(pairs: &str) -> Faults {
    let settings = settings(&format!("state.size=3x3 position.format=s4.1 {pairs}"));
    let samples = Field::new(&settings).samples();
    let triangles: Vec<Corners> = (0..POINTS.pow(3)).map(corners).collect();
    let mut masks = vec![0u64; triangles.len()];
    for (triangle, pixel, sample) in run(&settings, &Table::new(&triangles).text()).hits() {
        masks[triangle] |= 1 << samples.iter().position(|(name, _)| *name == (pixel, sample)).unwrap();
    }
    let mask_of = |test: &dyn Fn(Vertex) -> bool| -> u64 {
        samples.iter().enumerate().map(|(bit, (_, at))| u64::from(test(*at)) << bit).sum()
    };

    let (mut faults, mut with_a_tie) = (Faults::default(), 0);
    for (p, q) in (0..POINTS).flat_map(|p| (0..p).map(move |q| (p, q))) {
        // For each third vertex on one side: the samples hit in some order of the vertices, and
        // those missed in some order that lie in the triangle but not on its two outer edges.
        let side = |p: usize, q: usize| -> Vec<(u64, u64, u64)> {
            let thirds = (0..POINTS).filter(|r| area([p, q, *r].map(point)) > 0);
            let of_third = |r| {
                let orders = [[p, q, r], [q, r, p], [r, p, q], [q, p, r], [p, r, q], [r, q, p]];
                let masks = orders.map(|[a, b, c]| masks[(a * POINTS + b) * POINTS + c]);
                let [p, q, r] = [p, q, r].map(point);
                let due =
                    mask_of(&|at| area([p, q, at]) >= 0 && area([q, r, at]) > 0 && area([r, p, at]) > 0);
                (due, masks.iter().fold(0, |some, m| some | m), masks.iter().fold(!0, |all, m| all & m))
            };
            thirds.map(of_third).collect()
        };
        let others = side(q, p);
        for (due, sometimes, always) in side(p, q) {
            for (other_due, other_sometimes, other_always) in &others {
                with_a_tie += usize::from(due & other_due != 0);
                faults.gaps += usize::from((due | other_due) & !(always | other_always) != 0);
                faults.double_hits += usize::from(sometimes & other_sometimes != 0);
            }
        }
    }
    assert!(with_a_tie > 1000, "only {with_a_tie} pairs have a sample on their edge with {pairs}");
    faults
}

#[test]
fn no_pair_has_a_gap_or_a_double_hit_under_the_four_named_rules() {
    for rule in ["top-left", "bottom-left", "top-right", "bottom-right"] {
        for sampling in ["sampling.origin=corner", "state.samples=2 screen.y_axis=up"] {
            let pairs = format!("edge.tie_rule={rule} {sampling}");
            assert_eq!(faults(&pairs), Faults::default(), "{pairs}");
        }
    }
}

#[test]
fn no_pair_has_a_gap_or_a_double_hit_under_a_direction_or_a_point() {
    for rule in ["direction:-1,-1", "direction:0,1", "point:1,1", "point:-1,3"] {
        let pairs = format!("edge.tie_rule={rule} sampling.pattern=[[0,0],[-0.5,-0.5]]");
        assert_eq!(faults(&pairs), Faults::default(), "{pairs}");
    }
}

#[test]
fn inclusive_ties_give_double_hits_and_exclusive_ties_give_gaps() {
    let inclusive = faults("edge.tie_rule=inclusive");
    assert!(inclusive.double_hits > 0 && inclusive.gaps == 0, "{inclusive:?}");
    let exclusive = faults("edge.tie_rule=exclusive");
    assert!(exclusive.gaps > 0 && exclusive.double_hits == 0, "{exclusive:?}");
}
