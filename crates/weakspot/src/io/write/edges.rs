//! Writing graphs.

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
pub fn write_labelled(graph: &Graph, labels: &Labels, output: &mut dyn Write) -> io::Result<()> {
    let field = |node| match labels.get(node) {
        label if label.chars().all(|c| c.is_alphanumeric() || "_-.:/".contains(c)) => label,
        label => format!("\"{}\"", label.replace('"', "\"\"")).into(),
    };
    edges_and_lone_nodes(graph).try_for_each(|(a, b)| writeln!(output, "{}\t{}", field(a), field(b)))
}

fn edges_and_lone_nodes(graph: &Graph) -> impl Iterator<Item = (Node, Node)> + '_ {
    graph.edges().chain(graph.nodes().filter(|&node| graph.degree(node) == 0).map(|node| (node, node)))
}
