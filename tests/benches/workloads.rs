//! The scenes that are timed.

use std::{
    fs::File,
    io::{BufWriter, Write},
    path::Path,
};

use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};

pub const SCREEN: u32 = 2048;

/// x and y in pixels, and z, of each vertex.
pub type Triangle = [[f32; 3]; 3];

pub struct Workload {
    pub name: &'static str,
    pub triangles: Vec<Triangle>,
}

impl Workload {
    pub fn all() -> impl Iterator<Item = Self> {
        let boxes = [("4", 4.0, 250_000), ("32", 32.0, 100_000), ("512", 512.0, 4_000)].into_iter();
        let boxes =
            boxes.map(|(name, side, count)| Self { name, triangles: in_boxes(side).take(count).collect() });
        boxes.chain(std::iter::once_with(|| Self { name: "mesh", triangles: mesh() }))
    }
}

/// Numbers from 0 to 1, always the same.
fn uniform() -> impl FnMut() -> f32 {
    let mut random = ChaCha8Rng::seed_from_u64(8);
    move || (random.next_u32() >> 8) as f32 / (1 << 24) as f32
}

/// Triangles whose vertices are uniform in a square that is itself uniform on the screen.
pub fn in_boxes(side: f32) -> impl Iterator<Item = Triangle> {
    let mut next = uniform();
    std::iter::repeat_with(move || {
        let [x, y] = [next(), next()].map(|unit| unit * (SCREEN as f32 - side));
        [(); 3].map(|()| [x + side * next(), y + side * next(), next()])
    })
}

/// A grid of 8-pixel cells with jittered corners, two triangles to a cell.
fn mesh() -> Vec<Triangle> {
    const CORNERS: usize = SCREEN as usize / 8;
    let mut next = uniform();
    let mut place = |index: usize| 8.0 * index as f32 + 2.0 + 4.0 * next();
    let corners: Vec<_> =
        (0..CORNERS * CORNERS).map(|n| [place(n % CORNERS), place(n / CORNERS), place(0) / 8.0]).collect();
    let cells = (0..CORNERS * (CORNERS - 1)).filter(|n| n % CORNERS != CORNERS - 1);
    let indices = cells.flat_map(|n| [[n, n + 1, n + CORNERS], [n + 1, n + CORNERS + 1, n + CORNERS]]);
    indices.map(|triangle| triangle.map(|n| corners[n])).collect()
}

/// A table of positions with four decimals. Each of the named values repeats the triangles' z.
pub fn write_table(path: &Path, triangles: impl IntoIterator<Item = Triangle>, values: &[&str]) {
    let mut out = BufWriter::new(File::create(path).unwrap());
    let names: String = values.iter().map(|name| format!(" {name}0 {name}1 {name}2")).collect();
    writeln!(out, "x0 y0 x1 y1 x2 y2{names}").unwrap();
    for [[x0, y0, z0], [x1, y1, z1], [x2, y2, z2]] in triangles {
        let positions = [x0, y0, x1, y1, x2, y2].map(|n| (f64::from(n) * 1e4).round() as u32);
        for (n, separator) in positions.into_iter().zip(["", " ", " ", " ", " ", " "]) {
            write!(out, "{separator}{}.{:04}", n / 10_000, n % 10_000).unwrap();
        }
        values.iter().for_each(|_| write!(out, " {z0:.6} {z1:.6} {z2:.6}").unwrap());
        writeln!(out).unwrap();
    }
    out.flush().unwrap();
}
