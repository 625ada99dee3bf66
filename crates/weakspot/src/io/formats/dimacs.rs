//! The DIMACS challenges' formats for cliques, colouring, flows and shortest paths, and PACE's, which omits the `e`.

use super::{applying, numbered_node};
use crate::io::ReadOptions;
use crate::io::limits::check_declared_nodes;
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{Attributes, DIRECTION_IGNORED, EdgeData, Parsed};
use crate::{Labels, Result};

fn statements(source: &Source) -> impl Iterator<Item = (usize, &str)> {
    source.lines().filter(|(_, line)| !is_comment(line))
}

fn is_comment(line: &str) -> bool {
    line.trim_ascii_start().starts_with(['c', '%', '#'])
}

/// The kind, nodes and edges of `p edge 11 20`.
fn problem(line: &str) -> Option<(&str, usize, usize)> {
    match line.split_ascii_whitespace().take(6).collect::<Vec<_>>()[..] {
        ["p", "ocr", fixed, free, edges, ..] => {
            Some(("ocr", fixed.parse::<usize>().ok()?.checked_add(free.parse().ok()?)?, edges.parse().ok()?))
        }
        ["p", kind, nodes, edges, ..] => Some((kind, nodes.parse().ok()?, edges.parse().ok()?)),
        _ => None,
    }
}

pub(in crate::io) fn is_dimacs(source: &Source) -> bool {
    const KINDS: [&str; 14] =
        ["edge", "edges", "col", "sp", "max", "min", "asn", "mat", "tw", "td", "ds", "cep", "graph", "cnf"];
    // In an edge list, every line might start like a comment.
    let mut lines = source.lines().take(10_000).map(|(_, line)| line).filter(|line| !is_comment(line));
    // PACE names a new kind each year, and lists its edges as numbers.
    let is_edge = |line: &str| {
        line.trim_start_matches(['e', 'a']).split_ascii_whitespace().all(|word| word.parse::<u64>().is_ok())
    };
    lines.next().and_then(problem).is_some_and(|(kind, ..)| KINDS.contains(&kind) || lines.next().is_some_and(is_edge))
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let mut lines = statements(source);
    let (first_line, first) = lines.next().unwrap_or((1, ""));
    // These kinds list clauses or sets, not edges.
    let Some((_, nodes, promised)) = problem(first).filter(|(kind, ..)| !["cnf", "wcnf", "hs", "htd"].contains(kind))
    else {
        return Err(
            source.error(first_line, format!("expected a line such as \"p edge 11 20\", found {}", excerpt(first)))
        );
    };
    check_declared_nodes(nodes).map_err(|cause| source.error(first_line, cause))?;
    let (mut edges, mut attributes) = (Vec::new(), Attributes::default());
    let (mut is_directed, mut data) = (false, EdgeData::new(options));
    let mut take = |line: &str| -> Result<(), String> {
        let mut words = line.split_ascii_whitespace().peekable();
        let kind = words.next_if(|word| !word.starts_with(|c: char| c.is_ascii_digit())).unwrap_or("e");
        let mut node = || numbered_node(words.next().unwrap_or_default(), nodes);
        match kind {
            "e" | "a" => {
                edges.push((node()?, node()?));
                is_directed |= kind == "a";
                // An arc of a minimum-cost flow problem has two bounds and a cost.
                let names = if words.clone().count() == 3 { &["lower", "capacity", "cost"][..] } else { &["weight"] };
                names.iter().zip(words).for_each(|(name, value)| data.set(edges.len() - 1, name, value));
            }
            "n" | "v" => {
                let (node, names) = (node()?, if kind == "n" { &["value"][..] } else { &["x", "y"] });
                names.iter().zip(words).for_each(|(name, value)| attributes.set(node, name, value));
            }
            "d" | "x" | "s" | "t" => {}
            _ => return Err(format!("a line cannot start with {}", excerpt(kind))),
        }
        Ok(())
    };
    lines.try_for_each(|(number, line)| take(line).map_err(|cause| source.error(number, cause)))?;
    // Colouring files disagree on whether an edge counts once or twice.
    let mismatch = format!("{promised} edges are promised, but {} were found", edges.len());
    if edges.len() < promised && 2 * edges.len() != promised {
        return Err(source.error(first_line, mismatch));
    }
    let notes = applying([(edges.len() != promised, &mismatch), (is_directed, DIRECTION_IGNORED), data.note()]);
    Ok(Parsed { attributes, ..Parsed::new(Labels::numbered(nodes), edges, data, notes) })
}
