//! Stimulus for a design's input ports: one `$readmemh` word for each triangle.

use std::{io::Write, sync::Arc};

use super::{Bits, Catalog, Column, Source, header};
use crate::{
    Error, Result, Value,
    error::unknown,
    model::{Pipeline, Rasterizer, Setup, Unit},
    number::{Format, Overflow, Rounding},
    profile::Channel,
    scene::Triangle,
};

/// The version of the file's layout.
const VERSION: u32 = 1;
const MAX_POSITION_BITS: u32 = 64;

/// One field of a word.
#[derive(Debug, Clone)]
pub(crate) struct Field {
    pub name: String,
    pub bits: u32,
    pub signed: bool,
    port: Port,
}

#[derive(Debug, Clone)]
enum Port {
    /// x (axis 0) or y of vertex `k`.
    Position {
        k: usize,
        axis: usize,
    },
    /// Any other of a triangle's columns in a trace.
    Column(Column),
    Register(fn(&Rasterizer) -> i128),
    /// How an attribute varies: 0 perspective, 1 linear, 2 flat.
    Mode {
        channel: usize,
    },
}

/// The shape of the words.
#[derive(Debug, Clone)]
pub(crate) struct Stimulus {
    /// The first is in the highest bits.
    pub fields: Vec<Field>,
    /// The format of x and y.
    pub position: Format,
    first: Arc<Rasterizer>,
}

impl Stimulus {
    /// `tri`, then each vertex's x, y, z, 1/w and attributes, as far as the scene has them.
    pub const DEFAULT: [&str; 4] = ["tri", "v0", "v1", "v2"];

    /// `names` are fields, or groups of them such as `v0`, `edge1` and `state`. Positions have
    /// `fraction_bits`, or else those of `position.format`.
    pub fn new(
        rasterizers: &[Arc<Rasterizer>],
        names: &[impl AsRef<str>],
        fraction_bits: Option<u32>,
    ) -> Result<Self> {
        let first = Arc::clone(&rasterizers[0]);
        let position = port_format(first.profile.position.format, fraction_bits)?;
        let offered = offered(rasterizers, position);
        let mut fields: Vec<Field> = Vec::new();
        for name in names {
            let name = name.as_ref().trim().to_ascii_lowercase();
            let exact = offered.iter().any(|field| field.name == name);
            let named = |field: &&Field| match field.name.strip_prefix(&name) {
                Some(rest) => rest.is_empty() || (!exact && rest.starts_with('.')),
                None => false,
            };
            let before = fields.len();
            fields.extend(offered.iter().filter(named).cloned());
            let (earlier, added) = fields.split_at(before);
            if added.is_empty() {
                return Err(unknown("field", &name, &offered.iter().map(|f| &f.name).collect::<Vec<_>>()));
            }
            if let Some(twice) = added.iter().find(|field| earlier.iter().any(|e| e.name == field.name)) {
                return Err(Error::new(format!("the field `{}` is named twice", twice.name), "name it once"));
            }
        }
        if fields.is_empty() {
            return Err(Error::new("no field is named", "name at least one, as in --columns tri,v0,v1,v2"));
        }
        Ok(Self { fields, position, first })
    }

    pub fn word_bits(&self) -> usize {
        self.fields.iter().map(|field| field.bits as usize).sum()
    }

    /// Writes the file, and returns the number of words.
    pub fn write(&self, pipeline: &Pipeline, out: &mut dyn Write) -> Result<u64> {
        let mut out = std::io::BufWriter::new(out);
        let fields = self.fields.iter().map(|field| (field.name.clone(), field.bits, field.signed));
        let mut lines = vec![format!("rastergold stimulus, hex version {VERSION}")];
        lines.extend(header::profile_comments(&self.first.profile));
        lines.extend([header::state_comment(&self.first), format!("positions {}", self.position)]);
        lines.extend(header::field_layout(fields.collect()));
        lines.iter().try_for_each(|line| writeln!(out, "// {line}"))?;

        let (mut current, mut words) = (&self.first, 0);
        let (mut bits, mut digits) = (Bits::default(), Vec::new());
        for triangle in pipeline.triangles()? {
            let triangle = triangle?;
            let values = self.values(&triangle, &pipeline.prepare(&triangle)?);
            let Some(values) = values.map_err(|error| error.in_file(&pipeline.scene.name))? else { continue };
            let rasterizer = &pipeline.rasterizers[triangle.draw];
            if !Arc::ptr_eq(std::mem::replace(&mut current, rasterizer), rasterizer) {
                writeln!(out, "// {}", header::state_comment(rasterizer))?;
            }
            bits.start(self.word_bits());
            self.fields.iter().zip(values).for_each(|(field, value)| bits.push(value, field.bits));
            digits.clear();
            bits.write_hex(&mut digits);
            digits.push(b'\n');
            out.write_all(&digits)?;
            words += 1;
        }
        writeln!(out, "// end rows={words}")?;
        out.flush()?;
        Ok(words)
    }

    /// The value of each field. `None` for a triangle that never reaches a raster unit, because it was
    /// clipped away or is not finite.
    pub fn values(&self, triangle: &Triangle, setup: &Setup) -> Result<Option<Vec<i128>>> {
        let refuse = |cause: &str, remedy: &str| {
            Error::new(format!("triangle {}: {cause}", triangle.number), remedy).at_line(triangle.line)
        };
        if setup.is_polygon() {
            return Err(refuse("this polygon crosses itself, so it has no triangles", "leave it out"));
        }
        let value = |field: &Field| {
            let value = match &field.port {
                Port::Position { .. } if triangle.coefficients.is_some() => {
                    let remedy = "choose other fields, as in --columns tri,edge0,edge1,edge2,box";
                    return Err(refuse("it is given as coefficients, so it has no positions", remedy));
                }
                &Port::Position { k, axis } => self.position_at_port(triangle, setup, k, axis),
                Port::Column(column) => column.of_triangle(setup),
                Port::Register(read) => read(&setup.rasterizer),
                &Port::Mode { channel } => setup.rasterizer.channels[channel].kind as i128,
            };
            let range =
                if field.signed { Format::signed(field.bits, 0) } else { Format::unsigned(field.bits, 0) };
            range.holds(value).then_some(value).ok_or_else(|| {
                let cause = format!("{} is {value}, which does not fit {} bits", field.name, field.bits);
                refuse(&cause, "leave the field out")
            })
        };
        setup.snapped.finite.then(|| self.fields.iter().map(value).collect()).transpose()
    }

