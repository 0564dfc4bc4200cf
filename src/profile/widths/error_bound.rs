//! How far a plane can be from the exact value (WIDTH-3).

use crate::{
    number::Rounding,
    profile::{Grid, Linear, PlaneOrigin, Profile, Reciprocal, Size},
};

/// The bound in codes, for triangles up to `extent` pixels across.
pub(super) fn plane_error(profile: &Profile, grid: &Grid, linear: &Linear, extent: Option<u32>) -> u64 {
    let range = two_to(grid.vertex.integer());
    let extent = extent.map_or(range, |extent| range.min(extent.into()));
    let screen = profile.state.size.unwrap_or(Size::LARGEST);
    // A box, its quads and their samples each reach a little past the vertices.
    let reach = |side: i32| match profile.plane.origin {
        PlaneOrigin::Vertex0 => extent + 4.0,
        PlaneOrigin::Box => (extent + 3.0).min(side.into()) + 2.0,
        PlaneOrigin::Screen => (range + 2.0).min(side.into()) + 2.0,
    };
    let distance = reach(screen.width) + reach(screen.height);
    let area = (extent * two_to(grid.vertex_bits()) + 1.0).powi(2);

    let codes = two_to(linear.value.format.bits());
    let one = two_to(linear.value.fraction());
    let start = unit(linear.start.rounding) * one / two_to(linear.start.fraction());
    let gradient = unit(linear.gradient.rounding) * one / two_to(linear.gradient.fraction());
    let delta = start + gradient * distance + reciprocal_error(profile, area) * codes;
    // The factor covers the rounding of the floats above.
    ((delta * (1.0 + 1e-12)).floor() + 1.0).min(codes - 1.0) as u64
}

/// The greatest relative error of the reciprocal of an integer up to `greatest`.
fn reciprocal_error(profile: &Profile, greatest: f64) -> f64 {
    let unit = unit(profile.reciprocal.rounding);
    match profile.reciprocal.area {
        Reciprocal::Exact => 0.0,
        Reciprocal::Divide { bits } => 2.0 * unit / two_to(bits),
        Reciprocal::Fixed { bits } => greatest * unit / two_to(bits),
        Reciprocal::Table { index, entry, steps, bits } => {
            let place = 1.0 / two_to(bits);
            let from_table = 1.0 / two_to(index + 1) + 2.0 * unit / two_to(entry);
            let error = (0..steps).fold(from_table, |error, _| error * error + (3.0 + error) * unit * place);
            error + (1.0 + error) * place
        }
    }
}

/// The greatest error of one rounding.
const fn unit(rounding: Rounding) -> f64 {
    if rounding.is_nearest() { 0.5 } else { 1.0 }
}

fn two_to(bits: u32) -> f64 {
    2_f64.powi(bits as i32)
}
