//! The scoreboard as a test bench uses it.

use rastergold::{CheckOptions, MismatchKind, Profile, Scoreboard, TraceOptions, Unit, Vertex};

use crate::*;

fn corner(side: i32) -> [Vertex; 3] {
    [(0, 0), (side, 0), (0, side)].map(|(x, y)| Vertex::new(x, y).z(0.5))
}

fn scoreboard(options: &CheckOptions) -> Scoreboard {
    Scoreboard::new(&Profile::default(), &["z"], options).unwrap()
}

#[test]
fn state_changes_between_triangles_whose_rows_interleave() {
    let mut board = scoreboard(&CheckOptions::default());
    assert_eq!(board.submit(corner(3)).unwrap(), 0);
    board.set_state("scissor", "1,0,8,8").unwrap();
    assert_eq!(board.submit(corner(3)).unwrap(), 1);
    for (triangle, x, y) in [(0, 0, 1), (1, 1, 0), (0, 1, 0), (0, 0, 0)] {
        assert!(!board.is_drained());
        assert!(board.observe(Some(triangle), x, y, &[1], &[Z.into()]).unwrap());
    }
    assert!(board.is_drained());
    assert_eq!(board.setups(1).unwrap()[0].mask(0, 0), 0);
    let verdict = board.finish().unwrap();
    assert!(verdict.passed());
    assert_says(&verdict.to_string(), &["PASS: 4 samples in 2 triangles"]);
}

#[test]
fn mismatches_can_be_inspected_and_finishing_reports_what_never_arrived() {
    let mut board = scoreboard(&CheckOptions::default().waive("repeated").unwrap());
    board.submit(corner(3)).unwrap();
    assert!(!board.observe(Some(0), 1, 0, &[1], &[7]).unwrap());
    assert!(board.observe(Some(0), 1, 0, &[1], &[Z.into()]).unwrap());
    assert!(!board.observe(Some(5), 0, 0, &[1], &[0]).unwrap());
    let verdict = board.finish().unwrap();
    let kinds =
        [MismatchKind::Missing, MismatchKind::Extra, MismatchKind::Repeated, MismatchKind::WrongValue];
    assert_eq!(kinds.map(|kind| verdict.count(kind)), [2, 1, 1, 1]);
    let wrong = verdict.mismatches().find(|mismatch| mismatch.column() == Some("z")).unwrap();
    assert_eq!((wrong.triangle(), wrong.pixel()), (Some(0), Some((1, 0))));
    assert_eq!((wrong.got(), wrong.expected()), (Some(7), Some(Z.into())));
    assert_eq!(verdict.mismatches().filter(|mismatch| mismatch.is_waived()).count(), 1);
}

#[test]
fn quads_without_numbers_are_paired_by_position() {
    let rows = TraceOptions::default().unit(Unit::Quad).columns(["x", "y", "mask"]);
    let mut board = scoreboard(&CheckOptions::default().rows(rows));
    board.submit(corner(2)).unwrap();
    board.submit(corner(3)).unwrap();
    assert!(board.observe(None, 0, 0, &[0b0111], &[]).unwrap());
    assert!(board.observe(None, 0, 0, &[0b0001], &[]).unwrap());
    assert!(board.finish().unwrap().passed());
}

#[test]
fn misuse_is_an_error_and_nothing_is_no_pass() {
    let mut board = scoreboard(&CheckOptions::default());
    assert!(board.submit([(0, 0), (1, 0), (0, 1)].map(|(x, y)| Vertex::new(x, y))).is_err());
    assert!(board.observe(Some(0), 0, 0, &[1], &[]).is_err());
    assert!(board.observe(None, 0, 0, &[1], &[0]).is_err());
    assert!(board.set_state("cull", "sideways").is_err());
    assert!(board.setups(0).is_err());
    assert!(!board.finish().unwrap().passed());
}
