//! Where the edges are in an edge table, and what else its rows may hold.

use super::columns::{self, Basis, Ends, Sample, column_flags};
use super::fields::{Separator, is_fraction};
use super::header::{Head, column_named, is_units};
use super::rows::{Row, Table};
use crate::graph::canonical_number;
use crate::io::column_names::named_ends;
use crate::io::numbers::is_number;
use crate::io::text::{GUARD_NOTICE, excerpt, excerpts};
use crate::io::{Format, ReadOptions};
use crate::message::{Message, flag, message};
use crate::{Node, Result};

/// The prefixes that keep the two kinds of node in a two-mode network apart.
pub(in crate::io) const MODES: [&str; 2] = ["L:", "R:"];

/// Where the edges are.
pub(super) struct Layout<'t> {
    pub(super) separator: Separator,
    pub(super) first_line: usize,
    /// Empty without a header.
    pub(super) names: Vec<String>,
    /// The first rows of data.
    pub(super) body: &'t [Row<'t>],
    pub(super) ends: Ends,
    /// Whether rows may have anything beside their ends without suggesting another kind of file.
    trusts_extras: bool,
    /// Whether a row that starts with a comment mark, such as a hashtag, is an edge if it has the right shape.
    pub(super) takes_marked_rows: bool,
    pub(super) is_two_mode: bool,
    pub(super) is_transcript: bool,
    /// Whether the content, and not the user or the names, chose anything but the first two fields of every row.
    pub(super) is_guessed: bool,
    /// In a table of both nodes and edges, the column of the nodes' ids.
    pub(super) node_column: Option<usize>,
    /// Whether the labels are guarded against spreadsheets.
    pub(super) has_guards: bool,
    /// The fields that the header names, or that every row has.
    pub(super) usual_width: usize,
}

