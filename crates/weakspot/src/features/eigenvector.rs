//! Eigenvector centrality.

use crate::{Graph, Node, Observer, Progress, Result};
use rayon::prelude::*;

const TOLERANCE: f64 = 1e-10;

/// Reached only where the two largest eigenvalues all but tie, as on large lattices.
const MAX_STEPS: usize = 10_000;

/// The adjacency matrix's leading eigenvector, scaled to a largest entry of 1. Components with a
/// smaller leading eigenvalue score close to 0.
///
/// Power iteration on `A + I`, whose shift stops bipartite graphs from oscillating: `O(E)` a step.
/// Source: Bonacich, J. Math. Sociol. 2, 113 (1972).
pub(crate) fn eigenvector(graph: &Graph, observer: &dyn Observer) -> Result<Vec<f64>> {
    let mut vector = vec![1.0; graph.num_nodes()];
    let mut next = vector.clone();
    for step in 0..MAX_STEPS {
        Progress::new("eigenvector", step, MAX_STEPS).report(observer)?;
        next.par_iter_mut().enumerate().with_min_len(2048).for_each(|(node, value)| {
            *value =
                vector[node] + graph.neighbours(node as Node).iter().map(|&other| vector[other as usize]).sum::<f64>();
        });
        let scale = next.iter().copied().fold(0.0, f64::max).recip();
        let mut change: f64 = 0.0;
        for (old, new) in vector.iter_mut().zip(&next) {
            change = change.max((new * scale - *old).abs());
            // The floor keeps fading components out of the slow subnormal numbers.
            *old = (new * scale).max(1e-280);
        }
        if change < TOLERANCE {
            break;
        }
    }
    Ok(vector)
}
