//! Writing graphs.

use crate::io::text::{GUARD_NOTICE, spreadsheet_safe};
use crate::{Graph, Labels, Node};
use std::io::{self, Write};

/// Writes `graph` as a symmetric Matrix Market pattern.
pub fn write_matrix_market(graph: &Graph, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "%%MatrixMarket matrix coordinate pattern symmetric")?;
    writeln!(output, "{0} {0} {1}", graph.num_nodes(), graph.num_edges())?;
    graph.edges().try_for_each(|(a, b)| writeln!(output, "{} {}", b + 1, a + 1))
}

/// Writes `graph` as an edge list, with its nodes numbered from 1.
///
/// A node without edges is written as a loop on itself, which readers count as a node and then drop.
pub fn write_edge_list(graph: &Graph, output: &mut dyn Write) -> io::Result<()> {
    edges_and_lone_nodes(graph).try_for_each(|(a, b)| writeln!(output, "{} {}", a + 1, b + 1))
}

/// Writes `graph` as an edge list with its `labels`, quoting those that could be misread.
///
/// A label that a spreadsheet would run as a formula gains an apostrophe. A comment then says so, and the reader
/// removes it again.
pub fn write_labelled(graph: &Graph, labels: &Labels, output: &mut dyn Write) -> io::Result<()> {
    if labels.iter().any(|label| spreadsheet_safe(&label) != label) {
        writeln!(output, "{GUARD_NOTICE}")?;
    }
    let field = |node| match spreadsheet_safe(&labels.get(node)) {
        label if label.chars().all(|c| c.is_alphanumeric() || "_-.:/".contains(c)) => label.into_owned(),
        label => format!("\"{}\"", label.replace('"', "\"\"")),
    };
    edges_and_lone_nodes(graph).try_for_each(|(a, b)| writeln!(output, "{}\t{}", field(a), field(b)))
}

fn edges_and_lone_nodes(graph: &Graph) -> impl Iterator<Item = (Node, Node)> + '_ {
    graph.edges().chain(graph.nodes().filter(|&node| graph.degree(node) == 0).map(|node| (node, node)))
}
