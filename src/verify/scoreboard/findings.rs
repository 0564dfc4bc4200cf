//! What the board does off its common path: samples that are not owed, records, and what never arrived.

use super::{
    Board, Mismatch, MismatchKind, Place, Step,
    options::tolerance,
    store::{Piece, Slot},
    values::nearer,
};
use crate::{
    Result,
    model::SampleMask,
    profile::{Pixel, Rect},
    scene::Case,
    trace::{
        Source,
        log::{Record, Row},
    },
};

/// A triangle that misses all of more samples than this was lost as a whole, wherever they lie.
const FEW: u64 = 64;

impl Board {
    pub(super) fn case_of(&self, slot: &Slot) -> Option<&Case> {
        self.draws.get(slot.draw as usize)?.case.as_ref()
    }

    pub(super) fn report(&mut self, mismatch: Mismatch) {
        let slot =
            mismatch.triangle.and_then(|number| self.store.slots.get_mut(usize::try_from(number).ok()?));
        let draw = slot.and_then(|slot| {
            slot.differs = true;
            self.draws.get(slot.draw as usize)
        });
        self.ledger.add(mismatch, draw.and_then(|draw| draw.case.as_ref()));
    }

    /// A row with unknown bits in the columns that say what it covers.
    pub(super) fn unplaced(&mut self, row: &Row, number: Option<usize>) {
        self.digest.is_alien = true;
        for &slot in &row.unknown {
            let column = self.plan.shape.column_at(slot);
            self.report(Mismatch {
                step: if matches!(column.source, Source::X | Source::Y) {
                    Step::Coverage
                } else {
                    Step::of(column)
                },
                column: Some(column.name.as_str().into()),
                ..Mismatch::new(MismatchKind::UnknownBits, number.map(|number| number as u64), row.line)
            });
        }
    }

    /// A row that belongs to no block of the scene.
    pub(super) fn stray(&mut self, row: &Row, place: Place) {
        if place != Place::NoTriangle && !row.unknown.is_empty() {
            return self.unplaced(row, row.tri.map(|number| number as usize));
        }
        self.report(Mismatch {
            place,
            pixel: self.plan.shape.has_position().then_some(row.at),
            count: row.mask.count_from(0).max(1).into(),
            ..Mismatch::new(MismatchKind::Extra, row.tri, row.line)
        });
    }

    /// The first piece among the candidates that satisfies `wanted`.
    fn find_piece(&mut self, wanted: impl Fn(&Self, &Piece) -> bool) -> Result<Option<(usize, usize)>> {
        for place in 0..self.candidates.len() {
            let number = self.candidates[place];
            self.store.open(&self.plan, number)?;
            if let Some(index) = self.store.slots[number].pieces.iter().position(|piece| wanted(self, piece))
            {
                self.leave(number);
                return Ok(Some((number, index)));
            }
        }
        Ok(None)
    }

    /// Samples that the row's own piece did not owe. Another may; if not, they are repeated or extra.
    #[cold]
    pub(super) fn report_surplus(&mut self, row: &Row, at: Pixel, samples: usize) -> Result<()> {
        for (pixel, mask) in self.surplus.clone() {
            for sample in (0..samples).filter(|&sample| SampleMask(mask).has(sample)) {
                let owes = |_: &Self, p: &Piece| {
                    p.samples() == samples && SampleMask(p.pending.get(pixel)).has(sample)
                };
                if let Some((number, index)) = self.find_piece(owes)? {
                    let slot = &mut self.store.slots[number];
                    slot.pieces[index].pending.take(pixel, 1 << sample);
                    slot.left -= 1;
                    continue;
                }
                let covers = |board: &Self, piece: &Piece| piece.expected_at(&board.plan, pixel).has(sample);
                let mismatch = match self.find_piece(covers)? {
                    Some((number, _)) => Mismatch {
                        pixel: Some(pixel),
                        sample: Some(sample),
                        ..Mismatch::new(MismatchKind::Repeated, Some(number as u64), row.line)
                    },
                    None => self.extra(row, pixel, sample),
                };
                self.report(mismatch);
            }
        }
        let count = row.mask.count_from(self.plan.shape.block.pixels() * samples).into();
        if count > 0 {
            let extra = Mismatch::new(MismatchKind::Extra, row.tri, row.line);
            self.report(Mismatch { place: Place::Disabled, pixel: Some(at), count, ..extra });
        }
        Ok(())
    }

    /// A row without a mask, of whose block nothing is owed.
    pub(super) fn report_block(&mut self, row: &Row, at: Pixel) -> Result<()> {
        let rect = Rect::at(at.x, at.y, self.plan.shape.block);
        let covered = |board: &Self, piece: &Piece| -> u64 {
            rect.pixels().map(|pixel| u64::from(piece.expected_at(&board.plan, pixel).count())).sum()
        };
        let mismatch = match self.find_piece(|board, piece| covered(board, piece) > 0)? {
            Some((number, index)) => Mismatch {
                step: if self.plan.is_per_triangle() { Step::Setup } else { Step::Coverage },
                pixel: (!self.plan.is_per_triangle()).then_some(at),
                count: covered(self, &self.store.slots[number].pieces[index]),
                ..Mismatch::new(MismatchKind::Repeated, Some(number as u64), row.line)
            },
            None => self.extra(row, at, 0),
        };
        self.report(mismatch);
        Ok(())
    }

