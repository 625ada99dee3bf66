//! Betweenness as a ranking: once, or again after every removal.

use super::Job;
use crate::features::{betweenness, edge_betweenness};
use crate::graph::Subgraph;
use crate::observer::Silent;
use crate::random::Rng;
use crate::replay::descending;
use crate::{Graph, Node, Observer, Progress, Result};
use rand::seq::SliceRandom;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Betweenness, or an unbiased estimate from `samples` sources.
///
/// Values keep 40 bits, so that rounding in their sums does not decide between equal nodes.
pub(crate) fn scores(
    graph: &Graph,
    samples: Option<usize>,
    rng: &mut Rng,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    estimate(graph, samples, rng, |sources| betweenness(graph, sources, observer))
}

/// The same for each edge, after Girvan and Newman, PNAS 99, 7821 (2002).
pub(crate) fn of_edges(
    graph: &Graph,
    samples: Option<usize>,
    rng: &mut Rng,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    estimate(graph, samples, rng, |sources| edge_betweenness(graph, sources, observer))
}

fn estimate(
    graph: &Graph,
    samples: Option<usize>,
    rng: &mut Rng,
    sums: impl FnOnce(&[Node]) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    let mut sources: Vec<Node> = graph.nodes().collect();
    if let Some(samples) = samples.filter(|&samples| samples < sources.len()) {
        sources = sources.partial_shuffle(rng, samples).0.to_vec();
    }
    let scale = graph.num_nodes() as f64 / sources.len() as f64;
    let rounded = |value: f64| f64::from_bits(((value * scale).to_bits() + (1 << 11)) >> 12 << 12);
    Ok(sums(&sources)?.into_iter().map(rounded).collect())
}

/// Repeatedly removes the node of highest betweenness among the components above the target, ties
/// going to the lower id. Only the component that lost a node is recomputed: `O(N E)` a removal.
///
/// Source: Holme, Kim, Yoon and Han, Phys. Rev. E 65, 056109 (2002).
pub(crate) fn adaptive(job: Job<'_>) -> Result<Vec<Node>> {
    let (mut rng, mut order) = (job.rng(0), Vec::new());
    // By the score and id of each component's best node: the component and its next batch.
    let (mut scored, mut left) = (BTreeMap::new(), 0);
    let mut fresh = Subgraph::components(job.graph, &[], job.target);
    loop {
        for part in fresh {
            left += part.original.len();
            // Until the first removal, there is no other progress to show.
            let observer = if order.is_empty() { job.observer } else { &Silent(job.observer) };
            let scores = scores(&part.graph, job.parameters.samples, &mut rng, observer)?;
            let mut batch = descending(&scores);
            batch.truncate(job.parameters.batch);
            scored.insert(
                (scores[batch[0] as usize].to_bits(), Reverse(part.original[batch[0] as usize])),
                (part, batch),
            );
        }
        Progress::new("betweenness", job.graph.num_nodes() - left, job.graph.num_nodes()).report(job.observer)?;
        let Some((_, (part, batch))) = scored.pop_last() else { return Ok(order) };
        left -= part.original.len();
        order.extend(batch.iter().map(|&node| part.original[node as usize]));
        fresh = part.split(&batch, job.target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::testing::{components_by_search, small_graphs, without_edges_at};

    #[test]
    fn adaptive_matches_recomputing_the_whole_graph() {
        let options = Options::default();
        for (target, graph) in (1..5).cycle().zip(small_graphs(80, 25)) {
            let mut expected = Vec::new();
            loop {
                let values =
                    scores(&without_edges_at(&graph, &expected), None, &mut crate::random::stream(0, 0), &()).unwrap();
                let components = components_by_search(&graph, &expected);
                let is_eligible = |node: &Node| components.iter().any(|c| c.len() > target && c.contains(node));
                let Some(node) = descending(&values).into_iter().find(is_eligible) else { break };
                expected.push(node);
            }
            assert_eq!(adaptive(options.job(&graph, target, &())).unwrap(), expected);
        }
    }

    #[test]
    fn samples_estimate_the_exact_values() {
        let graph = crate::generate::barabasi_albert(400, 2, 0).unwrap();
        let [exact, sampled] =
            [None, Some(200)].map(|samples| scores(&graph, samples, &mut crate::random::stream(0, 0), &()).unwrap());
        assert_ne!(exact, sampled);
        assert!(
            descending(&exact)[..5].iter().all(|&hub| (sampled[hub as usize] / exact[hub as usize] - 1.0).abs() < 0.15)
        );
    }
}
