//! Scenes as files that read back, with default options, to the same values.
//!
//! Triangles are written in the order given, and are numbered from 0 again when read.

use std::{borrow::Borrow, io::Write};

use serde_json::{Map, Value as Json, json};

use super::{
    Draw, Layout, Shard, Triangle, Vertex, W,
    json::{FORMAT, VERSION},
    table::{BOX, EDGES},
};
use crate::{
    Error, Result, Value,
    profile::{Rect, Section, State},
};

/// Writes a JSON scene with a triangle on each line. Draws that have no triangle are left out.
pub(crate) fn json<T: Borrow<Triangle>>(
    out: &mut impl Write,
    layout: &Layout,
    draws: &[Draw],
    triangles: impl IntoIterator<Item = T>,
) -> Result<()> {
    write!(out, "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\"draws\":[")?;
    let mut separator = "";
    each_run(triangles, |run| {
        write!(out, "{separator}\n{}", draw_object(layout, draws, run, "\n  "))?;
        separator = ",";
        Ok(())
    })?;
    Ok(writeln!(out, "\n]}}")?)
}

/// As [`json()`], as JSON Lines: the format and version, then a draw on each line.
pub(crate) fn json_lines<T: Borrow<Triangle>>(
    out: &mut impl Write,
    layout: &Layout,
    draws: &[Draw],
    triangles: impl IntoIterator<Item = T>,
) -> Result<()> {
    json_lines_head(out, None)?;
    json_lines_draws(out, layout, draws, triangles)
}

/// The first line of JSON Lines.
pub(crate) fn json_lines_head(out: &mut impl Write, shard: Option<&Shard>) -> Result<()> {
    let mut head = json!({"format": FORMAT, "version": VERSION});
    if let Some(shard) = shard {
        head["shard"] = json!(shard);
    }
    Ok(writeln!(out, "{head}")?)
}

/// Further lines of JSON Lines.
pub(crate) fn json_lines_draws<T: Borrow<Triangle>>(
    out: &mut impl Write,
    layout: &Layout,
    draws: &[Draw],
    triangles: impl IntoIterator<Item = T>,
) -> Result<()> {
    each_run(triangles, |run| Ok(writeln!(out, "{}", draw_object(layout, draws, run, ""))?))
}

/// Writes a table with a header. A table has no draws, so their state and modes are the caller's to pass on.
pub(crate) fn table<T: Borrow<Triangle>>(
    out: &mut impl Write,
    layout: &Layout,
    triangles: impl IntoIterator<Item = T>,
    separator: &str,
) -> Result<()> {
    let mut header = None;
    for triangle in triangles {
        let triangle = triangle.borrow();
        let (names, cells): (Vec<_>, Vec<_>) = row(layout, triangle).into_iter().unzip();
        if header.is_none() {
            writeln!(out, "{}", names.join(separator))?;
        }
        if *header.get_or_insert_with(|| names.clone()) != names {
            return Err(Error::new(
                format!("triangle {} needs other columns than the first one", triangle.number),
                "write the scene as JSON",
            ));
        }
        writeln!(out, "{}", cells.join(separator))?;
    }
    header.map(drop).ok_or_else(nothing_to_write)
}

/// Each column's name and cell.
pub(crate) fn row(layout: &Layout, triangle: &Triangle) -> Vec<(String, String)> {
    let mut cells = Vec::new();
    if let Some(given) = &triangle.coefficients {
        let sides = given.bounds.into_iter().flat_map(sides).map(i128::from);
        let numbers = given.edges.into_iter().flatten().chain(sides);
        let names = EDGES.into_iter().flatten().chain(BOX);
        cells.extend(names.zip(numbers).map(|(name, number)| (name.into(), number.to_string())));
    }
    for (index, vertex) in triangle.vertices.iter().enumerate() {
        for (name, value) in values(layout, triangle, vertex) {
            // `a_0` would read as the attribute `a`.
            let column =
                if name.ends_with('_') { format!("v{index}.{name}") } else { format!("{name}{index}") };
            cells.push((column, exact(value)));
        }
    }
    cells
}

/// Hands over each run of triangles that can be written as one draw.
fn each_run<T: Borrow<Triangle>>(
    triangles: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&[&Triangle]) -> Result<()>,
) -> Result<()> {
    let kind = |triangle: &T| (triangle.borrow().draw, triangle.borrow().coefficients.is_some());
    let mut triangles = triangles.into_iter().peekable();
    triangles.peek().ok_or_else(nothing_to_write)?;
    while let Some(first) = triangles.next() {
        let mut run = vec![first];
        while let Some(next) = triangles.next_if(|next| kind(next) == kind(&run[0])) {
            run.push(next);
        }
        write(&run.iter().map(T::borrow).collect::<Vec<_>>())?;
    }
    Ok(())
}

