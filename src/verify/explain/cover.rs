//! Tiles, edge values and ties at one pixel, in words.

use super::{
    page::{Page, hex, list, named, position},
    setup::{pixels, side, tie_rule},
};
use crate::{
    model::{EdgeValue, Setup, TileClass, Unit},
    profile::{EdgeOverflow, Order, Pixel, Point, Rect, Size},
};

/// Why a sample passes the three edge tests, or does not.
pub(super) struct Decision {
    pub passes: bool,
    pub rule: &'static str,
    /// It follows the sample's name.
    pub reason: String,
}

pub(super) fn describe(page: &mut Page, setup: &Setup, pixel: Pixel) {
    let rasterizer = &setup.rasterizer;
    if !setup.bounds.contains(pixel) {
        page.line("COVER-4", "box", "the pixel is outside it, so the edge values below decide nothing");
    } else if !setup.is_polygon() {
        tiles(page, setup, pixel);
    }
    let shift = rasterizer.grid.shift();
    if shift > 0 {
        page.line(
            "SAMPLE-4",
            "shift",
            format_args!("{shift}: samples lie on a finer grid, so C is shifted left"),
        );
    }
    let bits = rasterizer.profile.edge.bits.unwrap_or(rasterizer.widths().edge.bits);
    let rule = if rasterizer.profile.edge.drop_bits > 0 { "COVER-2" } else { "COVER-1" };
    for sample in 0..rasterizer.samples() {
        let point = rasterizer.grid.sample_of(pixel, sample);
        let values = [0, 1, 2].map(|k| setup.edge_value(k, point).0);
        let shown = list((0..3).map(|k| format!("e{k} = {}", hex(values[k], bits))));
        page.line(rule, format_args!("sample {sample}"), format_args!("{}: {shown}", position(setup, point)));
        let true_values = [0, 1, 2].map(|k| setup.true_edge_value(k, point));
        if true_values != values {
            page.more(format_args!("with no bit dropped or wrapped they would be {}", list(true_values)));
        }
        let Decision { passes, rule, reason } = decide(setup, pixel, sample);
        page.line(rule, "", format_args!("{}: it is {reason}", if passes { "passes" } else { "fails" }));
    }
    let helper = if is_helper(setup, pixel) { ": a helper pixel of its quad" } else { "" };
    page.line("COVER-5", "mask", format_args!("{}{helper}", hex(setup.mask_at(pixel).0.into(), 32)));
}

/// The tiles round the pixel that the walk tests, outermost first.
fn tiles(page: &mut Page, setup: &Setup, pixel: Pixel) {
    let traversal = &setup.rasterizer.profile.traversal;
    let rule = match traversal.order {
        Order::Rows => "WALK-3",
        Order::Zigzag => "WALK-4",
        Order::Tiled => "WALK-6",
        Order::EdgeWalk => "WALK-7",
    };
    if traversal.order != Order::Tiled {
        return page.line(rule, "walk", format_args!("{}, which tests no tiles", traversal.order));
    }
    for &size in traversal.tile.levels() {
        let tile = Rect::at(pixel.x, pixel.y, Size::square(1)).aligned(size, setup.anchor(Unit::Pixel));
        let class = setup.classify(tile);
        page.line(rule, "tile", format_args!("{size} at {}: {class}", pixels(tile)));
        if class != TileClass::Refined {
            break;
        }
    }
}

pub(super) fn is_helper(setup: &Setup, pixel: Pixel) -> bool {
    let quad = Rect::at(pixel.x & !1, pixel.y & !1, Size::QUAD);
    setup.mask_at(pixel).is_empty() && !setup.block_at(quad).is_empty()
}

pub(super) fn decide(setup: &Setup, pixel: Pixel, sample: usize) -> Decision {
    if !setup.rasterizer.enabled.has(sample) {
        return Decision { passes: false, rule: "SAMPLE-5", reason: "disabled by state.sample_mask".into() };
    }
    if setup.is_polygon() {
        let passes = setup.mask_at(pixel).has(sample);
        let side = if passes { "inside" } else { "outside" };
        let reason = format!("{side} the outline under the {} rule", setup.rasterizer.state.fill_rule);
        return Decision { passes, rule: "POLY-4", reason };
    }
    let point = setup.rasterizer.grid.sample_of(pixel, sample);
    let value = |k: usize| setup.edge_value(k, point);
    let edges = |holds: &dyn Fn(usize) -> bool| (0..3).filter(|&k| holds(k)).collect::<Vec<_>>();
    let failed = edges(&|k| !setup.edges[k].passes(value(k)));
    let outside = edges(&|k| value(k).0 < 0);
    let tied = if failed.is_empty() { edges(&|k| value(k).0 == 0) } else { failed.clone() };
    let passes = failed.is_empty();
    let (rule, reason) = if !outside.is_empty() {
        ("COVER-4", format!("outside {}", named("edge", &outside)))
    } else if tied.is_empty() {
        ("COVER-4", "inside all three edges".into())
    } else {
        let (rule, name) = tie_rule(setup);
        let sides = list(tied.iter().map(|&k| side(setup, k)));
        let owns = if passes { "owns" } else { "does not own" };
        (rule, format!("on {} ({sides}), which the triangle {owns} under {name}", named("edge", &tied)))
    };
    match distortion(setup, point, passes) {
        Some((rule, cause)) => Decision { passes, rule, reason: format!("{reason}, only because {cause}") },
        None => Decision { passes, rule, reason },
    }
}

/// The rule to blame, if true edge values would give the other outcome.
fn distortion(setup: &Setup, point: Point, passes: bool) -> Option<(&'static str, &'static str)> {
    let truly = |k: usize| setup.edges[k].passes(EdgeValue(setup.true_edge_value(k, point)));
    let edge = &setup.rasterizer.profile.edge;
    let wraps = edge.overflow == EdgeOverflow::Wrap && edge.bits.is_some();
    ((0..3).all(truly) != passes).then_some(
        match (setup.edges() != setup.true_edges, edge.drop_bits > 0, wraps) {
            (true, ..) => ("SETUP-3", "setup lost bits of the area or the coefficients"),
            (_, true, false) => ("COVER-2", "product bits were dropped"),
            (_, true, true) => ("COVER-2, COVER-3", "product bits were dropped or an edge value wrapped"),
            (_, false, _) => ("COVER-3", "an edge value wrapped"),
        },
    )
}
