//! The arguments that name a network and say how to read it.

use crate::console::Console;
use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weakspot::io::{Format, Network, ReadOptions};

#[derive(Args)]
pub(crate) struct NetworkArgs {
    /// The network: an edge list, CSV, xlsx, GraphML or another format, perhaps compressed; - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    reading: ReadArgs,
}

impl NetworkArgs {
    /// Reads the network and tells the user what was dropped or assumed.
    pub(crate) fn read(&self, console: &dyn Console) -> Result<Arc<Network>> {
        let network = self.read_silently(console)?;
        network.notes.iter().for_each(|note| console.note(note));
        Ok(network)
    }

    pub(crate) fn read_silently(&self, console: &dyn Console) -> Result<Arc<Network>> {
        self.reading.read(&self.file, console)
    }

    pub(crate) fn load(&self) -> Result<Network> {
        Ok(weakspot::io::read_with(&self.file, &self.reading.options())?)
    }

    /// The files that the network is read from.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        [&*self.file].into_iter().chain(self.reading.node_table.as_deref()).collect()
    }
}

const HEADING: &str = "Reading (all found from the content by default)";

#[derive(Args)]
pub(crate) struct ReadArgs {
    /// The file's format
    #[arg(long, value_parser = format(), ignore_case = true, help_heading = HEADING)]
    format: Option<Format>,
    /// The column of first ends: its name, or its number from 1
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    source_column: Option<String>,
    /// The column of second ends
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    target_column: Option<String>,
    /// The first row names the columns
    #[arg(long, help_heading = HEADING)]
    header: bool,
    /// The first row is data
    #[arg(long, conflicts_with = "header", help_heading = HEADING)]
    no_header: bool,
    /// What stands between fields: one character, tab or space
    #[arg(long, alias = "delimiter", value_name = "C", value_parser = separator, help_heading = HEADING)]
    separator: Option<char>,
    /// The characters that start a comment line, or none [default: #%]
    #[arg(long, value_name = "MARKS", help_heading = HEADING)]
    comments: Option<String>,
    /// The character encoding, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// The sheet of a workbook: its name, or its number from 1
    #[arg(long, value_name = "SHEET", help_heading = HEADING)]
    sheet: Option<String>,
    /// The two ends are different kinds of node, even where their labels are the same
    #[arg(long, alias = "bipartite", help_heading = HEADING)]
    two_mode: bool,
    /// A table with a row for each node, giving names, coordinates or costs
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub(crate) node_table: Option<PathBuf>,
    /// Call the nodes by this attribute, or by the file's own ids with id
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    node_label: Option<String>,
}

impl ReadArgs {
    /// The network in `file`, or the one that the host holds under that name.
    pub(crate) fn read(&self, file: &Path, console: &dyn Console) -> Result<Arc<Network>> {
        let hosted = console.host().and_then(|host| host.network(file));
        hosted.map_or_else(|| Ok(weakspot::io::read_with(file, &self.options())?.into()), Ok)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.separator, options.two_mode) = (self.format, self.separator, self.two_mode);
        (options.source_column, options.target_column) = (self.source_column.clone(), self.target_column.clone());
        options.header = (self.header || self.no_header).then_some(self.header);
        options.comments = self.comments.clone().map(|marks| if marks == "none" { String::new() } else { marks });
        (options.encoding, options.sheet) = (self.encoding.clone(), self.sheet.clone());
        (options.node_table, options.node_label) = (self.node_table.clone(), self.node_label.clone());
        options
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(format.aliases());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(move |name| {
        Format::ALL.iter().copied().find(|format| value(format).matches(&name, true)).ok_or("unknown format")
    })
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "expected one character, tab or space"),
    }
}
