//! What the columns of a table hold.

use std::collections::HashMap;

use crate::{
    Error, Result,
    error::quoted,
    scene::{Layout, ReadOptions, options::Spelling},
};

/// The columns of a table without a header.
pub(super) const POSITIONS: [&str; 6] = ["x0", "y0", "x1", "y1", "x2", "y2"];
pub(in crate::scene) const EDGES: [[&str; 3]; 3] =
    [["edge0.a", "edge0.b", "edge0.c"], ["edge1.a", "edge1.b", "edge1.c"], ["edge2.a", "edge2.b", "edge2.c"]];
pub(in crate::scene) const BOX: [&str; 4] = ["box.x0", "box.y0", "box.x1", "box.y1"];

/// One value of the vertices, such as z.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Field {
    /// Its column for each vertex.
    pub columns: [usize; 3],
    pub spelling: Spelling,
}

/// The columns that place a triangle.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Shape {
    Positions { x: Field, y: Field },
    Coefficients { edges: [[usize; 3]; 3], bounds: Option<[usize; 4]> },
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Header {
    /// As the file spells them, in lower case.
    pub names: Vec<String>,
    pub layout: Layout,
    pub tri: Option<usize>,
    pub shape: Shape,
    pub z: Option<Field>,
    pub w: Option<Field>,
    pub w_is_inverse: bool,
    pub attributes: Vec<Field>,
}

impl Header {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>, options: &ReadOptions) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(str::to_ascii_lowercase).collect();
        let columns = Columns::new(&names)?;
        let field = |name: &str| -> Result<Option<Field>> {
            let found = columns.group([0, 1, 2].map(|vertex| format!("{name}{vertex}")))?;
            Ok(found.map(|columns| Field { columns, spelling: options.spelling(name) }))
        };
        let edges = columns.group(std::array::from_fn::<_, 9, _>(|n| EDGES[n / 3][n % 3].into()))?;
        let shape = match (field("x")?, field("y")?, edges, columns.group(BOX.map(String::from))?) {
            (Some(x), Some(y), None, None) => Shape::Positions { x, y },
            (None, None, Some(all), bounds) => {
                Shape::Coefficients { edges: [0, 3, 6].map(|n| [all[n], all[n + 1], all[n + 2]]), bounds }
            }
            (Some(_), Some(_), ..) => return Err(no_shape("has positions, and edges or a box too")),
            _ => return Err(no_shape("does not have both x and y for each vertex")),
        };
        let (z, w, inv_w) = (field("z")?, field("w")?, field("inv_w")?);
        if w.is_some() && inv_w.is_some() {
            return Err(Error::new("the header has both w and inv_w", "keep one of them"));
        }
        let values: Vec<&str> = columns.values.iter().copied().filter(|v| !["x", "y"].contains(v)).collect();
        let attributes = values.iter().filter(|value| !["z", "w", "inv_w"].contains(value));
        let (w_is_inverse, w) = (inv_w.is_some(), w.or(inv_w));
        let layout = Layout::new(z.is_some(), w.is_some(), attributes.map(|&name| name.into()).collect())?;
        let attributes = layout.attributes.iter().filter_map(|name| field(name).transpose());
        let attributes = attributes.collect::<Result<_>>()?;
        options.check(&values)?;
        let tri = columns.by_name.get("tri").copied();
        Ok(Self { names, layout, tri, shape, z, w, w_is_inverse, attributes })
    }
}

fn no_shape(problem: &str) -> Error {
    Error::new(
        format!("the header {problem}"),
        "name either x0 y0 x1 y1 x2 y2, or edge0.a to edge2.c with an optional box.x0 box.y0 box.x1 box.y1",
    )
}

/// The columns of a header, looked up by their usual spellings.
struct Columns<'a> {
    by_name: HashMap<String, usize>,
    /// The names of the vertices' values, in order of first appearance.
    values: Vec<&'a str>,
}

impl<'a> Columns<'a> {
    /// Well above the columns of the most attributes, so that [`Layout`] gives the message for those.
    const MAX: usize = 4096;

    fn new(names: &'a [String]) -> Result<Self> {
        if names.len() > Self::MAX {
            return Err(Error::new(
                format!("the header has {} columns", names.len()),
                "put a triangle on each row",
            ));
        }
        let mut columns = Self { by_name: HashMap::new(), values: Vec::new() };
        for (index, name) in names.iter().enumerate() {
            let usual = match vertex_value(name) {
                _ if name == "tri" || is_setup_name(name) => name.clone(),
                Some((value, vertex @ 0..=2)) => {
                    if !columns.values.contains(&value) {
                        columns.values.push(value);
                    }
                    format!("{value}{vertex}")
                }
                _ => return Err(unknown_column(name, index)),
            };
            if columns.by_name.insert(usual, index).is_some() {
                return Err(Error::new(
                    format!("the header names {} twice", quoted(name)),
                    "remove or rename one",
                ));
            }
        }
        Ok(columns)
    }

    /// Columns that come all together or not at all.
    fn group<const N: usize>(&self, names: [String; N]) -> Result<Option<[usize; N]>> {
        let find = |present| names.iter().find(|&name| self.by_name.contains_key(name) == present);
        match (find(true), find(false)) {
            (None, _) => Ok(None),
            (Some(_), None) => Ok(Some(names.each_ref().map(|name| self.by_name[name]))),
            (Some(present), Some(absent)) => Err(Error::new(
                format!("the header has {} but no {}", quoted(present), quoted(absent)),
                "add that column, or check the spelling of both",
            )),
        }
    }
}

fn unknown_column(name: &str, index: usize) -> Error {
    let remedy = "name a column by its value and vertex 0, 1 or 2, as in x0, z1 or red2, or remove it";
    match name {
        "" => Error::new(format!("column {} has no name", index + 1), remedy),
        _ => Error::new(format!("unknown column {}", quoted(name)), remedy),
    }
}

fn is_setup_name(name: &str) -> bool {
    EDGES.as_flattened().contains(&name) || BOX.contains(&name)
}

/// The value and vertex that `r1`, `r_1` or `v1.r` names.
fn vertex_value(name: &str) -> Option<(&str, u8)> {
    let (value, digit) = match *name.as_bytes() {
        [b'v', digit @ b'0'..=b'9', b'.', ..] => (&name[3..], digit),
        [.., b'_', digit @ b'0'..=b'9'] => (&name[..name.len() - 2], digit),
        [_, .., digit @ b'0'..=b'9'] => (&name[..name.len() - 1], digit),
        _ => return None,
    };
    Some((if value == "1/w" { "inv_w" } else { value }, digit - b'0'))
}

/// Whether these words are meant as a header: several place a triangle, and most could name a column.
pub(super) fn is_header<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let (mut placing, mut named, mut count) = (0, 0, 0);
    for word in words.map(str::to_ascii_lowercase) {
        let value = vertex_value(&word).map(|(value, _)| value);
        placing += usize::from(is_setup_name(&word) || matches!(value, Some("x" | "y")));
        named += usize::from(is_setup_name(&word) || value.is_some());
        count += 1;
    }
    placing >= 2 && 2 * named > count
}
