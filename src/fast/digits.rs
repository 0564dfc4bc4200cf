//! Decimal integers, eight digits at a time.

/// The most bytes that one integer and its separator take, or touch.
const ROOM: usize = 48;
const EIGHT_DIGITS: u64 = 100_000_000;

/// The text of every number below 10,000: most coordinates and masks.
static SPELLED: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut value = 0;
    while value < table.len() {
        table[value] = spell(value as u64).0 as u32;
        value += 1;
    }
    table
};

/// Text that is written into room made beforehand, so that no append has to grow it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Text {
    bytes: Vec<u8>,
    length: usize,
}

impl Text {
    /// Starts again, with room for this many integers.
    #[inline]
    pub fn start(&mut self, integers: usize) {
        self.length = 0;
        if self.bytes.len() < integers * ROOM {
            self.bytes.resize(integers * ROOM, 0);
        }
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Appends an integer, and then the byte `end`.
    #[inline(always)]
    pub fn push(&mut self, value: i128, end: u8) {
        let room = &mut self.bytes[self.length..][..ROOM];
        let length = match u64::try_from(value.unsigned_abs()) {
            Ok(magnitude @ ..10_000) if value >= 0 => {
                let spelled = SPELLED[magnitude as usize];
                room[..4].copy_from_slice(&spelled.to_le_bytes());
                4 - spelled.leading_zeros() as usize / 8
            }
            Ok(magnitude @ ..EIGHT_DIGITS) => {
                let sign = usize::from(value < 0);
                let (spelled, length) = spell(magnitude);
                room[0] = b'-';
                room[sign..sign + 8].copy_from_slice(&spelled.to_le_bytes());
                sign + length
            }
            _ => long(value, room),
        };
        room[length] = end;
        self.length = self.length.wrapping_add(length).wrapping_add(1);
    }
}

fn long(value: i128, room: &mut [u8]) -> usize {
    let mut buffer = itoa::Buffer::new();
    let digits = match i64::try_from(value) {
        Ok(short) => buffer.format(short),
        Err(_) => buffer.format(value),
    };
    room[..digits.len()].copy_from_slice(digits.as_bytes());
    digits.len()
}

/// The text of a number below 10^8 in the bytes of a word, from the lowest up, and its length.
#[inline(always)]
const fn spell(value: u64) -> (u64, usize) {
    let digits = eight_digits(value);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    ((digits | 0x3030_3030_3030_3030) >> (8 * zeros), 8 - zeros)
}

/// The digits of a number below 10^8, one in each byte, the first in the lowest. Each step splits every lane of
/// the word in two by multiplying with a scaled reciprocal.
#[inline(always)]
const fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = fours.wrapping_mul(10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | fours.wrapping_sub(hundreds.wrapping_mul(100)) << 16;
    let tens = twos.wrapping_mul(103) >> 10 & 0x000f_000f_000f_000f;
    tens | twos.wrapping_sub(tens.wrapping_mul(10)) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_print_as_the_standard_library_prints_them() {
        let every_half = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_001]);
        let powers = (0..39).flat_map(|power| [-1, 0, 1].map(|near| 10_i128.pow(power) + near));
        let mut text = Text::default();
        for value in every_half.chain(powers).flat_map(|value| [value, -value]).chain([i128::MIN, i128::MAX])
        {
            text.start(2);
            text.push(value, b' ');
            text.push(value, b'\n');
            assert_eq!(text.as_bytes(), format!("{value} {value}\n").as_bytes());
        }
    }
}
