//! The tuned path and its threads give the plain model's verdict, line numbers and hints included.

use crate::{Bench, numbers, random_scene};

#[test]
fn damaged_logs_get_the_same_report_on_every_path() {
    let mut below = numbers(8);
    let bench = Bench::new(&random_scene(300, &mut below));
    let shapes = [
        "--columns tri,x,y,mask --samples 4",
        "--columns y,tri,x",
        "--columns tri,x,y --samples 2",
        "--columns tri,x,y,mask",
    ];
    for (round, shape) in shapes.into_iter().cycle().take(12).enumerate() {
        let options = format!("--size 64x64 {shape}");
        let design = ["", "--set edge.tie_rule=inclusive", ""][round / 4];
        let trace = bench.run(&format!("trace scene.txt {options} {design}"), 0);
        let mut lines: Vec<String> =
            trace.lines().filter(|line| !line.starts_with('#')).map(String::from).collect();
        assert!(lines.len() > 1000);
        for damage in (0..140).filter(|_| round >= 8) {
            let at = below(lines.len());
            let fields: Vec<&str> =
                lines[at].split([' ', ',', '\r']).filter(|field| !field.is_empty()).collect();
            match damage % 7 {
                0 => drop(lines.remove(at)),
                1 => lines.insert(at, lines[at].clone()),
                2 => lines[at] = format!("{}1", lines[at].trim_end()),
                3 => lines[at] = format!("  {}\r", fields.join(", ")),
                4 => lines[at] = fields.iter().map(|field| format!("{field:>11}")).collect(),
                5 => lines[at] = fields.join(" 0"),
                _ => lines.swap(at, at / 2),
            }
        }
        let (log, code) = (lines.join("\n") + "\n", i32::from(round >= 4));
        let expected = bench.check(&log, &format!("{options} --plain -j1"), code);
        for jobs in [1, 2] {
            assert_eq!(bench.check(&log, &format!("{options} -j{jobs}"), code), expected, "{shape}");
        }
    }
}
