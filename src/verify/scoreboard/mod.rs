//! The one scoreboard, behind `rastergold check` and every interface to a simulator.

mod bitmap;
mod board;
mod digest;
mod findings;
mod ledger;
mod locate;
mod mismatch;
mod options;
mod quick;
mod shared;
mod store;
mod values;
mod verdict;
mod waiver;

use std::sync::Arc;

pub(crate) use board::Board;
pub(crate) use digest::{Digest, Emit};
pub(crate) use ledger::{Counts, Group};
pub(crate) use mismatch::{EDGE_KINDS, Place, Step};
pub use mismatch::{Mismatch, MismatchKind};
pub use options::CheckOptions;
pub(crate) use options::{Compared, Plan};
pub(crate) use store::Piece;
pub use verdict::Verdict;
pub(crate) use verdict::{Detail, Ending};
pub(crate) use waiver::Waiver;

use super::check::Feed;
use crate::{
    Error, Pipeline, Profile, Result, Setup, StateChange, Vertex,
    model::Rasterizer,
    scene::{Layout, Triangle},
    trace::{
        Scope, Source, Table,
        log::{Row, Shape},
    },
};

/// Compares a design's output with the model while a simulation runs.
///
/// Submit each triangle before the design outputs anything for it. Blocks may then arrive in any order.
///
/// ```
/// use rastergold::{CheckOptions, MismatchKind, Profile, Scoreboard, TraceOptions, Unit, Vertex};
///
/// let options = CheckOptions::default().rows(TraceOptions::default().unit(Unit::Quad));
/// let mut scoreboard = Scoreboard::new(&Profile::default(), &[], &options)?;
/// scoreboard.set_state("size", "8x8")?;
/// let number = scoreboard.submit([Vertex::new(0, 0), Vertex::new(4, 0), Vertex::new(0, 4)])?;
///
/// assert!(scoreboard.observe(Some(number), 0, 0, &[0b1111], &[])?);
/// assert!(scoreboard.observe(Some(number), 2, 0, &[0b0001], &[])?);
/// let verdict = scoreboard.finish()?;
///
/// assert!(!verdict.passed());
/// let mismatch = verdict.mismatches().next().unwrap();
/// assert_eq!((mismatch.kind(), mismatch.pixel()), (MismatchKind::Missing, Some((0, 2))));
/// # Ok::<(), rastergold::Error>(())
/// ```
#[derive(Debug)]
pub struct Scoreboard {
    pub(crate) board: Board,
    /// For the next triangle.
    pub(crate) rasterizer: Arc<Rasterizer>,
    row: Row,
}

impl Scoreboard {
    /// A scoreboard with no triangle yet, in the profile's state. With no size there, the screen is the largest.
    ///
    /// `values` names what each vertex has beside its position: `z`, `w`, and its attributes in order.
    pub fn new(profile: &Profile, values: &[&str], options: &CheckOptions) -> Result<Self> {
        let attributes = values.iter().filter(|name| !["z", "w", "inv_w"].contains(name));
        let has_w = values.contains(&"w") || values.contains(&"inv_w");
        let layout =
            Layout::new(values.contains(&"z"), has_w, attributes.map(|&name| name.into()).collect())?;
        let rasterizer = Rasterizer::new(Arc::new(profile.clone()), profile.state.clone(), &layout, &[])?;
        Self::with_rasterizers(&[rasterizer], options)
    }

    /// A scoreboard that has been given every triangle of a scene.
    ///
    /// ```
    /// use rastergold::{CheckOptions, Pipeline, Profile, ReadOptions, Scene, Scoreboard};
    ///
    /// let text = "x0 y0 z0  x1 y1 z1  x2 y2 z2\n0 0 1  2 0 1  0 2 1";
    /// let pipeline = Pipeline::new(&Profile::default(), Scene::parse("scene.txt", text, &ReadOptions::default())?)?;
    /// let mut scoreboard = Scoreboard::for_scene(&pipeline, &CheckOptions::default().tolerance("z", 1))?;
    /// scoreboard.observe(Some(0), 0, 0, &[1], &[0xff_fffe])?;
    /// assert!(scoreboard.finish()?.passed());
    /// # Ok::<(), rastergold::Error>(())
    /// ```
    pub fn for_scene(pipeline: &Pipeline, options: &CheckOptions) -> Result<Self> {
        let mut scoreboard = Self::with_rasterizers(&pipeline.rasterizers, options)?;
        scoreboard.board.draws.clone_from(&pipeline.scene.draws);
        options
            .rows
            .engine
            .with_prepared(pipeline, |prepared| Feed::new(prepared).up_to(u64::MAX, &mut scoreboard.board))?;
        Ok(scoreboard)
    }

