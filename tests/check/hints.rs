//! A failing check names a profile only if that reproduces the whole log.

use crate::*;

#[test]
fn a_hint_is_given_exactly_when_another_profile_reproduces_the_log() {
    let bench = Bench::new(&random_scene(100, &mut numbers(6)));
    let cases = [
        ("tri,x,y", "edge.tie_rule=inclusive"),
        ("x,y", "edge.tie_rule=exclusive"),
        ("tri,x,y,mask,a", "interpolation.rounding=floor"),
    ];
    for (columns, change) in cases {
        let options = format!("--size 32x32 --columns {columns}");
        let trace = bench.run(&format!("trace scene.txt {options} --set {change} --format csv"), 0);
        let report = |log: &str| {
            let output = bench.command("check scene.txt - --size 32x32").write_stdin(log).assert().code(1);
            String::from_utf8(output.get_output().stdout.clone()).unwrap()
        };
        assert_says(&report(&trace), &[&format!("hint: matches exactly if {}", change.replace('=', " = "))]);
        let (cut, last) = trace.trim_end().rsplit_once('\n').unwrap();
        for other in [cut.to_owned(), format!("{trace}{last}\n")] {
            assert!(!report(&other).contains("matches exactly"), "{columns}");
        }
    }
}
