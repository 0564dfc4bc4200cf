//! Visibility by the scanline renderer, which holds the triangles and one row of the picture.

use std::cell::Cell;

use super::rows::{RowVisitor, Rows, Sample, Window};
use crate::{
    Result,
    model::{Hit, Scanlines, Setup},
    profile::YAxis,
};

pub(crate) struct ScannedRows {
    window: Window,
    scene: Scanlines,
    /// Whether a row so far had a sample that is covered more than once.
    overlap: Cell<bool>,
}

impl ScannedRows {
    pub fn new(window: Window, setups: impl Iterator<Item = Result<Setup>>) -> Result<Self> {
        Ok(Self { window, scene: Scanlines::new(window.region, setups)?, overlap: Cell::new(false) })
    }
}

impl Rows for ScannedRows {
    fn window(&self) -> Window {
        self.window
    }

    fn for_each_row(&self, visit: &mut RowVisitor) -> Result<()> {
        let Window { region, slots, y_axis } = self.window;
        let mut scan = self.scene.scan(y_axis == YAxis::Down);
        let mut row = vec![Sample::default(); region.size().width as usize * slots];
        for y in self.window.rows() {
            row.fill(Sample::default());
            scan.row(y, |Hit { setup, x, sample, passed }| {
                for slot in (0..slots).filter(|&slot| self.window.sample(setup, slot) == sample) {
                    let resolved = &mut row[(x - region.x0) as usize * slots + slot];
                    self.overlap.set(self.overlap.get() || resolved.hits > 0);
                    resolved.hits = resolved.hits.saturating_add(1);
                    resolved.visible = passed.then_some(setup).or(resolved.visible);
                }
            });
            visit(y, &row)?;
        }
        Ok(())
    }

    fn has_overlap(&self) -> bool {
        self.overlap.get()
    }
}
