//! Finished runs, saved one by one so that a comparison can resume. `docs/formats.md` gives the layout.

use super::trial::Record;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

const HEADER: &str = r#"{"weakspot_journal":1}"#;

#[derive(Serialize, Deserialize)]
struct Line {
    key: String,
    #[serde(flatten)]
    record: Record,
}

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    records: HashMap<String, Record>,
}

impl Journal {
    /// Opens or starts a journal. A line that a kill left incomplete is skipped.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let failed = |cause| Error::io(path, cause);
        let mut file = File::options().read(true).append(true).create(true).open(path).map_err(failed)?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;
        let text = String::from_utf8_lossy(&bytes);
        if text.lines().next().is_some_and(|first| first != HEADER) {
            return Err(Error::malformed(path, None, "this is not a journal that this weakspot can add to"));
        }
        if !text.ends_with('\n') {
            file.write_all(format!("{}\n", if text.is_empty() { HEADER } else { "" }).as_bytes()).map_err(failed)?;
        }
        let lines = text.lines().skip(1).filter_map(|line| serde_json::from_str::<Line>(line).ok());
        Ok(Self { path: path.to_owned(), file, records: lines.map(|line| (line.key, line.record)).collect() })
    }

    pub(super) fn find(&self, key: &str) -> Option<&Record> {
        self.records.get(key)
    }

    pub(super) fn add(&self, key: &str, record: &Record) -> Result<()> {
        let append = || {
            let line = serde_json::to_string(&Line { key: key.into(), record: record.clone() })? + "\n";
            // The line goes out in one appending write, so that lines from several threads never mix.
            (&self.file).write_all(line.as_bytes())
        };
        append().map_err(|cause| Error::io(&self.path, cause))
    }
}
