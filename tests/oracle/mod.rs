//! A second implementation of `docs/spec/`, in unbounded integers and fractions.
//!
//! It is written from the specification alone, uses nothing from the crate, and works by other
//! means: determinants in place of edge equations, an infinitesimal nudge in place of edge
//! ownership, and brute force and sorting in place of traversal.
//!
//! Another test binary gets it with `#[path = "../oracle/mod.rs"] mod oracle;`. It then calls
//! [`draw`] for what should happen, or [`confirm::confirm`] to hold a JSON Lines trace against it.

#![allow(dead_code, reason = "each test binary uses a different part")]

mod columns;
pub mod confirm;
mod depth;
pub mod edges;
pub mod linear;
pub mod number;
pub mod reciprocal;
pub mod rectangle;
pub mod sampling;
pub mod settings;
pub mod setup;
mod snap;
pub mod table;
pub mod trace;
mod values;
pub mod walk;
pub mod widths;

use std::collections::BTreeSet;

use depth::DepthBuffer;
use sampling::{Grid, Pixel};
use settings::Settings;
use table::Row;

/// A value for which the specification demands an error, with the bits it needs if that is why.
#[derive(Clone, Debug)]
pub struct Offence {
    pub signal: String,
    pub bits: Option<i64>,
}

/// The first triangle that must end the run, and every reason why.
#[derive(Clone, Debug)]
pub struct Stop {
    pub triangle: usize,
    pub offences: Vec<Offence>,
}

/// Everything that the specification says about one triangle.
#[derive(Clone, Debug)]
pub struct Triangle {
    pub settings: Settings,
    pub row: Row,
    pub grid: Grid,
    pub snapped: snap::Snapped,
    pub setup: setup::Setup,
    pub values: values::Values,
    /// Pixels and sample indices before the depth test, and after it.
    pub covered: BTreeSet<(Pixel, usize)>,
    pub passed: BTreeSet<(Pixel, usize)>,
}

/// Draws triangles in order, each under its own profile and state.
pub fn draw<'a>(scene: impl IntoIterator<Item = (&'a Settings, &'a Row)>) -> Result<Vec<Triangle>, Stop> {
    let mut buffer = DepthBuffer::default();
    let numbered = scene.into_iter().enumerate();
    numbered
        .map(|(triangle, (settings, row))| {
            Triangle::new(settings, row, &mut buffer).map_err(|offences| Stop { triangle, offences })
        })
        .collect()
}

/// Draws a table as [`Row::parse_table`] reads it.
pub fn draw_table(settings: &Settings, table: &str) -> Result<Vec<Triangle>, Stop> {
    draw(Row::parse_table(table).iter().map(|row| (settings, row)))
}

impl Triangle {
    fn new(settings: &Settings, row: &Row, buffer: &mut DepthBuffer) -> Result<Self, Vec<Offence>> {
        let mut offences = Vec::new();
        let grid = Grid::new(settings);
        let snapped = snap::snap(settings, row, &mut offences);
        let setup = setup::setup(settings, &grid, row, &snapped, &mut offences);
        let values = values::Values::new(settings, &grid, row, &snapped, &setup);
        // PLANE-1: coefficients have no vertex 0 to start a plane from.
        let given = |name: &str| row.has(name) || (name == "inv_w" && row.has("w"));
        let has_plane =
            values.by_name.iter().any(|(name, value)| given(name) && value.linear.plane.is_some());
        if has_plane && !row.has("x") && settings.is("plane.origin", "vertex0") {
            offences.push(Offence { signal: "plane.origin".into(), bits: None });
        }
        if !offences.is_empty() {
            return Err(offences);
        }

        buffer.prepare(settings, grid.count());
        let (mut covered, mut passed) = (BTreeSet::new(), BTreeSet::new());
        for pixel in setup.bounds.pixels().filter(|_| setup.reason == "drawn") {
            for (sample, point) in grid.samples(pixel).enumerate() {
                if grid.enabled(sample) && (0..3).all(|k| setup.edges.passes(k, &point)) {
                    covered.insert((pixel, sample));
                    let depth = || values.at(settings, &setup.edges, "z", &point).code;
                    if buffer.test(settings, (pixel, sample), depth) {
                        passed.insert((pixel, sample));
                    }
                }
            }
        }
        let (settings, row) = (settings.clone(), row.clone());
        Ok(Self { settings, row, grid, snapped, setup, values, covered, passed })
    }
}

/// The two keys for which the specification refuses a profile, if it does. WIDTH-4 is left out:
/// that limit is the model's own.
pub fn refusal(settings: &Settings) -> Option<[&'static str; 2]> {
    if settings.is("position.displace", "true") {
        let grid = Grid::new(settings);
        let odd_half_step = |c: &number::Z| c.trailing_zeros() == Some(grid.shift as u64);
        let steps = |sample: sampling::Point| sample.iter().all(odd_half_step);
        if grid.samples([0, 0]).any(steps) {
            return Some(["position.displace", "position.format"]);
        }
    }
    if settings.is("traversal.order", "edge-walk") {
        if settings.is("edge.overflow", "wrap") {
            return Some(["traversal.order", "edge.overflow"]);
        }
        if !settings.is("edge.drop_bits", "0") {
            return Some(["traversal.order", "edge.drop_bits"]);
        }
    }
    None
}
