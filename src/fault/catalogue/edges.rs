//! Faults in area, facing, edge equations and ties.

use super::{List, NOTHING_IS_DRAWN, drops, profile, registers, setup};
use crate::{
    fault::{Domain, FACINGS, Key, Register, rebuilt},
    model::Rasterizer,
    profile::{Cull, TieRule, Winding, YAxis, ZeroArea},
};

pub(super) fn add(list: &mut List) {
    area(list);
    culling(list);
    widths(list);
    arithmetic(list);
    ties(list);
}

fn area(list: &mut List) {
    let domain = list.domain;
    let base = &domain.bases[0];
    let change = profile(|profile| {
        let drops = profile.setup.zero_area == ZeroArea::Drop;
        profile.setup.zero_area = if drops { ZeroArea::Draw } else { ZeroArea::Drop };
    });
    // Its edges face both ways along one line, and it is back-facing.
    let nearly_ties = domain.profile.edge.drop_bits > 0 && domain.profile.edge.tie_rule != TieRule::Exclusive;
    let owns_all =
        matches!(domain.profile.edge.tie_rule, TieRule::Inclusive | TieRule::Edges([true, true, true]));
    list.add(
        "area.zero",
        "triangles of zero area are drawn where they should be dropped, or the reverse",
        change,
    )
    .needs(!base.culls(false), "triangles of zero area are culled")
    .needs(
        owns_all || nearly_ties || domain.wraps() || domain.profile.setup.area_drop_bits > 0,
        "under this tie rule a triangle of zero area covers nothing",
    );

    let pixel = 1 << (2 * base.grid.vertex_bits());
    list.add(
        "area.small-dropped",
        "triangles under half a pixel in area count as zero",
        drops(move |setup| (1..pixel).contains(&setup.area.abs())),
    )
    .needs(domain.profile.position.format.fraction() > 0, "no triangle is that small on this grid")
    .needs(domain.profile.setup.area_drop_bits < 2 * base.grid.vertex_bits(), "the profile drops them too");
    let change = profile(|profile| profile.setup.area_drop_bits += 4);
    list.add("area.bits-dropped", "each product of the area loses four more low bits", change);
    list.add(
        "area.negative-dropped",
        "edges are not flipped when the area is negative",
        drops(|setup| setup.area < 0),
    )
    .needs(domain.shows(false), "triangles of negative area are culled");
}

fn culling(list: &mut List) {
    let domain = list.domain;
    type Row = (&'static str, &'static str, fn(&mut Rasterizer));
    let faults: [Row; 5] = [
        ("ignored", "nothing is culled", |r| r.state.cull = Cull::None),
        ("both-as-back", "`both` culls only back faces", |r| {
            r.state.cull = if r.state.cull == Cull::Both { Cull::Back } else { r.state.cull }
        }),
        ("always-back", "back faces are culled even with culling off", |r| {
            r.state.cull = if r.state.cull == Cull::None { Cull::Back } else { r.state.cull }
        }),
        ("front-ignored", "front faces are always clockwise", |r| r.state.front = Winding::Clockwise),
        ("other-winding", "clockwise and counter-clockwise are swapped", |r| {
            r.state.front = if r.state.front == Winding::Clockwise {
                Winding::CounterClockwise
            } else {
                Winding::Clockwise
            }
        }),
    ];
    let culled = |_: &Rasterizer, rasterizer: &Rasterizer| {
        [1, -1].map(|area| rasterizer.culls(rasterizer.is_front(area)))
    };
    for (name, about, change) in faults {
        list.add_even_if_blank(format!("cull.{name}"), about, registers(change))
            .needs(domain.has_samples(), NOTHING_IS_DRAWN)
            .needs_state(
                domain,
                &[Key::Cull, Key::Front],
                culled,
                "it culls the same faces in the pinned state",
            );
    }
    list.late(Key::Cull);
    let faces_matter = domain.varies(Key::Cull) || matches!(domain.state().cull, Cull::Front | Cull::Back);
    list.late(Key::Front).needs(faces_matter, "facing decides nothing in the pinned state");
}

fn widths(list: &mut List) {
    let domain = list.domain;
    let held = |register: Register| {
        domain.bits(register).min(register.declared(&domain.profile).unwrap_or(u32::MAX))
    };
    // Bits of C above those of an edge value are never seen.
    let shift = domain.bases.iter().map(|base| base.grid.shift()).min().unwrap_or(0);
    let seen = domain.profile.edge.bits.map_or(u32::MAX, |bits| bits.saturating_sub(shift));
    let registers = [
        ("coefficient", "A and B are", Register::A, held(Register::A).max(held(Register::B)), 16),
        ("constant", "C is", Register::C, held(Register::C).min(seen), 32),
        ("area", "the area is", Register::Area, held(Register::Area), 32),
        ("edge", "edge values are", Register::Edge, held(Register::Edge), 32),
    ];
    for (name, subject, register, needed, word) in registers {
        let sizes = [
            ("one-short".into(), "one bit too narrow".into(), needed.max(2) - 1),
            (format!("{word}-bit"), format!("held in {word} bits"), word),
        ];
        for (suffix, how, bits) in sizes as [(String, String, u32); 2] {
            let change = profile(move |profile| {
                register.narrow(profile, bits.min(register.declared(profile).unwrap_or(bits)))
            });
            list.add(format!("width.{name}-{suffix}"), format!("{subject} {how}"), change)
                .needs(bits < needed, "no triangle needs more bits than that")
                .needs(register != Register::C || domain.profile.edge.drop_bits == 0, C_IS_UNUSED);
        }
    }
}