/// `gap` goes before each triangle of the run, which is not empty.
fn draw_object(layout: &Layout, draws: &[Draw], run: &[&Triangle], gap: &str) -> String {
    let mut members = settings(&draws[run[0].draw]);
    let mut list = |key: &str, items: Vec<String>| {
        if !items.is_empty() {
            members.push(format!("\"{key}\":[{gap}{}]", items.join(&format!(",{gap}"))));
        }
    };
    let coefficients = run.iter().filter_map(|triangle| triangle.coefficients.as_deref()).map(|given| {
        let edges = given.edges.map(|edge| format!("[{}]", edge.map(integer).join(",")));
        let bounds = given.bounds.map(|bounds| format!(",\"box\":{}", json!(sides(bounds))));
        format!("{{\"edges\":[{}]{}}}", edges.join(","), bounds.unwrap_or_default())
    });
    list("coefficients", coefficients.collect());
    if run[0].coefficients.is_none() || *layout != Layout::default() {
        let corners = |triangle: &&Triangle| {
            triangle.vertices.each_ref().map(|vertex| vertex_object(layout, triangle, vertex)).join(",")
        };
        list("vertices", run.iter().map(corners).collect());
    }
    format!("{{{}}}", members.join(","))
}

/// The members `case`, `state` and `modes`, as far as the draw has them.
fn settings(draw: &Draw) -> Vec<String> {
    let mut state = State::default();
    draw.state.apply(&mut state);
    let changed =
        state.entries().into_iter().filter(|entry| draw.state.pairs().any(|(key, _)| key == entry.key));
    let changed: Map<_, _> = changed.map(|entry| (entry.key, entry.value)).collect();
    let modes: Map<_, _> =
        draw.modes.iter().map(|(name, mode)| (name.clone(), mode.to_string().into())).collect();
    let case =
        draw.case.as_ref().map(|case| json!({"id": case.id, "purpose": case.purpose, "rules": case.rules}));
    let object = |map: Map<_, _>| (!map.is_empty()).then_some(Json::Object(map));
    let members = [("case", case), ("state", object(changed)), ("modes", object(modes))];
    members.into_iter().filter_map(|(key, value)| Some(format!("\"{key}\":{}", value?))).collect()
}

fn vertex_object(layout: &Layout, triangle: &Triangle, vertex: &Vertex) -> String {
    let member = |(name, value)| {
        let text = exact(value);
        let is_number = text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        if is_number { format!("\"{name}\":{text}") } else { format!("\"{name}\":\"{text}\"") }
    };
    format!("{{{}}}", values(layout, triangle, vertex).map(member).collect::<Vec<_>>().join(","))
}

fn values<'a>(
    layout: &'a Layout,
    triangle: &Triangle,
    vertex: &'a Vertex,
) -> impl Iterator<Item = (&'a str, &'a Value)> + use<'a> {
    let position = triangle.coefficients.is_none().then_some([("x", &vertex.x), ("y", &vertex.y)]);
    let w = vertex.w.as_ref().map(|w| match w {
        W::Direct(value) => ("w", value),
        W::Inverse(value) => ("inv_w", value),
    });
    let attributes = layout.attributes.iter().map(String::as_str).zip(&vertex.attributes);
    position.into_iter().flatten().chain(vertex.z.as_ref().map(|z| ("z", z))).chain(w).chain(attributes)
}

/// The exact text of a value. Where it has more digits than a number may, its zeros become an exponent.
fn exact(value: &Value) -> String {
    /// The limit on a number's digits, and on its exponent.
    const LIMIT: usize = 1200;
    let text = value.to_string();
    if text.len() <= LIMIT {
        return text;
    }
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let zeros = |with: &str, without: &str| (with.len() - without.len()).min(LIMIT);
    if let Some(decimals) = digits.strip_prefix("0.") {
        let run = zeros(decimals, decimals.trim_start_matches('0'));
        format!("{sign}.{}e-{run}", &decimals[run..])
    } else {
        let run = zeros(digits, digits.trim_end_matches('0'));
        format!("{sign}{}e{run}", &digits[..digits.len() - run])
    }
}

/// Past 53 bits it is a string, which other readers of JSON do not round.
fn integer(number: i128) -> String {
    if number.unsigned_abs() < 1 << 53 { number.to_string() } else { format!("\"{number}\"") }
}

fn sides(bounds: Rect) -> [i32; 4] {
    [bounds.x0, bounds.y0, bounds.x1, bounds.y1]
}

fn nothing_to_write() -> Error {
    Error::new("there are no triangles to write", "a scene has at least one")
}
