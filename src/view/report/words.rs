//! The sentences that every form of the report is made of.

use super::{Report, printable};
use crate::{
    Mismatch,
    MismatchKind::{self, *},
    Verdict,
    error::counted,
    keyword::Keyword,
    scene::Case,
    verify::scoreboard::{Counts, Detail, EDGE_KINDS, Group, Place},
};

/// The first few, and how many more there are.
pub(super) fn listed(items: impl ExactSizeIterator<Item = impl ToString>, most: usize) -> String {
    let more = items.len().saturating_sub(most);
    let shown: Vec<String> = items.take(most).map(|item| item.to_string()).collect();
    shown.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

/// What is counted as missing, extra or repeated.
fn thing(verdict: &Verdict) -> &'static str {
    if verdict.plan.is_per_triangle() { "row" } else { "sample" }
}

fn of_kind(verdict: &Verdict, kind: MismatchKind, count: u64) -> String {
    match kind {
        Missing | Extra | Repeated => counted(count, &format!("{kind} {}", thing(verdict))),
        WrongValue => counted(count, "wrong value"),
        UnknownBits => counted(count, "value") + " with unknown bits",
        OutOfOrder => counted(count, "row") + " out of order",
        Incomplete => "a bad end record".into(),
    }
}

pub(super) fn of_counts(verdict: &Verdict, counts: &Counts) -> String {
    let kinds = MismatchKind::ALL.iter().filter(|&&kind| counts.of(kind) > 0);
    kinds.map(|&kind| of_kind(verdict, kind, counts.of(kind))).collect::<Vec<_>>().join(", ")
}

pub(super) fn of_case(case: &Case) -> String {
    let purpose = if case.purpose.is_empty() { String::new() } else { format!(": {}", case.purpose) };
    let rules = if case.rules.is_empty() { String::new() } else { format!(" ({})", case.rules.join(", ")) };
    printable(&format!("case {}{purpose}{rules}", case.id))
}

