//! Packed words, held as SystemVerilog's DPI holds them: 32 bits an element, the lowest first.

use crate::{
    Error, Result,
    trace::{Column, Stimulus},
};

/// Where a field or a column lies in a word.
#[derive(Debug, Clone)]
pub(super) struct Field {
    pub name: String,
    /// The lowest bit of its first value. Each further value lies just below the one before.
    pub low: usize,
    /// The width of one value.
    pub bits: usize,
    pub signed: bool,
    pub count: usize,
}

impl Field {
    /// Its value `index`, which has at most 128 bits.
    #[inline]
    pub fn get(&self, word: &[u32], index: usize) -> i128 {
        if self.bits <= 32 {
            let low = self.low_of(index);
            let pair = u64::from(word[low / 32]) | u64::from(word[(low + self.bits - 1) / 32]) << 32;
            let (high_aligned, unused) = (pair << (64 - self.bits - low % 32), 64 - self.bits);
            return if self.signed {
                (high_aligned as i64 >> unused).into()
            } else {
                (high_aligned >> unused).into()
            };
        }
        let unused = 128 - self.bits;
        let high_aligned = bits_at(word, self.low_of(index), self.bits) << unused;
        if self.signed { high_aligned as i128 >> unused } else { (high_aligned >> unused) as i128 }
    }

    /// Sets its value `index`, where the word has zeros.
    pub fn put(&self, word: &mut [u32], index: usize, value: i128) {
        self.put_bits(word, index, |bit| value >> bit.min(127) & 1 == 1);
    }

    pub fn put_bits(&self, word: &mut [u32], index: usize, is_set: impl Fn(usize) -> bool) {
        for place in (0..self.bits).filter(|&bit| is_set(bit)).map(|bit| self.low_of(index) + bit) {
            word[place / 32] |= 1 << (place % 32);
        }
    }

    /// Its value `index`, of any width, 64 bits at a time from the lowest.
    #[inline]
    pub fn parts(&self, word: &[u32], index: usize) -> impl Iterator<Item = u64> {
        let (low, bits) = (self.low_of(index), self.bits);
        (0..bits).step_by(64).map(move |from| bits_at(word, low + from, (bits - from).min(64)) as u64)
    }

    #[inline]
    pub fn low_of(&self, index: usize) -> usize {
        self.low - index * self.bits
    }
}

/// From 1 to 128 bits of a word.
#[inline]
fn bits_at(word: &[u32], low: usize, bits: usize) -> u128 {
    let (first, skipped) = (low / 32, low % 32);
    let mut value = u128::from(word[first] >> skipped);
    for (index, &element) in word[first + 1..(low + bits).div_ceil(32)].iter().enumerate() {
        value |= u128::from(element) << (32 * (index + 1) - skipped);
    }
    value & (u128::MAX >> (128 - bits))
}

/// The fields of a word. The first is in the highest bits.
#[derive(Debug, Clone)]
pub(super) struct Packing {
    /// `triangle` or `row`.
    pub kind: &'static str,
    pub fields: Vec<Field>,
    pub bits: usize,
}

impl Packing {
    pub fn of_triangles(stimulus: &Stimulus) -> Self {
        Self::new("triangle", stimulus.fields.iter().map(|f| (&f.name, f.bits, f.signed, 1)).collect())
    }

    pub fn of_rows(columns: &[Column]) -> Self {
        Self::new("row", columns.iter().map(|c| (&c.name, c.bits, c.signed, c.count)).collect())
    }

    fn new(kind: &'static str, shapes: Vec<(&String, u32, bool, usize)>) -> Self {
        let total = shapes.iter().map(|&(_, bits, _, count)| bits as usize * count).sum();
        let mut top = total;
        let fields = shapes.into_iter().map(|(name, bits, signed, count)| {
            let field =
                Field { name: name.clone(), low: top - bits as usize, bits: bits as usize, signed, count };
            top -= field.bits * count;
            field
        });
        Self { kind, fields: fields.collect(), bits: total }
    }

    pub fn find(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn elements(&self) -> usize {
        self.bits.div_ceil(32)
    }

    /// Refuses the word of a caller who has another layout in mind.
    #[inline]
    pub fn check_width(&self, bits: i64) -> Result<()> {
        if bits == self.bits as i64 {
            return Ok(());
        }
        let names: Vec<&str> = self.fields.iter().map(|field| field.name.as_str()).collect();
        Err(Error::new(
            format!(
                "a {} has {} bits, for {}, and this word has {bits}",
                self.kind,
                self.bits,
                names.join(",")
            ),
            "use the profile and options that the bench was made for, or run `rastergold kit` again",
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_cross_elements_and_keep_their_sign() {
        let names = ["a", "b", "c"].map(String::from);
        let shapes = vec![(&names[0], 100, true, 1), (&names[1], 12, false, 2), (&names[2], 4, true, 1)];
        let Packing { fields, bits, .. } = Packing::new("row", shapes);
        let values = [(0, 0, -(1 << 98) - 2), (1, 0, 0xabc), (1, 1, 0x123), (2, 0, -7)];
        let mut word = [0; 4];
        values.iter().for_each(|&(field, index, value)| fields[field].put(&mut word, index, value));

        assert_eq!((bits, word), (128, [0xeabc_1239, 0xffff_ffff, 0xffff_ffff, 0xbfff_ffff]));
        for (field, index, value) in values {
            assert_eq!(fields[field].get(&word, index), value);
        }
        assert_eq!(fields[0].parts(&word, 0).collect::<Vec<_>>(), [u64::MAX - 1, 0xb_ffff_ffff]);
    }
}
