//! Random scenes that are rich in ties.

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};
use serde_json::{Value as Json, json};

struct Dice(ChaCha8Rng);

impl Dice {
    fn below(&mut self, end: i64) -> i64 {
        (self.0.next_u64() % end as u64) as i64
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as i64) as usize]
    }

    /// Vertices on half pixels make ties on edges, and those on the finest grid make ties in snapping.
    fn triangle(&mut self, fraction_bits: u32) -> [Json; 3] {
        let steps = self.pick(&[1, 2, 2, 2, 8, 1 << fraction_bits]);
        let (reach, corner) = (self.pick(&[2, 4, 6, 12, 24]), [self.below(30) - 4, self.below(22) - 4]);
        let mut points = [(); 3].map(|()| corner.map(|start| start * steps + self.below(reach * steps)));
        if self.below(3) == 0 {
            points[1][1] = points[0][1];
        }
        if self.below(3) == 0 {
            points[2][0] = points[0][0];
        }
        if self.below(12) == 0 {
            points[2] = [(); 2].map(|()| (self.below(250) - 125) * steps);
        }
        points.map(|point| {
            let [x, y] = point.map(|n| n as f64 / steps as f64);
            json!({"x": x, "y": y, "z": self.below(1025) as f64 / 1024.0, "a": self.below(4000) as f64 / 512.0 - 4.0})
        })
    }

    fn state(&mut self) -> Json {
        let [x, y] = [self.below(9), self.below(9)];
        let scissor = json!([x, y, x + self.below(40), y + 9 + self.below(20)]);
        json!({
            "size": self.pick(&["40x30", "33x27", "64x64"]),
            "samples": self.pick(&[1, 1, 4]),
            "cull": self.pick(&["none", "none", "none", "none", "front", "back", "both"]),
            "front": self.pick(&["cw", "ccw"]),
            "scissor": if self.below(3) == 0 { scissor } else { "none".into() },
        })
    }
}

/// A JSON scene with depth and the attribute `a`, whose state changes every five triangles.
pub fn ties(triangles: usize, fraction_bits: u32) -> String {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(1));
    let draw = |_| {
        let vertices: Vec<Json> = (0..5).flat_map(|_| dice.triangle(fraction_bits)).collect();
        json!({"state": dice.state(), "vertices": vertices})
    };
    let mut draws: Vec<Json> = (0..triangles / 5).map(draw).collect();
    // However short the scene, it starts with a top, a right and a diagonal edge through pixel centres.
    draws[0]["state"] = json!({"size": "40x30", "samples": 1});
    for (k, [x, y]) in [[0.5, 0.5], [4.5, 0.5], [4.5, 4.5]].into_iter().enumerate() {
        (draws[0]["vertices"][k]["x"], draws[0]["vertices"][k]["y"]) = (x.into(), y.into());
    }
    json!({"format": "rastergold-scene", "version": 1, "draws": draws}).to_string()
}
