//! Decimal commas, and telling them from thousands separators.

use std::borrow::Cow;

use crate::{Error, Result, error::quoted};

/// What a table has shown so far of its decimal mark. It may use only one.
#[derive(Debug, Clone, Default)]
pub(super) struct Marks {
    /// The first line with each mark.
    point: Option<u64>,
    comma: Option<u64>,
    /// Some comma could only be a decimal mark.
    settled: bool,
    /// The first number such as `1,250`, while none has settled what its comma means.
    doubtful: Option<(u64, String)>,
}

impl Marks {
    /// A cell as plain ASCII with a decimal point. `semicolons` separate the cells of its row.
    pub fn plain<'a>(&mut self, cell: &'a str, line: u64, semicolons: bool) -> Result<Cow<'a, str>> {
        let (mut point, mut comma, mut ascii) = (false, false, true);
        for byte in cell.bytes() {
            point |= byte == b'.';
            comma |= byte == b',';
            ascii &= byte.is_ascii();
        }
        if point {
            self.note_point(line);
        }
        if !comma && ascii && (!point || self.comma.is_none()) {
            return Ok(cell.into());
        }
        let plain = cell.replace(',', ".").replace('\u{2212}', "-");
        if plain.parse::<crate::Value>().is_err() {
            return Ok(cell.into());
        }
        if comma {
            self.comma.get_or_insert(line);
            self.settled |= semicolons || !may_be_thousands(cell);
            if self.settled {
                self.doubtful = None;
            } else {
                self.doubtful.get_or_insert_with(|| (line, cell.into()));
            }
        }
        match self.point.zip(self.comma) {
            None => Ok(plain.into()),
            Some((point_line, comma_line)) => {
                let (this, other, other_line) =
                    if comma { ("comma", "point", point_line) } else { ("point", "comma", comma_line) };
                Err(Error::new(
                    format!("{} has a {this}, but a number on line {other_line} has a {other}", quoted(cell)),
                    "use one decimal mark, one kind of separator in a row, and no thousands separators",
                ))
            }
        }
    }

    pub fn note_point(&mut self, line: u64) {
        self.point.get_or_insert(line);
    }

    /// Whether reading this row, unless it fails, is sure to show nothing new of the marks.
    pub fn stay_after(&self, row: &[u8]) -> bool {
        self.point.is_some() || self.settled || memchr::memchr2(b'.', b',', row).is_none()
    }

    pub fn has_commas(&self) -> bool {
        self.comma.is_some()
    }

    pub fn in_doubt(&self) -> bool {
        self.doubtful.is_some()
    }

    /// Refuses a table that has left the meaning of its commas open.
    pub fn check(&self) -> Result<()> {
        let Some((line, cell)) = &self.doubtful else { return Ok(()) };
        let cause =
            format!("{} may mean {} or {}", quoted(cell), cell.replace(',', "."), cell.replace(',', ""));
        let remedy =
            "write decimal points and no thousands separators, or separate the cells with semicolons";
        Err(Error::new(cause, remedy).at_line(*line))
    }
}

pub(super) fn may_be_thousands(cell: &str) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    cell.trim_start_matches(['-', '+', '\u{2212}']).split_once(',').is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && digits(high)
            && digits(low)
    })
}
