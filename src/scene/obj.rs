//! Wavefront OBJ models.

use std::collections::{BTreeMap, HashMap};

use super::{
    Batch, Draw, Geometry, Index, Layout, Mesh, ModelVertex, ReadOptions, Scene, Topology, Vertices,
    camera::coordinate,
};
use crate::{Error, Result, error::quoted, input::Lines};

/// Statements that change no position, and no attribute that is kept.
#[rustfmt::skip]
const WITHOUT_EFFECT: &[&str] = &[
    "o", "g", "s", "mg", "mtllib", "usemtl", "maplib", "usemap", "bevel", "c_interp", "d_interp", "lod",
    "shadow_obj", "trace_obj", "ctech", "stech", "vp", "cstype", "deg", "bmat", "step", "parm", "trim", "hole",
    "scrv", "sp", "end", "con", "curv2",
];
/// Statements whose shapes are not triangles, and what a note calls them.
const NOT_DRAWN: [(&str, &str); 4] =
    [("p", "points"), ("l", "lines"), ("curv", "curves"), ("surf", "free-form surfaces")];
/// What the three indices of a corner refer to.
const LISTS: [&str; 3] = ["vertex", "texture coordinate", "normal"];
/// OBJ's own convention for front faces, and what it takes to see the nearest of them.
const STATE: [(&str, &str); 3] = [("front", "ccw"), ("depth_test", "less"), ("depth_clear", "1")];

/// Whether the start of a file that is not named `.obj` is that of a model.
pub(super) fn starts_model(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start);
    let lines = start.split(['\n', '\r']).map(|line| line.trim_start_matches('\u{feff}'));
    let mut statements =
        lines.map(|line| without_comment(line).split_whitespace()).filter_map(|mut words| {
            let keyword = words.next()?;
            (!WITHOUT_EFFECT.contains(&keyword)).then(|| (keyword, words.next()))
        });
    matches!(statements.next(), Some(("v" | "vt" | "vn", Some(word))) if number(word).is_ok())
}

pub(super) fn read(mut lines: Lines, options: &ReadOptions) -> Result<Scene> {
    let name = lines.name().to_owned();
    let mut reader = Reader::default();
    let model = options.check_not_raw("a model").and_then(|()| reader.read(&mut lines));
    model.and_then(|()| reader.scene(&name, options)).map_err(|error| error.in_file(name))
}

/// A vertex, a texture coordinate and a normal, each counted from 0. The first is always there.
type Corner = [Option<usize>; 3];

#[derive(Default)]
struct Reader {
    positions: Vec<([f64; 3], Option<[f32; 3]>)>,
    texture: Vec<[f32; 2]>,
    normals: Vec<[f32; 3]>,
    /// Each distinct corner, with the line that first uses it.
    corners: Vec<(Corner, u64)>,
    places: HashMap<Corner, usize>,
    faces: Vec<Vec<Index>>,
    /// For each kind of shape that is not drawn, the first line that has one.
    not_drawn: BTreeMap<&'static str, u64>,
}

impl Reader {
    fn read(&mut self, lines: &mut Lines) -> Result<()> {
        let (mut statement, mut first_line) = (String::new(), None);
        while let Some(line) = lines.next_line()? {
            let number = *first_line.get_or_insert(line.number);
            statement += without_comment(&line.text()).trim_end();
            // A backslash joins two lines, except at the end of a name, which may be a folder's.
            let is_name = || statement.split_whitespace().next().is_some_and(|k| WITHOUT_EFFECT.contains(&k));
            if statement.ends_with(" \\") || (statement.ends_with('\\') && !is_name()) {
                statement.replace_range(statement.len() - 1.., " ");
                continue;
            }
            self.statement(&statement, number).map_err(|error| error.at_line(number))?;
            statement.clear();
            first_line = None;
        }
        first_line.map_or(Ok(()), |line| {
            Err(Error::new("the file ends after a backslash", "is it cut short?").at_line(line))
        })
    }

    fn statement(&mut self, text: &str, line: u64) -> Result<()> {
        // Old tools end a file with control-Z or a zero byte.
        let mut words = text.trim_end_matches(['\u{1a}', '\0']).split_whitespace();
        let Some(written) = words.next() else { return Ok(()) };
        let keyword = written.to_ascii_lowercase();
        if let Some((_, shapes)) = NOT_DRAWN.iter().find(|(word, _)| *word == keyword) {
            self.not_drawn.entry(shapes).or_insert(line);
            return Ok(());
        }
        match keyword.as_str() {
            "v" | "vt" | "vn" => self.values(&keyword, &words.map(number).collect::<Result<Vec<_>>>()?),
            "f" | "fo" => self.face(words, line),
            known if WITHOUT_EFFECT.contains(&known) => Ok(()),
            _ => Err(Error::new(
                format!("{} is not a statement of Wavefront OBJ", quoted(written)),
                "put # before a comment; a model is made of v, vt, vn and f lines",
            )),
        }
    }

