//! The value of each column of a trace.

use std::collections::HashMap;

use num_traits::Signed;

use super::Triangle;
use super::linear::weight_register;
use super::number::{Z, whole};
use super::reciprocal::approximate;
use super::rectangle::Rectangle;
use super::sampling::{Pixel, Point};
use super::setup::REASONS;
use super::values::Flagged;

/// The k of a name such as `edge2`.
fn index(name: &str, prefix: &str) -> Option<usize> {
    name.strip_prefix(prefix)?.parse().ok().filter(|k| *k < 3)
}

impl Triangle {
    /// A column that has one value for the whole triangle.
    pub fn column(&self, name: &str) -> Option<Z> {
        let value = self.column_if_finite(name)?;
        Some(if self.snapped.not_finite && !["dropped", "reason", "shift"].contains(&name) {
            Z::ZERO
        } else {
            value
        })
    }

    fn column_if_finite(&self, name: &str) -> Option<Z> {
        let setup = &self.setup;
        let (owner, part) = name.split_once('.').unwrap_or((name, ""));
        if let Some(k) = index(owner, "v") {
            return Some(self.snapped.codes.get(part)?[k].clone());
        }
        if let Some(k) = index(owner, "edge") {
            return Some(match part {
                "owned" => setup.edges.nudged_inside(k, &Point::default()).into(),
                _ => setup.coefficients[k][["a", "b", "c"].iter().position(|c| *c == part)?].clone(),
            });
        }
        let reciprocal = || {
            let area = self.values.datapath.as_ref().map(|_| setup.area.abs());
            area.and_then(|area| approximate(&self.settings, "reciprocal.area", &area)).unwrap_or_default()
        };
        let plane = || Some(self.values.by_name.get(owner)?.linear.plane.clone().unwrap_or_default());
        Some(match (owner, part) {
            ("area", "") => setup.area.clone(),
            ("area", "reciprocal") => reciprocal().0,
            ("area", "exponent") => reciprocal().1.into(),
            ("shift", "") => self.grid.shift.into(),
            ("front", "") => setup.front.into(),
            ("dropped" | "reason", "") => REASONS.iter().position(|reason| *reason == setup.reason)?.into(),
            ("box", "x0") => setup.bounds.first[0].into(),
            ("box", "y0") => setup.bounds.first[1].into(),
            ("box", "x1") => setup.bounds.end[0].into(),
            ("box", "y1") => setup.bounds.end[1].into(),
            ("snap", "flags") => self.snapped.overflowed.into(),
            ("setup", "flags") => self.values.overflowed.into(),
            ("z", "bias") => self.values.bias.clone(),
            (_, "start") => plane()?.start,
            (_, "dx") => plane()?.gradient[0].clone(),
            (_, "dy") => plane()?.gradient[1].clone(),
            _ => return None,
        })
    }

    /// COVER-5, before the depth test or after it.
    pub fn mask(&self, block: Rectangle, after_depth_test: bool) -> Z {
        let set = if after_depth_test { &self.passed } else { &self.covered };
        let samples = block.pixels().flat_map(|pixel| (0..self.grid.count()).map(move |s| (pixel, s)));
        samples.enumerate().filter(|(_, sample)| set.contains(sample)).map(|(bit, _)| Z::from(1) << bit).sum()
    }

    /// INTERP-4: the sample at the centroid, or `None` for the reference point.
    pub fn centroid(&self, pixel: Pixel) -> Option<usize> {
        let all = 0..self.grid.count();
        let mut candidates: Vec<usize> =
            all.clone().filter(|s| self.covered.contains(&(pixel, *s))).collect();
        if candidates.is_empty() {
            candidates = all.clone().filter(|s| self.grid.enabled(*s)).collect();
        }
        candidates.first().copied().filter(|_| candidates.len() < all.len())
    }

    fn weights(&self, point: &Point) -> [Z; 3] {
        match &self.values.datapath {
            Some(datapath) => datapath.weights(point).0,
            None => {
                let register = weight_register(&self.settings);
                [register.store(&whole(Z::from(1) << register.format.fraction)).0, Z::ZERO, Z::ZERO]
            }
        }
    }
}

