//! Lists of pairs of nodes: links to remove, to protect, to price or to build.

use super::locate::finder;
use crate::io::ReadOptions;
use crate::io::column_names::{named_ends, plain};
use crate::io::numbers::{amount, doubtful_comma};
use crate::io::source::Source;
use crate::io::table::{HEADER_SEARCH_ROWS, Row, Table};
use crate::io::text::excerpt;
use crate::{Labels, Node, Result};
use std::path::Path;

/// Links read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkList {
    /// The two ends of each, in the file's order.
    pub links: Vec<(Node, Node)>,
    /// The cost of each, if they were asked for and the file has them.
    pub costs: Option<Vec<f64>>,
    /// What was assumed in reading them.
    pub notes: Vec<String>,
}

/// Reads pairs of `labels` from an edge table, or from a saved result that removes or adds links.
///
/// If `with_costs`, those are in the column called `cost`, or else in the only column beside the ends.
/// JSON has them as a list called `costs`.
pub fn read_links(path: impl AsRef<Path>, labels: &Labels, with_costs: bool) -> Result<LinkList> {
    #[derive(serde::Deserialize)]
    struct Saved {
        #[serde(alias = "add")]
        removals: Vec<(String, String)>,
        costs: Option<Vec<serde_json::Value>>,
    }
    let (source, find) = (Source::open(path.as_ref())?, finder(labels));
    let node = |label: &str| find(label).ok_or_else(|| format!("{} is not a node of the network", excerpt(label)));
    let mut list = LinkList { links: Vec::new(), costs: None, notes: source.plain_notes() };
    if let Ok(saved) = serde_json::from_str::<Saved>(&source.text) {
        let links = saved.removals.iter().map(|(a, b)| Ok((node(a)?, node(b)?)));
        let cost = |(index, (a, b)): (usize, &(String, String))| {
            let text = saved.costs.as_ref().and_then(|costs| costs.get(index)).map(ToString::to_string);
            amount(text.unwrap_or_default().trim_matches('"'), "cost", || link(a, b))
        };
        let costs =
            (with_costs && saved.costs.is_some()).then(|| saved.removals.iter().enumerate().map(cost).collect());
        let fault = |cause: String| source.error(None, cause);
        let links = links.collect::<Result<_, String>>().map_err(fault)?;
        return Ok(LinkList { links, costs: costs.transpose().map_err(fault)?, ..list });
    }
    source.check_line_lengths()?;
    let table = Table::new(&source, &ReadOptions::default())?;
    if source.lines().next().is_none() {
        return Err(source.error(None, "the file is empty"));
    }
    let is_a_link = |row: &Row| row.filled().filter(|cell| find(cell).is_some()).count() > 1;
    let above = table.top.iter().take(HEADER_SEARCH_ROWS).take_while(|row| !is_a_link(row));
    let header = above.clone().find(|row| named_ends(&row.fields).is_some());
    // A row that names one node is a mistake, and not a title.
    let title = above.take_while(|row| !row.filled().any(|cell| find(cell).is_some())).last();
    let last_skipped = header.or(title.filter(|_| table.top.iter().any(is_a_link)));
    list.notes.extend(
        last_skipped
            .filter(|_| header.is_none())
            .map(|row| format!("line {} and any above were skipped, as they name no node", row.line)),
    );
    let first_line = last_skipped.map_or(1, |row| row.line + 1);
    let body = &table.top[table.top.partition_point(|row| row.line < first_line)..];
    let ends = header.and_then(|row| named_ends(&row.fields)).map_or([0, 1], |ends| ends.columns);

    let name = |column: usize| last_skipped.map_or("", |row| row.field(column));
    let width = body.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let is_index = |column: usize| column == 0 && name(column).is_empty();
    let others: Vec<usize> =
        (0..width).filter(|&column| !ends.contains(&column) && !is_index(column) && with_costs).collect();
    let named =
        others.iter().copied().find(|&column| ["cost", "costs", "price"].contains(&plain(name(column)).as_str()));
    let cost_column = named.or(others.first().copied().filter(|_| others.len() == 1));
    match (named, cost_column) {
        (None, Some(column)) => list.notes.push(format!("the costs were read from column {}", column + 1)),
        (None, None) if !others.is_empty() => list.notes.push("no column is called \"cost\", so none was read".into()),
        _ => {}
    }
    if let Some(cause) = cost_column.and_then(|column| doubtful_comma(body.iter().map(move |row| row.field(column)))) {
        return Err(source.error(None, cause));
    }
    let (mut costs, mut rows) = (Vec::new(), table.rows_from(first_line));
    while let Some(row) = rows.next() {
        let [a, b] = ends.map(|column| row.field(column));
        if row.is_comment && find(a).is_none() {
            continue;
        }
        let mut take = || -> Result<(), String> {
            row.fault.map_or(Ok(()), Err)?;
            list.links.push((node(a)?, node(b)?));
            costs.extend(cost_column.map(|column| amount(row.field(column), "cost", || link(a, b))).transpose()?);
            Ok(())
        };
        take().map_err(|cause| source.error(row.line, cause))?;
    }
    Ok(LinkList { costs: cost_column.map(|_| costs), ..list })
}

fn link(a: &str, b: &str) -> String {
    format!("the link from {} to {}", excerpt(a), excerpt(b))
}