    fn values(&mut self, keyword: &str, numbers: &[f64]) -> Result<()> {
        match (keyword, numbers) {
            // A fourth number is a weight, which only free-form shapes use, and a seventh is opacity.
            ("v", &[x, y, z] | &[x, y, z, _]) => self.positions.push(([x, y, z], None)),
            ("v", &[x, y, z, r, g, b] | &[x, y, z, r, g, b, _]) => {
                self.positions.push(([x, y, z], Some([r, g, b].map(|n| n as f32))));
            }
            ("vt", &[u]) => self.texture.push([u as f32, 0.0]),
            ("vt", &[u, v] | &[u, v, _]) => self.texture.push([u as f32, v as f32]),
            ("vn", &[x, y, z]) => self.normals.push([x, y, z].map(|n| n as f32)),
            _ => {
                let form = match keyword {
                    "v" => "v X Y Z, or v X Y Z R G B",
                    "vt" => "vt U V",
                    _ => "vn X Y Z",
                };
                let plural = if numbers.len() == 1 { "" } else { "s" };
                let cause = format!("`{keyword}` has {} number{plural}", numbers.len());
                return Err(Error::new(cause, format!("write {form}")));
            }
        }
        Ok(())
    }

    fn face<'a>(&mut self, words: impl Iterator<Item = &'a str>, line: u64) -> Result<()> {
        let mut face = Vec::new();
        for word in words {
            let corner = self.corner(word)?;
            let vertex = *self.places.entry(corner).or_insert_with(|| {
                self.corners.push((corner, line));
                self.corners.len() - 1
            });
            face.push(Index { vertex, line });
        }
        Mesh::check_polygon("face", face.len())?;
        self.faces.push(face);
        Ok(())
    }

    fn counts(&self) -> [usize; 3] {
        [self.positions.len(), self.texture.len(), self.normals.len()]
    }

    /// A positive index may refer to a later line, so it is checked at the end.
    fn corner(&self, word: &str) -> Result<Corner> {
        let malformed = || {
            let remedy = "write V, V/VT, V//VN or V/VT/VN, with whole numbers";
            Error::new(format!("{} is not a corner of a face", quoted(word)), remedy)
        };
        let mut corner = Corner::default();
        for (list, text) in word.split('/').enumerate().filter(|&(list, text)| list == 0 || !text.is_empty())
        {
            let index: isize = text.parse().ok().filter(|_| list < 3).ok_or_else(malformed)?;
            let count = self.counts()[list];
            let place =
                if index < 0 { count.checked_add_signed(index) } else { (index as usize).checked_sub(1) };
            corner[list] = Some(place.ok_or_else(|| {
                let remedy =
                    format!("indices count up from 1, or back from -1; {count} come before this line");
                Error::new(format!("there is no {} {index}", LISTS[list]), remedy)
            })?);
        }
        Ok(corner)
    }

    fn check_indices(&self) -> Result<()> {
        for &(corner, line) in &self.corners {
            for ((place, count), list) in corner.into_iter().zip(self.counts()).zip(LISTS) {
                if let Some(place) = place.filter(|&place| place >= count) {
                    let remedy = format!("indices count from 1, and the file has {count}");
                    return Err(Error::new(format!("there is no {list} {}", place + 1), remedy).at_line(line));
                }
            }
        }
        Ok(())
    }

    fn scene(self, name: &str, options: &ReadOptions) -> Result<Scene> {
        if self.faces.is_empty() {
            return Err(Error::new(
                "the model has no faces",
                "export it as a mesh, with lines such as f 1 2 3",
            ));
        }
        self.check_indices()?;
        let looked_up = self.corners.iter().map(|&([v, vt, vn], _)| {
            let (position, color) = self.positions[v.unwrap_or_default()];
            (position, color, vn.map(|n| self.normals[n]), vt.map(|n| self.texture[n]))
        });
        let has = looked_up.clone().fold([false; 3], |has, (_, color, normal, texture)| {
            [has[0] || color.is_some(), has[1] || normal.is_some(), has[2] || texture.is_some()]
        });
        let vertices = looked_up.map(|(position, color, normal, texture)| ModelVertex {
            position,
            attributes: kept(
                has,
                [&color.unwrap_or([1.0; 3]), &normal.unwrap_or_default(), &texture.unwrap_or_default()],
            ),
        });
        let names = kept(has, [&["r", "g", "b"], &["nx", "ny", "nz"], &["u", "v"]]);
        let layout = Layout::new(true, true, names.into_iter().map(String::from).collect())?;

        let mut draw = Draw::default();
        STATE.iter().try_for_each(|(key, value)| draw.state.set(key, value))?;
        let vertices = Vertices::Model(vertices.collect(), Box::new(options.camera.clone()));
        let notes = self.not_drawn.iter();
        let geometry = Geometry {
            batches: vec![Batch::Mesh(Mesh { topology: Topology::Polygon, vertices, runs: self.faces })],
            notes: notes
                .map(|(shapes, line)| format!("{name}:{line}: {shapes} are not drawn, only faces"))
                .collect(),
        };
        Ok(Scene::of_geometry(name, layout, vec![draw], geometry))
    }
}

/// Those of colour, normal and texture coordinate that the model `has`.
fn kept<T: Copy>(has: [bool; 3], groups: [&[T]; 3]) -> Vec<T> {
    groups.into_iter().zip(has).filter(|&(_, has)| has).flat_map(|(group, _)| group).copied().collect()
}

/// In `1.#INF`, which is how old C libraries print an infinity, `#` starts no comment.
fn without_comment(line: &str) -> &str {
    let start = line.match_indices('#').map(|(at, _)| at).find(|&at| !line[..at].ends_with("1."));
    &line[..start.unwrap_or(line.len())]
}

/// Some exporters follow their locale, and write a decimal comma.
fn number(word: &str) -> Result<f64> {
    coordinate(word).or_else(|| coordinate(&word.replacen(',', ".", 1))).ok_or_else(|| {
        Error::new(format!("{} is not a finite number", quoted(word)), "write a decimal within 3.4e38 of 0")
    })
}
