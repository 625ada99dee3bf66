//! GND's power iteration, evaluated as a short Chebyshev series.
//!
//! The authors apply `I - L / shift` to a random vector a fixed number of times, `k`. That power
//! equals a Chebyshev series of about `sqrt(28 k)` terms to within rounding, which on large graphs
//! takes a tenth of the products. Source: Sachdeva and Vishnoi, doi:10.1561/0400000065.

use crate::random::Rng;
use crate::{Error, GndCost, Graph, Node, Observer, Result};
use rand::RngExt;
use rayon::prelude::*;

/// The total weight of the terms left off a series.
const TRUNCATION: f64 = 1e-12;

/// A vector that shrinks more than this is too near that error, so its power is taken in stages.
const LEAST_SHRINKAGE: f64 = 1e-6;

/// Rows that a thread takes at a time.
const CHUNK: usize = 4096;

/// The signs of a random vector, smoothed towards the Laplacian's second eigenvector.
pub(super) fn sides(graph: &Graph, cost: GndCost, rng: &mut Rng, observer: &dyn Observer) -> Result<Vec<bool>> {
    // With rows of equal length side by side, the loop over each row is predictable.
    let mut by_degree: Vec<Node> = graph.nodes().collect();
    by_degree.sort_by_key(|&node| graph.degree(node));
    let mut position = vec![0; graph.num_nodes()];
    (0..).zip(&by_degree).for_each(|(index, &node)| position[node as usize] = index);

    let start = graph.nodes().map(|_| rng.random_range(-1.0..1.0)).collect();
    let steps = 2 * (30.0 * (graph.num_nodes() as f64).ln().powf(1.5)).ceil() as usize;
    let vector = Laplacian::new(&graph.induced(&by_degree, &position), cost).smooth(start, steps, observer)?;
    Ok(position.iter().map(|&index| vector[index as usize] > 0.0).collect())
}

/// The Laplacian of a connected graph, with edges weighted for the cost.
struct Laplacian<'a> {
    graph: &'a Graph,
    /// Each node's degree, if that is the cost. An edge then weighs its ends' degrees less 1.
    degrees: Option<Vec<f64>>,
    diagonal: Vec<f64>,
    /// No eigenvalue is larger.
    bound: f64,
    shift: f64,
}

impl<'a> Laplacian<'a> {
    /// The authors shift by the largest degree, which on nearly regular bipartite graphs converges to
    /// the wrong end of the spectrum. The shift here is raised just enough to rule that out.
    fn new(graph: &'a Graph, cost: GndCost) -> Self {
        let degrees = (cost == GndCost::Degree).then(|| graph.nodes().map(|node| graph.degree(node) as f64).collect());
        let mut this = Self { graph, degrees, diagonal: Vec::new(), bound: 0.0, shift: 0.0 };
        let ones = vec![1.0; graph.num_nodes()];
        this.diagonal = graph.nodes().map(|node| this.pull(node, &ones)).collect();
        // Gershgorin's circles, after scaling by the diagonal.
        let circle = |(node, &own): (Node, &f64)| own + this.pull(node, &this.diagonal) / own;
        this.bound = (0..).zip(&this.diagonal).map(circle).fold(1.0, f64::max);
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let authors_shift = largest(&this.diagonal) + this.degrees.as_deref().map_or(0.0, largest).powi(2);
        this.shift = authors_shift.max(0.55 * this.bound + 0.5);
        this
    }

    /// The weighted sum of `vector` over the neighbours of `node`.
    #[inline]
    fn pull(&self, node: Node, vector: &[f64]) -> f64 {
        let around = self.graph.neighbours(node).iter().map(|&other| other as usize);
        match &self.degrees {
            Some(degrees) => around.map(|other| (degrees[node as usize] + degrees[other] - 1.0) * vector[other]).sum(),
            None => around.map(|other| vector[other]).sum(),
        }
    }

    /// `(I - L / shift)^steps` times `vector`, with mean 0 and a largest magnitude of 1.
    fn smooth(&self, mut vector: Vec<f64>, mut steps: usize, observer: &dyn Observer) -> Result<Vec<f64>> {
        normalise(&mut vector);
        let mut stage = steps;
        while steps > 0 {
            stage = stage.min(steps);
            let mut smoother = self.power(&vector, stage, observer)?;
            if normalise(&mut smoother) >= LEAST_SHRINKAGE || stage == 1 {
                (vector, steps) = (smoother, steps - stage);
            } else {
                stage = stage.div_ceil(3);
            }
        }
        Ok(vector)
    }

