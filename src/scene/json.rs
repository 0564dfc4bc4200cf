//! JSON scenes, as one object or as JSON Lines.

use super::{
    Batch, Case, Coefficients, Draw, Index, Layout, Mesh, ReadOptions, Scene, Shard, Space, Topology,
    Triangle, Vertex, Vertices, W,
    json_mesh::{clip_vertex, runs},
    options::{box_side, coefficient},
};
use crate::{
    Error, Result, StateChange, Value,
    error::{quoted, unknown},
    input::{Document, Lines, Node, check_version},
};

pub(super) const FORMAT: &str = "rastergold-scene";
pub(super) const VERSION: u32 = 1;
const MAX_MEBIBYTES: u64 = 1024;
const EXAMPLE: &str = r#"{"version": 1, "draws": [{"vertices": [[0, 0], [4, 0], [0, 4]]}]}"#;

pub(super) fn read(lines: Lines, options: &ReadOptions) -> Result<Scene> {
    let name = lines.name().to_owned();
    let text = lines.into_text(MAX_MEBIBYTES)?;
    let reader = Reader { options, first: None, draws: Vec::new(), batches: Vec::new() };
    reader.scene(&name, &Document::new(&text)).map_err(|error| error.in_file(name))
}

struct Reader<'a> {
    options: &'a ReadOptions,
    /// The values of the scene's first vertex, which every other must have too, and its line.
    first: Option<(Layout, u64)>,
    draws: Vec<Draw>,
    batches: Vec<Batch>,
}

