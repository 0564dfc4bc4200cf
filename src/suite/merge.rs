//! Adds up the verdicts of a suite's shards. It never passes on part of a suite.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use crate::{
    Error, Result,
    error::quoted,
    input::{Document, Lines, Node, check_version},
    scene::Shard,
};

const CHECK_FORMAT: &str = "rastergold-check";
const VERSION: u32 = 1;
const MAX_MEBIBYTES: u64 = 256;
const MAKE_ONE: &str = "give the files that `rastergold check --json` wrote";

#[derive(Debug, Default)]
pub(crate) struct Merged {
    /// The first shard that was read, and its file.
    first: Option<(Shard, String)>,
    /// By index.
    pub shards: BTreeMap<u32, Part>,
    /// In the order of [`Merged::COUNTS`].
    pub counts: [u64; Self::COUNTS.len()],
}

#[derive(Debug)]
pub(crate) struct Part {
    pub file: String,
    pub passed: bool,
    pub summary: String,
    pub failing_cases: Vec<String>,
}

impl Merged {
    pub const COUNTS: [&str; 10] = [
        "missing",
        "extra",
        "repeated",
        "wrong_values",
        "unknown_bits",
        "out_of_order",
        "incomplete",
        "bad_triangles",
        "triangles",
        "samples",
    ];

    /// A file may hold several verdicts, one after another.
    pub fn read(&mut self, lines: Lines) -> Result<()> {
        let name = lines.name().to_owned();
        let text = lines.into_text(MAX_MEBIBYTES)?;
        if text.trim().is_empty() {
            return Err(Error::new(
                "there is no verdict in it",
                "that shard's check did not finish: run it again",
            )
            .in_file(name));
        }
        let document = Document::new(&text);
        let added = document.values().and_then(|mut values| {
            values.try_for_each(|verdict| {
                verdict.and_then(|node| self.add(node, &name).map_err(|error| error.at_line(node.line())))
            })
        });
        added.map_err(|error| error.in_file(name))
    }

    fn add(&mut self, verdict: Node<'_>, file: &str) -> Result<()> {
        let members = verdict.members().map_err(|error| error.with_remedy(MAKE_ONE))?;
        let find = |name: &str| members.iter().find(|(key, _)| key == name).map(|&(_, node)| node);
        let field = |name: &str| {
            find(name).ok_or_else(|| {
                Error::new(format!("this is no verdict of `check`: it has no `{name}`"), MAKE_ONE)
            })
        };
        if field("format")?.plain()? != CHECK_FORMAT {
            return Err(field("format")?.expected(&format!("\"{CHECK_FORMAT}\"")).with_remedy(MAKE_ONE));
        }
        check_version(&field("version")?.plain()?, VERSION)?;
        let shard = Shard::read(find("shard").ok_or_else(|| {
            Error::new(
                "the verdict does not say which shard it is of",
                "check against the JSON Lines scene that `gen --shard` wrote",
            )
        })?)?;

        let (first, first_file) = self.first.get_or_insert_with(|| (shard.clone(), file.into()));
        if (&shard.suite, shard.count) != (&first.suite, first.count) {
            let name = |shard: &Shard| format!("{} in {} shards", quoted(&shard.suite), shard.count);
            return Err(Error::new(
                format!("it is of another suite: {}, where {first_file} has {}", name(&shard), name(first)),
                "make every shard with the same release, profile and flags",
            ));
        }
        if let Some(earlier) = self.shards.get(&shard.index) {
            let cause = format!(
                "shard {} of {} is there twice: {} has it too",
                shard.index, shard.count, earlier.file
            );
            return Err(Error::new(cause, "give each shard's verdict once"));
        }
        for (sum, name) in self.counts.iter_mut().zip(Self::COUNTS) {
            let node = field(name)?;
            let count = crate::input::without_zero_fraction(&node.plain()?).parse::<u64>();
            *sum = sum.saturating_add(count.map_err(|_| node.expected("a count").about(name))?);
        }
        let passed = field("passed")?;
        let part = Part {
            file: file.into(),
            passed: passed
                .setting()?
                .parse()
                .map_err(|_| passed.expected("true or false").about("passed"))?,
            summary: find("summary").map_or(Ok(String::new()), Node::string)?,
            failing_cases: find("failing_cases")
                .map_or(Ok(Vec::new()), Node::items)?
                .into_iter()
                .map(Node::string)
                .collect::<Result<_>>()?,
        };
        self.shards.insert(shard.index, part);
        Ok(())
    }

    /// The suite's name, if no shard of it is absent.
    pub fn whole_suite(&self) -> Result<&str> {
        const LISTED: usize = 20;
        let (shard, _) = self.first.as_ref().ok_or_else(|| Error::new("there is no verdict", MAKE_ONE))?;
        let absent = (1..=shard.count).filter(|index| !self.shards.contains_key(index));
        let listed: Vec<String> = absent.take(LISTED).map(|index| index.to_string()).collect();
        let count = shard.count as usize - self.shards.len();
        if count == 0 {
            return Ok(&shard.suite);
        }
        let (verb, more) = (if count == 1 { "is" } else { "are" }, if count > LISTED { ", ..." } else { "" });
        Err(Error::new(
            format!("{count} of {} shards {verb} absent: {}{more}", shard.count, listed.join(", ")),
            "run them, and give their verdicts too",
        ))
    }

    pub fn passed(&self) -> bool {
        self.shards.values().all(|part| part.passed)
    }

    pub fn to_json(&self) -> Result<Json> {
        let mut object = json!({"format": "rastergold-merge", "version": VERSION, "passed": self.passed()});
        Self::COUNTS.iter().zip(self.counts).for_each(|(&name, count)| object[name] = count.into());
        object["suite"] = self.whole_suite()?.into();
        object["shards"] = self.shards.len().into();
        object["failing_shards"] =
            self.shards.iter().filter(|(_, part)| !part.passed).map(|(&index, _)| index).collect();
        object["failing_cases"] = self.shards.values().flat_map(|part| part.failing_cases.clone()).collect();
        Ok(object)
    }
}
