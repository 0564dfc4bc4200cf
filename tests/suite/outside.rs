//! `smoke` against faults that are not in the catalogue, in a rasterizer that shares nothing with the model.

use crate::{Folder, PINNED, SIX, numbers};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Bug {
    None,
    /// One bit of one register is stuck. The registers are 6 coordinates, then A, B, C and E of each edge.
    Stuck {
        register: usize,
        bit: u32,
        at: bool,
    },
    /// The test for zero area overlooks a bit.
    AreaBlind(u32),
    /// An edge of one index, winding and direction gives the wrong answer at one value.
    Verdict {
        k: usize,
        negative: bool,
        signs: [i128; 2],
        value: i128,
    },
    /// One coordinate of one sign and parity snaps the wrong way from under, on or over a tie.
    Snap {
        coordinate: usize,
        negative: bool,
        odd: bool,
        half: std::cmp::Ordering,
    },
}

/// The `d3d11` preset on 64 × 64 pixels.
fn draw(row: &[f64], bug: Bug) -> Vec<(i128, i128)> {
    let held = |index: usize, bits: u32, value: i128| match bug {
        Bug::Stuck { register, bit, at } if register == index => {
            (value & !(1 << bit) | i128::from(at) << bit) << (128 - bits) >> (128 - bits)
        }
        _ => value,
    };
    let snap = |index: usize| {
        let steps = row[index] * 256.0;
        let (floor, nearest) = (steps.floor(), steps.round_ties_even());
        let here = Bug::Snap {
            coordinate: index,
            negative: floor < 0.0,
            odd: floor % 2.0 != 0.0,
            half: (steps - floor).total_cmp(&0.5),
        };
        held(
            index,
            24,
            if bug == here && steps != floor { 2.0 * floor + 1.0 - nearest } else { nearest } as i128,
        )
    };
    let (x, y) = ([0, 2, 4].map(snap), [1, 3, 5].map(snap));
    let area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    if area == 0 || matches!(bug, Bug::AreaBlind(bit) if area.abs() == 1 << bit) {
        return Vec::new();
    }
    let edges = [0, 1, 2].map(|k| {
        let (p, q) = ((k + 1) % 3, (k + 2) % 3);
        let [a, b, c] = [y[p] - y[q], x[q] - x[p], x[p] * y[q] - x[q] * y[p]].map(|n| n * area.signum());
        [held(6 + k, 25, a), held(9 + k, 25, b), held(12 + k, 48, c)]
    });
    let passes = |k: usize, (column, line): (i128, i128)| {
        let [a, b, c] = edges[k];
        let e = held(15 + k, 49, a * (column * 256 + 128) + b * (line * 256 + 128) + c);
        // Beside an upright edge, the nearest sample is one step away.
        let unit = if a == 0 || b == 0 { (a + b).abs().max(1) } else { 1 };
        let wrong = matches!(bug, Bug::Verdict { .. })
            && e.abs() <= unit
            && bug
                == Bug::Verdict { k, negative: area < 0, signs: [a.signum(), b.signum()], value: e.signum() };
        (e > 0 || (e == 0 && (a > 0 || (a == 0 && b > 0)))) != wrong
    };
    let range = |n: [i128; 3]| {
        (n.iter().min().unwrap() / 256 - 1).max(0)..(n.iter().max().unwrap() / 256 + 2).min(64)
    };
    let pixels = range(y).flat_map(|line| range(x).map(move |column| (column, line)));
    pixels.filter(|&pixel| (0..3).all(|k| passes(k, pixel))).collect()
}

fn bugs() -> Vec<Bug> {
    let mut bugs: Vec<Bug> = (3..46).map(Bug::AreaBlind).collect();
    for (register, bits) in [[24; 6], [25; 6], [48, 48, 48, 49, 49, 49]].concat().into_iter().enumerate() {
        // Bit 47 stuck at 0 shows only at an edge value of exactly 2^47, for which `smoke` has no case.
        let stuck = (0..bits).flat_map(|bit| [false, true].map(|at| Bug::Stuck { register, bit, at }));
        bugs.extend(
            stuck.filter(|bug| register < 15 || !matches!(bug, Bug::Stuck { bit: 47, at: false, .. })),
        );
    }
    for (index, negative) in (0..6).flat_map(|index| [(index, false), (index, true)]) {
        for (odd, half) in [false, true].into_iter().flat_map(|odd| [-1, 0, 1].map(|n| (odd, n.cmp(&0)))) {
            bugs.push(Bug::Snap { coordinate: index, negative, odd, half });
        }
        for signs in (0..9).map(|n| [n % 3 - 1, n / 3 - 1]).filter(|&signs| index < 3 && signs != [0, 0]) {
            bugs.extend([-1, 0, 1].map(|value| Bug::Verdict { k: index, negative, signs, value }));
        }
    }
    bugs
}

#[test]
fn smoke_exposes_every_stuck_bit_and_every_wrong_decision_in_coverage_alone() {
    let folder = Folder::new();
    folder.write("smoke.txt", &folder.run(&format!("gen --suite smoke {PINNED} {SIX}")));
    let rows = numbers(&folder.read("smoke.txt"));
    let golden: Vec<_> = rows.iter().map(|row| draw(row, Bug::None)).collect();
    let samples = format!("\nsamples {}\n", golden.iter().map(Vec::len).sum::<usize>());
    assert!(folder.run(&format!("trace smoke.txt {PINNED} --format summary")).contains(&samples));

    let bugs = bugs();
    let survives = |&bug: &Bug| rows.iter().zip(&golden).all(|(row, golden)| draw(row, bug) == *golden);
    assert_eq!(bugs.iter().copied().filter(survives).collect::<Vec<_>>(), []);
    assert_eq!(bugs.len(), 1426);
}
