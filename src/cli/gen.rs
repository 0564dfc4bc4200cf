//! `rastergold gen`.

use std::{
    fs,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering},
};

use clap::ValueHint;

use super::{
    Outcome,
    args::{ModelArgs, RowArgs, keyword},
    engine_args::EngineArgs,
    limit_args::{Carrier, LimitArgs},
    note, output, progress,
};
use crate::{
    Error, Profile, Result, Stage, TraceOptions, Value,
    error::quoted,
    fault::Domain,
    input,
    keyword::keywords,
    profile::Size,
    scene::{Layout, Shard},
    suite::{Built, Name, Suite, write},
};

const EXAMPLES: &str = "\
Examples:
  rastergold gen --suite smoke -p core.toml -o vectors
  rastergold gen --suite smoke --size 64x64 --samples 1 --cull none --format text --columns x0,y0,x1,y1,x2,y2
  rastergold gen --suite conformance --vary size,scissor,cull,front --sample-counts 1,4 --values z,a --shard 3/8
  rastergold gen --suite smoke --case edge/top-left/e0/cw/on
  rastergold gen --suite random --seed 7 --endless --size 640x480 --format text";

const DEFAULT_COUNT: u64 = 1000;
/// How far the vertices of `probe` may lie from the origin, unless the user says.
const PROBE_RANGE: [i32; 2] = [-16, 32];

keywords! {
    pub(super) enum Form: "format" {
        Jsonl = "jsonl",
        Text = "text",
        Csv = "csv",
        Hex = "hex",
    }
}

impl Form {
    pub fn of_file(path: &Path) -> Option<Self> {
        match input::extension(&path.to_string_lossy()).as_str() {
            "txt" => Some(Self::Text),
            "json" | "ndjson" => Some(Self::Jsonl),
            "mem" | "memh" => Some(Self::Hex),
            other => other.parse().ok(),
        }
    }

    pub const fn is_table(self) -> bool {
        matches!(self, Self::Text | Self::Csv)
    }

    pub fn write(
        self,
        out: &mut dyn Write,
        suite: &Suite,
        shard: Option<&Shard>,
        columns: Option<&[String]>,
        cases: impl Iterator<Item = Built>,
    ) -> Result<()> {
        match self {
            Self::Jsonl => write::json_lines(BufWriter::new(out), suite, shard, cases),
            Self::Text | Self::Csv => {
                write::table(BufWriter::new(out), suite, columns, self == Self::Csv, cases)
            }
            Self::Hex => {
                write::stimulus(out, suite, &write::pipeline(suite, &cases.collect::<Vec<_>>())?, columns)
            }
        }
    }
}

/// Generate conformance vectors for a profile
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// probe is for `infer`, smoke has at most 2,000 triangles, conformance is thorough, random has any length
    #[arg(long, value_parser = keyword::<Name>())]
    suite: Name,
    /// Write stimulus, expected results and a manifest to this folder; with a format or an extension, one file
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::AnyPath)]
    output: Option<PathBuf>,
    /// Write the stimulus alone; a table holds no state, so all state is then pinned [default: jsonl]
    #[arg(long, value_parser = keyword::<Form>())]
    format: Option<Form>,
    /// List the cases and their triangles' numbers in place of the stimulus
    #[arg(long)]
    list: bool,
    /// Compress the folder's stimulus and results
    #[arg(long, requires = "output")]
    gzip: bool,
    /// The kinds of record in the folder's expected.jsonl [default: snap,setup,cover]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = keyword::<Stage>(), requires = "output")]
    stages: Option<Vec<Stage>>,
    /// What a vertex has: z, w or inv_w, attributes by name, or `none` [default: z, w, and the profile's attributes or a]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    values: Option<Vec<String>>,

    /// Make only these cases, by number, by id, or by the start of an id such as edge/top
    #[arg(long, value_name = "CASES", value_delimiter = ',', conflicts_with_all = ["shard", "endless", "count"], help_heading = "Cases")]
    case: Vec<String>,
    /// Make part I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, help_heading = "Cases")]
    shard: Option<(u32, u32)>,
    /// Another seed gives other triangles for the same cases
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Cases")]
    seed: u64,
    /// How many triangles `random` has [default: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Cases")]
    count: Option<u64>,
    /// Let `random` go on until its reader stops
    #[arg(long, conflicts_with_all = ["count", "output"], help_heading = "Cases")]
    endless: bool,

    #[command(flatten)]
    rows: RowArgs,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

