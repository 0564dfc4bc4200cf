//! Whole commands on files, against the peer and against standard tools.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
};

use crate::{
    stopwatch::{Stopwatch, Target},
    workloads::{SCREEN, Workload, in_boxes, write_table},
};

/// Runs a shell command in `folder`, in the C locale, in which the standard tools are quickest.
/// `$R` is the program and `$S` its screen.
fn shell(folder: &Path, script: &str) {
    let mut command = Command::new("sh");
    command.args(["-c", script]).current_dir(folder).stdout(Stdio::null()).env("LC_ALL", "C");
    command.env("R", env!("CARGO_BIN_EXE_rastergold")).env("S", format!("--size={SCREEN}x{SCREEN}"));
    assert!(command.status().unwrap().success(), "{script}");
}

/// `peer` is the peer's seconds for the whole workload.
pub fn against_tools(watch: &mut Stopwatch, folder: &Path, workload: &Workload, peer: Option<f64>) {
    let name = workload.name;
    let time = |watch: &mut Stopwatch, id: &str, script: &str| watch.time(name, id, || shell(folder, script));
    write_table(&folder.join("all.txt"), workload.triangles.iter().copied(), &[]);
    let summary = time(watch, "summary", "$R trace all.txt $S --format summary -j1");
    let target = match name {
        "32" => Target::AtLeast(2.0),
        "512" => Target::AtLeast(5.0),
        _ => Target::None,
    };
    watch.ratio("trace --format summary, times the peer's rate", name, peer, summary, target);

    // The traces that are stored have a few million rows.
    let count = match name {
        "32" => 50_000,
        "512" => 200,
        _ => workload.triangles.len(),
    };
    for (values, kind) in [(&["z"][..], "text with z"), (&[], "text")] {
        let id = kind.replace(' ', "-");
        write_table(&folder.join("all.txt"), workload.triangles.iter().copied(), values);
        let [one, two] = [1, 2]
            .map(|jobs| time(watch, &format!("{id}-jobs-{jobs}"), &format!("$R trace all.txt $S -j{jobs}")));
        watch.ratio(
            &format!("trace to {kind}, two threads' rate over one's"),
            name,
            one,
            two,
            Target::AtLeast(1.7),
        );

        // Two cores seldom do twice the work of one, so this shows what the machine allows.
        let both =
            time(watch, &format!("{id}-twice"), "$R trace all.txt $S -j1 & $R trace all.txt $S -j1; wait");
        let what = format!("trace to {kind}, two processes' rate over one's");
        watch.ratio(&what, name, one.map(|one| 2.0 * one), both, Target::None);

        write_table(&folder.join("part.txt"), workload.triangles[..count].iter().copied(), values);
        shell(folder, "$R trace part.txt $S -o golden.txt");
        let writing = time(watch, &id, "$R trace part.txt $S -j1");
        let words = time(watch, &format!("{id}-wc"), "wc -w golden.txt");
        watch.ratio(
            &format!("trace to {kind}, one thread's time over wc -w"),
            name,
            writing,
            words,
            Target::AtMost(1.0),
        );
    }

    shell(folder, "grep -v '^#' golden.txt > log.txt && sort log.txt -o sorted.txt");
    let check = time(watch, "check", "$R check part.txt log.txt $S --columns tri,x,y,mask 2>/dev/null");
    let sorted = time(watch, "sort-and-diff", "sort log.txt | diff - sorted.txt");
    watch.ratio("check, time over sort and diff", name, check, sorted, Target::AtMost(1.0 / 3.0));
}

/// Time and memory as a table grows from one million triangles to ten.
pub fn growth(watch: &mut Stopwatch, folder: &Path) {
    let [small, large] = [1_000_000, 10_000_000].map(|count| {
        let mut written = false;
        watch.time("growth", &count.to_string(), || {
            // Criterion's first call only warms up, and is never the quickest.
            if !std::mem::replace(&mut written, true) {
                write_table(&folder.join("many.txt"), in_boxes(4.0).take(count), &[]);
            }
            shell(folder, "/usr/bin/time -f %M -o peak.txt $R trace many.txt $S");
        })
    });
    watch.ratio("trace of ten times the triangles, time", "4", large, small, Target::AtMost(11.0));
    let kilobytes =
        large.map(|_| fs::read_to_string(folder.join("peak.txt")).unwrap().trim().parse().unwrap());
    watch.ratio(
        "trace of 10 million triangles, peak MB",
        "4",
        kilobytes,
        Some(1e6 / 1024.0),
        Target::AtMost(100.0),
    );
}
