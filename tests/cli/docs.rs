//! The README and the docs say what the program does.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use crate::{Folder, ROOT};

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    let below = |path: PathBuf| if path.is_dir() { files(&path, extension) } else { vec![path] };
    entries
        .into_iter()
        .flat_map(below)
        .filter(|path| path.extension().is_some_and(|e| e == extension))
        .collect()
}

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "vectors", "tests/rtl"].map(|folder| Path::new(ROOT).join(folder));
    let below = folders.iter().filter(|folder| folder.is_dir()).flat_map(|folder| files(folder, "md"));
    below.chain([Path::new(ROOT).join("README.md")]).collect()
}

/// The contents of a page's code blocks in one language.
fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned())).collect()
}

/// Whether the lines are those shown, where `...` stands for any number of lines.
fn matches(shown: &[&str], lines: &[&str]) -> bool {
    match shown {
        [] => lines.is_empty(),
        ["...", rest @ ..] => (0..=lines.len()).any(|skip| matches(rest, &lines[skip..])),
        [first, rest @ ..] => lines.first() == Some(first) && matches(rest, &lines[1..]),
    }
}

/// Each `$` line of a `console` block is run in a folder that has only `vectors/`.
#[cfg(unix)]
#[test]
fn console_examples_print_what_they_show() {
    let program = Path::new(env!("CARGO_BIN_EXE_rastergold"));
    let path = format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in pages() {
        let folder = Folder::new();
        std::os::unix::fs::symlink(Path::new(ROOT).join("vectors"), folder.path().join("vectors")).unwrap();
        for block in blocks(&page, "console") {
            for example in format!("\n{}", block.replace("\\\n", "")).split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let script = format!("exec 2>&1; {}", command.replace("cargo run -q --", "rastergold"));
                let mut shell = std::process::Command::new("sh");
                let output =
                    shell.args(["-c", &script]).env("PATH", &path).current_dir(folder.path()).output();
                let printed = String::from_utf8(output.unwrap().stdout).unwrap();
                let [shown, lines] = [shown, &printed]
                    .map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
                assert!(matches(&shown, &lines), "{}: `{command}` printed\n{printed}", page.display());
                count += 1;
            }
        }
    }
    assert!(count >= 6, "only {count} examples were found");
}

#[test]
fn profile_examples_are_valid() {
    let examples = blocks(&Path::new(ROOT).join("docs/profiles.md"), "toml");
    assert!(!examples.is_empty());
    for example in examples {
        rastergold::Profile::parse("example.toml", &example).unwrap().validate().unwrap();
    }
}

#[test]
fn every_key_is_documented_with_its_default() {
    let page = fs::read_to_string(format!("{ROOT}/docs/profiles.md")).unwrap();
    let keys = Folder::new().run("profile keys");
    assert!(keys.lines().count() > 40);
    for line in keys.lines().filter(|line| !line.starts_with("attributes.")) {
        let words: Vec<_> = line.split_whitespace().collect();
        assert!(page.contains(&format!("| `{}` | `{}` |", words[0], words[1])), "{line}");
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split("```").step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let found = link.starts_with("http") || page.parent().unwrap().join(link).exists();
            assert!(found, "{}: {link}", page.display());
        }
    }
}

#[test]
fn every_cited_rule_exists() {
    let read = |path: &PathBuf| fs::read_to_string(path).unwrap();
    let spec: String = files(&Path::new(ROOT).join("docs/spec"), "md").iter().map(read).collect();
    let split = |word: &str| {
        let (family, number) = word.split_once('-')?;
        Some((family.to_owned(), number.parse::<u32>().ok()?))
    };
    let defined: BTreeSet<_> = spec.split("**").filter_map(|text| split(text.split(' ').next()?)).collect();
    assert!(defined.len() > 50);
    for path in files(&Path::new(ROOT).join("src"), "rs").into_iter().chain(pages()) {
        for rule in read(&path).split(|c: char| !c.is_ascii_alphanumeric() && c != '-').filter_map(split) {
            let of_a_family = defined.contains(&(rule.0.clone(), 1));
            assert!(!of_a_family || defined.contains(&rule), "{}: {rule:?}", path.display());
        }
    }
}
