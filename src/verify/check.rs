//! Runs a scene and a log through the scoreboard, side by side.

use std::{iter::Peekable, sync::Arc};

use super::{
    infer::hint,
    scoreboard::{Board, CheckOptions, Ending, Verdict},
};
use crate::{
    Pipeline, Result,
    fast::Prepared,
    trace::log::{Entry, Log},
};

/// Hands a scene's triangles to a board as its rows call for them.
pub(super) struct Feed<'a>(Peekable<Prepared<'a>>);

impl<'a> Feed<'a> {
    pub fn new(prepared: Prepared<'a>) -> Self {
        Self(prepared.peekable())
    }

    /// Submits triangles until the board has the one with this number, or the scene ends.
    pub fn up_to(&mut self, number: u64, board: &mut Board) -> Result<()> {
        while board.triangles() <= number && self.0.peek().is_some() {
            let (next, mut pieces) = (board.triangles(), Vec::with_capacity(1));
            while let Some(piece) =
                self.0.next_if(|piece| !piece.as_ref().is_ok_and(|pair| pair.0.number > next))
            {
                pieces.push(piece?);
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
    options
        .rows
        .engine
        .with_prepared(pipeline, |prepared| play(&mut log, Feed::new(prepared), &mut board))?;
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

/// Gives the board the whole log and the whole scene.
fn play(log: &mut Log, mut feed: Feed, board: &mut Board) -> Result<()> {
    if !log.shape.numbered {
        feed.up_to(u64::MAX, board)?;
    }
    let plan = &board.plan;
    let skimmer = plan
        .engine
        .level
        .filter(|_| plan.compared.is_empty() && !plan.ordered)
        .and_then(|level| log.skimmer(level));
    while let Some(entry) = log.next_entry()? {
        let number = match entry {
            Entry::Row(row) => row.tri,
            Entry::Record(record) => record.tri,
        };
        if let Some(number) = number.filter(|&number| number >= board.triangles()) {
            feed.up_to(number, board)?;
        }
        match entry {
            Entry::Row(row) => board.observe(row)?,
            Entry::Record(record) => board.observe_record(record)?,
        }
        if let Some(skimmer) = &skimmer {
            log.skim(
                skimmer,
                #[inline(always)]
                |number, pixel, mask| board.take_pixel(number, pixel, mask),
            );
        }
    }
    feed.up_to(u64::MAX, board)
}
