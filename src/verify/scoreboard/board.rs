//! The scoreboard's core: takes triangles and rows, and pairs them.

use std::sync::Arc;

use super::{
    CheckOptions, Digest, Mismatch, MismatchKind, Place, Plan, Step, digest,
    ledger::Ledger,
    locate::{Bins, Lookup},
    store::{Piece, Store},
    values::Comparer,
    verdict::Seen,
};
use crate::{
    Result,
    fast::Ready,
    model::Pipeline,
    profile::{Pixel, Rect},
    scene::Draw,
    trace::log::{Row, Shape},
};

/// A triangle's number, and the index of one of its pieces.
pub(super) type Target = (usize, usize);

/// How well a row fits what a piece still owes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    None,
    SomeSamples,
    AllSamples,
    Values,
    Tolerable,
    Exact,
}

#[derive(Debug)]
pub(crate) struct Board {
    pub plan: Plan,
    pub(super) draws: Vec<Draw>,
    pub(super) store: Store,
    pub(super) ledger: Ledger,
    pub(super) digest: Digest,
    pub seen: Seen,
    bins: Bins,
    lookup: Lookup,
    comparer: Comparer,
    /// The triangle of the latest row, and its samples per pixel.
    pub(super) current: usize,
    samples: usize,
    /// The latest row's triangle, piece and place in the walk.
    order: (usize, usize, u32),
    /// The triangles that the row in hand may belong to.
    pub(super) candidates: Vec<usize>,
    /// The samples of the row in hand that its piece did not owe.
    pub(super) surplus: Vec<(Pixel, u32)>,
}

impl Board {
    pub fn new(shape: Shape, draws: Vec<Draw>, options: &CheckOptions) -> Result<Self> {
        let waivers = options.waivers.iter().map(|waiver| (waiver.clone(), 0)).collect();
        Ok(Self {
            plan: Plan::new(shape, options)?,
            draws,
            store: Store::default(),
            ledger: Ledger { waivers, ..Ledger::default() },
            digest: Digest::default(),
            seen: Seen::default(),
            bins: Bins::default(),
            lookup: Lookup::default(),
            comparer: Comparer::default(),
            current: 0,
            samples: 1,
            order: (0, 0, 0),
            candidates: Vec::new(),
            surplus: Vec::new(),
        })
    }

    /// Lets it forget complete triangles, since they can be read from `pipeline` again.
    pub fn may_read_again(&mut self, pipeline: &Arc<Pipeline>) {
        let worthwhile = pipeline.scene.source.is_repeatable() && self.plan.shape.numbered;
        self.store.scene = worthwhile.then(|| Arc::clone(pipeline));
    }

    /// How many triangles it has been given.
    pub fn triangles(&self) -> u64 {
        self.store.slots.len() as u64
    }

    /// How many mismatches so far are not waived.
    pub fn failures(&self) -> u64 {
        self.ledger.all.total() - self.ledger.waived.total()
    }

    /// Takes the next triangle, as its pieces. There are none if clipping left nothing.
    pub fn submit(&mut self, pieces: Vec<Ready>) -> Result<()> {
        let (number, plan) = (self.store.slots.len(), &self.plan);
        self.seen.pieces += pieces.len() as u64;
        self.store.push(plan, pieces)?;
        for piece in &self.store.slots[number].pieces {
            self.seen.samples_per_pixel = self.seen.samples_per_pixel.max(piece.samples());
            if self.seen.rows == 0 {
                self.samples = self.seen.samples_per_pixel;
            }
            if Self::looks_up(plan) {
                self.lookup.add(plan, number, piece);
            } else if !plan.shape.numbered {
                self.bins.add(number, piece);
            }
        }
        Ok(())
    }

    fn looks_up(plan: &Plan) -> bool {
        !(plan.shape.has_position() || (plan.is_per_triangle() && plan.shape.numbered))
    }

