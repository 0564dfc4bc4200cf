//! Every bin, and why a domain makes one impossible.

use super::{Area, Bin, Border, Event, Outcome, Rest};
use crate::{
    fault::{Domain, FACINGS, Key, Register, Side, depth_outcomes},
    keyword::Keyword,
    model::Rasterizer,
    profile::{Channel, Cull, DepthTest, Kind, Order, Pattern, Rect, Size, Winding},
};

const BOTH: [bool; 2] = [true, false];

pub(in crate::suite) fn all(domain: &Domain) -> Vec<Bin> {
    let mut bins = Vec::new();
    for (k, positive) in (0..3).flat_map(|k| BOTH.map(|positive| (k, positive))) {
        bins.extend(
            FACINGS
                .iter()
                .flat_map(|&facing| [-1, 0, 1].map(|value| Bin::Edge { facing, k, positive, value })),
        );
    }
    bins.extend((0..3).flat_map(|k| BOTH.map(|positive| Bin::Vertex { k, positive })));
    bins.push(Bin::Shared);
    let signed_axes = [(0, false), (0, true), (1, false), (1, true)];
    for ((axis, negative), k) in signed_axes.into_iter().flat_map(|pair| [0, 1, 2].map(|k| (pair, k))) {
        bins.extend(Rest::ALL.iter().map(|&rest| Bin::Snap { axis, k, negative, rest }));
    }
    bins.extend(Side::ALL.iter().copied().map(Bin::Overflow));
    bins.extend(Area::ALL.iter().copied().map(Bin::Area));
    for &cull in Cull::ALL {
        bins.extend(
            Winding::ALL.iter().flat_map(|&front| BOTH.map(|positive| Bin::Cull { cull, front, positive })),
        );
    }
    let format = domain.profile.position.format;
    for (axis, negative) in signed_axes {
        bins.extend((0..format.bits() - u32::from(format.is_signed())).map(|bit| Bin::Position {
            axis,
            negative,
            bit,
        }));
    }
    for &register in Register::ALL {
        let widths = domain.bases.iter().map(|base| base.widths());
        let needs = widths
            .map(|w| [w.coefficient, w.coefficient, w.constant, w.area, w.edge][register as usize].bits);
        bins.extend((0..needs.max().unwrap_or(1) - 1).map(|bit| Bin::Width { register, bit }));
    }
    for &side in Side::ALL {
        bins.extend(Border::ALL.iter().map(|&border| Bin::Border(border, side)));
        bins.extend([Bin::Cut(Border::Scissor, side), Bin::Cut(Border::Screen, side), Bin::Outside(side)]);
    }
    bins.extend((1..16).map(Bin::Quad));
    let counts = match &domain.profile.sampling.pattern {
        Pattern::Standard => vec![1, 2, 4, 8, 16],
        Pattern::Custom(offsets) => vec![offsets.len()],
    };
    bins.extend(
        counts.into_iter().flat_map(|count| (0..count).map(move |index| Bin::Sample { count, index })),
    );
    bins.extend(
        BOTH.iter().flat_map(|&depth| Event::ALL.iter().map(move |&event| Bin::Value { depth, event })),
    );
    for &test in DepthTest::ALL.iter().filter(|&&test| test != DepthTest::Off) {
        bins.extend(Outcome::ALL.iter().map(|&outcome| Bin::Depth(test, outcome)));
    }
    bins.extend(Key::ALL.iter().copied().map(Bin::Change));
    bins
}

/// `Err` says why a bin is impossible.
type Verdict = Result<(), &'static str>;

const fn needs(met: bool, otherwise: &'static str) -> Verdict {
    if met { Ok(()) } else { Err(otherwise) }
}

const CULLED: &str = "that winding is culled";
const OFF_GRID: &str = "no sample lies on the vertex grid there";
const OUT_OF_RANGE: &str = "the range of vertices does not reach there";
const PINNED: &str = "that state is pinned";
const TOO_COARSE: &str = "inputs have too few extra fraction bits";

