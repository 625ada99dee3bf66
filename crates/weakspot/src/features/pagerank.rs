//! PageRank.

use crate::{Error, Graph, Node, Observer, Result};
use rayon::prelude::*;

pub(crate) const USUAL_DAMPING: f64 = 0.85;

/// The error's 1-norm at which iteration stops.
const TOLERANCE: f64 = 1e-11;

/// The stationary distribution of a walk that follows an edge with probability `damping`, below 1,
/// and otherwise jumps to a uniform node, as it always does from an isolated one.
///
/// Power iteration: `O(E)` a step, for at most `log(TOLERANCE) / log(damping)` steps.
/// Source: Brin and Page, Computer Networks 30, 107 (1998).
pub(crate) fn pagerank(graph: &Graph, damping: f64, observer: &dyn Observer) -> Result<Vec<f64>> {
    // Jumps are uniform, so they only scale the solution: iterate with 1 each and normalise once.
    let mut rank = vec![1.0; graph.num_nodes()];
    let mut share = vec![0.0; graph.num_nodes()];
    while !observer.is_cancelled() {
        share.par_iter_mut().zip(&rank).enumerate().with_min_len(4096).for_each(|(node, (share, rank))| {
            *share = damping * rank / graph.degree(node as Node).max(1) as f64;
        });
        let before: f64 = rank.iter().sum();
        rank.par_iter_mut().enumerate().with_min_len(1024).for_each(|(node, rank)| {
            *rank = 1.0 + graph.neighbours(node as Node).iter().map(|&from| share[from as usize]).sum::<f64>();
        });
        // Every value rises at each step, so the change in the sum is the 1-norm of the change.
        let total: f64 = rank.iter().sum();
        if total - before <= TOLERANCE * total {
            return Ok(rank.into_iter().map(|value| value / total).collect());
        }
    }
    Err(Error::Cancelled)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_can_be_cancelled_between_steps() {
        let graph = crate::generate::barabasi_albert(100, 2, 0).unwrap();
        assert!(matches!(pagerank(&graph, 0.999, &crate::testing::CancelAfter::new(3)), Err(Error::Cancelled)));
    }

    #[test]
    fn one_more_step_of_the_walk_changes_nothing() {
        for graph in crate::testing::small_graphs(100, 30) {
            let rank = pagerank(&graph, USUAL_DAMPING, &()).unwrap();
            let mut next = vec![0.0; graph.num_nodes()];
            for (node, &mass) in graph.nodes().zip(&rank) {
                let walking = if graph.degree(node) == 0 { 0.0 } else { USUAL_DAMPING * mass };
                next.iter_mut().for_each(|value| *value += (mass - walking) / graph.num_nodes() as f64);
                for &to in graph.neighbours(node) {
                    next[to as usize] += walking / graph.degree(node) as f64;
                }
            }
            assert!((rank.iter().sum::<f64>() - 1.0).abs() < 1e-12);
            assert!(rank.iter().zip(next).all(|(a, b)| (a - b).abs() < 1e-9));
        }
    }
}
