//! Coverage bins: the corner cases that stimulus should reach, their names, and which are impossible.

mod measure;
mod observe;
mod possible;

pub(super) use measure::{register_values, snap_decides, true_area};
pub(super) use observe::Observer;
pub(super) use possible::all;

use crate::{
    fault::{Key, Register, Side},
    keyword::keywords,
    profile::{Cull, DepthTest, Profile, Winding, YAxis},
};

keywords! {
    /// Where an input lies between two steps of the grid. A tie is named by the step below it.
    pub(super) enum Rest: "rest" {
        Below = "below-half",
        TieEven = "tie-even",
        TieOdd = "tie-odd",
        Above = "above-half",
    }
}

keywords! {
    pub(super) enum Area: "area" {
        Zero = "zero",
        Unit = "unit",
        Collapsed = "collapsed",
        Opened = "opened",
        Flipped = "flipped",
    }
}

keywords! {
    pub(super) enum Border: "border" {
        Box = "box",
        Quad = "quad",
        Tile = "tile",
        Scissor = "scissor",
        Screen = "screen",
    }
}

keywords! {
    pub(super) enum Event: "event" {
        Least = "least",
        Greatest = "greatest",
        Tie = "tie",
        Overflow = "overflow",
    }
}

keywords! {
    pub(super) enum Outcome: "outcome" {
        Pass = "pass",
        Fail = "fail",
        Tie = "tie",
    }
}

/// `docs/suites.md` defines each. `positive` is the sign of the area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Bin {
    Edge { facing: [i64; 2], k: usize, positive: bool, value: i64 },
    Vertex { k: usize, positive: bool },
    Shared,
    Snap { axis: usize, k: usize, negative: bool, rest: Rest },
    Overflow(Side),
    Area(Area),
    Cull { cull: Cull, front: Winding, positive: bool },
    Position { axis: usize, negative: bool, bit: u32 },
    Width { register: Register, bit: u32 },
    Border(Border, Side),
    Cut(Border, Side),
    Outside(Side),
    Quad(u32),
    Sample { count: usize, index: usize },
    Value { depth: bool, event: Event },
    Depth(DepthTest, Outcome),
    Change(Key),
}

pub(super) const AXES: [&str; 2] = ["x", "y"];

pub(super) const fn sign_word(negative: bool) -> &'static str {
    if negative { "negative" } else { "positive" }
}

pub(super) fn value_word(value: i64) -> &'static str {
    ["outside", "on", "inside"][(value + 1) as usize]
}

/// The winding on the screen of a triangle whose area has this sign (SETUP-2).
pub(super) fn winding(profile: &Profile, positive: bool) -> Winding {
    if positive == (profile.screen.y_axis == YAxis::Down) {
        Winding::Clockwise
    } else {
        Winding::CounterClockwise
    }
}

/// The side of a triangle that an edge bounds, if its A and B have these signs.
pub(super) fn facing_word(profile: &Profile, [a, b]: [i64; 2]) -> String {
    let down = if profile.screen.y_axis == YAxis::Down { b } else { -b };
    let words = [["bottom", "", "top"][(down + 1) as usize], ["right", "", "left"][(a + 1) as usize]];
    words.join("-").trim_matches('-').into()
}

impl Bin {
    /// The part before the first `/` is its group.
    pub fn name(self, profile: &Profile) -> String {
        match self {
            Self::Edge { facing, k, positive, value } => {
                format!(
                    "edge/{}/e{k}/{}/{}",
                    facing_word(profile, facing),
                    winding(profile, positive),
                    value_word(value)
                )
            }
            Self::Vertex { k, positive } => format!("vertex/v{k}/{}", winding(profile, positive)),
            Self::Shared => "mesh/shared-tie".into(),
            Self::Snap { axis, k, negative, rest } => {
                format!("snap/{}{k}/{}/{rest}", AXES[axis], sign_word(negative))
            }
            Self::Overflow(side) => format!("snap/overflow/{side}"),
            Self::Area(area) => format!("area/{area}"),
            Self::Cull { cull, front, positive } => {
                format!("cull/{cull}/front-{front}/{}", winding(profile, positive))
            }
            Self::Position { axis, negative, bit } => {
                format!("position/{}/{}/bit{bit}", AXES[axis], sign_word(negative))
            }
            Self::Width { register, bit } => format!("register/{register}/bit{bit}"),
            Self::Border(border, side) => format!("border/{border}/{side}/tie"),
            Self::Cut(border, side) => format!("border/{border}/{side}/cut"),
            Self::Outside(side) => format!("border/screen/{side}/beyond"),
            Self::Quad(mask) => format!("quad/{mask:04b}"),
            Self::Sample { count, index } => format!("sample/{count}x/s{index}"),
            Self::Value { depth, event } => {
                format!("value/{}/{event}", if depth { "z" } else { "attribute" })
            }
            Self::Depth(test, outcome) => format!("depth/{test}/{outcome}"),
            Self::Change(key) => format!("state/{key}"),
        }
    }
}
