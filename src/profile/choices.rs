//! The values that keys choose among.

use serde_json::{Value as Json, json};

use super::{
    rect::Size,
    setting::{Setting, expected, integers, items},
};
use crate::{Error, Result, error::unknown, keyword::keywords, number::Rounding};

keywords! {
    pub(crate) enum ClipZ: "range" {
        ZeroToW = "zero-to-w",
        MinusWToW = "minus-w-to-w",
    }
}

keywords! {
    pub(crate) enum Divide: "method" {
        Direct = "direct",
        Reciprocal = "reciprocal",
    }
}

keywords! {
    pub(crate) enum ViewportFormula: "formula" {
        Corner = "corner",
        Center = "center",
    }
}

keywords! {
    pub(crate) enum PositionOverflow: "overflow" {
        Error = "error",
        Saturate = "saturate",
        Wrap = "wrap",
    }
}

keywords! {
    pub(crate) enum EdgeOverflow: "overflow" {
        Error = "error",
        Wrap = "wrap",
    }
}

keywords! {
    pub(crate) enum YAxis: "direction" {
        Down = "down",
        Up = "up",
    }
}

keywords! {
    pub(crate) enum SampleOrigin: "origin" {
        Center = "center",
        Corner = "corner",
    }
}

keywords! {
    pub(crate) enum ZeroArea: "policy" {
        Drop = "drop",
        Draw = "draw",
    }
}

keywords! {
    pub(crate) enum Order: "order" {
        Tiled = "tiled",
        Rows = "rows",
        Zigzag = "zigzag",
        EdgeWalk = "edge-walk",
    }
}

keywords! {
    pub(crate) enum InnerOrder: "order" {
        Rows = "rows",
        Morton = "morton",
    }
}

keywords! {
    pub(crate) enum Anchor: "anchor" {
        Screen = "screen",
        Box = "box",
    }
}

keywords! {
    /// The arithmetic that interpolates.
    pub(crate) enum Mode: "mode" {
        Exact = "exact",
        Plane = "plane",
        Barycentric = "barycentric",
    }
}

keywords! {
    /// How a value varies across a triangle (INTERP-2).
    pub(crate) enum Kind: "mode" {
        Perspective = "perspective",
        Linear = "linear",
        Flat = "flat",
    }
}

keywords! {
    pub(crate) enum Location: "location" {
        Center = "center",
        Centroid = "centroid",
        Sample = "sample",
    }
}

keywords! {
    pub(crate) enum Provoking: "vertex" {
        First = "first",
        Last = "last",
    }
}

keywords! {
    pub(crate) enum PlaneOrigin: "origin" {
        Vertex0 = "vertex0",
        Box = "box",
        Screen = "screen",
    }
}

/// Which edges a triangle owns (rules TIE).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TieRule {
    /// Top edges or else bottom ones, and left edges or else right ones.
    Sides {
        top: bool,
        left: bool,
    },
    Inclusive,
    Exclusive,
    Direction {
        x: i32,
        y: i32,
    },
    /// In whole pixels.
    Point {
        x: i32,
        y: i32,
    },
    Edges([bool; 3]),
}

impl TieRule {
    pub const TOP_LEFT: Self = Self::Sides { top: true, left: true };

    /// The rules that take no parameter.
    pub const NAMED: [(&str, Self); 6] = [
        ("top-left", Self::TOP_LEFT),
        ("bottom-left", Self::Sides { top: false, left: true }),
        ("top-right", Self::Sides { top: true, left: false }),
        ("bottom-right", Self::Sides { top: false, left: false }),
        ("inclusive", Self::Inclusive),
        ("exclusive", Self::Exclusive),
    ];
}

