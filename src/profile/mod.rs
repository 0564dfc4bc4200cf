//! The hardware's choices: keys, presets, validation, and the widths that follow from them.

mod channel;
mod choices;
mod file;
mod floats;
mod grid;
mod keys;
mod names;
mod pattern;
mod reciprocal;
mod rect;
mod sections;
mod setting;
mod state;
mod validate;
mod widths;

use std::collections::BTreeMap;

pub(crate) use channel::{Channel, Encoding, Linear};
pub(crate) use choices::*;
pub(crate) use floats::Floats;
pub(crate) use grid::{Grid, Point, Subpixel};
pub(crate) use keys::plain;
#[cfg(test)]
pub(crate) use keys::section_schema;
pub(crate) use names::{MAX_ATTRIBUTES, check_attribute_name};
pub(crate) use pattern::{MAX_SAMPLES, OFFSET_BITS, Pattern};
pub(crate) use reciprocal::Reciprocal;
pub(crate) use rect::{Pixel, Rect, Size};
pub(crate) use sections::*;
pub(crate) use setting::{Entry, Section, Setting, integers};
pub use state::StateChange;
pub(crate) use state::{Cull, DepthTest, FillRule, State, Winding};
pub(crate) use widths::{EdgeWidths, widths_within};
pub use widths::{Signal, Witness, widths};

use crate::{Result, error::unknown};

/// Defines [`Profile`] with one field for each table of keys, and the lookup of those tables by name.
macro_rules! profile {
    ($($name:ident: $section:ty,)+) => {
        /// Every choice of a raster unit that can change a bit. The default is the `d3d11` preset.
        ///
        /// ```
        /// let mut profile = rastergold::Profile::preset("fpga")?;
        /// profile.set("position.format", "s12.5")?;
        /// assert_eq!(profile.get("edge.tie_rule")?, "inclusive");
        /// # Ok::<(), rastergold::Error>(())
        /// ```
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Profile {
            $(pub(crate) $name: $section,)+
            pub(crate) attributes: BTreeMap<String, Attribute>,
        }

        impl Profile {
            fn sections(&self) -> Vec<(&'static str, &dyn Section)> {
                vec![$((stringify!($name), &self.$name),)+]
            }

            fn section_mut(&mut self, name: &str) -> Option<&mut dyn Section> {
                match name {
                    $(stringify!($name) => Some(&mut self.$name),)+
                    _ => None,
                }
            }
        }
    };
}

profile! {
    assembly: Assembly,
    clip: Clip,
    viewport: ViewportUnit,
    position: Position,
    screen: Screen,
    sampling: Sampling,
    setup: SetupUnit,
    edge: EdgeUnit,
    traversal: Traversal,
    interpolation: Interpolation,
    plane: Plane,
    barycentric: Barycentric,
    reciprocal: Reciprocals,
    depth: Depth,
    state: State,
}

/// A name, what it stands for, and the keys in which it departs from the defaults.
type Preset = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

impl Profile {
    /// The version of the profile file format.
    pub(crate) const VERSION: u32 = 1;

    pub(crate) const PRESETS: [Preset; 4] = [
        ("d3d11", "Direct3D 11, and the default", &[]),
        (
            "vulkan",
            "Vulkan, as Mesa implements it",
            &[("clip.y", "down"), ("viewport.formula", "center"), ("state.front", "ccw")],
        ),
        (
            "opengl",
            "OpenGL, as Mesa implements it",
            &[
                ("assembly.order", "last"),
                ("clip.z", "minus-w-to-w"),
                ("viewport.formula", "center"),
                ("screen.y_axis", "up"),
                ("edge.tie_rule", "bottom-left"),
                ("state.front", "ccw"),
                ("interpolation.provoking", "last"),
            ],
        ),
        (
            "fpga",
            "the most common choices of open FPGA cores",
            &[
                ("position.format", "s12.4"),
                ("position.rounding", "floor"),
                ("sampling.origin", "corner"),
                ("edge.tie_rule", "inclusive"),
            ],
        ),
    ];

    /// The preset `d3d11`, `vulkan`, `opengl` or `fpga`.
    pub fn preset(name: &str) -> Result<Self> {
        let found = Self::PRESETS.iter().find(|(preset, ..)| preset.eq_ignore_ascii_case(name));
        let (.., keys) =
            found.ok_or_else(|| unknown("preset", name, &Self::PRESETS.map(|(name, ..)| name)))?;
        let mut profile = Self::default();
        for (key, value) in *keys {
            profile.set(key, value)?;
        }
        Ok(profile)
    }
}
