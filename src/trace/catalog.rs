//! Every column that a scene and a profile offer, with its width.

use std::{collections::HashSet, sync::Arc};

use super::{Column, Scope, Source, Stage};
use crate::{
    Error, Result,
    error::unknown,
    keyword::Keyword,
    model::{Derivative, Rasterizer, Unit},
    number::Format,
    profile::{Channel, DepthTest, EdgeOverflow, Location, Mode},
};

const fn unsigned(bits: u32) -> Format {
    Format::unsigned(bits, 0)
}

const fn signed(bits: u32) -> Format {
    Format::signed(bits, 0)
}

#[derive(Debug, Clone)]
pub(crate) struct Catalog {
    pub columns: Vec<Column>,
    unit: Unit,
    /// The names of the values that the scene gives, without 1/w.
    values: Vec<String>,
    tests_depth: bool,
}

impl Catalog {
    /// Each column is as wide as the widest draw needs. `rasterizers` share a profile and a layout.
    pub fn new(rasterizers: &[Arc<Rasterizer>], unit: Unit) -> Self {
        let mut seen = HashSet::new();
        let shape = |r: &Rasterizer| (r.samples(), r.channels.iter().map(|c| c.kind).collect::<Vec<_>>());
        let distinct = rasterizers.iter().filter(|rasterizer| seen.insert(shape(rasterizer)));
        let columns = distinct.map(|rasterizer| Builder::all(rasterizer, unit)).reduce(|mut widest, next| {
            for (column, other) in widest.iter_mut().zip(next) {
                let sign_bit = |c: &Column| u32::from(!c.signed && column.signed != other.signed);
                column.bits = (column.bits + sign_bit(column)).max(other.bits + sign_bit(&other));
                column.signed |= other.signed;
                column.count = column.count.max(other.count);
            }
            widest
        });
        let layout = &rasterizers[0].layout;
        Self {
            columns: columns.unwrap_or_default(),
            unit,
            values: layout.depth.then(|| "z".into()).into_iter().chain(layout.attributes.clone()).collect(),
            tests_depth: rasterizers.iter().any(|rasterizer| rasterizer.state.depth_test != DepthTest::Off),
        }
    }

    pub fn find(&self, name: &str) -> Result<&Column> {
        let Some(column) = self.columns.iter().find(|column| column.name == name) else {
            let names: Vec<&str> = self.columns.iter().map(|column| column.name.as_str()).collect();
            let error = unknown("column", name, &names);
            return Err(match name.rsplit_once('.').map_or(name, |(_, last)| last) {
                "start" | "dx" | "dy" => error.with_remedy(
                    "planes need interpolation.mode = plane, and a value of that name in the scene",
                ),
                "z" => error.with_remedy("the scene has no depth: give it the columns z0, z1 and z2"),
                "inv_w" | "w" => error.with_remedy("the column is inv_w, and it needs a scene with w"),
                _ => error,
            });
        };
        let needs = match column.source {
            Source::Class if self.unit != Unit::Tile => "--unit tile",
            _ if self.unit == Unit::Triangle && column.scope != Scope::Triangle => {
                "--unit pixel, quad or tile"
            }
            _ => return Ok(column),
        };
        Err(Error::new(format!("a {} has no column `{name}`", self.unit), format!("give {needs}")))
    }

    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<Vec<Column>> {
        let mut columns: Vec<Column> = Vec::new();
        for name in names {
            let column = self.find(name.as_ref())?;
            if columns.contains(column) {
                return Err(Error::new(
                    format!("the column `{}` is named twice", column.name),
                    "name it once: a column with a value for each pixel or sample repeats by itself",
                ));
            }
            columns.push(column.clone());
        }
        Ok(columns)
    }

    /// The columns of a stage that has one record for each triangle.
    pub fn of_stage(&self, stage: Stage) -> Vec<Column> {
        let wanted = |column: &&Column| column.source == Source::Tri || column.stage == stage;
        self.columns.iter().filter(wanted).cloned().collect()
    }

