//! Collective Influence. Source: Morone and Makse, Nature 524, 65 (2015).

use super::Job;
use crate::graph::Components;
use crate::{Graph, Node, Progress, Replay, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Removes by influence until the target is reached, and then orders those nodes as the authors'
/// reinsertion does.
pub(crate) fn order(job: Job<'_>) -> Result<Vec<Node>> {
    let mut greedy = Greedy::new(job)?;
    let mut order = Vec::new();
    // Connectivity is checked in batches, and the replay drops the surplus.
    loop {
        let batch = (job.graph.num_nodes() / 100).max(order.len() / 4).max(16);
        for _ in 0..batch {
            Progress::new("influence", order.len(), job.graph.num_nodes()).report(job.observer)?;
            order.extend(greedy.remove_best());
        }
        let attack = Replay::Plain.run(job.graph, &order, job.target);
        if attack.final_value() <= job.target as f64 {
            return Ok(by_components_joined(job.graph, attack.removals));
        }
    }
}

/// Influence, then remaining degree, then the lower id.
type Key = (u64, u32, Reverse<Node>);

/// A node's influence is `(d - 1)` times the sum of `(d - 1)` over the nodes exactly `radius` away.
///
/// A removal can raise it only within `radius - 2`, by lengthening a path to exactly `radius`.
/// Those nodes are updated at once; all others only when they reach the top of the queue.
struct Greedy<'a> {
    graph: &'a Graph,
    radius: usize,
    degree: Vec<u32>,
    /// The last search to reach each node; `u32::MAX` once it is removed.
    reached: Vec<u32>,
    searches: u32,
    ball: Vec<Node>,
    queue: BinaryHeap<Key>,
}

impl<'a> Greedy<'a> {
    fn new(job: Job<'a>) -> Result<Self> {
        let graph = job.graph;
        let mut greedy = Self {
            graph,
            radius: job.parameters.radius,
            degree: graph.nodes().map(|node| graph.degree(node) as u32).collect(),
            reached: vec![0; graph.num_nodes()],
            searches: 0,
            ball: Vec::new(),
            queue: BinaryHeap::new(),
        };
        for node in graph.nodes() {
            Progress::new("influence", 0, 1).report(job.observer)?;
            let key = greedy.key(node);
            greedy.queue.push(key);
        }
        Ok(greedy)
    }

    /// Fills `ball` with the nodes within `radius` of `centre`, and returns where the outermost begin.
    fn search(&mut self, centre: Node, radius: usize) -> usize {
        if self.searches == u32::MAX - 1 {
            self.reached.iter_mut().filter(|mark| **mark != u32::MAX).for_each(|mark| *mark = 0);
            self.searches = 0;
        }
        self.searches += 1;
        self.reached[centre as usize] = self.searches;
        self.ball.clear();
        self.ball.push(centre);
        let mut start = 0;
        for _ in 0..radius.min(self.graph.num_nodes()) {
            let end = self.ball.len();
            for index in start..end {
                for &other in self.graph.neighbours(self.ball[index]) {
                    if self.reached[other as usize] < self.searches {
                        self.reached[other as usize] = self.searches;
                        self.ball.push(other);
                    }
                }
            }
            start = end;
        }
        start
    }

    fn key(&mut self, node: Node) -> Key {
        let degree = self.degree[node as usize];
        if degree <= 1 {
            return (0, degree, Reverse(node));
        }
        let start = self.search(node, self.radius);
        let around: u64 = self.ball[start..].iter().map(|&other| u64::from(self.degree[other as usize] - 1)).sum();
        (u64::from(degree - 1) * around, degree, Reverse(node))
    }

    fn remove_best(&mut self) -> Option<Node> {
        let node = loop {
            let stored = self.queue.pop()?;
            let Reverse(node) = stored.2;
            if self.reached[node as usize] != u32::MAX {
                match self.key(node) {
                    key if key >= stored => break node,
                    key => self.queue.push(key),
                }
            }
        };
        self.search(node, self.radius.saturating_sub(2));
        let may_rise = self.ball[1..].to_vec();
        self.reached[node as usize] = u32::MAX;
        self.graph.neighbours(node).iter().for_each(|&other| self.degree[other as usize] -= 1);
        for other in may_rise {
            let key = self.key(other);
            self.queue.push(key);
        }
        Some(node)
    }
}

/// The reverse of restoring `removed` by the number of components that each would join, fewest
/// first. The authors leave ties open; here the smaller total size goes first. The numbers are
/// refreshed every `N / 1000` restorations.
fn by_components_joined(graph: &Graph, mut removed: Vec<Node>) -> Vec<Node> {
    let period = (graph.num_nodes() / 1000).max(1);
    let mut components = Components::without(graph, &removed);
    let (mut out, mut roots) = (removed.len(), Vec::new());
    while out > 0 {
        removed[..out].sort_by_cached_key(|&node| {
            components.roots_around(graph, node, &mut roots);
            Reverse((roots.len(), roots.iter().map(|&root| components.size(root)).sum::<u32>()))
        });
        let stay_out = (out - 1) / period * period;
        for &node in removed[stay_out..out].iter().rev() {
            components.restore(graph, node);
        }
        out = stay_out;
    }
    removed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::testing::{small_graphs, without_edges_at};
    use std::collections::BTreeSet;

    fn naive_key(graph: &Graph, node: Node, radius: usize) -> Key {
        let (mut ball, mut shell) = (BTreeSet::from([node]), vec![node]);
        for _ in 0..radius {
            shell = shell.iter().flat_map(|&v| graph.neighbours(v)).copied().filter(|&v| ball.insert(v)).collect();
        }
        let excess = |node| graph.degree(node).saturating_sub(1) as u64;
        (excess(node) * shell.into_iter().map(excess).sum::<u64>(), graph.degree(node) as u32, Reverse(node))
    }

    #[test]
    fn matches_recomputing_every_influence() {
        for (radius, graph) in (1..=4).cycle().zip(small_graphs(160, 40)) {
            let mut options = Options::default();
            options.parameters.radius = radius;
            let mut greedy = Greedy::new(options.job(&graph, 1, &())).unwrap();
            let mut removed = Vec::new();
            while let Some(node) = greedy.remove_best() {
                let rest = without_edges_at(&graph, &removed);
                let best = graph
                    .nodes()
                    .filter(|node| !removed.contains(node))
                    .max_by_key(|&node| naive_key(&rest, node, radius));
                assert_eq!(Some(node), best);
                removed.push(node);
            }
            assert_eq!(removed.len(), graph.num_nodes());
        }
    }

    #[test]
    fn the_node_that_joins_the_most_components_goes_first() {
        let graph = Graph::from_edges(7, &[(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (3, 6)]).unwrap();
        assert_eq!(by_components_joined(&graph, vec![0, 3]), [3, 0]);
    }
}
