//! Components as graphs of their own.

use super::{Graph, NONE, Node};

/// A connected part of a larger graph.
pub(crate) struct Subgraph {
    pub(crate) graph: Graph,
    /// Each node's id in the larger graph, ascending, so that ties by id fall the same way in both.
    pub(crate) original: Vec<Node>,
}

impl Subgraph {
    /// The components of `graph` that have more than `size` nodes once `removed` are gone.
    pub(crate) fn components(graph: &Graph, removed: &[Node], size: usize) -> Vec<Self> {
        let mut components = super::Components::without(graph, removed);
        let mut index_of_root = vec![NONE; graph.num_nodes()];
        let mut local = vec![NONE; graph.num_nodes()];
        let mut members: Vec<Vec<Node>> = Vec::new();
        for node in graph.nodes() {
            let Some(root) = components.find(node) else { continue };
            if components.size(root) as usize > size {
                if index_of_root[root as usize] == NONE {
                    index_of_root[root as usize] = members.len() as u32;
                    members.push(Vec::new());
                }
                let list = &mut members[index_of_root[root as usize] as usize];
                local[node as usize] = list.len() as Node;
                list.push(node);
            }
        }
        members.into_iter().map(|original| Self { graph: graph.induced(&original, &local), original }).collect()
    }

    /// [`Subgraph::components`] of this one, still with the ids of the larger graph.
    pub(crate) fn split(&self, removed: &[Node], size: usize) -> Vec<Self> {
        let mut parts = Self::components(&self.graph, removed, size);
        parts.iter_mut().flat_map(|part| &mut part.original).for_each(|node| *node = self.original[*node as usize]);
        parts
    }
}
