//! Standard output and result files.

use anyhow::{Context, Result, bail, ensure};
use flate2::{Compression, write::GzEncoder};
use serde::Serialize;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Writes to standard output, buffered, with failures as errors rather than panics.
pub(crate) fn print(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    fill(&mut output).and_then(|()| output.flush()).context("standard output")
}

/// Writes `value` as one line of JSON.
pub(crate) fn write_json(output: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    writeln!(output)
}

/// Writes `rows` as CSV under `header`.
pub(crate) fn write_csv<Row: Serialize>(
    output: &mut dyn Write,
    header: &[&str],
    mut rows: impl Iterator<Item = Row>,
) -> io::Result<()> {
    let mut writer =
        csv::WriterBuilder::new().has_headers(false).quote_style(csv::QuoteStyle::NonNumeric).from_writer(&mut *output);
    let written = writer.write_record(header).and_then(|()| rows.try_for_each(|row| writer.serialize(row)));
    written.map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    })?;
    writer.flush()
}

/// Something with a complete JSON form and a table.
pub(crate) trait Export: Serialize + Sized {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()>;

    /// Saves the JSON form if `path` ends in `.json`, and otherwise the table.
    fn save(&self, path: &Path) -> Result<()> {
        let is_json = has_extension(path, "json");
        Ok(save_text(path, |file| if is_json { write_json(file, self) } else { self.write_table(file) })?)
    }
}

/// Saves what `fill` writes, gzipped if `path` ends in `.gz`.
pub(crate) fn save_text(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> weakspot::Result<()> {
    weakspot::io::write_atomically(path, |file| {
        if !has_extension(path, "gz") {
            return fill(file);
        }
        let mut compressed = BufWriter::new(GzEncoder::new(file, Compression::fast()));
        fill(&mut compressed)?;
        compressed.flush()?;
        compressed.get_mut().try_finish()
    })
}

/// Whether `path` ends in `extension`, with or without `.gz` after it.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    let has = |path: &Path, wanted: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
    has(path, extension) || (has(path, "gz") && has(&path.with_extension(""), extension))
}

/// Fails before any long work if one of `paths` plainly cannot be written, or would replace an input or another of them.
pub(crate) fn check_destinations<const N: usize>(paths: [Option<&Path>; N], inputs: &[&Path]) -> Result<()> {
    for (index, path) in paths.iter().enumerate().filter_map(|(index, path)| Some((index, (*path)?))) {
        check_destination(path, inputs)?;
        let is_device = path.exists() && !path.is_file();
        ensure!(is_device || !paths[..index].contains(&Some(path)), "{}: two outputs have this name", path.display());
    }
    Ok(())
}

fn check_destination(path: &Path, inputs: &[&Path]) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
        bail!("{}: the folder {} does not exist", path.display(), folder.display());
    }
    if path.is_dir() {
        bail!("{}: this is a folder; name a file", path.display());
    }
    if path.is_file() && inputs.iter().any(|input| input.canonicalize().ok() == path.canonicalize().ok()) {
        bail!("{}: the output would replace an input", path.display());
    }
    Ok(())
}