    /// The columns of a row when none are named. `complete` adds all that JSON Lines has by default.
    pub fn default_names(&self, complete: bool) -> Vec<String> {
        if self.unit == Unit::Triangle {
            let of_triangle = self.columns.iter().filter(|column| column.scope == Scope::Triangle);
            return of_triangle
                .filter(|column| column.stage != Stage::Clip)
                .map(|column| column.name.clone())
                .collect();
        }
        let extra =
            |names: &'static [&'static str], wanted: bool| if complete && wanted { names } else { &[] };
        let first = [
            &["tri", "x", "y", "mask"],
            extra(&["class"], self.unit == Unit::Tile),
            extra(&["passed"], self.tests_depth),
            extra(&["e0", "e1", "e2", "bary0", "bary1", "bary2"], true),
        ];
        let first = first.concat().into_iter().map(String::from);
        let last = extra(&["flags"], !self.values.is_empty()).iter().map(|&name| name.into());
        first.chain(self.values.clone()).chain(last).collect()
    }
}

/// Lists the columns of one rasterizer.
struct Builder<'a> {
    rasterizer: &'a Rasterizer,
    pixels: usize,
    stage: Stage,
    columns: Vec<Column>,
}

impl<'a> Builder<'a> {
    fn all(rasterizer: &'a Rasterizer, unit: Unit) -> Vec<Column> {
        let pixels = unit.size(&rasterizer.profile).pixels();
        let mut builder = Self { rasterizer, pixels, stage: Stage::Snap, columns: Vec::new() };
        builder.snap();
        builder.stage = Stage::Clip;
        builder.clip();
        builder.stage = Stage::Setup;
        builder.setup();
        builder.planes();
        builder.stage = Stage::Cover;
        builder.coverage(unit);
        builder.values();
        builder.columns
    }

    fn add(&mut self, name: impl Into<String>, source: Source, scope: Scope, format: Format) {
        let count = match scope {
            Scope::Triangle | Scope::Block => 1,
            Scope::Pixel => self.pixels,
            Scope::Sample => self.pixels * self.rasterizer.samples(),
        };
        let (bits, signed) = (format.bits(), format.is_signed());
        self.columns.push(Column {
            name: name.into(),
            source,
            scope,
            stage: self.stage,
            bits,
            signed,
            count,
        });
    }

    fn once(&mut self, name: impl Into<String>, source: Source, format: Format) {
        self.add(name, source, Scope::Triangle, format);
    }

    /// A column at the reference point, and its twin at every sample.
    fn at_points(&mut self, name: &str, source: Source, format: Format) {
        self.add(name, source, Scope::Pixel, format);
        self.add(format!("{name}.sample"), source, Scope::Sample, format);
    }

