//! The pairs that each single removal would part.

use crate::Node;
use crate::graph::{Components, Sum, Total};
use crate::replay::SizedGraph;

/// A node on the path of the search.
struct Visit {
    node: Node,
    neighbours_seen: usize,
    /// The lowest number next to its subtree.
    low: u32,
    subtree: Sum,
    /// Its own size, with the subtrees that only it holds on.
    held: Sum,
    /// The pairs that join any two of those pieces.
    parted: Sum,
}

/// For each node, the pairs that its removal would part once the `removed` nodes are gone.
///
/// One depth-first search, in `O(E α)`. Source: Hopcroft and Tarjan, CACM 16, 372 (1973).
pub(super) fn losses(network: SizedGraph, removed: &[Node]) -> Vec<f64> {
    let graph = network.graph;
    let mut components = Components::weighted_without(graph, |node| network.size(node), removed);
    let (mut losses, mut number) = (vec![0.0; graph.num_nodes()], vec![0; graph.num_nodes()]);
    let (mut entered, mut path) = (0, Vec::new());
    let mut enter = |node: Node, number: &mut [u32]| {
        entered += 1;
        number[node as usize] = entered;
        let size = network.size(node);
        Visit { node, neighbours_seen: 0, low: entered, subtree: size, held: size, parted: Sum::default() }
    };
    for start in graph.nodes() {
        let Some(root) = components.find(start).filter(|_| number[start as usize] == 0) else { continue };
        path.push(enter(start, &mut number));
        while let Some(mut visit) = path.pop() {
            if let Some(&other) = graph.neighbours(visit.node).get(visit.neighbours_seen) {
                visit.neighbours_seen += 1;
                let seen = number[other as usize];
                visit.low = if seen > 0 { visit.low.min(seen) } else { visit.low };
                path.push(visit);
                path.extend((seen == 0 && components.contains(other)).then(|| enter(other, &mut number)));
                continue;
            }
            losses[visit.node as usize] = (visit.parted + visit.held.times(components.size(root) - visit.held)).into();
            let Some(parent) = path.last_mut() else { break };
            (parent.low, parent.subtree) = (parent.low.min(visit.low), parent.subtree + visit.subtree);
            if visit.low >= number[parent.node as usize] {
                parent.parted = parent.parted + parent.held.times(visit.subtree);
                parent.held = parent.held + visit.subtree;
            }
        }
    }
    losses
}