    pub fn observe(&mut self, row: &Row) -> Result<()> {
        self.seen.rows += 1;
        let number = row.tri.and_then(|number| usize::try_from(number).ok());
        let number = number.filter(|&number| number < self.store.slots.len());
        if !row.placed {
            self.unplaced(row, number);
            return Ok(());
        }
        if self.plan.has_mask && row.mask.words.iter().all(|&word| word == 0) {
            self.seen.empty_rows += 1;
            return Ok(());
        }
        self.digest.is_alien |= !row.unknown.is_empty() && !self.plan.covered_only;
        self.candidates.clear();
        match number {
            None if row.tri.is_some() => {
                self.digest.is_alien = true;
                self.stray(row, Place::NoTriangle);
                return Ok(());
            }
            _ if Self::looks_up(&self.plan) => self.without_position(row, number)?,
            None => self.without_number(row)?,
            Some(number) => self.among_pieces(row, number, row.at)?,
        }
        self.digest.add(&self.plan, number.unwrap_or(0), digest::of_row(&self.plan, row, self.samples));
        Ok(())
    }

    #[inline]
    fn among_pieces(&mut self, row: &Row, number: usize, at: Pixel) -> Result<()> {
        self.candidates.push(number);
        let target = match self.store.open(&self.plan, number)?.pieces.len() {
            1 => Some((number, 0)),
            _ => self.best(row, at)?.map(|(_, target)| target),
        };
        self.settle(row, at, target)
    }

    /// Most logs go through the scene in order, so two triangles are tried before all that are near.
    fn without_number(&mut self, row: &Row) -> Result<()> {
        self.candidates.extend(self.store.first_owing().into_iter().flat_map(|first| [self.current, first]));
        let mut best = self.best(row, row.at)?;
        if best.is_none_or(|(fit, _)| fit < Fit::Exact) {
            self.bins.near(Rect::at(row.at.x, row.at.y, self.plan.shape.block), &mut self.candidates);
            if let Ok(place) = self.candidates.binary_search(&self.current) {
                self.candidates[..=place].rotate_right(1);
            }
            best = self.best(row, row.at)?;
        }
        self.settle(row, row.at, best.map(|(_, target)| target))
    }

    fn without_position(&mut self, row: &Row, number: Option<usize>) -> Result<()> {
        if let Some(piece) =
            number.map(|n| self.store.open(&self.plan, n)).transpose()?.and_then(|s| s.pieces.first())
        {
            self.samples = piece.samples();
        }
        let mut found = self.lookup.take(&self.plan, row, self.samples);
        if found.is_none() && self.plan.is_per_triangle() {
            // The row has a wrong value, and is most likely the next triangle's.
            for next in self.current..self.store.slots.len() {
                let slot = self.store.open(&self.plan, next)?;
                if slot.left > 0 && slot.pieces.iter().any(|piece| !piece.is_optional(&self.plan)) {
                    found = Some((next, Pixel::default()));
                    break;
                }
            }
        }
        match found {
            Some((number, at)) => self.among_pieces(row, number, at)?,
            None => self.stray(row, Place::Other),
        }
        Ok(())
    }

    /// The first piece among the candidates that the row fits best.
    fn best(&mut self, row: &Row, at: Pixel) -> Result<Option<(Fit, Target)>> {
        let mut best = None;
        for &number in &self.candidates {
            if self.store.slots[number].left == 0 {
                continue;
            }
            for (index, piece) in self.store.open(&self.plan, number)?.pieces.iter().enumerate() {
                let fit = fit(&self.plan, &mut self.comparer, piece, row, at);
                if fit == Fit::Exact {
                    return Ok(Some((fit, (number, index))));
                } else if fit > best.map_or(Fit::None, |(fit, _)| fit) {
                    best = Some((fit, (number, index)));
                }
            }
        }
        Ok(best)
    }

