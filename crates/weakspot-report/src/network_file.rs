//! A network with a result on its nodes, as GraphML or GEXF for Gephi and Cytoscape.

use crate::files::{has_extension, save_text};
use std::path::Path;
use weakspot::io::{Network, NodeColumn, write_gexf, write_graphml};
use weakspot::{Graph, Node};

/// Whether `path` names one of these formats, perhaps gzipped.
pub(crate) fn is_graph_file(path: &Path) -> bool {
    has_extension(path, "graphml") || has_extension(path, "gexf")
}

/// What a result says about each node, and about each edge if edges fail.
pub(crate) struct GraphResults<'a> {
    pub(crate) network: &'a Network,
    /// The nodes or edges that are ranked, the first to go first.
    pub(crate) order: &'a [Node],
    /// The score of each. Without scores of its own, an order scores its last entry 1, and whatever it omits 0.
    pub(crate) scores: Option<&'a [f64]>,
    /// Each node's component after the last removal.
    components: Vec<Option<u32>>,
    removes_edges: bool,
}

impl<'a> GraphResults<'a> {
    pub(crate) fn of_removals(network: &'a Network, removals: &'a [Node], removes_edges: bool) -> Self {
        let components = components_after(&network.graph, removals, removes_edges);
        Self { network, order: removals, scores: None, components, removes_edges }
    }

    pub(crate) fn save(&self, path: &Path) -> weakspot::Result<()> {
        let graph: &Graph = &self.network.graph;
        let count = if self.removes_edges { graph.num_edges() } else { graph.num_nodes() };
        let mut ranks = vec![None; count];
        self.order.iter().zip(1..).for_each(|(&node, rank)| ranks[node as usize] = Some(rank));
        let by_rank = |node: Node| ranks[node as usize].map_or(0.0, |rank| (self.order.len() as i64 + 1 - rank) as f64);
        let score = |node: Node| Some(self.scores.map_or_else(|| by_rank(node), |scores| scores[node as usize]));
        let placed = |column: NodeColumn<'static>| if self.removes_edges { column.on_edges() } else { column };
        let columns = [
            placed(NodeColumn::integers("rank", ranks.iter().copied())),
            placed(NodeColumn::floats("score", (0..count as Node).map(score))),
            NodeColumn::integers(
                "component",
                self.components.iter().map(|found| Some(found.map_or(0, |at| i64::from(at) + 1))),
            ),
        ];
        let write = if has_extension(path, "gexf") { write_gexf } else { write_graphml };
        save_text(path, |file| write(self.network, &columns, file))
    }
}

/// Each node's component once the `removals` are gone, as [`Graph::components_without`] numbers them.
pub(crate) fn components_after(graph: &Graph, removals: &[Node], removes_edges: bool) -> Vec<Option<u32>> {
    if !removes_edges {
        return graph.components_without(removals);
    }
    let mut edges: Vec<_> = graph.edges().collect();
    // A loop is dropped when the graph is built.
    removals.iter().for_each(|&place| edges[place as usize] = (0, 0));
    Graph::from_edges(graph.num_nodes(), &edges).expect("the edges come from a graph").components_without(&[])
}
