//! The arguments that name a network and say how to read it.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::path::{Path, PathBuf};
use weakspot::io::{Format, ReadOptions};
use weakspot::request::{NetworkSource, parse};

#[derive(Args)]
pub(crate) struct NetworkArgs {
    /// The network: an edge list, CSV, xlsx, GraphML or another format, perhaps compressed; - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: ReadArgs,
}

impl NetworkArgs {
    pub(crate) fn source(&self) -> NetworkSource {
        self.reading.source(&self.file)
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
    #[arg(long, alias = "delimiter", value_name = "C", value_parser = parse::separator, help_heading = HEADING)]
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
    node_table: Option<PathBuf>,
    /// Call the nodes by this attribute, or by the file's own ids with id
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    node_label: Option<String>,
}

impl ReadArgs {
    pub(crate) fn source(&self, file: &Path) -> NetworkSource {
        let mut options = ReadOptions::default();
        (options.format, options.separator, options.two_mode) = (self.format, self.separator, self.two_mode);
        (options.source_column, options.target_column) = (self.source_column.clone(), self.target_column.clone());
        options.header = (self.header || self.no_header).then_some(self.header);
        options.comments = self.comments.as_deref().map(parse::comment_marks);
        (options.encoding, options.sheet) = (self.encoding.clone(), self.sheet.clone());
        (options.node_table, options.node_label) = (self.node_table.clone(), self.node_label.clone());
        NetworkSource::File(file.into(), options.into())
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(format.aliases());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| parse::format(&name))
}
