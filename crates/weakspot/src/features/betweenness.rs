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
/// A wide lattice has more shortest paths than a float can count. Past this many, logarithms take over.
const MOST_PATHS: f64 = 1e250;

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
        let most_paths = self.count_paths(graph, source);
        let Self { distance, counts, queue, steps, sums } = self;
        let mut add_to_edge = |a: Node, b: Node, amount: f64| {
            let (low, high, Some(ends)) = (a.min(b), a.max(b), edge_ends) else { return };
            let from_here_on = graph.degree(low) - graph.neighbours(low).partition_point(|&other| other < high);
            sums[ends[low as usize] - from_here_on] += amount;
        };
        if most_paths > MOST_PATHS {
            share_by_logarithms(queue, steps, counts, add_to_edge);
        } else {
            for &(node, successor) in steps.iter().rev() {
                let (paths, onward) = counts[successor as usize];
                counts[node as usize].1 += 1.0 / paths + onward;
            }
            for &(node, successor) in edge_ends.map_or(&[][..], |_| steps) {
                let (paths, onward) = counts[successor as usize];
                add_to_edge(node, successor, counts[node as usize].0 * (1.0 / paths + onward));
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

    /// Searches breadth first, and returns the most shortest paths that any node has.
    fn count_paths(&mut self, graph: &Graph, source: Node) -> f64 {
        let Self { distance, counts, queue, steps, .. } = self;
        distance[source as usize] = 0;
        counts[source as usize].0 = 1.0;
        queue.push(source);
        let (mut next, mut most) = (0, 0.0);
        while let Some(&node) = queue.get(next) {
            next += 1;
            let (further, paths) = (distance[node as usize] + 1, counts[node as usize].0);
            most = if paths > most { paths } else { most };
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
        most
    }
}

/// Counts the paths of a search again, as logarithms, and leaves `(1, dependency)` in the `counts` of the nodes `reached`.
#[cold]
fn share_by_logarithms(
    reached: &[Node],
    steps: &[(Node, Node)],
    counts: &mut [(f64, f64)],
    mut add_to_edge: impl FnMut(Node, Node, f64),
) {
    reached.iter().for_each(|&node| counts[node as usize].0 = f64::NEG_INFINITY);
    counts[reached[0] as usize].0 = 0.0;
    for &(node, successor) in steps {
        let (more, known) = (counts[node as usize].0, counts[successor as usize].0);
        counts[successor as usize].0 = more.max(known) + (-(more - known).abs()).exp().ln_1p();
    }
    for &(node, successor) in steps.iter().rev() {
        let (paths, dependency) = counts[successor as usize];
        let amount = (counts[node as usize].0 - paths).exp() * (1.0 + dependency);
        counts[node as usize].1 += amount;
        add_to_edge(node, successor, amount);
    }
    reached.iter().for_each(|&node| counts[node as usize].0 = 1.0);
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
    fn more_paths_than_a_float_holds_are_still_shared_out() {
        // Each diamond of a chain doubles the paths. Its joints are the multiples of 3.
        let (diamonds, nodes) = (1100, 3301);
        let diamond =
            |first: Node| [(first, first + 1), (first, first + 2), (first + 1, first + 3), (first + 2, first + 3)];
        let graph =
            Graph::from_edges(nodes, &Vec::from_iter((0..diamonds).flat_map(|index| diamond(3 * index)))).unwrap();
        let from_joint_on = |node: Node| f64::from(nodes as Node - node.next_multiple_of(3));
        let through =
            |node: Node| if node.is_multiple_of(3) { from_joint_on(node) - 1.0 } else { from_joint_on(node) / 2.0 };
        for (node, found) in graph.nodes().zip(betweenness(&graph, &[0], &()).unwrap()).skip(1) {
            assert!((2.0 * found - through(node)).abs() < 1e-5, "{node}: {found}");
        }
        for ((_, far), found) in graph.edges().zip(edge_betweenness(&graph, &[0], &()).unwrap()) {
            let expected = from_joint_on(far) / 2.0 + f64::from(!far.is_multiple_of(3));
            assert!((2.0 * found - expected).abs() < 1e-5, "{far}: {found}");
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
