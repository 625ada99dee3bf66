//! Edge lists: one edge a line, separated by blanks, tabs, commas, semicolons or bars.

use super::Parsed;
use super::fields::{Separator, is_comment, is_number};
use super::source::{Source, excerpt};
use crate::Result;
use crate::graph::Interner;
use std::borrow::Cow;

/// The usual names of the two ends, in lower case and without punctuation.
const END_NAMES: &[(&str, &str)] = &[
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("source", "destination"),
    ("origin", "destination"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("id1", "id2"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnode", "tonode"),
    ("fromnodeid", "tonodeid"),
    ("frombus", "tobus"),
    ("bus0", "bus1"),
    ("protein1", "protein2"),
];

/// A header is looked for this far down, below any title.
const HEADER_SEARCH_LINES: usize = 10;

/// Where the edges are.
struct Layout {
    separator: Separator,
    /// The line of the header, or 0.
    header_line: usize,
    ends: [usize; 2],
}

pub(super) fn parse(source: &Source) -> Result<Parsed> {
    let mut notes = Vec::new();
    let rows = source.lines().filter(|(_, line)| !is_comment(line));
    let layout = Layout::detect(rows.clone(), &mut notes);
    let mut interner = Interner::new(source.text.len());
    let (mut edges, mut fields) = (Vec::new(), Vec::new());
    let (mut first_wide_line, mut lone_nodes) = (None, (0, 0));

    for (number, line) in rows.skip_while(|&(number, _)| number <= layout.header_line) {
        layout.separator.split(line, &mut fields).map_err(|cause| source.error(number, cause))?;
        if fields.len() == 1 && layout.separator == Separator::Byte(b'\t') && fields[0].split(' ').all(is_number) {
            // Numbers hold no spaces, so a stray space can only be a separator.
            Separator::Blanks.split(line, &mut fields).map_err(|cause| source.error(number, cause))?;
        }
        let (Some(a), Some(b)) = (fields.get(layout.ends[0]), fields.get(layout.ends[1])) else {
            return Err(source.error(number, format!("an edge needs two nodes, but the line is {}", excerpt(line))));
        };
        if fields.len() > 2 && fields[2..].iter().any(|field| !field.is_empty()) {
            first_wide_line.get_or_insert(number);
            layout.check_extra_fields(&fields[2..]).map_err(|cause| source.error(number, cause))?;
        }
        match (a.is_empty(), b.is_empty()) {
            (false, false) => edges.push((interner.node(a), interner.node(b))),
            (true, true) => {}
            (a_is_empty, _) => {
                interner.node(if a_is_empty { b } else { a });
                lone_nodes = (lone_nodes.0 + 1, if lone_nodes.0 == 0 { number } else { lone_nodes.1 });
            }
        }
    }
    if let Some(line) = first_wide_line {
        notes.push(format!("columns other than the two ends, such as weights, were ignored (first on line {line})"));
    }
    if let (count @ 1.., line) = lone_nodes {
        notes.push(format!("rows with one end empty, read as a node without an edge: {count} (first on line {line})"));
    }
    Ok(Parsed { labels: interner.finish(), edges, notes })
}

impl Layout {
    fn detect<'a>(rows: impl Iterator<Item = (usize, &'a str)> + Clone, notes: &mut Vec<String>) -> Self {
        let separator = Separator::detect(rows.clone().map(|(_, line)| line));
        let split = |(number, line)| {
            let mut fields = Vec::new();
            separator.split(line, &mut fields).ok().map(|()| (number, fields))
        };
        let top: Vec<_> = rows.take(HEADER_SEARCH_LINES).filter_map(split).collect();
        let named = top.iter().enumerate().find_map(|(index, (_, fields))| Some((index, named_ends(fields)?)));
        // Words above a table of numbers are a header, whatever they are.
        let numeric_ends = |fields: &[Cow<'_, str>]| fields.iter().take(2).filter(|field| is_number(field)).count();
        let words_over_numbers = || {
            let [(_, first), rest @ ..] = top.as_slice() else { return None };
            let is_header = first.len() >= 2 && numeric_ends(first) == 0 && rest.len() > 1;
            (is_header && rest.iter().all(|(_, fields)| numeric_ends(fields) == 2))
                .then(|| (0, if first[0].is_empty() && first.len() > 2 { [1, 2] } else { [0, 1] }))
        };
        let Some((index, ends)) = named.or_else(words_over_numbers) else {
            return Self { separator, header_line: 0, ends: [0, 1] };
        };
        let (header_line, names) = &top[index];
        let [a, b] = ends.map(|end| excerpt(&names[end]));
        let skipped = if index > 0 { "; the lines above it were skipped" } else { "" };
        notes.push(format!("line {header_line} was read as a header, with the ends in {a} and {b}{skipped}"));
        Self { separator, header_line: *header_line, ends }
    }

    /// Without a header, more than a weight and a time after the ends suggests another kind of file.
    fn check_extra_fields(&self, extra: &[Cow<'_, str>]) -> Result<(), String> {
        if self.header_line > 0 {
            return Ok(());
        }
        if extra.iter().filter(|field| !field.is_empty()).count() > 3 {
            return Err(format!(
                "there are {} columns and no header naming two of them source and target; \
                 adjacency lists and matrices are not read",
                extra.len() + 2
            ));
        }
        match extra.first() {
            Some(third)
                if self.separator == Separator::Blanks && !is_number(third) && !third.starts_with(['{', '#', '%']) =>
            {
                Err(format!(
                    "the third field, {}, is not a weight; put labels that hold spaces in quotes, \
                     or separate the columns with tabs or commas",
                    excerpt(third)
                ))
            }
            _ => Ok(()),
        }
    }
}

fn named_ends(fields: &[Cow<'_, str>]) -> Option<[usize; 2]> {
    let plain = |field: &Cow<'_, str>| field.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let names: Vec<String> = fields.iter().map(plain).collect();
    let column = |wanted: &str| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|(a, b)| Some([column(a)?, column(b)?]))
}