    fn with_rasterizers(rasterizers: &[Arc<Rasterizer>], options: &CheckOptions) -> Result<Self> {
        let rasterizer = Arc::clone(&rasterizers[rasterizers.len() - 1]);
        let shape = Shape::new(
            Table::new(rasterizers, &options.rows)?,
            &rasterizer.profile,
            options.rows.after_depth,
        );
        Ok(Self { row: shape.blank_row(), board: Board::new(shape, Vec::new(), options)?, rasterizer })
    }

    /// Changes a key of the state, such as `size`, `scissor` or `cull`, for the triangles that follow.
    pub fn set_state(&mut self, key: &str, value: &str) -> Result<()> {
        let (old, mut change) = (&self.rasterizer, StateChange::default());
        change.set(key, value)?;
        let mut state = old.state.clone();
        change.apply(&mut state);
        let modes: Vec<_> = old.channels.iter().map(|channel| (channel.name.clone(), channel.kind)).collect();
        let new = Rasterizer::new(Arc::clone(&old.profile), state, &old.layout, &modes)?;
        let shape = &self.board.plan.shape;
        let needed = shape.block.pixels() * new.samples();
        if let Some(column) = shape.columns().iter().find(|c| c.scope == Scope::Sample && c.count < needed) {
            return Err(Error::new(
                format!("the column `{}` has no room for {} samples", column.name, new.samples()),
                "start with the greatest number of samples, in the profile's state.samples",
            ));
        }
        self.rasterizer = new;
        Ok(())
    }

    /// Adds a triangle that the design has taken, and returns its number. The first is 0.
    pub fn submit(&mut self, vertices: [Vertex; 3]) -> Result<u64> {
        // No draw of a scene is its own, so that it is in none of the scene's cases.
        let triangle =
            Triangle { draw: self.board.draws.len(), ..Triangle::new(self.board.triangles(), vertices) };
        self.rasterizer.layout.check(&triangle)?;
        let quick = self.board.plan.engine.quick_setup(&self.rasterizer, &triangle);
        let (number, setup) =
            (triangle.number, quick.map_or_else(|| self.rasterizer.prepare(&triangle), Ok)?);
        self.board.submit(vec![Box::new((triangle, setup))])?;
        Ok(number)
    }

    /// The model's own view of a submitted triangle. Only clipping makes more than one of it.
    pub fn setups(&mut self, triangle: u64) -> Result<Vec<Setup>> {
        if triangle >= self.board.triangles() {
            return Err(Error::new(format!("there is no triangle {triangle}"), "submit it first"));
        }
        let slot = self.board.store.open(&self.board.plan, triangle as usize)?;
        Ok(slot.pieces.iter().map(|piece| piece.setup.clone()).collect())
    }

    /// Compares a pixel, quad or tile that the design output, and says whether nothing is wrong with it.
    ///
    /// `triangle` is `None` if the columns have no `tri`. `mask` has its lowest 64 bits first. `values` are
    /// those of the columns other than `tri`, `x`, `y` and `mask`, as in a row of a trace.
    pub fn observe(
        &mut self,
        triangle: Option<u64>,
        x: i32,
        y: i32,
        mask: &[u64],
        values: &[i128],
    ) -> Result<bool> {
        let (plan, row) = (&self.board.plan, &mut self.row);
        let expected: usize = plan.compared.iter().map(|compared| compared.column.count).sum();
        if values.len() != expected || triangle.is_some() != plan.shape.numbered {
            let names: Vec<&str> = plan.shape.columns().iter().map(|column| column.name.as_str()).collect();
            let number = |given: bool| if given { "a" } else { "no" };
            return Err(Error::new(
                format!(
                    "a row has {} triangle number and {} values",
                    number(triangle.is_some()),
                    values.len()
                ),
                format!(
                    "the columns {} take {} number and {expected} values",
                    names.join(","),
                    number(plan.shape.numbered)
                ),
            ));
        }
        let mut rest = values;
        for Compared { column, start, .. } in &plan.compared {
            let own = rest.split_off(..column.count).unwrap_or_default();
            row.values[*start..][..column.count].copy_from_slice(own);
            if column.source == Source::Passed {
                row.passed.set_word(own[0] as u64);
                row.passed.words.push((own[0] >> 64) as u64);
            }
        }
        row.mask.words.clear();
        if plan.has_mask {
            row.mask.words.extend_from_slice(mask);
        }
        plan.shape.place(row, triangle, x, y);

        let before = self.board.failures();
        self.board.observe(&self.row)?;
        Ok(self.board.failures() == before)
    }

    /// Whether every sample of the triangles so far has arrived.
    pub fn is_drained(&mut self) -> bool {
        self.board.store.first_owing().is_none()
    }

    /// Ends the check. What never arrived is missing, and a check that saw nothing does not pass.
    pub fn finish(self) -> Result<Verdict> {
        self.board.finish(Ending::default())
    }
}
