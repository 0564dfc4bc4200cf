//! Random triangles in which ties are common, and their tables.

use std::fmt::Write;

use num_traits::{Signed, ToPrimitive};
use serde_json::{Value, json};

use crate::dice::Dice;
use crate::oracle::number::{Format, Z};
use crate::oracle::sampling::Grid;
use crate::oracle::settings::Settings;

/// Positions here have this many fraction bits, more than any profile's.
pub const FINE: i64 = 20;
pub const PIXEL: i64 = 1 << FINE;

pub type Vertex = [i64; 2];
pub type Corners = [Vertex; 3];

/// The exact decimal text of `n / 2^bits`.
pub fn decimal_text(n: impl Into<Z>, bits: i64) -> String {
    let (n, places) = (n.into(), bits as usize);
    let digits = format!("{:0>1$}", n.abs() * Z::from(5).pow(bits as u32), places + 1);
    let (before, after) = digits.split_at(digits.len() - places);
    let text = format!("{}{before}.{after}", if n.is_negative() { "-" } else { "" });
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// Twice the signed area.
pub fn area([a, b, c]: Corners) -> i128 {
    let from_a = |p: Vertex, axis: usize| i128::from(p[axis] - a[axis]);
    from_a(b, 0) * from_a(c, 1) - from_a(c, 0) * from_a(b, 1)
}

/// The places that matter to a profile.
pub struct Field {
    grid: Grid,
    /// The pixels that are drawn: the screen, or on a large one the scissor.
    first: [i64; 2],
    pub size: [i64; 2],
    /// One step of `position.format`, and the ends of its range.
    pub step: i64,
    pub range: [i64; 2],
}

impl Field {
    pub fn new(settings: &Settings) -> Self {
        let (format, size) = (settings.format("position.format"), settings.numbers("state.size"));
        let step = PIXEL >> format.fraction;
        let range = [format.least(), format.greatest()].map(|code| code.to_i64().unwrap() * step);
        let (first, size) = match settings.numbers("state.scissor")[..] {
            [x0, y0, x1, y1] if size[0] > 100 => ([x0, y0], [x1 - x0, y1 - y0]),
            _ => ([0, 0], [size[0], size[1]]),
        };
        Self { grid: Grid::new(settings), first, size, step, range }
    }

    /// Every sample of the screen, with its pixel and index.
    pub fn samples(&self) -> Vec<(([i64; 2], usize), Vertex)> {
        let pixels = (0..self.size[1]).flat_map(|y| (0..self.size[0]).map(move |x| [x, y]));
        let all = pixels.flat_map(|pixel| (0..self.grid.count()).map(move |s| (pixel, s)));
        all.map(|(pixel, s)| ((pixel, s), self.sample(pixel, s))).collect()
    }

    fn sample(&self, pixel: [i64; 2], index: usize) -> Vertex {
        let point =
            self.grid.point([0, 1].map(|i| self.first[i] + pixel[i]), Some(index % self.grid.count()));
        point.map(|c| c.to_i64().unwrap() << (FINE - self.grid.bits))
    }

    /// The sample of this index in some pixel on or just off the screen.
    pub fn some_sample(&self, dice: &mut Dice, index: usize) -> Vertex {
        self.sample(self.size.map(|side| dice.between(2, side + 5) % (side + 4) - 2), index)
    }

    pub fn on_grid(&self, vertex: Vertex) -> Vertex {
        self.in_range(vertex.map(|c| c - c.rem_euclid(self.step)))
    }

    pub fn in_range(&self, vertex: Vertex) -> Vertex {
        vertex.map(|c| c.clamp(self.range[0], self.range[1]))
    }

    /// A vertex that may lie on a sample, or make an edge through one, with those before it.
    fn vertex(&self, dice: &mut Dice, index: usize, before: &[Vertex]) -> Vertex {
        let sample = self.some_sample(dice, index);
        let (first, last) = (*before.first().unwrap_or(&sample), *before.last().unwrap_or(&sample));
        let noise = [(); 2].map(|()| dice.between(-PIXEL / 2, PIXEL / 2));
        let steps = [(); 2].map(|()| dice.pick(&[0, 2, -2, 1, -1, 3]) * self.step / 2);
        let far = [0, 1].map(|i| dice.pick(&[self.range[0], self.range[1], self.range[1], sample[i]]));
        let kind = dice.below(23);
        [0, 1].map(|i| match kind {
            0..=6 => sample[i],
            7 => [last[0], sample[1]][i],
            8 => [sample[0], last[1]][i],
            9..=11 => 2 * sample[i] - last[i],
            12 | 13 => sample[i] + steps[i],
            14..=16 => sample[i] + noise[i],
            17 if before.len() == 2 => (first[i] + last[i]) / 2 + steps[i],
            18 | 19 if before.len() == 2 => 2 * last[i] - first[i],
            17..=19 => sample[i],
            20 => far[i],
            _ => far[i] + steps[i],
        })
    }

    /// A triangle that may leave the position range.
    fn unbounded_triangle(&self, dice: &mut Dice) -> Corners {
        let index = dice.below(16);
        let a = self.vertex(dice, index, &[]);
        let b = self.vertex(dice, index, &[a]);
        let (c, huge) = (self.vertex(dice, index, &[a, b]), self.huge_triangle(dice));
        if dice.percent(10) { huge } else { [a, b, c] }
    }

    /// A triangle with its vertices at or near three corners of the position range.
    pub fn huge_triangle(&self, dice: &mut Dice) -> Corners {
        let mut corners = [[0, 0], [1, 0], [1, 1], [0, 1]];
        corners.swap(dice.below(4), 3);
        corners.swap(dice.below(3), 2);
        [0, 1, 2].map(|k| {
            corners[k].map(|end| {
                let any = dice.between(0, (self.range[1] - self.range[0]) / 4);
                let inward = dice.pick(&[0, 0, 0, self.step, any]);
                [self.range[0] + inward, self.range[1] - inward][end]
            })
        })
    }

    pub fn triangle(&self, dice: &mut Dice) -> Corners {
        self.unbounded_triangle(dice).map(|vertex| self.in_range(vertex))
    }
}

/// A triangle table, built a few columns at a time.
#[derive(Clone)]
pub struct Table {
    header: String,
    rows: Vec<String>,
}

impl Table {
    pub fn new(triangles: &[Corners]) -> Self {
        let row =
            |corners: &Corners| corners.as_flattened().iter().map(|c| decimal_text(*c, FINE) + " ").collect();
        Self { header: "x0 y0 x1 y1 x2 y2".into(), rows: triangles.iter().map(row).collect() }
    }

    /// Up to `most` triangles. They leave the position range seldom, unless the profile allows it.
    pub fn random(dice: &mut Dice, settings: &Settings, most: usize) -> Self {
        let field = Field::new(settings);
        let unbounded = dice.percent(if settings.is("position.overflow", "error") { 12 } else { 70 });
        let mut triangles = Vec::new();
        for _ in 0..=dice.below(most) {
            let fresh = if unbounded { field.unbounded_triangle(dice) } else { field.triangle(dice) };
            let again = dice.percent(10);
            triangles.push(triangles.last().copied().filter(|_| again).unwrap_or(fresh));
        }
        Self::new(&triangles)
    }

    /// Triangles as edge coefficients (SETUP-7). Unless `closed`, some belong to no triangle.
    pub fn coefficients(dice: &mut Dice, settings: &Settings, closed: bool) -> Self {
        let field = Field::new(settings);
        let boxed = dice.percent(50);
        let mut header: String = (0..3).map(|k| format!("edge{k}.a edge{k}.b edge{k}.c ")).collect();
        header += if boxed { "box.x0 box.y0 box.x1 box.y1" } else { "" };
        let rows = (0..=dice.below(2)).map(|_| {
            let corners =
                field.triangle(dice).map(|vertex| vertex.map(|c| c >> (FINE - settings.fraction_bits())));
            let mut row = String::new();
            for k in 0..3 {
                let [p, q] = [1, 2].map(|next| corners[(k + next) % 3].map(i128::from));
                for coefficient in [p[1] - q[1], q[0] - p[0], p[0] * q[1] - q[0] * p[1]] {
                    let (factor, bias) =
                        dice.pick(&[(1, 0), (1, 0), (1, 0), (1, 0), (1, -1), (0, 0), (2, 0), (-1, 0)]);
                    let inside = coefficient * area(corners).signum();
                    write!(row, "{} ", if closed { inside } else { inside * factor + bias }).unwrap();
                }
            }
            let sides =
                dice.pick(&["0 0 100 100", "1 2 5 4", "-3 -3 3 30", "1 1 8 8", "2 2 2 5", "50 0 60 4"]);
            row + if boxed { sides } else { "" }
        });
        Self { header, rows: rows.collect() }
    }

    /// One triangle whose coefficients are up to the widest that a scene can give.
    pub fn wide_coefficients(dice: &mut Dice) -> Self {
        let header = (0..3).map(|k| format!("edge{k}.a edge{k}.b edge{k}.c ")).collect();
        let mut any = |bits: usize| (Z::from(dice.wide()) << 16) >> (112 - bits + dice.pick(&[0, 0, 9, 40]));
        let [a0, b0, a1, b1]: [Z; 4] = [(); 4].map(|()| any(62) - any(62));
        let [c0, c1, c2] = [(); 3].map(|()| any(111) - any(100));
        let edges = [[a0.clone(), b0.clone(), c0], [a1.clone(), b1.clone(), c1], [-a0 - a1, -b0 - b1, c2]];
        Self { header, rows: vec![edges.as_flattened().iter().map(|n| format!("{n} ")).collect()] }
    }

    /// Adds a value at each vertex.
    pub fn with(mut self, name: &str, mut values: impl FnMut() -> [String; 3]) -> Self {
        write!(self.header, " {name}0 {name}1 {name}2").unwrap();
        for row in &mut self.rows {
            write!(row, " {}", values().join(" ")).unwrap();
        }
        self
    }

    pub fn with_depth(self, dice: &mut Dice) -> Self {
        self.with("z", || {
            let depths = [(); 3].map(|()| {
                let any = format!("0.{:07}", dice.below(10_000_000));
                dice.pick(&["0.5", "0", "1", "0.7", "1.25", "-0.001", &any, &any, &any]).to_string()
            });
            if dice.percent(25) { [(); 3].map(|()| depths[0].clone()) } else { depths }
        })
    }

    /// Adds an attribute: small values, halves of a code, the ends of its format, and beyond, in
    /// every spelling.
    pub fn with_attribute(self, dice: &mut Dice, name: &str, format: Format) -> Self {
        let mut value = || {
            let any = format.least() + Z::from(dice.wide()) % (Z::from(1) << format.bits());
            let small = Z::from(dice.between(0, 12));
            let codes =
                [small.clone(), small, any.clone(), any.clone(), any >> 3, format.least(), format.greatest()];
            let code = dice.pick(&codes);
            let near = decimal_text(&code * 2 + dice.pick(&[0, 0, 0, 1, -1]), format.fraction + 1);
            let float = format!("f32:{:#010x}", near.parse::<f32>().unwrap().to_bits());
            let others = [format!("raw:{code}"), format!("raw3:{}", dice.between(-40, 40)), float];
            let other = dice.pick(&others);
            if dice.percent(25) { other } else { near }
        };
        self.with(name, || [(); 3].map(|()| value()))
    }

    /// Adds depth, the attributes `a` and `b`, and in most cases w or 1/w.
    pub fn with_values(self, dice: &mut Dice, settings: &Settings) -> Self {
        let mut table = self.with_depth(dice);
        for name in ["a", "b"] {
            table = table.with_attribute(dice, name, settings.register(name).format);
        }
        match dice.word("none w w w inv_w") {
            "none" => table,
            name => {
                table.with(name, || [(); 3].map(|()| dice.word("1 1 2 4 3 1.7 0.5 0.3 10 300 0.001").into()))
            }
        }
    }

    /// Each row as the `vertices` of a draw in a JSON scene.
    pub fn vertices(&self) -> Vec<Value> {
        let of_row = |row: &String| {
            let mut vertices = json!([{}, {}, {}]);
            for (column, word) in self.header.split_whitespace().zip(row.split_whitespace()) {
                let (name, k) = column.split_at(column.len() - 1);
                vertices[k.parse::<usize>().unwrap()][name] = word.into();
            }
            vertices
        };
        self.rows.iter().map(of_row).collect()
    }

    pub fn text(&self) -> String {
        format!("{}\n{}\n", self.header, self.rows.join("\n"))
    }
}