impl<'t> Layout<'t> {
    pub(super) fn detect(table: &'t Table<'t>, options: &ReadOptions, notes: &mut Vec<Message>) -> Result<Self> {
        let mut head = Head::find(table, options)?;
        if head.header.is_none()
            && options.header.is_none()
            && !table.source.is_transcript
            && starts_with_counts(table, head.body)
        {
            let line = table.top[head.body].line;
            notes.push(message!(
                "line {line} was read as the numbers of nodes and edges; {} makes it an edge",
                flag("no-header")
            ));
            head.body += 1;
        }
        let (header_line, names) = head.header.unwrap_or_default();
        let mut body = &table.top[head.body..];
        let spread = (!table.is_whole).then_some(&table.spread[..]);
        let mut first_line = match head.body.checked_sub(1) {
            Some(above) => table.top[above].line + 1,
            None => header_line + 1,
        };
        let (ends, basis) = columns::choose(&names, &Sample { body, spread }, options)
            .map_err(|cause| table.source.error((header_line > 0).then_some(header_line), cause))?;

        let hint = if basis == Basis::Names { Message::default() } else { message!("; {} override", column_flags()) };
        let title = if head.has_title { "; the lines above it were skipped" } else { "" };
        let name = |column: usize| excerpt(names.get(column).map_or("", String::as_str));
        let place = match ends {
            Ends::Columns([a, b]) if names.is_empty() => format!("columns {} and {}", a + 1, b + 1),
            Ends::Columns([a, b]) => format!("{} and {}", name(a), name(b)),
            Ends::Within(column) => name(column),
        };
        if table.source.has_header && !names.is_empty() {
            // JSON records are as likely to be nodes as edges.
            if basis == Basis::Position
                && table.source.container == Some(Format::NodeLink)
                && !options.two_mode
                && !options.names_a_column()
            {
                return Err(table.source.error(
                    None,
                    message!("the ends are not among {}; {} name them", excerpts(&names), column_flags()),
                ));
            }
            let is_obvious = basis == Basis::Names
                && named_ends(&names)
                    .is_some_and(|named| named.is_sure && named.columns.iter().all(|&column| ends.contains(column)));
            notes.extend((!is_obvious).then(|| message!("the ends were read from {place}{}", hint)));
        } else if !names.is_empty() {
            notes.push(message!("line {header_line} was read as a header, with the ends in {place}{title}{}", hint));
        } else if !matches!(ends, Ends::Columns([0, 1])) {
            notes.push(message!("the ends were read from {place}{}", hint));
        }
        if let (Ends::Columns(keys), [first, rest @ ..]) = (ends, body)
            && !names.is_empty()
            && is_units(first, rest, &keys)
        {
            notes.push(format!("line {} was skipped as a row of units", first.line).into());
            (body, first_line) = (rest, first.line + 1);
        }
        if let (Some(first), true) = (body.first(), names.is_empty() && head.has_title) {
            notes.push(match options.header {
                Some(false) => format!("the lines above line {} were skipped as a title", first.line).into(),
                _ => message!(
                    "the lines above line {} were skipped as a title; {} keeps them",
                    first.line.to_string(),
                    flag("no-header")
                ),
            });
        }
        let is_two_mode = options.two_mode || super::preamble::says_two_mode(table);
        let [left, right] = MODES;
        notes.extend(
            is_two_mode.then(|| format!("a two-mode network: its two kinds of label start {left} and {right}").into()),
        );

        let is_even = body.iter().all(|row| row.fields.len() == body[0].fields.len());
        let has_values =
            body.iter().flat_map(|row| row.filled().skip(2)).any(|field| is_fraction(field) || !is_number(field));
        let is_plain = first_line
            <= 1 + usize::from(table.source.has_header) + table.preamble.last().map_or(0, |row| row.line)
            && matches!(ends, Ends::Columns([0, 1]));
        Ok(Self {
            is_guessed: basis != Basis::Names && !is_plain,
            node_column: node_column(&names, body, ends),
            has_guards: table.preamble.iter().any(|comment| comment.text.trim_end() == GUARD_NOTICE),
            usual_width: names.len().max(body.iter().map(|row| row.fields.len()).min().unwrap_or(0)),
            separator: table.separator,
            first_line,
            trusts_extras: !names.is_empty()
                || basis == Basis::Names
                || (basis == Basis::SharedLabels && has_values && (is_even || table.separator != Separator::Blanks)),
            takes_marked_rows: options.comments.is_none() && head.body > 0 && !names.is_empty(),
            names,
            body,
            ends,
            is_two_mode,
            is_transcript: table.source.is_transcript,
        })
    }

    /// Whether a comment has the shape of a row, as `#tag,user` has and `# a remark` has not.
    pub(super) fn could_be_an_edge(&self, comment: &Row) -> bool {
        let width = self.body.first().map_or(0, |row| row.fields.len()).max(self.names.len()).max(2);
        let follows_mark = comment.field(0).chars().nth(1).is_some_and(char::is_alphanumeric);
        follows_mark
            && comment.fault.is_none()
            && (2..=width).contains(&comment.extent())
            && comment.fields.len() >= width
    }

