//! The Trivial Graph Format: an id and a label for each node, a line with `#`, then two ids and a label for each edge.

use super::declared::{Declared, is_digits};
use crate::Result;
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{Parsed, ReadOptions};
use std::collections::HashSet;

/// Edges that are checked against the nodes in recognising the format.
const SAMPLE_EDGES: usize = 100;

/// The first word of `line`, and the rest.
fn first_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    line.split_once([' ', '\t']).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}

/// In an edge list a lone `#` is an empty comment, so the lines above it must declare the ends below it.
pub(in crate::io) fn is_tgf(source: &Source) -> bool {
    let Some(at) = memchr::memmem::find(source.text.as_bytes(), b"\n#") else { return false };
    let (above, mut below) = (&source.text[..at], source.text[at + 2..].lines());
    if !below.next().is_none_or(|rest| rest.trim().is_empty()) || above.starts_with(['#', '%']) {
        return false;
    }
    let nodes = || above.lines().map(first_word).filter(|(id, _)| !id.is_empty());
    let mut ids = HashSet::new();
    let mut edges = below.filter(|line| !line.trim().is_empty()).take(SAMPLE_EDGES).map(first_word).peekable();
    source.is_named(&["tgf"])
        || (edges.peek().is_some()
            && nodes().all(|(id, _)| ids.insert(id))
            && edges.all(|(a, rest)| ids.contains(a) && ids.contains(first_word(rest).0)))
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let (mut graph, mut lines) = (Declared::new(source.text.len(), options), source.lines());
    for (id, label) in lines.by_ref().map(|(_, line)| first_word(line)).take_while(|&(id, _)| id != "#") {
        let node = graph.declare(id);
        graph.attributes.set(node, "label", label);
    }
    for (number, line) in lines {
        let (a, rest) = first_word(line);
        let (b, label) = first_word(rest);
        if b.is_empty() {
            return Err(source.error(number, format!("an edge needs two nodes, but the line is {}", excerpt(line))));
        }
        let edge = graph.link(a, b);
        if !label.is_empty() {
            graph.edge_data.set(edge, "label", label);
        }
    }
    Ok(graph.finish(is_digits))
}
