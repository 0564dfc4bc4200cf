//! A few bits for each pixel of a rectangle. Only pages that are written to take memory.

use crate::{
    fast::{Engine, Tile, for_each_tile},
    model::{Setup, Unit},
    profile::{Pixel, Rect},
};

/// A page has at most 2 to this power pixels a side.
const PAGE_BITS: u32 = 6;

#[derive(Debug, Clone, Default)]
pub(super) struct Bitmap {
    bounds: Rect,
    /// A page's width and height, and the bits of a pixel, as powers of 2.
    width_bits: u32,
    height_bits: u32,
    cell_bits: u32,
    pages_across: usize,
    /// For each page, one more than the index of its first word, or 0.
    directory: Vec<usize>,
    words: Vec<u64>,
}

/// The samples that a triangle covers. This is the scoreboard's one way to the model's coverage.
pub(super) fn coverage(engine: Engine, setup: &Setup) -> Bitmap {
    let Rect { x0, y0, x1, y1 } = setup.bounds;
    let whole_tiles = Rect { x0: x0 & !7, y0: y0 & !7, x1: (x1 + 7) & !7, y1: (y1 + 7) & !7 };
    let mut covered = Bitmap::new(whole_tiles, setup.rasterizer.samples());
    if for_each_tile(engine, setup, |tile| covered.insert_tile(tile)).is_none() {
        setup.for_each_block(Unit::Pixel, |block| {
            covered.insert(Pixel { x: block.x(), y: block.y() }, block.covered[0].0)
        });
    }
    covered
}

impl Bitmap {
    /// `bits` is at most 32.
    pub fn new(bounds: Rect, bits: usize) -> Self {
        let size = bounds.size();
        let side_bits = |side: i32| (side as u32).next_power_of_two().ilog2().min(PAGE_BITS);
        let (width_bits, height_bits) = (side_bits(size.width), side_bits(size.height));
        let pages_across = (size.width as usize).div_ceil(1 << width_bits);
        let directory = vec![0; pages_across * (size.height as usize).div_ceil(1 << height_bits)];
        let cell_bits = bits.next_power_of_two().ilog2();
        Self { bounds, width_bits, height_bits, cell_bits, pages_across, directory, words: Vec::new() }
    }

    fn page_words(&self) -> usize {
        (1_usize << (self.width_bits + self.height_bits + self.cell_bits)).div_ceil(64)
    }

    /// The pixel's page, and its first bit there.
    #[inline(always)]
    fn place(&self, pixel: Pixel) -> Option<(usize, usize)> {
        if !self.bounds.contains(pixel) {
            return None;
        }
        // Nothing wraps inside the bounds, and this is the hottest code of a check.
        let (x, y) =
            (pixel.x.wrapping_sub(self.bounds.x0) as usize, pixel.y.wrapping_sub(self.bounds.y0) as usize);
        let (column, row) = (x.wrapping_shr(self.width_bits), y.wrapping_shr(self.height_bits));
        let (x, y) = (x ^ column.wrapping_shl(self.width_bits), y ^ row.wrapping_shl(self.height_bits));
        let cell = y.wrapping_shl(self.width_bits) | x;
        Some((row.wrapping_mul(self.pages_across).wrapping_add(column), cell.wrapping_shl(self.cell_bits)))
    }

    /// The pixel's word, and its first bit there.
    #[inline(always)]
    fn word(&self, pixel: Pixel) -> Option<(usize, usize)> {
        let (page, bit) = self.place(pixel)?;
        Some((self.directory[page].checked_sub(1)? + bit / 64, bit % 64))
    }

    #[inline(always)]
    fn cell(&self, word: u64, bit: usize) -> u32 {
        (word >> bit) as u32 & u32::MAX.wrapping_shr(1_u32.wrapping_shl(self.cell_bits).wrapping_neg())
    }

    #[inline(always)]
    pub fn get(&self, pixel: Pixel) -> u32 {
        self.word(pixel).map_or(0, |(word, bit)| self.cell(self.words[word], bit))
    }

    #[inline(always)]
    pub fn insert(&mut self, pixel: Pixel, bits: u32) {
        let Some((page, bit)) = self.place(pixel).filter(|_| bits != 0) else { return };
        self.page(page)[bit / 64] |= u64::from(bits) << (bit % 64);
    }

    /// The bounds are of whole tiles, so a tile lies in one page, and with one sample each of its rows in one byte.
    #[inline(always)]
    fn insert_tile(&mut self, tile: Tile) {
        let (&[mask], Some((page, first))) = (tile.covered, self.place(tile.at)) else {
            return Tile::bits(tile.any())
                .for_each(|bit| self.insert(tile.pixel(bit), Tile::gather(tile.covered, bit).0));
        };
        let (width, words) = (1 << self.width_bits, self.page(page));
        for (row, bit) in mask.to_le_bytes().into_iter().zip((first..).step_by(width)) {
            words[bit / 64] |= u64::from(row) << (bit % 64);
        }
    }

    /// The words from a page's first on. It is made if need be.
    #[inline(always)]
    fn page(&mut self, page: usize) -> &mut [u64] {
        if self.directory[page] == 0 {
            self.directory[page] = self.words.len() + 1;
            self.words.resize(self.words.len() + self.page_words(), 0);
        }
        &mut self.words[self.directory[page] - 1..]
    }

    /// Clears `bits`, and returns those of them that were set.
    #[inline(always)]
    pub fn take(&mut self, pixel: Pixel, bits: u32) -> u32 {
        let Some((word, bit)) = self.word(pixel) else { return 0 };
        let taken = self.cell(self.words[word], bit) & bits;
        self.words[word] ^= u64::from(taken) << bit;
        taken
    }

    /// Clears `bits` if there are any and all of them are set, and says whether it did.
    #[inline(always)]
    pub fn take_all(&mut self, pixel: Pixel, bits: u32) -> bool {
        let Some((word, bit)) = self.word(pixel) else { return false };
        let all = bits != 0 && self.cell(self.words[word], bit) & bits == bits;
        self.words[word] ^= u64::from(if all { bits } else { 0 }) << bit;
        all
    }

    pub fn count(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The pixels that have a bit set, page by page.
    pub fn cells(&self) -> impl Iterator<Item = (Pixel, u32)> {
        let pages = self.directory.iter().enumerate().filter(|&(_, &start)| start > 0);
        let words = pages.flat_map(|(page, start)| {
            let words = self.words[start - 1..][..self.page_words()].iter().enumerate();
            words.filter(|&(_, &word)| word != 0).map(move |(index, &word)| (page, index, word))
        });
        let cells = words.flat_map(move |(page, index, word)| {
            (0..64).step_by(1 << self.cell_bits).map(move |bit| {
                let cell = (64 * index + bit) >> self.cell_bits;
                let x = (page % self.pages_across) << self.width_bits | cell & ((1 << self.width_bits) - 1);
                let y = (page / self.pages_across) << self.height_bits | cell >> self.width_bits;
                (Pixel { x: self.bounds.x0 + x as i32, y: self.bounds.y0 + y as i32 }, self.cell(word, bit))
            })
        });
        cells.filter(|&(_, bits)| bits != 0)
    }
}