    /// Without a header, more than a weight and a time after the ends suggests another kind of file.
    pub(super) fn check_extras(&self, row: &Row) -> Result<(), Message> {
        let is_remark = |field: &str| field.starts_with(['{', '#', '%']);
        let known = if self.trusts_extras { self.names.len().max(self.body[0].fields.len()) } else { 2 };
        let first_unknown = row.field(known);
        let is_stray_word = || !first_unknown.is_empty() && !is_number(first_unknown) && !is_remark(first_unknown);
        if (self.separator == Separator::Blanks || (known == 2 && self.names.len() == 2)) && is_stray_word() {
            return Err(message!(
                "the {} field, {}, is not a weight; put labels that hold spaces or separators in quotes, \
                 or say how to read the file with {} or {}",
                if known == 2 { "third" } else { "extra" }.to_owned(),
                excerpt(first_unknown),
                flag("separator"),
                flag("format")
            ));
        }
        // A separator within a label shifts the fields after it. Only free text in the last column can absorb that.
        if self.names.len() > 2 && row.extent() > self.usual_width && !is_remark(row.field(self.usual_width)) {
            let last = self.usual_width - 1;
            let is_text = |other: &Row| other.fields.len() > self.usual_width || !is_number(other.field(last));
            if self.ends.contains(last) || is_number(row.field(self.usual_width)) || !self.body.iter().all(is_text) {
                return Err(too_many_fields(row, self.usual_width).into());
            }
        }
        if !self.trusts_extras && row.fields.len() > 5 && row.filled().take_while(|field| !is_remark(field)).count() > 5
        {
            return Err(message!(
                "there are {} columns and no header that names the ends; choose them with {}, \
                 or give {} or adjacency-matrix",
                row.extent().to_string(),
                column_flags(),
                flag("format adjacency-list")
            ));
        }
        Ok(())
    }
}

pub(in crate::io) fn too_many_fields(row: &Row, width: usize) -> String {
    format!(
        "the row has {} fields, but the header has {width}; put a label or number that holds a separator in quotes",
        row.extent()
    )
}

/// Neo4j exports one table, in which a row has either an id or two ends.
fn node_column(names: &[String], body: &[Row], ends: Ends) -> Option<usize> {
    let (Ends::Columns([a, b]), column) = (ends, column_named(names, "id")?) else { return None };
    let is_node = |row: &Row| row.field(a).is_empty() && row.field(b).is_empty();
    (body.iter().any(is_node) && body.iter().all(|row| is_node(row) != row.field(column).is_empty())).then_some(column)
}

/// Whether the first row is `nodes edges`, with just that many rows below it and that node the highest.
fn starts_with_counts(table: &Table, first: usize) -> bool {
    let Some([nodes, edges]) = table.top.get(first).and_then(|row| <&[_; 2]>::try_from(&row.fields[..]).ok()) else {
        return false;
    };
    let (Some(nodes), Some(edges @ 5..)) = (canonical_number(nodes), canonical_number(edges)) else { return false };
    let ends = table.top[first + 1..].iter().flat_map(|row| [row.field(0), row.field(1)]).map(canonical_number);
    let highest = ends.map(|end| end.unwrap_or(usize::MAX)).max().unwrap_or(0);
    let rows = || table.source.lines().filter(|&(line, text)| line > table.top[first].line && !super::is_comment(text));
    highest <= nodes && (!table.is_whole || highest + 1 >= nodes) && rows().take(edges + 1).count() == edges
}

/// A first row that was read as an edge may yet be a header, or the rows may be something else.
pub(super) fn doubt_about_the_first_row(layout: &Layout, edges: &[(Node, Node)]) -> Option<Message> {
    let (first, rest) = layout.body.split_first()?;
    let is_apart = || edges.len() > 2 && edges[0] == (0, 1) && edges[1..].iter().all(|&(a, b)| a.min(b) > 1);
    let has_words = !first.filled().any(is_number);
    if has_words && (named_ends(&first.fields).is_some() || is_apart()) {
        return Some(message!(
            "line {} was read as an edge; if it names the columns, give {}",
            first.line.to_string(),
            flag("header")
        ));
    }
    let heads: std::collections::HashSet<&str> = layout.body.iter().map(|row| row.field(0)).collect();
    let is_whole_number = |row: &Row| row.fields.len() < 3 || canonical_number(row.field(2)).is_some();
    let is_doubtful = rest.len() > 1
        && matches!(layout.ends, Ends::Columns([0, 1]))
        && heads.len() == layout.body.len()
        && rest.iter().all(is_whole_number)
        && rest.iter().any(|row| row.fields.len() > 2);
    is_doubtful.then(|| {
        message!(
            "no two rows start alike; if they start with an index give {}, or else perhaps {}",
            column_flags(),
            flag("format adjacency-list")
        )
    })
}
