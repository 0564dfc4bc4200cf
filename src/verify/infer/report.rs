//! An inference as a profile with comments, as sentences, and as JSON.

use serde_json::{Map, Value as Json, json};

use super::{Inference, Key, Leftover, Reading, leftover::Trait};
use crate::{Profile, error::counted, keyword::Keyword};

const VERSION: u32 = 1;

impl Inference {
    pub fn is_exact(&self, reading: &Reading) -> bool {
        self.leftover.is_none() && reading.faults().is_empty()
    }

    /// The verdict, and all that qualifies it, a line each.
    pub fn lines(&self, reading: &Reading) -> Vec<String> {
        let samples = counted(self.samples, "sample");
        let mut lines = vec![match self.is_exact(reading) {
            true => format!("this profile matches the log's coverage exactly: {samples}"),
            false => format!("no profile matches the log's {samples}; this one is the nearest"),
        }];
        lines.extend(reading.faults().iter().map(|fault| format!("left over: {fault}")));
        if let Some(leftover) = &self.leftover {
            lines.push(format!("left over: {}", leftover.amount()));
            lines.extend(leftover.shared.map(|shared| format!("  {}", shared.sentence())));
            lines.extend(leftover.remedy.iter().map(|remedy| format!("  {remedy}")));
        }
        lines.extend(self.unsettled.iter().map(|unsettled| format!("unsettled: {unsettled}")));
        lines.extend(self.equivalent.iter().map(|other| format!("equivalent: {other}")));
        if !reading.unused_columns.is_empty() {
            lines.push(format!(
                "not looked at: {}; `check` compares values",
                reading.unused_columns.join(", ")
            ));
        }
        lines
    }

    /// The searched keys, and any other that is not at its default.
    pub fn to_toml(&self, reading: &Reading) -> String {
        let mut text: String = self.lines(reading).iter().map(|line| format!("# {line}\n")).collect();
        text += &format!("\nversion = {}\n", Profile::VERSION);
        let (changed, mut table) = (self.profile.differences(&Profile::default()), String::new());
        for entry in self.profile.entries() {
            let searched = Key::ALL.iter().find(|key| key.word() == entry.key);
            if searched.is_none() && changed.iter().all(|(key, _)| *key != entry.key) {
                continue;
            }
            let (section, field) = entry.key.rsplit_once('.').unwrap_or_default();
            if section != table {
                table = section.into();
                text += &format!("\n[{table}]\n");
            }
            let is_unsettled = self.unsettled.iter().any(|unsettled| Some(&unsettled.key) == searched);
            text +=
                &format!("{field} = {}{}\n", entry.value, if is_unsettled { "  # unsettled" } else { "" });
        }
        text
    }

    pub fn to_json(&self, reading: &Reading) -> Json {
        let leftover = self.leftover.clone().unwrap_or_default();
        let unsettled =
            self.unsettled.iter().map(|unsettled| (unsettled.key.to_string(), json!(unsettled.others)));
        let changes = |changes: Vec<(String, String)>| -> Map<_, _> {
            changes.into_iter().map(|(key, value)| (key, value.into())).collect()
        };
        json!({
            "format": "rastergold-infer",
            "version": VERSION,
            "exact": self.is_exact(reading),
            "samples": self.samples,
            "missing": leftover.missing,
            "extra": leftover.extra,
            "repeated": leftover.repeated,
            "bad_triangles": leftover.triangles.len(),
            "first_bad_triangle": leftover.triangles.first(),
            "shared": leftover.shared.map(Trait::sentence),
            "matches_if": leftover.remedy.map(|hint| changes(hint.changes)),
            "log_faults": reading.faults(),
            "unused_columns": reading.unused_columns,
            "unsettled": unsettled.collect::<Map<_, _>>(),
            "equivalent": self.equivalent,
            "profile": self.profile.to_json(),
        })
    }
}

impl Leftover {
    fn amount(&self) -> String {
        let kinds = [
            (self.missing, "missing sample"),
            (self.extra, "extra sample"),
            (self.repeated, "repeated sample"),
        ];
        let kinds: Vec<_> = kinds.iter().filter(|(n, _)| *n > 0).map(|&(n, kind)| counted(n, kind)).collect();
        let (kinds, [x, y]) = (kinds.join(", "), self.pixel);
        match self.triangles.first() {
            Some(first) => format!(
                "{kinds} in {}, first in triangle {first} at pixel ({x}, {y})",
                counted(self.triangles.len() as u64, "triangle")
            ),
            None => format!("{kinds}, first at pixel ({x}, {y})"),
        }
    }
}

impl Trait {
    const fn sentence(self) -> &'static str {
        match self {
            Self::Repeated => "the design outputs some samples more than once",
            Self::NotInScene => "the scene has no triangles with these numbers",
            Self::ZeroArea => "all have zero area after snapping: zero-area triangles emit pixels",
            Self::AfterTheEnd => "all come after the last that the log has: it looks cut off",
            Self::WholeTriangles => "the log has nothing at all for these triangles",
            Self::OnEdges => "all lie exactly on edges: the design's tie rule is not one that was tried",
        }
    }
}
