//! The report as one screen of text.

use std::fmt;

use super::{
    Report,
    picture::Picture,
    words::{listed, of_case},
};
use crate::error::counted;

/// How many groups, mismatches of the first triangle, cases and triangle numbers are shown.
const GROUPS: usize = 8;
const MISMATCHES: usize = 4;
const CASES: usize = 5;
const TRIANGLES: usize = 12;

impl Report<'_> {
    /// Everything up to the first failing triangle.
    pub(super) fn summary(&self, f: &mut dyn fmt::Write) -> fmt::Result {
        let verdict = self.verdict;
        writeln!(f, "{}", self.headline())?;
        self.scope().iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        let groups = if verdict.is_empty { &[][..] } else { &verdict.groups };
        if !groups.is_empty() || verdict.ending.flaw.is_some() {
            writeln!(f)?;
        }
        if let Some(flaw) = &verdict.ending.flaw {
            writeln!(f, "{flaw}")?;
        }
        if let Some(step) = verdict.earliest_step().filter(|_| !verdict.is_empty) {
            writeln!(f, "earliest wrong stage: {step}")?;
        }
        for (sentence, lines) in groups.iter().take(GROUPS).map(|group| self.group(group)) {
            writeln!(f, "  {sentence}")?;
            lines.iter().try_for_each(|line| writeln!(f, "      {line}"))?;
        }
        if groups.len() > GROUPS {
            writeln!(
                f,
                "  and {}, which --json lists",
                counted((groups.len() - GROUPS) as u64, "more group")
            )?;
        }
        let hints = self.hints();
        if !hints.is_empty() {
            writeln!(f)?;
        }
        hints.iter().try_for_each(|hint| writeln!(f, "hint: {hint}"))
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summary(f)?;
        let Some(detail) = self.failures().next().filter(|_| !self.verdict.is_empty) else { return Ok(()) };
        let (heading, mut lines) = self.detail(detail);
        lines.extend(Picture::text(&self.verdict.plan, detail));
        // The picture says all there is to say about a pixel of one sample.
        let single = self.verdict.seen.samples_per_pixel == 1;
        let told = detail.mismatches.iter().filter(|m| m.column.is_some() || !single);
        lines.extend(told.take(MISMATCHES).map(|mismatch| self.mismatch(mismatch)));
        lines.extend(self.explain(detail));
        writeln!(f, "\n{heading}")?;
        lines.iter().try_for_each(|line| writeln!(f, "  {line}"))?;

        if self.verdict.failing.len() > 1 {
            writeln!(f, "\nfailing triangles: {}", listed(self.verdict.failing.keys(), TRIANGLES))?;
            let cases: Vec<_> =
                self.verdict.cases.iter().filter(|(_, failing)| !failing.is_empty()).collect();
            for (case, _) in cases.iter().take(CASES) {
                writeln!(f, "  {}", of_case(case))?;
            }
            if cases.len() > CASES {
                writeln!(f, "  and {}", counted((cases.len() - CASES) as u64, "more case"))?;
            }
        }
        Ok(())
    }
}
