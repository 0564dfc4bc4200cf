//! Reads a triangle's word: its vertices, and the state that travels with it.

use std::{collections::HashMap, sync::Arc};

use super::word::{Field, Packing};
use crate::{
    Error, Result, Value, Vertex,
    keyword::Keyword,
    model::Rasterizer,
    profile::{Channel, Size},
    trace::Stimulus,
};

/// How many states are remembered, since resolving one costs more than a triangle does.
const REMEMBERED: usize = 1024;

#[derive(Debug)]
pub(super) struct TriangleReader {
    pub packing: Packing,
    pub number: Option<Field>,
    fraction_bits: u32,
    /// x, y, and then each value that a vertex has. The word of a design without those is still of use to others.
    vertices: Result<Vec<Vec<Field>>>,
    /// The fields `state.*` and `NAME.mode`.
    registers: Vec<Field>,
    /// For the state that no field gives.
    base: Arc<Rasterizer>,
    resolved: HashMap<Vec<i128>, Arc<Rasterizer>>,
    codes: Vec<i128>,
}

impl TriangleReader {
    pub fn new(stimulus: &Stimulus, base: &Arc<Rasterizer>) -> Self {
        let packing = Packing::of_triangles(stimulus);
        let find = |name: String| {
            packing.find(&name).cloned().ok_or_else(|| {
                let remedy = "add v0,v1,v2 to the fields, even if the design leaves them unconnected";
                Error::new(format!("the scoreboard needs the field `{name}` to model a triangle"), remedy)
            })
        };
        let names =
            || ["x", "y"].into_iter().chain(base.given_channels().map(|c| base.channels[c].name.as_str()));
        let vertex = |k| names().map(|name| find(format!("v{k}.{name}"))).collect::<Result<_>>();
        let is_register = |field: &&Field| match field.name.split_once('.') {
            Some((group, rest)) => {
                group == "state" || (rest == "mode" && !["v0", "v1", "v2"].contains(&group))
            }
            None => false,
        };
        Self {
            number: packing.find("tri").cloned(),
            fraction_bits: stimulus.position.fraction(),
            vertices: (0..3).map(vertex).collect(),
            registers: packing.fields.iter().filter(is_register).cloned().collect(),
            base: Arc::clone(base),
            resolved: HashMap::new(),
            codes: Vec::new(),
            packing,
        }
    }

    pub fn base(&self) -> &Arc<Rasterizer> {
        &self.base
    }

    pub fn set_base(&mut self, base: &Arc<Rasterizer>) {
        self.base = Arc::clone(base);
        self.resolved.clear();
    }

    pub fn vertices(&self, word: &[u32]) -> Result<[Vertex; 3]> {
        let (all, layout) = (self.vertices.as_ref().map_err(Clone::clone)?, &self.base.layout);
        Ok([0, 1, 2].map(|k| {
            let position = |axis: usize| Value::from_raw(all[k][axis].get(word, 0), self.fraction_bits);
            let mut vertex = Vertex::new(position(0), position(1));
            let mut codes = all[k][2..].iter().filter_map(|field| Value::from_wide_code(field.get(word, 0)));
            vertex.z = codes.by_ref().take(layout.depth.into()).next();
            vertex = codes.by_ref().take(layout.w.into()).fold(vertex, Vertex::inv_w);
            vertex.attributes(codes)
        }))
    }

    /// The rasterizer for the state in this word.
    pub fn rasterizer(&mut self, word: &[u32]) -> Result<Arc<Rasterizer>> {
        self.codes.clear();
        self.codes.extend(self.registers.iter().map(|field| field.get(word, 0)));
        if let Some(known) = self.resolved.get(&self.codes) {
            return Ok(Arc::clone(known));
        }
        if self.resolved.len() == REMEMBERED {
            self.resolved.clear();
        }
        let rasterizer = self.resolve()?;
        self.resolved.insert(self.codes.clone(), Arc::clone(&rasterizer));
        Ok(rasterizer)
    }

    fn resolve(&self) -> Result<Arc<Rasterizer>> {
        let base = &self.base;
        let (mut state, mut size) = (base.state.clone(), base.screen.size());
        let attributes = base.channels[Channel::FIRST_ATTRIBUTE..].iter();
        let mut modes: Vec<_> = attributes.map(|channel| (channel.name.clone(), channel.kind)).collect();
        let whole = crate::profile::Rect::at(0, 0, Size::LARGEST);
        for (field, &code) in self.registers.iter().zip(&self.codes) {
            let refuse = || {
                let remedy = "submit only what the design took, with every field driven";
                Error::new(format!("the field `{}` cannot be {code}", field.name), remedy)
            };
            let side =
                || Some(code as i32).filter(|side| (0..=Size::MAX_SIDE).contains(side)).ok_or_else(refuse);
            match field.name.trim_start_matches("state.") {
                "width" => size.width = side()?,
                "height" => size.height = side()?,
                "scissor.x0" => state.scissor.get_or_insert(whole).x0 = code as i32,
                "scissor.y0" => state.scissor.get_or_insert(whole).y0 = code as i32,
                "scissor.x1" => state.scissor.get_or_insert(whole).x1 = code as i32,
                "scissor.y1" => state.scissor.get_or_insert(whole).y1 = code as i32,
                "samples" => state.samples = Some(code as u32),
                "sample_mask" => state.sample_mask = code as u32,
                "cull" => state.cull = keyword(code).ok_or_else(refuse)?,
                "front" => state.front = keyword(code).ok_or_else(refuse)?,
                "depth_test" => state.depth_test = keyword(code).ok_or_else(refuse)?,
                "depth_write" => state.depth_write = code == 1,
                "depth_clear" => state.depth_clear.0 = Value::from_wide_code(code).ok_or_else(refuse)?,
                "depth_bias" => state.depth_bias = code as i32,
                "depth_slope_bias" => state.depth_slope_bias.0 = Value::from_raw(code, 16),
                other => {
                    let mode = modes.iter_mut().find(|(name, _)| other.strip_suffix(".mode") == Some(name));
                    mode.ok_or_else(refuse)?.1 = keyword(code).ok_or_else(refuse)?;
                }
            }
        }
        state.size = Some(size);
        if let Some(scissor) = &mut state.scissor {
            (scissor.x1, scissor.y1) = (scissor.x1.max(scissor.x0), scissor.y1.max(scissor.y0));
        }
        Rasterizer::new(Arc::clone(&base.profile), state, &base.layout, &modes)
    }
}

/// A keyword's code is its place among its choices.
fn keyword<K: Keyword>(code: i128) -> Option<K> {
    K::ALL.get(code as usize).copied()
}
