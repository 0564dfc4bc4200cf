//! Visibility by a frame buffer: triangles are drawn in order, through the model's depth test.

use std::rc::Rc;

use super::rows::{RowVisitor, Rows, Sample, Window};
use crate::{
    Error, Result,
    fast::{Drawer, Engine},
    model::{Event, Setup, Unit},
    profile::Pixel,
};

/// A triangle is held only while some sample shows it.
pub(crate) struct FrameBuffer {
    window: Window,
    visible: Vec<Option<Rc<Setup>>>,
    hits: Vec<u32>,
}

impl FrameBuffer {
    /// The most that it is worth holding.
    pub const MAX_SAMPLES: usize = 1 << 26;

    pub fn draw(engine: Engine, window: Window, setups: impl Iterator<Item = Result<Setup>>) -> Result<Self> {
        let mut frame = Self::cleared(window)?;
        let mut drawer = Drawer::unordered(engine);
        for setup in setups {
            let mut setup = setup?;
            // No value depends on the box once setup is over, so the walk can keep to the window.
            setup.bounds = setup.bounds.cut(window.region);
            frame.add(&Rc::new(setup), &mut drawer)?;
        }
        Ok(frame)
    }

    fn cleared(window: Window) -> Result<Self> {
        let count = window.samples();
        let (mut visible, mut hits) = (Vec::new(), Vec::new());
        visible.try_reserve_exact(count).and(hits.try_reserve_exact(count)).map_err(|_| {
            let cause = format!("a picture of {} pixels is more than memory can hold", window.region.size());
            Error::new(cause, "draw it a row at a time with --scanline")
        })?;
        visible.resize(count, None);
        hits.resize(count, 0);
        Ok(Self { window, visible, hits })
    }

    fn add(&mut self, setup: &Rc<Setup>, drawer: &mut Drawer) -> Result<()> {
        let samples: Vec<usize> =
            (0..self.window.slots).map(|slot| self.window.sample(setup, slot)).collect();
        let walked = drawer.draw(setup, Unit::Pixel, &mut |event| {
            let Event::Block(block) = event else { return Ok(()) };
            let first = self.first_slot(Pixel { x: block.x(), y: block.y() });
            for (slot, &sample) in (first..).zip(&samples) {
                self.hits[slot] = self.hits[slot].saturating_add(block.covered[0].has(sample).into());
                if block.passed[0].has(sample) {
                    self.visible[slot] = Some(Rc::clone(setup));
                }
            }
            Ok(())
        });
        walked.map(drop)
    }

    fn first_slot(&self, pixel: Pixel) -> usize {
        let Window { region, slots, .. } = self.window;
        ((pixel.y - region.y0) as usize * region.size().width as usize + (pixel.x - region.x0) as usize)
            * slots
    }
}

impl Rows for FrameBuffer {
    fn window(&self) -> Window {
        self.window
    }

    fn for_each_row(&self, visit: &mut RowVisitor) -> Result<()> {
        let mut row = Vec::new();
        for y in self.window.rows() {
            let [first, end] = [y, y + 1].map(|y| self.first_slot(Pixel { x: self.window.region.x0, y }));
            row.clear();
            row.extend(
                (first..end).map(|n| Sample { visible: self.visible[n].as_deref(), hits: self.hits[n] }),
            );
            visit(y, &row)?;
        }
        Ok(())
    }

    fn has_overlap(&self) -> bool {
        self.hits.iter().any(|&hits| hits > 1)
    }
}
