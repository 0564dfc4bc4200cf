//! The verdict as one JSON object. Its counts are sums, so that those of shards can be added.

use serde_json::{Map, Value as Json, json};

use super::Report;
use crate::{
    Mismatch, MismatchKind,
    keyword::Keyword,
    verify::scoreboard::{Counts, Group},
};

const VERSION: u32 = 1;
/// How many failing triangles and cases are listed.
const LISTED: usize = 1000;

fn counts(counts: &Counts, bad_triangles: u64) -> Map<String, Json> {
    let pairs = MismatchKind::ALL.iter().map(|&kind| (kind.count_name(), counts.of(kind)));
    pairs.chain([("bad_triangles".into(), bad_triangles)]).map(|(name, count)| (name, count.into())).collect()
}

/// Values are strings, since they can pass 53 bits.
fn mismatch(mismatch: &Mismatch) -> Json {
    json!({
        "triangle": mismatch.triangle,
        "pixel": mismatch.pixel(),
        "sample": mismatch.sample,
        "line": (mismatch.line > 0).then_some(mismatch.line),
        "got": mismatch.got().map(|got| got.to_string()),
        "expected": mismatch.expected().map(|expected| expected.to_string()),
    })
}

impl Report<'_> {
    pub fn json(&self) -> Map<String, Json> {
        let verdict = self.verdict;
        let mut object = Map::new();
        let mut extend = |json: Json| object.extend(json.as_object().cloned().unwrap_or_default());
        extend(json!({"format": "rastergold-check", "version": VERSION, "passed": verdict.passed()}));
        extend(counts(&verdict.all, verdict.bad_triangles).into());
        let cases = verdict.cases.iter().filter(|(_, failing)| !failing.is_empty()).take(LISTED);
        let tolerances =
            verdict.plan.tolerances.iter().map(|(name, places)| (name.clone(), places.to_string()));
        extend(json!({
            "waived": counts(&verdict.waived, verdict.bad_triangles - verdict.failing.len() as u64),
            "tolerated": verdict.seen.tolerated,
            "triangles": verdict.triangles,
            "samples": verdict.expected,
            "rows": verdict.seen.rows,
            "records": verdict.seen.records,
            "skipped_lines": verdict.ending.tally.skipped.0,
            "summary": self.headline(),
            "unit": verdict.plan.shape.unit().to_string(),
            "columns": self.columns().concat(),
            "ignored": verdict.ending.tally.ignored,
            "ordered": verdict.plan.ordered,
            "tolerances": tolerances.collect::<Json>(),
            "scope": self.scope(),
            "flaw": verdict.ending.flaw,
            "stage": verdict.earliest_step().map(|step| step.to_string()),
            "groups": verdict.groups.iter().map(|group| self.group_json(group)).collect::<Json>(),
            "hints": self.hints(),
            "failing_triangles": verdict.failing.keys().take(LISTED).collect::<Vec<_>>(),
            "failing_cases": cases.map(|(case, _)| case.id.as_str()).collect::<Json>(),
            "explain": self.failures().next().and_then(|detail| self.explain(detail)),
        }));
        object
    }

    fn group_json(&self, group: &Group) -> Json {
        json!({
            "stage": group.first.step.to_string(),
            "kind": group.first.kind.to_string(),
            "where": group.first.place.to_string(),
            "column": group.first.column(),
            "waived": group.first.waived,
            "count": group.count,
            "triangles": group.triangles.len(),
            "text": self.group(group).0,
            "first": mismatch(&group.first),
        })
    }
}
