//! Snapping and setup in words.

use super::page::{Page, code, hex, list, named, position};
use crate::{
    model::Setup,
    number::Value,
    profile::{Channel, Rect, Setting, TieRule, Winding, YAxis, plain},
    scene::{Triangle, Vertex, W},
};

pub(super) fn snapping(page: &mut Page, triangle: &Triangle, setup: &Setup) {
    let (rasterizer, snapped) = (&setup.rasterizer, &setup.snapped);
    let (profile, grid) = (&rasterizer.profile, &rasterizer.grid);
    let planes: Vec<_> = (0..8).filter(|plane| triangle.piece.planes >> plane & 1 == 1).collect();
    if !planes.is_empty() {
        page.line("CLIP-2", "clipped", format_args!("by {}", named("plane", &planes)));
    }
    if triangle.piece.is_clipped_away() {
        return;
    }
    if triangle.coefficients.is_none() {
        page.line(
            "SNAP-1",
            "position",
            format_args!("{}, {}", profile.position.format, profile.position.rounding),
        );
        if grid.displaced {
            page.line("SNAP-2", "", format_args!("then moved half a step, to {}", grid.vertex));
        }
        for (k, (input, &vertex)) in triangle.vertices.iter().zip(&snapped.vertices).enumerate() {
            let codes = list([vertex.x, vertex.y].map(|n| code(n.into(), grid.vertex)));
            let result = format!(" -> {codes} = {}", position(setup, grid.point_of(vertex)));
            let result = if snapped.finite { &result } else { "" };
            page.line("", format_args!("v{k}"), format_args!("({}, {}){result}", input.x, input.y));
        }
    }
    for channel in rasterizer.given_channels() {
        let Channel { name, value, .. } = &rasterizer.channels[channel];
        let (rule, rounding) = match channel {
            Channel::DEPTH => ("SNAP-4", profile.depth.rounding),
            Channel::INV_W => ("SNAP-5", value.rounding),
            _ => ("SNAP-6", value.rounding),
        };
        let inputs = list(triangle.vertices.iter().map(|vertex| input(vertex, channel)));
        let codes = format!(" -> {}", list(snapped.codes[channel].map(|n| code(n, value.format))));
        let codes = if snapped.finite { &codes } else { "" };
        page.line(rule, name, format_args!("{inputs}{codes} in {}, {rounding}", value.format));
    }
    if snapped.overflowed {
        page.line(
            "SNAP-7",
            "flags",
            "1: a value did not fit its format, and was saturated or wrapped (NUM-3)",
        );
    }
}

fn input(vertex: &Vertex, channel: usize) -> String {
    let value = match (channel, &vertex.w) {
        (Channel::DEPTH, _) => vertex.z.as_ref(),
        (Channel::INV_W, Some(W::Direct(w))) => return format!("1/{w}"),
        (Channel::INV_W, Some(W::Inverse(inv_w))) => Some(inv_w),
        _ => channel.checked_sub(Channel::FIRST_ATTRIBUTE).and_then(|n| vertex.attributes.get(n)),
    };
    value.unwrap_or(&Value::ZERO).to_string()
}