impl Report<'_> {
    pub(super) fn headline(&self) -> String {
        let verdict = self.verdict;
        let (scene, found) = (counted(verdict.triangles, "triangle"), of_counts(verdict, &verdict.all));
        let expected = match verdict.ending.records_only {
            true => counted(verdict.seen.records, "record"),
            false => counted(verdict.expected, thing(verdict)),
        };
        let found = match verdict.bad_triangles {
            0 => found,
            bad => format!("{found}, in {bad} of {scene}"),
        };
        let verb = if expected.ends_with('s') { "match" } else { "matches" };
        match (verdict.passed(), verdict.waived.total()) {
            _ if verdict.is_empty => {
                format!("FAIL: {} has no rows, and the model has {expected} in {scene}", printable(self.log))
            }
            (true, 0) if verdict.seen.tolerated > 0 => {
                format!("PASS: {expected} in {scene} {verb}, within tolerance")
            }
            (true, 0) => format!("PASS: {expected} in {scene} {verb}"),
            (true, _) => format!("PASS with waivers: {found}, all waived"),
            (false, 0) => format!("FAIL: {found}"),
            (false, waived) => format!("FAIL: {found}; {waived} waived"),
        }
    }

    /// The names of the columns of the rows, and of those that only records have.
    pub(super) fn columns(&self) -> [Vec<&str>; 2] {
        let (shape, records_only) = (&self.verdict.plan.shape, self.verdict.ending.records_only);
        let recorded = self.verdict.seen.recorded.iter().map(|&index| &shape.table.catalog.columns[index]);
        let of_rows = shape.columns().iter().filter(|_| !records_only);
        [
            of_rows.map(|column| column.name.as_str()).collect(),
            recorded.map(|column| column.name.as_str()).collect(),
        ]
    }

    /// What was compared, and everything that was not.
    pub(super) fn scope(&self) -> Vec<String> {
        let Verdict { plan, seen, ending, waivers, .. } = self.verdict;
        let (shape, tally, [columns, recorded]) = (&plan.shape, &ending.tally, self.columns());
        let mut lines = Vec::new();
        let mut add = |applies: bool, line: String| lines.extend(applies.then_some(line));
        let how = [
            (shape.after_depth, ", after the depth test"),
            (!shape.numbered, ", over the whole scene"),
            (plan.ordered, ", in order"),
            (!plan.ordered, ", in any order"),
        ];
        let how: String = how.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect();
        let rows = counted(seen.rows, &format!("{} row", shape.unit()));
        add(!columns.is_empty(), format!("compared: {} of {rows}{how}", columns.join(", ")));
        let records = counted(seen.records, "record");
        add(!recorded.is_empty(), format!("compared: {} of {records}", recorded.join(", ")));

        let layout = shape.table.catalog.default_names(false).into_iter().filter(|_| !plan.is_per_triangle());
        let is_told = |name: &str| match name {
            "tri" => shape.numbered,
            "mask" => plan.has_mask || shape.block.pixels() * seen.samples_per_pixel <= 1,
            _ => columns.iter().any(|column| column.strip_suffix(".sample").unwrap_or(column) == name),
        };
        let absent: Vec<String> = layout.filter(|name| !is_told(name)).collect();
        add(!absent.is_empty(), format!("not in the log: {}", absent.join(", ")));
        add(
            !tally.ignored.is_empty(),
            format!("passed over: the fields {}", printable(&tally.ignored.join(", "))),
        );
        let unread = printable(&listed(tally.unread_records.iter(), usize::MAX));
        add(!unread.is_empty(), format!("passed over: records of kind {unread}"));
        let (skipped, first) = tally.skipped;
        add(
            skipped > 0,
            format!("passed over: {} with no data, from line {first}", counted(skipped, "line")),
        );
        add(seen.empty_rows > 0, format!("passed over: {} with the mask 0", counted(seen.empty_rows, "row")));
        add(plan.covered_only, "passed over: values of pixels and samples that are not covered".into());
        let dropped = counted(seen.dropped_without_row, "dropped triangle");
        add(seen.dropped_without_row > 0, format!("passed over: {dropped} without a row"));

        let tolerances: Vec<_> =
            plan.tolerances.iter().map(|(name, places)| format!("{name} ±{places}")).collect();
        let needed = counted(seen.tolerated, "value");
        add(!tolerances.is_empty(), format!("tolerance: {}; needed by {needed}", tolerances.join(", ")));
        for (waiver, used) in waivers {
            let used = if *used == 0 { "not needed".into() } else { format!("{used} waived") };
            add(true, format!("waiver: {}: {used}", printable(&waiver.to_string())));
        }
        lines
    }

    /// Likely causes that lie in the log or the call, and models that match the log.
    pub(super) fn hints(&self) -> Vec<String> {
        let Verdict { plan, seen, ending, groups, triangles, is_empty, .. } = self.verdict;
        let mut lines = self.verdict.hints.clone();
        let mut add = |applies: bool, line: &str| lines.extend(applies.then(|| line.to_owned()));
        let failing = || groups.iter().filter(|group| !group.first.waived);
        let placed = |place| failing().filter(move |group| group.first.place == place);
        let tally = &ending.tally;
        add(
            *is_empty && tally.commented_rows > 0,
            "lines that start with # are comments; for Questa's, give --prefix '#'",
        );
        add(
            *is_empty && tally.skipped.0 > 0,
            "if lines of data start with a word, give exactly that as --prefix",
        );
        let unreached = |group: &Group| group.triangles.range(seen.highest + 1..).count() > 1;
        add(
            !is_empty && ending.flaw.is_none() && placed(Place::WholeTriangle).any(unreached),
            &format!(
                "nothing arrived after triangle {}: the log is cut off, or the design hangs{}",
                seen.highest,
                if seen.highest >= 7 && (seen.highest + 1).is_power_of_two() {
                    ", or its triangle number wraps: then give `_` for tri in --columns"
                } else {
                    ""
                }
            ),
        );
        add(
            placed(Place::NoTriangle).any(|group| group.first.triangle == Some(*triangles)),
            "triangles are numbered from 0; does the test bench count from 1?",
        );
        add(
            tally.markers > 0 && tally.markers != *triangles && !self.verdict.passed(),
            &format!(
                "the log has {} for {}",
                counted(tally.markers, "marker"),
                counted(*triangles, "triangle")
            ),
        );
        add(
            placed(Place::Helper).next().is_some() && placed(Place::Helper).count() == failing().count(),
            "if values outside the mask do not matter, give --covered-only",
        );
        add(
            !plan.shape.has_position() && !plan.is_per_triangle() && self.verdict.all.of(Extra) > 0,
            "without x and y, a wrong value shows as one row missing and one extra",
        );
        add(
            !plan.shape.numbered && failing().next().is_some() && !is_empty,
            "without a tri column or --marker, the triangle named is only the likeliest",
        );
        lines
    }

    /// A sentence about a group, and further lines.
    pub(super) fn group(&self, group: &Group) -> (String, Vec<String>) {
        let (first, count) = (&group.first, group.count);
        let mut sentence = format!("{}: {}", first.step, of_kind(self.verdict, first.kind, count));
        let word = if first.kind == UnknownBits { "in" } else { "of" };
        sentence.extend(first.column().map(|column| format!(" {word} {column}")));
        if !group.triangles.is_empty() {
            sentence += if first.column.is_some() { "," } else { "" };
            sentence += &format!(" in {}", counted(group.triangles.len() as u64, "triangle"));
        }
        sentence.extend(
            self.place(group).map(|place| format!(", {}{place}", if count > 1 { "all " } else { "" })),
        );
        if first.waived {
            sentence += " (waived)";
        }
        let mut lines = Vec::new();
        lines.extend(group.errors.filter(|_| count > 1 && first.column() != Some("passed")).map(of_errors));
        if self.verdict.seen.samples_per_pixel > 1 && group.samples.is_power_of_two() && count > 4 {
            lines.push(format!("all are sample {}", group.samples.ilog2()));
        }
        lines.extend(group.likenesses.iter().map(|likeness| format!("all these triangles {likeness}")));
        let triangle = first.triangle.map(|number| format!("triangle {number}, ")).unwrap_or_default();
        let said = format!(" {}", first.kind);
        let first = format!("first: {triangle}{}", self.mismatch(first));
        lines.push(
            first.strip_suffix(&said).map_or(first.as_str(), |rest| rest.trim_end_matches([':', ','])).into(),
        );
        (sentence, lines)
    }

    fn place(&self, group: &Group) -> Option<String> {
        let words = match group.first.place {
            Place::NoTriangle => "for no triangle of the scene",
            Place::ZeroArea => {
                "of zero area after snapping: zero-area triangles emit pixels, and should emit none"
            }
            Place::Culled => "facing the way that is culled",
            Place::Clipped => "outside the view volume",
            Place::NotFinite => "with a vertex that is not finite",
            Place::OffScreen => "off the screen",
            Place::Scissored => "outside the scissor",
            Place::Disabled => "in mask bits that the state, --samples or --unit rule out",
            Place::Hidden => "covered, but failing the depth test",
            Place::WholeTriangle => "where the whole triangle is absent",
            Place::OnEdge => {
                let kinds = (0..4).filter(|bit| group.edges >> bit & 1 == 1).map(|bit| EDGE_KINDS[bit]);
                let kinds = kinds.collect::<Vec<_>>().join(" or ");
                let edge = if matches!(group.edges, 0 | 0b1111) {
                    "an edge".into()
                } else {
                    format!("a {kinds} edge")
                };
                return Some(format!("exactly on {edge}, where the tie rule decides"));
            }
            Place::NearEdge if group.nearness == 0 => "within a pixel of an edge",
            Place::NearEdge => return Some(format!("within 1/{} pixel of an edge", 1_u64 << group.nearness)),
            Place::Inside => "well inside the triangle",
            Place::Outside => "well outside the triangle",
            Place::Helper => "where the triangle covers nothing",
            Place::Other => return None,
        };
        Some(words.into())
    }

    /// Where a mismatch is and what it is, without its triangle.
    pub(super) fn mismatch(&self, mismatch: &Mismatch) -> String {
        let mut place: Vec<String> =
            mismatch.pixel().iter().map(|(x, y)| format!("pixel ({x},{y})")).collect();
        let sample = mismatch.sample.filter(|_| self.verdict.seen.samples_per_pixel > 1);
        place.extend(sample.map(|sample| format!("sample {sample}")));
        place.extend((mismatch.line > 0).then(|| format!("line {}", mismatch.line)));
        let column = mismatch.column().unwrap_or_default();
        let what = match (mismatch.kind, mismatch.values) {
            (_, Some((got, expected))) if column == "passed" => {
                format!("passed is {got:#b}, expected {expected:#b}")
            }
            (_, Some((got, expected))) => {
                let (distance, way) = (got.abs_diff(expected), if got > expected { "high" } else { "low" });
                let plural = if distance == 1 { "" } else { "s" };
                format!("{column} is {got}, expected {expected}: {distance} last place{plural} too {way}")
            }
            (UnknownBits, _) => format!("{column} has unknown bits"),
            (OutOfOrder, _) => "it should come before the row that it follows".into(),
            (kind, _) => kind.to_string(),
        };
        if place.is_empty() { what } else { format!("{}: {what}", place.join(", ")) }
    }

    /// A triangle's heading, and lines about it.
    pub(super) fn detail(&self, detail: &Detail) -> (String, Vec<String>) {
        let name = detail.number.map_or("in no triangle".into(), |number| format!("triangle {number}"));
        let mut lines: Vec<String> = detail.case.iter().map(of_case).collect();
        for setup in detail.pieces.iter().map(|piece| &piece.setup).take(3) {
            let format = setup.rasterizer.grid.vertex;
            let [a, b, c] = setup.vertices().map(|v| v.map(|n| format.decimal(n.into())).join(", "));
            let dropped = setup.dropped.map(|reason| format!("; dropped: {reason}")).unwrap_or_default();
            let piece =
                if detail.pieces.len() > 1 { format!("piece {}, ", setup.piece()) } else { String::new() };
            if setup.snapped.coefficients.is_none() && !setup.is_polygon() {
                lines.push(format!("{piece}snapped to ({a}) ({b}) ({c}){dropped}"));
            }
        }
        (format!("{name}: {}", of_counts(self.verdict, &detail.counts)), lines)
    }
}

fn of_errors((least, greatest): (i128, i128)) -> String {
    let power = least.unsigned_abs().trailing_zeros();
    match least == greatest {
        true if least > 0 && least.count_ones() == 1 && power >= 8 => {
            format!("all are 2^{power} too high: is a signed value printed as unsigned?")
        }
        true => format!("all are off by {least:+} in the last place"),
        false => format!("they are off by {least:+} to {greatest:+} in the last place"),
    }
}
