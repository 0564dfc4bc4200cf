//! Bit strings of any length, and their digits.

use num_bigint::BigUint;

use crate::model::SampleMask;

/// An unsigned number that is built from its highest bits down, as a packed struct is.
#[derive(Debug, Clone, Default)]
pub(crate) struct Bits {
    /// Full groups of four bits, highest first.
    nibbles: Vec<u8>,
    pending: u128,
    pending_bits: u32,
}

impl Bits {
    /// Starts a number of `width` bits. Exactly that many must then be pushed.
    pub fn start(&mut self, width: usize) {
        self.nibbles.clear();
        self.pending = 0;
        self.pending_bits = (width.next_multiple_of(4) - width) as u32;
    }

    /// Appends the low `bits` of `value`; at most 124.
    pub fn push(&mut self, value: i128, bits: u32) {
        self.pending = self.pending << bits | (value as u128 & ((1 << bits) - 1));
        self.pending_bits += bits;
        while self.pending_bits >= 4 {
            self.pending_bits -= 4;
            self.nibbles.push((self.pending >> self.pending_bits) as u8 & 15);
        }
    }

    /// Appends a block's mask (COVER-5) as a field of `bits`.
    pub fn push_mask(&mut self, masks: &[SampleMask], samples: usize, bits: usize) {
        for _ in masks.len() * samples..bits {
            self.push(0, 1);
        }
        for mask in masks.iter().rev() {
            self.push(mask.0.into(), samples as u32);
        }
    }

    /// With leading zeros, as `%h` prints it.
    pub fn write_hex(&self, out: &mut Vec<u8>) {
        out.extend(self.nibbles.iter().map(|&nibble| b"0123456789abcdef"[usize::from(nibble)]));
    }

    pub fn write_decimal(&self, out: &mut Vec<u8>) {
        if self.nibbles.len() <= 16 {
            write_integer(self.nibbles.iter().fold(0, |sum, &nibble| sum << 4 | i128::from(nibble)), out);
        } else {
            out.extend(BigUint::from_radix_be(&self.nibbles, 16).unwrap_or_default().to_string().bytes());
        }
    }
}

pub(crate) fn write_integer(value: i128, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = match i64::try_from(value) {
        Ok(short) => buffer.format(short),
        Err(_) => buffer.format(value),
    };
    out.extend_from_slice(digits.as_bytes());
}