    /// Sums the series in `Y = I - 2 L / bound`, whose eigenvalues lie from -1 to 1.
    fn power(&self, vector: &[f64], exponent: usize, observer: &dyn Observer) -> Result<Vec<f64>> {
        let series = chebyshev_series(self.bound / (2.0 * self.shift), exponent);
        let mut sum: Vec<f64> = vector.iter().map(|value| series[0] * value).collect();
        let (mut previous, mut current) = (vec![0.0; vector.len()], vector.to_vec());
        let scale = 2.0 / self.bound;
        for (term, &coefficient) in series.iter().enumerate().skip(1) {
            let factor = if term == 1 { 1.0 } else { 2.0 };
            let chunks = previous.par_chunks_mut(CHUNK).zip(sum.par_chunks_mut(CHUNK)).enumerate();
            chunks.for_each(|(chunk, (values, sums))| {
                for ((node, value), sum) in (chunk * CHUNK..).zip(values).zip(sums) {
                    let laplacian = self.diagonal[node] * current[node] - self.pull(node as Node, &current);
                    *value = factor * (current[node] - scale * laplacian) - *value;
                    *sum += coefficient * *value;
                }
            });
            std::mem::swap(&mut previous, &mut current);
            if observer.is_cancelled() {
                return Err(Error::Cancelled);
            }
        }
        Ok(sum)
    }
}

/// The Chebyshev coefficients of `(1 - share + share y)^exponent`.
///
/// Multiplying by `y` moves half of each coefficient one term up and half one term down. So they
/// spread as a random walk does, and Hoeffding's inequality bounds how far.
fn chebyshev_series(share: f64, exponent: usize) -> Vec<f64> {
    let reach = ((2.0 * exponent as f64 * (2.0 / TRUNCATION).ln()).sqrt() as usize + 1).min(exponent);
    let mut walk = vec![0.0; reach + 2];
    walk[0] = 1.0;
    let mut next = walk.clone();
    for _ in 0..exponent {
        next[0] = (1.0 - share) * walk[0] + share * walk[1];
        for (next, near) in next[1..].iter_mut().zip(walk.windows(3)) {
            *next = (1.0 - share) * near[1] + 0.5 * share * (near[0] + near[2]);
        }
        std::mem::swap(&mut walk, &mut next);
    }
    walk[1..].iter_mut().for_each(|both_directions| *both_directions *= 2.0);
    let mut left_off = 0.0;
    while let Some(last) = walk.pop_if(|last| left_off + *last < TRUNCATION) {
        left_off += last;
    }
    walk
}

/// Gives `vector` the mean 0 and the largest magnitude 1, and returns what it was divided by.
fn normalise(vector: &mut [f64]) -> f64 {
    let mean = vector.iter().sum::<f64>() / vector.len() as f64;
    let largest = vector.iter().map(|value| (value - mean).abs()).fold(f64::MIN_POSITIVE, f64::max);
    vector.iter_mut().for_each(|value| *value = (*value - mean) / largest);
    largest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Subgraph;
    use crate::testing::small_graphs;

    #[test]
    fn the_series_matches_plain_power_iteration() {
        let mut rng = crate::random::stream(0, 0);
        let parts = small_graphs(60, 60).flat_map(|graph| Subgraph::components(&graph, &[], 2));
        for (&cost, Subgraph { graph, .. }) in GndCost::ALL.iter().cycle().zip(parts) {
            let (laplacian, steps) = (Laplacian::new(&graph, cost), rng.random_range(1..400));
            let mut expected: Vec<f64> = graph.nodes().map(|_| rng.random_range(-1.0..1.0)).collect();
            let found = laplacian.smooth(expected.clone(), steps, &()).unwrap();
            for _ in 0..steps {
                let mut next = expected.clone();
                for (a, b) in graph.edges() {
                    let weight = if cost == GndCost::Degree { graph.degree(a) + graph.degree(b) - 1 } else { 1 };
                    let flow = weight as f64 * (expected[a as usize] - expected[b as usize]) / laplacian.shift;
                    next[a as usize] -= flow;
                    next[b as usize] += flow;
                }
                normalise(&mut next);
                expected = next;
            }
            assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?} {expected:?}");
        }
    }
}