    /// The code nearest to the position among those that snap as the position itself does.
    fn position_at_port(&self, triangle: &Triangle, setup: &Setup, k: usize, axis: usize) -> i128 {
        let (unit, vertex) = (&setup.rasterizer.profile.position, &triangle.vertices[k]);
        let snapped = i128::from(setup.vertices()[k][axis] >> u32::from(unit.displace));
        let code = |value: &Value, format, rounding| {
            value.convert(format, rounding, Overflow::Saturate).filter(|n| !n.overflowed).map(|n| n.code)
        };
        let snaps_alike = |&fine: &i128| {
            code(&Value::from_raw(fine, self.position.fraction()), unit.format, unit.rounding)
                == Some(snapped)
        };
        let near = [Rounding::NearestEven, Rounding::Floor, Rounding::Ceil].into_iter();
        let mut near =
            near.filter_map(|rounding| code([&vertex.x, &vertex.y][axis], self.position, rounding));
        near.find(snaps_alike).unwrap_or(snapped << (self.position.fraction() - unit.format.fraction()))
    }
}

fn port_format(snapped: Format, fraction_bits: Option<u32>) -> Result<Format> {
    let allowed = snapped.fraction()..=MAX_POSITION_BITS - snapped.integer();
    match fraction_bits {
        None => Ok(snapped),
        Some(bits) if allowed.contains(&bits) => Ok(snapped.with_fraction(bits)),
        Some(bits) => Err(Error::new(
            format!("positions that snap to {snapped} cannot be given with {bits} fraction bits"),
            format!("use {} to {}", allowed.start(), allowed.end()),
        )),
    }
}

/// Every field that can be chosen.
fn offered(rasterizers: &[Arc<Rasterizer>], position: Format) -> Vec<Field> {
    let field = |name: String, format: Format, port| Field {
        name,
        bits: format.bits(),
        signed: format.is_signed(),
        port,
    };
    let columns = Catalog::new(rasterizers, Unit::Triangle).columns.into_iter();
    let columns = columns.filter(|column| column.scope == super::Scope::Triangle).map(|column| {
        let name = column.name.clone();
        match column.source {
            Source::VertexX { k } => field(name, position, Port::Position { k, axis: 0 }),
            Source::VertexY { k } => field(name, position, Port::Position { k, axis: 1 }),
            _ => field(name, column.range(), Port::Column(column)),
        }
    });
    let registers = registers(rasterizers).into_iter();
    let registers =
        registers.map(|(name, format, read)| field(format!("state.{name}"), format, Port::Register(read)));
    let attributes = rasterizers[0].channels.iter().enumerate().skip(Channel::FIRST_ATTRIBUTE);
    let modes = attributes.map(|(channel, Channel { name, .. })| {
        field(format!("{name}.mode"), Format::unsigned(2, 0), Port::Mode { channel })
    });
    columns.chain(registers).chain(modes).collect()
}

type Register = (&'static str, Format, fn(&Rasterizer) -> i128);

/// The state. A keyword's code is its place among its choices. The scissor is cut to the screen, and is the
/// screen if there is none. Depth's registers are offered if the scene has depth.
fn registers(rasterizers: &[Arc<Rasterizer>]) -> Vec<Register> {
    fn scissor(rasterizer: &Rasterizer) -> crate::profile::Rect {
        rasterizer.state.scissor.map_or(rasterizer.screen, |scissor| scissor.cut(rasterizer.screen))
    }
    let unsigned = |bits| Format::unsigned(bits, 0);
    let samples = rasterizers.iter().map(|rasterizer| rasterizer.samples() as u32).max().unwrap_or(1);
    let coverage: [Register; 10] = [
        ("width", unsigned(17), |r| r.screen.x1.into()),
        ("height", unsigned(17), |r| r.screen.y1.into()),
        ("scissor.x0", unsigned(17), |r| scissor(r).x0.into()),
        ("scissor.y0", unsigned(17), |r| scissor(r).y0.into()),
        ("scissor.x1", unsigned(17), |r| scissor(r).x1.into()),
        ("scissor.y1", unsigned(17), |r| scissor(r).y1.into()),
        ("samples", unsigned(6), |r| r.samples() as i128),
        ("sample_mask", unsigned(samples), |r| r.enabled.0.into()),
        ("cull", unsigned(2), |r| r.state.cull as i128),
        ("front", unsigned(1), |r| r.state.front as i128),
    ];
    let depth: [Register; 5] = [
        ("depth_test", unsigned(4), |r| r.state.depth_test as i128),
        ("depth_write", unsigned(1), |r| r.state.depth_write.into()),
        ("depth_clear", rasterizers[0].profile.depth.format, |r| r.depth.clear),
        ("depth_bias", Format::signed(32, 0), |r| r.state.depth_bias.into()),
        ("depth_slope_bias", Format::signed(16, 16), |r| r.depth.slope),
    ];
    coverage.into_iter().chain(depth.into_iter().filter(|_| rasterizers[0].layout.depth)).collect()
}
