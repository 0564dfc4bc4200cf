//! Holds every field of a trace against the oracle.

use std::collections::BTreeMap;

use serde_json::Value;

use super::columns::Blocks;
use super::number::{Format, Z};
use super::settings::Settings;
use super::table::Row;
use super::trace::{Record, Trace};
use super::walk::{CLASSES, Walk};
use super::{Triangle, draw};

/// Confirms a trace of these rows under the profile and states that the trace itself gives.
pub fn confirm_by_header(trace: &Trace, rows: &[Row]) -> Result<(), String> {
    let mut settings = vec![Settings::from_header(trace.header()); rows.len()];
    for (i, state) in trace.0.iter().enumerate().filter(|(_, record)| record.kind() == "state") {
        let first = trace.0[i..].iter().find_map(|record| record.0["tri"].as_u64());
        let affected = settings.iter_mut().skip(first.map_or(rows.len(), |first| first as usize));
        affected.for_each(|settings| settings.take_state(&state.0));
    }
    let triangles = draw(settings.iter().zip(rows)).map_err(|stop| format!("{stop:?}"))?;
    confirm(trace, &triangles)
}

/// Confirms that a trace has just the records it should, each kind in order, with the right value
/// in every field. The error describes the first difference. A field that the oracle does not know
/// is one, and so is a value that does not fit the width in the header.
pub fn confirm(trace: &Trace, triangles: &[Triangle]) -> Result<(), String> {
    let unit = trace.header()["unit"].as_str().ok_or("the header has no unit")?;
    let mut reader = Reader::new(trace);
    for (number, triangle) in triangles.iter().enumerate() {
        let (walk, mut blocks) = (Walk::new(triangle, unit), Blocks::new(triangle));
        let one = |value: i64| Some(vec![Z::from(value)]);
        reader.triangle = number;
        for kind in ["snap", "setup"] {
            reader.expect(kind, |name| Some(vec![triangle.column(name)?]))?;
        }
        for tile in walk.tiles() {
            reader.expect("tile", |name| match name {
                "level" => one(tile.level as i64),
                "width" => one(tile.pixels.end[0] - tile.pixels.first[0]),
                "height" => one(tile.pixels.end[1] - tile.pixels.first[1]),
                "class" => one(CLASSES.iter().position(|class| *class == tile.class)? as i64),
                _ => blocks.column(name, tile.pixels),
            })?;
        }
        for span in walk.spans() {
            reader.expect("span", |name| match name {
                "sample" => one(span.sample as i64),
                "y" => one(span.pixels.first[1]),
                "x0" => one(span.pixels.first[0]),
                "x1" => one(span.pixels.end[0]),
                _ => None,
            })?;
        }
        for block in walk.blocks() {
            reader.expect("cover", |name| blocks.column(name, block))?;
        }
    }
    let counts = counts(triangles, unit);
    reader.expect("end", |name| Some(vec![Z::from(*counts.get(name)?)]))?;
    match reader.unread.values_mut().find_map(Iterator::next) {
        Some(record) => Err(format!("one record too many: {}", record.0)),
        None => Ok(()),
    }
}

/// The counts of a summary and of an end record, by name.
pub fn counts(triangles: &[Triangle], unit: &str) -> BTreeMap<String, usize> {
    let mut totals = BTreeMap::new();
    for (name, count) in triangles.iter().flat_map(|triangle| Walk::new(triangle, unit).counts()) {
        *totals.entry(name).or_default() += count;
    }
    totals
}

struct Reader<'a> {
    header: &'a Value,
    /// By kind, for the stages that the trace has.
    unread: BTreeMap<&'a str, std::vec::IntoIter<&'a Record>>,
    triangle: usize,
}

impl<'a> Reader<'a> {
    fn new(trace: &'a Trace) -> Self {
        let stages = trace.header()["stages"].as_array().expect("a header lists its stages");
        let kinds = stages.iter().filter_map(Value::as_str).chain(["end"]);
        let unread = kinds.map(|kind| (kind, trace.records(kind).into_iter())).collect();
        Self { header: trace.header(), unread, triangle: 0 }
    }

    /// Compares the next record of a kind with the oracle's values.
    fn expect(&mut self, kind: &str, mut oracle: impl FnMut(&str) -> Option<Vec<Z>>) -> Result<(), String> {
        let Some(records) = self.unread.get_mut(kind) else { return Ok(()) };
        let record = records.next().ok_or(format!("triangle {} lacks a {kind} record", self.triangle))?;
        if kind == "cover" && self.header["columns"] != record.columns().collect::<Value>() {
            return Err(format!("the header has other columns than {}", record.0));
        }
        for name in record.columns() {
            let expected = if name == "tri" { Some(vec![self.triangle.into()]) } else { oracle(name) };
            let expected = expected.ok_or_else(|| format!("the oracle has no `{name}` for {}", record.0))?;
            let found = record.integers(name);
            if found != expected {
                return Err(format!("`{name}` is {found:?} but should be {expected:?} in {}", record.0));
            }
            let width = &self.header["widths"][name];
            let sized = ["snap", "setup", "cover"].contains(&kind) && name != "reason";
            if sized && !found.iter().all(|value| fits(value, width)) {
                return Err(format!("`{name}` is {found:?}, which does not fit {width}"));
            }
        }
        Ok(())
    }
}

fn fits(value: &Z, width: &Value) -> bool {
    let bits = width["bits"].as_i64().expect("the header gives each column's width");
    let format = Format { signed: width["signed"] == true, ..Format::signed(bits, 0) };
    (format.least()..=format.greatest()).contains(value)
}
