//! What a user says about a log. Whatever is left out, the log's own header or the defaults give.

use crate::{keyword::keywords, model::Unit, trace::TraceFormat};

keywords! {
    /// The radix of a number that has no mark of its own, such as `0x` or `'h`.
    pub(crate) enum Base: "radix" {
        Dec = "dec",
        Hex = "hex",
        Bin = "bin",
    }
}

/// A line that parts one triangle's rows from the next one's.
#[derive(Debug, Clone)]
pub(crate) struct Marker {
    pub text: String,
    /// Whether it follows the rows. Otherwise it comes before them.
    pub ends: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct LogOptions {
    /// Only packed hex words without a header cannot be told from the text itself.
    pub format: Option<TraceFormat>,
    pub unit: Option<Unit>,
    /// In lower case. `_` is a field to pass over.
    pub columns: Option<Vec<String>>,
    /// Fields to pass over, in lower case.
    pub ignore: Vec<String>,
    pub radix: Option<Base>,
    /// Columns with a radix of their own.
    pub radices: Vec<(String, Base)>,
    pub after_depth: bool,
    /// What a line of data starts with. After a leading `...`, it may stand anywhere in the line.
    pub prefix: Option<String>,
    pub marker: Option<Marker>,
}
