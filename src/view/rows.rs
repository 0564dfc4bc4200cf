//! The rows of resolved samples that every picture is made from.

use crate::{
    Error, Result,
    model::{Pipeline, Setup},
    profile::{Channel, Pixel, Rect, YAxis},
};

/// The part of the screen that a picture shows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Window {
    pub region: Rect,
    /// Samples in each pixel of a row: the most that any draw has.
    pub slots: usize,
    pub y_axis: YAxis,
}

impl Window {
    /// `region` is cut to the screen. Where draws differ in size, the screen is the least that holds them all.
    pub fn new(pipeline: &Pipeline, region: Option<Rect>) -> Result<Self> {
        let (mut screen, mut slots) = (Rect::default(), 1);
        for rasterizer in &pipeline.rasterizers {
            screen.x1 = screen.x1.max(rasterizer.screen.x1);
            screen.y1 = screen.y1.max(rasterizer.screen.y1);
            slots = slots.max(rasterizer.samples());
        }
        let region = region.map_or(screen, |region| region.cut(screen));
        if region.is_empty() {
            return Err(Error::new(
                format!("the region holds no pixel of the {} screen", screen.size()),
                "write --region X0,Y0,X1,Y1 with the ends exclusive, or give a larger --size",
            ));
        }
        Ok(Self { region, slots, y_axis: pipeline.profile.screen.y_axis })
    }

    /// How many samples it has.
    pub fn samples(self) -> usize {
        self.region.size().pixels().saturating_mul(self.slots)
    }

    /// The y of each row, from the top of the picture down.
    pub fn rows(self) -> impl Iterator<Item = i32> {
        let Rect { y0, y1, .. } = self.region;
        (y0..y1).map(move |y| if self.y_axis == YAxis::Up { y0 + y1 - 1 - y } else { y })
    }

    /// The sample of `setup` that fills a slot. A draw with fewer samples fills several slots with each.
    pub fn sample(self, setup: &Setup, slot: usize) -> usize {
        slot * setup.rasterizer.samples() / self.slots
    }

    /// The depth of what is visible in a slot, as the depth test saw it (DEPTH-4).
    pub fn depth(self, visible: &Setup, pixel: Pixel, slot: usize) -> i128 {
        let point = visible.rasterizer.grid.sample_of(pixel, self.sample(visible, slot));
        visible.value_at(Channel::DEPTH, point).code
    }

    /// The pixels of row `y`, each with its samples.
    pub fn pixels<'a>(
        self,
        y: i32,
        row: &'a [Sample<'a>],
    ) -> impl Iterator<Item = (Pixel, &'a [Sample<'a>])> {
        (self.region.x0..).map(move |x| Pixel { x, y }).zip(row.chunks(self.slots))
    }
}

/// One sample once the whole scene is drawn. Its depth and attributes follow from `visible` in closed form.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sample<'a> {
    /// The last triangle that covered it and passed the depth test.
    pub visible: Option<&'a Setup>,
    /// How many triangles covered it, before the depth test.
    pub hits: u32,
}

/// Takes a row's y and its samples: `slots` for each pixel, toward +x.
pub(crate) type RowVisitor<'a> = dyn FnMut(i32, &[Sample]) -> Result<()> + 'a;

/// A way to resolve visibility.
pub(crate) trait Rows {
    fn window(&self) -> Window;

    /// Gives `visit` each row in the order of [`Window::rows`]. A picture may ask more than once.
    fn for_each_row(&self, visit: &mut RowVisitor) -> Result<()>;

    /// Whether some sample is covered more than once. It is known once the rows have been given.
    fn has_overlap(&self) -> bool;
}
