//! Interpolation in words: what setup prepares, and each step at a point.

use super::page::{Page, code, fraction, hex, list, named, position, valued};
use crate::{
    model::{
        Flags, Interpolated, Setup,
        reciprocal::{self, Step},
    },
    number::{Ratio, Wide},
    profile::{Channel, Encoding, Kind, Location, Mode, Pixel, Point, Provoking, Reciprocal},
};

/// The values that vary across the triangle.
fn varying(setup: &Setup) -> Vec<(usize, &Channel)> {
    let channels = setup.rasterizer.given_channels().map(|n| (n, &setup.rasterizer.channels[n]));
    channels.filter(|(_, channel)| channel.kind != Kind::Flat).collect()
}

/// The reciprocal of the area, products, planes and the depth bias.
pub(super) fn prepared(page: &mut Page, setup: &Setup) {
    let (rasterizer, interpolants) = (&setup.rasterizer, &setup.interpolants);
    let (profile, varying) = (&rasterizer.profile, varying(setup));
    let mode = profile.interpolation.mode;
    if mode != Mode::Exact && interpolants.area_reciprocal.is_some() && !varying.is_empty() {
        divide(page, setup, "1/|S|", setup.area.abs(), profile.reciprocal.area);
        for &(n, channel) in varying.iter().filter(|(_, channel)| channel.kind == Kind::Perspective) {
            let format = channel.linear.value.format;
            let products = list(interpolants.linear[n].map(|product| code(product, format)));
            page.line("INTERP-7", product_name(channel), format_args!("{products} in {format}"));
        }
        if mode == Mode::Plane {
            let origin = position(setup, interpolants.origin);
            page.line(
                "PLANE-1",
                "origin",
                format_args!("{origin} (plane.origin = {})", profile.plane.origin),
            );
            for &(n, channel) in &varying {
                plane(page, setup, n, channel);
            }
        }
        if interpolants.overflowed {
            page.line("INTERP-8", "flags", "1: a product, start value or gradient overflowed");
        }
    }
    let state = &rasterizer.state;
    if state.depth_bias != 0 || rasterizer.depth.slope != 0 {
        let (constant, slope) = (state.depth_bias, &state.depth_slope_bias.0);
        let bias = code(interpolants.bias, rasterizer.bias_format());
        page.line("DEPTH-1", "z.bias", format_args!("{constant} + {slope} * the steeper slope -> {bias}"));
    }
}

fn product_name(channel: &Channel) -> String {
    format!("{}{}", channel.name, if channel.kind == Kind::Perspective { "/w" } else { "" })
}

fn plane(page: &mut Page, setup: &Setup, n: usize, channel: &Channel) {
    let (plane, linear) = (setup.interpolants.planes[n], &channel.linear);
    let held = |encoding: Encoding| format!("in {}, {}", encoding.format, encoding.rounding);
    let [dx, dy] = [plane.dx, plane.dy].map(|gradient| code(gradient, linear.gradient.format));
    page.line(
        "PLANE-2",
        product_name(channel),
        format_args!("dx = {dx}, dy = {dy} {}", held(linear.gradient)),
    );
    page.line(
        "PLANE-3",
        "",
        format_args!("start = {} {}", code(plane.start, linear.start.format), held(linear.start)),
    );
}

/// The reciprocal of `d`, with each step of a table.
fn divide(page: &mut Page, setup: &Setup, label: &str, d: i128, method: Reciprocal) {
    let rounding = setup.rasterizer.profile.reciprocal.rounding;
    let rule = match method {
        Reciprocal::Exact => return page.line("RECIP-1", label, format_args!("1 / {d}, exactly")),
        Reciprocal::Divide { .. } => "RECIP-2",
        Reciprocal::Fixed { .. } => "RECIP-3",
        Reciprocal::Table { .. } => "RECIP-4",
    };
    let number = |n: Wide| hex(n.as_i128(), 0);
    let mut steps = Vec::new();
    let result = reciprocal::observed(d, method, rounding, |step| {
        steps.push(match step {
            Step::Lookup { mantissa, row, entry, seed } => format!(
                "m = {}; table row {} holds {}, so r = {}",
                number(mantissa),
                number(row.into()),
                number(entry),
                number(seed)
            ),
            Step::Newton { product, result } => {
                format!("Newton step {}: t = {}, r = {}", steps.len(), number(product), number(result))
            }
        });
    });
    let (r, e) = (number(result.numerator), -result.exponent);
    page.line(rule, label, format_args!("1 / {d} -> r / 2^e with r = {r}, e = {e}, {rounding}"));
    steps.iter().for_each(|step| page.more(step));
}

