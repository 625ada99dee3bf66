//! Lists of nodes, such as somebody's removal order.

use super::fields::{Separator, is_comment, without_guard};
use super::source::{Source, excerpt};
use crate::{Labels, Node, Result};
use std::path::Path;

/// The names under which a table's column of labels is found, in order of preference.
pub(super) const COLUMN_NAMES: [&str; 4] = ["node", "label", "id", "name"];

/// Nodes read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeList {
    /// The nodes, distinct and in the file's order.
    pub nodes: Vec<Node>,
    /// What was assumed in reading them.
    pub notes: Vec<String>,
}

/// Reads distinct nodes by their `labels`: one a line, a table with a `node` column, or the JSON
/// result of a dismantling. `-` is standard input.
pub fn read_nodes(path: impl AsRef<Path>, labels: &Labels) -> Result<NodeList> {
    parse(&Source::open(path.as_ref())?, labels)
}

pub(super) fn parse(source: &Source, labels: &Labels) -> Result<NodeList> {
    let find = labels.finder();
    let mut list = NodeList { nodes: Vec::new(), notes: source.notes.clone() };
    let mut is_listed = vec![false; labels.len()];
    let mut add = |line: Option<usize>, label: &str| {
        let fault = |what| source.error(line, format!("{} {what}", excerpt(label)));
        let node = find(label).ok_or_else(|| fault("is not a node of the network"))?;
        if std::mem::replace(&mut is_listed[node as usize], true) {
            return Err(fault("is listed twice"));
        }
        list.nodes.push(node);
        Ok(())
    };

    if let Some(removals) = removals_in_json(&source.text) {
        removals.iter().try_for_each(|label| add(None, label))?;
        return Ok(list);
    }
    // A label may itself start with a comment sign.
    let rows = source.lines().filter(|(_, line)| !is_comment(line) || find(line.trim_ascii()).is_some());
    let Some((_, first)) = rows.clone().next() else {
        return Err(source.error(None, "the file lists no nodes"));
    };
    let separator = Separator::detect(rows.clone().map(|(_, line)| line));
    let mut fields = Vec::new();
    let is_header = find(first.trim_ascii()).is_none() && separator.split(first, &mut fields).is_ok();
    let named = |name: &&str| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
    let column = COLUMN_NAMES.iter().find_map(named).filter(|_| is_header);

    for (number, line) in rows.skip(usize::from(column.is_some())) {
        let whole = line.trim_ascii();
        if column.is_none() && find(whole).is_some() {
            add(Some(number), whole)?;
            continue;
        }
        separator.split(line, &mut fields).map_err(|cause| source.error(number, cause))?;
        let mut filled = fields.iter().filter(|field| !field.is_empty());
        match (column, filled.next(), filled.next()) {
            (_, None, _) => {}
            (Some(0), Some(_), Some(_)) if separator == Separator::Blanks && find(whole).is_some() => {
                add(Some(number), whole)?
            }
            (Some(column), ..) => add(Some(number), without_guard(fields.get(column).map_or("", |field| field)))?,
            (None, Some(only), None) => add(Some(number), only)?,
            (None, Some(label), Some(_)) if find(label).is_some() => {
                return Err(source.error(number, "there are several columns; name the one with the labels \"node\""));
            }
            (None, ..) => add(Some(number), whole)?,
        }
    }
    Ok(list)
}

pub(super) fn removals_in_json(text: &str) -> Option<Vec<String>> {
    #[derive(serde::Deserialize)]
    struct Dismantling {
        removals: Vec<String>,
    }
    let is_object = text.trim_ascii_start().starts_with('{');
    is_object.then(|| serde_json::from_str::<Dismantling>(text).ok())?.map(|result| result.removals)
}
