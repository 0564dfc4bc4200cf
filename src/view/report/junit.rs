//! The verdict as JUnit XML: a test for the whole log, and one for each case of the scene.

use super::{
    Report, escaped, printable,
    words::{listed, of_case},
};

impl Report<'_> {
    pub fn junit(&self) -> String {
        let (verdict, suite) = (self.verdict, escaped(&printable(self.scene)));
        let test = |name: &str, body: String| {
            let name = escaped(&printable(name));
            format!("    <testcase classname=\"{suite}\" name=\"{name}\">{body}</testcase>\n")
        };
        let failure = |message: &str, text: &str| {
            format!("<failure message=\"{}\">{}</failure>", escaped(message), escaped(text))
        };
        let whole = match verdict.passed() {
            true => format!("<system-out>{}</system-out>", escaped(&self.to_string())),
            false => failure(&self.headline(), &self.to_string()),
        };
        let (mut tests, mut failures) = (test(self.log, whole), usize::from(!verdict.passed()));
        for (case, failing) in &verdict.cases {
            let details =
                self.failures().filter(|d| d.number.is_some_and(|number| failing.contains(&number)));
            let lines =
                details.flat_map(|detail| [Some(self.detail(detail).0), self.explain(detail)]).flatten();
            let text = lines
                .fold(format!("failing triangles: {}", listed(failing.iter(), 20)), |all, line| {
                    format!("{all}\n{line}")
                });
            failures += usize::from(!failing.is_empty());
            tests += &test(
                &case.id,
                if failing.is_empty() { String::new() } else { failure(&of_case(case), &text) },
            );
        }
        let counts = format!("tests=\"{}\" failures=\"{failures}\" errors=\"0\"", 1 + verdict.cases.len());
        document(&suite, &counts, &tests)
    }
}

/// The report of a check that could not be made.
pub(crate) fn junit_error(message: &str) -> String {
    let message = escaped(&printable(message));
    let test = format!("    <testcase name=\"check\"><error message=\"{message}\"/></testcase>\n");
    document("rastergold check", "tests=\"1\" failures=\"0\" errors=\"1\"", &test)
}

fn document(suite: &str, counts: &str, tests: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"rastergold check\" {counts}>\n  \
         <testsuite name=\"{suite}\" {counts}>\n{tests}  </testsuite>\n</testsuites>\n"
    )
}