/// Each value at each of its locations in the pixel.
pub(super) fn describe(page: &mut Page, setup: &Setup, pixel: Pixel) {
    let (rasterizer, covered) = (&setup.rasterizer, setup.mask_at(pixel));
    let mut places: Vec<(Point, Vec<usize>)> = Vec::new();
    for channel in rasterizer.given_channels() {
        for sample in (0..rasterizer.samples()).filter(|&sample| covered.is_empty() || covered.has(sample)) {
            let point = setup.location(channel, pixel, sample);
            match places.iter_mut().find(|(known, _)| *known == point) {
                Some((_, channels)) if channels.contains(&channel) => {}
                Some((_, channels)) => channels.push(channel),
                None => places.push((point, vec![channel])),
            }
        }
    }
    for (point, channels) in places {
        let samples =
            (0..rasterizer.samples()).filter(|&sample| rasterizer.grid.sample_of(pixel, sample) == point);
        let centroid = channels.iter().any(|&n| rasterizer.channels[n].location == Location::Centroid);
        let place = match point == rasterizer.grid.reference_of(pixel) {
            true => "the reference point".into(),
            false => named("sample", &samples.collect::<Vec<_>>()),
        };
        let centroid = if centroid { ", the centroid" } else { "" };
        let mode = rasterizer.profile.interpolation.mode;
        page.line(
            "INTERP-4",
            "at",
            format_args!("{}, {place}{centroid}; {mode} mode", position(setup, point)),
        );
        if setup.interpolants.area_reciprocal.is_some() {
            shared(page, setup, pixel, point, &channels);
        }
        let shown_as_q = corrected(setup, &channels).is_some();
        for channel in channels.into_iter().filter(|&channel| channel != Channel::INV_W || !shown_as_q) {
            value(page, setup, channel, point);
        }
    }
}

/// The steps that all `channels` at a point have in common.
fn shared(page: &mut Page, setup: &Setup, pixel: Pixel, point: Point, channels: &[usize]) {
    let rasterizer = &setup.rasterizer;
    let mode = rasterizer.profile.interpolation.mode;
    let is_sample = (0..rasterizer.samples()).any(|sample| rasterizer.grid.sample_of(pixel, sample) == point);
    let values = [0, 1, 2].map(|k| match mode {
        Mode::Exact => setup.true_edge_value(k, point),
        _ => setup.edge_value(k, point).0,
    });
    if mode != Mode::Plane && !is_sample {
        let bits = rasterizer.profile.edge.bits.unwrap_or(rasterizer.widths().edge.bits);
        page.line("COVER-1", "", list((0..3).map(|k| format!("e{k} = {}", hex(values[k], bits)))));
    }
    if mode == Mode::Barycentric {
        let Encoding { format, rounding, .. } = rasterizer.weight;
        for k in [1, 2] {
            let weight = setup.weight(k, point);
            let overflowed = if weight.overflowed { ", overflowed" } else { "" };
            let text =
                format!("e{k} / |S| -> {} in {format}, {rounding}{overflowed}", valued(weight.code, format));
            page.line("BARY-1", format_args!("w{k}"), text);
        }
    }
    let formula = match mode {
        Mode::Exact => {
            "each value is sum(ak ek) / sum(ek), or sum(ak qk ek) / sum(qk ek) under perspective".into()
        }
        Mode::Barycentric => "each linear value is a0 + w1 (a1 - a0) + w2 (a2 - a0)".into(),
        Mode::Plane => {
            let origin = setup.interpolants.origin;
            let offset = position(setup, Point { x: point.x - origin.x, y: point.y - origin.y });
            format!("each linear value is start + dx X + dy Y, with (X, Y) = {offset} from the origin")
        }
    };
    page.more(formula);
    if let Some(channel) = corrected(setup, channels) {
        let [_, q] = setup.product_and_inv_w(channel, point);
        let encoding = rasterizer.channels[Channel::INV_W].linear.value;
        let text = rounded(setup.linear(Channel::INV_W, point).0, encoding, 0, q);
        page.line(linear_rule(mode), "inv_w", format_args!("q = {text}"));
        if q.code > 0 {
            divide(page, setup, "1/q", q.code, rasterizer.profile.reciprocal.w);
        }
    }
}

