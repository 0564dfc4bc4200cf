//! The common row, read in one pass: short decimals between blanks, or between commas.

use super::header::{Field, Header, Shape};
use crate::{
    Value,
    input::leading_number,
    scene::{Vertex, W, options::Spelling},
};

/// Every number of up to this many digits fits 64 bits.
const MAX_DIGITS: usize = 18;
const POWERS_OF_TEN: [i64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

/// A row's numbers, each as its digits and how many of them follow the point.
#[derive(Debug, Clone, Default)]
pub(super) struct Numbers(Vec<(i64, u32)>);

impl Numbers {
    /// Puts the row's values in `vertices`, and says whether it has a decimal point. `None` leaves the row to the
    /// general reader, which gives the same values for any row that this accepts.
    pub fn read(&mut self, row: &[u8], header: &Header, vertices: &mut [Vertex; 3]) -> Option<bool> {
        let Shape::Positions { x, y } = &header.shape else { return None };
        let has_point = self.split(row)?;
        if self.0.len() != header.names.len() || header.tri.is_some() {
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
        match (field.spelling, self.0[field.columns[vertex]]) {
            (Spelling::Decimal, (digits, places)) => Some(Value::from_decimal(digits, places)),
            (Spelling::Raw { fraction: None, hex: false }, (code, 0)) => Some(Value::from_code(code)),
            (Spelling::Raw { fraction: Some(bits), hex: false }, (raw, 0)) => {
                Some(Value::from_raw(raw.into(), bits.into()))
            }
            _ => None,
        }
    }

    fn split(&mut self, row: &[u8]) -> Option<bool> {
        self.0.clear();
        let byte = |at: usize| row.get(at).copied().unwrap_or(b'\n');
        let past_blanks = |mut at: usize| {
            while matches!(byte(at), b' ' | b'\t') {
                at += 1;
            }
            at
        };
        let (mut at, mut commas, mut has_point) = (past_blanks(0), 0, false);
        loop {
            let negative = byte(at) == b'-';
            let start = at + usize::from(negative);
            let mut digits = 0_i64;
            let mut past_digits = |mut at: usize| {
                let eight = row.get(at..).and_then(|rest| rest.first_chunk());
                if let Some((number, count)) = eight.and_then(|&text| leading_number(text)) {
                    digits = digits.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(number.into());
                    return at.wrapping_add(count);
                }
                while let digit @ 0..=9 = byte(at).wrapping_sub(b'0') {
                    digits = digits.wrapping_mul(10).wrapping_add(digit.into());
                    at = at.wrapping_add(1);
                }
                at
            };
            let point = past_digits(start);
            let end = if byte(point) == b'.' { past_digits(point + 1) } else { point };
            let places = end.saturating_sub(point + 1);
            if !(1..=MAX_DIGITS).contains(&(point - start + places)) {
                return None;
            }
            has_point |= end > point;
            self.0.push((if negative { -digits } else { digits }, places as u32));

            at = past_blanks(end);
            if at == row.len() {
                return (commas == 0 || commas + 1 == self.0.len()).then_some(has_point);
            } else if byte(at) == b',' {
                commas += 1;
                at = past_blanks(at + 1);
            } else if at == end {
                return None;
            }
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
