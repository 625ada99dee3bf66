//! Edge lists and edge tables: one edge a row.

use super::Tally;
use super::columns::{self, Ends};
use super::edge_columns::EdgeColumns;
use super::edge_layout::{Layout, MODES, doubt_about_the_first_row};
use super::fields::Separator;
use super::header::column_named;
use super::rows::{Row, Rows, Table};
use crate::graph::Interner;
use crate::io::column_names::{is_total, plain};
use crate::io::limits::check_memory_for;
use crate::io::numbers::is_number;
use crate::io::text::{excerpt, excerpts, is_error_cell, without_guard};
use crate::io::{DIRECTION_IGNORED, EdgeData, Parsed, ReadOptions, applying};
use crate::message::{Message, flag, message};
use crate::{Node, Result};
use std::borrow::Cow;

/// Rows are split on one thread while the ends of this many before them are numbered on another.
const BATCH_ROWS: usize = 1 << 14;

/// Past this many nodes, the memory is checked each time that they grow by a quarter.
const UNCHECKED_NODES: usize = 1 << 20;

/// Ends that are yet to be numbered, two for each row.
#[derive(Default)]
struct Batch<'a> {
    ends: Vec<Cow<'a, str>>,
    /// The rows that only name a node, twice.
    lone_rows: Vec<usize>,
}

/// What the rows so far hold, and what was odd about them.
#[derive(Default)]
struct Reader<'a> {
    batch: Batch<'a>,
    num_edges: usize,
    data: EdgeData,
    /// `None` unless the links are kept.
    columns: Option<EdgeColumns>,
    /// Rows with one end since the last edge, and whether each reads as a remark. At the end those are a footer.
    lone: Vec<(usize, Cow<'a, str>, bool)>,
    lone_rows: Tally,
    wide_rows: Tally,
    overlong_rows: Tally,
    marked_edges: Tally,
    marked_comments: Tally,
    repeated_headers: Tally,
    endless_rows: Tally,
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Parsed> {
    let mut notes = Vec::new();
    let layout = Layout::detect(table, options, &mut notes)?;
    let columns = options.keep_links.then(|| EdgeColumns::of(&layout));
    let mut reader = Reader { data: EdgeData::new(options), columns, ..Reader::default() };
    let (mut rows, mut full) = (table.rows_from(layout.first_line), Batch::default());
    let (mut interner, mut edges) = (Interner::new(table.source.text.len() / 4), Vec::new());
    // Doubling would briefly hold the list twice. An edge takes at least four bytes, so blank lines count for little.
    let lines =
        (memchr::memchr_iter(b'\n', table.source.text.as_bytes()).count() + 1).min(table.source.text.len() / 4 + 1);
    check_memory_for(0, lines).map_err(|cause| table.source.error(None, cause))?;
    edges.reserve_exact(lines);
    let mut checked_nodes = UNCHECKED_NODES;
    loop {
        let (has_more, ()) = rayon::join(|| reader.fill(&mut rows, &layout), || full.number(&mut interner, &mut edges));
        if !has_more.map_err(|(line, cause)| table.source.error(line, cause))? {
            break;
        }
        if interner.len() > checked_nodes {
            checked_nodes += checked_nodes / 4;
            check_memory_for(checked_nodes, 0).map_err(|cause| table.source.error(None, cause))?;
        }
        std::mem::swap(&mut full, &mut reader.batch);
    }
    notes.extend(reader.finish(&layout));
    reader.batch.number(&mut interner, &mut edges);
    reader.data.attributes.set_from_table(table.has_semicolons(), |_| true);
    let mut parsed = Parsed::new(interner.finish(), edges, reader.data, notes);
    let is_open = layout.names.is_empty() && options.header.is_none() && !options.names_a_column();
    let doubt = is_open.then(|| doubt_about_the_first_row(&layout, &parsed.edges)).flatten();
    parsed.is_guessed = layout.is_guessed || doubt.is_some();
    parsed.notes.extend(doubt);
    parsed.notes.extend(super::preamble::notes(table, parsed.edges.len()));
    let is_directed =
        |row: &Row| column_named(&layout.names, "type").is_some_and(|at| plain(row.field(at)) == "directed");
    parsed.notes.extend(layout.body.iter().any(is_directed).then(|| DIRECTION_IGNORED.into()));
    let broken = parsed.labels.iter().take(1_000_000).find(|label| label.contains('\n'));
    parsed.notes.extend(broken.map(|label| format!("a label in quotes spans lines: {}", excerpt(&label)).into()));
    Ok(parsed)
}

impl Batch<'_> {
    /// Empties the batch into `edges`.
    fn number(&mut self, interner: &mut Interner, edges: &mut Vec<(Node, Node)>) {
        let (mut first_end, mut row, mut lone_rows) = (None, 0, self.lone_rows.drain(..).peekable());
        for ends in self.ends.chunks(Interner::BATCH) {
            interner.all(ends, |node| match first_end.take() {
                None => first_end = Some(node),
                Some(first) => {
                    if lone_rows.next_if_eq(&row).is_none() {
                        edges.push((first, node));
                    }
                    row += 1;
                }
            });
        }
        self.ends.clear();
    }
}

