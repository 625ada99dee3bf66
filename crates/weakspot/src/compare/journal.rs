//! Finished runs, saved one by one so that a comparison can resume. `docs/formats.md` gives the layout.

use super::trial::Run;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

const HEADER: &str = r#"{"weakspot_journal":1}"#;

#[derive(Serialize, Deserialize)]
struct Record {
    key: String,
    #[serde(flatten)]
    run: Run,
}

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    finished: HashMap<String, Run>,
}

impl Journal {
    /// Opens or starts a journal. A line cut short by a kill is passed over.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let open = || {
            let mut file = File::options().read(true).append(true).create(true).open(path)?;
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            let text = String::from_utf8_lossy(&bytes);
            ensure!(
                text.lines().next().is_none_or(|first| first == HEADER),
                "this is not a journal that this weakspot can add to"
            );
            if !text.ends_with('\n') {
                file.write_all(format!("{}\n", if text.is_empty() { HEADER } else { "" }).as_bytes())?;
            }
            let records = text.lines().skip(1).filter_map(|line| serde_json::from_str::<Record>(line).ok());
            Ok(Self { path: path.to_owned(), file, finished: records.map(|record| (record.key, record.run)).collect() })
        };
        open().with_context(|| path.display().to_string())
    }

    pub(super) fn find(&self, key: &str) -> Option<Run> {
        self.finished.get(key).cloned()
    }

    pub(super) fn record(&self, key: &str, run: &Run) -> Result<()> {
        let line = serde_json::to_string(&Record { key: key.into(), run: run.clone() })? + "\n";
        // One appending write, so that lines from several threads never mix.
        (&self.file).write_all(line.as_bytes()).with_context(|| self.path.display().to_string())
    }
}
