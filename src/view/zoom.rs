//! The zoomed view: large pixels under their grid, the true edges, the sample points and the ties.

use std::{collections::HashSet, io::Write};

use super::{
    canvas::{Canvas, DIGIT, FINE, Shape},
    image::{PictureFormat, encode, paint},
    outline::{CORNER_BITS, Corner, is_tie, outline, sides},
    paint::{Painter, Rgb},
    rows::{Rows, Window},
};
use crate::{
    Error, Result,
    model::{Dropped, Pipeline, Setup},
    profile::{Grid, Pixel, Rect, Size, YAxis},
};

const PAPER: Rgb = [30, 32, 40];
const INK: Rgb = [0; 3];
const WHITE: Rgb = [255; 3];
const GREY: Rgb = [150, 154, 165];
const DROPPED: Rgb = [255, 130, 220];
/// For a tie that no triangle owns, that one does, and that several do.
const TIES: [Rgb; 3] = [[255, 70, 70], [60, 235, 100], [255, 220, 0]];

/// What the triangles did at one sample.
#[derive(Clone, Copy, Default)]
struct Mark {
    covered: bool,
    /// If the sample lies on the border of some triangles, how many of them cover it.
    owners: Option<u8>,
}

pub(crate) struct Zoom {
    window: Window,
    /// The side of a pixel in the image.
    factor: i32,
    grid: Grid,
    /// Where the window lies in the image.
    area: Rect,
    size: Size,
    /// Each edge once, and whether its triangle is drawn.
    edges: HashSet<(bool, [Corner; 2])>,
    marks: Vec<Mark>,
}

impl Zoom {
    /// With a lesser factor there is no room for marks, and pixels are only enlarged.
    const MARKED: i32 = 8;
    const MAX_SIDE: i32 = 8192;

    pub fn new(pipeline: &Pipeline, window: Window, factor: u16) -> Result<Self> {
        let (factor, region) = (i32::from(factor), window.region);
        let Size { width, height } = region.size();
        if width.max(height) > Self::MAX_SIDE / factor {
            return Err(Error::new(
                format!(
                    "{} pixels at --zoom {factor} make a picture over {} across",
                    region.size(),
                    Self::MAX_SIDE
                ),
                format!(
                    "zoom less, or give a --region X0,Y0,X1,Y1 of up to {} pixels a side",
                    Self::MAX_SIDE / factor
                ),
            ));
        }
        let marked = factor >= Self::MARKED;
        if marked && pipeline.rasterizers.iter().any(|rasterizer| rasterizer.samples() != window.slots) {
            return Err(Error::new(
                "the draws differ in their number of samples, so there is no one pattern to mark",
                "choose one with --samples N",
            ));
        }
        // Samples can lie outside their pixels, and labels lie beyond them.
        let rim = if marked { (factor / 2).max(DIGIT.height) } else { 0 };
        let labels = |room: i32| if marked { room + DIGIT.width / 2 } else { 0 };
        let left = rim + labels(DIGIT.width * digits(region.y1 - 1));
        let top = rim + labels(DIGIT.height);
        let area = Rect::at(left, top, Size { width: width * factor, height: height * factor });
        Ok(Self {
            window,
            factor,
            grid: pipeline.rasterizers[0].grid.clone(),
            area,
            size: Size { width: area.x1 + rim, height: area.y1 + rim },
            edges: HashSet::new(),
            marks: vec![Mark::default(); if marked { region.size().pixels() * window.slots } else { 0 }],
        })
    }

    /// Takes note of the scene's next triangle.
    pub fn add(&mut self, setup: &Setup) {
        if self.marks.is_empty() || !setup.snapped.finite || setup.dropped == Some(Dropped::Culled) {
            return;
        }
        let region = self.window.region;
        let ends = [[region.x0, region.x1], [region.y0, region.y1]];
        let corners = outline(setup, region);
        for [p, q] in sides(&corners) {
            let near = |n: usize| {
                let [low, high] = ends[n].map(|end| i64::from(end) << CORNER_BITS);
                p[n].max(q[n]) >= low && p[n].min(q[n]) <= high
            };
            if p != q && near(0) && near(1) {
                self.edges.insert((setup.dropped.is_none(), [p.min(q), p.max(q)]));
            }
        }
        for pixel in setup.bounds.cut(region).pixels().filter(|_| setup.dropped.is_none()) {
            let covered = setup.mask_at(pixel);
            let place = (pixel.y - region.y0) * region.size().width + pixel.x - region.x0;
            let marks = self.marks[place as usize * self.window.slots..][..self.window.slots].iter_mut();
            for (sample, mark) in marks.enumerate().filter(|&(n, _)| setup.rasterizer.enabled.has(n)) {
                let point = self.grid.sample_of(pixel, sample);
                mark.covered |= covered.has(sample);
                if is_tie(setup, &corners, point) {
                    mark.owners = Some(mark.owners.unwrap_or(0).saturating_add(covered.has(sample).into()));
                }
            }
        }
    }

