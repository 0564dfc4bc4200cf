//! `rastergold._native`: the model for the Python package in `python/`, which is its only caller.

use std::{fs::File, io, path::PathBuf, sync::Arc};

use pyo3::{create_exception, exceptions::PyValueError, prelude::*};

use super::{
    expected::Expected,
    session,
    settings::{Settings, list},
    word::Packing,
};
use crate::{
    Mismatch, MismatchKind, Pipeline, ReadOptions, Result, StateChange, TraceOptions, Value, Vertex,
    keyword::Keyword,
    scene::{Draw, Layout, Triangle},
    trace::{
        Table,
        log::{Log, LogOptions, Marker, Shape},
    },
};

create_exception!(
    rastergold,
    Error,
    PyValueError,
    "Bad input or a refused profile, with its place and remedy."
);

impl From<crate::Error> for PyErr {
    fn from(error: crate::Error) -> Self {
        match error.io_kind() {
            Some(kind) => io::Error::new(kind, error.to_string()).into(),
            None => Error::new_err(error.to_string()),
        }
    }
}

type Pairs = Vec<(String, String)>;
/// The name, lowest bit, width, signedness and count of each field.
type Fields = Vec<(String, usize, usize, bool, usize)>;

fn fields(packing: &Packing) -> Fields {
    packing.fields.iter().map(|f| (f.name.clone(), f.low, f.bits, f.signed, f.count)).collect()
}

/// Python gives and takes a word as bytes, the lowest first.
fn to_bytes(word: &[u32]) -> Vec<u8> {
    word.iter().flat_map(|element| element.to_le_bytes()).collect()
}

fn from_bytes(packing: &Packing, bytes: &[u8]) -> Vec<u32> {
    let byte = |index: usize| bytes.get(index).copied().unwrap_or(0);
    (0..packing.elements()).map(|n| u32::from_le_bytes([0, 1, 2, 3].map(|k| byte(4 * n + k)))).collect()
}

fn settings(profile: &crate::Profile, options: &Pairs) -> Result<Settings> {
    let mut settings = Settings { profile: profile.clone(), ..Settings::default() };
    options.iter().try_for_each(|(key, value)| settings.set(key, value))?;
    Ok(settings)
}

#[pyclass(module = "rastergold._native")]
struct Profile(crate::Profile);

#[pymethods]
impl Profile {
    #[staticmethod]
    fn load(source: PathBuf) -> Result<Self> {
        crate::Profile::load(source).map(Self)
    }

    #[staticmethod]
    fn parse(text: &str) -> Result<Self> {
        crate::Profile::parse("profile", text).map(Self)
    }

    fn get(&self, key: &str) -> Result<String> {
        self.0.get(key)
    }

    fn changed(&self, keys: Pairs) -> Result<Self> {
        let mut profile = self.0.clone();
        keys.iter().try_for_each(|(key, value)| profile.set(key, value))?;
        profile.validate().map(|()| Self(profile))
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }
}

#[pyclass(module = "rastergold._native")]
struct Scene(crate::Scene);

fn read_options(raw: Option<u8>, raw_columns: &str, hex: bool) -> ReadOptions {
    raw.into_iter().fold(ReadOptions::default().raw_columns(list(raw_columns)).raw_hex(hex), ReadOptions::raw)
}

#[pymethods]
impl Scene {
    #[staticmethod]
    fn open(path: PathBuf, raw: Option<u8>, raw_columns: &str, hex: bool) -> Result<Self> {
        crate::Scene::open(path, &read_options(raw, raw_columns, hex)).map(Self)
    }

    #[staticmethod]
    fn parse(text: &str, raw: Option<u8>, raw_columns: &str, hex: bool) -> Result<Self> {
        crate::Scene::parse("scene", text, &read_options(raw, raw_columns, hex)).map(Self)
    }