impl Bin {
    pub(in crate::suite) fn impossible(self, domain: &Domain) -> Option<&'static str> {
        self.verdict(domain).err()
    }

    fn verdict(self, domain: &Domain) -> Verdict {
        match self {
            Self::Area(_) | Self::Outside(_) | Self::Overflow(_) | Self::Change(_) | Self::Cull { .. } => {}
            _ => needs(domain.draws(), "the state lets no sample be covered")?,
        }
        let (format, extra) = (domain.profile.position.format, domain.limits.extra_bits);
        match self {
            Self::Edge { facing, positive, value, .. } => {
                needs(domain.shows(positive), CULLED)?;
                needs(value != 0 || domain.can_tie(facing), OFF_GRID)
            }
            Self::Vertex { positive, .. } => {
                needs(domain.shows(positive), CULLED)?;
                needs(domain.vertex_can_lie_on_sample(), OFF_GRID)
            }
            Self::Shared => Ok(()),
            Self::Snap { axis, negative, rest, .. } => {
                needs(extra >= if matches!(rest, Rest::Below | Rest::Above) { 2 } else { 1 }, TOO_COARSE)?;
                let [least, greatest] = domain.vertex_range()[axis];
                needs(if negative { least < 0 } else { greatest > 0 }, OUT_OF_RANGE)
            }
            Self::Overflow(side) => {
                let end = domain.ports[side.axis()][usize::from(side.is_high())];
                needs(!format.holds(end.into()), "no input lies outside position.format")
            }
            Self::Area(Area::Zero | Area::Unit) => Ok(()),
            Self::Area(_) => needs(extra > 0, TOO_COARSE),
            Self::Cull { cull, front, .. } => {
                let state = domain.state();
                needs(
                    (domain.varies(Key::Cull) || state.cull == cull)
                        && (domain.varies(Key::Front) || state.front == front),
                    PINNED,
                )
            }
            Self::Position { axis, negative, bit } => {
                let [least, greatest] = domain.vertex_range()[axis];
                let [low, high] =
                    if negative { [(!greatest).max(0), !least] } else { [least.max(0), greatest] };
                let first_with_bit = if low >> bit & 1 == 1 { low } else { (low >> bit | 1) << bit };
                needs(first_with_bit <= high, OUT_OF_RANGE)
            }
            Self::Width { register, bit } => {
                let always_zero = match register {
                    Register::Area if !domain.shows(false) => 2 * u32::from(domain.profile.position.displace),
                    Register::Edge => {
                        domain.samples().map(|(base, at)| base.grid.edge_unit(at).ilog2()).min().unwrap_or(0)
                    }
                    _ => 0,
                };
                needs(bit >= always_zero, "the grid keeps that bit 0")?;
                needs(bit + 1 < domain.bits(register), "no triangle within the limits needs that bit")
            }
            Self::Border(border, side) => border_is_reached(domain, border, side, 0),
            Self::Cut(border, side) => border_is_reached(domain, border, side, 1),
            Self::Outside(side) => {
                let [least, greatest] = domain.range[side.axis()];
                let screen = if domain.varies(Key::Size) { Size::square(1) } else { domain.screen };
                let end = i64::from([screen.width, screen.height][side.axis()]) << format.fraction();
                needs(if side.is_high() { greatest > end } else { least < -1 }, OUT_OF_RANGE)
            }
            Self::Quad(mask) => {
                let window = domain.window.cut(domain.coverable());
                let has = |first: i32, end: i32, wanted: [bool; 2]| match wanted {
                    [true, true] => ((first + 1) & !1) + 2 <= end,
                    [even, _] => end - first > 1 || (first % 2 == 0) == even,
                };
                let columns = has(window.x0, window.x1, [mask & 0b0101 != 0, mask & 0b1010 != 0]);
                needs(
                    columns && has(window.y0, window.y1, [mask & 0b0011 != 0, mask & 0b1100 != 0]),
                    "the screen has no such pixels",
                )
            }
            Self::Sample { count, index } => {
                let base = domain.bases.iter().find(|base| base.samples() == count);
                needs(base.is_some_and(|base| base.enabled.has(index)), "that sample is never enabled")
            }
            Self::Value { depth, event } => value_can_occur(domain, depth, event),
            Self::Depth(test, outcome) => depth_can_occur(domain, test, outcome),
            Self::Change(key) => needs(domain.varies(key), PINNED),
        }
    }
}

