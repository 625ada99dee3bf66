//! Core numbers.

use crate::{Graph, Node};

/// For each node, the largest `k` such that it lies in a subgraph of minimum degree `k`.
///
/// Peels one level at a time. A node is rescanned once for each level that it survives, which is
/// at most its degree, so the time is `O(N + E)`. Source: Seidman, Social Networks 5, 269 (1983).
pub(crate) fn coreness(graph: &Graph) -> Vec<u32> {
    // A node's remaining degree stops falling at the current level, and so ends as its core number.
    let mut degree: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let mut remaining: Vec<Node> = graph.nodes().collect();
    let mut peeled: Vec<Node> = Vec::new();
    let mut level = 0;
    while !remaining.is_empty() {
        remaining.retain(|&node| {
            if degree[node as usize] == level {
                peeled.push(node);
            }
            degree[node as usize] > level
        });
        let mut next = 0;
        while let Some(&node) = peeled.get(next) {
            next += 1;
            for &neighbour in graph.neighbours(node) {
                let left = &mut degree[neighbour as usize];
                if *left == level + 1 {
                    peeled.push(neighbour);
                }
                *left -= u32::from(*left > level);
            }
        }
        peeled.clear();
        level += 1;
    }
    degree
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_definition() {
        for graph in crate::testing::small_graphs(200, 30) {
            let mut expected = vec![0; graph.num_nodes()];
            let mut core: Vec<Node> = graph.nodes().collect();
            for k in 1..graph.num_nodes() {
                let inside = |core: &[Node], node| graph.neighbours(node).iter().filter(|n| core.contains(n)).count();
                while let Some(index) = core.iter().position(|&node| inside(&core, node) < k) {
                    core.remove(index);
                }
                core.iter().for_each(|&node| expected[node as usize] = k as u32);
            }
            assert_eq!(coreness(&graph), expected);
        }
    }
}
