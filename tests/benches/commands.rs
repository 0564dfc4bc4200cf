//! Whole commands on files, against standard tools and against themselves.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    sync::Once,
};

use crate::{
    stopwatch::{Stopwatch, Target},
    workloads::{SCREEN, Workload, in_boxes, write_table},
};

/// What runs a shell command in `folder`, in the C locale, in which the standard tools are quickest.
/// `$R` is the program and `$S` its screen.
fn shell<'a>(folder: &'a Path, script: &'a str) -> impl Fn() {
    move || {
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(folder).stdout(Stdio::null()).env("LC_ALL", "C");
        command.env("R", env!("CARGO_BIN_EXE_rastergold")).env("S", format!("--size={SCREEN}x{SCREEN}"));
        assert!(command.status().unwrap().success(), "{script}");
    }
}

/// Writes the workload's table, and gives what counts its coverage.
pub fn summary<'a>(folder: &'a Path, workload: &Workload) -> impl Fn() + use<'a> {
    write_table(&folder.join("all.txt"), workload.triangles.iter().copied(), &[]);
    shell(folder, "$R trace all.txt $S --format summary -j1")
}

pub fn against_tools(watch: &mut Stopwatch, folder: &Path, workload: &Workload) {
    let (name, run) = (workload.name, |script| shell(folder, script));
    // The traces have a few million rows.
    let count = match name {
        "32" => 50_000,
        "512" => 200,
        _ => workload.triangles.len(),
    };
    for (values, kind) in [(&["z"][..], "text with z"), (&[], "text")] {
        write_table(&folder.join("part.txt"), workload.triangles[..count].iter().copied(), values);
        run("$R trace part.txt $S -o golden.txt")();
        let [one, two, both, words] = watch.race(
            name,
            &kind.replace(' ', "-"),
            [
                &run("$R trace part.txt $S -j1"),
                &run("$R trace part.txt $S -j2"),
                // Two cores seldom do twice the work of one, so this shows what the machine allows.
                &run("$R trace part.txt $S -j1 & $R trace part.txt $S -j1; wait"),
                &run("wc -w golden.txt"),
            ],
        );
        let what = |ratio| format!("trace to {kind}, {ratio}");
        watch.ratio(&what("two threads' rate over one's"), name, one, two, Target::AtLeast(1.7));
        watch.ratio(
            &what("two processes' rate over one's"),
            name,
            one,
            both.map(|time| time / 2.0),
            Target::None,
        );
        watch.ratio(&what("one thread's time over wc -w"), name, one, words, Target::AtMost(1.0));
    }

    run("grep -v '^#' golden.txt > log.txt && sort log.txt -o sorted.txt")();
    let check = run("$R check part.txt log.txt $S --columns tri,x,y,mask 2>/dev/null");
    let [check, sorted] = watch.race(name, "check", [&check, &run("sort log.txt | diff - sorted.txt")]);
    watch.ratio("check, time over sort and diff", name, check, sorted, Target::AtMost(1.0 / 3.0));
}

/// Time and memory as a table grows from one million triangles to ten.
pub fn growth(watch: &mut Stopwatch, folder: &Path) {
    let [large, small] = [10_000_000, 1_000_000].map(|count| {
        let script = format!("/usr/bin/time -f %M -o {count}.peak $R trace {count}.txt $S");
        let written = Once::new();
        move || {
            // The first call is never the quickest.
            written.call_once(|| {
                write_table(&folder.join(format!("{count}.txt")), in_boxes(4.0).take(count), &[])
            });
            shell(folder, &script)();
        }
    });
    let [large, small] = watch.race("growth", "trace", [&large, &small]);
    watch.ratio("trace of ten times the triangles, time", "4", large, small, Target::AtMost(11.0));
    let peak = |_| fs::read_to_string(folder.join("10000000.peak")).unwrap().trim().parse().unwrap();
    let (kibibytes, megabyte) = (large.map(peak), Some(1e6 / 1024.0));
    watch.ratio("trace of 10 million triangles, peak MB", "4", kibibytes, megabyte, Target::AtMost(100.0));
}