    /// Takes the row's samples from its piece, compares its values, and reports what is left over.
    #[inline]
    fn settle(&mut self, row: &Row, at: Pixel, target: Option<Target>) -> Result<()> {
        self.surplus.clear();
        let Some((number, index)) = target else { return self.unowed(row, at) };
        let slot = &mut self.store.slots[number];
        let piece = &mut slot.pieces[index];
        self.samples = piece.samples();
        let mut taken = 0;
        for (pixel, claimed) in row.pixels_at(at, self.plan.shape.block, self.samples) {
            let owed = if claimed.is_empty() { 0 } else { piece.pending.take(pixel, claimed.0) };
            taken += u64::from(owed.count_ones());
            if owed != claimed.0 && self.plan.has_mask {
                self.surplus.push((pixel, claimed.0 & !owed));
            }
        }
        slot.left -= taken;
        if self.current != number {
            self.leave(number);
        }
        if taken == 0 {
            return self.unowed(row, at);
        }
        if !self.plan.compared.is_empty() || self.plan.ordered || self.plan.shape.block.pixels() > 1 {
            self.examine(row, at, (number, index));
        }
        if !self.surplus.is_empty() || row.mask.count_from(self.plan.shape.block.pixels() * self.samples) > 0
        {
            self.report_surplus(row, at, self.samples)?;
        }
        Ok(())
    }

    /// Makes `next` the current triangle.
    pub(super) fn leave(&mut self, next: usize) {
        let old = std::mem::replace(&mut self.current, next);
        self.seen.highest = self.seen.highest.max(next as u64);
        if old != next && self.store.slots[old].left == 0 {
            self.store.release(old);
        }
    }

    /// A row none of whose samples is owed.
    #[cold]
    fn unowed(&mut self, row: &Row, at: Pixel) -> Result<()> {
        if let Some(&number) = self.candidates.first() {
            let first = self.store.open(&self.plan, number)?.pieces.first();
            self.samples = first.map_or(self.samples, Piece::samples);
        }
        if !self.plan.has_mask {
            return self.report_block(row, at);
        }
        self.surplus.clear();
        self.surplus
            .extend(row.pixels_at(at, self.plan.shape.block, self.samples).map(|(p, mask)| (p, mask.0)));
        self.report_surplus(row, at, self.samples)
    }

    /// Checks a row's values, alignment and order.
    fn examine(&mut self, row: &Row, at: Pixel, (number, index): Target) {
        let (plan, piece) = (&self.plan, &self.store.slots[number].pieces[index]);
        self.comparer.compare(plan, piece, row, at);
        self.seen.tolerated += self.comparer.tolerated;
        let mut found = std::mem::take(&mut self.comparer.found);
        let here = |kind| Mismatch {
            step: Step::Traversal,
            pixel: (!plan.is_per_triangle()).then_some(at),
            ..Mismatch::new(kind, Some(number as u64), row.line)
        };
        let (anchor, block) = (piece.setup.anchor(plan.shape.unit()), plan.shape.block);
        for (name, got, anchor, side) in
            [("x", at.x, anchor.x, block.width), ("y", at.y, anchor.y, block.height)]
        {
            let offset = (got - anchor).rem_euclid(side);
            if offset != 0 {
                let values = Some((got.into(), (got - offset).into()));
                found.push(Mismatch { column: Some(name.into()), values, ..here(MismatchKind::WrongValue) });
            }
        }
        if plan.ordered {
            let order = (number, index, piece.rank(plan, at));
            if order < std::mem::replace(&mut self.order, order) {
                found.push(here(MismatchKind::OutOfOrder));
            }
        }
        found.drain(..).for_each(|mismatch| self.report(mismatch));
        self.comparer.found = found;
    }
}

fn fit(plan: &Plan, comparer: &mut Comparer, piece: &Piece, row: &Row, at: Pixel) -> Fit {
    let (mut some, mut all) = (false, true);
    for (pixel, claimed) in row.pixels_at(at, plan.shape.block, piece.samples()) {
        let owed = piece.pending.get(pixel);
        some |= owed & claimed.0 != 0;
        all &= owed == claimed.0 || !plan.has_mask;
    }
    if !some {
        return Fit::None;
    }
    comparer.compare(plan, piece, row, at);
    match (comparer.found.is_empty(), all) {
        (true, true) if comparer.tolerated == 0 => Fit::Exact,
        (true, true) => Fit::Tolerable,
        (true, false) => Fit::Values,
        (false, true) => Fit::AllSamples,
        (false, false) => Fit::SomeSamples,
    }
}