pub(super) fn geometry(page: &mut Page, setup: &Setup) {
    if let Some(outline) = &setup.snapped.outline {
        let corners = outline.iter().map(|&vertex| position(setup, setup.rasterizer.grid.point_of(vertex)));
        page.line("SNAP-1", "outline", list(corners));
        page.line("POLY-6", "polygon", "it crosses itself, so v0 to v2 and their edges only span its values");
    }
    area(page, setup);
    edges(page, setup);
    let (whole, bounds) = (whole_box(setup), setup.bounds);
    let rounding = plain(&setup.rasterizer.profile.setup.r#box.to_json());
    match setup.snapped.coefficients {
        None => page.line("SETUP-4", "box", format_args!("{} (setup.box = {rounding})", pixels(whole))),
        Some(_) => page.line("SETUP-7", "box", pixels(whole)),
    }
    if whole != bounds {
        let scissor =
            setup.rasterizer.state.scissor.map(|rect| format!(" and the scissor ({})", pixels(rect)));
        let limits = format!("the screen{}", scissor.unwrap_or_default());
        page.line("SETUP-5", "", format_args!("cut to {limits}: {}", pixels(bounds)));
    }
}

/// The box before SETUP-5. Ends that are off every screen are pulled in.
pub(super) fn whole_box(setup: &Setup) -> Rect {
    let rasterizer = &setup.rasterizer;
    match &setup.snapped.coefficients {
        Some(given) => given.bounds.unwrap_or(rasterizer.screen),
        None => {
            let rounding = rasterizer.profile.setup.r#box;
            let vertices =
                setup.snapped.outline.as_deref().map_or(&setup.snapped.vertices[..], Vec::as_slice);
            rasterizer.grid.bounding_box(vertices, rounding).unwrap_or_default()
        }
    }
}

pub(super) fn pixels(rect: Rect) -> String {
    let range = |first: i32, end: i32| match (first < 0, end <= 0) {
        (_, true) => "below 0".into(),
        (true, _) => format!("below 0 to {}", end - 1),
        _ => format!("{first} to {}", end - 1),
    };
    if rect.is_empty() {
        "no pixel".into()
    } else {
        format!("x {}, y {}", range(rect.x0, rect.x1), range(rect.y0, rect.y1))
    }
}

fn area(page: &mut Page, setup: &Setup) {
    let rasterizer = &setup.rasterizer;
    let unit = &rasterizer.profile.setup;
    let area = hex(setup.area, unit.area_bits.unwrap_or(rasterizer.widths().area.bits));
    if setup.snapped.coefficients.is_some() {
        return page.line(
            "SETUP-7",
            "area",
            format_args!("S = {area}, the sum of the given C; front-facing"),
        );
    }
    page.line("SETUP-1", "area", format_args!("S = {area}, doubled"));
    let magnitude: i128 = setup.true_edges.iter().map(|[.., c]| c).sum();
    if magnitude != setup.area.abs() {
        page.more(format_args!("bits were dropped or wrapped: the true |S| is {magnitude}"));
    }
    let front = rasterizer.state.front;
    let winding = match (setup.area, setup.front == (front == Winding::Clockwise)) {
        (0, _) => "no winding",
        (_, true) => "clockwise on the screen",
        (_, false) => "counter-clockwise on the screen",
    };
    let y_axis = rasterizer.profile.screen.y_axis;
    page.line(
        "SETUP-2",
        "facing",
        format_args!("{winding} (y {y_axis}); front is {front}, so it is {}", facing(setup)),
    );
}

pub(super) fn facing(setup: &Setup) -> &'static str {
    if setup.front { "front-facing" } else { "back-facing" }
}

fn edges(page: &mut Page, setup: &Setup) {
    let (unit, widths) = (&setup.rasterizer.profile.setup, setup.rasterizer.widths());
    let slope = unit.coefficient_bits.unwrap_or(widths.coefficient.bits);
    let constant = unit.constant_bits.unwrap_or(widths.constant.bits);
    let given = setup.snapped.coefficients.is_some();
    for (k, [a, b, c]) in setup.edges().into_iter().enumerate() {
        let text = format!("A = {}, B = {}, C = {}", hex(a, slope), hex(b, slope), hex(c, constant));
        page.line(if given { "SETUP-7" } else { "SETUP-3" }, format_args!("edge{k}"), text);
        if setup.true_edges[k] != [a, b, c] {
            page.more(format_args!("with no register narrowed they would be {}", list(setup.true_edges[k])));
        }
    }
    if setup.area < 0 && !given {
        page.more("all negated, since S < 0");
    }
    let owned = |k: usize| if setup.edges[k].owned { "owned" } else { "not owned" };
    let edges = (0..3).map(|k| format!("edge{k} {} ({})", owned(k), side(setup, k)));
    let (rule, name) = tie_rule(setup);
    page.line(rule, "ties", format_args!("{name}: {}", list(edges)));
}

/// Where on the screen edge `k` lies, in the words of the rules TIE.
pub(super) fn side(setup: &Setup, k: usize) -> &'static str {
    let down = setup.rasterizer.profile.screen.y_axis == YAxis::Down;
    match (setup.edges[k].a, setup.edges[k].b) {
        (1.., _) => "left",
        (..=-1, _) => "right",
        (_, 0) => "zero-length",
        (_, b) if (b > 0) == down => "top",
        _ => "bottom",
    }
}

/// The number and the name of the profile's tie rule.
pub(super) fn tie_rule(setup: &Setup) -> (&'static str, String) {
    let rule = setup.rasterizer.profile.edge.tie_rule;
    let number = match rule {
        TieRule::Sides { .. } => "TIE-1",
        TieRule::Inclusive => "TIE-2",
        TieRule::Exclusive => "TIE-3",
        TieRule::Direction { .. } => "TIE-4",
        TieRule::Point { .. } => "TIE-5",
        TieRule::Edges(_) => "TIE-6",
    };
    (number, plain(&rule.to_json()))
}
