//! Runs a scene and a log through the scoreboard, side by side.

use std::{iter::Peekable, sync::Arc};

use super::{
    infer::hint,
    scoreboard::{Board, CheckOptions, Ending, Verdict},
};
use crate::{
    Pipeline, Result,
    scene::Triangle,
    trace::log::{Entry, Log},
};

/// Hands a scene's triangles to a board as its rows call for them.
pub(super) struct Feed<'a, T: Iterator> {
    pipeline: &'a Pipeline,
    triangles: Peekable<T>,
}

impl<'a, T: Iterator<Item = Result<Triangle>>> Feed<'a, T> {
    pub fn new(pipeline: &'a Pipeline, triangles: T) -> Self {
        Self { pipeline, triangles: triangles.peekable() }
    }

    /// Submits triangles until the board has the one with this number, or the scene ends.
    pub fn up_to(&mut self, number: u64, board: &mut Board) -> Result<()> {
        while board.triangles() <= number && self.triangles.peek().is_some() {
            let (next, mut pieces) = (board.triangles(), Vec::with_capacity(1));
            while let Some(piece) = self.triangles.next_if(|t| !t.as_ref().is_ok_and(|t| t.number > next)) {
                let piece = piece?;
                let setup = self.pipeline.prepare(&piece)?;
                pieces.push((piece, setup));
            }
            board.submit(pieces)?;
        }
        Ok(())
    }
}

/// Compares a log with the model. Of `options`, the rows' shape is not used: that is the log's.
pub(crate) fn check(pipeline: &Arc<Pipeline>, mut log: Log, options: &CheckOptions) -> Result<Verdict> {
    let mut board = Board::new(log.shape.clone(), pipeline.scene.draws.clone(), options)?;
    board.may_read_again(pipeline);
    let mut feed = Feed::new(pipeline, pipeline.triangles()?);
    if !log.shape.numbered {
        feed.up_to(u64::MAX, &mut board)?;
    }
    while let Some(entry) = log.next_entry()? {
        let number = match entry {
            Entry::Row(row) => row.tri,
            Entry::Record(record) => record.tri,
        };
        if let Some(number) = number.filter(|&number| number >= board.triangles()) {
            feed.up_to(number, &mut board)?;
        }
        match entry {
            Entry::Row(row) => board.observe(row)?,
            Entry::Record(record) => board.observe_record(record)?,
        }
    }
    feed.up_to(u64::MAX, &mut board)?;
    let ending = Ending {
        flaw: log.flaw(board.seen.pieces),
        shows_life: log.shows_life(),
        records_only: !log.has_rows,
        tally: log.tally().clone(),
    };
    let mut verdict = board.finish(ending)?;
    verdict.hints.extend(hint(pipeline, &verdict).map(|hint| hint.to_string()));
    Ok(verdict)
}
