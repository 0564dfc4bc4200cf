//! What an attribute may be called.

use crate::{Error, Result, error::quoted};

pub(crate) const MAX_ATTRIBUTES: usize = 256;
const MAX_LENGTH: usize = 64;

/// Names that columns and records use themselves.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "tri", "piece", "x", "y", "z", "w", "inv_w", "mask", "passed", "class", "flags", "record",
    "e0", "e1", "e2", "bary0", "bary1", "bary2", "v0", "v1", "v2", "edge0", "edge1", "edge2",
    "area", "front", "dropped", "reason", "box", "shift", "snap", "setup", "state",
];

/// Names end up in column lists and generated HDL, so they are plain lower-case identifiers.
pub(crate) fn check_attribute_name(name: &str) -> Result<()> {
    let plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|b| b.is_ascii_lowercase() || b.is_ascii_digit() || b == b'_');
    if !plain || name.len() > MAX_LENGTH {
        return Err(Error::new(
            format!("{} cannot name an attribute", quoted(name)),
            format!("use a letter, then letters, digits or `_`, up to {MAX_LENGTH} in all"),
        ));
    }
    if RESERVED.contains(&name) {
        return Err(Error::new(
            format!("`{name}` is a column of the trace, so it cannot name an attribute"),
            "give the attribute another name",
        ));
    }
    Ok(())
}
