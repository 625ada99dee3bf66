//! Orders that repeatedly remove the node of highest remaining degree.

use crate::{Graph, Node};

/// The nodes of `preference`, each the one of highest degree once those before it are gone. Ties go
/// to the earliest there.
///
/// With `in_core`, nodes outside the 2-core are dropped as soon as they fall out of it, so the
/// result is the decycling set of CoreHD. Degrees only fall, so each bucket is sorted once, when
/// it becomes the highest: `O(E + N log N)` on sparse graphs.
pub(crate) fn by_remaining_degree(graph: &Graph, preference: &[Node], in_core: bool) -> Vec<Node> {
    let mut degree: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    let mut is_gone = vec![false; graph.num_nodes()];
    let mut pending = Vec::new();
    let mut delete = |node: Node, degree: &mut [u32], is_gone: &mut [bool]| {
        is_gone[node as usize] = true;
        pending.push(node);
        while let Some(node) = pending.pop() {
            for &other in graph.neighbours(node) {
                degree[other as usize] -= 1;
                if in_core && degree[other as usize] < 2 && !std::mem::replace(&mut is_gone[other as usize], true) {
                    pending.push(other);
                }
            }
        }
    };
    for node in graph.nodes() {
        if in_core && degree[node as usize] < 2 && !is_gone[node as usize] {
            delete(node, &mut degree, &mut is_gone);
        }
    }

    // A node waits in the bucket of a degree that it once had, and moves down when that is reached.
    let mut buckets = vec![Vec::new(); degree.iter().max().map_or(0, |&most| most as usize + 1)];
    (0u32..).zip(preference).for_each(|(rank, &node)| buckets[degree[node as usize] as usize].push(rank));
    let mut order = Vec::new();
    while let Some(mut bucket) = buckets.pop() {
        bucket.sort_unstable();
        for rank in bucket {
            let node = preference[rank as usize];
            if is_gone[node as usize] {
                continue;
            }
            if let Some(lower) = buckets.get_mut(degree[node as usize] as usize) {
                lower.push(rank);
            } else {
                order.push(node);
                delete(node, &mut degree, &mut is_gone);
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::coreness;
    use crate::testing::{shuffled_nodes, small_graphs, without_edges_at};

    #[test]
    fn matches_rescanning_every_node() {
        for (seed, graph) in (0..).zip(small_graphs(200, 30)) {
            let (preference, in_core) = (shuffled_nodes(&graph, seed), seed % 2 == 0);
            let mut expected = Vec::new();
            loop {
                let rest = without_edges_at(&graph, &expected);
                let cores = coreness(&rest);
                let counts = |node: &&Node| !expected.contains(*node) && (!in_core || cores[**node as usize] >= 2);
                let degree = |node: &&Node| rest.neighbours(**node).iter().filter(counts).count();
                let Some(&node) = preference.iter().rev().filter(counts).max_by_key(degree) else { break };
                expected.push(node);
            }
            assert_eq!(by_remaining_degree(&graph, &preference, in_core), expected);
        }
    }
}