    /// Each vertex is x, y and then `values`, as decimals.
    #[staticmethod]
    fn of(values: &str, triangles: Vec<[Vec<String>; 3]>) -> Result<Self> {
        let values = list(values);
        let vertex = |texts: &Vec<String>| {
            if texts.len() != values.len() + 2 {
                let remedy = format!("give {}", [&["x".into(), "y".into()], &values[..]].concat().join(", "));
                return Err(crate::Error::new(format!("a vertex has {} numbers", texts.len()), remedy));
            }
            let mut vertex = Vertex::new(texts[0].parse::<Value>()?, texts[1].parse::<Value>()?);
            for (name, text) in values.iter().zip(&texts[2..]) {
                let value: Value = text.parse()?;
                match name.as_str() {
                    "z" => vertex = vertex.z(value),
                    "w" => vertex = vertex.w(value),
                    "inv_w" => vertex = vertex.inv_w(value),
                    _ => vertex.attributes.push(value),
                }
            }
            Ok(vertex)
        };
        let triangles = triangles.iter().zip(0..).map(|([a, b, c], number)| {
            let vertices = (|| Ok([vertex(a)?, vertex(b)?, vertex(c)?]))();
            let about = |error: crate::Error| error.about(format_args!("triangle {number}"));
            Ok(Triangle::new(number, vertices.map_err(about)?))
        });
        let (triangles, layout): (Result<_>, Layout) =
            (triangles.collect(), super::settings::layout(&values)?);
        Ok(Self(crate::Scene::in_memory("scene", layout, vec![Draw::default()], triangles?)))
    }
}

/// A scene under a profile, a state and options.
#[pyclass(module = "rastergold._native")]
struct Run {
    pipeline: Arc<Pipeline>,
    settings: Settings,
}

#[pymethods]
impl Run {
    #[new]
    fn new(scene: &Scene, profile: &Profile, state: Pairs, options: Pairs) -> Result<Self> {
        let (settings, mut change) = (settings(&profile.0, &options)?, StateChange::default());
        state.iter().try_for_each(|(key, value)| change.set(key, value))?;
        let pipeline = Pipeline::with_state(&settings.profile, scene.0.clone(), &change)?;
        Ok(Self { pipeline: Arc::new(pipeline), settings })
    }

    fn stimulus(&self) -> Result<Vec<Vec<(String, i128)>>> {
        let (stimulus, mut all) = (self.settings.stimulus(&self.pipeline.rasterizers)?, Vec::new());
        for triangle in self.pipeline.triangles()? {
            let triangle = triangle?;
            let names = stimulus.fields.iter().map(|field| field.name.clone());
            let values = stimulus.values(&triangle, &self.pipeline.prepare(&triangle)?)?;
            all.extend(values.map(|values| names.zip(values).collect()));
        }
        Ok(all)
    }

    fn rows(&self) -> Result<Rows> {
        let (pipeline, options) = (Arc::clone(&self.pipeline), self.settings.rows());
        let shape =
            Shape::new(Table::new(&pipeline.rasterizers, options)?, &pipeline.profile, options.after_depth);
        let triangles = pipeline.triangles()?.collect::<Result<Vec<_>>>()?.into_iter();
        let packing = Packing::of_rows(shape.columns());
        Ok(Rows { pipeline, triangles, shape, packing, expected: Expected::default() })
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: &str, radix: &str) -> Result<()> {
        let options: TraceOptions =
            self.settings.rows().clone().format(format.parse()?).radix(radix.parse()?);
        py.detach(|| crate::write_trace(&self.pipeline, &options, io::BufWriter::new(File::create(path)?)))
    }

    fn check(&self, py: Python<'_>, log: PathBuf, reading: Pairs) -> Result<Verdict> {
        let TraceOptions { unit, columns, after_depth, .. } = self.settings.rows().clone();
        let mut options = LogOptions { unit, columns, after_depth, ..LogOptions::default() };
        for (key, text) in reading {
            match key.as_str() {
                "ignore" => options.ignore = list(&text),
                "prefix" => options.prefix = Some(text),
                "marker" | "end_marker" => options.marker = Some(Marker { text, ends: key == "end_marker" }),
                "radix" => list(&text).iter().try_for_each(|radix| {
                    match radix.split_once('=') {
                        Some((name, base)) => options.radices.push((name.trim().into(), base.parse()?)),
                        None => options.radix = Some(radix.parse()?),
                    }
                    Ok::<_, crate::Error>(())
                })?,
                _ => {
                    return Err(crate::error::unknown(
                        "option",
                        &key,
                        &["ignore", "prefix", "marker", "radix"],
                    ));
                }
            }
        }
        py.detach(|| {
            let log = Log::open(&log, &self.pipeline.rasterizers, &options)?;
            crate::verify::check::check(&self.pipeline, log, &self.settings.check).map(verdict)
        })
    }
}