fn shard(text: &str) -> std::result::Result<(u32, u32), String> {
    let pair = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    pair.filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or_else(|| "write I/N, with I from 1 to N".into())
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let path = self.output.as_deref().filter(|path| path.as_os_str() != "-");
        let form = self.format.or(path.map_or(Some(Form::Jsonl), Form::of_file));
        let rows = TraceOptions { engine: self.engine.engine(), ..self.rows.options() };
        self.refuse_unused(form, &rows)?;
        self.model.profile.iter().try_for_each(|profile| output::protect(profile, path))?;
        let suite = self.suite(form, rows.columns.as_deref())?;

        let (index, count) = self.shard.unwrap_or((1, 1));
        let shard = self.case.is_empty().then(|| suite.shard(index, count));
        let (places, total): (Box<dyn Iterator<Item = u64>>, _) = match &shard {
            Some(shard) => {
                (Box::new(suite.places(shard)), suite.length.map(|length| length.div_ceil(count.into())))
            }
            None => (Box::new(self.named(&suite)?.into_iter()), None),
        };
        let done = AtomicU64::new(0);
        let cases = places
            .inspect(|_| _ = done.fetch_add(1, Ordering::Relaxed))
            .filter_map(|place| suite.build(place));
        progress::show(
            "cases",
            path.is_none(),
            |_| total,
            || done.load(Ordering::Relaxed),
            || {
                let mut cases = cases.peekable();
                cases.peek().ok_or_else(|| {
                    Error::new(
                        "no case fits this profile, state and choice",
                        "ask for other cases, or for fewer shards",
                    )
                })?;
                match (form, path) {
                    _ if self.list => output::write_to(path, |out| write::list(BufWriter::new(out), cases)),
                    (None, Some(folder)) => {
                        self.folder(folder, &suite, shard.as_ref(), &cases.collect::<Vec<_>>(), rows.clone())
                    }
                    _ => output::write_to(path, |out| {
                        form.unwrap_or(Form::Jsonl).write(
                            out,
                            &suite,
                            shard.as_ref(),
                            rows.columns.as_deref(),
                            cases,
                        )
                    }),
                }
            },
        )?;
        Ok(Outcome::Fine)
    }

    /// No flag is passed over in silence.
    fn refuse_unused(&self, form: Option<Form>, rows: &TraceOptions) -> Result<()> {
        let shapes_results = rows.unit.is_some() || rows.after_depth || self.stages.is_some() || self.gzip;
        let refusals = [
            (
                self.suite != Name::Random && (self.count.is_some() || self.endless),
                "only `random` takes --count or --endless",
                "leave it out, or give --suite random",
            ),
            (
                self.endless && form == Some(Form::Hex),
                "a hex file must have an end",
                "give --count, or another --format",
            ),
            (
                shapes_results && (form.is_some() || self.list),
                "--unit, --after-depth, --stages and --gzip are for a folder of results",
                "give -o DIR with no --format",
            ),
            (
                rows.columns.is_some() && form == Some(Form::Jsonl),
                "JSON Lines has no columns to choose",
                "give --format text, or --values",
            ),
        ];
        refusals
            .into_iter()
            .find(|(applies, ..)| *applies)
            .map_or(Ok(()), |(_, cause, remedy)| Err(Error::new(cause, remedy)))
    }

    fn suite(&self, form: Option<Form>, columns: Option<&[String]>) -> Result<Suite> {
        let (profile, is_table) = (self.model.profile()?, form.is_some_and(Form::is_table));
        let names = self.value_names(&profile, columns.filter(|_| is_table));
        let has = |name: &str| names.iter().any(|given| given == name);
        if has("w") && has("inv_w") {
            return Err(Error::new("a vertex cannot have both w and inv_w", "keep one of them"));
        }
        let attributes =
            names.iter().filter(|name| !["z", "w", "inv_w"].contains(&name.as_str())).cloned().collect();
        let layout = Layout::new(has("z"), has("w") || has("inv_w"), attributes)?;
        let mut limits = self.limits.limits(&self.model, layout, has("inv_w"))?;
        if self.suite == Name::Probe {
            limits.varies.clear();
            for (end, pixel) in limits.range.iter_mut().flat_map(|ends| ends.iter_mut().zip(PROBE_RANGE)) {
                end.get_or_insert(Value::from(pixel));
            }
        }
        let is_fitted = is_table && profile.state.size.is_none() && self.suite != Name::Probe;
        let carrier = if is_table { Carrier::Table(Size::square(Domain::HOME)) } else { Carrier::Draws };
        let domain = self.limits.domain(profile, limits, carrier)?;
        if is_fitted {
            note(format_args!(
                "no --size given: no vertex lies past {}; with a size, triangles use the whole range",
                domain.screen
            ));
        }
        if !domain.draws() {
            note("this state and range let no sample be covered, so the suite tests little");
        }
        let count = (!self.endless).then(|| self.count.unwrap_or(DEFAULT_COUNT));
        Ok(Suite::new(self.suite, domain, self.seed, count, self.model.state()?))
    }

    /// Unless `--values` names them, a table has those that its columns name.
    fn value_names(&self, profile: &Profile, columns: Option<&[String]>) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        match (&self.values, columns) {
            (Some(values), _) => names.extend(
                values.iter().map(|name| name.trim().to_ascii_lowercase()).filter(|name| name != "none"),
            ),
            (None, Some(columns)) => {
                for name in columns.iter().filter_map(|column| column.strip_suffix(['0', '1', '2'])) {
                    if !["x", "y"].contains(&name)
                        && !name.contains('.')
                        && !names.iter().any(|known| known == name)
                    {
                        names.push(name.into());
                    }
                }
            }
            (None, None) if self.suite == Name::Probe => {}
            (None, None) => {
                let named: Vec<_> = profile
                    .attributes
                    .keys()
                    .filter(|&name| name != "z" && name != "inv_w")
                    .cloned()
                    .collect();
                names.extend(["z", "w"].map(String::from));
                names.extend(if named.is_empty() { vec!["a".into()] } else { named });
            }
        }
        names
    }

    fn named(&self, suite: &Suite) -> Result<Vec<u64>> {
        let mut places = Vec::new();
        for name in &self.case {
            let found = suite.find(name.trim())?;
            if found.iter().all(|&place| suite.build(place).is_none()) {
                let cause = format!("case {} does not fit this profile and state", quoted(name));
                return Err(Error::new(cause, "`--list` shows the cases that do"));
            }
            places.extend(found);
        }
        places.sort_unstable();
        places.dedup();
        Ok(places)
    }

    /// The manifest goes first and comes back last, so that a folder with one is whole.
    fn folder(
        &self,
        folder: &Path,
        suite: &Suite,
        shard: Option<&Shard>,
        cases: &[Built],
        rows: TraceOptions,
    ) -> Result<()> {
        let at = |error: std::io::Error| {
            Error::from(error).in_file(folder.display()).with_remedy("name a folder that can be written to")
        };
        fs::create_dir_all(folder).map_err(at)?;
        let (manifest, own_profile) = (folder.join("manifest.json"), folder.join("profile.toml"));
        self.model.profile.iter().try_for_each(|profile| output::protect(profile, Some(&own_profile)))?;
        let options =
            rows.stages(self.stages.clone().unwrap_or(vec![Stage::Snap, Stage::Setup, Stage::Cover]));
        let contents = write::folder(suite, shard, cases, &options, &mut |name, fill| {
            if manifest.exists() {
                fs::remove_file(&manifest).map_err(at)?;
            }
            let suffix = if self.gzip && !name.ends_with(".toml") { ".gz" } else { "" };
            output::write_to(Some(&folder.join(format!("{name}{suffix}"))), fill)
        })?;
        output::write_to(Some(&manifest), |out| Ok(writeln!(out, "{contents:#}")?))?;
        let [cases, triangles, samples] =
            ["cases", "triangles", "samples"].map(|name| &contents["counts"][name]);
        note(format_args!(
            "wrote {cases} cases of {triangles} triangles, which cover {samples} samples, to {}",
            folder.display()
        ));
        Ok(())
    }
}
