//! Explosive Immunization. Source: Clusella, Grassberger, Pérez-Reche and Politi, PRL 117, 208301 (2016).

use super::Job;
use crate::graph::Components;
use crate::{Graph, Node, Progress, Result};
use rand::RngExt;

/// The authors' sweeps have no limit, and need not settle.
const MAX_SWEEPS: usize = 100;

/// Starts from no nodes and restores, of some drawn at random, the one of lowest score, ties going
/// to the first drawn. The order is the reverse. `O(N)` steps of `draws` nodes each.
///
/// The first score is the effective degree plus `sqrt(size) - 1` for each component joined. With
/// `switches`, once a component reaches `sqrt(N)` the second takes over: the number of components
/// joined, then the size of the second largest.
pub(crate) fn order(job: Job<'_>, switches: bool) -> Result<Vec<Node>> {
    let (graph, mut rng) = (job.graph, job.rng(0));
    let mut scorer = Scorer {
        graph,
        components: Components::empty(graph.num_nodes()),
        counted: vec![0; graph.num_nodes()],
        scorings: 0,
    };
    // The nodes still out come first, and each restored one is swapped to just behind them.
    let mut nodes: Vec<(Node, u32)> = graph.nodes().zip(effective_degrees(graph, job.parameters.hub_degree)).collect();
    let mut largest = 0u64;
    for out in (1..=nodes.len()).rev() {
        Progress::new("restoring", nodes.len() - out, nodes.len()).report(job.observer)?;
        let is_second = switches && largest * largest >= nodes.len() as u64;
        let mut best = (f64::INFINITY, 0);
        for draw in 0..job.parameters.draws.min(out) {
            nodes.swap(draw, rng.random_range(draw as u32..out as u32) as usize);
            let (node, effective_degree) = nodes[draw];
            let score =
                if is_second { scorer.second(node, best.0) } else { scorer.first(node, effective_degree, best.0) };
            if score < best.0 {
                best = (score, draw);
            }
            if score == 0.0 {
                break;
            }
        }
        largest = largest.max(scorer.components.restore(graph, nodes[best.1].0).into());
        nodes.swap(best.1, out - 1);
    }
    Ok(nodes.into_iter().map(|(node, _)| node).collect())
}

/// Each node's number of neighbours that are neither leaves nor, by this same measure, hubs.
fn effective_degrees(graph: &Graph, hub_degree: usize) -> Vec<u32> {
    let mut effective = vec![0; graph.num_nodes()];
    for _ in 0..MAX_SWEEPS {
        let mut has_changed = false;
        for node in graph.nodes() {
            let counts = |&&other: &&Node| graph.degree(other) > 1 && effective[other as usize] as usize <= hub_degree;
            let degree = graph.neighbours(node).iter().filter(counts).count() as u32;
            has_changed |= std::mem::replace(&mut effective[node as usize], degree) != degree;
        }
        if !has_changed {
            break;
        }
    }
    effective
}

/// Both scores only grow with each component met, so scoring stops once it reaches the `bound` to beat.
struct Scorer<'a> {
    graph: &'a Graph,
    components: Components,
    /// By root, the last scoring that counted the component.
    counted: Vec<u64>,
    scorings: u64,
}

impl Scorer<'_> {
    /// Folds the size of each component around `node` into `score`.
    #[inline]
    fn fold(&mut self, node: Node, mut score: f64, bound: f64, mut add: impl FnMut(f64, u32) -> f64) -> f64 {
        if score >= bound {
            return score;
        }
        self.scorings += 1;
        for &other in self.graph.neighbours(node) {
            if self.components.contains(other) {
                let root = self.components.root(other);
                if std::mem::replace(&mut self.counted[root as usize], self.scorings) != self.scorings {
                    score = add(score, self.components.size(root));
                    if score >= bound {
                        break;
                    }
                }
            }
        }
        score
    }

    fn first(&mut self, node: Node, effective_degree: u32, bound: f64) -> f64 {
        self.fold(node, effective_degree.into(), bound, |score, size| score + f64::from(size).sqrt() - 1.0)
    }

    fn second(&mut self, node: Node, bound: f64) -> f64 {
        let (nodes, mut count, mut largest, mut second) = (self.graph.num_nodes() as f64, 0.0, 0, 0);
        self.fold(node, 0.0, bound, |_, size| {
            (count, largest, second) = (count + 1.0, size.max(largest), size.min(largest).max(second));
            count + f64::from(second) / nodes
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::testing::{components_by_search, small_graphs};

    #[test]
    fn with_every_node_drawn_each_restoration_has_the_lowest_score() {
        for (switches, graph) in [false, true].into_iter().cycle().zip(small_graphs(100, 30)) {
            let order = order(Options::default().job(&graph, 1, &()), switches).unwrap();
            let (effective, nodes) = (effective_degrees(&graph, 6), graph.num_nodes());
            for out in 1..=nodes {
                let components = components_by_search(&graph, &order[..out]);
                let score = |&node: &Node| {
                    let touched =
                        components.iter().filter(|c| graph.neighbours(node).iter().any(|other| c.contains(other)));
                    let sizes: Vec<f64> = touched.map(|members| members.len() as f64).collect();
                    if switches && components.first().is_some_and(|largest| largest.len().pow(2) >= nodes) {
                        sizes.len() as f64 + sizes.get(1).unwrap_or(&0.0) / nodes as f64
                    } else {
                        f64::from(effective[node as usize]) + sizes.iter().map(|size| size.sqrt() - 1.0).sum::<f64>()
                    }
                };
                assert!(order[..out].iter().all(|other| score(&order[out - 1]) <= score(other) + 1e-9));
            }
        }
    }

    #[test]
    fn effective_degree_skips_leaves_and_hubs() {
        let graph = Graph::from_edges(6, &[(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (3, 4), (4, 5)]).unwrap();
        assert_eq!(effective_degrees(&graph, 2), [4, 1, 1, 1, 1, 1]);
    }
}