    pub fn write(
        &self,
        format: PictureFormat,
        painter: &Painter,
        rows: &dyn Rows,
        out: &mut dyn Write,
    ) -> Result<()> {
        let mut canvas = Canvas::new(self.size, PAPER);
        let mut y = self.area.y0;
        paint(painter, rows, &mut |colors| {
            for (column, &color) in (0..).zip(colors) {
                canvas
                    .fill(Rect::at(self.area.x0 + column * self.factor, y, Size::square(self.factor)), color);
            }
            y += self.factor;
            Ok(())
        })?;
        if self.factor >= Self::MARKED {
            self.draw_grid(&mut canvas);
            self.draw_edges(&mut canvas);
            self.draw_samples(&mut canvas);
        }
        encode(format, self.size, out, |write| {
            canvas.pixels.chunks(self.size.width as usize).try_for_each(write)
        })
    }

    /// Where a position with `bits` fraction bits lies in the image.
    fn place(&self, [x, y]: [i64; 2], bits: u32) -> [i64; 2] {
        let from = |n: i64, first: i32| {
            (((i128::from(n) - (i128::from(first) << bits)) * i128::from(i64::from(self.factor) * FINE))
                >> bits) as i64
        };
        let (x, y) = (from(x, self.window.region.x0), from(y, self.window.region.y0));
        // Grid lines run through the middle of image pixels.
        let line = |n: i32| i64::from(n) * FINE + FINE / 2;
        let up = self.window.y_axis == YAxis::Up;
        [line(self.area.x0) + x, if up { line(self.area.y1) - y } else { line(self.area.y0) + y }]
    }

    fn draw_grid(&self, canvas: &mut Canvas) {
        let (Rect { x0, y0, x1, y1 }, region, step) = (self.area, self.window.region, self.factor as usize);
        for x in (x0..=x1).step_by(step) {
            canvas.blend(Rect { x0: x, y0, x1: x + 1, y1: y1 + 1 }, GREY, |_| 100);
        }
        for y in (y0..=y1).step_by(step) {
            canvas.blend(Rect { x0, y0: y, x1: x1 + 1, y1: y + 1 }, GREY, |_| 100);
        }
        let every = |room: i32| (room as u32).div_ceil(step as u32).next_power_of_two() as i32;
        let across = every(DIGIT.width * (digits(region.x1 - 1) + 1));
        for (x, left) in (region.x0..region.x1).zip((x0..).step_by(step)).filter(|(x, _)| x % across == 0) {
            let left = left + (self.factor - DIGIT.width * digits(x)) / 2 + 2;
            if left + DIGIT.width * digits(x) <= self.size.width {
                canvas.digits(&x.to_string(), Pixel { x: left, y: DIGIT.width }, GREY);
            }
        }
        let down = every(DIGIT.height + 4);
        for (y, top) in self.window.rows().zip((y0..).step_by(step)).filter(|(y, _)| y % down == 0) {
            let x = DIGIT.width * (1 + digits(region.y1 - 1) - digits(y));
            canvas.digits(&y.to_string(), Pixel { x, y: top + (self.factor - DIGIT.height) / 2 + 1 }, GREY);
        }
    }

    fn draw_edges(&self, canvas: &mut Canvas) {
        let mut edges: Vec<_> = self.edges.iter().collect();
        edges.sort_unstable();
        let clip = Rect { x1: self.area.x1 + 1, y1: self.area.y1 + 1, ..self.area };
        // A dark line under each keeps it plain on bright pixels.
        for under in [true, false] {
            for (drawn, ends) in &edges {
                let color = if *drawn { WHITE } else { DROPPED };
                let (radius, color) = if under { (FINE * 5 / 4, PAPER) } else { (FINE * 5 / 8, color) };
                canvas.line(ends.map(|end| self.place(end, CORNER_BITS)), radius, clip, color);
            }
        }
    }

    fn draw_samples(&self, canvas: &mut Canvas) {
        let spacing = i64::from(self.factor) * FINE / (self.window.slots as i64 + 2).isqrt();
        let dot = (spacing / 14).clamp(FINE * 3 / 4, 4 * FINE);
        for ties in [false, true] {
            for (pixel, marks) in self.window.region.pixels().zip(self.marks.chunks(self.window.slots)) {
                for (sample, mark) in
                    marks.iter().enumerate().filter(|(_, mark)| mark.owners.is_some() == ties)
                {
                    let point = self.grid.sample_of(pixel, sample);
                    let at = self.place([point.x, point.y], self.grid.sample_bits);
                    let mut layer = |shape, radius, color| canvas.mark(shape, at, radius, color);
                    match mark.owners {
                        Some(owners) => {
                            let radius = 3 * dot + FINE / 2;
                            layer(Shape::Diamond, radius + FINE * 3 / 2, INK);
                            layer(Shape::Diamond, radius, TIES[usize::from(owners.min(2))]);
                            match owners {
                                0 => layer(Shape::Diamond, radius / 2, INK),
                                1 => {}
                                _ => layer(Shape::Disc, radius / 4, INK),
                            }
                        }
                        None if mark.covered => {
                            layer(Shape::Disc, dot + FINE * 3 / 4, INK);
                            layer(Shape::Disc, dot, WHITE);
                        }
                        None => layer(Shape::Disc, dot * 2 / 3, GREY),
                    }
                }
            }
        }
    }
}

fn digits(number: i32) -> i32 {
    number.max(1).ilog10() as i32 + 1
}
