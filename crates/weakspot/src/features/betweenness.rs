//! Betweenness centrality.

use crate::{Graph, Node, Observer, Progress, Result};
use rayon::prelude::*;

/// Sources summed by one task. Fixed, so that rounding does not depend on the number of threads.
const SOURCES_PER_TASK: usize = 32;

/// For each node, half the sum over `sources` and all destinations of the share of shortest paths
/// through it. With every node as a source, that is betweenness over unordered pairs.
///
/// Time `O(E)` a source. Source: Brandes, J. Math. Sociol. 25, 163 (2001).
pub(crate) fn betweenness(graph: &Graph, sources: &[Node], observer: &dyn Observer) -> Result<Vec<f64>> {
    sum_over_sources(graph, sources, None, observer)
}

/// The same for each edge, in the order of [`Graph::edges`].
pub(crate) fn edge_betweenness(graph: &Graph, sources: &[Node], observer: &dyn Observer) -> Result<Vec<f64>> {
    let above = |node: Node| graph.neighbours(node).iter().filter(|&&other| other > node).count();
    let ends = graph.nodes().scan(0, |count, node| {
        *count += above(node);
        Some(*count)
    });
    sum_over_sources(graph, sources, Some(&ends.collect::<Vec<_>>()), observer)
}

/// With `edge_ends`, the number of edges whose lower end is each node or below it, the sums are for edges.
fn sum_over_sources(
    graph: &Graph,
    sources: &[Node],
    edge_ends: Option<&[usize]>,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    let count = edge_ends.map_or(graph.num_nodes(), |_| graph.num_edges());
    let mut total = vec![0.0; count];
    let wave_size = SOURCES_PER_TASK * 4 * rayon::current_num_threads();
    for (index, wave) in sources.chunks(wave_size).enumerate() {
        Progress::new("betweenness", index * wave_size, sources.len()).report(observer)?;
        let task = |sources: &[Node]| {
            let mut search = Search::new(graph.num_nodes(), count);
            for &source in sources.iter().take_while(|_| !observer.is_cancelled()) {
                search.add_paths_from(graph, source, edge_ends);
            }
            search.sums
        };
        let sums: Vec<Vec<f64>> = wave.par_chunks(SOURCES_PER_TASK).map(task).collect();
        for part in sums {
            total.iter_mut().zip(part).for_each(|(total, part)| *total += part / 2.0);
        }
    }
    Progress::new("betweenness", sources.len(), sources.len()).report(observer)?;
    Ok(total)
}

const UNSEEN: u32 = u32::MAX;

struct Search {
    distance: Vec<u32>,
    /// The number of shortest paths from the source, and the sum over the node's successors of
    /// `(1 + dependency) / paths`.
    counts: Vec<(f64, f64)>,
    queue: Vec<Node>,
    /// The edges on shortest paths, in the order found, so the way back need not test any edge.
    steps: Vec<(Node, Node)>,
    sums: Vec<f64>,
}

impl Search {
    fn new(num_nodes: usize, num_sums: usize) -> Self {
        Self {
            distance: vec![UNSEEN; num_nodes],
            counts: vec![(0.0, 0.0); num_nodes],
            queue: Vec::new(),
            steps: Vec::new(),
            sums: vec![0.0; num_sums],
        }
    }

    fn add_paths_from(&mut self, graph: &Graph, source: Node, edge_ends: Option<&[usize]>) {
        let Self { distance, counts, queue, steps, sums } = self;
        distance[source as usize] = 0;
        counts[source as usize].0 = 1.0;
        queue.push(source);
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            next += 1;
            let (further, paths) = (distance[node as usize] + 1, counts[node as usize].0);
            for &neighbour in graph.neighbours(node) {
                if distance[neighbour as usize] >= further {
                    if std::mem::replace(&mut distance[neighbour as usize], further) == UNSEEN {
                        queue.push(neighbour);
                    }
                    counts[neighbour as usize].0 += paths;
                    steps.push((node, neighbour));
                }
            }
        }
        for &(node, successor) in steps.iter().rev() {
            let (paths, onward) = counts[successor as usize];
            counts[node as usize].1 += 1.0 / paths + onward;
        }
        if let Some(ends) = edge_ends {
            for &(node, successor) in steps.iter() {
                let (low, high, (paths, onward)) =
                    (node.min(successor), node.max(successor), counts[successor as usize]);
                let from_here_on = graph.degree(low) - graph.neighbours(low).partition_point(|&other| other < high);
                sums[ends[low as usize] - from_here_on] += counts[node as usize].0 * (1.0 / paths + onward);
            }
        }
        steps.clear();
        counts[source as usize].1 = 0.0;
        for node in queue.drain(..) {
            let (paths, onward) = std::mem::take(&mut counts[node as usize]);
            if edge_ends.is_none() {
                sums[node as usize] += paths * onward;
            }
            distance[node as usize] = UNSEEN;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Distance and number of shortest paths to every node, from powers of the adjacency matrix.
    fn shortest_walks(graph: &Graph, source: Node) -> Vec<Option<(usize, f64)>> {
        let mut walks: Vec<f64> = graph.nodes().map(|node| f64::from(node == source)).collect();
        let mut found = vec![None; graph.num_nodes()];
        for length in 0..graph.num_nodes() {
            for (slot, &count) in found.iter_mut().zip(&walks).filter(|(_, count)| **count > 0.0) {
                slot.get_or_insert((length, count));
            }
            walks = graph.nodes().map(|v| graph.neighbours(v).iter().map(|&u| walks[u as usize]).sum()).collect();
        }
        found
    }

    #[test]
    fn matches_counting_paths_between_all_pairs() {
        for graph in crate::testing::small_graphs(60, 40) {
            let nodes: Vec<Node> = graph.nodes().collect();
            let walks: Vec<_> = graph.nodes().map(|source| shortest_walks(&graph, source)).collect();
            for (via, found) in betweenness(&graph, &nodes, &()).unwrap().into_iter().enumerate() {
                let mut expected = 0.0;
                for (a, b) in (0..nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                    if let (Some(whole), Some(first), Some(second)) = (walks[a][b], walks[a][via], walks[via][b])
                        && via != a
                        && via != b
                        && first.0 + second.0 == whole.0
                    {
                        expected += first.1 * second.1 / whole.1;
                    }
                }
                assert!((found - expected).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn edges_match_counting_paths_pair_by_pair() {
        for graph in crate::testing::small_graphs(60, 14) {
            let walks: Vec<_> = graph.nodes().map(|source| shortest_walks(&graph, source)).collect();
            let share = |s: usize, t: usize, a: Node, b: Node| {
                let (whole, to, from) = (walks[s][t]?, walks[s][a as usize]?, walks[b as usize][t]?);
                (to.0 + 1 + from.0 == whole.0).then(|| to.1 * from.1 / whole.1)
            };
            let found = edge_betweenness(&graph, &Vec::from_iter(graph.nodes()), &()).unwrap();
            for ((a, b), found) in graph.edges().zip(found) {
                let pairs = (0..walks.len()).flat_map(|s| (0..walks.len()).map(move |t| (s, t)));
                assert!((pairs.filter_map(|(s, t)| share(s, t, a, b)).sum::<f64>() - found).abs() < 1e-9);
            }
        }
    }
}
