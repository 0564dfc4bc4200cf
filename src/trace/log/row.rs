//! One row that a design output, and the shape that all rows of a log share.

use crate::{
    model::{SampleMask, Unit},
    profile::{Pixel, Profile, Size},
    trace::{Column, Source, Table},
};

/// The columns of a log's rows, and where a [`Row`] holds each.
#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub table: Table,
    /// The pixels of one row.
    pub block: Size,
    /// Whether rows hold only the samples that pass the depth test.
    pub after_depth: bool,
    /// Whether rows have a triangle's number, from a column or from marker lines.
    pub numbered: bool,
    /// For each column, the slot of its first value. The last entry is the number of slots.
    starts: Vec<usize>,
    /// The slots of `tri`, `x` and `y`.
    keys: [Option<usize>; 3],
}

impl Shape {
    pub fn new(table: Table, profile: &Profile, after_depth: bool) -> Self {
        let mut starts = vec![0];
        for column in &table.columns {
            starts.push(starts[starts.len() - 1] + column.count);
        }
        let slot = |source| table.columns.iter().position(|c| c.source == source).map(|index| starts[index]);
        let keys = [Source::Tri, Source::X, Source::Y].map(slot);
        Self {
            block: table.unit.size(profile),
            numbered: keys[0].is_some(),
            after_depth,
            keys,
            starts,
            table,
        }
    }

    pub fn unit(&self) -> Unit {
        self.table.unit
    }

    pub fn columns(&self) -> &[Column] {
        &self.table.columns
    }

    pub fn has(&self, source: Source) -> bool {
        self.columns().iter().any(|column| column.source == source)
    }

    /// Whether rows say where they are.
    pub fn has_position(&self) -> bool {
        self.keys[1].is_some() && self.keys[2].is_some()
    }

    /// The slot of the first value of the column with this index.
    pub fn start(&self, column: usize) -> usize {
        self.starts[column]
    }

    pub fn slots(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The column that a slot belongs to.
    pub fn column_at(&self, slot: usize) -> &Column {
        &self.columns()[self.starts.partition_point(|&start| start <= slot) - 1]
    }

    pub fn blank_row(&self) -> Row {
        Row { values: vec![0; self.slots()], ..Row::default() }
    }

    /// Gives a row whichever of these the shape has columns for.
    pub fn place(&self, row: &mut Row, tri: Option<u64>, x: i32, y: i32) {
        for (slot, value) in self.keys.into_iter().zip([tri.unwrap_or(0).into(), x.into(), y.into()]) {
            if let Some(slot) = slot {
                row.values[slot] = value;
            }
        }
        self.locate(row);
    }

    /// Fills a row's `tri`, `at` and `placed` from its values. A negative number is no triangle's.
    #[inline]
    pub fn locate(&self, row: &mut Row) {
        let [tri, x, y] = self.keys;
        let coordinate =
            |slot: Option<usize>| slot.map_or(0, |slot| row.values[slot].clamp(-Row::FAR, Row::FAR) as i32);
        row.at = Pixel { x: coordinate(x), y: coordinate(y) };
        if let Some(slot) = tri {
            row.tri = Some(u64::try_from(row.values[slot]).unwrap_or(u64::MAX));
        }
        row.placed = true;
        for &slot in &row.unknown {
            row.placed &= !self.keys.contains(&Some(slot)) && self.column_at(slot).source != Source::Mask;
            row.tri = row.tri.filter(|_| tri != Some(slot));
        }
    }
}

/// A block's mask, of any width (COVER-5).
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Mask {
    /// Lowest first.
    pub words: Vec<u64>,
}

impl Mask {
    #[inline]
    pub fn set_word(&mut self, word: u64) {
        self.words.clear();
        self.words.push(word);
    }

    /// Packs the masks of a block's pixels.
    pub fn set_pixels(&mut self, pixels: &[SampleMask], samples: usize) {
        self.words.clear();
        self.words.resize((pixels.len() * samples).div_ceil(64), 0);
        for (index, mask) in pixels.iter().enumerate() {
            let (word, bit) = (index * samples / 64, index * samples % 64);
            self.words[word] |= u64::from(mask.0) << bit;
            if bit + samples > 64 {
                self.words[word + 1] |= u64::from(mask.0) >> (64 - bit);
            }
        }
    }

    /// The samples of the block's pixel `index`, in a draw with this many samples.
    #[inline]
    pub fn pixel(&self, index: usize, samples: usize) -> SampleMask {
        let (word, bit) = (index * samples / 64, index * samples % 64);
        let mut bits = self.word(word) >> bit;
        if bit + samples > 64 {
            bits |= self.word(word + 1) << (64 - bit);
        }
        SampleMask(bits as u32 & SampleMask::all(samples).0)
    }

    /// How many bits are set from bit `first` up.
    #[inline]
    pub fn count_from(&self, first: usize) -> u32 {
        let above = self.words.iter().skip(first / 64 + 1).map(|word| word.count_ones());
        (self.word(first / 64) >> (first % 64)).count_ones() + above.sum::<u32>()
    }

    /// The place of the highest set bit, counted from 1.
    pub fn bits(&self) -> usize {
        let top = self.words.iter().rposition(|&word| word != 0);
        top.map_or(0, |top| 64 * top + 64 - self.words[top].leading_zeros() as usize)
    }

    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }
}

/// A pixel, quad, tile or triangle as a design output it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    /// Its line in the log, or 0.
    pub line: u64,
    /// From the `tri` column or from marker lines.
    pub tri: Option<u64>,
    /// The block's first pixel, if the shape has a position.
    pub at: Pixel,
    /// The `mask` column. Without one it has no words.
    pub mask: Mask,
    /// The `passed` column. Without one it has no words.
    pub passed: Mask,
    /// One for each slot of the shape. The slot of a mask is not used.
    pub values: Vec<i128>,
    /// The slots that had x or z digits. Their values are 0.
    pub unknown: Vec<usize>,
    /// False if `tri`, `x`, `y` or `mask` is among those, so that nobody can say what the row covers.
    pub placed: bool,
    /// Slots whose digits can also be a negative number from a register narrower than the column.
    pub negatives: Vec<(usize, i128)>,
}

impl Row {
    /// Coordinates beyond this, which is off any screen, are pulled in to it.
    const FAR: i128 = 1 << 30;

    /// Each pixel of the block with its samples, which may be none. Without a mask column they are all set.
    pub fn pixels(&self, block: Size, samples: usize) -> impl Iterator<Item = (Pixel, SampleMask)> {
        self.pixels_at(self.at, block, samples)
    }

    /// As [`Row::pixels`], for a block that starts at `at`.
    #[inline]
    pub fn pixels_at(
        &self,
        at: Pixel,
        block: Size,
        samples: usize,
    ) -> impl Iterator<Item = (Pixel, SampleMask)> {
        let mut next = at;
        (0..block.pixels()).map(move |index| {
            let pixel = next;
            next.x += 1;
            if next.x == at.x + block.width {
                next = Pixel { x: at.x, y: next.y + 1 };
            }
            let all = self.mask.words.is_empty();
            (pixel, if all { SampleMask::all(samples) } else { self.mask.pixel(index, samples) })
        })
    }
}

/// Named values of one triangle that stand between the rows, such as a `setup` record.
#[derive(Debug, Clone, Default)]
pub(crate) struct Record {
    pub line: u64,
    pub tri: Option<u64>,
    pub values: Vec<Named>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Named {
    /// An index into the catalog's columns.
    pub column: usize,
    /// `None` if it had x or z digits.
    pub value: Option<i128>,
    /// As [`Row::negatives`].
    pub negative: Option<i128>,
}
