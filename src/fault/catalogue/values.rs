//! Faults in interpolation.

use super::{List, profile, registers, setup};
use crate::{
    fault::{Change, Domain, FACINGS, Fault, Key},
    model::Rasterizer,
    number::{Format, Overflow, Rounding},
    profile::{Channel, Kind, Location, Mode, PlaneOrigin, Provoking, Reciprocal},
};

pub(super) fn add(list: &mut List) {
    for group in [Group::Depth, Group::Attributes] {
        vertex_values(list, group);
        results(list, group);
    }
    kinds(list);
    places(list);
    datapaths(list);
}

#[derive(Clone, Copy, PartialEq)]
enum Group {
    Depth,
    Attributes,
    Both,
}

impl Group {
    /// The prefix of names, and the subject of sentences.
    const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Depth => ("z", "depth"),
            _ => ("attribute", "an attribute"),
        }
    }

    fn channels(self, rasterizer: &Rasterizer) -> Vec<usize> {
        let holds = |&channel: &usize| match channel {
            Channel::DEPTH => self != Self::Attributes,
            Channel::INV_W => false,
            _ => self != Self::Depth,
        };
        rasterizer.given_channels().filter(holds).collect()
    }

    fn each(self, alter: impl Fn(&mut Channel) + 'static) -> Change {
        registers(move |rasterizer| {
            for channel in self.channels(rasterizer) {
                alter(&mut rasterizer.channels[channel]);
            }
        })
    }

    fn codes(self, alter: impl Fn(Format, &mut [i128; 3]) + 'static) -> Change {
        Change::Snapped(Box::new(move |rasterizer, snapped| {
            for channel in self.channels(rasterizer) {
                alter(rasterizer.channels[channel].value.format, &mut snapped.codes[channel]);
            }
        }))
    }
}

impl Fault {
    /// It needs a value of the group, in some state and mode, for which `holds` is true.
    fn needs_value(
        &mut self,
        domain: &Domain,
        group: Group,
        holds: impl Fn(&Rasterizer, &Channel) -> bool,
        otherwise: &'static str,
    ) -> &mut Self {
        let variants = domain.variants(&[Key::Samples, Key::Modes]);
        let met = variants
            .iter()
            .any(|r| group.channels(r).into_iter().any(|channel| holds(r, &r.channels[channel])));
        self.needs(!group.channels(&domain.bases[0]).is_empty(), "the stimulus has no such value")
            .needs(met, otherwise)
    }

    fn needs_interpolated(&mut self, domain: &Domain, group: Group) -> &mut Self {
        self.needs_value(domain, group, |_, channel| channel.kind != Kind::Flat, "every value is flat")
    }
}

/// Floor, or the nearest if the profile already truncates.
const fn coarser(rounding: Rounding) -> Rounding {
    if matches!(rounding, Rounding::Floor | Rounding::TowardZero) {
        Rounding::NearestUp
    } else {
        Rounding::Floor
    }
}

const fn other_tie(rounding: Rounding) -> Rounding {
    if matches!(rounding, Rounding::NearestEven) { Rounding::NearestUp } else { Rounding::NearestEven }
}

fn vertex_values(list: &mut List, group: Group) {
    let domain = list.domain;
    let (prefix, subject) = group.words();
    let change = Change::Snapping(Box::new(move |profile| match group {
        Group::Depth => profile.depth.rounding = coarser(profile.depth.rounding),
        _ => {
            let shared = profile.interpolation.rounding;
            let own = profile.attributes.iter_mut().filter(|(name, _)| *name != "inv_w");
            own.for_each(|(_, own)| own.rounding = own.rounding.map(coarser));
            profile.interpolation.rounding = coarser(shared);
            profile.attributes.entry("inv_w".into()).or_default().rounding.get_or_insert(shared);
        }
    }));
    let off_grid = |_: &Rasterizer, channel: &Channel| {
        domain.limits.extra_bits > 0 || matches!(channel.value.format, Format::Unorm { .. })
    };
    list.add(
        format!("{prefix}.vertex-rounding"),
        format!("{subject} is truncated at the vertex where it should round, or the reverse"),
        change,
    )
    .needs_value(domain, group, off_grid, "inputs have no bits to round");

    let change = group.codes(|_, codes| *codes = codes.map(|code| code & !1));
    list.add(format!("{prefix}.low-bit-lost"), format!("{subject} loses its lowest bit"), change)
        .needs_value(domain, group, |_, _| true, "");
    let change = group.codes(|format, codes| {
        *codes = codes.map(|code| codes[0] + Format::signed(format.bits(), 0).wrap(code - codes[0]));
    });
    list.add(
        format!("{prefix}.difference-narrow"),
        format!("differences of {subject} lack their extra bit"),
        change,
    )
    .needs_interpolated(domain, group);
    let change = Change::Snapped(Box::new(move |rasterizer, snapped| {
        let [p, q, r] = snapped.vertices.map(|vertex| [vertex.x, vertex.y].map(i128::from));
        if (q[0] - p[0]) * (r[1] - p[1]) < (r[0] - p[0]) * (q[1] - p[1]) {
            group.channels(rasterizer).into_iter().for_each(|channel| snapped.codes[channel].swap(1, 2));
        }
    }));
    list.add(
        format!("{prefix}.not-reordered"),
        format!("two vertices are swapped to mend the winding, but {subject} is not"),
        change,
    )
    .needs_interpolated(domain, group)
    .needs(domain.shows(false), "triangles of negative area are culled");
}

