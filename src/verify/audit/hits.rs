//! Which triangles a log has at each pixel. Memory follows the screen: a line given again takes none.

use std::collections::HashMap;

use crate::{
    model::SampleMask,
    profile::{Pixel, Rect},
};

/// Pixels of a row that get their memory together.
const STRIP: i32 = 32;
/// No mesh has this many triangles in one pixel. Further ones are not kept: the pixel is wrong already.
const MOST_IN_A_PIXEL: usize = 1024;

/// Samples of one pixel that one triangle covers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hit {
    number: u32,
    pub mask: SampleMask,
    /// The pixel's next hit, counted from 1.
    next: u32,
}

impl Hit {
    const UNNUMBERED: u32 = u32::MAX;

    pub fn number(self) -> Option<usize> {
        (self.number != Self::UNNUMBERED).then_some(self.number as usize)
    }
}

#[derive(Debug, Default)]
pub(super) struct Hits {
    /// By row and strip: each pixel's first hit, counted from 1.
    strips: HashMap<(i32, i32), [u32; STRIP as usize]>,
    hits: Vec<Hit>,
    /// Holds every pixel that has a hit.
    pub bounds: Option<Rect>,
}

impl Hits {
    /// Returns the samples that the triangle has given here already, once for each of its `pieces`.
    pub fn add(
        &mut self,
        pixel: Pixel,
        number: Option<u32>,
        pieces: usize,
        mut mask: SampleMask,
    ) -> SampleMask {
        let Pixel { x, y } = pixel;
        let Rect { x0, y0, x1, y1 } = self.bounds.unwrap_or(Rect { x0: x, y0: y, x1: x, y1: y });
        self.bounds = Some(Rect { x0: x0.min(x), y0: y0.min(y), x1: x1.max(x + 1), y1: y1.max(y + 1) });

        let number = number.unwrap_or(Hit::UNNUMBERED);
        let first = &mut self.strips.entry((y, x / STRIP)).or_default()[(x % STRIP) as usize];
        let (mut next, mut all, mut own) = (*first, 0, 0);
        while next != 0 && !mask.is_empty() {
            let hit = &mut self.hits[next as usize - 1];
            if hit.number == number {
                (hit.mask.0, mask.0) = (hit.mask.0 | mask.0, hit.mask.0 & mask.0);
                own += 1;
            }
            (next, all) = (hit.next, all + 1);
        }
        if own >= pieces {
            return mask;
        }
        if !mask.is_empty() && all < MOST_IN_A_PIXEL {
            self.hits.push(Hit { number, mask, next: *first });
            *first = self.hits.len() as u32;
        }
        SampleMask::NONE
    }

    pub fn at(&self, Pixel { x, y }: Pixel) -> impl Iterator<Item = Hit> {
        let first = self.strips.get(&(y, x / STRIP)).map_or(0, |strip| strip[(x % STRIP) as usize]);
        let hit = |place: u32| self.hits.get((place as usize).checked_sub(1)?).copied();
        std::iter::successors(hit(first), move |earlier| hit(earlier.next))
    }

    /// In no particular order.
    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.strips.keys().flat_map(|&(y, strip)| (0..STRIP).map(move |x| Pixel { x: strip * STRIP + x, y }))
    }
}
