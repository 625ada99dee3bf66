//! What happens to each node in a trial attack, which gives a model a view of the whole graph.

use crate::graph::{Components, NONE};
use crate::replay::descending;
use crate::{Graph, Node};
use rayon::prelude::*;

/// One node's part in removing all nodes by descending score. The trial *ends* at a tenth of the nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Part {
    /// Its component at its turn.
    pub(super) size: u32,
    /// That, less the largest piece that its removal leaves.
    pub(super) drop: u32,
    /// The components around it at the end, or its own if it has not been removed by then.
    pub(super) around: u32,
    /// Those, less the largest of them.
    pub(super) joins: u32,
}

pub(super) fn end_size(graph: &Graph) -> usize {
    graph.num_nodes().div_ceil(10)
}

/// Ties go to the lower id. Time `O(E α + N log N)`, by restoring the nodes in reverse.
pub(super) fn trial(graph: &Graph, scores: Vec<f64>) -> Vec<Part> {
    let (order, end) = (descending(&scores), end_size(graph) as u32);
    drop(scores);
    let mut parts = vec![Part::default(); graph.num_nodes()];
    let mut components = Components::empty(graph.num_nodes());
    // By root, the last node restored to a component; and by node, the next one restored to its component.
    let (mut top, mut above) = (vec![NONE; graph.num_nodes()], vec![NONE; graph.num_nodes()]);
    for (turn, &node) in order.iter().enumerate().rev() {
        let mut largest = 0;
        let root = components.restore_turn(graph, (&order, turn), 1, |root, size| {
            largest = largest.max(size);
            above[top[root as usize] as usize] = node;
        });
        top[root as usize] = node;
        let size = components.size(root);
        parts[node as usize] = Part { size, drop: size - largest, ..Part::default() };
    }
    drop((components, top));

    // The top and the size of each node's component at the end; a size of 0 for a removed node.
    let mut finals = vec![(NONE, 0); graph.num_nodes()];
    for &node in order.iter().filter(|&&node| parts[node as usize].size <= end) {
        let inherited = finals.get(above[node as usize] as usize).copied().filter(|&(_, size)| size > 0);
        finals[node as usize] = inherited.unwrap_or((node, parts[node as usize].size));
    }
    parts.par_iter_mut().enumerate().with_min_len(1024).for_each_init(Vec::new, |around, (node, part)| {
        part.around = finals[node].1;
        if part.around == 0 {
            around.clear();
            around.extend(
                graph.neighbours(node as Node).iter().map(|&other| finals[other as usize]).filter(|found| found.1 > 0),
            );
            around.sort_unstable_by_key(|found| found.0);
            around.dedup();
            part.around = around.iter().map(|found| found.1).sum();
            part.joins = part.around - around.iter().map(|found| found.1).max().unwrap_or(0);
        }
    });
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{components_by_search, small_graphs};

    #[test]
    fn matches_searching_after_every_removal() {
        for graph in small_graphs(100, 40) {
            let scores: Vec<f64> = graph.nodes().map(|node| graph.degree(node) as f64).collect();
            let (order, parts) = (descending(&scores), trial(&graph, scores));
            let sizes_around = |node: Node, removed: &[Node]| -> Vec<u32> {
                let touches =
                    |piece: &Vec<Node>| piece.iter().any(|&other| other == node || graph.has_edge(node, other));
                components_by_search(&graph, removed)
                    .into_iter()
                    .filter(touches)
                    .map(|piece| piece.len() as u32)
                    .collect()
            };
            let removed: Vec<Node> =
                graph.nodes().filter(|&node| parts[node as usize].size as usize > end_size(&graph)).collect();
            for (turn, &node) in order.iter().enumerate() {
                let (pieces, finals) = (sizes_around(node, &order[..=turn]), sizes_around(node, &removed));
                let (size, around) = (1 + pieces.iter().sum::<u32>(), finals.iter().sum::<u32>());
                let (drop, joins) = (size - pieces.first().unwrap_or(&0), around - finals.first().unwrap_or(&0));
                assert_eq!(parts[node as usize], Part { size, drop, around, joins });
            }
        }
    }
}
