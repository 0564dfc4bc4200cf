//! Reads a row's word.

use super::word::Packing;
use crate::trace::{
    Source,
    log::{Row, Shape},
};

/// Fills `row`. `unknown` has a 1 for each bit of `word` that is x or z.
#[inline]
pub(super) fn read(shape: &Shape, packing: &Packing, word: &[u32], unknown: Option<&[u32]>, row: &mut Row) {
    let unknown = unknown.filter(|unknown| unknown.iter().any(|&element| element != 0));
    row.unknown.clear();
    let mut slot = 0;
    for (column, field) in shape.columns().iter().zip(&packing.fields) {
        if column.is_mask() {
            let mask = if column.source == Source::Mask { &mut row.mask } else { &mut row.passed };
            mask.words.clear();
            mask.words.extend(field.parts(word, 0));
        }
        for index in 0..field.count {
            let is_unknown = unknown.is_some_and(|unknown| field.parts(unknown, index).any(|part| part != 0));
            row.values[slot] = if is_unknown || column.is_mask() { 0 } else { field.get(word, index) };
            if is_unknown {
                row.unknown.push(slot);
            }
            slot += 1;
        }
    }
    shape.locate(row);
}