fn results(list: &mut List, group: Group) {
    let domain = list.domain;
    let (prefix, subject) = group.words();
    const WHOLE: &str = "results have no bits to round";
    let change = group.each(|channel| channel.value.rounding = coarser(channel.value.rounding));
    list.add(
        format!("{prefix}.rounding"),
        format!("{subject} is truncated where it should round, or the reverse"),
        change,
    )
    .needs_value(domain, group, Rasterizer::rounds, WHOLE);
    let change = group.each(|channel| channel.value.rounding = other_tie(channel.value.rounding));
    list.add(format!("{prefix}.rounding-tie"), format!("{subject} rounds a tie the other way"), change)
        .needs_value(domain, group, Rasterizer::rounds, WHOLE);

    let change = registers(move |rasterizer| {
        for channel in group.channels(rasterizer) {
            if rasterizer.overshoots(&rasterizer.channels[channel]) {
                let overflow = &mut rasterizer.channels[channel].value.overflow;
                *overflow = if *overflow == Overflow::Wrap { Overflow::Saturate } else { Overflow::Wrap };
            }
        }
    });
    list.add(
        format!("{prefix}.other-overflow"),
        format!("{subject} wraps where multisampling overshoots, or saturates in place of that"),
        change,
    )
    .needs_value(domain, group, Rasterizer::overshoots, "no value is taken outside its triangle");
}

fn kinds(list: &mut List) {
    let domain = list.domain;
    let treats = |group: Group, from: Kind, to: Kind| {
        registers(move |rasterizer| {
            for index in group.channels(rasterizer) {
                let Channel { name, kind, .. } = &rasterizer.channels[index];
                if *kind == from && (to != Kind::Perspective || rasterizer.layout.w) {
                    rasterizer.channels[index] =
                        Channel::new(&rasterizer.profile, &rasterizer.grid, name, to);
                }
            }
        })
    };
    let is = |kind| move |_: &Rasterizer, channel: &Channel| channel.kind == kind;
    const NO_PERSPECTIVE: &str = "no attribute is perspective-correct";
    const NO_FLAT: &str = "no attribute is flat";
    let attributes = Group::Attributes;
    list.add(
        "attribute.no-perspective",
        "attributes ignore w",
        treats(attributes, Kind::Perspective, Kind::Linear),
    )
    .needs_value(domain, attributes, is(Kind::Perspective), NO_PERSPECTIVE);
    list.add(
        "attribute.flat-interpolated",
        "flat attributes are interpolated",
        treats(attributes, Kind::Flat, Kind::Linear),
    )
    .needs_value(domain, attributes, is(Kind::Flat), NO_FLAT);
    list.add(
        "z.perspective",
        "depth is corrected for perspective",
        treats(Group::Depth, Kind::Linear, Kind::Perspective),
    )
    .needs_interpolated(domain, Group::Depth)
    .needs(domain.limits.layout.w, "the stimulus has no w");
    let change = profile(|profile| {
        let provoking = &mut profile.interpolation.provoking;
        *provoking = if *provoking == Provoking::First { Provoking::Last } else { Provoking::First };
    });
    list.add("attribute.other-provoking", "flat attributes come from the other end", change).needs_value(
        domain,
        attributes,
        is(Kind::Flat),
        NO_FLAT,
    );
    let change = Change::Snapped(Box::new(|_, snapped| {
        snapped.codes[Channel::INV_W].iter_mut().for_each(|q| *q &= !1)
    }));
    list.add("attribute.inv-w-low-bit-lost", "1/w loses its lowest bit", change).needs_value(
        domain,
        attributes,
        is(Kind::Perspective),
        NO_PERSPECTIVE,
    );
}

