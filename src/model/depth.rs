//! Depth bias, the depth buffer and the depth test (rules DEPTH).

use std::collections::HashMap;

use super::{Block, Event, Rasterizer, SampleMask, Setup, Unit, Work, interpolate::Interpolants};
use crate::{
    Result,
    number::{Format, Overflow, Ratio, Rounding, Value, Wide},
    profile::{Channel, Depth, DepthTest, Pixel, Rect, State},
};

const SLOPE_FORMAT: Format = Format::signed(16, 16);
/// The side of a page in pixels. Only pages that are drawn to take memory.
const PAGE: i32 = 32;

/// The numbers of the depth state, as codes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DepthRegisters {
    /// DEPTH-3.
    pub clear: i128,
    /// DEPTH-1.
    pub slope: i128,
}

impl DepthRegisters {
    pub(super) fn new(depth: &Depth, state: &State) -> Self {
        let saturated = |value: &Value, format, rounding| {
            value.convert(format, rounding, Overflow::Saturate).unwrap_or_default().code
        };
        Self {
            clear: saturated(&state.depth_clear.0, depth.format, depth.rounding),
            slope: saturated(&state.depth_slope_bias.0, SLOPE_FORMAT, Rounding::NearestEven),
        }
    }
}

impl Rasterizer {
    /// DEPTH-4 and DEPTH-5 for one covered sample.
    pub fn depth_test<T: Ord + Copy>(&self, incoming: T, stored: &mut T) -> bool {
        let passes = self.state.depth_test.passes(incoming, *stored);
        if passes && self.state.depth_write {
            *stored = incoming;
        }
        passes
    }

    /// The format of the bias (DEPTH-1).
    pub fn bias_format(&self) -> Format {
        Format::signed(self.profile.depth.format.bits() + 1, 0)
    }
}

impl DepthTest {
    /// DEPTH-4.
    pub fn passes<T: Ord>(self, incoming: T, stored: T) -> bool {
        match self {
            Self::Never => false,
            Self::Less => incoming < stored,
            Self::Equal => incoming == stored,
            Self::LessEqual => incoming <= stored,
            Self::Greater => incoming > stored,
            Self::NotEqual => incoming != stored,
            Self::GreaterEqual => incoming >= stored,
            Self::Always | Self::Off => true,
        }
    }
}

impl Setup {
    /// DEPTH-1.
    pub(super) fn depth_bias(&self, interpolants: &Interpolants) -> i128 {
        let rasterizer = &self.rasterizer;
        let slope = rasterizer.depth.slope;
        let mut bias = Wide::from(rasterizer.state.depth_bias);
        if slope != 0 && interpolants.area_reciprocal.is_some() {
            let scaled = (self.steepest(interpolants) * slope.into()).down(SLOPE_FORMAT.fraction());
            bias += scaled.round(rasterizer.channels[Channel::DEPTH].value.rounding);
        }
        rasterizer.bias_format().narrow(bias, Overflow::Saturate).code
    }

    /// m of DEPTH-1, in codes per pixel.
    fn steepest(&self, interpolants: &Interpolants) -> Ratio {
        if let Some(plane) = interpolants.planes.get(Channel::DEPTH) {
            let linear = &self.rasterizer.channels[Channel::DEPTH].linear;
            let steepest = Ratio::whole(plane.dx.abs().max(plane.dy.abs()));
            return steepest.up(linear.value.fraction()).down(linear.gradient.fraction());
        }
        let z = self.snapped.codes[Channel::DEPTH];
        let sum = |n: usize, factors: [i128; 3]| -> Wide {
            self.true_edges.iter().zip(factors).map(|(edge, factor)| Wide::from(edge[n]) * factor).sum()
        };
        Ratio::new(sum(0, z).abs().max(sum(1, z).abs()), sum(2, [1; 3]))
            .up(self.rasterizer.grid.vertex_bits())
    }
}

/// One depth code per sample.
#[derive(Debug, Clone, Default)]
pub(crate) struct DepthBuffer {
    /// The screen, the number of samples and the clear code that it was last cleared for.
    cleared_for: (Rect, usize, i128),
    /// Codes, less the format's least.
    pages: HashMap<Pixel, Box<[u64]>>,
}

impl DepthBuffer {
    /// Walks the next triangle, and puts each block to the depth test before `visit` sees it.
    pub fn draw(
        &mut self,
        setup: &Setup,
        unit: Unit,
        visit: &mut dyn FnMut(Event) -> Result<()>,
    ) -> Result<Work> {
        self.begin(&setup.rasterizer);
        setup.walk(unit, &mut |mut event| {
            if let Event::Block(block) = &mut event {
                self.test(setup, block);
            }
            visit(event)
        })
    }

    /// DEPTH-3. It comes before every triangle, dropped or not.
    pub fn begin(&mut self, rasterizer: &Rasterizer) {
        let wanted = (rasterizer.screen, rasterizer.samples(), rasterizer.depth.clear);
        if self.cleared_for != wanted {
            *self = Self { cleared_for: wanted, pages: HashMap::new() };
        }
    }

    /// The code that a sample of the screen holds.
    pub fn stored(&self, rasterizer: &Rasterizer, pixel: Pixel, sample: usize) -> i128 {
        let (_, samples, clear) = self.cleared_for;
        let (page, place) = Self::locate(pixel);
        let least = rasterizer.profile.depth.format.min();
        self.pages.get(&page).map_or(clear, |page| least + i128::from(page[place * samples + sample]))
    }

    /// A pixel's page, and its place there.
    fn locate(pixel: Pixel) -> (Pixel, usize) {
        (Pixel { x: pixel.x / PAGE, y: pixel.y / PAGE }, (pixel.y % PAGE * PAGE + pixel.x % PAGE) as usize)
    }

    /// DEPTH-4 and DEPTH-5.
    pub fn test(&mut self, setup: &Setup, block: &mut Block) {
        let rasterizer = &setup.rasterizer;
        if rasterizer.state.depth_test == DepthTest::Off {
            return;
        }
        let (_, samples, clear) = self.cleared_for;
        let least = rasterizer.profile.depth.format.min();
        for (pixel, passed) in block.rect.pixels().zip(&mut block.passed).filter(|(_, mask)| !mask.is_empty())
        {
            let (page, place) = Self::locate(pixel);
            let page = self.pages.entry(page);
            let page =
                page.or_insert_with(|| vec![(clear - least) as u64; (PAGE * PAGE) as usize * samples].into());
            let stored = &mut page[place * samples..];
            *passed = SampleMask::of(samples, |sample| {
                passed.has(sample) && {
                    let point = rasterizer.grid.sample_of(pixel, sample);
                    let depth = (setup.value_at(Channel::DEPTH, point).code - least) as u64;
                    rasterizer.depth_test(depth, &mut stored[sample])
                }
            });
        }
    }
}