/// The columns of a triangle's blocks. It remembers values, since several columns share each.
pub struct Blocks<'a> {
    triangle: &'a Triangle,
    known: HashMap<(String, Pixel, Option<usize>), Flagged>,
}

impl<'a> Blocks<'a> {
    pub fn new(triangle: &'a Triangle) -> Self {
        Self { triangle, known: HashMap::new() }
    }

    /// A column's values in the order of the mask.
    pub fn column(&mut self, name: &str, block: Rectangle) -> Option<Vec<Z>> {
        let one = match name {
            "x" => Some(block.first[0].into()),
            "y" => Some(block.first[1].into()),
            "mask" | "passed" => Some(self.triangle.mask(block, name == "passed")),
            _ => self.triangle.column(name),
        };
        if let Some(value) = one {
            return Some(vec![value]);
        }
        let pixels: Option<Vec<Vec<Z>>> = block.pixels().map(|pixel| self.in_pixel(name, pixel)).collect();
        Some(pixels?.concat())
    }

    fn in_pixel(&mut self, name: &str, pixel: Pixel) -> Option<Vec<Z>> {
        let triangle = self.triangle;
        let (owner, part) = name.split_once('.').unwrap_or((name, ""));
        let points = || self.places("center", part == "sample", pixel).map(|s| triangle.grid.point(pixel, s));
        if let Some(k) = index(owner, "e") {
            return Some(points().map(|point| triangle.setup.edges.value(k, &point)).collect());
        }
        if let Some(k) = index(owner, "bary") {
            return Some(points().map(|point| triangle.weights(&point)[k].clone()).collect());
        }
        if name == "flags" {
            let names = triangle.row.attributes().into_iter().chain(triangle.row.has("z").then_some("z"));
            let values = names.flat_map(|name| self.value(name, false, pixel));
            return Some(vec![values.fold(0, |flags, value| flags | value.flags).into()]);
        }
        triangle.values.by_name.get(owner)?;
        let [x, y] = pixel;
        let [left, top] = pixel.map(|c| c - c.rem_euclid(2));
        let (from, to) = match part {
            "" | "sample" => return Some(self.codes(owner, part == "sample", pixel)),
            "flags" => return Some(self.value(owner, false, pixel).iter().map(|v| v.flags.into()).collect()),
            "ddx" => ([left, y], [left + 1, y]),
            "ddy" => ([x, top], [x, top + 1]),
            "ddx_coarse" => ([left, top], [left + 1, top]),
            "ddy_coarse" => ([left, top], [left, top + 1]),
            _ => return None,
        };
        let [from, to] = [from, to].map(|pixel| self.codes(owner, false, pixel));
        Some(to.iter().zip(&from).map(|(to, from)| to - from).collect())
    }

    /// INTERP-4: sample indices, with `None` for the reference point.
    fn places(&self, location: &str, every_sample: bool, pixel: Pixel) -> std::vec::IntoIter<Option<usize>> {
        let places = match location {
            _ if every_sample || location == "sample" => (0..self.triangle.grid.count()).map(Some).collect(),
            "centroid" => vec![self.triangle.centroid(pixel)],
            _ => vec![None],
        };
        places.into_iter()
    }

    fn codes(&mut self, name: &str, every_sample: bool, pixel: Pixel) -> Vec<Z> {
        self.value(name, every_sample, pixel).into_iter().map(|value| value.code).collect()
    }

    fn value(&mut self, name: &str, every_sample: bool, pixel: Pixel) -> Vec<Flagged> {
        let Triangle { settings, grid, setup, values, .. } = self.triangle;
        let places = self.places(&values.by_name[name].location, every_sample, pixel);
        let value = |sample| {
            let evaluate = || values.at(settings, &setup.edges, name, &grid.point(pixel, sample));
            self.known.entry((name.into(), pixel, sample)).or_insert_with(evaluate).clone()
        };
        places.map(value).collect()
    }
}