/// The first of `channels` that INTERP-7 divides by interpolated 1/w.
fn corrected(setup: &Setup, channels: &[usize]) -> Option<usize> {
    let rasterizer = &setup.rasterizer;
    let divides =
        rasterizer.profile.interpolation.mode != Mode::Exact && setup.interpolants.area_reciprocal.is_some();
    channels.iter().copied().find(|&n| divides && rasterizer.channels[n].kind == Kind::Perspective)
}

fn linear_rule(mode: Mode) -> &'static str {
    if mode == Mode::Plane { "PLANE-4" } else { "BARY-2" }
}

fn value(page: &mut Page, setup: &Setup, n: usize, point: Point) {
    let channel = &setup.rasterizer.channels[n];
    let interpolation = &setup.rasterizer.profile.interpolation;
    let (unrounded, result) = (setup.unrounded(n, point).0, setup.value_at(n, point));
    let quotient = || format!("{} / {} = ", unrounded.numerator, unrounded.denominator);
    let (rule, source) = match (channel.kind, interpolation.mode) {
        (Kind::Flat, _) if interpolation.provoking == Provoking::First => {
            ("INTERP-3", "flat, from v0: ".into())
        }
        (Kind::Flat, _) => ("INTERP-3", "flat, from v2: ".into()),
        _ if setup.interpolants.area_reciprocal.is_none() => ("INTERP-9", "no area, so from v0: ".into()),
        (Kind::Linear, Mode::Exact) => ("INTERP-5", quotient()),
        (Kind::Perspective, Mode::Exact) if result.flags.0 & Flags::BEHIND.0 != 0 => {
            ("INTERP-6", String::new())
        }
        (Kind::Perspective, Mode::Exact) => ("INTERP-6", quotient()),
        (Kind::Linear, mode) => (linear_rule(mode), String::new()),
        (Kind::Perspective, mode) => {
            let [p, _] = setup.product_and_inv_w(n, point);
            let text = rounded(setup.linear(n, point).0, channel.linear.value, 0, p);
            page.line(linear_rule(mode), product_name(channel), format_args!("p = {text}"));
            ("INTERP-7", "p / q = ".into())
        }
    };
    let bias = if n == Channel::DEPTH { setup.interpolants.bias } else { 0 };
    page.line(
        rule,
        &channel.name,
        format_args!("{source}{}", rounded(unrounded, channel.value, bias, result)),
    );
}

/// From a number of codes, through rounding, bias and narrowing, to the `result`.
fn rounded(unrounded: Ratio, encoding: Encoding, bias: i128, result: Interpolated) -> String {
    let mut text = String::new();
    let whole = unrounded.round(encoding.rounding);
    if fraction(unrounded) != whole.to_string() {
        text += &format!("{} -> {} -> ", fraction(unrounded), encoding.rounding);
    }
    if bias != 0 {
        text += &format!("{whole} {bias:+} bias (DEPTH-2) -> ");
    }
    if whole + bias != result.code {
        text +=
            &format!("{} is outside {}, so {} (NUM-3) -> ", whole + bias, encoding.format, encoding.overflow);
    }
    text += &valued(result.code, encoding.format);
    let flags = [(Flags::OVERFLOW, "overflow"), (Flags::BEHIND, "the denominator is not positive")];
    if result.flags.0 != 0 {
        let raised = flags.iter().filter(|(flag, _)| result.flags.0 & flag.0 != 0).map(|(_, words)| words);
        text += &format!("; flags {}: {} (INTERP-8)", result.flags.0, list(raised));
    }
    text
}
