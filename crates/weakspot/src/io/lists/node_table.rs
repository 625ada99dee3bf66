//! A table with a row for each node, joined to a network as its attributes.

use super::locate::{Located, TOTALS_SKIPPED, finder, is_total_row};
use crate::graph::Interner;
use crate::io::source::Source;
use crate::io::table::{Table, Tally};
use crate::io::text::{excerpt, is_error_cell, not_a_label};
use crate::io::{Parsed, ReadOptions};
use crate::message::message;
use crate::{Labels, Node, Result};

/// Rows are matched by label, or by the `ids` that the labels replaced. A row that matches no node adds one.
pub(in crate::io) fn join_node_table(source: &Source, parsed: &mut Parsed, ids: Option<&Labels>) -> Result<()> {
    source.check_line_lengths()?;
    let table = Table::new(source, &ReadOptions::default())?;
    let matches = |labels: &Labels| {
        let find = finder(labels);
        let located = Located::find(&table, &find);
        let column = located.column.unwrap_or(0);
        (table.top.iter().filter(|row| find(row.field(column)).is_some()).count(), located)
    };
    let keys = [Some(&parsed.labels), ids].into_iter().flatten().map(|keys| (matches(keys), keys));
    let ((matched, located), keys) =
        keys.min_by_key(|((count, _), _)| std::cmp::Reverse(*count)).expect("there are labels");
    let Located { first_line, ref names, column: Some(key), ref note } = located else {
        return Err(source.error(None, "a node table needs a header, with the labels under \"id\" or \"node\""));
    };
    if matched == 0 && parsed.labels.len() > 0 {
        return Err(source.error(None, format!("no row names a node of the network under {}", excerpt(&names[key]))));
    }

    let (find, mut all) = (finder(keys), Interner::new(0));
    parsed.labels.iter().for_each(|label| _ = all.node(&label));
    let (mut has_row, mut added) = (vec![false; all.len()], Tally::default());
    let mut totals = Tally::default();
    let mut rows = table.rows_from(first_line);
    while let Some(row) = rows.next() {
        let (label, fault) = (row.field(key), |cause: String| source.error(row.line, cause));
        let node: Node = match (find(label), row.fault) {
            (None, _) if is_error_cell(label) => return Err(fault(not_a_label(label))),
            (None, _) if row.is_comment => continue,
            (None, _) if is_total_row(row, label) => {
                totals.add(row.line);
                continue;
            }
            (_, Some(cause)) => return Err(fault(cause.into())),
            (Some(node), _) => node,
            (None, _) if label.is_empty() => return Err(fault(format!("the row has no {}", excerpt(&names[key])))),
            (None, _) => {
                added.add(row.line);
                all.node(label)
            }
        };
        located.check_width(row).map_err(fault)?;
        has_row.resize(all.len(), false);
        if std::mem::replace(&mut has_row[node as usize], true) {
            return Err(fault(format!("{} is listed twice", excerpt(label))));
        }
        for (column, (name, value)) in names.iter().zip(&row.fields).enumerate() {
            if column != key && !name.is_empty() {
                parsed.attributes.set(node, name, value.trim());
            }
        }
    }
    drop(find);
    parsed.attributes.set_from_table(table.has_semicolons(), |name| names.iter().any(|found| found == name));
    let missing = has_row.iter().filter(|&&has| !has).count();
    let notes = source
        .notes
        .iter()
        .cloned()
        .chain(note.clone().map(Into::into))
        .chain(added.note("nodes without edges, added"));
    let notes = notes
        .chain(totals.note(TOTALS_SKIPPED))
        .chain((missing > 0).then(|| format!("nodes of the network without a row: {missing}").into()));
    parsed.notes.extend(notes.map(|note| message!("{}: {}", source.path.display().to_string(), note)));
    parsed.attributes.len = all.len();
    parsed.labels = all.finish();
    Ok(())
}
