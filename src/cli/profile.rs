//! `rastergold profile`.

use std::path::PathBuf;

use clap::{Subcommand, ValueHint};

use super::{Outcome, args::ModelArgs, output};
use crate::{
    Error, Profile, Result,
    model::reciprocal::table_entry,
    profile::{Attribute, Reciprocal, Section, plain},
    trace::Bits,
};

const EXAMPLES: &str = "\
Examples:
  rastergold profile list
  rastergold profile show fpga --set position.format=s12.5 > core.toml
  rastergold profile validate core.toml
  rastergold profile rom area -p core.toml -o reciprocal.hex";

/// List, print and validate profiles
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Args {
    #[command(subcommand)]
    action: Option<Action>,
    /// With no command and no profile, the presets are listed. With a profile, it is shown.
    #[command(flatten)]
    show: Show,
}

#[derive(Subcommand)]
enum Action {
    /// List the presets
    List,
    /// Print a profile with every key resolved, as a file that -p accepts
    #[command(alias = "print")]
    Show(Show),
    /// Read a profile and refuse it if its keys are wrong or clash
    Validate(Chosen),
    /// List every key, with its default and its meaning
    Keys,
    /// Print the JSON Schema of a profile file
    Schema,
    /// Write the table of a reciprocal as hex words for $readmemh
    Rom {
        /// Which reciprocal
        #[arg(value_parser = ["area", "w"])]
        reciprocal: String,
        /// Write to this file
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
        #[command(flatten)]
        model: ModelArgs,
    },
}

#[derive(clap::Args)]
struct Chosen {
    /// A preset or a file, as with -p
    #[arg(value_name = "PROFILE", conflicts_with = "profile", value_hint = ValueHint::FilePath)]
    name: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
}

#[derive(clap::Args)]
struct Show {
    /// Print JSON in place of TOML
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    chosen: Chosen,
}

impl Chosen {
    fn profile(mut self) -> Result<Profile> {
        self.model.profile = self.name.or(self.model.profile);
        self.model.profile()
    }
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let Show { json, chosen } = &self.show;
        let bare = !json && chosen.name.is_none() && chosen.model.words()?.is_empty();
        let text = match self.action.unwrap_or(if bare { Action::List } else { Action::Show(self.show) }) {
            Action::List => {
                output::aligned(&Profile::PRESETS.map(|(name, about, _)| vec![name.into(), about.into()]))
            }
            Action::Show(Show { json: true, chosen }) => format!("{:#}\n", chosen.profile()?.to_json()),
            Action::Show(Show { json: false, chosen }) => chosen.profile()?.to_toml(),
            Action::Validate(chosen) => chosen.profile().map(|_| "the profile is valid\n".into())?,
            Action::Keys => keys(),
            Action::Schema => format!("{:#}\n", Profile::schema()),
            Action::Rom { reciprocal, output, model } => {
                let rom = rom(&model.profile()?, &reciprocal)?;
                output::write_to(output.as_deref(), |out| Ok(out.write_all(&rom)?))?;
                return Ok(Outcome::Fine);
            }
        };
        output::print(text).map(|()| Outcome::Fine)
    }
}

fn keys() -> String {
    let shared = Profile::default().entries().into_iter().map(|entry| ("", entry));
    let own = Attribute::default().entries().into_iter().map(|entry| ("attributes.NAME.", entry));
    let rows = shared.chain(own).map(|(prefix, entry)| {
        let schema = (entry.schema)();
        let alternatives = schema["anyOf"].as_array().into_iter().flatten().chain([&schema]);
        let words: Vec<_> = alternatives.filter_map(|s| s["enum"].as_array()).flatten().map(plain).collect();
        let choices = if words.is_empty() { String::new() } else { format!(" [{}]", words.join(", ")) };
        vec![format!("{prefix}{}", entry.key), plain(&entry.value), format!("{}{choices}", entry.doc)]
    });
    output::aligned(&rows.collect::<Vec<_>>())
}

/// The table of RECIP-4.
fn rom(profile: &Profile, which: &str) -> Result<Vec<u8>> {
    let key = format!("reciprocal.{which}");
    let method = if which == "area" { profile.reciprocal.area } else { profile.reciprocal.w };
    let Reciprocal::Table { index, entry, .. } = method else {
        return Err(Error::new(
            format!("{key} = {} has no table", profile.get(&key)?),
            format!("set one, as in --set {key}=table:index=8,entry=10,steps=2,bits=24"),
        ));
    };
    let (rows, width, rounding) = (1 << index, entry + 1, profile.reciprocal.rounding);
    let mut out = format!(
        "// rastergold reciprocal table, hex version 1\n// {key}={} reciprocal.rounding={rounding}\n\
         // word {width} bits, u1.{entry}\n",
        profile.get(&key)?
    )
    .into_bytes();
    let mut word = Bits::default();
    for row in 0..rows {
        word.start(width as usize);
        word.push(table_entry(row, index, entry, rounding).as_i128(), width);
        word.write_hex(&mut out);
        out.push(b'\n');
    }
    out.extend(format!("// end rows={rows}\n").bytes());
    Ok(out)
}
