//! Every small damage to a sample is either read or refused with a remedy. None panics.

use rastergold::{Error, Profile, ReadOptions, Scene};

use crate::sample;

fn damaged(name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(sample(name)).unwrap();
    let at = |offset| {
        let (before, after) = (&text[..offset], &text[offset + 1..]);
        let replaced = ["", ",", "\"", "#", "\n", "é"].map(|new| format!("{before}{new}{after}"));
        replaced.into_iter().chain([before.into()])
    };
    (0..text.len()).flat_map(at).collect()
}

fn assert_explained(errors: impl Iterator<Item = Error>) {
    let explained = |error: &Error| assert!(error.file().is_some() && error.remedy().is_some(), "{error}");
    assert!(errors.inspect(explained).count() > 0);
}

#[test]
fn damaged_scenes_are_explained() {
    for name in ["scene-1.csv", "scene-1.json", "scene-1.jsonl"] {
        let read = |text: &String| Scene::parse(name, text, &ReadOptions::default()).err();
        assert_explained(damaged(name).iter().filter_map(read));
    }
}

#[test]
fn damaged_profiles_are_explained() {
    for name in ["profile-1.toml", "profile-1.json"] {
        assert_explained(damaged(name).iter().filter_map(|text| Profile::parse(name, text).err()));
    }
}

#[test]
fn a_json_scene_that_is_cut_short_is_refused() {
    let text = std::fs::read_to_string(sample("scene-1.json")).unwrap();
    for length in 0..text.trim_end().len() {
        assert!(Scene::parse("cut", &text[..length], &ReadOptions::default()).is_err(), "{length}");
    }
}