fn places(list: &mut List) {
    let domain = list.domain;
    let at_reference = |r: &Rasterizer, channel: &Channel| {
        let all_enabled = r.enabled.count() as usize == r.samples();
        channel.kind != Kind::Flat
            && (channel.location == Location::Center
                || (channel.location == Location::Centroid && all_enabled))
    };
    const AT_SAMPLES: &str = "no value is interpolated at the reference point";
    let change = registers(|rasterizer| rasterizer.grid.reference.x -= 1 << rasterizer.grid.sample_bits);
    list.add("value.one-pixel-late", "values are those of the pixel before", change).needs_value(
        domain,
        Group::Both,
        at_reference,
        AT_SAMPLES,
    );
    let change = registers(|rasterizer| rasterizer.grid.reference.y += 1);
    list.add("value.one-step-off", "values are taken one step from the reference point", change).needs_value(
        domain,
        Group::Both,
        at_reference,
        AT_SAMPLES,
    );

    let change = Group::Attributes.each(|channel| {
        channel.location =
            if channel.location == Location::Center { Location::Centroid } else { Location::Center };
    });
    let moves = |r: &Rasterizer, channel: &Channel| {
        channel.kind != Kind::Flat
            && r.extrapolates()
            && (r.samples() > 1 || channel.location == Location::Sample)
    };
    list.add(
        "attribute.other-location",
        "attributes are taken at the centre in place of the centroid, or the reverse",
        change,
    )
    .needs_value(domain, Group::Attributes, moves, "with one sample, every location is the same");

    let change =
        setup(|setup| (0..3).for_each(|k| setup.true_edges[k][2] -= i128::from(!setup.edges[k].owned)));
    list.add("value.biased-weights", "the tie bias leaks into the weights", change)
        .needs_interpolated(domain, Group::Both)
        .needs(domain.profile.interpolation.mode == Mode::Exact, "the mode is not exact")
        .needs(FACINGS.iter().any(|&facing| domain.can_own(facing, false)), "every edge is owned");
}

fn datapaths(list: &mut List) {
    let domain = list.domain;
    let mode = domain.profile.interpolation.mode;
    let mut add = |name: &str,
                   about: &str,
                   change,
                   modes: &[Mode],
                   holds: fn(&Rasterizer, &Channel) -> bool,
                   otherwise| {
        list.add(name, about, change)
            .needs(modes.contains(&mode), "the profile interpolates in another mode")
            .needs_interpolated(domain, Group::Both)
            .needs_value(
                domain,
                Group::Both,
                |r, channel| channel.kind != Kind::Flat && holds(r, channel),
                otherwise,
            );
    };
    let change = Group::Both.each(|Channel { linear, .. }| {
        let fraction = linear.gradient.fraction().min(linear.value.fraction());
        linear.gradient.format = linear.gradient.format.with_fraction(fraction);
    });
    let guarded = |_: &Rasterizer, c: &Channel| c.linear.gradient.fraction() > c.linear.value.fraction();
    add(
        "plane.no-guard-bits",
        "gradients have no more fraction bits than values",
        change,
        &[Mode::Plane],
        guarded,
        "the profile's have none",
    );
    let change = Group::Both
        .each(|Channel { linear, .. }| linear.gradient.rounding = coarser(linear.gradient.rounding));
    add(
        "plane.gradient-rounding",
        "gradients are truncated where they should round, or the reverse",
        change,
        &[Mode::Plane],
        |_, _| true,
        "",
    );
    let change = profile(|profile| {
        let origin = &mut profile.plane.origin;
        *origin = if *origin == PlaneOrigin::Vertex0 { PlaneOrigin::Box } else { PlaneOrigin::Vertex0 };
    });
    add(
        "plane.other-origin",
        "planes start at the box in place of vertex 0, or the reverse",
        change,
        &[Mode::Plane],
        |_, _| true,
        "",
    );

    let change = registers(|r| r.weight.rounding = coarser(r.weight.rounding));
    add(
        "weight.rounding",
        "weights are truncated where they should round, or the reverse",
        change,
        &[Mode::Barycentric],
        |_, _| true,
        "",
    );
    let change = registers(|r| r.weight.format = r.weight.format.with_fraction(r.weight.fraction() / 2));
    add(
        "weight.half-the-bits",
        "weights have half their fraction bits",
        change,
        &[Mode::Barycentric],
        |r, _| r.weight.fraction() > 0,
        "they have none",
    );

    const COARSE: Reciprocal = Reciprocal::Divide { bits: 4 };
    let (inexact, same) = ([Mode::Plane, Mode::Barycentric], "the profile's is that coarse, or is not used");
    let change = profile(|profile| profile.reciprocal.area = COARSE);
    add(
        "reciprocal.area-coarse",
        "the reciprocal of the area has four bits",
        change,
        &inexact,
        |r, _| r.profile.reciprocal.area != COARSE,
        same,
    );
    let change = profile(|profile| profile.reciprocal.w = COARSE);
    let divides =
        |r: &Rasterizer, c: &Channel| c.kind == Kind::Perspective && r.profile.reciprocal.w != COARSE;
    add("reciprocal.w-coarse", "the reciprocal of 1/w has four bits", change, &inexact, divides, same);
}
