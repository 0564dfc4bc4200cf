//! Decimal digits, read eight bytes at a time.

const EACH: u64 = 0x0101_0101_0101_0101;

/// How many digits the text starts with.
#[inline(always)]
pub(crate) const fn leading_digits(text: [u8; 8]) -> usize {
    let values = u64::from_le_bytes(text) ^ (EACH * b'0' as u64);
    // A carry can spoil only the bytes after the first that is no digit.
    let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    others.trailing_zeros() as usize / 8
}

/// The number that the first `digits` bytes spell. They are digits.
#[inline(always)]
pub(crate) const fn leading_number(text: [u8; 8], digits: usize) -> u32 {
    let unused = 64_u32.wrapping_sub((digits as u32).wrapping_mul(8));
    // Neighbours are joined in pairs, three times over.
    let ones = (u64::from_le_bytes(text) & (EACH * 0x0f)).unbounded_shl(unused);
    let twos = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_end_at_every_byte_that_is_no_digit() {
        for digits in ["", "0", "7", "090", "4096", "65535", "909090", "9999999", "98765432"] {
            for end in (0..=u8::MAX).filter(|end| !end.is_ascii_digit()) {
                let text = [digits.as_bytes(), &[end], b"5\xff1 234"].concat();
                let text = *text.first_chunk().unwrap();
                assert_eq!(leading_digits(text), digits.len(), "{digits} {end}");
                assert_eq!(leading_number(text, digits.len()), digits.parse().unwrap_or(0));
            }
        }
    }
}