impl Reader<'_> {
    fn scene(mut self, name: &str, document: &Document<'_>) -> Result<Scene> {
        let mut values = document.values()?;
        let head = values.next().ok_or_else(no_triangles)??;
        check_kind(head)?;
        let [_, _, _, shard, state, draws] =
            head.fields(["$schema", "format", "version", "shard", "state", "draws"])?;
        let shard = shard.map(Shard::read).transpose()?;
        let state = changed(StateChange::default(), state)?;
        for draw in draws.map_or(Ok(Vec::new()), Node::items)? {
            self.draw(draw, &state)?;
        }
        for value in values {
            let value = value?;
            if draws.is_some() {
                let remedy = "put every draw inside `draws`, or leave `draws` out and give one on each line";
                return Err(Error::new("more follows the end of the scene", remedy).at_line(value.line()));
            }
            self.draw(value, &state)?;
        }
        let (layout, _) =
            self.first.filter(|_| self.batches.iter().any(Batch::has_primitives)).ok_or_else(no_triangles)?;
        for draw in &self.draws {
            if let Some((name, _)) = draw.modes.iter().find(|(name, _)| !layout.attributes.contains(name)) {
                let error = unknown("attribute", name, &layout.attributes).about("modes").at_line(draw.line);
                let remedy = "the vertices have no attributes: give them some, or remove `modes`";
                return Err(if layout.attributes.is_empty() { error.with_remedy(remedy) } else { error });
            }
        }
        Ok(Scene { shard, ..Scene::of_batches(name, layout, self.draws, self.batches) })
    }

    fn draw(&mut self, node: Node<'_>, shared: &StateChange) -> Result<()> {
        let [state, modes, case, space, topology, restart, vertices, indices, coefficients] =
            node.fields([
                "state",
                "modes",
                "case",
                "space",
                "topology",
                "restart",
                "vertices",
                "indices",
                "coefficients",
            ])?;
        let mut draw = Draw { line: node.line(), state: changed(shared.clone(), state)?, ..Draw::default() };
        for (name, mode) in modes.map_or(Ok(Vec::new()), Node::members)? {
            let kind = parsed(mode, &name, str::parse)?;
            draw.modes.push((name, kind));
        }
        draw.case = case.map(read_case).transpose()?;

        let space = space.map_or(Ok(Space::Screen), |node| parsed(node, "space", str::parse))?;
        let topology = topology.map_or(Ok(Topology::List), |node| parsed(node, "topology", str::parse))?;
        let is_mesh = (space, topology) != (Space::Screen, Topology::List);
        let refuse = |cause: &str, remedy: &str| Err(Error::new(cause, remedy).at_line(draw.line));

        let coefficients = coefficients.map(Node::items).transpose()?;
        let (mut all, mut lines) = (Vec::new(), Vec::new());
        match (vertices, &coefficients) {
            (_, Some(_)) if is_mesh => {
                return refuse(
                    "coefficients are a list of triangles on the screen",
                    "remove `space` and `topology`",
                );
            }
            (Some(vertices), _) => {
                for node in vertices.items()? {
                    all.push(self.vertex(node, coefficients.is_none())?);
                    lines.push(node.line());
                }
            }
            (None, Some(given)) if indices.is_none() => {
                for node in given.iter().flat_map(|&node| [node; 3]) {
                    all.push(self.vertex_of(Vec::new(), node, false)?);
                    lines.push(node.line());
                }
            }
            _ => return refuse("the draw has no `vertices`", &format!("write {EXAMPLE}")),
        }
        let runs = runs(topology, &lines, indices, restart, vertices.map_or(draw.line, Node::line))?;
        let batch = match space {
            Space::Clip => {
                self.options.check_not_raw("clip space").map_err(|error| error.at_line(draw.line))?;
                let floats = all
                    .iter()
                    .zip(lines)
                    .map(|(vertex, line)| clip_vertex(vertex).map_err(|e| e.at_line(line)));
                Batch::Mesh(Mesh { topology, vertices: Vertices::Clip(floats.collect::<Result<_>>()?), runs })
            }
            Space::Screen if is_mesh => Batch::Mesh(Mesh { topology, vertices: Vertices::Screen(all), runs }),
            Space::Screen => {
                let list = self.list(&all, &runs.concat(), coefficients);
                Batch::Triangles(list.map_err(|error| error.at_line(draw.line))?)
            }
        };
        self.batches.push(batch);
        self.draws.push(draw);
        Ok(())
    }

    /// The triangles of a list in screen space, without their numbers.
    fn list(&self, all: &[Vertex], indices: &[Index], given: Option<Vec<Node<'_>>>) -> Result<Vec<Triangle>> {
        let (triples, _) = indices.as_chunks::<3>();
        if let Some(given) = given.as_ref().filter(|given| given.len() != triples.len()) {
            let cause =
                format!("the draw has {} `coefficients` for {} triangles", given.len(), triples.len());
            return Err(Error::new(cause, "give each triangle one entry and three vertices"));
        }
        let triangle = |(n, triple): (usize, &[Index; 3])| {
            let given = given.as_ref().map(|given| given[n]);
            Ok(Triangle {
                line: given.map_or(triple[0].line, Node::line),
                draw: self.draws.len(),
                coefficients: given.map(read_coefficients).transpose()?.map(Box::new),
                ..Triangle::new(0, triple.map(|index| all[index.vertex].clone()))
            })
        };
        triples.iter().enumerate().map(triangle).collect()
    }

    fn vertex(&mut self, node: Node<'_>, placed: bool) -> Result<Vertex> {
        let members = match node.is_array().then(|| node.items()).transpose()? {
            Some(items) if (2..=4).contains(&items.len()) => {
                ["x", "y", "z", "w"].map(String::from).into_iter().zip(items).collect()
            }
            None if node.is_object() => node.members()?,
            _ => {
                return Err(
                    node.expected(r#"a vertex: [x, y], [x, y, z], [x, y, z, w] or {"x": 0, "y": 0, ...}"#)
                );
            }
        };
        self.vertex_of(members, node, placed)
    }

    /// A vertex has a position if it is `placed`, and none if its triangle has coefficients.
    fn vertex_of(
        &mut self,
        members: Vec<(String, Node<'_>)>,
        node: Node<'_>,
        placed: bool,
    ) -> Result<Vertex> {
        let here = |error: Error| error.at_line(node.line());
        let find = |name: &str| members.iter().find(|(key, _)| key == name).map(|&(_, node)| node);
        let has = |name| find(name).is_some();
        match (placed, has("x"), has("y")) {
            _ if has("w") && has("inv_w") => {
                Err(Error::new("the vertex has both w and inv_w", "keep one of them"))
            }
            (true, true, true) | (false, false, false) => Ok(()),
            (true, ..) => Err(Error::new("the vertex lacks x or y", "give it both")),
            (false, ..) => Err(Error::new(
                "the vertex has a position, but its draw has coefficients",
                "keep one of them",
            )),
        }
        .map_err(here)?;

        let options = self.options;
        let values = members.iter().map(|(key, _)| key.as_str()).filter(|key| !["x", "y"].contains(key));
        let values: Vec<&str> = values.collect();
        let attributes = || values.iter().copied().filter(|key| !["z", "w", "inv_w"].contains(key));
        let (depth, w) = (has("z"), has("w") || has("inv_w"));
        let (layout, line) = match &mut self.first {
            Some(first) => first,
            none => {
                let layout = Layout::new(depth, w, attributes().map(String::from).collect()).map_err(here)?;
                none.insert((layout, node.line()))
            }
        };
        let alike = (depth, w, attributes().count()) == (layout.depth, layout.w, layout.attributes.len())
            && layout.attributes.iter().all(|name| has(name));
        if !alike {
            return Err(here(unlike(&values, layout, *line)));
        }
        options.check(&values).map_err(here)?;

        let value = |name: &str| {
            find(name).map(|node| parsed(node, name, |text| options.spelling(name).read(text))).transpose()
        };
        let mut vertex = Vertex::new(value("x")?.unwrap_or(Value::ZERO), value("y")?.unwrap_or(Value::ZERO));
        vertex.z = value("z")?;
        for (name, inverse) in [("w", false), ("inv_w", true)] {
            if let Some(node) = find(name) {
                let read = |text: &str| W::new(options.spelling(name).read(text)?, text, inverse);
                vertex.w = Some(parsed(node, name, read)?);
            }
        }
        for name in &layout.attributes {
            vertex.attributes.extend(value(name)?);
        }
        Ok(vertex)
    }
}

fn unlike(values: &[&str], layout: &Layout, line: u64) -> Error {
    let own =
        [("z", layout.depth), ("w", layout.w)].into_iter().filter_map(|(name, has)| has.then_some(name));
    let first: Vec<&str> = own.chain(layout.attributes.iter().map(String::as_str)).collect();
    let list = |names: &[&str]| if names.is_empty() { "nothing".into() } else { quoted(&names.join(" ")) };
    Error::new(
        format!(
            "beside x and y this vertex has {}, but the one on line {line} has {}",
            list(values),
            list(&first)
        ),
        "give every vertex of the scene the same values",
    )
}

/// Looks at `format` and `version` first, since they explain any key that is unknown.
fn check_kind(head: Node<'_>) -> Result<()> {
    let remedy = format!("a JSON scene looks like {EXAMPLE}");
    let members =
        head.members().map_err(|error| if head.is_object() { error } else { error.with_remedy(&remedy) })?;
    let find = |name| members.iter().find(|(key, _)| key == name).map(|&(_, node)| node);
    if let Some(format) = find("format").filter(|format| !format.plain().is_ok_and(|text| text == FORMAT)) {
        return Err(format.expected(&format!("\"{FORMAT}\"")).about("format"));
    }
    match find("version") {
        Some(version) => {
            check_version(&version.plain()?, VERSION).map_err(|error| error.at_line(version.line()))
        }
        None => Err(Error::new("the scene has no `version`", remedy).at_line(head.line())),
    }
}

/// Reads a number or a string from its exact text. An error names `subject` and the line.
pub(super) fn parsed<T>(node: Node<'_>, subject: &str, read: impl Fn(&str) -> Result<T>) -> Result<T> {
    read(node.plain()?.trim()).map_err(|error| error.about(subject).at_line(node.line()))
}

fn changed(mut state: StateChange, node: Option<Node<'_>>) -> Result<StateChange> {
    for (key, value) in node.map_or(Ok(Vec::new()), Node::members)? {
        state.set(&key, &value.setting()?).map_err(|error| error.at_line(value.line()))?;
    }
    Ok(state)
}

fn read_case(node: Node<'_>) -> Result<Case> {
    let [id, purpose, rules] = node.fields(["id", "purpose", "rules"])?;
    let text = |node: Option<Node<'_>>| node.map_or(Ok(String::new()), Node::string);
    let rules = rules.map_or(Ok(Vec::new()), Node::items)?.into_iter().map(Node::string);
    Ok(Case { id: text(id)?, purpose: text(purpose)?, rules: rules.collect::<Result<_>>()? })
}

fn read_coefficients(node: Node<'_>) -> Result<Coefficients> {
    let [rows, bounds] = node.fields(["edges", "box"])?;
    let rows = rows.ok_or_else(|| node.expected("an object with `edges`"))?;
    let mut edges = [[0; 3]; 3];
    for (edge, row) in edges.iter_mut().zip(rows.tuple::<3>("three edges")?) {
        for (index, item) in row.tuple::<3>("[A, B, C]")?.into_iter().enumerate() {
            edge[index] = parsed(item, "edges", |text| coefficient(text, index))?;
        }
    }
    let mut sides = [0; 4];
    if let Some(bounds) = bounds {
        for (side, item) in sides.iter_mut().zip(bounds.tuple::<4>("[x0, y0, x1, y1]")?) {
            *side = parsed(item, "box", box_side)?;
        }
    }
    Coefficients::new(edges, bounds.map(|_| sides)).map_err(|error| error.at_line(node.line()))
}

fn no_triangles() -> Error {
    Error::new("the scene has no triangles", format!("a JSON scene looks like {EXAMPLE}"))
}
