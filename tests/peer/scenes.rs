//! The triangles that are compared. All lie on the screen, so no driver clips them, and every w is a power of
//! two, so the driver's divide and viewport transform give back each position exactly.

use std::f32::consts::TAU;

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};

use crate::vulkan::Vertex;

/// The side of the screen in pixels.
pub const SIDE: u32 = 256;

pub type Triangle = [Vertex; 3];

/// The pixel's centre, its corner, and the four standard sample positions, in eighths of a pixel.
const TIE_POINTS: [[u32; 2]; 6] = [[4, 4], [0, 0], [3, 1], [7, 3], [1, 5], [5, 7]];

struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn below(&mut self, end: u32) -> u32 {
        self.0.next_u32() % end
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    /// A multiple of 2^-`bits` from 0 up to 1.
    fn fraction(&mut self, bits: u32) -> f32 {
        self.below(1 << bits) as f32 / (1 << bits) as f32
    }

    /// A triangle in a box of `span` pixels. `within` gives each vertex's place in its pixel.
    fn triangle(&mut self, span: u32, mut within: impl FnMut(&mut Self) -> [f32; 2]) -> Triangle {
        let corner = [(); 2].map(|()| 1 + self.below(SIDE - span - 1));
        [(); 3].map(|()| {
            let offset = within(self);
            Vertex {
                position: [0, 1].map(|axis| (corner[axis] + self.below(span)) as f32 + offset[axis]),
                z: self.fraction(16),
                w: self.pick(&[1.0, 2.0, 4.0]),
                attribute: self.fraction(16),
            }
        })
    }
}

/// Triangles whose vertices lie on samples and pixel corners, so that many edges run through samples. Small
/// boxes make level and upright edges, and zero area, common. Each coordinate then moves by one of `nudges`.
fn tied(seed: u64, nudges: &[f32]) -> Vec<Triangle> {
    let mut dice = Dice::new(seed);
    let triangles = (0..3000).map(|_| {
        let (span, usual) = (dice.pick(&[2, 3, 4, 6, 9, 17, 70]), dice.pick(&TIE_POINTS));
        dice.triangle(span, |dice| {
            let point = if dice.below(4) == 0 { dice.pick(&TIE_POINTS) } else { usual };
            point.map(|eighths| eighths as f32 / 8.0 + dice.pick(nudges))
        })
    });
    triangles.collect()
}

/// Tests the tie rule, and needs no snapping.
pub fn edge_ties() -> Vec<Triangle> {
    tied(1, &[0.0])
}

/// Tests snapping to a grid of `bits` fraction bits: which way a vertex rounds decides an edge's tie.
pub fn snapping_ties(bits: u32) -> Vec<Triangle> {
    let steps = [-1.5, -0.75, -0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.5];
    tied(2, &steps.map(|steps| steps / (1 << bits) as f32))
}

/// Triangles with vertices anywhere on a grid of `bits` fraction bits.
pub fn on_grid(bits: u32) -> Vec<Triangle> {
    let mut dice = Dice::new(3);
    let triangles = (0..1000).map(|_| {
        let span = dice.pick(&[4, 16, 64]);
        dice.triangle(span, |dice| [dice.fraction(bits), dice.fraction(bits)])
    });
    triangles.collect()
}

/// A tilted torus: shared edges, both facings, and slivers along its outline. Positions have 12 fraction bits.
pub fn torus() -> Vec<Triangle> {
    const RING: u32 = 64;
    const TUBE: u32 = 32;
    let vertex = |ring: u32, tube: u32| {
        let (u, v) = ((ring % RING) as f32 * TAU / RING as f32, (tube % TUBE) as f32 * TAU / TUBE as f32);
        let radius = 0.33 + 0.14 * v.cos();
        let (x, y, z) = (radius * u.cos(), radius * u.sin(), 0.14 * v.sin());
        let (y, z) = (0.6 * y - 0.8 * z, 0.8 * y + 0.6 * z);
        let position = [0.96 * x - 0.28 * y, 0.28 * x + 0.96 * y];
        let position = position.map(|p| ((p + 0.5) * SIDE as f32 * 4096.0).round() / 4096.0);
        Vertex { position, z: z + 0.5, w: 1.0, attribute: 0.0 }
    };
    let quads = (0..RING).flat_map(|ring| (0..TUBE).map(move |tube| (ring, tube)));
    let triangles = quads.flat_map(|(r, t)| {
        let [a, b, c, d] = [vertex(r, t), vertex(r + 1, t), vertex(r + 1, t + 1), vertex(r, t + 1)];
        [[a, b, c], [a, c, d]]
    });
    triangles.collect()
}
