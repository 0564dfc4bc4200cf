//! Faults in the conversion of positions.

use super::List;
use crate::{
    fault::{Change, Domain, Fault},
    keyword::Keyword,
    number::{Format, Overflow, Rounding, Value, signed_bits},
    profile::{PositionOverflow, Subpixel},
    scene::{Triangle, Vertex},
};

pub(super) fn add(list: &mut List) {
    let domain = list.domain;
    let position = &domain.profile.position;
    let mut add = |name: &str, about: &str, change| {
        let fault = list.add(format!("snap.{name}"), about, change);
        let met = snaps_differently(domain, fault);
        fault.needs(met, "it snaps every input as the profile does");
    };

    for &rounding in Rounding::ALL {
        let change = Change::Snapping(Box::new(move |profile| profile.position.rounding = rounding));
        add(rounding.word(), &format!("positions round {rounding}"), change);
    }
    let own = position.rounding;
    add("twice", "positions round to one more bit first", first_rounds(1, own, |_, _| true));
    add(
        "no-sticky-bit",
        "rounding sees only the first dropped bit",
        first_rounds(1, Rounding::Floor, |_, _| true),
    );
    add(
        "y-truncated",
        "y is truncated while x is rounded",
        first_rounds(0, Rounding::Floor, |_, axis| axis == 1),
    );
    add(
        "v2-truncated",
        "vertex 2 is truncated while the others are rounded",
        first_rounds(0, Rounding::Floor, |k, _| k == 2),
    );

    let other = match position.overflow {
        PositionOverflow::Wrap => PositionOverflow::Saturate,
        _ => PositionOverflow::Wrap,
    };
    let change = Change::Snapping(Box::new(move |profile| profile.position.overflow = other));
    add("other-overflow", "positions wrap where they should saturate, or the reverse", change);

    let low_bit = 1 << u32::from(position.displace);
    add("low-bit-lost", "the grid has one fraction bit too few", each_coordinate(move |n| n & !low_bit));
    let ends = domain.vertex_range().concat();
    let (signed, displaced) = (ends.iter().any(|&end| end < 0), u32::from(position.displace));
    let bits = ends.iter().map(|&end| signed_bits(end.into())).max().unwrap_or(1) + displaced;
    let narrow =
        if signed { Format::signed(bits.max(2) - 1, 0) } else { Format::unsigned(bits.max(3) - 2, 0) };
    add(
        "top-bit-lost",
        "positions are held one bit too narrow",
        each_coordinate(move |n| narrow.wrap(n.into()) as i64),
    );
    add("negative-clamped", "negative positions become 0", each_coordinate(|n| n.max(0)));
    let displaced = i64::from(position.displace);
    add("not-displaced", "vertices are not displaced", each_coordinate(move |n| n - displaced));
}

/// The chosen coordinates, by vertex and axis, are first rounded to `extra` bits beyond the grid.
fn first_rounds(extra: u32, rounding: Rounding, chosen: fn(usize, usize) -> bool) -> Change {
    Change::Input(Box::new(move |rasterizer, triangle| {
        let format = rasterizer.profile.position.format;
        let finer = format.with_fraction(format.fraction() + extra);
        for (k, Vertex { x, y, .. }) in triangle.vertices.iter_mut().enumerate() {
            for (_, value) in [x, y].into_iter().enumerate().filter(|&(axis, _)| chosen(k, axis)) {
                let code = |format, rounding| {
                    value.convert(format, rounding, Overflow::Saturate).filter(|code| !code.overflowed)
                };
                let on_grid = code(format, Rounding::Floor) == code(format, Rounding::Ceil);
                if let Some(rounded) = code(finer, rounding).filter(|_| !on_grid) {
                    *value = Value::from_raw(rounded.code, finer.fraction());
                }
            }
        }
    }))
}

fn each_coordinate(alter: impl Fn(i64) -> i64 + 'static) -> Change {
    Change::Snapped(Box::new(move |_, snapped| {
        snapped.vertices = snapped.vertices.map(|vertex| Subpixel { x: alter(vertex.x), y: alter(vertex.y) });
    }))
}

/// Tries each sign, parity and kind of rest (NUM-2), and the ends of the range.
fn snaps_differently(domain: &Domain, fault: &Fault) -> bool {
    let (model, extra) = (&domain.bases[0], domain.limits.extra_bits);
    let Some(faulty) = fault.change.rasterizer(model) else { return false };
    let (step, fraction) = (1_i64 << extra, domain.profile.position.format.fraction() + extra);
    let rests = [0, 1, step / 2 - 1, step / 2, step / 2 + 1, step - 1];
    (0..2).any(|axis| {
        let ([least, greatest], visible) = (domain.ports[axis], domain.vertex_range()[axis]);
        let overflows =
            [least, greatest].into_iter().filter(|&code| !domain.profile.position.format.holds(code.into()));
        let codes = visible.into_iter().flat_map(|end| end - 2..=end + 1).chain(overflows);
        let mut inputs = codes.flat_map(|code| rests.map(|rest| code * step + rest));
        inputs.any(|input| {
            let value = Value::from_raw(input.into(), fraction);
            let other = Value::from_raw(domain.range[1 - axis][1].into(), fraction - extra);
            let vertex = if axis == 0 { Vertex::new(value, other) } else { Vertex::new(other, value) };
            let triangle = Triangle::new(0, [vertex.clone(), vertex.clone(), vertex]);
            let both = model.snap(&triangle).ok().zip(fault.change.snap(&faulty, &triangle));
            (least * step..=greatest * step).contains(&input)
                && both.is_some_and(|(a, b)| a.vertices != b.vertices)
        })
    })
}