impl<'a> Reader<'a> {
    /// Reads rows until the batch is full, and says whether more may follow. A fault comes with its line.
    fn fill(&mut self, rows: &mut Rows<'a>, layout: &Layout) -> Result<bool, (usize, Message)> {
        while self.batch.ends.len() < 2 * BATCH_ROWS {
            let Some(row) = rows.next() else { return Ok(false) };
            self.take(row, layout).map_err(|cause| (row.line, cause))?;
        }
        Ok(true)
    }

    #[inline]
    fn take(&mut self, row: &mut Row<'a>, layout: &Layout) -> Result<(), Message> {
        if row.is_comment && !is_error_cell(row.field(0)) {
            match (layout.could_be_an_edge(row), layout.takes_marked_rows) {
                (true, true) => self.marked_edges.add(row.line),
                (true, false) => {
                    self.marked_comments.add(row.line);
                    return Ok(());
                }
                (false, _) => return Ok(()),
            }
        }
        row.fault.map_or(Ok(()), Err)?;
        if row.fields.len() == 1 && layout.separator == Separator::Byte(b'\t') && row.field(0).split(' ').all(is_number)
        {
            // Numbers hold no spaces, so a stray space can only be a separator.
            Separator::Blanks.split(row.text, &mut row.fields)?;
        }
        if layout.names.first().is_some_and(|name| name == row.field(0))
            && row.filled().eq(layout.names.iter().filter(|name| !name.is_empty()))
            && !is_number(row.field(1))
        {
            self.repeated_headers.add(row.line);
            return Ok(());
        }
        if row.fields.len() > 2 && row.extent() > 2 && !layout.body.is_empty() {
            layout.check_extras(row)?;
            self.wide_rows.add(row.line);
            if row.extent() > layout.names.len() && !layout.names.is_empty() {
                self.overlong_rows.add(row.line);
            }
        }
        let mut ends = self.ends_of(row, layout)?;
        if let Some(column) = layout.node_column.filter(|_| ends.iter().all(|end| end.is_empty())) {
            ends[0] = row.field(column).to_owned().into();
        }
        if layout.has_guards {
            ends = ends.map(|end| without_guard(&end).to_owned().into());
        }
        if !layout.names.is_empty() && ends[0] == ends[1] && is_total(&ends[0]) {
            ends[1] = "".into();
        }
        if layout.is_two_mode {
            for (end, mode) in ends.iter_mut().zip(MODES).filter(|(end, _)| !end.is_empty()) {
                *end = format!("{mode}{end}").into();
            }
        }
        if let Some(columns) = self.columns.as_ref().filter(|_| ends.iter().all(|end| !end.is_empty())) {
            columns.store(row, self.num_edges, &mut self.data);
        }
        self.add(ends, row);
        Ok(())
    }

