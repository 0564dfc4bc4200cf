//! The options of a scoreboard, by name, so that more can be added without a change to any interface.

use std::{path::Path, sync::Arc};

use crate::{
    CheckOptions, Error, Profile, Result, TraceOptions,
    error::{quoted, unknown},
    input::Lines,
    model::Rasterizer,
    scene::Layout,
    trace::Stimulus,
    verify::scoreboard::Waiver,
};

const OPTIONS: [&str; 11] = [
    "values",
    "fields",
    "fraction_bits",
    "unit",
    "columns",
    "after_depth",
    "ordered",
    "covered_only",
    "tolerance",
    "waive",
    "waivers",
];

/// A design: its profile, what its ports carry, and how strictly it is checked.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    pub profile: Profile,
    /// What a vertex has beside its position: `z`, `w`, and attributes.
    pub values: Vec<String>,
    /// The fields of a triangle's word, or groups of them.
    pub fields: Option<Vec<String>>,
    pub fraction_bits: Option<u32>,
    pub check: CheckOptions,
}

impl Settings {
    /// `key` is one of [`OPTIONS`], or has a dot and is a key of the profile.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<()> {
        if key.contains('.') {
            return self.profile.set(key, value);
        }
        let refuse = |remedy: &str| Error::new(format!("{key} cannot be {}", quoted(value)), remedy);
        let switch = || match value.trim() {
            "1" | "true" => Ok(true),
            "0" | "false" => Ok(false),
            _ => Err(refuse("write true or false")),
        };
        let (check, rows) = (self.check.clone(), self.check.rows.clone());
        match key {
            "values" => self.values = list(value),
            "fields" => self.fields = Some(list(value)),
            "fraction_bits" => {
                self.fraction_bits = Some(value.trim().parse().map_err(|_| refuse("write a whole number"))?);
            }
            "unit" => self.check.rows = rows.unit(value.parse()?),
            "columns" => self.check.rows = rows.columns(list(value)),
            "after_depth" => self.check.rows = rows.after_depth(switch()?),
            "ordered" => self.check.ordered = switch()?,
            "covered_only" => self.check.covered_only = switch()?,
            "tolerance" => {
                self.check = list(value).iter().try_fold(check, |check, pair| {
                    let parsed =
                        pair.split_once('=').and_then(|(name, n)| Some((name, n.trim().parse().ok()?)));
                    let (name, places) = parsed.ok_or_else(|| refuse("write COLUMN=N, as in z=1"))?;
                    Ok::<_, Error>(check.tolerance(name, places))
                })?;
            }
            "waive" => self.check = check.waive(value)?,
            "waivers" => {
                self.check.waivers.extend(Waiver::read_all(Lines::open_as(value, Path::new(value))?)?)
            }
            _ => return Err(unknown("option", key, &OPTIONS)),
        }
        Ok(())
    }

    pub fn rows(&self) -> &TraceOptions {
        &self.check.rows
    }

    /// For the profile's own state.
    pub(super) fn rasterizer(&self) -> Result<Arc<Rasterizer>> {
        let layout = layout(&self.values)?;
        Rasterizer::new(Arc::new(self.profile.clone()), self.profile.state.clone(), &layout, &[])
    }

    pub(super) fn stimulus(&self, rasterizers: &[Arc<Rasterizer>]) -> Result<Stimulus> {
        match &self.fields {
            Some(fields) => Stimulus::new(rasterizers, fields, self.fraction_bits),
            None => Stimulus::new(rasterizers, &Stimulus::DEFAULT, self.fraction_bits),
        }
    }
}

pub(super) fn list(text: &str) -> Vec<String> {
    text.split(',').map(|name| name.trim().to_ascii_lowercase()).filter(|name| !name.is_empty()).collect()
}

/// Of vertices with these values beside their position.
pub(super) fn layout(values: &[String]) -> Result<Layout> {
    let has = |name: &str| values.iter().any(|value| value == name);
    let attributes = values.iter().filter(|name| !["z", "w", "inv_w"].contains(&name.as_str()));
    Layout::new(has("z"), has("w") || has("inv_w"), attributes.cloned().collect())
}
