//! Decimal digits, read eight bytes at a time.

/// The number that eight bytes start with, and how many digits it has, if that is from 1 to 7.
#[inline(always)]
pub(crate) fn leading_number(text: [u8; 8]) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let values = u64::from_le_bytes(text) ^ (EACH * b'0' as u64);
    // A carry can spoil only the bytes after the first that is no digit.
    let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    let digits @ 1..=7 = others.trailing_zeros() as usize / 8 else { return None };
    // Neighbours are joined in pairs, three times over.
    let ones = values << (64 - 8 * digits);
    let twos = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_end_at_every_byte_that_is_no_digit() {
        for (number, end) in
            (0..=255_u8).flat_map(|end| [0, 7, 90, 4096, 65_535, 909_090, 9_999_999].map(|n| (n, end)))
        {
            let mut text = number.to_string().into_bytes();
            let expected = Some((number, text.len()));
            text.extend([end, b'5', 0xff, b'1', b' ', b'2', b'3']);
            let found = leading_number(*text.first_chunk().unwrap());
            assert_eq!(found == expected, !end.is_ascii_digit(), "{number} {end}");
        }
    }
}
