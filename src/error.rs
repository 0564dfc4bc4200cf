//! The one error type: a cause, where it is, and how to mend it.

use std::{fmt, io};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, a refused profile, or failed I/O. A design that differs from the model is not an error.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, Default)]
struct Details {
    cause: String,
    remedy: Option<String>,
    file: Option<String>,
    line: Option<u64>,
    io: Option<io::ErrorKind>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(Details { cause: cause.into(), remedy: Some(remedy.into()), ..Details::default() }))
    }

    /// Says what the cause is about, such as a key or a triangle.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.cause = format!("{subject}: {}", self.0.cause);
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the line, counted from 1, unless one is named already. 0 stands for no line.
    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line = self.0.line.or((line > 0).then_some(line));
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// How to mend it.
    pub fn remedy(&self) -> Option<&str> {
        self.0.remedy.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The kind of I/O failure, if this is one.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(self.cause())?;
        match self.remedy() {
            Some(remedy) => write!(f, "\n  help: {remedy}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self(Box::new(Details { cause: error.to_string(), io: Some(error.kind()), ..Details::default() }))
    }
}

/// A user's text in backquotes, cut short and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 48;
    let mut shown = String::from("`");
    for c in text.chars().take(SHOWN) {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown + "`"
}

/// As in "1 triangle" and "2 triangles".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The error for a name that is not among `known`, with the nearest one as the remedy.
pub(crate) fn unknown<S: AsRef<str>>(kind: &str, name: &str, known: &[S]) -> Error {
    const LISTED: usize = 12;
    let names: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let short: String = name.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |candidate: &str| {
        if candidate.strip_prefix(&short).is_some_and(|rest| rest.starts_with(['_', '-'])) {
            return 0.95;
        }
        let last = candidate.rsplit('.').next().unwrap_or(candidate);
        let whole = strsim::normalized_damerau_levenshtein(&short, candidate);
        whole.max(0.9 * strsim::normalized_damerau_levenshtein(&short, last))
    };
    let nearest = names.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let all = names.join(", ");
    let remedy = match nearest {
        Some(nearest) if names.len() > LISTED => format!("did you mean `{nearest}`?"),
        Some(nearest) if likeness(nearest) >= 0.5 => {
            format!("did you mean `{nearest}`? The choices are {all}")
        }
        _ => format!("the choices are {all}"),
    };
    Error::new(format!("unknown {kind} {}", quoted(name)), remedy)
}
