//! The common row, read in one pass: short decimals between blanks, or between commas.

use super::header::{Field, Header, Shape};
use crate::{
    Value,
    input::{leading_digits, leading_number},
    scene::{Vertex, W, options::Spelling},
};

/// Every number of up to this many digits fits 64 bits.
const MAX_DIGITS: usize = 18;
const POWERS_OF_TEN: [i64; 9] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// It is in no line.
const END: u8 = b'\n';

#[derive(Debug, Clone, Default)]
pub(super) struct Numbers {
    /// A row's numbers, each as its digits and how many of them follow the point.
    numbers: Vec<(i64, u32)>,
    /// The row, with room to read past its end.
    padded: Vec<u8>,
}

impl Numbers {
    /// Puts the row's values in `vertices`, and says whether it has a decimal point. `None` leaves the row to the
    /// general reader, which gives the same values for any row that this accepts.
    pub fn read(&mut self, row: &[u8], header: &Header, vertices: &mut [Vertex; 3]) -> Option<bool> {
        let Shape::Positions { x, y } = &header.shape else { return None };
        let has_point = self.split(row)?;
        if self.numbers.len() != header.names.len() || header.tri.is_some() {
            return None;
        }
        for (k, vertex) in vertices.iter_mut().enumerate() {
            (vertex.x, vertex.y) = (self.value(x, k)?, self.value(y, k)?);
            if let Some(z) = &header.z {
                vertex.z = Some(self.value(z, k)?);
            }
            if let Some(w) = &header.w {
                let w = self.value(w, k)?;
                vertex.w = Some(if header.w_is_inverse { W::Inverse(w) } else { W::Direct(w) });
            }
            vertex.attributes.clear();
            for field in &header.attributes {
                vertex.attributes.push(self.value(field, k)?);
            }
        }
        Some(has_point)
    }

    #[inline(always)]
    fn value(&self, field: &Field, vertex: usize) -> Option<Value> {
        match (field.spelling, self.numbers[field.columns[vertex]]) {
            (Spelling::Decimal, (digits, places)) => Some(Value::from_decimal(digits, places)),
            (Spelling::Raw { fraction: None, hex: false }, (code, 0)) => Some(Value::from_code(code)),
            (Spelling::Raw { fraction: Some(bits), hex: false }, (raw, 0)) => {
                Some(Value::from_raw(raw.into(), bits.into()))
            }
            _ => None,
        }
    }

    fn split(&mut self, row: &[u8]) -> Option<bool> {
        self.numbers.clear();
        self.padded.clear();
        self.padded.extend_from_slice(row);
        self.padded.extend_from_slice(&[END; 8]);
        let (mut rest, mut commas, mut has_point) = (past_blanks(&self.padded), 0_usize, false);
        loop {
            let negative = rest.first() == Some(&b'-');
            rest = &rest[usize::from(negative)..];
            let (mut digits, mut places) = (0, 0);
            let whole = take_digits(&mut rest, &mut digits)?;
            if let [b'.', fraction @ ..] = rest {
                (rest, has_point) = (fraction, true);
                places = take_digits(&mut rest, &mut digits)?;
            }
            if !(1..=MAX_DIGITS).contains(&whole.wrapping_add(places)) {
                return None;
            }
            self.numbers.push((if negative { digits.wrapping_neg() } else { digits }, places as u32));

            rest = match past_blanks(rest) {
                [END, ..] => return (commas == 0 || commas + 1 == self.numbers.len()).then_some(has_point),
                [b',', next @ ..] => {
                    commas += 1;
                    past_blanks(next)
                }
                next if next.len() < rest.len() => next,
                _ => return None,
            };
        }
    }
}

#[inline(always)]
fn past_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] = text {
        text = rest;
    }
    text
}

/// Appends the digits that `text` starts with to `number`, and says how many there were.
#[inline(always)]
fn take_digits(text: &mut &[u8], number: &mut i64) -> Option<usize> {
    let mut total = 0_usize;
    loop {
        let eight = *text.first_chunk()?;
        let count = leading_digits(eight);
        *number = number.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(leading_number(eight, count).into());
        (*text, total) = (&text[count..], total.wrapping_add(count));
        if count < 8 {
            return Some(total);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use crate::{ReadOptions, Scene};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default() })]

        /// A comment after a row sends it to the general reader.
        #[test]
        fn rows_read_as_the_general_reader_reads_them(
            row in prop_oneof![
                " ?(-?[0-9]{1,3}(\\.[0-9]{0,2})?[ \t]{1,2}){5}-?[0-9]{1,20}",
                "(-?[0-9]{0,2}\\.?[0-9]{1,3} ?, ?){5}[0-9]{1,3},?",
                "([-.0-9]{1,4}[ ,]{1,2}){4,6}[0-9]",
            ],
            raw: bool,
        ) {
            let options = if raw { ReadOptions::default().raw(4) } else { ReadOptions::default() };
            let [quick, general] = ["", " # comment"].map(|end| {
                let scene = Scene::parse("rows", &format!("0 0 1 1 2 2\n{row}{end}\n"), &options)?;
                let triangles = scene.source.triangles()?.collect::<crate::Result<Vec<_>>>()?;
                Ok(triangles[1].vertices.each_ref().map(|vertex| format!("{} {}", vertex.x, vertex.y)))
            }).map(|outcome: crate::Result<_>| outcome.map_err(|error| error.to_string()));
            prop_assert_eq!(quick, general);
        }
    }
}
