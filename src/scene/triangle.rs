//! What a scene is made of.

use std::sync::Arc;

use crate::{
    Error, Result,
    number::Value,
    profile::{Kind, Rect, StateChange},
};

/// A vertex in screen space, before snapping.
///
/// ```
/// let vertex = rastergold::Vertex::new(4.5, 0.5).z(1).w(4).attributes([0.25, 1.0]);
/// ```
#[derive(Debug, Clone)]
pub struct Vertex {
    pub(crate) x: Value,
    pub(crate) y: Value,
    pub(crate) z: Option<Value>,
    pub(crate) w: Option<W>,
    pub(crate) attributes: Vec<Value>,
}

/// A vertex's w, in either of the forms that a scene can give.
#[derive(Debug, Clone)]
pub(crate) enum W {
    Direct(Value),
    Inverse(Value),
}

impl Vertex {
    /// A vertex at `x`, `y` in pixels.
    pub fn new(x: impl Into<Value>, y: impl Into<Value>) -> Self {
        Self { x: x.into(), y: y.into(), z: None, w: None, attributes: Vec::new() }
    }

    /// Gives it a depth.
    pub fn z(self, z: impl Into<Value>) -> Self {
        Self { z: Some(z.into()), ..self }
    }

    /// Gives it a w, which makes attributes perspective-correct.
    pub fn w(self, w: impl Into<Value>) -> Self {
        Self { w: Some(W::Direct(w.into())), ..self }
    }

    /// Gives it 1/w in place of w.
    pub fn inv_w(self, inv_w: impl Into<Value>) -> Self {
        Self { w: Some(W::Inverse(inv_w.into())), ..self }
    }

    /// Gives it attributes, in the order in which the scene names them.
    pub fn attributes(self, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self { attributes: values.into_iter().map(Into::into).collect(), ..self }
    }
}

/// A triangle in screen space, before snapping.
#[derive(Debug, Clone)]
pub(crate) struct Triangle {
    /// Counted from 0 through the whole scene.
    pub number: u64,
    /// Its line in the scene's file, or 0.
    pub line: u64,
    /// Index into the scene's draws.
    pub draw: usize,
    pub vertices: [Vertex; 3],
    /// If given, these stand in for the vertices' positions.
    pub coefficients: Option<Box<Coefficients>>,
    pub piece: Piece,
    /// x and y of each vertex of a self-crossing polygon. `vertices` then only span its values (POLY-6).
    pub outline: Option<Arc<Vec<[Value; 2]>>>,
}

impl Triangle {
    /// Whether its three vertices say all there is to say of its shape.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.coefficients.is_none() && self.outline.is_none() && !self.piece.is_clipped_away()
    }

    pub fn new(number: u64, vertices: [Vertex; 3]) -> Self {
        Self { number, line: 0, draw: 0, vertices, coefficients: None, piece: Piece::WHOLE, outline: None }
    }
}

/// A triangle's place among those that one primitive became, which follow each other and share its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Piece {
    pub index: u16,
    /// 0 if clipping left nothing. The triangle then only stands for the primitive, and is dropped.
    pub count: u16,
    /// Bit n is set if plane n of CLIP-2 cut something off.
    pub planes: u8,
}

impl Piece {
    pub const WHOLE: Self = Self { index: 0, count: 1, planes: 0 };

    pub const fn is_clipped_away(self) -> bool {
        self.count == 0
    }
}

/// Edge equations that a host has set up (SETUP-7).
#[derive(Debug, Clone)]
pub(crate) struct Coefficients {
    /// A, B and C of each edge, each of up to [`Coefficients::MAX_BITS`] bits.
    pub edges: [[i128; 3]; 3],
    pub bounds: Option<Rect>,
}

impl Coefficients {
    /// The most bits, with the sign, of A, B and C.
    pub const MAX_BITS: [u32; 3] = [64, 64, 112];

    /// `sides` are the box's x0, y0, x1 and y1.
    pub(super) fn new(edges: [[i128; 3]; 3], sides: Option<[i32; 4]>) -> Result<Self> {
        match sides {
            Some([x0, y0, x1, y1]) if x0 > x1 || y0 > y1 => Err(Error::new(
                format!("the box {x0},{y0},{x1},{y1} ends before it starts"),
                "x1 and y1 are its exclusive ends, not a width and a height",
            )),
            _ => Ok(Self { edges, bounds: sides.map(|[x0, y0, x1, y1]| Rect { x0, y0, x1, y1 }) }),
        }
    }
}

/// Which values every vertex of a scene has, beside its position.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    pub depth: bool,
    pub w: bool,
    pub attributes: Vec<String>,
}

/// What a run of triangles shares.
#[derive(Debug, Clone, Default)]
pub(crate) struct Draw {
    /// Its line in the scene's file, or 0.
    pub line: u64,
    pub state: StateChange,
    /// Attributes whose mode the draw sets, by name.
    pub modes: Vec<(String, Kind)>,
    pub case: Option<Case>,
}

/// The test case that a draw belongs to.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Case {
    pub id: String,
    pub purpose: String,
    /// Numbers of the rules that it tests, such as `TIE-1`.
    pub rules: Vec<String>,
}
