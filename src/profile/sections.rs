//! Every key of a profile, with its default.

use super::{
    choices::*, floats::Floats, pattern::Pattern, reciprocal::Reciprocal, rect::Size, setting::section,
};
use crate::{
    Error, Result,
    number::{Format, Overflow, Rounding},
};

section! {
    /// Rules PRIM.
    Assembly {
        /// The convention that orders the vertices of strips and fans. `auto` is `interpolation.provoking`.
        order: Option<Provoking> = None;
    }
}

section! {
    /// Rules CLIP.
    Clip {
        /// The range of clip-space z that is in view.
        z: ClipZ = ClipZ::ZeroToW;
        /// The way clip-space y grows, as seen on the screen.
        y: YAxis = YAxis::Up;
        /// Clip x and y to this many times the viewport: from 1, which is no guard band, to 1024.
        guard_band: Floats<1> = Floats([1.0]) => guard_band;
    }
}

section! {
    /// Rules VIEW.
    ViewportUnit {
        /// Whether x, y and z are divided by w, or multiplied by its rounded reciprocal.
        divide: Divide = Divide::Direct;
        /// Whether positions are measured from the viewport's corner, as in Direct3D, or from its centre.
        formula: ViewportFormula = ViewportFormula::Corner;
    }
}

section! {
    /// Rules SNAP.
    Position {
        /// The grid that vertices snap to: up to 32 bits, 0 to 16 of them fraction.
        format: Format = Format::signed(16, 8) => position_format;
        /// How a vertex is rounded to the grid.
        rounding: Rounding = Rounding::NearestEven;
        /// What becomes of a position that is out of range or not finite.
        overflow: PositionOverflow = PositionOverflow::Error;
        /// Move snapped vertices by half a grid step, so that none lies on a sample.
        displace: bool = false;
    }
}

section! {
    Screen {
        /// The way y grows. "Top" and "clockwise" always mean as seen on the screen.
        y_axis: YAxis = YAxis::Down;
    }
}

section! {
    /// Rules SAMPLE.
    Sampling {
        /// The pixel's reference point, round which the samples lie.
        origin: SampleOrigin = SampleOrigin::Center;
        /// `standard`, or a list of `[dx, dy]` offsets in pixels.
        pattern: Pattern = Pattern::Standard;
    }
}

section! {
    /// Rules SETUP.
    SetupUnit {
        /// `samples`, or how the low and high ends of the bounding box round, as in `floor,ceil`.
        r#box: BoxRounding = BoxRounding::Samples;
        /// Whether a triangle of zero area is dropped.
        zero_area: ZeroArea = ZeroArea::Drop;
        /// Width of A and B.
        coefficient_bits: Option<u32> = None => optional(bits::<1, 64>);
        /// Width of C.
        constant_bits: Option<u32> = None => optional(bits::<1, 112>);
        /// Width of the doubled area.
        area_bits: Option<u32> = None => optional(bits::<1, 112>);
        /// Low bits dropped from each product of the area.
        area_drop_bits: u32 = 0 => bits::<0, 32>;
    }
}

section! {
    /// Rules COVER and TIE.
    EdgeUnit {
        /// Which triangle gets a sample that lies on an edge.
        tie_rule: TieRule = TieRule::TOP_LEFT;
        /// Width of edge values.
        bits: Option<u32> = None => optional(bits::<1, 112>);
        /// What happens when an edge value, coefficient or area passes its declared width.
        overflow: EdgeOverflow = EdgeOverflow::Error;
        /// Low bits dropped from each product of an edge value.
        drop_bits: u32 = 0 => bits::<0, 32>;
    }
}

section! {
    /// Rules WALK.
    Traversal {
        /// How the bounding box is walked.
        order: Order = Order::Tiled;
        /// Tile sizes, outermost first, as in `8x8` or `64x64,16x16,4x4`.
        tile: Tiles = Tiles(vec![Size { width: 8, height: 8 }]);
        /// The order inside a tile.
        inner: InnerOrder = InnerOrder::Rows;
        /// Where the grid of tiles starts.
        anchor: Anchor = Anchor::Screen;
    }
}

section! {
    /// Rules INTERP.
    Interpolation {
        /// The arithmetic that interpolates.
        mode: Mode = Mode::Exact;
        /// Format of attributes: up to 64 bits.
        format: Format = Format::signed(16, 16) => value_format;
        /// Rounding of vertex attributes, of 1/w, and of interpolated attributes and depth.
        rounding: Rounding = Rounding::NearestEven => value_rounding;
        /// What becomes of a value that leaves its format. It is flagged either way.
        overflow: Overflow = Overflow::Saturate;
        /// Where in a pixel attributes are taken.
        location: Location = Location::Center;
        /// The vertex that gives flat attributes their value.
        provoking: Provoking = Provoking::First;
        /// Format of 1/w: up to 64 bits.
        inv_w_format: Format = Format::unsigned(8, 24) => |f| value_format(f).and_then(fixed_point);
        /// Format of an attribute times 1/w, outside `exact` mode.
        product_format: Option<Format> = None => optional(fixed_point);
    }
}