impl Setting for TieRule {
    fn parse(text: &str) -> Result<Self> {
        let lower = text.to_ascii_lowercase().replace('_', "-");
        let (name, list) = lower.split_once(':').unwrap_or((&lower, ""));
        match (name, integers(list), integers::<3>(list)) {
            ("direction", Some([x, y]), _) if (x, y) != (0, 0) => Ok(Self::Direction { x, y }),
            ("direction", ..) => Err(expected(text, "direction:DX,DY with whole numbers, not both 0")),
            ("point", Some([x, y]), _) => Ok(Self::Point { x, y }),
            ("point", ..) => Err(expected(text, "point:X,Y in whole pixels")),
            ("edges", _, Some(owned @ [0 | 1, 0 | 1, 0 | 1])) => Ok(Self::Edges(owned.map(|o| o == 1))),
            ("edges", ..) => Err(expected(text, "a 1 or 0 for each edge, as in edges:0,1,1")),
            _ => {
                let named = Self::NAMED.iter().find(|(name, _)| *name == lower);
                named.map(|&(_, rule)| rule).ok_or_else(|| {
                    let mut known = Self::NAMED.map(|(name, _)| name).to_vec();
                    known.extend(["direction:DX,DY", "point:X,Y", "edges:O0,O1,O2"]);
                    unknown("tie rule", text, &known)
                })
            }
        }
    }

    fn to_json(&self) -> Json {
        match *self {
            Self::Direction { x, y } => format!("direction:{x},{y}").into(),
            Self::Point { x, y } => format!("point:{x},{y}").into(),
            Self::Edges(owned) => {
                let [a, b, c] = owned.map(u8::from);
                format!("edges:{a},{b},{c}").into()
            }
            _ => Self::NAMED.iter().find(|(_, rule)| rule == self).map(|&(name, _)| name).into(),
        }
    }

    fn schema() -> Json {
        json!({"anyOf": [
            {"enum": Self::NAMED.map(|(name, _)| name)},
            {"type": "string", "pattern": "^((direction|point):-?[0-9]+,-?[0-9]+|edges:[01],[01],[01])$"},
        ]})
    }
}

/// SETUP-4.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BoxRounding {
    Samples,
    Ends { low: Rounding, high: Rounding },
}

impl Setting for BoxRounding {
    fn parse(text: &str) -> Result<Self> {
        match items(text).collect::<Vec<_>>()[..] {
            [word] if word.eq_ignore_ascii_case("samples") => Ok(Self::Samples),
            [low, high] => Ok(Self::Ends { low: low.parse()?, high: high.parse()? }),
            _ => Err(expected(text, "`samples`, or two roundings such as floor,ceil")),
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Samples => "samples".into(),
            Self::Ends { low, high } => format!("{low},{high}").into(),
        }
    }
}

/// One or more tile sizes, outermost first. Each divides the one before.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Tiles(pub(super) Vec<Size>);

impl Tiles {
    const MAX_SIDE: i32 = 256;

    pub fn levels(&self) -> &[Size] {
        &self.0
    }

    pub fn outermost(&self) -> Size {
        self.0[0]
    }

    pub fn innermost(&self) -> Size {
        self.0[self.0.len() - 1]
    }
}

impl Setting for Tiles {
    fn parse(text: &str) -> Result<Self> {
        let levels = items(text).map(Size::parse).collect::<Result<Vec<_>>>()?;
        let allowed = |side: i32| side % 2 == 0 && side <= Self::MAX_SIDE;
        if let Some(size) = levels.iter().find(|size| !allowed(size.width) || !allowed(size.height)) {
            return Err(Error::new(
                format!("a tile cannot be {size}"),
                format!("tiles hold whole quads: use even sides from 2 to {}", Self::MAX_SIDE),
            ));
        }
        for (outer, inner) in levels.iter().zip(&levels[1..]) {
            if outer == inner || outer.width % inner.width != 0 || outer.height % inner.height != 0 {
                return Err(Error::new(
                    format!("{inner} tiles do not subdivide {outer} tiles"),
                    "list sizes from the outermost in, as in 64x64,16x16,4x4",
                ));
            }
        }
        Ok(Self(levels))
    }

    fn to_json(&self) -> Json {
        self.0.iter().map(Size::to_string).collect::<Vec<_>>().join(",").into()
    }

    fn schema() -> Json {
        json!({"type": ["string", "array"], "items": {"type": "string"}})
    }
}
