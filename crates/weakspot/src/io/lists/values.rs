//! A number for each node, such as its cost: from a table, or from an attribute.

use super::locate::{Located, finder};
use crate::io::ReadOptions;
use crate::io::column_names::plain;
use crate::io::numbers::{amount, doubtful_comma, is_number};
use crate::io::source::Source;
use crate::io::table::Table;
use crate::io::text::{excerpt, excerpts};
use crate::{Labels, Node, Result};
use std::path::Path;

/// Numbers read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Values {
    /// One for each node: finite, and at least 0.
    pub values: Vec<f64>,
    /// What was assumed in reading them.
    pub notes: Vec<String>,
}

/// Reads each node's `what`, such as "cost", from a table of labels and numbers, or a JSON object.
///
/// The numbers are in the column called `what`, or else in the only other column of numbers. A node without
/// one is an error, and so is an unknown or repeated label.
pub fn read_values(path: impl AsRef<Path>, labels: &Labels, what: &str) -> Result<Values> {
    let (source, find) = (Source::open(path.as_ref())?, finder(labels));
    let (mut values, mut notes) = (vec![None; labels.len()], source.plain_notes());
    let mut set = |label: &str, text: &str| {
        let node = find(label).ok_or_else(|| format!("{} is not a node of the network", excerpt(label)))?;
        let value = amount(text, what, || format!("node {}", excerpt(label)))?;
        values[node as usize].replace(value).map_or(Ok(()), |_| Err(format!("{} is listed twice", excerpt(label))))
    };
    if let Ok(object) = serde_json::from_str::<serde_json::Map<_, _>>(&source.text) {
        let mut members = object.iter();
        members
            .try_for_each(|(label, value)| set(label, value.to_string().trim_matches('"')))
            .map_err(|cause| source.error(None, cause))?;
    } else {
        source.check_line_lengths()?;
        let table = Table::new(&source, &ReadOptions::default())?;
        let Located { first_line, names, column, note } = Located::find(&table, &find);
        let (key, body) = (column.unwrap_or(0), &table.top[table.top.partition_point(|row| row.line < first_line)..]);
        let column = value_column(&names, key, body, what).map_err(|cause| source.error(None, cause))?;
        doubtful_comma(body.iter().map(|row| row.field(column)))
            .map_or(Ok(()), |cause| Err(source.error(None, cause)))?;
        notes.extend(note);
        notes.extend(
            names
                .get(column)
                .filter(|name| plain(name) != what)
                .map(|name| format!("the {what}s were read from {}", excerpt(name))),
        );
        let mut rows = table.rows_from(first_line);
        while let Some(row) = rows.next() {
            if !row.is_comment || find(row.field(key)).is_some() {
                let taken = row.fault.map_or_else(|| set(row.field(key), row.field(column)), |fault| Err(fault.into()));
                taken.map_err(|cause| source.error(row.line, cause))?;
            }
        }
    }
    let present = |(node, value): (Node, Option<f64>)| {
        value.ok_or_else(|| source.error(None, format!("node {} has no {what}", excerpt(&labels.get(node)))))
    };
    Ok(Values { values: (0..).zip(values).map(present).collect::<Result<_>>()?, notes })
}

fn value_column(names: &[String], key: usize, body: &[crate::io::table::Row], what: &str) -> Result<usize, String> {
    let others = || (0..names.len()).filter(|&column| column != key && !names[column].is_empty());
    let is_numeric = |&column: &usize| 2 * body.iter().filter(|row| is_number(row.field(column))).count() > body.len();
    let named = others().find(|&column| plain(&names[column]).trim_end_matches('s') == what);
    match (named, &others().collect::<Vec<_>>()[..], &others().filter(is_numeric).collect::<Vec<_>>()[..]) {
        (Some(column), ..) | (_, &[column], _) | (_, _, &[column]) => Ok(column),
        _ if names.is_empty() && body.iter().all(|row| row.fields.len() <= 2) => Ok(1),
        _ if names.is_empty() => Err(format!("there are several columns; name them \"node\" and \"{what}\"")),
        _ => Err(format!("none of the columns {} is called \"{what}\"", excerpts(names))),
    }
}
