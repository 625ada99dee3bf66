//! Text in rows and fields: edge lists, adjacency matrices and lists, and SIF.
//!
//! These formats have no marks, so the first rows decide how a file is split, which of the formats it
//! is, and where its header and columns are. Each such guess leaves a note.

mod adjacency_list;
mod colon_list;
mod columns;
mod edge_columns;
mod edge_layout;
mod edge_list;
mod evidence;
mod fields;
mod header;
mod matrix;
mod preamble;
mod rows;
mod separator;
mod sif;

pub(super) use columns::column_flags;
pub(super) use edge_layout::{MODES, too_many_fields};
pub(super) use fields::{Separator, is_comment};
pub(super) use header::{commented_header, is_units};
pub(super) use matrix::not_square;
pub(super) use rows::{Row, Table};
pub(super) use separator::HEADER_SEARCH_ROWS;

use super::source::Source;
use super::text::{is_error_cell, not_a_label};
use super::{Format, Parsed, ReadOptions};
use crate::Result;
use crate::message::{Message, flag, message};

/// Parses `source` in the given one of this module's formats, or else in the one that fits.
pub(super) fn parse(source: &Source, format: Option<Format>, options: &ReadOptions) -> Result<(Format, Parsed)> {
    let mut options = options.clone();
    if format == Some(Format::Sif) || (format.is_none() && source.is_named(&["sif"])) {
        options.separator = options.separator.or(Some(sif::separator(source)));
    }
    let table = Table::new(source, &options)?;
    let is_all_guessed = format.is_none() && options.header != Some(false) && !options.names_a_column();
    if let Some(line) = is_all_guessed.then(|| matrix::header_without_rows(&table)).flatten() {
        let advice = message!("{} reads it as data", flag("no-header"));
        return Err(source.error(line, message!("this looks like the header of a matrix that has no rows; {}", advice)));
    }
    let (format, note) = format.map_or_else(|| detect(&table, &options), |format| (format, None));
    let is_a_last_resort = format == Format::EdgeList && options.format.is_none() && !options.names_a_column();
    if let Some(line) = is_a_last_resort.then(|| matrix::header_of_a_flawed_one(&table)).flatten() {
        let advice = message!(
            "{} shows which, and {} reads it as edges",
            flag("format adjacency-matrix"),
            flag("format edge-list")
        );
        return Err(
            source.error(line, message!("this looks like a matrix with a stray row, column or cell; {}", advice))
        );
    }
    if let Some(line) = is_a_last_resort.then(|| matrix::header_over_labelled_numbers(&table)).flatten() {
        let [matrix, edges] = ["adjacency-matrix", "edge-list"].map(|name| flag(&format!("format {name}")));
        return Err(source.error(
            line,
            message!(
                "this could be a matrix of two kinds of node, for {}; or edges after an index, for {}",
                matrix,
                edges
            ),
        ));
    }
    let mut parsed = match format {
        Format::AdjacencyMatrix => matrix::parse(&table, &options),
        Format::AdjacencyList if colon_list::fits(&table) => colon_list::parse(&table, &options),
        Format::AdjacencyList => adjacency_list::parse(&table, &options),
        Format::Sif => sif::parse(&table, &options),
        _ => edge_list::parse(&table, &options),
    }?;
    if let Some(label) = parsed.labels.iter().find(|label| is_error_cell(label)) {
        return Err(source.error_at(source.text.find(&*label).unwrap_or(0), not_a_label(&label)));
    }
    parsed.is_guessed |= note.is_some();
    parsed.notes.splice(..0, note);
    Ok((format, parsed))
}

fn detect(table: &Table, options: &ReadOptions) -> (Format, Option<Message>) {
    let guessed =
        |format, what: &str| (format, Some(message!("read as {what}; {} overrides", flag("format edge-list"))));
    const NEIGHBOURS: &str = "an adjacency list, with a node and its neighbours on each line";
    let has_header = header::with_named_ends(&table.top).is_some();
    if options.names_a_column() || table.top.is_empty() {
        (Format::EdgeList, None)
    } else if table.source.is_named(&["adjlist", "lgl"]) {
        (Format::AdjacencyList, None)
    } else if colon_list::fits(table) || adjacency_list::is_from_networkx(table) {
        guessed(Format::AdjacencyList, NEIGHBOURS)
    } else if matrix::fits(table) {
        guessed(Format::AdjacencyMatrix, "an adjacency matrix")
    } else if options.header == Some(true) || table.source.has_header || (has_header && !sif::overrules_header(table)) {
        (Format::EdgeList, None)
    } else if table.source.is_named(&["sif"]) && table.top.iter().all(|row| row.fields.len() != 2) {
        (Format::Sif, None)
    } else if sif::fits(table) {
        guessed(Format::Sif, "SIF, with a node, a relation and its targets on each line")
    } else if adjacency_list::fits(table) {
        guessed(Format::AdjacencyList, NEIGHBOURS)
    } else {
        (Format::EdgeList, None)
    }
}

/// How often something happened, and on which line first.
#[derive(Default)]
pub(super) struct Tally {
    count: usize,
    first_line: usize,
}

impl Tally {
    pub(super) fn add(&mut self, line: usize) {
        self.first_line = if self.count == 0 { line } else { self.first_line };
        self.count += 1;
    }

    pub(super) fn note(&self, what: impl Into<Message>) -> Option<Message> {
        let (Self { count, first_line }, what): (_, Message) = (self, what.into());
        (*count > 0).then(|| message!("{}: {count} (first on line {first_line})", what))
    }
}
