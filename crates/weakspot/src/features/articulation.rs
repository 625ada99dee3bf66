//! What hangs on each articulation point.

use crate::{Graph, Node};

/// For each node, how many others its removal cuts off from the largest piece of its component.
///
/// One depth-first search, in `O(N + E)`. Source: Hopcroft and Tarjan, CACM 16, 372 (1973).
pub(super) fn cut_off(graph: &Graph) -> Vec<u32> {
    let mut cut_off = vec![0; graph.num_nodes()];
    // Nodes are numbered from 1 as they are entered, so a subtree's size is a difference of numbers.
    let mut number = vec![0u32; graph.num_nodes()];
    let (mut entered, mut path, mut joints) = (0, Vec::new(), Vec::new());
    for root in graph.nodes() {
        if number[root as usize] != 0 {
            continue;
        }
        entered += 1;
        number[root as usize] = entered;
        path.push(Visit::new(root, entered));
        while let Some(visit) = path.last_mut() {
            if let Some(child) = visit.next_child(graph, &number) {
                entered += 1;
                number[child as usize] = entered;
                path.push(Visit::new(child, entered));
                continue;
            }
            let done = *visit;
            path.pop();
            // On the way back, the rest of each row is read. A leaf says nothing of what comes next.
            if entered > done.number {
                graph.look_ahead(|steps| Some(&path.get(path.len().wrapping_sub(steps))?.node), &number);
            }
            joints.extend((done.below > 0).then_some(done));
            if let Some(parent) = path.last_mut() {
                parent.absorb(done.low, entered + 1 - done.number);
            }
        }
        let others = entered - number[root as usize];
        for joint in joints.drain(..) {
            cut_off[joint.node as usize] = others - joint.largest_below.max(others - joint.below);
        }
    }
    cut_off
}

/// A node on the search's path.
#[derive(Clone, Copy)]
struct Visit {
    node: Node,
    number: u32,
    neighbours_seen: u32,
    /// The lowest number next to its subtree.
    low: u32,
    /// The nodes of its subtree that only it holds on, and the largest piece of them.
    below: u32,
    largest_below: u32,
}

impl Visit {
    fn new(node: Node, number: u32) -> Self {
        Self { node, number, neighbours_seen: 0, low: number, below: 0, largest_below: 0 }
    }

    fn next_child(&mut self, graph: &Graph, number: &[u32]) -> Option<Node> {
        for &other in &graph.neighbours(self.node)[self.neighbours_seen as usize..] {
            self.neighbours_seen += 1;
            match number[other as usize] {
                0 => return Some(other),
                seen => self.low = self.low.min(seen),
            }
        }
        None
    }

    fn absorb(&mut self, child_low: u32, child_size: u32) {
        self.low = self.low.min(child_low);
        if child_low >= self.number {
            self.below += child_size;
            self.largest_below = self.largest_below.max(child_size);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{components_by_search, small_graphs};

    #[test]
    fn matches_removing_each_node() {
        for graph in small_graphs(200, 30) {
            for (node, found) in graph.nodes().zip(cut_off(&graph)) {
                let mut pieces = components_by_search(&graph, &[node]);
                pieces.retain(|piece| piece.iter().any(|&other| graph.has_edge(node, other)));
                let sizes = pieces.iter().map(Vec::len);
                assert_eq!(found as usize, sizes.clone().sum::<usize>() - sizes.max().unwrap_or(0));
            }
        }
    }
}
