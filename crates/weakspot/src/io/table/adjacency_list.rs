//! Adjacency lists: a node and its neighbours on each row, or on rows of their own under it.

use super::edge_columns::set_from_dictionary;
use super::fields::{Separator, is_dictionary, is_fraction};
use super::header::titles;
use super::rows::{Row, Table};
use crate::Result;
use crate::graph::Interner;
use crate::io::numbers::is_number;
use crate::io::text::excerpt;
use crate::io::{EdgeData, Parsed, ReadOptions, applying};
use std::collections::HashSet;

#[derive(PartialEq)]
enum Style {
    OneRow,
    /// NetworkX's multiline list: a node and its degree, then each neighbour with a dictionary.
    Counted,
    /// LGL: `# node`, then each neighbour with any weight.
    Headed,
}

fn style(table: &Table) -> Style {
    let is_neighbour = |row: &Row| row.fields.len() == 2 && is_dictionary(row.field(1));
    let is_heading = |line: &str| line.strip_prefix("# ").is_some_and(|name| !name.trim().contains(' '));
    let has_headings = || {
        let mut lines = table.source.lines().take(1000).map(|(_, line)| line);
        let is_short = |row: &Row| row.fields.len() == 1 || (row.fields.len() == 2 && is_fraction(row.field(1)));
        lines.next().is_some_and(is_heading)
            && (table.source.is_named(&["lgl"])
                || (lines.any(is_heading) && (table.top.iter().all(is_short) || has_whole_weights(table))))
    };
    if table.top.iter().any(is_neighbour) && table.top.iter().all(|row| row.fields.len() == 2) {
        Style::Counted
    } else if has_headings() {
        Style::Headed
    } else {
        Style::OneRow
    }
}

/// Whether rows of a label and a whole number are neighbours under headings, and not edges between comments.
///
/// They are if no node has a neighbour twice or has itself, and if the labels are words or also head other rows.
fn has_whole_weights(table: &Table) -> bool {
    let (mut heads, mut listed, mut labels) = (HashSet::new(), HashSet::new(), Vec::new());
    for (_, line) in table.source.lines().take(1000) {
        match line.split_ascii_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["#", head] if heads.insert(head) => listed = HashSet::from([head]),
            [label, weight] if label != "#" && is_number(weight) && listed.insert(label) => labels.push(label),
            _ => return false,
        }
    }
    labels.iter().any(|label| heads.contains(label)) || !labels.iter().any(|label| is_number(label))
}

/// NetworkX puts the time in a comment above its lists.
pub(super) fn is_from_networkx(table: &Table) -> bool {
    table.preamble.iter().any(|comment| comment.text.starts_with("# GMT "))
}

/// The rows below a title that is set apart. A lone first row may otherwise be a node.
fn body<'t>(table: &'t Table) -> &'t [Row<'t>] {
    let first = titles(&table.top);
    &table.top[if table.top.get(first).is_some_and(|row| row.follows_gap) { first } else { 0 }..]
}

/// Whether no two rows start alike, and the rows differ in length as those of an edge list do not.
pub(super) fn fits(table: &Table) -> bool {
    let rows = body(table);
    if style(table) != Style::OneRow || is_from_networkx(table) {
        return true;
    }
    let heads: HashSet<&str> = rows.iter().map(|row| row.field(0)).collect();
    let neighbours = || rows.iter().flat_map(|row| row.fields.iter().skip(1)).map(|field| &**field);
    let is_no_label = |field: &str| field.is_empty() || is_fraction(field) || field.starts_with(['{', '#', '%']);
    let is_mixed = heads.iter().all(|head| is_number(head)) && !neighbours().all(is_number);
    if rows.len() < 3 || heads.len() < rows.len() || neighbours().any(is_no_label) || is_mixed {
        return false;
    }
    let lengths: HashSet<usize> = rows[titles(rows)..].iter().map(|row| row.fields.len()).collect();
    let pairs: HashSet<(&str, &str)> =
        rows.iter().flat_map(|row| row.fields.iter().skip(1).map(|other| (row.field(0), &**other))).collect();
    let is_symmetric = pairs.iter().all(|&(a, b)| pairs.contains(&(b, a)));
    let later = || rows.iter().flat_map(|row| row.fields.iter().skip(2));
    let later_are_heads = 2 * later().filter(|field| heads.contains(&***field)).count() > later().count();
    // Ragged rows could also be labels with spaces, or a spreadsheet's optional columns.
    let is_padded = table.source.is_transcript || rows.iter().any(|row| row.text.trim_end().ends_with([',', ';']));
    let has_no_other_reading =
        if table.separator == Separator::Blanks { neighbours().all(is_number) } else { !is_padded };
    later().next().is_some()
        && ((is_symmetric && table.is_whole)
            || (lengths.len() > 2 && (later_are_heads || has_no_other_reading || lengths.contains(&1)))
            || (lengths.len() == 2 && later_are_heads && !later().all(|field| is_number(field))))
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Parsed> {
    let (mut interner, mut edges, mut notes) = (Interner::new(table.source.text.len() / 4), Vec::new(), Vec::new());
    let (rows, style) = (
        if options.header == Some(false) || is_from_networkx(table) { &table.top[..] } else { body(table) },
        style(table),
    );
    let first_line = rows.get(usize::from(options.header == Some(true))).map_or(usize::MAX, |row| row.line);
    let (mut head, mut data) = (0, EdgeData::new(options));
    match style {
        Style::OneRow => {
            notes.extend(
                (first_line > table.top.first().map_or(usize::MAX, |row| row.line))
                    .then(|| format!("the lines above line {first_line} were skipped").into()),
            );
            table.rows_from(first_line).each(|row| {
                let node = interner.node(row.filled().next().unwrap_or_default());
                edges.extend(row.filled().skip(1).map(|other| (node, interner.node(other))));
                Ok(())
            })?;
        }
        Style::Counted => {
            let mut remaining = 0;
            table.rows_from(first_line).each(|row| {
                let node = interner.node(row.field(0));
                if remaining == 0 {
                    let no_count = |_| format!("expected a node and its degree, found {}", excerpt(row.text));
                    (head, remaining) = (node, row.field(1).parse::<usize>().map_err(no_count)?);
                } else {
                    set_from_dictionary(&mut data, edges.len(), row.field(1));
                    edges.push((head, node));
                    remaining -= 1;
                }
                Ok(())
            })?;
            if remaining > 0 {
                return Err(table.source.error(None, "the file ends before the last node's neighbours do"));
            }
        }
        Style::Headed => {
            for (_, line) in table.source.lines() {
                let mut words = line.trim_start_matches('#').split_ascii_whitespace();
                let Some(node) = words.next().map(|label| interner.node(label)) else { continue };
                if line.starts_with('#') {
                    head = node
                } else {
                    words.next().inspect(|weight| data.set(edges.len(), "weight", weight));
                    edges.push((head, node))
                }
            }
        }
    }
    data.drop_mirror_images(&mut edges, 0);
    notes.extend(applying([data.note()]));
    Ok(Parsed::new(interner.finish(), edges, data, notes))
}
