//! Local clustering coefficients.

use crate::{Graph, Node};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// Nodes that a thread takes at a time.
const BATCH: usize = 1024;

/// For each node, the share of its pairs of neighbours that are linked; 0 below degree 2.
///
/// Each edge points to its end of higher degree, so every triangle is met once, in `O(E^1.5)` time.
/// Source: Schank and Wagner, WEA 2005, doi:10.1007/11427186_54.
pub(super) fn clustering(graph: &Graph) -> Vec<f32> {
    let upward = Upward::new(graph);
    let triangles: Vec<AtomicU64> = graph.nodes().map(|_| AtomicU64::new(0)).collect();
    let next_batch = AtomicUsize::new(0);
    // One task per thread rather than per batch, because each needs an array as long as the graph.
    (0..rayon::current_num_threads().min(upward.batches.len())).into_par_iter().for_each(|_| {
        let mut tally = vec![0; graph.num_nodes()];
        loop {
            let first = next_batch.fetch_add(BATCH, Relaxed);
            if first >= graph.num_nodes() {
                break;
            }
            for node in first..(first + BATCH).min(graph.num_nodes()) {
                count_triangles_above(node as Node, &upward, &mut tally, &triangles);
            }
        }
    });
    let coefficient = |(node, count): (Node, AtomicU64)| {
        let degree = graph.degree(node) as f64;
        (2.0 * count.into_inner() as f64 / (degree * (degree - 1.0)).max(1.0)) as f32
    };
    graph.nodes().zip(triangles).map(coefficient).collect()
}

/// Credits the triangles whose lowest corner is `node`. `tally` is all zero before and after.
fn count_triangles_above(node: Node, upward: &Upward, tally: &mut [u32], triangles: &[AtomicU64]) {
    let above = upward.row(node);
    if above.len() < 2 {
        return;
    }
    // A tally is 1 plus the triangles found at a neighbour, which spares an atomic add for each.
    for &middle in above {
        tally[middle as usize] = 1;
    }
    let mut total = 0;
    for &middle in above {
        let mut found = 0;
        for &top in upward.row(middle) {
            let closes = u32::from(tally[top as usize] != 0);
            tally[top as usize] += closes;
            found += closes;
        }
        tally[middle as usize] += found;
        total += u64::from(found);
    }
    for &corner in above {
        let found = std::mem::take(&mut tally[corner as usize]) - 1;
        if found > 0 {
            triangles[corner as usize].fetch_add(u64::from(found), Relaxed);
        }
    }
    triangles[node as usize].fetch_add(total, Relaxed);
}

/// Each node's neighbours of higher `(degree, id)`, stored by batch so that threads can build it.
struct Upward {
    batches: Vec<(Vec<u32>, Vec<Node>)>,
}

impl Upward {
    fn new(graph: &Graph) -> Self {
        let height = |node: Node| (graph.degree(node) as u64) << 32 | u64::from(node);
        let batch = |index: usize| {
            let nodes = (index * BATCH) as Node..((index + 1) * BATCH).min(graph.num_nodes()) as Node;
            let mut rows = vec![0; graph.neighbours_of_all(nodes.clone()).len()];
            let mut offsets = Vec::with_capacity(BATCH + 1);
            offsets.push(0);
            let mut filled = 0;
            for node in nodes {
                let own = height(node);
                for &neighbour in graph.neighbours(node) {
                    rows[filled] = neighbour;
                    filled += usize::from(height(neighbour) > own);
                }
                offsets.push(filled as u32);
            }
            rows.truncate(filled);
            rows.shrink_to_fit();
            (offsets, rows)
        };
        Self { batches: (0..graph.num_nodes().div_ceil(BATCH)).into_par_iter().map(batch).collect() }
    }

    #[inline]
    fn row(&self, node: Node) -> &[Node] {
        let (offsets, rows) = &self.batches[node as usize / BATCH];
        let index = node as usize % BATCH;
        &rows[offsets[index] as usize..offsets[index + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_checking_every_pair_of_neighbours() {
        let several_batches = crate::generate::barabasi_albert(3000, 4, 0).unwrap();
        for graph in crate::testing::small_graphs(200, 30).chain([several_batches]) {
            for (node, found) in graph.nodes().zip(clustering(&graph)) {
                let around = graph.neighbours(node);
                let links: usize =
                    around.iter().map(|&a| graph.neighbours(a).iter().filter(|b| around.contains(b)).count()).sum();
                let pairs = around.len() * around.len().saturating_sub(1);
                assert!((found - links as f32 / pairs.max(1) as f32).abs() < 1e-6);
            }
        }
    }
}
