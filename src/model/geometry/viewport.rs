//! The perspective divide and the viewport (rules VIEW). Each operation is one of IEEE `f32`.

use crate::{
    profile::{ClipZ, Divide, Profile, Rect, Size, State, ViewportFormula},
    scene::{ClipVertex, Vertex},
};

/// A rectangle of the screen, in pixels. A negative height turns the picture upside down.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Viewport {
    x: f32,
    y: f32,
    width: f32,
    height: f32,
    depth_range: [f32; 2],
}

impl Viewport {
    pub fn new(state: &State) -> Self {
        let size = state.size.unwrap_or(Size::LARGEST);
        let whole_screen = [0.0, 0.0, size.width as f32, size.height as f32];
        let [x, y, width, height] = state.viewport.map_or(whole_screen, |given| given.0);
        Self { x, y, width, height, depth_range: state.depth_range.0 }
    }

    pub(super) fn aspect(self) -> f64 {
        f64::from(self.width) / f64::from(self.height).abs()
    }

    /// VIEW-5.
    pub fn pixels(self, formula: ViewportFormula) -> Rect {
        let ends = |from: f32, length: f32| {
            let (low, high) = (from.min(from + length), from.max(from + length));
            [low.floor(), if formula == ViewportFormula::Corner { high.floor() } else { high.ceil() }]
        };
        let [[x0, x1], [y0, y1]] =
            [ends(self.x, self.width), ends(self.y, self.height)].map(|ends| ends.map(|end| end as i32));
        Rect { x0, y0, x1, y1 }
    }

    /// A vertex that clipping has left, in screen space (VIEW-4).
    pub(super) fn project(self, vertex: &ClipVertex, profile: &Profile) -> Vertex {
        let [x, y, z] = divide(vertex.position, profile);
        // VIEW-2.
        let y = if profile.clip.y == profile.screen.y_axis { y } else { -y };
        let place = |n: f32, start: f32, length: f32| match profile.viewport.formula {
            ViewportFormula::Corner => (n + 1.0) * length * 0.5 + start,
            ViewportFormula::Center => length * 0.5 * n + (start + length * 0.5),
        };
        // VIEW-3.
        let [near, far] = self.depth_range;
        let depth = match profile.clip.z {
            ClipZ::ZeroToW => z * (far - near) + near,
            ClipZ::MinusWToW => z * ((far - near) * 0.5) + (near + far) * 0.5,
        };
        Vertex::new(place(x, self.x, self.width), place(y, self.y, self.height))
            .z(depth)
            .w(vertex.position[3])
            .attributes(vertex.attributes.iter().copied())
    }
}

/// VIEW-1.
fn divide([x, y, z, w]: [f32; 4], profile: &Profile) -> [f32; 3] {
    let over_w = |n: f32| match profile.viewport.divide {
        Divide::Reciprocal if (1.0 / w).is_finite() => n * (1.0 / w),
        Divide::Reciprocal | Divide::Direct => n / w,
    };
    let [guard] = profile.clip.guard_band.0;
    let near = if profile.clip.z == ClipZ::ZeroToW { 0.0 } else { -1.0 };
    [over_w(x).clamp(-guard, guard), over_w(y).clamp(-guard, guard), over_w(z).clamp(near, 1.0)]
}
