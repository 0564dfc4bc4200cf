//! Snapping: input values become integers (rules SNAP).

use std::sync::Arc;

use super::Rasterizer;
use crate::{
    Error, Result,
    error::quoted,
    number::{Narrowed, Overflow, Value},
    profile::{Channel, Encoding, PositionOverflow, Subpixel},
    scene::{Coefficients, Piece, Triangle, Vertex, W},
};

/// A triangle in integers.
#[derive(Debug, Clone)]
pub(crate) struct Snapped {
    pub number: u64,
    pub piece: Piece,
    pub vertices: [Subpixel; 3],
    /// For each channel, its code at each vertex.
    pub codes: Vec<[i128; 3]>,
    pub coefficients: Option<Box<Coefficients>>,
    /// Every vertex of a self-crossing polygon.
    pub outline: Option<Arc<Vec<Subpixel>>>,
    /// False if SNAP-3 or CLIP-6 drops the triangle.
    pub finite: bool,
    /// SNAP-7.
    pub overflowed: bool,
}

impl Snapped {
    /// The vertices of the triangle, or of the polygon that it stands for.
    pub fn corners(&self) -> &[Subpixel] {
        self.outline.as_deref().map_or(&self.vertices, |outline| outline)
    }
}

impl Rasterizer {
    pub fn snap(&self, triangle: &Triangle) -> Result<Snapped> {
        let blank = || Snapped {
            number: triangle.number,
            piece: triangle.piece,
            vertices: Default::default(),
            codes: vec![[0; 3]; self.channels.len()],
            coefficients: None,
            outline: None,
            finite: false,
            overflowed: false,
        };
        if triangle.piece.is_clipped_away() {
            return Ok(blank());
        }
        let mut snapped = Snapped { coefficients: triangle.coefficients.clone(), finite: true, ..blank() };
        for (k, vertex) in triangle.vertices.iter().enumerate() {
            let mut code = |narrowed: Option<Narrowed>| {
                snapped.finite &= narrowed.is_some();
                snapped.overflowed |= narrowed.is_some_and(|narrowed| narrowed.overflowed);
                narrowed.unwrap_or_default().code
            };
            if triangle.coefficients.is_none() {
                let x = code(self.snap_position(&vertex.x, "x", k)?);
                let y = code(self.snap_position(&vertex.y, "y", k)?);
                snapped.vertices[k] = self.grid.place(x as i64, y as i64);
            }
            for channel in self.given_channels() {
                snapped.codes[channel][k] = code(self.snap_value(vertex, channel, k)?);
            }
        }
        if let Some(outline) = &triangle.outline {
            let Some((outline, overflowed)) = self.snap_outline(outline)? else { return Ok(blank()) };
            snapped.outline = Some(Arc::new(outline));
            snapped.overflowed |= overflowed;
        }
        Ok(if snapped.finite { snapped } else { blank() })
    }

    /// SNAP-1 and SNAP-2 of a polygon's vertices, and whether one overflowed. `None` drops the polygon.
    pub(super) fn snap_outline(&self, outline: &[[Value; 2]]) -> Result<Option<(Vec<Subpixel>, bool)>> {
        let (mut snapped, mut overflowed) = (Vec::new(), false);
        for (k, [x, y]) in outline.iter().enumerate() {
            let both = self.snap_position(x, "x", k)?.zip(self.snap_position(y, "y", k)?);
            let Some((x, y)) = both else { return Ok(None) };
            snapped.push(self.grid.place(x.code as i64, y.code as i64));
            overflowed |= x.overflowed || y.overflowed;
        }
        Ok(Some((snapped, overflowed)))
    }

    /// SNAP-1. `None` drops the triangle.
    fn snap_position(&self, value: &Value, axis: &str, k: usize) -> Result<Option<Narrowed>> {
        let position = &self.profile.position;
        let format = position.format;
        let overflow = match position.overflow {
            PositionOverflow::Wrap => Overflow::Wrap,
            PositionOverflow::Saturate | PositionOverflow::Error => Overflow::Saturate,
        };
        let narrowed = value.convert(format, position.rounding, overflow);
        if position.overflow == PositionOverflow::Error && narrowed.is_none_or(|n| n.overflowed) {
            self.require_finite(value, axis, k)?;
            let (least, greatest) = (format.decimal(format.min()), format.decimal(format.max()));
            return Err(Error::new(
                format!(
                    "{axis}{k} = {} is outside position.format {format}, which holds {least} to {greatest}",
                    quoted(&value.to_string()),
                ),
                "clip the triangle, widen position.format, or set position.overflow to saturate or wrap; \
                 if positions are raw integers, give --raw",
            ));
        }
        Ok(narrowed)
    }

    /// SNAP-4 to SNAP-6. `None` drops the triangle.
    fn snap_value(&self, vertex: &Vertex, channel: usize, k: usize) -> Result<Option<Narrowed>> {
        let Channel { name, value: Encoding { format, rounding, overflow }, .. } = &self.channels[channel];
        let (value, rounding) = match (channel, &vertex.w) {
            (Channel::DEPTH, _) => (vertex.z.as_ref(), self.profile.depth.rounding),
            (Channel::INV_W, Some(W::Inverse(inv_w))) => (Some(inv_w), *rounding),
            (Channel::INV_W, Some(W::Direct(w))) => {
                if !self.require_finite(w, "w", k)? {
                    return Ok(None);
                }
                return w.convert_reciprocal(*format, *rounding, *overflow).map(Some).ok_or_else(|| {
                    Error::new(
                        format!("w{k} = {} is not a positive number", quoted(&w.to_string())),
                        "clip the triangle to the near plane first, as a JSON draw with \"space\": \"clip\" is; \
                         give a raw 1/w as inv_w",
                    )
                });
            }
            (Channel::INV_W, None) => (None, *rounding),
            _ => (vertex.attributes.get(channel - Channel::FIRST_ATTRIBUTE), *rounding),
        };
        let value = value.unwrap_or(&Value::ZERO);
        let finite = self.require_finite(value, name, k)?;
        Ok(value.convert(*format, rounding, *overflow).filter(|_| finite))
    }

    /// SNAP-3: whether the value is finite, or an error if it must be.
    fn require_finite(&self, value: &Value, name: &str, k: usize) -> Result<bool> {
        if value.is_finite() || self.profile.position.overflow != PositionOverflow::Error {
            return Ok(value.is_finite());
        }
        Err(Error::new(
            format!("{name}{k} is {value}"),
            "mend the value, or set position.overflow = saturate to treat it as Direct3D does",
        ))
    }
}
