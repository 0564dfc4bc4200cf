//! Scenes and profiles as people save them.

mod profile;

use std::path::PathBuf;

fn sample(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "input", "samples", name].iter().collect()
}
