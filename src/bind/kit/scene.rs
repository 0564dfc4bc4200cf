//! A few triangles for a first run, on a corner of the screen that every format reaches.

use std::fmt::Write;

use crate::scene::Layout;

const GROUPS: [(&str, &[&str]); 5] = [
    (
        "A square whose edges run through pixel centres",
        &["0.5 0.5 4.5 0.5 4.5 4.5", "0.5 0.5 4.5 4.5 0.5 4.5"],
    ),
    ("One through pixel corners, wound the other way", &["1 1 6 6 6 1", "1 1 1 6 6 6"]),
    (
        "Four triangles round one sample",
        &[
            "2.5 2.5 0.5 0.5 4.5 0.5",
            "2.5 2.5 4.5 0.5 4.5 4.5",
            "2.5 2.5 4.5 4.5 0.5 4.5",
            "2.5 2.5 0.5 4.5 0.5 0.5",
        ],
    ),
    (
        "No area, a sliver, and a speck",
        &["1.5 1.5 3.5 3.5 5.5 5.5", "0 0.25 7 3.5 7 3.75", "3.25 3.25 3.75 3.25 3.5 3.75"],
    ),
    ("Vertices off the grid", &["0.3 6.9 3.17 0.41 6.83 5.02"]),
];

/// A triangle table whose vertices have the values of `layout`.
pub(super) fn starter(layout: &Layout) -> String {
    const LEVELS: [&str; 5] = ["0", "0.75", "0.25", "0.5", "0.125"];
    let own =
        [("z", layout.depth), ("w", layout.w)].into_iter().filter(|&(_, given)| given).map(|(name, _)| name);
    let names: Vec<&str> = own.chain(layout.attributes.iter().map(String::as_str)).collect();
    let mut text = String::from("# A first scene. `rastergold gen` makes thorough ones.\nx0 y0 x1 y1 x2 y2");
    let values = || names.iter().enumerate().flat_map(|(index, &name)| (0..3).map(move |k| (index, name, k)));
    text.extend(values().map(|(_, name, k)| format!(" v{k}.{name}")));
    let mut number = 0;
    for (comment, triangles) in GROUPS {
        let _ = write!(text, "\n# {comment}");
        for positions in triangles {
            let _ = write!(text, "\n{positions}");
            for (index, name, k) in values() {
                let level = if name == "w" {
                    ["1", "2", "4"][(number + k) % 3]
                } else {
                    LEVELS[(number + index + k) % 5]
                };
                let _ = write!(text, " {level}");
            }
            number += 1;
        }
    }
    text + "\n"
}
