//! An audit in words and as JSON.

use serde_json::{Value as Json, json};

use super::{Audit, Kind, MARGIN, Spot};
use crate::{error::counted, keyword::Keyword};

const VERSION: u32 = 1;
/// Triangles that one line names.
const NAMED: usize = 8;

impl Audit {
    /// With up to `shown` findings of each kind.
    pub fn to_text(&self, shown: usize) -> String {
        let findings = &self.findings;
        let totals =
            [(Kind::Hole, "hole"), (Kind::DoubleHit, "double hit"), (Kind::Repeated, "repeated sample")]
                .map(|(kind, thing)| counted(findings.count(kind), thing));
        let verdict = if self.passes() { "PASS" } else { "FAIL" };
        let faulty = if self.log_faults.is_empty() { "" } else { ", but the log is faulty" };
        let mut lines = vec![format!("{verdict}: {}{faulty}", totals.join(", "))];
        lines.push(match findings.inner_pixels {
            0 => format!("no pixel lies {MARGIN} pixels inside the outline, so holes cannot be found"),
            _ => format!(
                "judged {}, with {} of the log's {}",
                counted(findings.pixels, "pixel"),
                findings.judged_hits,
                counted(self.samples, "sample")
            ),
        });
        if !self.numbered {
            lines.push("the log has no triangle numbers, so repeats count as double hits".into());
        }
        lines.extend(self.log_faults.iter().cloned());
        if self.looks_culled {
            lines.push(
                "all triangles in the log face one way: if the design culls, give --cull and --front".into(),
            );
        }

        let mut blames_mesh = false;
        for (&kind, (count, spots)) in &findings.found {
            lines.push(String::new());
            if !Kind::OF_DESIGN.contains(&kind) && !std::mem::replace(&mut blames_mesh, true) {
                lines.push("Faults of the mesh, not of the design:".into());
            }
            lines.push(format!("{} ({count})", kind.heading()));
            lines.extend(spots.iter().take(shown).map(|spot| format!("  {}", self.sentence(kind, spot))));
            if let more @ 1.. = count - shown.min(spots.len()) as u64 {
                lines.push(format!("  and {more} more"));
            }
        }
        lines.join("\n") + "\n"
    }

    fn sentence(&self, kind: Kind, spot: &Spot) -> String {
        let mut place = format!("pixel ({}, {})", spot.pixel.x, spot.pixel.y);
        place.extend(spot.sample.map(|sample| format!(" sample {sample}")));
        let triangles = triangles(&spot.triangles);
        let Some([hits, wanted]) = spot.hits else {
            return match (kind, &spot.triangles[..]) {
                (Kind::Junction, [edge, vertex]) => {
                    format!("{place}: a vertex of triangle {vertex} lies on an edge of triangle {edge}")
                }
                _ => format!("{place}: {triangles}"),
            };
        };
        let mut sentence = format!("{place}: {}", counted(hits as u64, "hit"));
        if Kind::OF_DESIGN.contains(&kind) {
            sentence += &match hits == wanted {
                true => ", whose facings do not balance".into(),
                false => format!(", not {wanted}"),
            };
        }
        match (matches!(kind, Kind::Hole | Kind::Crack) || !self.numbered, spot.triangles.len()) {
            (_, 0) => sentence,
            (true, 1) => format!("{sentence}, in {triangles}"),
            (true, _) => format!("{sentence}, between {triangles}"),
            (false, _) => format!("{sentence}, by {triangles}"),
        }
    }

    pub fn to_json(&self) -> Json {
        let findings = &self.findings;
        let mut root = json!({"format": "rastergold-audit", "version": VERSION, "passed": self.passes()});
        let mut places = json!({});
        for &kind in Kind::ALL {
            let counts = if Kind::OF_DESIGN.contains(&kind) { &mut root } else { &mut root["mesh"] };
            counts[kind.word()] = findings.count(kind).into();
            let place = |spot: &Spot| {
                json!({
                    "x": spot.pixel.x,
                    "y": spot.pixel.y,
                    "sample": spot.sample,
                    "hits": spot.hits.map(|[hits, _]| hits),
                    "triangles": spot.triangles,
                })
            };
            places[kind.word()] = findings.spots(kind).iter().map(place).collect();
        }
        root["judged_pixels"] = findings.pixels.into();
        root["judged_samples"] = findings.judged_hits.into();
        root["samples"] = self.samples.into();
        root["log_faults"] = self.log_faults.clone().into();
        root["findings"] = places;
        root
    }
}

impl Kind {
    const fn heading(self) -> &'static str {
        match self {
            Self::Hole => "holes: samples that are hit too seldom",
            Self::DoubleHit => "double hits: samples that are hit too often",
            Self::Repeated => "repeats: samples that one triangle outputs again",
            Self::Overlap => "samples where triangles overlap",
            Self::Junction => "T-junctions",
            Self::Crack => "samples missed or hit twice along T-junctions",
            Self::Fold => "slivers that snapping folds over",
            Self::FoldHit => "samples under a fold, whose hits signed by facing rightly sum to one",
        }
    }
}

fn triangles(numbers: &[u64]) -> String {
    let mut names: Vec<String> = numbers.iter().take(NAMED).map(u64::to_string).collect();
    if numbers.len() > NAMED {
        names.push(format!("{} more", numbers.len() - NAMED));
    }
    match names.split_last() {
        Some((last, earlier @ [_, ..])) => format!("triangles {} and {last}", earlier.join(", ")),
        _ => format!("triangle {}", names.concat()),
    }
}
