//! From a path to text: decompression, character encoding and lines.

use crate::{Error, Result};
use std::io::Read;
use std::path::{Path, PathBuf};

/// Decompression stops here, at several times the text of a 100-million-edge list.
const MAX_DECOMPRESSED_BYTES: u64 = 8 << 30;

/// A file's text, with every line ending in `\n` or `\r\n`.
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// What was assumed in decoding it.
    pub(super) notes: Vec<String>,
}

impl Source {
    /// Reads `path`, or standard input for `-`.
    pub(super) fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            let (name, mut bytes) = (Path::new("standard input"), Vec::new());
            std::io::stdin().read_to_end(&mut bytes).map_err(|cause| Error::io(name, cause))?;
            return Self::decode(name, bytes);
        }
        Self::decode(path, std::fs::read(path).map_err(|cause| Error::io(path, cause))?)
    }

    pub(super) fn decode(path: &Path, mut bytes: Vec<u8>) -> Result<Self> {
        let malformed = |cause: String| Error::malformed(path, None, cause);
        if bytes.starts_with(&[0x1F, 0x8B]) {
            bytes = gunzip(&bytes).map_err(malformed)?;
        }
        let mut notes = Vec::new();
        let mut text = if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(&bytes) {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            text.ok_or_else(|| malformed(format!("the file is marked as {} but is not", encoding.name())))?.into_owned()
        } else {
            String::from_utf8(bytes).unwrap_or_else(|error| {
                let line =
                    1 + memchr::memchr_iter(b'\n', &error.as_bytes()[..error.utf8_error().valid_up_to()]).count();
                notes.push(format!("line {line} is not UTF-8, so the file was read as Windows-1252"));
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            })
        };
        if memchr::memchr(0, text.as_bytes()).is_some() {
            return Err(malformed("this is not text, gzipped text, or UTF-16 with a byte-order mark".into()));
        }
        if memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| text.as_bytes().get(at + 1) != Some(&b'\n')) {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self { path: path.to_owned(), text, notes })
    }

    /// The lines that are not blank, with their numbers from 1.
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let (text, mut start) = (self.text.as_str(), 0);
        let lines = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
            let line = &text[std::mem::replace(&mut start, end + 1)..end];
            line.strip_suffix('\r').unwrap_or(line)
        });
        (1..).zip(lines).filter(|(_, line)| !line.trim_ascii_start().is_empty())
    }

    pub(super) fn error(&self, line: impl Into<Option<usize>>, cause: impl Into<String>) -> Error {
        Error::malformed(&self.path, line.into(), cause)
    }
}

fn gunzip(compressed: &[u8]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut decoder = flate2::bufread::MultiGzDecoder::new(compressed).take(MAX_DECOMPRESSED_BYTES + 1);
    decoder.read_to_end(&mut bytes).map_err(|cause| format!("the gzip data is damaged or cut short ({cause})"))?;
    if bytes.len() as u64 > MAX_DECOMPRESSED_BYTES {
        return Err(format!("it unpacks to more than the limit of {} GiB", MAX_DECOMPRESSED_BYTES >> 30));
    }
    Ok(bytes)
}

/// The start of `text`, quoted and escaped for a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
