//! From a model's own space to clip space (rules CAMERA).
//!
//! It uses `f64`, and only the operations that IEEE 754 rounds correctly, so every platform gets the same bits.

use crate::{
    Error, Result,
    profile::{Clip, ClipZ, YAxis},
    scene::{Camera, ClipVertex, ModelVertex},
};

type Vector = [f64; 3];

/// From the front, a little to the right and above.
const VIEW: Vector = [2.0, 1.0, 4.0];
const FOV: f64 = 30.0;
/// How far from the middle of the viewport to its edges a framed model reaches.
const FILL: f64 = 0.9;

/// A camera with every setting chosen.
#[derive(Debug, Clone)]
pub(super) struct Lens {
    target: Vector,
    /// To the right, up, and from the target toward the eye. Each has the length 1.
    pub axes: [Vector; 3],
    /// Half the width and half the height of the view, at a distance of 1.
    spread: [f64; 2],
    /// From the target to the eye.
    distance: f64,
    near: f64,
    far: f64,
}

impl Lens {
    /// `aspect` is the viewport's width over its height.
    pub fn new(camera: &Camera, model: &[ModelVertex], aspect: f64) -> Result<Self> {
        // CAMERA-1.
        let middle = |axis: usize| {
            let [low, high] = extremes(model.iter().map(|vertex| vertex.position[axis]));
            (low + high) / 2.0
        };
        let target = camera.target.unwrap_or_else(|| [0, 1, 2].map(middle));
        let to_eye = camera.eye.map(|eye| minus(eye, target));
        let half_height = tangent(camera.fov.unwrap_or(FOV) * (std::f64::consts::PI / 360.0));
        let mut lens = Self {
            target,
            axes: axes(to_eye.or(camera.view).unwrap_or(VIEW), camera.up)?,
            spread: [half_height * aspect, half_height],
            distance: 0.0,
            near: 0.0,
            far: 0.0,
        };

        // CAMERA-3.
        let seen: Vec<Vector> = model.iter().map(|vertex| lens.along_axes(vertex.position)).collect();
        let radius = seen.iter().map(|&point| length(point)).fold(0.0, f64::max);
        let radius = if radius > 0.0 { radius } else { 1.0 };
        let needed = |&[x, y, z]: &Vector| {
            z + ((x.abs() / lens.spread[0]).max(y.abs() / lens.spread[1]) / FILL).max(radius / 2.0)
        };
        lens.distance = to_eye.map_or_else(|| extremes(seen.iter().map(needed))[1], length);

        // CAMERA-4.
        let [nearest, farthest] = extremes(seen.iter().map(|point| lens.distance - point[2]));
        let beyond = if farthest > 0.0 { 1.125 * farthest } else { radius };
        lens.far = camera.far.unwrap_or(beyond.max(2.0 * camera.near.unwrap_or(0.0)));
        lens.near = camera.near.unwrap_or((0.875 * nearest.min(lens.far)).max(lens.far / 1024.0));
        Ok(lens)
    }

    fn along_axes(&self, position: Vector) -> Vector {
        self.axes.map(|axis| dot(minus(position, self.target), axis))
    }

    /// Along the axes, the normal of a triangle on the side that the eye is on. It is 0 if there is no area.
    pub fn normal(&self, triangle: [Vector; 3]) -> Vector {
        let [a, b, c] = triangle.map(|position| self.along_axes(position));
        let normal = unit(cross(minus(b, a), minus(c, a))).unwrap_or_default();
        if dot(normal, minus([0.0, 0.0, self.distance], a)) < 0.0 { normal.map(|n| -n) } else { normal }
    }

    /// CAMERA-5.
    pub fn to_clip(&self, vertex: &ModelVertex, clip: &Clip) -> ClipVertex {
        let [right, up, back] = self.along_axes(vertex.position);
        let (x, y) = (right / (self.spread[0] * self.near), up / (self.spread[1] * self.near));
        let w = (self.distance - back) / self.near;
        let z = (w - 1.0) * (self.far / (self.far - self.near));
        let y = if clip.y == YAxis::Up { y } else { -y };
        let z = if clip.z == ClipZ::ZeroToW { z } else { 2.0 * z - w };
        ClipVertex { position: [x, y, z, w].map(|n| n as f32), attributes: vertex.attributes.clone() }
    }
}

/// CAMERA-2.
fn axes(to_eye: Vector, up: Option<Vector>) -> Result<[Vector; 3]> {
    let back = unit(to_eye).ok_or_else(|| {
        Error::new("the camera's eye is at its target", "move --eye, or give another --target")
    })?;
    let right_of = |up: Vector| unit(cross(up, to_eye));
    let right = match up {
        Some(up) => right_of(up),
        None => right_of([0.0, 1.0, 0.0]).or(Some([1.0, 0.0, 0.0])),
    };
    let right = right.ok_or_else(|| {
        Error::new("the camera looks along its own up direction", "give another --up, --view or --eye")
    })?;
    Ok([right, cross(back, right), back])
}

/// CAMERA-2: Lambert's continued fraction, for an angle below a right one.
fn tangent(angle: f64) -> f64 {
    angle / (0..12).rev().fold(25.0, |rest, n| f64::from(2 * n + 1) - angle * angle / rest)
}

fn extremes(numbers: impl Iterator<Item = f64>) -> [f64; 2] {
    numbers.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], n| [low.min(n), high.max(n)])
}

fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

fn unit(vector: Vector) -> Option<Vector> {
    (length(vector) > 0.0).then(|| vector.map(|n| n / length(vector)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_tangent_agrees_with_the_platforms() {
        for degrees in 1..180 {
            let angle = f64::from(degrees).to_radians() / 2.0;
            assert!((super::tangent(angle) / angle.tan() - 1.0).abs() < 1e-13, "{degrees}");
        }
    }
}