    fn given(&self) -> impl Iterator<Item = (usize, &'a Channel)> + use<'a> {
        let rasterizer = self.rasterizer;
        rasterizer.given_channels().map(|channel| (channel, &rasterizer.channels[channel]))
    }

    fn snap(&mut self) {
        self.once("tri", Source::Tri, unsigned(32));
        for k in 0..3 {
            self.once(format!("v{k}.x"), Source::VertexX { k }, self.rasterizer.grid.vertex);
            self.once(format!("v{k}.y"), Source::VertexY { k }, self.rasterizer.grid.vertex);
            for (channel, Channel { name, value, .. }) in self.given() {
                self.once(format!("v{k}.{name}"), Source::VertexValue { k, channel }, value.format);
            }
        }
        self.once("snap.flags", Source::SnapFlags, unsigned(1));
    }

    fn clip(&mut self) {
        self.once("piece", Source::Piece, unsigned(16));
        self.once("clip.pieces", Source::Pieces, unsigned(16));
        self.once("clip.planes", Source::ClipPlanes, unsigned(6));
    }

    fn setup(&mut self) {
        let (unit, widths) = (&self.rasterizer.profile.setup, self.rasterizer.widths());
        self.once("area", Source::Area, signed(unit.area_bits.unwrap_or(widths.area.bits)));
        self.once("front", Source::Front, unsigned(1));
        self.once("dropped", Source::Dropped, unsigned(4));
        let coefficient = signed(unit.coefficient_bits.unwrap_or(widths.coefficient.bits));
        let constant = signed(unit.constant_bits.unwrap_or(widths.constant.bits));
        for k in 0..3 {
            self.once(format!("edge{k}.a"), Source::A { k }, coefficient);
            self.once(format!("edge{k}.b"), Source::B { k }, coefficient);
            self.once(format!("edge{k}.c"), Source::C { k }, constant);
            self.once(format!("edge{k}.owned"), Source::Owned { k }, unsigned(1));
        }
        for (side, name) in ["box.x0", "box.y0", "box.x1", "box.y1"].into_iter().enumerate() {
            self.once(name, Source::BoxSide { side }, unsigned(17));
        }
        self.once("shift", Source::Shift, unsigned(4));
    }

    fn planes(&mut self) {
        let profile = &self.rasterizer.profile;
        if profile.interpolation.mode != Mode::Exact {
            self.once(
                "area.reciprocal",
                Source::Reciprocal,
                unsigned(profile.reciprocal.area.result_bits().max(1)),
            );
            self.once("area.exponent", Source::Exponent, unsigned(8));
        }
        for (channel, Channel { name, linear, .. }) in
            self.given().filter(|_| profile.interpolation.mode == Mode::Plane)
        {
            self.once(format!("{name}.start"), Source::Start { channel }, linear.start.format);
            self.once(format!("{name}.dx"), Source::Dx { channel }, linear.gradient.format);
            self.once(format!("{name}.dy"), Source::Dy { channel }, linear.gradient.format);
        }
        if self.rasterizer.layout.depth {
            self.once("z.bias", Source::Bias, self.rasterizer.bias_format());
        }
        self.once("setup.flags", Source::SetupFlags, unsigned(1));
    }

    fn coverage(&mut self, unit: Unit) {
        let mask = unsigned((self.pixels * self.rasterizer.samples()) as u32);
        self.add("x", Source::X, Scope::Block, unsigned(16));
        self.add("y", Source::Y, Scope::Block, unsigned(16));
        self.add("class", Source::Class, Scope::Block, unsigned(2));
        self.add("mask", Source::Mask, Scope::Block, mask);
        self.add("passed", Source::Passed, Scope::Block, mask);

        let (edge, widths) = (&self.rasterizer.profile.edge, self.rasterizer.widths());
        let derived = match unit {
            Unit::Quad => widths.quad,
            Unit::Tile => widths.tile,
            Unit::Pixel | Unit::Triangle => widths.edge,
        };
        // A declared width is checked only inside the box, so helper pixels may need more (COVER-3).
        let bits = match edge.bits {
            Some(bits) if edge.overflow == EdgeOverflow::Wrap || self.pixels == 1 => bits,
            declared => derived.bits.max(declared.unwrap_or(0)),
        };
        for k in 0..3 {
            self.at_points(&format!("e{k}"), Source::Edge { k }, signed(bits));
        }
        for k in 0..3 {
            self.at_points(&format!("bary{k}"), Source::Weight { k }, self.rasterizer.weight.format);
        }
    }

    fn values(&mut self) {
        for (channel, Channel { name, location, value, .. }) in self.given() {
            let scope = if *location == Location::Sample { Scope::Sample } else { Scope::Pixel };
            self.add(name, Source::Value { channel }, scope, value.format);
            self.add(format!("{name}.sample"), Source::ValueAt { channel }, Scope::Sample, value.format);
            self.add(format!("{name}.flags"), Source::ValueFlags { channel }, scope, unsigned(2));
            for &kind in Derivative::ALL {
                let column = format!("{name}.{}", kind.word().replace('-', "_"));
                self.add(
                    column,
                    Source::Derivative { channel, kind },
                    scope,
                    signed(value.format.bits() + 1),
                );
            }
        }
        self.add("flags", Source::Flags, Scope::Pixel, unsigned(2));
    }
}
