//! Meshes and other scenes, as triangle tables.

/// A repeatable number from 0 up to `limit`.
fn noise(seed: usize, limit: u64) -> u64 {
    let n = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((n ^ n >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) % limit
}

fn table(triangles: impl IntoIterator<Item = [Vec<f64>; 3]>) -> String {
    let row =
        |corners: [Vec<f64>; 3]| corners.concat().iter().map(|n| format!("{n} ")).collect::<String>() + "\n";
    triangles.into_iter().map(row).collect()
}

/// Two triangles for each cell of a grid of vertices.
fn cells(columns: usize, rows: usize, vertex: impl Fn(usize, usize) -> Vec<f64>) -> Vec<[Vec<f64>; 3]> {
    let cell = |(i, j)| [[(i, j), (i + 1, j), (i + 1, j + 1)], [(i, j), (i + 1, j + 1), (i, j + 1)]];
    let all = (0..rows).flat_map(|j| (0..columns).map(move |i| (i, j))).flat_map(cell);
    all.map(|corners| corners.map(|(i, j)| vertex(i, j))).collect()
}

/// The square from 4 to 36 in mixed windings. Inner vertices are moved by multiples of `step`, up to a
/// quarter of a cell.
pub fn sheet(side: usize, step: f64) -> String {
    let cell = 32.0 / side as f64;
    let vertex = |i: usize, j: usize| {
        let steps =
            (cell / 4.0 / step) as u64 * u64::from(!i.is_multiple_of(side) && !j.is_multiple_of(side));
        let moved = |axis| (noise(2 * (j * 100 + i) + axis, 2 * steps + 1) as f64 - steps as f64) * step;
        vec![4.0 + cell * i as f64 + moved(0), 4.0 + cell * j as f64 + moved(1)]
    };
    let mut triangles = cells(side, side, vertex);
    triangles
        .iter_mut()
        .enumerate()
        .filter(|(n, _)| noise(*n, 2) == 0)
        .for_each(|(_, corners)| corners.reverse());
    table(triangles)
}

/// A closed ring seen at a slant, so that up to four layers lie over a pixel. It fits 64x64.
pub fn ring() -> String {
    const AROUND: (usize, usize) = (28, 12);
    let vertex = |i: usize, j: usize| {
        let angle =
            |n: usize, steps: usize| ((n % steps) as f64 + 0.3) / steps as f64 * std::f64::consts::TAU;
        let (u, v) = (angle(i, AROUND.0), angle(j, AROUND.1));
        let radius = 19.0 + 9.0 * v.cos();
        let (x, y, z) = (radius * u.cos(), radius * u.sin(), 9.0 * v.sin());
        vec![32.0 + x, 32.0 + 0.6 * y + 0.8 * z, 0.5 + (0.8 * y - 0.6 * z) / 100.0]
    };
    "x0 y0 z0 x1 y1 z1 x2 y2 z2\n".to_owned() + &table(cells(AROUND.0, AROUND.1, vertex))
}

/// Small triangles on 32x32, on grids from half a pixel to 1/1024. Every tenth has zero area.
pub fn scattered(count: usize) -> String {
    table((0..count).map(|n| {
        let steps = [2, 2, 32, 1024][n % 4];
        let centre = [0, 1].map(|axis| noise(100 * n + axis, 28) as f64);
        let corner = |k: usize| {
            let along = |axis| noise(100 * n + 2 * k + axis + 2, 6 * steps) as f64 / steps as f64;
            vec![centre[0] + along(0), centre[1] + along(1)]
        };
        let on_a_line = |k: usize| centre.map(|start| start + k as f64).to_vec();
        [0, 1, 2].map(|k| if n % 10 == 9 { on_a_line(k) } else { corner(k) })
    }))
}
