//! What a check compares, and what it lets pass.

use std::sync::Arc;

use super::{Step, waiver::Waiver};
use crate::{
    Error, Result, TraceOptions, Unit,
    error::unknown,
    fast::Engine,
    trace::{Column, Source, log::Shape},
};

/// The choices of `rastergold check`. By default nothing is let pass, and order is free.
#[derive(Debug, Clone, Default)]
pub struct CheckOptions {
    pub(crate) rows: TraceOptions,
    pub(crate) ordered: bool,
    pub(crate) covered_only: bool,
    pub(crate) tolerances: Vec<(String, u128)>,
    pub(crate) waivers: Vec<Waiver>,
}

impl CheckOptions {
    /// Sets the unit and the columns that the design outputs, and whether it does so after the depth test.
    pub fn rows(self, rows: TraceOptions) -> Self {
        Self { rows, ..self }
    }

    /// Also requires triangles in the scene's order, and blocks in the profile's.
    pub fn ordered(self, ordered: bool) -> Self {
        Self { ordered, ..self }
    }

    /// Leaves out the values of a block's pixels and samples that are not covered.
    pub fn covered_only(self, covered_only: bool) -> Self {
        Self { covered_only, ..self }
    }

    /// Lets a column's values differ from the model's by up to this many last places.
    pub fn tolerance(mut self, column: &str, last_places: u128) -> Self {
        let column = column.trim().to_ascii_lowercase();
        self.tolerances.retain(|(earlier, _)| *earlier != column);
        self.tolerances.push((column, last_places));
        self
    }

    /// Lets known deviations pass, such as `tri=8`, `case=tie-*` or `kind=extra,where=zero-area`.
    /// They are still counted. `docs/check.md` lists the conditions.
    pub fn waive(mut self, waiver: &str) -> Result<Self> {
        self.waivers.push(waiver.parse()?);
        Ok(self)
    }
}

/// A column whose values are compared one by one.
#[derive(Debug, Clone)]
pub(crate) struct Compared {
    pub column: Column,
    pub name: Arc<str>,
    /// Its first slot in a row.
    pub start: usize,
    pub tolerance: u128,
}

/// The options, bound to the shape of the rows.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub shape: Shape,
    pub engine: Engine,
    /// Every column but `tri`, `x`, `y` and `mask`, which say what a row covers.
    pub compared: Vec<Compared>,
    pub tolerances: Vec<(String, u128)>,
    pub ordered: bool,
    pub covered_only: bool,
    pub has_mask: bool,
    /// Whether what is expected depends on the depth buffer.
    pub uses_depth: bool,
}

impl Plan {
    pub(super) fn new(shape: Shape, options: &CheckOptions) -> Result<Self> {
        let is_key = |c: &Column| matches!(c.source, Source::Tri | Source::X | Source::Y | Source::Mask);
        let values = shape.columns().iter().enumerate().filter(|(_, column)| !is_key(column));
        let compared = values.map(|(index, column)| Compared {
            name: column.name.as_str().into(),
            start: shape.start(index),
            tolerance: tolerance(&options.tolerances, &column.name),
            column: column.clone(),
        });
        let plan = Self {
            compared: compared.collect(),
            tolerances: options.tolerances.clone(),
            engine: options.rows.engine,
            ordered: options.ordered,
            covered_only: options.covered_only,
            has_mask: shape.has(Source::Mask),
            uses_depth: shape.after_depth || shape.has(Source::Passed),
            shape,
        };
        plan.check_names(options)?;
        Ok(plan)
    }

    fn check_names(&self, options: &CheckOptions) -> Result<()> {
        let catalog = &self.shape.table.catalog;
        for (name, _) in &self.tolerances {
            let column = catalog.find(name).map_err(|error| error.about("tolerance"))?;
            let refusal = if column.is_mask() || matches!(column.source, Source::Tri | Source::X | Source::Y)
            {
                ("says what is covered, so it has no last places", "waive the known deviations instead")
            } else if !self.is_per_triangle() && !self.shape.has_position() {
                ("cannot be paired with the model's without a position", "log the columns x and y too")
            } else if Step::of(column) > Step::Setup && !self.shape.columns().contains(column) {
                ("is not among the compared columns", "log it, or leave its tolerance out")
            } else {
                continue;
            };
            return Err(Error::new(format!("tolerance: `{name}` {}", refusal.0), refusal.1));
        }
        let names: Vec<&str> = catalog.columns.iter().map(|column| column.name.as_str()).collect();
        match options.waivers.iter().flat_map(Waiver::columns).find(|name| !names.contains(name)) {
            Some(name) => Err(unknown("column", name, &names).about("waiver")),
            None => Ok(()),
        }
    }

    /// Whether a row stands for a whole triangle. It then counts as one sample, of pixel (0, 0).
    pub fn is_per_triangle(&self) -> bool {
        self.shape.unit() == Unit::Triangle
    }
}

pub(super) fn tolerance(tolerances: &[(String, u128)], column: &str) -> u128 {
    tolerances.iter().find(|(name, _)| name == column).map_or(0, |&(_, last_places)| last_places)
}
