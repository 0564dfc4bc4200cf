//! What a run counted: the `summary` format, and the end record of the others.

use crate::{
    fast::Tally,
    keyword::Keyword,
    model::{Block, Dropped, TileClass, Work},
};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub triangles: u64,
    /// Indexed by [`Dropped`].
    pub dropped: [u64; Dropped::ALL.len()],
    /// Triangles with a vertex value, product, start value or gradient that overflowed.
    pub overflowed: u64,
    /// Rows written. In a summary, quads.
    pub rows: u64,
    pub pixels: u64,
    pub samples: u64,
    pub samples_passed: u64,
    pub work: Work,
}

impl std::ops::AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        self.triangles += other.triangles;
        self.dropped.iter_mut().zip(other.dropped).for_each(|(count, more)| *count += more);
        self.overflowed += other.overflowed;
        self.rows += other.rows;
        self.pixels += other.pixels;
        self.samples += other.samples;
        self.samples_passed += other.samples_passed;
        self.work += other.work;
    }
}

impl Counts {
    #[inline]
    pub fn add_triangle(&mut self, dropped: Option<Dropped>, overflowed: bool) {
        self.triangles += 1;
        self.overflowed += u64::from(overflowed);
        if let Some(reason) = dropped {
            self.dropped[reason as usize] += 1;
        }
    }

    pub fn add_block(&mut self, block: &Block) {
        for (covered, passed) in block.covered.iter().zip(&block.passed) {
            self.pixels += u64::from(!covered.is_empty());
            self.samples += u64::from(covered.count());
            self.samples_passed += u64::from(passed.count());
        }
    }

    pub fn add_tally(&mut self, tally: &Tally, rows: u64) {
        self.rows += rows;
        self.pixels += tally.pixels;
        self.samples += tally.samples;
        self.samples_passed += tally.passed;
        self.work += tally.work;
    }

    /// The counts that end a trace.
    pub fn at_end(&self) -> [(&'static str, u64); 5] {
        [
            ("triangles", self.triangles),
            ("dropped", self.dropped.iter().sum()),
            ("rows", self.rows),
            ("pixels", self.pixels),
            ("samples", self.samples),
        ]
    }

    /// The counts of a summary.
    pub fn summary(&self) -> Vec<(String, u64)> {
        let mut pairs =
            vec![("triangles".into(), self.triangles), ("dropped".into(), self.dropped.iter().sum())];
        let name = |prefix: &str, word: &str| format!("{prefix}_{}", word.replace('-', "_"));
        pairs.extend(
            Dropped::ALL.iter().map(|&why| (name("dropped", why.word()), self.dropped[why as usize])),
        );
        let coverage = [
            ("quads", self.rows),
            ("pixels", self.pixels),
            ("helper_pixels", 4 * self.rows - self.pixels),
            ("samples", self.samples),
            ("samples_passed", self.samples_passed),
            ("samples_tested", self.work.samples_tested),
            ("spans", self.work.spans),
        ];
        pairs.extend(coverage.map(|(name, count)| (name.into(), count)));
        pairs.extend(
            TileClass::ALL
                .iter()
                .map(|&class| (name("tiles", class.word()), self.work.tiles[class as usize])),
        );
        pairs
    }
}