    #[inline]
    fn ends_of(&self, row: &mut Row<'a>, layout: &Layout) -> Result<[Cow<'a, str>; 2], Message> {
        let incomplete = |text: &str| {
            let advice = message!(
                "check the {}, or give {} if lines may list a lone node",
                flag("separator"),
                flag("format adjacency-list")
            );
            message!("an edge needs two nodes, but the line is {}; {}", excerpt(text.trim()), advice)
        };
        match layout.ends {
            Ends::Columns(columns) => {
                let is_short = columns[0].max(columns[1]) >= row.fields.len();
                // A transcript's rows stop at their last cell, and a footer has no separators.
                if is_short && !layout.is_transcript && !self.is_remark(row) {
                    return Err(incomplete(row.text));
                }
                Ok(columns.map(|column| row.fields.get_mut(column).map(std::mem::take).unwrap_or_default()))
            }
            Ends::Within(column) => {
                let relation = column_named(&layout.names, "interaction").map_or("", |column| row.field(column));
                let (a, b) = columns::within_name(row.field(column), relation)
                    .ok_or_else(|| format!("{} is not of the form \"A (relation) B\"", excerpt(row.field(column))))?;
                Ok([a, b].map(|end| end.to_owned().into()))
            }
        }
    }

    /// Whether a row that lacks an end reads as a remark or a total under the table.
    fn is_remark(&self, row: &Row) -> bool {
        let is_set_apart = row.follows_gap || self.lone.last().is_some_and(|&(_, _, is_remark)| is_remark);
        let start = plain(row.text);
        (is_set_apart && row.text.trim().contains(' '))
            || row
                .text
                .split(|c: char| !c.is_alphabetic())
                .find(|word| !word.is_empty())
                .is_some_and(|word| is_total(word) && row.filled().any(is_number))
            || ["total", "sum", "grandtotal"]
                .iter()
                .any(|word| start.starts_with(word) && !start[word.len()..].starts_with(char::is_alphabetic))
    }

    #[inline]
    fn add(&mut self, [a, b]: [Cow<'a, str>; 2], row: &Row) {
        match (a.is_empty(), b.is_empty()) {
            (false, false) => {
                if !self.lone.is_empty() {
                    self.add_lone_nodes();
                }
                self.batch.ends.extend([a, b]);
                self.num_edges += 1;
            }
            (true, true) => self.endless_rows.add(row.line),
            (a_is_empty, _) => self.lone.push((row.line, if a_is_empty { b } else { a }, self.is_remark(row))),
        }
    }

    fn add_lone_nodes(&mut self) {
        for (line, label, _) in self.lone.drain(..) {
            self.batch.lone_rows.push(self.batch.ends.len() / 2);
            self.batch.ends.extend([label.clone(), label]);
            self.lone_rows.add(line);
        }
    }

    /// Settles the last rows, and returns the notes.
    fn finish(&mut self, layout: &Layout) -> Vec<Message> {
        let mut notes = Vec::new();
        let mut footer = Tally::default();
        self.lone.extract_if(.., |(_, _, is_remark)| *is_remark).for_each(|(line, ..)| footer.add(line));
        self.add_lone_nodes();
        if self.wide_rows.count > 0 {
            let others = layout
                .names
                .iter()
                .enumerate()
                .filter(|&(column, name)| !layout.ends.contains(column) && !name.is_empty());
            let detail = match excerpts(others.map(|(_, name)| name)) {
                names if names.is_empty() => format!("first on line {}", self.wide_rows.first_line),
                names => names,
            };
            let ignored = format!("columns other than the two ends, such as weights, were ignored ({detail})");
            self.data.is_present = true;
            notes.extend(applying([self.data.note_or(&ignored)]));
        }
        let tallies = [
            self.lone_rows.note(match layout.node_column {
                Some(_) => "rows with an id and no ends, read as nodes without their other columns",
                None => "rows with one end empty, read as a node without an edge",
            }),
            self.endless_rows.note("rows with both ends empty, skipped"),
            self.overlong_rows.note("rows with more fields than the header, which may want quotes"),
            self.marked_edges.note(message!(
                "rows that start with # or %, read as edges unless {} says otherwise",
                flag("comments")
            )),
            self.marked_comments
                .note(message!("comments shaped like edges, skipped unless {} is given", flag("comments none"))),
            self.repeated_headers.note("repeats of the header, skipped"),
            footer.note("rows under the table, skipped as a footer"),
        ];
        notes.extend(tallies.into_iter().flatten());
        notes
    }
}
