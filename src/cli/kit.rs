//! `rastergold kit`.

use std::{
    collections::BTreeMap,
    fs, io,
    path::{Path, PathBuf},
};

use clap::ValueHint;
use sha2::{Digest, Sha256};

use super::{
    Outcome,
    args::{ModelArgs, keyword},
    note, output,
};
use crate::{
    CheckOptions, Error, Result, TraceOptions, Unit,
    bind::{Settings, kit},
    error::unknown,
};

const EXAMPLES: &str = "\
Examples:
  rastergold kit bench -p fpga --size 640x480 --columns x,y
  rastergold kit bench -p core.toml --values z,r,g,b --unit quad --samples 4 --fraction-bits 12
  rastergold kit bench -p core.toml --fields tri,v0,v1,v2,state.scissor,state.cull

Then name the core's files in bench/Makefile, connect it in bench/tb.sv or bench/tb.vhd, and type `make`.
State that is not among --fields is taken to be built into the core.";

/// What was last written, as `sha256sum` prints it. It tells an edited file from an outdated one.
const RECORD: &str = "generated/written.sha256";
const RECORD_HEADER: &str = "# rastergold kit, version 1\n";

/// Write a test bench for Verilog, VHDL, DPI and cocotb
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder to write or update; files that you have edited are kept
    #[arg(value_name = "DIR", required_unless_present = "print_source", value_hint = ValueHint::DirPath)]
    folder: Option<PathBuf>,
    /// Replace these files of the kit even if you have edited them, as in tb.sv
    #[arg(long, value_name = "FILE,...", value_delimiter = ',')]
    overwrite: Vec<String>,
    /// Print the folder of this program's source, from which the C library and the Python module are built
    #[arg(long, exclusive = true)]
    print_source: bool,

    /// What a vertex has beside x and y: z, w, and attributes by name
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Into the core")]
    values: Vec<String>,
    /// Its input ports, as for `export --columns` [default: v0,v1,v2; tri if it is a column; state.width and
    /// state.height if there is no --size]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Into the core")]
    fields: Option<Vec<String>>,
    /// Positions have this many fraction bits, and the core snaps them [default: those of position.format]
    #[arg(long, value_name = "N", help_heading = "Into the core")]
    fraction_bits: Option<u32>,

    /// What a beat stands for [default: pixel, or triangle if all columns are a triangle's]
    #[arg(long, value_parser = keyword::<Unit>(), help_heading = "Out of the core")]
    unit: Option<Unit>,
    /// Its output ports, such as x,y [default: tri,x,y,mask, z and the attributes]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = "Out of the core")]
    columns: Option<Vec<String>>,
    /// It gives only the samples that pass the depth test
    #[arg(long, help_heading = "Out of the core")]
    after_depth: bool,

    #[command(flatten)]
    model: ModelArgs,
}

impl Args {
    pub fn run(self) -> Result<Outcome> {
        let Some(folder) = &self.folder else { return print_source() };
        let rows = TraceOptions { unit: self.unit, after_depth: self.after_depth, ..TraceOptions::default() };
        let files = kit::files(Settings {
            profile: self.model.profile()?,
            values: self.values.iter().map(|name| name.trim().to_ascii_lowercase()).collect(),
            fields: self.fields.clone(),
            fraction_bits: self.fraction_bits,
            check: CheckOptions::default().rows(self.columns.iter().fold(rows, TraceOptions::columns)),
        })?;
        let names: Vec<&String> = files.iter().map(|(name, _)| name).collect();
        if let Some(name) = self.overwrite.iter().find(|name| !names.contains(name)) {
            return Err(unknown("file", name, &names).about("--overwrite"));
        }
        let mut record = read_record(folder)?;
        let is_new = record.is_empty();
        let kept = self.edited(folder, &files, &record)?;

        fs::create_dir_all(folder.join(kit::GENERATED)).map_err(|error| {
            Error::from(error).in_file(folder.display()).with_remedy("name a folder that can be written")
        })?;
        for (name, text) in &files {
            if !kept.contains(&name.as_str()) {
                write(&folder.join(name), text)?;
                record.insert(name.clone(), digest(text.as_bytes()));
            } else if record.get(name) != Some(&digest(text.as_bytes())) {
                note(format_args!(
                    "{name} is yours, so it is kept; the kit's own differs: --overwrite {name} gives it"
                ));
            }
        }
        let lines = record.iter().map(|(name, digest)| format!("{digest}  {name}\n"));
        write(&folder.join(RECORD), &lines.fold(RECORD_HEADER.to_owned(), |all, line| all + &line))?;
        if is_new {
            let folder = folder.display();
            note(format_args!(
                "in {folder}: name the core's files in Makefile, connect it in tb.sv or tb.vhd, and `make`"
            ));
        }
        Ok(Outcome::Fine)
    }

    /// The files to leave as they are. The generated ones must fit each other, so none of those can be left.
    fn edited<'a>(
        &self,
        folder: &Path,
        files: &'a [(String, String)],
        record: &BTreeMap<String, String>,
    ) -> Result<Vec<&'a str>> {
        let mut edited = Vec::new();
        for (name, text) in files.iter().filter(|(name, _)| !self.overwrite.contains(name)) {
            // Version control may have changed the line ends, which is no edit.
            let is_edited = |mut found: Vec<u8>| {
                found.retain(|&byte| byte != b'\r');
                found != text.as_bytes() && record.get(name) != Some(&digest(&found))
            };
            if read(&folder.join(name))?.is_some_and(is_edited) {
                edited.push(name.as_str());
            }
        }
        let generated: Vec<&str> =
            edited.iter().copied().filter(|name| name.starts_with(kit::GENERATED)).collect();
        if generated.is_empty() {
            return Ok(edited);
        }
        let why = match record.is_empty() {
            true => format!("{RECORD} is absent or damaged, so these may have been edited"),
            false => "these were edited".into(),
        };
        let cause = format!("nothing is written, since {why}: {}", generated.join(", "));
        let remedy = format!("to lose those edits, give --overwrite {}", generated.join(","));
        Err(Error::new(cause, remedy).in_file(folder.display()))
    }
}

fn print_source() -> Result<Outcome> {
    let source = env!("CARGO_MANIFEST_DIR");
    if !Path::new(source).join("Cargo.toml").is_file() {
        let remedy = "get rastergold's source again, and give make its folder as RASTERGOLD_SOURCE";
        return Err(Error::new("the source that this program was built from is gone", remedy).in_file(source));
    }
    output::print(format!("{source}\n")).map(|()| Outcome::Fine)
}

/// Without a record that can be read, every file that differs counts as edited.
fn read_record(folder: &Path) -> Result<BTreeMap<String, String>> {
    let bytes = read(&folder.join(RECORD))?.unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_end);
    let is_record = lines.next() == Some(RECORD_HEADER.trim_end());
    let lines = lines.filter(|_| is_record).filter_map(|line| line.split_once("  "));
    Ok(lines.map(|(digest, name)| (name.into(), digest.into())).collect())
}

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        found => found.map(Some).map_err(|error| {
            Error::from(error)
                .in_file(path.display())
                .with_remedy("name a new folder, or one that holds a kit")
        }),
    }
}

fn write(path: &Path, text: &str) -> Result<()> {
    output::write_to(Some(path), |out| Ok(out.write_all(text.as_bytes())?))
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
