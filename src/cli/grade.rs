//! `rastergold grade`.

use std::path::PathBuf;

use clap::ValueHint;
use serde_json::{Value as Json, json};

use super::{
    Outcome,
    args::SceneArgs,
    generate::Form,
    limit_args::{Carrier, LimitArgs},
    note, output, progress,
};
use crate::{
    Error, Result,
    suite::{Grade, Item, Name, Status, Suite},
};

const EXAMPLES: &str = "\
Examples:
  rastergold grade scene.txt --size 640x480
  rastergold grade scene.json -p core.toml --vary size,scissor,cull --list
  rastergold grade scene.txt -p fpga --size 64x64 --missing more.txt";

const VERSION: u32 = 1;
/// Without `--list`, the report names this many missed faults.
const LISTED: usize = 30;

/// Say which corner cases some stimulus reaches, and which known faults it would expose
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Name every bin and fault, with its first triangle, its case, or why it is impossible
    #[arg(long, conflicts_with = "json")]
    list: bool,
    /// Print all that as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the cases for all misses as a scene; a name ending in .txt or .csv gives a table
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    missing: Option<PathBuf>,
    /// Also try what the limits make impossible, in case the scene goes beyond them
    #[arg(long)]
    try_impossible: bool,

    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let model = &self.scene.model;
        [&self.scene.scene]
            .into_iter()
            .chain(&model.profile)
            .try_for_each(|input| output::protect(input, self.missing.as_deref()))?;
        let pipeline = self.scene.pipeline()?;
        // Only the draws of a JSON scene have lines.
        let is_table = pipeline.scene.draws[0].line == 0;
        let carrier =
            if is_table { Carrier::Table(pipeline.rasterizers[0].screen.size()) } else { Carrier::Draws };
        let limits = self.limits.limits(model, pipeline.scene.layout.clone(), false)?;
        let domain = self.limits.domain(model.profile()?, limits, carrier)?;
        let suite = Suite::new(Name::Smoke, domain, 0, None, model.state()?);
        let form = self.missing.as_deref().and_then(Form::of_file).unwrap_or(Form::Jsonl);
        if form.is_table() && !suite.domain.limits.varies.is_empty() {
            return Err(Error::new(
                "the missing cases have state, which a table cannot hold",
                "name a .jsonl file, or give --vary none",
            ));
        }

        let grade =
            progress::through_scene(&pipeline, false, || Grade::new(&pipeline, &suite, self.try_impossible))?;
        let command = self.command(&suite, is_table, pipeline.fitted.is_some())?;
        let text = if self.json {
            format!("{}\n", to_json(&grade, &command))
        } else {
            report(&grade, &command, self.list)
        };
        match &self.missing {
            Some(path) if grade.offered.is_empty() => {
                note(format_args!("there is no case to add, so {} is not written", path.display()))
            }
            Some(path) => output::write_to(Some(path), |out| {
                form.write(out, &suite, None, None, grade.offered.into_iter())
            })?,
            None => {}
        }
        output::print(text).map(|()| Outcome::Fine)
    }

    /// The command that makes a case of the suite, but for the id at its end.
    fn command(&self, suite: &Suite, is_table: bool, is_fitted: bool) -> Result<String> {
        let (domain, mut words) = (&suite.domain, self.scene.model.words()?);
        let mut add = |flag: &str, value: String| words.extend([flag.into(), value]);
        if is_table {
            add("--format", "text".into());
        }
        if is_table && is_fitted {
            add("--size", domain.screen.to_string());
        }
        if domain.limits.range.iter().flatten().any(Option::is_some) {
            add("--range", domain.range_in_pixels().join(","));
        }
        let names = domain.limits.value_names();
        add("--values", if names.is_empty() { "none".into() } else { names.join(",") });
        words.extend(self.limits.words());
        Ok(format!("rastergold gen --suite smoke {} --case", output::shell_words(&words)))
    }
}

