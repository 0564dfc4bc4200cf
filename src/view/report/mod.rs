//! The verdict of a check, as text, JSON, JUnit XML and HTML.

mod html;
mod json;
mod junit;
mod picture;
mod text;
mod words;

use std::fmt;

pub(crate) use junit::junit_error;

use crate::{Verdict, profile::Pixel, verify::scoreboard::Detail};

/// Gives the command that explains a triangle, at a pixel if there is one.
pub(crate) type Explain<'a> = &'a dyn Fn(u64, Option<Pixel>) -> Option<String>;

/// A verdict, and what only the caller knows about it. It prints as text.
#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub verdict: &'a Verdict,
    /// The names of the scene and the log.
    pub scene: &'a str,
    pub log: &'a str,
    pub explain: Explain<'a>,
}

impl<'a> Report<'a> {
    pub fn new(verdict: &'a Verdict) -> Self {
        Self { verdict, scene: "the scene", log: "the design's output", explain: &|_, _| None }
    }

    /// The details of the mismatches that are not waived.
    fn failures(&self) -> impl Iterator<Item = &'a Detail> + use<'a> {
        let fails = |detail: &&Detail| detail.mismatches.iter().any(|m| !m.waived);
        self.verdict.details.iter().filter(fails)
    }

    fn explain(&self, detail: &Detail) -> Option<String> {
        let near = |pixel: &Pixel| pixel.x.abs().max(pixel.y.abs()) <= crate::profile::Size::MAX_SIDE;
        (self.explain)(detail.number?, detail.mismatches.first()?.pixel.filter(near))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Report::new(self).fmt(f)
    }
}

/// Users' text on one line, with nothing that a terminal or an XML parser would act on.
fn printable(text: &str) -> String {
    let hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if hidden(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// Text for an element or an attribute of HTML or XML.
fn escaped(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(printable).collect();
    lines.join("\n").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