/// Whether a triangle can touch a line of pixels inside the border, and `beyond` lines outside it.
fn border_is_reached(domain: &Domain, border: Border, side: Side, beyond: i32) -> Verdict {
    let (window, axis) = (domain.window, side.axis());
    let [first, end] = [[window.x0, window.x1], [window.y0, window.y1]][axis];
    let has_line = |cell: Size| {
        let cell = [cell.width, cell.height][axis];
        (first..end).take(cell as usize).any(|n| n % cell == if side.is_high() { cell - 1 } else { 0 })
    };
    let rect = match border {
        Border::Box => return Ok(()),
        Border::Quad => return needs(has_line(Size::QUAD), OUT_OF_RANGE),
        Border::Tile => {
            needs(domain.profile.traversal.order == Order::Tiled, "the profile has no tiles")?;
            return needs(has_line(domain.profile.traversal.tile.innermost()), OUT_OF_RANGE);
        }
        Border::Scissor if domain.varies(Key::Scissor) => return Ok(()),
        Border::Scissor => domain.state().scissor.ok_or("there is no scissor")?,
        Border::Screen if domain.varies(Key::Size) && side.is_high() => return Ok(()),
        Border::Screen => Rect::at(0, 0, domain.screen),
    };
    needs(!side.line(rect, 0).cut(window).is_empty(), "no pixel is drawn there")?;
    needs(!side.line(rect, beyond).cut(domain.touchable()).is_empty(), OUT_OF_RANGE)
}

fn value_can_occur(domain: &Domain, depth: bool, event: Event) -> Verdict {
    let layout = &domain.limits.layout;
    needs(
        if depth { layout.depth } else { !layout.attributes.is_empty() },
        "the stimulus has no such value",
    )?;
    let variants = domain.variants(&[Key::Samples, Key::Modes]);
    let some = |holds: fn(&Rasterizer, &Channel) -> bool| {
        variants.iter().any(|r| {
            let channels = if depth { &r.channels[..1] } else { &r.channels[Channel::FIRST_ATTRIBUTE..] };
            channels.iter().any(|channel| channel.kind != Kind::Flat && holds(r, channel))
        })
    };
    match event {
        Event::Least | Event::Greatest => Ok(()),
        Event::Tie => needs(some(Rasterizer::rounds), "results have no bits to round"),
        Event::Overflow => needs(some(Rasterizer::overshoots), "no value is taken outside its triangle"),
    }
}

fn depth_can_occur(domain: &Domain, test: DepthTest, outcome: Outcome) -> Verdict {
    needs(domain.limits.layout.depth, "the stimulus has no depth")?;
    needs(domain.varies(Key::DepthTest) || domain.state().depth_test == test, PINNED)?;
    // Another comparison can store any depth, which is as good as another clear value.
    let stores_any = domain.varies(Key::DepthTest) && domain.state().depth_write;
    let variants = domain.variants(&[Key::DepthTest, Key::DepthWrite, Key::DepthClear]);
    let mut outcomes = variants.iter().filter(|r| r.state.depth_test == test).flat_map(|r| {
        let stored = [(0, 1), (1, 0), (0, 0)].map(|(z, stored)| (test.passes(z, stored), z == stored));
        depth_outcomes(r, r.depth.clear).into_iter().chain(stored.into_iter().filter(|_| stores_any))
    });
    let occurs = outcomes.any(|(passed, tie)| match outcome {
        Outcome::Pass => passed,
        Outcome::Fail => !passed,
        Outcome::Tie => tie,
    });
    needs(occurs, "that comparison never gives it")
}
