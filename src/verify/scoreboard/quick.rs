//! The tuned path for a pixel that is simply right: one more of the triangle in hand.

use super::{Board, digest};
use crate::profile::Pixel;

impl Board {
    /// Does what [`Board::observe`] would with such a row, or else nothing. Says whether it did. The plan has pixel
    /// rows with a triangle number and a position, and compares no value and no order.
    #[inline(always)]
    pub fn take_pixel(&mut self, number: u64, pixel: Pixel, mask: u32) -> bool {
        let Some(slot) = self.store.slots.get_mut(self.current).filter(|_| number == self.current as u64)
        else {
            return false;
        };
        let [piece] = &mut slot.pieces[..] else { return false };
        let has_mask = self.plan.has_mask;
        if !(has_mask || piece.samples() == 1) || !piece.pending.take_all(pixel, mask) {
            return false;
        }
        slot.left = slot.left.wrapping_sub(mask.count_ones().into());
        self.seen.rows = self.seen.rows.wrapping_add(1);
        self.digest.add(&self.plan, self.current, digest::of_pixel(pixel, has_mask.then_some(mask)));
        true
    }
}
