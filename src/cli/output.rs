//! Where data goes: standard output, or a file that appears whole or not at all.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use flate2::{Compression, write::GzEncoder};

use crate::{Error, Result};

pub(super) fn print(data: impl AsRef<[u8]>) -> Result<()> {
    write_to(None, |out| Ok(out.write_all(data.as_ref())?))
}

/// Lets `write` fill the file at `path`, or standard output if there is none or it is `-`.
/// A name that ends in `.gz` is compressed.
pub(super) fn write_to<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
) -> Result<T> {
    let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
        let mut out = io::stdout();
        let result = write(&mut out)?;
        out.flush()?;
        return Ok(result);
    };
    write_file(path, write).map_err(|error| match error.io_kind() {
        Some(_) if error.file().is_none() => error
            .in_file(path.display())
            .with_remedy("write to a folder that exists, is writable and has room"),
        _ => error,
    })
}

fn write_file<T>(path: &Path, write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>) -> Result<T> {
    let fill = |file: &mut File| {
        if path.extension().is_none_or(|extension| extension != "gz") {
            return write(file);
        }
        let mut encoder = GzEncoder::new(file, Compression::fast());
        let result = write(&mut encoder)?;
        encoder.finish()?;
        Ok(result)
    };
    // A device or a named pipe cannot be replaced, only written to.
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(&mut File::create(path)?);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".rastergold-").make_in(folder, create)?;
    let result = fill(draft.as_file_mut())?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.persist(target).map_err(|failure| failure.error)?;
    Ok(result)
}

/// Refuses to write over a file that the command reads.
pub(super) fn protect(input: &Path, output: Option<&Path>) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    match output.and_then(real) {
        Some(output) if Some(&output) == real(input).as_ref() => {
            Err(Error::new("the output would replace this input", "give the output another name")
                .in_file(input.display()))
        }
        _ => Ok(()),
    }
}

/// Rows of cells, each column padded to its widest cell.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(n, cell)| format!("{cell:<0$}  ", width(n).unwrap_or(0)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// Arguments, quoted for a POSIX shell.
pub(super) fn shell_words(words: &[String]) -> String {
    let quote = |word: &String| {
        let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "_-+=.,:/@".contains(c));
        if plain && !word.is_empty() { word.clone() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    words.iter().map(quote).collect::<Vec<_>>().join(" ")
}
