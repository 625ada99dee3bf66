//! A table in memory, which is read by the same rules as a table in a file.

use super::Format;
use super::source::{Source, Transcript};
use crate::graph::Texts;
use crate::{Error, Node, Result};
use std::path::Path;

/// Named columns of text with an optional index, for [`read_frame`](super::read_frame).
///
/// ```
/// let mut frame = weakspot::io::Frame::default();
/// frame.add_index("", ["Aalen", "Bonn"]);
/// frame.add_column("Aalen", ["0", "1"]);
/// frame.add_column("Bonn", ["1", "0"]);
/// let network = weakspot::io::read_frame("the frame", &frame, &Default::default())?;
/// assert_eq!((network.format.name(), network.graph.num_edges()), ("adjacency-matrix", 1));
/// # Ok::<(), weakspot::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Frame {
    index: Vec<(String, Texts)>,
    columns: Vec<(String, Texts)>,
}

fn column(name: &str, cells: impl IntoIterator<Item = impl AsRef<str>>) -> (String, Texts) {
    let mut texts = Texts::default();
    cells.into_iter().for_each(|cell| _ = texts.push(cell.as_ref()));
    (name.to_owned(), texts)
}

impl Frame {
    /// Adds a column. An empty cell is a missing value.
    pub fn add_column(&mut self, name: &str, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.columns.push(column(name, cells));
    }

    /// Adds a level of the index, which labels the rows. Its `name` is empty if it has none.
    pub fn add_index(&mut self, name: &str, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.index.push(column(name, cells));
    }

    /// Whether the index only counts the rows from 0, and the columns are not numbered alike.
    fn has_default_index(&self) -> bool {
        let [(name, cells)] = &self.index[..] else { return false };
        let is_numbered = self.columns.iter().all(|(name, _)| name.parse::<usize>().is_ok());
        name.is_empty()
            && (0..cells.len() as Node).all(|row| cells.get(row).parse() == Ok(row))
            && !(is_numbered && self.columns.len() > 2)
    }

    pub(super) fn transcribe(&self, path: &Path, container: Option<Format>) -> Result<Source> {
        let columns: Vec<_> = self.index.iter().filter(|_| !self.has_default_index()).chain(&self.columns).collect();
        let rows = columns.first().map_or(0, |(_, cells)| cells.len());
        let mut transcript = Transcript::new(usize::MAX);
        let mut write = || {
            if columns.iter().any(|(_, cells)| cells.len() != rows) {
                return Err("the columns differ in length".to_owned());
            }
            columns.iter().enumerate().try_for_each(|(column, (name, _))| transcript.text(0, column, name))?;
            (0..rows).try_for_each(|row| {
                columns
                    .iter()
                    .enumerate()
                    .try_for_each(|(column, (_, cells))| transcript.text(row + 1, column, cells.get(row as Node)))
            })
        };
        write().map_err(|cause| Error::malformed(path, None, cause))?;
        Ok(Source::of_table(path, transcript.text, container, true))
    }
}
