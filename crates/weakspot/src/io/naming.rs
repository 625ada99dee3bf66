//! Settling what the nodes are called, once a file is parsed.

use super::source::Source;
use super::text::excerpt;
use super::{Parsed, ReadOptions, lists};
use crate::graph::Interner;
use crate::message::{Message, flag, message};
use crate::{Error, Labels, Result};
use std::collections::HashMap;
use std::path::Path;
use unicode_normalization::UnicodeNormalization;

/// Larger networks are made by programs, which spell each label one way.
const MAX_NODES_PROOFREAD: usize = 200_000;

/// What R, pandas and spreadsheets write for a missing value.
const MISSING_VALUES: [&str; 9] = ["NA", "NaN", "nan", "<NA>", "NULL", "null", "None", "#N/A", "\\N"];

/// Joins the node table, chooses the labels, and notes those that look like mistakes.
pub(super) fn settle<'s>(
    parsed: &mut Parsed,
    path: &Path,
    node_tables: impl Iterator<Item = &'s Source>,
    options: &ReadOptions,
) -> Result<()> {
    let fault = |cause: Message| Error::malformed(path, None, cause);
    parsed.attributes.len = parsed.labels.len();
    let mut ids = None;
    if parsed.prefers_names && options.node_label.is_none() {
        ids = take_usual_names(parsed);
    }
    for table in node_tables {
        lists::join_node_table(table, parsed, ids.as_ref())?;
    }
    if parsed.labels.len() == 0 {
        let hints = parsed.notes.iter().filter(|note| note.to_string().contains("--comments"));
        return Err(fault(
            hints.fold("the file has no nodes".into(), |cause: Message, hint| message!("{}; {}", cause, *hint)),
        ));
    }
    if let Some(name) = options.node_label.as_deref() {
        match labels_from(parsed, name) {
            Some(Ok(labels)) => drop(relabel(parsed, labels)),
            None if name.eq_ignore_ascii_case("id") => {}
            Some(Err(cause)) => return Err(fault(message!("{}: {cause}", flag("node-label")))),
            None => {
                return Err(fault(message!(
                    "{} {}: {}",
                    flag("node-label"),
                    excerpt(name),
                    parsed.attributes.listing()
                )));
            }
        }
    }
    if parsed.labels.len() <= MAX_NODES_PROOFREAD {
        proofread(&parsed.labels, &mut parsed.notes);
    }
    Ok(())
}

/// Labels the nodes by `name` or `label` if either tells them apart, and returns the ids that they had.
fn take_usual_names(parsed: &mut Parsed) -> Option<Labels> {
    let mut obstacle = None;
    for name in ["label", "name"] {
        match labels_from(parsed, name) {
            Some(Ok(labels)) if labels.iter().eq(parsed.labels.iter()) => {}
            Some(Ok(labels)) => {
                parsed
                    .notes
                    .push(message!("nodes are called by their {name}; {} keeps the file's ids", flag("node-label id")));
                return Some(relabel(parsed, labels));
            }
            Some(Err(cause)) => obstacle = Some(cause),
            None => {}
        }
    }
    parsed.notes.extend(obstacle.map(|cause| format!("nodes are called by their ids, since {cause}").into()));
    None
}

/// The values of the attribute `name` as labels, or why they cannot be. `None` without that attribute.
fn labels_from(parsed: &Parsed, name: &str) -> Option<Result<Labels, String>> {
    let mut interner = Interner::new(0);
    for (node, value) in (0..).zip(parsed.attributes.values(name)?) {
        let Some(value) = value else {
            return Some(Err(format!("node {} has no {name}", excerpt(&parsed.labels.get(node)))));
        };
        if interner.node(value) != node {
            return Some(Err(format!("two nodes have the {name} {}", excerpt(value))));
        }
    }
    Some(Ok(interner.finish()))
}

/// Returns the old labels, which also become the attribute `id`.
fn relabel(parsed: &mut Parsed, labels: Labels) -> Labels {
    let ids = std::mem::replace(&mut parsed.labels, labels);
    if parsed.attributes.names().all(|name| name != "id") {
        (0..).zip(ids.iter()).for_each(|(node, id)| parsed.attributes.set(node, "id", &id));
    }
    ids
}

/// Labels are never merged, but a pair such as `Bonn` and `bonn`, or `7` and `7.0`, is worth a look.
fn proofread(labels: &Labels, notes: &mut Vec<Message>) {
    let mut by_plain_form = HashMap::with_hasher(foldhash::fast::RandomState::default());
    let mut pairs = Vec::new();
    if labels.iter().any(|label| crate::graph::canonical_number(&label).is_none()) {
        for label in labels.iter() {
            let text = label.trim().trim_end_matches('.');
            let text = if text.is_ascii() { text.to_ascii_lowercase() } else { text.to_lowercase().nfkc().collect() };
            let whole = text.strip_suffix(".0").unwrap_or(&text);
            let is_digits = whole.bytes().all(|byte| byte.is_ascii_digit());
            let plain = if is_digits { whole.trim_start_matches('0').to_owned() } else { text };
            pairs.extend(by_plain_form.insert(plain, label.clone()).map(|earlier| (earlier, label)));
        }
    }
    notes.extend(pairs.first().map(|(a, b)| {
        let (count, a, b) = (pairs.len(), excerpt(a), excerpt(b));
        format!("labels that differ only in spelling, kept as separate nodes: {count} (first {a} and {b})").into()
    }));
    let missing = labels.iter().find(|label| MISSING_VALUES.contains(&&**label));
    notes.extend(missing.map(|label| format!("{label:?} was read as a node, not as a missing value").into()));
}