/// The rows of a trace, worked out a triangle at a time.
#[pyclass(module = "rastergold._native")]
struct Rows {
    pipeline: Arc<Pipeline>,
    triangles: std::vec::IntoIter<Triangle>,
    shape: Shape,
    packing: Packing,
    expected: Expected,
}

#[pymethods]
impl Rows {
    fn fields(&self) -> Fields {
        fields(&self.packing)
    }

    fn take(&mut self) -> Result<Option<Vec<u8>>> {
        let mut word = vec![0; self.packing.elements()];
        while !self.expected.take(&mut word) {
            let Some(triangle) = self.triangles.next() else { return Ok(None) };
            self.expected.add(
                &self.shape,
                &self.packing,
                &self.pipeline.prepare(&triangle)?,
                triangle.number,
            )?;
        }
        Ok(Some(to_bytes(&word)))
    }
}

#[pyclass(module = "rastergold._native")]
struct Session(Option<session::Session>);

fn ended() -> crate::Error {
    crate::Error::new("the check has ended", "make another scoreboard")
}

impl Session {
    fn running(&mut self) -> Result<&mut session::Session> {
        self.0.as_mut().ok_or_else(ended)
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(profile: &Profile, options: Pairs) -> Result<Self> {
        Ok(Self(Some(session::Session::new(&settings(&profile.0, &options)?)?)))
    }

    /// Those of a triangle, and those of a row.
    fn fields(&mut self) -> Result<(Fields, Fields)> {
        self.running().map(|session| (fields(session.triangle_packing()), fields(session.row_packing())))
    }

    fn set_state(&mut self, key: &str, value: &str) -> Result<()> {
        self.running()?.set_state(key, value)
    }

    fn submit(&mut self, word: &[u8]) -> Result<()> {
        let session = self.running()?;
        session.submit(&from_bytes(session.triangle_packing(), word))
    }

    fn observe(&mut self, word: &[u8], unknown: &[u8]) -> Result<bool> {
        let session = self.running()?;
        let [word, unknown] = [word, unknown].map(|bytes| from_bytes(session.row_packing(), bytes));
        session.observe(&word, Some(&unknown))
    }

    fn expected(&mut self) -> Result<Option<Vec<u8>>> {
        let session = self.running()?;
        let mut word = vec![0; session.row_packing().elements()];
        Ok(session.expected(&mut word)?.then(|| to_bytes(&word)))
    }

    fn is_drained(&mut self) -> Result<bool> {
        Ok(self.running()?.is_drained())
    }

    fn finish(&mut self) -> Result<Verdict> {
        self.0.take().ok_or_else(ended)?.finish().map(verdict)
    }
}

/// In the order of the Python classes of these names.
type Verdict = (bool, String, Vec<(&'static str, u64)>, u64, Vec<Found>);
type Found = (
    &'static str,
    Option<u64>,
    Option<(i32, i32)>,
    Option<usize>,
    Option<String>,
    Option<i128>,
    Option<i128>,
    bool,
);

fn verdict(verdict: crate::Verdict) -> Verdict {
    let found = |m: &Mismatch| {
        let column = m.column().map(String::from);
        (m.kind().word(), m.triangle(), m.pixel(), m.sample(), column, m.got(), m.expected(), m.is_waived())
    };
    let counts = MismatchKind::ALL.iter().map(|&kind| (kind.word(), verdict.count(kind))).collect();
    let mismatches = verdict.mismatches().map(found).collect();
    (verdict.passed(), verdict.to_string(), counts, verdict.bad_triangles(), mismatches)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<Error>())?;
    module.add_class::<Profile>()?;
    module.add_class::<Scene>()?;
    module.add_class::<Run>()?;
    module.add_class::<Rows>()?;
    module.add_class::<Session>()
}
