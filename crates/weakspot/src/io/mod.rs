//! Reading networks and lists of nodes, and writing files. `docs/formats.md` has the rules.
//!
//! A format is a module that turns a `Source` into `Parsed`, a variant of [`Format`], and a line in
//! `detect`. Decoding before it and simplifying after it are shared.

mod atomic;
mod edge_list;
mod events;
mod fields;
mod matrix_market;
mod node_list;
mod source;
#[cfg(test)]
mod tests;
mod write;

pub use atomic::write_atomically;
pub use events::{EventLine, EventParser, read_events};
pub use fields::spreadsheet_safe;
pub use node_list::{NodeList, read_nodes};
pub use write::{write_edge_list, write_labelled, write_matrix_market};

use crate::named::named_enum;
use crate::{Graph, Labels, Node, Result};
use source::Source;
use std::path::Path;

named_enum! {
    /// A file format for networks.
    Format, "format" {
        /// One edge a line, with or without a header.
        EdgeList = "edge-list",
        /// Matrix Market coordinates.
        MatrixMarket = "matrix-market",
    }
}

/// A graph as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Network {
    /// The simple undirected graph. Nodes are numbered in the order read.
    pub graph: Graph,
    /// What the file calls each node.
    pub labels: Labels,
    /// The format found.
    pub format: Format,
    /// Self-loops dropped.
    pub self_loops: usize,
    /// Edges dropped because they repeat another, in either direction.
    pub repeated_edges: usize,
    /// Everything that was dropped or assumed, in words for the user.
    pub notes: Vec<String>,
}

/// What a format's parser finds, before loops and repeats are dropped.
struct Parsed {
    labels: Labels,
    edges: Vec<(Node, Node)>,
    notes: Vec<String>,
}

/// Reads a network, plain or gzipped, finding the format from the content. `-` is standard input.
pub fn read(path: impl AsRef<Path>) -> Result<Network> {
    parse(Source::open(path.as_ref())?)
}

fn parse(mut source: Source) -> Result<Network> {
    let format = detect(&source)?;
    let Parsed { labels, edges, notes: parser_notes } = match format {
        Format::EdgeList => edge_list::parse(&source)?,
        Format::MatrixMarket => matrix_market::parse(&source)?,
    };
    if labels.len() == 0 {
        return Err(source.error(None, "the file has no nodes"));
    }
    source.text = String::new();
    let graph = Graph::from_edges(labels.len(), &edges).map_err(|cause| source.error(None, cause.to_string()))?;
    let self_loops = edges.iter().filter(|(a, b)| a == b).count();
    let repeated_edges = edges.len() - self_loops - graph.num_edges();
    let mut notes = source.notes;
    notes.extend(parser_notes);
    notes.extend((self_loops > 0).then(|| format!("self-loops dropped: {self_loops}")));
    notes.extend((repeated_edges > 0).then(|| format!("repeated or reversed edges merged: {repeated_edges}")));
    Ok(Network { graph, labels, format, self_loops, repeated_edges, notes })
}

fn detect(source: &Source) -> Result<Format> {
    let Some((_, first)) = source.lines().next() else {
        return Err(source.error(None, "the file is empty"));
    };
    if matrix_market::is_banner(first) {
        return Ok(Format::MatrixMarket);
    }
    match foreign_format(source) {
        Some((line, name)) => {
            Err(source.error(line, format!("this looks like {name}; weakspot reads edge lists and Matrix Market")))
        }
        None => Ok(Format::EdgeList),
    }
}

/// Recognises formats that would otherwise pass for an edge list and be misread.
fn foreign_format(source: &Source) -> Option<(usize, &'static str)> {
    let is_named = |endings: &[&str]| {
        let name = source.path.to_string_lossy().to_lowercase();
        endings.iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending))
    };
    if is_named(&[".mtx"]) {
        return Some((1, "Matrix Market without its %%MatrixMarket line"));
    }
    source.lines().take(30).enumerate().find_map(|(index, (number, line))| {
        let line = line.chars().take(200).collect::<String>().to_lowercase();
        let name = match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [first, ..]
                if index == 0 && ["<?xml", "<graphml", "<gexf", "<!"].iter().any(|tag| first.starts_with(tag)) =>
            {
                "XML"
            }
            [first, ..]
                if index == 0
                    && (["{", "["].contains(&first) || first.starts_with("{\"") || first.starts_with("[{")) =>
            {
                "JSON"
            }
            ["%", "bip", ..] if index == 0 => "a two-mode KONECT file, whose columns number their nodes separately",
            ["graph", "[", ..] | ["graph[" | "graph"] => "GML",
            ["*vertices", ..] => "Pajek",
            ["p", "edge" | "col" | "sp", _, _] => "DIMACS",
            _ if is_named(&[".graph", ".metis"]) => "METIS",
            _ if is_named(&[".sif"]) => "SIF",
            _ if is_named(&[".adjlist"]) => "an adjacency list",
            _ => return None,
        };
        Some((number, name))
    })
}
