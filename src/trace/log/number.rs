//! Numbers as simulators print them: `%d`, `%h`, `%b`, `0x1f`, `8'h1f`, and x or z for unknown bits.

use num_bigint::BigUint;

use super::{Base, Mask};

/// A number taken apart. Its digits are valid in its radix, or stand for unknown bits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Literal<'a> {
    minus: bool,
    radix: u32,
    /// The size of a Verilog literal.
    size: Option<u32>,
    digits: &'a [u8],
}

/// Longer numbers are refused unread. The mask of the largest tile in binary is shorter.
const MAX_DIGITS: usize = 1 << 22;

/// Verilog's x and z, and VHDL's U and W.
const fn is_unknown(digit: u8) -> bool {
    matches!(digit.to_ascii_lowercase(), b'x' | b'z' | b'u' | b'w')
}

impl<'a> Literal<'a> {
    pub fn parse(token: &'a [u8], base: Base) -> Option<Self> {
        let (minus, token) = match token {
            b"true" => (false, &b"1"[..]),
            b"false" => (false, &b"0"[..]),
            [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
            _ => (false, token),
        };
        let (size, radix, digits) = match (token, base) {
            _ if token.contains(&b'\'') => Self::verilog(token)?,
            ([b'0', b'x' | b'X', rest @ ..], Base::Dec | Base::Hex) if !rest.is_empty() => (None, 16, rest),
            ([b'0', b'b' | b'B', rest @ ..], Base::Dec | Base::Bin) => (None, 2, rest),
            (_, Base::Dec) => (None, 10, token),
            (_, Base::Hex) => (None, 16, token),
            (_, Base::Bin) => (None, 2, token),
        };
        let valid = |&digit: &u8| char::from(digit).is_digit(radix) || is_unknown(digit) || digit == b'_';
        let readable = digits.first().is_some_and(|&first| first != b'_') && digits.len() <= MAX_DIGITS;
        (readable && digits.iter().all(valid)).then_some(Self { minus, radix, size, digits })
    }

    fn verilog(token: &'a [u8]) -> Option<(Option<u32>, u32, &'a [u8])> {
        let (size, rest) = token.split_at(token.iter().position(|&byte| byte == b'\'')?);
        let size = match size {
            [] => None,
            _ => Some(str::from_utf8(size).ok()?.parse().ok().filter(|&size| size > 0)?),
        };
        let ([_, b's' | b'S', letter, digits @ ..] | [_, letter, digits @ ..]) = rest else { return None };
        let radix = match letter.to_ascii_lowercase() {
            b'b' => 2,
            b'o' => 8,
            b'd' => 10,
            b'h' => 16,
            _ => return None,
        };
        Some((size, radix, digits))
    }

    pub fn is_unknown(&self) -> bool {
        self.digits.iter().any(|&digit| is_unknown(digit))
    }

    pub fn is_decimal(&self) -> bool {
        self.radix == 10
    }

    pub fn length(&self) -> usize {
        self.values().count()
    }

    fn values(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.digits.iter().filter_map(|&digit| char::from(digit).to_digit(self.radix))
    }

    /// Its value in a column of `bits`, or `None` if it is too large for any. Digits other than decimal ones
    /// are two's complement in a signed column.
    ///
    /// The second number is what the same digits mean if the design's register is narrower than the column.
    pub fn integer(&self, bits: u32, signed: bool) -> Option<(i128, Option<i128>)> {
        let step = |sum: u128, digit| sum.checked_mul(self.radix.into())?.checked_add(digit as u128);
        let pattern = self.values().try_fold(0, step)?;
        let used = 128 - pattern.leading_zeros();
        let extended = || (pattern << (128 - used)) as i128 >> (128 - used);
        let plain = i128::try_from(pattern).ok();
        if self.minus || !signed || pattern == 0 || (self.is_decimal() && self.size.is_none()) {
            return plain.map(|value| (if self.minus { -value } else { value }, None));
        }
        if let Some(size) = self.size {
            return if used == size { Some((extended(), None)) } else { Some((plain?, None)) };
        }
        let digit_bits = self.radix.ilog2();
        let printed = self.length() as u32 * digit_bits;
        // A register's sign bit lies in its first digit. Past the column's width, more ones must follow it.
        let may_be_sign = used + digit_bits > printed;
        let sign_extends = || crate::number::signed_bits(extended()) <= bits;
        if may_be_sign && (used == bits || (used > bits && (used == printed || sign_extends()))) {
            return Some((extended(), None));
        }
        // A lone one would read as its own negative, and hide a wrong sign.
        Some((plain?, (may_be_sign && used < bits && !pattern.is_power_of_two()).then(extended)))
    }

    /// Its bits, unless it has a minus sign.
    pub fn mask(&self, mask: &mut Mask) -> Option<()> {
        mask.set_word(0);
        if self.is_decimal() && self.digits.len() > 19 {
            let digits: Vec<u8> = self.values().map(|digit| digit as u8).collect();
            mask.words = BigUint::from_radix_be(&digits, 10)?.to_u64_digits();
            mask.words.push(0);
        } else if self.is_decimal() {
            mask.set_word(self.values().fold(0, |sum, digit| 10 * sum + u64::from(digit)));
        } else {
            let digit_bits = self.radix.ilog2() as usize;
            mask.words.resize((self.length() * digit_bits).div_ceil(64) + 1, 0);
            for (place, digit) in self.values().rev().enumerate() {
                let (word, bit) = (place * digit_bits / 64, place * digit_bits % 64);
                let both = u128::from(digit) << bit;
                mask.words[word] |= both as u64;
                mask.words[word + 1] |= (both >> 64) as u64;
            }
        }
        (!self.minus).then_some(())
    }
}

/// Whether `token` is what `%b` prints for a register of `bits`. No `%d` or `%h` of it is that long.
pub(super) fn is_binary(token: &[u8], bits: u32) -> bool {
    token.len() == bits as usize && token.iter().all(|&d| d == b'0' || d == b'1' || is_unknown(d))
}

/// Spells the bits `low..low + bits` of a packed hex word in binary, with x for unknown ones.
pub(super) fn spell_bits(word: &[u8], low: usize, bits: usize, out: &mut Vec<u8>) {
    out.clear();
    out.extend((low..low + bits).rev().map(|bit| {
        let digit = char::from(word[word.len() - 1 - bit / 4]).to_digit(16);
        digit.map_or(b'x', |digit| b'0' + (digit >> (bit % 4) & 1) as u8)
    }));
}