section! {
    /// Rules PLANE.
    Plane {
        /// The point at which a plane has its start value.
        origin: PlaneOrigin = PlaneOrigin::Vertex0;
        /// Format of start values.
        start_format: Option<Format> = None => optional(fixed_point);
        /// Rounding of start values.
        start_rounding: Rounding = Rounding::NearestEven => value_rounding;
        /// Format of gradients, per pixel.
        gradient_format: Option<Format> = None => optional(fixed_point);
        /// Rounding of gradients.
        gradient_rounding: Rounding = Rounding::NearestEven => value_rounding;
    }
}

section! {
    /// Rules BARY.
    Barycentric {
        /// Format of the weights.
        format: Option<Format> = None => optional(fixed_point);
        /// Rounding of the weights.
        rounding: Rounding = Rounding::NearestEven => value_rounding;
    }
}

section! {
    /// Rules RECIP.
    Reciprocals {
        /// The reciprocal of the area, outside `exact` mode.
        area: Reciprocal = Reciprocal::Exact;
        /// The reciprocal of interpolated 1/w, outside `exact` mode.
        w: Reciprocal = Reciprocal::Exact;
        /// Rounding inside both.
        rounding: Rounding = Rounding::NearestEven => value_rounding;
    }
}

section! {
    Depth {
        /// Format of depth: up to 64 bits.
        format: Format = Format::Unorm { bits: 24 } => value_format;
        /// Rounding of vertex z.
        rounding: Rounding = Rounding::NearestUp => value_rounding;
    }
}

section! {
    /// One value's own settings (INTERP-1).
    Attribute {
        /// How it varies across a triangle.
        mode: Option<Kind> = None;
        /// Its own `interpolation.format`.
        format: Option<Format> = None => optional(value_format);
        /// Its own `interpolation.rounding`.
        rounding: Option<Rounding> = None => optional(value_rounding);
        /// Its own `interpolation.overflow`.
        overflow: Option<Overflow> = None;
        /// Its own `interpolation.location`.
        location: Option<Location> = None;
        /// Its own `interpolation.product_format`.
        product_format: Option<Format> = None => optional(fixed_point);
        /// Its own `plane.start_format`.
        start_format: Option<Format> = None => optional(fixed_point);
        /// Its own `plane.start_rounding`.
        start_rounding: Option<Rounding> = None => optional(value_rounding);
        /// Its own `plane.gradient_format`.
        gradient_format: Option<Format> = None => optional(fixed_point);
        /// Its own `plane.gradient_rounding`.
        gradient_rounding: Option<Rounding> = None => optional(value_rounding);
    }
}

fn optional<T>(check: fn(T) -> Result<T>) -> impl Fn(Option<T>) -> Result<Option<T>> {
    move |value| value.map(check).transpose()
}

fn bits<const LEAST: u32, const MOST: u32>(bits: u32) -> Result<u32> {
    if (LEAST..=MOST).contains(&bits) {
        return Ok(bits);
    }
    Err(Error::new(format!("{bits} is out of range"), format!("use {LEAST} to {MOST} bits")))
}

fn guard_band(factor: Floats<1>) -> Result<Floats<1>> {
    if (1.0..=1024.0).contains(&factor.0[0]) {
        return Ok(factor);
    }
    Err(Error::new(format!("{factor} is out of range"), "use 1 to 1024: it counts viewports, not pixels"))
}

fn fixed_point(format: Format) -> Result<Format> {
    match format {
        Format::Unorm { bits } => Err(Error::new(
            format!("{format} cannot be used here"),
            format!("use a fixed-point format such as u1.{bits}"),
        )),
        _ => Ok(format),
    }
}

fn position_format(format: Format) -> Result<Format> {
    if format.bits() <= 32 && format.fraction() <= 16 {
        return fixed_point(format);
    }
    Err(Error::new(
        format!("{format} is too wide for a position"),
        "use up to 32 bits, at most 16 of them fraction",
    ))
}

fn value_format(format: Format) -> Result<Format> {
    if format.bits() <= 64 {
        return Ok(format);
    }
    Err(Error::new(format!("{format} has {} bits", format.bits()), "use up to 64"))
}

fn value_rounding(rounding: Rounding) -> Result<Rounding> {
    if rounding != Rounding::AddHalfTowardZero {
        return Ok(rounding);
    }
    Err(Error::new(format!("{rounding} is for positions only"), "use nearest-up or nearest-away"))
}
