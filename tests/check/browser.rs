//! The HTML report, driven in a real browser.

use crate::*;

/// Acts as a user would, and leaves what it saw in the page's title.
const USER: &str = r##"<script>
const seen = [], text = (id) => document.getElementById(id).textContent;
const area = document.getElementById("picture"), width = () => area.viewBox.baseVal.width;
const click = (x, y) => {
  const at = new DOMPoint(x + 0.5, y + 0.5).matrixTransform(area.querySelector("g").getScreenCTM());
  area.dispatchEvent(new MouseEvent("click", { clientX: at.x, clientY: at.y }));
};
seen.push(text("heading"), text("lines"), text("findings"));
click(2, 0);
seen.push(text("pixel"), text("findings"), text("values"), text("explain"));
const before = width();
document.getElementById("zoom-in").click();
seen.push("zoom " + before / width());
document.querySelectorAll("nav button")[1].click();
seen.push(text("heading"), "marks " + area.querySelectorAll(".cell.extra").length);
seen.push("injected " + document.querySelectorAll("img, b").length);
document.title = "SEEN " + seen.join(" | ");
</script>"##;

#[test]
#[ignore = "needs Chromium"]
fn the_page_zooms_shows_values_and_keeps_users_text_as_text() {
    let bench = Bench::new("");
    let corner = r#"[{"x":0,"y":0,"z":0.5}, {"x":4,"y":0,"z":0.5}, {"x":0,"y":4,"z":0.5}]"#;
    let case = r#"{"id": "</script><img src=x onerror=alert(1)>", "purpose": "<!--<b>bold</b>"}"#;
    let draws = format!(r#"{{"case": {case}, "vertices": {corner}}}, {{"vertices": {corner}}}"#);
    bench.write("<b>.json", format!(r#"{{"format": "rastergold-scene", "version": 1, "draws": [{draws}]}}"#));
    let pixels = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2)];
    let rows =
        |t: i64| pixels.map(|(x, y)| format!("{t} {x} {y} 1 {}\n", Z + i64::from((t, x, y) == (0, 1, 1))));
    bench.write("log.txt", rows(0).concat() + &rows(1).concat() + "1 3 3 1 0\n");
    bench.run("check <b>.json log.txt --html report.html", 1);
    bench.write("driven.html", bench.read("report.html").replace("</body>", &format!("{USER}</body>")));

    let folder = bench.path().display();
    let output = std::process::Command::new("chromium")
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"])
        .args(["--window-size=1400,1200", "--dump-dom", &format!("--user-data-dir={folder}/profile")])
        .arg(format!("file://{folder}/driven.html"))
        .output()
        .expect("chromium must be on the PATH");
    let page = String::from_utf8(output.stdout).unwrap();
    let (_, title) = page.split_once("<title>SEEN ").expect("the page's scripts must run");
    let phrases = [
        "triangle 0: 1 wrong value | case &lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;: &lt;!--&lt;b&gt;",
        "z is 8388609, expected 8388608",
        "Pixel (2,0) | The design agrees. | The model's valuesmask1z8388608",
        "--tri 0 --pixel 2,0 | zoom 2 | triangle 1: 1 extra sample | marks 1 | injected 0",
    ];
    assert_says(title.split_once("</title>").unwrap().0, &phrases);
}
