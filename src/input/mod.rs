//! Users' files as text: opened, unpacked, decoded, and cut into numbered lines or JSON values.

mod decode;
mod digits;
mod json;
mod lines;
#[cfg(test)]
mod tests;
mod words;

use std::path::Path;

pub(crate) use digits::{leading_digits, leading_number};
pub(crate) use json::{Document, Node};
pub(crate) use lines::{Line, Lines};
pub(crate) use words::{is_blank, is_failed_value, is_filler, words};

use crate::{Error, Result, error::quoted};

/// Whether a second reading of `path` gives the same text. A pipe's does not.
pub(crate) fn is_repeatable(path: &Path) -> bool {
    let descriptor = is_standard_input(path) || path.starts_with("/dev/stdin") || path.starts_with("/dev/fd");
    !descriptor && path.is_file()
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The extension of a file's name, in lower case and without any `.gz`.
pub(crate) fn extension(name: &str) -> String {
    let lower = name.to_ascii_lowercase();
    let unpacked = Path::new(lower.strip_suffix(".gz").unwrap_or(&lower));
    unpacked.extension().map(|extension| extension.to_string_lossy().into()).unwrap_or_default()
}

/// `32` for `32.0`, which is how many programs write a whole number in JSON or TOML.
pub(crate) fn without_zero_fraction(number: &str) -> &str {
    number.strip_suffix(".0").unwrap_or(number)
}

/// Refuses a file whose `version` is not one from 1 to `latest`.
pub(crate) fn check_version(text: &str, latest: u32) -> Result<()> {
    match without_zero_fraction(text).parse::<u64>() {
        Ok(version) if version > u64::from(latest) => Err(Error::new(
            format!("the file has version {version}, and this rastergold reads up to version {latest}"),
            "install a later rastergold",
        )),
        Ok(1..) => Ok(()),
        _ => Err(Error::new(format!("{} is not a version", quoted(text)), format!("write {latest}"))),
    }
}
