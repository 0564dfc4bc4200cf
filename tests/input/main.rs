//! Scenes and profiles as people save them.

mod damage;
mod json;
mod profile;
mod table;

use std::path::PathBuf;

use rastergold::{ReadOptions, Scene};

fn sample(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "input", "samples", name].iter().collect()
}

/// The scene is refused at `line`, with a remedy, in a message that `says` this.
fn assert_refused(text: &str, options: &ReadOptions, line: Option<u64>, says: &str) {
    let Err(error) = Scene::parse("scene", text, options) else { panic!("accepted:\n{text}") };
    assert_eq!((error.file(), error.line()), (Some("scene"), line), "{error}\nin:\n{text}");
    assert!(error.to_string().contains(says) && error.remedy().is_some(), "{error}\nin:\n{text}");
}

#[test]
fn the_examples_in_the_manual_are_scenes() {
    let blocks: Vec<&str> = include_str!("../../docs/scenes.md").split("```").skip(1).step_by(2).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let (_language, text) = block.split_once('\n').unwrap();
        Scene::parse("example", text, &ReadOptions::default()).unwrap();
    }
}
