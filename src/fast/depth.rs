//! The depth buffer and test for formats of up to 32 bits, a tile at a time (rules DEPTH).

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, mask32x16, prelude::*, u32x16};

use super::{
    Sketch, Tile,
    cover::Cover,
    ramp::{self, Depths, Ramp},
};
use crate::{
    model::{Block, Rasterizer, SampleMask, Setup},
    profile::{Channel, Pixel, Rect},
};

/// A page is 2^6 pixels square. Only pages that are drawn to take memory.
const PAGE_BITS: u32 = 6;
const TILES_IN_PAGE: usize = 1 << (2 * (PAGE_BITS - 3));

/// One sample index of one tile: codes, less the format's least.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Stored([[u32; 16]; 4]);

#[derive(Debug, Clone, Default)]
pub(super) struct TileBuffer {
    /// The screen, the number of samples and the clear code that it was last cleared for.
    cleared_for: (Rect, usize, i128),
    pages: Vec<Option<Box<[Stored]>>>,
}

impl TileBuffer {
    /// DEPTH-3.
    #[inline(always)]
    pub fn begin(&mut self, rasterizer: &Rasterizer) {
        let wanted = (rasterizer.screen, rasterizer.samples(), rasterizer.depth.clear);
        if self.cleared_for != wanted {
            self.cleared_for = wanted;
            self.pages.clear();
        }
    }

    /// Tests every tile of a strip, fills `passed` in the order of its tiles, and counts those samples.
    /// Without `setup`, a ramp must apply.
    pub fn test_strip(
        &mut self,
        level: Level,
        rasterizer: &Rasterizer,
        (sketch, setup): (&Sketch, Option<&Setup>),
        cover: &Cover,
        passed: &mut Vec<u64>,
    ) -> u64 {
        passed.clear();
        self.fetch(rasterizer, cover);
        match setup.filter(|_| !ramp::applies(rasterizer, sketch)) {
            None => dispatch!(level, simd => {
                let ramp = Ramp::new(simd, rasterizer, sketch);
                self.test_tiles(simd, rasterizer, cover, passed, #[inline(always)] |at, sample, mask| ramp.tile(at, sample, mask))
            }),
            Some(setup) => dispatch!(level, simd => {
                self.test_tiles(simd, rasterizer, cover, passed, #[inline(always)] |at, sample, covered| {
                    let mut codes = [[0; 16]; 4];
                    for bit in Tile::bits(covered) {
                        let pixel = Pixel { x: at.x + (bit & 7) as i32, y: at.y + (bit >> 3) as i32 };
                        codes.as_flattened_mut()[bit as usize] = depth_of(setup, pixel, sample);
                    }
                    codes.map(|codes| u32x16::load_array(simd, codes))
                })
            }),
        }
    }

    /// Reads a word of all that the strip covers. These reads overlap, where the tests would each wait for memory.
    #[inline(always)]
    fn fetch(&mut self, rasterizer: &Rasterizer, cover: &Cover) {
        let mut sum = 0;
        for &(at, first) in &cover.tiles {
            for (Stored(rows), covered) in self.tile(rasterizer, at).iter().zip(&cover.masks[first..]) {
                for (n, row) in rows.iter().enumerate() {
                    sum ^= *select_unpredictable((covered >> (16 * n)) as u16 != 0, &row[0], &0);
                }
            }
        }
        std::hint::black_box(sum);
    }

    #[inline(always)]
    fn test_tiles<S: Simd>(
        &mut self,
        simd: S,
        rasterizer: &Rasterizer,
        cover: &Cover,
        passed: &mut Vec<u64>,
        depths: impl Fn(Pixel, usize, u64) -> Depths<S>,
    ) -> u64 {
        let state = &rasterizer.state;
        let all_if = |condition: bool| if condition { u64::MAX } else { 0 };
        let [if_less, if_equal, if_greater] =
            [0, 1, 2].map(|incoming| all_if(state.depth_test.passes(incoming, 1)));
        let (writes, mut count, mut unused) = (all_if(state.depth_write), 0_u64, [0; 16]);
        for &(at, first) in &cover.tiles {
            let stored = self.tile(rasterizer, at);
            for (sample, (Stored(stored), &covered)) in
                stored.iter_mut().zip(&cover.masks[first..]).enumerate()
            {
                let incoming = depths(at, sample, covered);
                let mut passes = 0;
                // Rows that are not covered are left in memory.
                for (n, (stored, incoming)) in stored.iter_mut().zip(incoming).enumerate() {
                    let covered = covered >> (16 * n) & 0xffff;
                    let stored = select_unpredictable(covered != 0, stored, &mut unused);
                    let old = u32x16::load_array_ref(simd, stored);
                    let (less, greater) =
                        (incoming.simd_lt(old).to_bitmask(), incoming.simd_gt(old).to_bitmask());
                    let passing =
                        covered & (less & if_less | greater & if_greater | !(less | greater) & if_equal);
                    mask32x16::from_bitmask(simd, passing & writes).select(incoming, old).store_array(stored);
                    passes |= passing << (16 * n);
                }
                passed.push(passes);
                count = count.wrapping_add(passes.count_ones().into());
            }
        }
        count
    }

    /// Tests a block of the model's own walk.
    pub fn test_block(&mut self, setup: &Setup, block: &mut Block) {
        let rasterizer = &setup.rasterizer;
        for (pixel, passed) in block.rect.pixels().zip(&mut block.passed).filter(|(_, mask)| !mask.is_empty())
        {
            let (tile, place) = (self.tile(rasterizer, pixel), (8 * (pixel.y & 7) + (pixel.x & 7)) as usize);
            *passed = SampleMask::of(tile.len(), |sample| {
                passed.has(sample) && {
                    let stored = &mut tile[sample].0.as_flattened_mut()[place];
                    rasterizer.depth_test(depth_of(setup, pixel, sample), stored)
                }
            });
        }
    }

    /// Each sample index of the tile that holds `pixel`.
    #[inline(always)]
    fn tile(&mut self, rasterizer: &Rasterizer, pixel: Pixel) -> &mut [Stored] {
        let (x, y, samples) = (pixel.x as usize, pixel.y as usize, self.cleared_for.1);
        let pages_in_row = (rasterizer.screen.x1 as usize).div_ceil(1 << PAGE_BITS);
        let page = (y >> PAGE_BITS) * pages_in_row + (x >> PAGE_BITS);
        if self.pages.get(page).is_none_or(Option::is_none) {
            self.add_page(rasterizer, page);
        }
        let tile = (y & 0o70 | x >> 3 & 7) * samples;
        &mut self.pages[page].as_deref_mut().unwrap_or_default()[tile..tile + samples]
    }

    #[cold]
    fn add_page(&mut self, rasterizer: &Rasterizer, page: usize) {
        let clear = (rasterizer.depth.clear - rasterizer.profile.depth.format.min()) as u32;
        self.pages.resize(self.pages.len().max(page + 1), None);
        self.pages[page] = Some(vec![Stored([[clear; 16]; 4]); TILES_IN_PAGE * rasterizer.samples()].into());
    }
}

fn depth_of(setup: &Setup, pixel: Pixel, sample: usize) -> u32 {
    let code = setup.value_at(Channel::DEPTH, setup.rasterizer.grid.sample_of(pixel, sample)).code;
    (code - setup.rasterizer.profile.depth.format.min()) as u32
}
