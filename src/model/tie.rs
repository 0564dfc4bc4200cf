//! Which triangle gets a sample that lies on an edge (rules TIE).

use super::Rasterizer;
use crate::profile::{TieRule, YAxis};

impl Rasterizer {
    /// Whether the triangle owns its edge `k`, whose coefficients are positive inside.
    pub fn owns(&self, k: usize, [a, b, c]: [i128; 3]) -> bool {
        let toward_bottom = match self.profile.screen.y_axis {
            YAxis::Down => b,
            YAxis::Up => -b,
        };
        let sides = |top: bool, left: bool| {
            if a != 0 { (a > 0) == left } else { toward_bottom != 0 && (toward_bottom > 0) == top }
        };
        let inside_or_top_left = |value: i128| if value != 0 { value > 0 } else { sides(true, true) };
        let along = |x: i32, y: i32| a * i128::from(x) + b * i128::from(y);
        match self.profile.edge.tie_rule {
            TieRule::Sides { top, left } => sides(top, left), // TIE-1
            TieRule::Inclusive => true,                       // TIE-2
            TieRule::Exclusive => false,                      // TIE-3
            TieRule::Direction { x, y } => inside_or_top_left(along(x, y)), // TIE-4
            TieRule::Point { x, y } => inside_or_top_left((along(x, y) << self.grid.vertex_bits()) + c), // TIE-5
            TieRule::Edges(owned) => owned[k], // TIE-6
        }
    }
}
