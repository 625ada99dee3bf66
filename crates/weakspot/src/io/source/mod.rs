//! From a path to text: unpacking, character encoding, and the binary tables.

mod encoding;
mod parquet;
mod transcript;
mod unpack;
mod workbook;

use super::limits::MAX_LINE_BYTES;
use super::{Format, ReadOptions};
use crate::{Error, Message, Result};
use std::io::Read;
use std::path::{Path, PathBuf};

pub(super) const GRAPH_TOOL_MAGIC: &[u8] = "⛾ gt".as_bytes();

/// The names by which a workbook's sheet is preferred.
pub(super) const EDGE_SHEETS: &[&str] = &["edges", "links", "edge list", "edgelist", "lines", "branches"];
const NODE_SHEETS: &[&str] = &["nodes", "vertices", "node list", "buses"];

/// The bytes of `path`, or of standard input for `-`, and what to call them.
pub(super) fn load(path: &Path) -> Result<(&Path, Vec<u8>)> {
    if path == Path::new("-") {
        let (name, mut bytes) = (Path::new("standard input"), Vec::new());
        std::io::stdin().read_to_end(&mut bytes).map_err(|cause| Error::io(name, cause))?;
        return Ok((name, bytes));
    }
    Ok((path, std::fs::read(path).map_err(|cause| Error::io(path, cause))?))
}

/// What a file holds, once unpacked.
pub(super) enum Content {
    Text(Source),
    GraphTool(Vec<u8>),
}

impl Content {
    pub(super) fn decode(path: &Path, bytes: Vec<u8>, options: &ReadOptions, sheets: &[&str]) -> Result<Self> {
        let malformed = |cause: Message| Error::malformed(path, None, cause);
        let mut notes = Vec::new();
        let bytes = unpack::unpacked(bytes, &mut notes).map_err(|cause| malformed(cause.into()))?;
        let (container, text) = if bytes.starts_with(GRAPH_TOOL_MAGIC) {
            return Ok(Self::GraphTool(bytes));
        } else if bytes.starts_with(unpack::ZIP) {
            (
                Some(Format::Xlsx),
                workbook::transcribe(&bytes, options.sheet.as_deref(), sheets, &mut notes).map_err(Message::from),
            )
        } else if parquet::is_parquet(&bytes) {
            (Some(Format::Parquet), parquet::transcribe(bytes, &mut notes).map_err(Message::from))
        } else {
            (None, encoding::decode(bytes, options.encoding.as_deref(), &mut notes))
        };
        Ok(Self::Text(Source {
            path: path.to_owned(),
            text: text.map_err(malformed)?,
            container,
            has_header: container == Some(Format::Parquet),
            notes,
        }))
    }
}

/// A file's text, with every line ending in `\n` or `\r\n`.
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// The binary format of which the text is a tab-separated transcript, if it is one.
    pub(super) container: Option<Format>,
    /// Whether the first row is known to name the columns.
    pub(super) has_header: bool,
    /// What was assumed in decoding it.
    pub(super) notes: Vec<Message>,
}

impl Source {
    /// Reads a file that goes with a network, such as a list of its nodes.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let (name, bytes) = load(path)?;
        Self::of_list(name, bytes)
    }

    pub(super) fn of_list(name: &Path, bytes: Vec<u8>) -> Result<Self> {
        match Content::decode(name, bytes, &ReadOptions::default(), NODE_SHEETS)? {
            Content::Text(source) => Ok(source),
            Content::GraphTool(_) => Err(Error::malformed(name, None, "this is a network, not a list or a table")),
        }
    }

    /// The notes as a list of nodes or links reports them.
    pub(super) fn plain_notes(&self) -> Vec<String> {
        self.notes.iter().map(Message::to_string).collect()
    }

    /// Every line, with its number from 1.
    pub(super) fn all_lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let (text, mut start) = (self.text.strip_suffix('\n').unwrap_or(&self.text), 0);
        (1..).zip(memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
            let line = &text[std::mem::replace(&mut start, end + 1)..end];
            line.strip_suffix('\r').unwrap_or(line)
        }))
    }

    /// The lines that are not blank.
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.all_lines().filter(|(_, line)| !line.trim_ascii_start().is_empty())
    }

    pub(super) fn check_line_lengths(&self) -> Result<()> {
        let (text, mut start) = (self.text.as_bytes(), 0);
        while text.len() - start > MAX_LINE_BYTES {
            let cause = || format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            let last_break = memchr::memrchr(b'\n', &text[start..=start + MAX_LINE_BYTES]);
            start += 1 + last_break.ok_or_else(|| self.error_at(start, cause()))?;
        }
        Ok(())
    }

    /// Whether the file's name has one of `extensions`, before any that marks compression.
    pub(super) fn is_named(&self, extensions: &[&str]) -> bool {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut parts = name.rsplit('.').skip_while(|part| ["gz", "bz2", "xz", "zst", "zip"].contains(part));
        parts.next().is_some_and(|extension| extensions.contains(&extension)) && parts.next().is_some()
    }

    pub(super) fn error(&self, line: impl Into<Option<usize>>, cause: impl Into<Message>) -> Error {
        Error::malformed(&self.path, line.into(), cause)
    }

    /// An error on the line that holds the byte at `offset`.
    pub(super) fn error_at(&self, offset: usize, cause: impl Into<Message>) -> Error {
        self.error(line_at(self.text.as_bytes(), offset), cause)
    }
}

fn line_at(text: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()
}