    fn extra(&self, row: &Row, pixel: Pixel, sample: usize) -> Mismatch {
        let blank = Mismatch::new(MismatchKind::Extra, row.tri, row.line);
        let pieces = row.tri.into_iter().flat_map(|number| &self.store.slots[number as usize].pieces);
        let placed = pieces.map(|piece| blank.clone().at_sample(&piece.setup, pixel, sample));
        // A sliver that clipping made says less about the design than the piece beside it.
        let most_telling = placed.min_by_key(|mismatch| (mismatch.step == Step::Setup, mismatch.place));
        most_telling.unwrap_or(Mismatch { pixel: Some(pixel), sample: Some(sample), ..blank })
    }

    /// Compares a record with the piece of its triangle that it is most like.
    pub fn observe_record(&mut self, record: &Record) -> Result<()> {
        self.seen.records += 1;
        let Some(number) = record.tri.filter(|&number| number < self.triangles()) else {
            let stray = Mismatch::new(MismatchKind::Extra, record.tri, record.line);
            self.report(Mismatch { step: Step::Setup, place: Place::NoTriangle, ..stray });
            return Ok(());
        };
        let catalog = &self.plan.shape.table.catalog.columns;
        let values = || record.values.iter().filter(|named| catalog[named.column].source != Source::Tri);
        for named in values() {
            self.seen.recorded.insert(named.column);
            match named.negative.or(named.value) {
                // Only some triangles have a clip record.
                _ if Step::of(&catalog[named.column]) == Step::Clip => {}
                _ if tolerance(&self.plan.tolerances, &catalog[named.column].name) > 0 => {}
                Some(value) => self.digest.add_record(number, named.column, value),
                None => self.digest.is_alien = true,
            }
        }
        let differences = |piece: &Piece| {
            let (mut found, mut tolerated) = (Vec::new(), 0);
            for named in values() {
                let column = &catalog[named.column];
                let expected = column.of_triangle(&piece.setup);
                let got = named.value.map(|got| nearer(got, named.negative, expected));
                if got.is_some_and(|got| {
                    got.abs_diff(expected) <= tolerance(&self.plan.tolerances, &column.name)
                }) {
                    tolerated += u64::from(got != Some(expected));
                    continue;
                }
                let kind = if got.is_some() { MismatchKind::WrongValue } else { MismatchKind::UnknownBits };
                found.push(Mismatch {
                    step: Step::of(column),
                    column: Some(column.name.as_str().into()),
                    values: got.map(|got| (got, expected)),
                    ..Mismatch::new(kind, Some(number), record.line)
                });
            }
            (found, tolerated)
        };
        let pieces = self.store.open(&self.plan, number as usize)?.pieces.iter();
        let nearest = pieces.map(differences).min_by_key(|(found, tolerated)| (found.len(), *tolerated));
        let (found, tolerated) = nearest.unwrap_or_default();
        self.seen.tolerated += tolerated;
        found.into_iter().for_each(|mismatch| self.report(mismatch));
        self.leave(number as usize);
        Ok(())
    }

    /// Reports what a triangle still owes.
    pub(super) fn report_missing(&mut self, number: usize) -> Result<()> {
        let blank = Mismatch::new(MismatchKind::Missing, Some(number as u64), 0);
        let Slot { left, total, .. } = self.store.slots[number];
        let whole = Mismatch { place: Place::WholeTriangle, ..blank.clone() };
        if left == total && total > FEW && !self.ledger.has_room_for(number as u64) {
            self.report(Mismatch { count: total, ..whole });
            return Ok(());
        }
        let pieces = std::mem::take(&mut self.store.open(&self.plan, number)?.pieces);
        let owed = || {
            let cells = pieces.iter().flat_map(|piece| piece.pending.cells().map(move |cell| (piece, cell)));
            cells.flat_map(|(piece, (pixel, mask))| {
                (0..piece.samples()).filter(move |&s| SampleMask(mask).has(s)).map(move |s| (piece, pixel, s))
            })
        };
        let placed =
            |(piece, pixel, sample): (&Piece, _, _)| blank.clone().at_sample(&piece.setup, pixel, sample);
        // A sliver can lose all its samples to a tie or a rounding, without being lost itself.
        let at_edge = |mismatch: Mismatch| match mismatch.place {
            Place::NearEdge => mismatch.nearness >= 3 && number as u64 <= self.seen.highest,
            place => place == Place::OnEdge,
        };
        let lost = left == total && (total > FEW || !owed().map(placed).all(at_edge));
        for (piece, pixel, sample) in owed() {
            if piece.is_optional(&self.plan) {
                self.seen.dropped_without_row += 1;
            } else if self.plan.is_per_triangle() {
                self.report(Mismatch { step: Step::Setup, ..whole.clone() });
            } else if lost {
                self.report(Mismatch { pixel: Some(pixel), sample: Some(sample), ..whole.clone() });
            } else {
                self.report(placed((piece, pixel, sample)));
            }
        }
        Ok(())
    }
}