const C_IS_UNUSED: &str = "with edge.drop_bits, edge values do not use C";

fn arithmetic(list: &mut List) {
    let domain = list.domain;
    let change = profile(|profile| profile.edge.drop_bits += 4);
    list.add("edge.bits-dropped", "each product of an edge value loses four more low bits", change);
    let reaches_next =
        domain.samples().any(|(base, sample)| base.grid.edge_unit(sample) <= 1 << base.grid.shift());
    for (name, about, error) in [("c-high", "C is one too great", 1), ("c-low", "C is one too small", -1)] {
        let turns_tie =
            FACINGS.iter().any(|&facing| domain.can_tie(facing) && domain.can_own(facing, error < 0));
        let change = setup(move |setup| setup.edges.iter_mut().for_each(|edge| edge.c += error));
        list.add(format!("edge.{name}"), about, change)
            .needs(domain.profile.edge.drop_bits == 0, C_IS_UNUSED)
            .needs(reaches_next || turns_tie, "no edge value is that near to 0");
    }
    let change =
        setup(|setup| setup.edges.iter_mut().filter(|edge| !edge.owned).for_each(|edge| edge.c -= 1));
    list.add("edge.bias-twice", "an edge that is not owned is biased as well as tested strictly", change)
        .needs(domain.profile.edge.drop_bits == 0, C_IS_UNUSED)
        .needs(FACINGS.iter().any(|&facing| domain.can_own(facing, false)), "every edge is owned")
        .needs(reaches_next, "no edge value is that near to 0");
}

/// An edge as a tie rule sees it.
#[derive(Clone, Copy)]
struct Tie<'a> {
    rasterizer: &'a Rasterizer,
    k: usize,
    edge: [i128; 3],
    flipped: bool,
}

impl Tie<'_> {
    fn owned(self) -> bool {
        self.rasterizer.owns(self.k, self.edge)
    }

    fn owned_as(self, edge: [i128; 3]) -> bool {
        self.rasterizer.owns(self.k, edge)
    }

    /// B, positive for a top edge.
    fn down(self) -> i128 {
        if self.rasterizer.profile.screen.y_axis == YAxis::Down { self.edge[1] } else { -self.edge[1] }
    }
}

fn ties(list: &mut List) {
    let domain = list.domain;
    let mut add = |name: &str, about: &str, owns: Box<dyn Fn(Tie) -> bool>| {
        let met = ties_differ(domain, &owns);
        let change = setup(move |setup| {
            for (k, edge) in setup.edges().into_iter().enumerate() {
                setup.edges[k].owned =
                    owns(Tie { rasterizer: &setup.rasterizer, k, edge, flipped: setup.area < 0 });
            }
        });
        list.add(format!("tie.{name}"), about, change)
            .needs(met, "it decides every tie that can occur as the profile does");
    };
    for (name, rule) in TieRule::NAMED {
        let other = rebuilt(&domain.bases[0], |profile| profile.edge.tie_rule = rule, |_| ());
        let owns = move |tie: Tie| other.as_ref().is_some_and(|other| other.owns(tie.k, tie.edge));
        add(name, &format!("the tie rule is {name}"), Box::new(owns));
    }
    type Kind = (&'static str, fn(Tie) -> bool);
    let kinds: [Kind; 7] = [
        ("top", |tie| tie.edge[0] == 0 && tie.down() > 0),
        ("bottom", |tie| tie.edge[0] == 0 && tie.down() < 0),
        ("vertical", |tie| tie.edge[1] == 0 && tie.edge[0] != 0),
        ("diagonal", |tie| tie.edge[0].abs() == tie.edge[1].abs() && tie.edge[0] != 0),
        ("edge0", |tie| tie.k == 0),
        ("edge1", |tie| tie.k == 1),
        ("edge2", |tie| tie.k == 2),
    ];
    for (name, applies) in kinds {
        let subject = name.strip_prefix("edge").map_or(format!("{name} edges"), |k| format!("edge {k}"));
        let about = format!("ties on {subject} go the wrong way");
        add(&format!("{name}-inverted"), &about, Box::new(move |tie| tie.owned() != applies(tie)));
    }
    let before_flip = |tie: Tie| tie.owned_as(tie.edge.map(|n| if tie.flipped { -n } else { n }));
    add("before-flip", "ownership is decided before edges are flipped", Box::new(before_flip));
    let y_first =
        |tie: Tie| if tie.edge[1] == 0 { tie.owned() } else { tie.owned_as([0, tie.edge[1], tie.edge[2]]) };
    add("any-slope-is-top", "slanted edges count as top or bottom, not as left or right", Box::new(y_first));
    let coarse = |tie: Tie| {
        tie.owned_as([
            if 16 * tie.edge[0].abs() < tie.edge[1].abs() { 0 } else { tie.edge[0] },
            tie.edge[1],
            tie.edge[2],
        ])
    };
    add("nearly-level", "an edge with a slope under 1/16 counts as horizontal", Box::new(coarse));
}

fn ties_differ(domain: &Domain, owns: &dyn Fn(Tie) -> bool) -> bool {
    let rasterizer = &domain.bases[0];
    let windings = [false, true].into_iter().filter(|&flipped| domain.shows(!flipped));
    let facings = FACINGS.into_iter().filter(|&facing| domain.tie_decides(facing));
    let edges: Vec<_> = facings.flat_map(|facing| domain.edges_facing(facing)).collect();
    let mut ties = windings.flat_map(|flipped| {
        edges.iter().flat_map(move |&edge| [0, 1, 2].map(|k| Tie { rasterizer, k, edge, flipped }))
    });
    ties.any(|tie| owns(tie) != tie.owned())
}
