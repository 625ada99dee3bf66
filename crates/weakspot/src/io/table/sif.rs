//! Cytoscape's simple interaction format: a node, a relation, and any number of targets on each line.

use super::rows::Table;
use crate::Result;
use crate::graph::Interner;
use crate::io::numbers::is_number;
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{EdgeData, Parsed, ReadOptions};
use std::collections::HashSet;

/// The relations of Cytoscape's manual, and the arrows that people type.
const RELATIONS: &[&str] = &["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "--", "<->", "-", "→", "interacts"];

/// If there is a tab anywhere, only tabs separate.
pub(super) fn separator(source: &Source) -> char {
    if source.text.contains('\t') { '\t' } else { ' ' }
}

/// Whether the second column holds a few words that are no nodes, and the others share labels.
pub(super) fn fits(table: &Table) -> bool {
    let links = || table.top.iter().filter(|row| row.fields.len() > 1);
    let relations: HashSet<&str> = links().map(|row| row.field(1)).collect();
    let sources: HashSet<&str> = links().map(|row| row.field(0)).collect();
    let targets: HashSet<&str> = links().flat_map(|row| row.filled().skip(2)).collect();
    let is_relation = |word: &&str| !is_number(word) && !sources.contains(word) && !targets.contains(word);
    let are_known = relations.iter().all(|word| RELATIONS.contains(word));
    let are_few = 2 * relations.len() <= links().count() && !sources.is_disjoint(&targets);
    // Even rows of more than three fields are a table with attributes.
    let widths: HashSet<usize> = links().map(|row| row.fields.len()).collect();
    !relations.is_empty()
        && !widths.contains(&2)
        && (widths.contains(&3) || widths.len() > 1)
        && relations.iter().all(is_relation)
        && (are_known || (are_few && !targets.iter().all(|target| is_number(target))))
        && (are_known || links().take(1).all(|first| links().filter(|row| row.field(1) == first.field(1)).count() > 1))
}

/// Whether the first row is a statement like the others, though its labels, such as BRCA1 and BRCA2, resemble a header.
pub(super) fn overrules_header(table: &Table) -> bool {
    let relation = table.top[0].field(1);
    let recurs = table.top[1..].iter().any(|row| row.field(1) == relation);
    table.top[0].fields.len() > 2
        && (RELATIONS.contains(&relation) || recurs)
        && (table.source.is_named(&["sif"]) || fits(table))
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Parsed> {
    let (mut interner, mut edges) = (Interner::new(0), Vec::new());
    let mut data = EdgeData::new(options);
    let header = table.top.first().filter(|_| options.header == Some(true));
    table.rows_from(header.map_or(1, |row| row.line + 1)).each(|row| {
        if row.filled().count() == 2 {
            return Err(format!("expected a node, a relation and a target, found {}", excerpt(row.text.trim())).into());
        }
        let node = interner.node(row.filled().next().unwrap_or_default());
        for target in row.filled().skip(2) {
            data.set(edges.len(), "interaction", row.filled().nth(1).unwrap_or_default());
            edges.push((node, interner.node(target)));
        }
        Ok(())
    })?;
    let ignored = if data.is_kept { "directions" } else { "kinds and directions" };
    Ok(Parsed::new(interner.finish(), edges, data, vec![format!("the {ignored} of the relations were ignored").into()]))
}
