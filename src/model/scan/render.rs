//! The scanline renderer: a whole scene, a row at a time, with a depth buffer of one row (SCAN-3).

use std::sync::Arc;

use super::{EdgeTable, Shape};
use crate::{
    Result,
    model::Setup,
    profile::{Channel, DepthTest, FillRule, Pixel, Rect, TieRule},
};

/// A scene that is ready to be scanned. Its memory grows with the triangles, and not with the screen.
#[derive(Debug)]
pub(crate) struct Scanlines {
    region: Rect,
    items: Vec<Item>,
}

#[derive(Debug)]
struct Item {
    setup: Setup,
    /// The part of its box that is in the region.
    bounds: Rect,
    /// `None` if no outline says what it covers.
    shape: Option<Arc<Shape>>,
    /// How many times the depth buffer has been cleared before it (DEPTH-3).
    clears: u64,
}

/// One covered sample of the row being scanned.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit<'a> {
    pub setup: &'a Setup,
    pub x: i32,
    pub sample: usize,
    /// Whether it passed the depth test.
    pub passed: bool,
}

/// A scan in progress.
pub(crate) struct Scan<'a> {
    scene: &'a Scanlines,
    table: EdgeTable,
    /// The most samples that a pixel has.
    samples: usize,
    /// For each sample of the row: the clear since which its depth was stored, and that depth.
    depths: Vec<Option<(u64, i128)>>,
}

impl Scanlines {
    /// Keeps the triangles whose boxes reach into `region`.
    pub fn new(region: Rect, setups: impl Iterator<Item = Result<Setup>>) -> Result<Self> {
        let (mut items, mut clears, mut cleared_for) = (Vec::new(), 0, None);
        for setup in setups {
            let setup = setup?;
            let rasterizer = &setup.rasterizer;
            let wanted = (rasterizer.screen, rasterizer.samples(), rasterizer.depth.clear);
            clears += u64::from(cleared_for.replace(wanted) != Some(wanted));
            let bounds = setup.bounds.cut(region);
            if setup.dropped.is_none() && !bounds.is_empty() {
                items.push(Item { shape: shape_of(&setup), setup, bounds, clears });
            }
        }
        Ok(Self { region, items })
    }

    /// Starts at the region's row of least y, or else at that of greatest y.
    pub fn scan(&self, toward_plus_y: bool) -> Scan<'_> {
        let mut table = EdgeTable::new(toward_plus_y);
        for (number, Item { setup, bounds, shape, .. }) in self.items.iter().enumerate() {
            match shape {
                Some(shape) => table.add_shape(number, shape, &setup.rasterizer.grid, *bounds),
                None => table.add(number, 0, [bounds.y0, bounds.y1 - 1]),
            }
        }
        let samples = self.items.iter().map(|item| item.setup.rasterizer.samples()).max().unwrap_or(1);
        Scan { scene: self, table, samples, depths: vec![None; self.region.size().width as usize * samples] }
    }
}

/// SCAN-4.
fn shape_of(setup: &Setup) -> Option<Arc<Shape>> {
    let (rasterizer, vertices) = (&setup.rasterizer, &setup.snapped.vertices);
    let is_true = rasterizer.profile.corners_decide()
        && !matches!(rasterizer.profile.edge.tie_rule, TieRule::Edges(_))
        && crate::model::polygon::area(vertices) != 0
        && setup.edges() == setup.true_edges;
    setup
        .shape
        .clone()
        .or_else(|| is_true.then(|| Arc::new(Shape::new(rasterizer, vertices, FillRule::NonZero))))
}

impl<'a> Scan<'a> {
    /// Moves on to row `y`, and gives `visit` its covered samples, triangle by triangle in the scene's order.
    pub fn row(&mut self, y: i32, mut visit: impl FnMut(Hit<'a>)) {
        self.depths.fill(None);
        for active in self.table.advance(y) {
            let item @ Item { setup, bounds, .. } = &self.scene.items[active[0].shape];
            let rasterizer = &setup.rasterizer;
            for sample in (0..rasterizer.samples()).filter(|&sample| rasterizer.enabled.has(sample)) {
                let sides = active.iter().map(|entry| entry.side);
                let spans = match &item.shape {
                    Some(shape) => shape.spans(rasterizer, sides, (y, sample), *bounds),
                    None => {
                        let covered = |&x: &i32| setup.mask_at(Pixel { x, y }).has(sample);
                        (bounds.x0..bounds.x1).filter(covered).map(|x| [x, x + 1]).collect()
                    }
                };
                for x in spans.into_iter().flat_map(|[start, end]| start..end) {
                    let stored =
                        &mut self.depths[(x - self.scene.region.x0) as usize * self.samples + sample];
                    visit(Hit { setup, x, sample, passed: item.test(Pixel { x, y }, sample, stored) });
                }
            }
        }
    }
}

impl Item {
    /// DEPTH-4 and DEPTH-5.
    fn test(&self, pixel: Pixel, sample: usize, stored: &mut Option<(u64, i128)>) -> bool {
        let rasterizer = &self.setup.rasterizer;
        if rasterizer.state.depth_test == DepthTest::Off {
            return true;
        }
        let depth = self.setup.value_at(Channel::DEPTH, rasterizer.grid.sample_of(pixel, sample)).code;
        let current = stored.filter(|&(clears, _)| clears == self.clears);
        let passes = rasterizer
            .state
            .depth_test
            .passes(depth, current.map_or(rasterizer.depth.clear, |(_, code)| code));
        if passes && rasterizer.state.depth_write {
            *stored = Some((self.clears, depth));
        }
        passes
    }
}