fn count(items: &[Item], status: Status) -> usize {
    items.iter().filter(|item| item.status() == status).count()
}

fn to_json(grade: &Grade, command: &str) -> Json {
    let part = |items: &[Item]| {
        let item = |item: &Item| {
            let mut object = json!({"name": item.name, "status": item.status().to_string()});
            let optional = [
                ("about", json!(item.about)),
                ("tri", json!(item.triangle)),
                ("case", json!(item.case)),
                ("reason", json!(item.impossible)),
            ];
            optional
                .into_iter()
                .filter(|(_, value)| !value.is_null())
                .for_each(|(key, value)| object[key] = value);
            object
        };
        json!({
            "reached": count(items, Status::Reached),
            "missed": count(items, Status::Missed),
            "impossible": count(items, Status::Impossible),
            "items": items.iter().map(item).collect::<Json>(),
        })
    };
    json!({
        "format": "rastergold-grade",
        "version": VERSION,
        "triangles": grade.triangles,
        "bins": part(&grade.bins),
        "faults": part(&grade.faults),
        "make_case": command,
    })
}

fn report(grade: &Grade, command: &str, lists_all: bool) -> String {
    let score = |items: &[Item], things: &str| {
        let [reached, missed, impossible] =
            [Status::Reached, Status::Missed, Status::Impossible].map(|status| count(items, status));
        format!("{reached} of {} possible {things} ({impossible} more are impossible)", reached + missed)
    };
    let mut text = format!(
        "{}\n  hit {}\n  expose {}\n",
        crate::error::counted(grade.triangles, "triangle"),
        score(&grade.bins, "bins"),
        score(&grade.faults, "faults")
    );
    let is_missed = |item: &&Item| item.status() == Status::Missed;
    let case = |item: &Item| item.case.clone().unwrap_or("(none found)".into());
    let row = |item: &Item| {
        let detail = match (item.triangle, item.impossible) {
            (Some(triangle), _) => format!("triangle {triangle}"),
            (None, Some(reason)) => reason.into(),
            (None, None) => case(item),
        };
        vec![item.name.clone(), item.status().to_string(), detail, item.about.clone().unwrap_or_default()]
    };
    let table = |heading: &[&str], rows: Vec<Vec<String>>| match rows.is_empty() {
        true => String::new(),
        false => {
            "\n".to_owned()
                + &output::aligned(&[vec![heading.iter().map(|&word| word.into()).collect()], rows].concat())
        }
    };
    if lists_all {
        text += &table(&["Bin", "Status", "Triangle, case or reason"], grade.bins.iter().map(row).collect());
        text += &table(
            &["Fault", "Status", "Triangle, case or reason", "The design"],
            grade.faults.iter().map(row).collect(),
        );
    } else {
        let group = |item: &Item| item.name.split('/').next().unwrap_or_default().to_owned();
        let groups = grade.bins.chunk_by(|a, b| group(a) == group(b)).map(|items| {
            let mut row = vec![group(&items[0])];
            row.extend(
                [Status::Reached, Status::Missed, Status::Impossible]
                    .map(|status| count(items, status).to_string()),
            );
            row.extend(items.iter().find(is_missed).map(|item| item.name.clone()));
            row
        });
        text += &table(&["Bins", "Hit", "Missed", "Impossible", "First missed"], groups.collect());
        let missed = grade.faults.iter().filter(is_missed).take(LISTED);
        let rows =
            missed.map(|item| vec![item.name.clone(), case(item), item.about.clone().unwrap_or_default()]);
        text += &table(&["Missed fault", "Case that exposes it", "The design"], rows.collect());
    }
    if !grade.offered.is_empty() {
        let list = if lists_all { "" } else { "--list names every miss and its case, and " };
        text += &format!(
            "\n{list}--missing FILE writes all {} cases. To make one:\n  {command} ID\n",
            grade.offered.len()
        );
    }
    text
}
