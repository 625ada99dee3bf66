//! Reverse-greedy reinsertion: giving back the removals that were not needed.

use crate::graph::{Components, NONE};
use crate::memory::prefetch_span;
use crate::{Graph, Node};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A smaller component grows too few times before reaching this to be worth its own queue.
const MIN_ANCHOR_SIZE: u32 = 8;

/// Restores nodes of `removed` while one can return without forming a component above `limit`,
/// and returns those that stay out, in their given order.
///
/// The node that would form the smallest component goes first; ties go to the lower id.
/// Source: Braunstein et al., PNAS 113, 12368 (2016), which stops one short of `limit`.
///
/// A lazy queue alone is quadratic when one large component touches most candidates, because each
/// restoration outdates them all. So a candidate waits in the queue of its largest neighbouring
/// component, its *anchor*, keyed by what it would add, and the anchor's growth outdates nothing.
/// Merges rescan the smaller side only: `O(E log N)` in all, plus `O(degree)` for each re-evaluation.
pub(crate) fn reinsert(graph: &Graph, removed: &[Node], limit: usize) -> Vec<Node> {
    reinsert_weighted(graph, |_| 1, removed, limit)
}

/// The same, with each node counting for its `weight`.
pub(crate) fn reinsert_weighted(
    graph: &Graph,
    weight: impl Fn(Node) -> u32,
    removed: &[Node],
    limit: usize,
) -> Vec<Node> {
    let mut is_restored = vec![false; graph.num_nodes()];
    restoration_order(graph, weight, removed, limit).into_iter().for_each(|node| is_restored[node as usize] = true);
    removed.iter().copied().filter(|&node| !is_restored[node as usize]).collect()
}

/// The nodes that [`reinsert`] restores, in its order, when each node counts for its `weight`.
pub(crate) fn restoration_order(
    graph: &Graph,
    weight: impl Fn(Node) -> u32,
    removed: &[Node],
    limit: usize,
) -> Vec<Node> {
    // Numbering the candidates by id keeps the tie rule.
    let mut candidates = removed.to_vec();
    candidates.sort_unstable();
    let (contracted, weights) = contract(graph, weight, &candidates);
    let mut greedy = ReverseGreedy::new(&contracted, &weights, candidates.len());
    let restored = std::iter::from_fn(|| greedy.cheapest(limit).inspect(|&node| greedy.restore(node)));
    restored.map(|index| candidates[index as usize]).collect()
}

/// A much smaller graph with its weights: the `removed` nodes first, then one node for each
/// component that touches several of them. A component that touches one adds to that one's weight.
fn contract(graph: &Graph, weight: impl Fn(Node) -> u32, removed: &[Node]) -> (Graph, Vec<u32>) {
    let mut components = Components::weighted_without(graph, &weight, removed);
    let mut weights: Vec<u32> = removed.iter().map(|&node| weight(node)).collect();
    // By root: the last removed node to touch the component, and its new id once it has one.
    let mut seen = vec![(NONE, NONE); graph.num_nodes()];
    (0..).zip(removed).for_each(|(index, &node)| seen[node as usize].1 = index);
    let volume: usize = removed.iter().map(|&node| graph.degree(node)).sum();
    let mut edges = Vec::with_capacity(volume.min(graph.num_edges()));
    for (index, &node) in (0..).zip(removed) {
        components.look_ahead(graph, |steps| removed.get(index as usize + steps));
        for &other in graph.neighbours(node) {
            if !components.contains(other) {
                edges.extend((other < node).then(|| (index, seen[other as usize].1)));
                continue;
            }
            let root = components.root(other);
            let (size, (last, id)) = (components.size(root), &mut seen[root as usize]);
            match std::mem::replace(last, index) {
                NONE => weights[index as usize] += size,
                previous if previous == index => {}
                previous => {
                    if *id == NONE {
                        *id = weights.len() as Node;
                        weights[previous as usize] -= size;
                        weights.push(size);
                        edges.push((previous, *id));
                    }
                    edges.push((index, *id));
                }
            }
        }
    }
    (Graph::from_valid_edges(weights.len(), &edges), weights)
}

/// A lower bound on a size, a node, and the version of the node's entry or the anchor that offers it.
type Entry = (u32, Node, u32);

/// The least entry first. Entries are packed, since integers compare faster than tuples.
#[derive(Default)]
struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    fn push(&mut self, (bound, node, tag): Entry) {
        self.0.push(Reverse(u128::from(bound) << 64 | u128::from(node) << 32 | u128::from(tag)));
    }

    fn peek(&self) -> Option<Entry> {
        self.0.peek().map(|&Reverse(packed)| ((packed >> 64) as u32, (packed >> 32) as Node, packed as u32))
    }

    fn pop(&mut self) -> Option<Entry> {
        let least = self.peek();
        self.0.pop();
        least
    }
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    /// The index of the anchor that it waits at, and what it would add to it at least.
    waiting: Option<(u32, u32)>,
    /// Entries with another version are outdated.
    version: u32,
}

struct Anchor {
    root: Node,
    waiting: Queue,
}

struct ReverseGreedy<'a> {
    graph: &'a Graph,
    weights: &'a [u32],
    components: Components,
    /// The members of each component as a ring.
    next_member: Vec<Node>,
    /// By root: the component's index in `anchors`, or `NONE`.
    anchor_of: Vec<u32>,
    anchors: Vec<Anchor>,
    candidates: Vec<Candidate>,
    /// Every candidate is here or at an anchor, and every anchor's first is offered here.
    /// The third field is the offering anchor, or `NONE`.
    queue: Queue,
    /// The distinct components around the node last evaluated, and the marks that found them.
    around: Vec<Node>,
    is_around: Vec<bool>,
}

impl<'a> ReverseGreedy<'a> {
    /// The first `removed` nodes are out, and no edge joins two of the others.
    fn new(graph: &'a Graph, weights: &'a [u32], removed: usize) -> Self {
        let mut components = Components::empty(graph.num_nodes());
        for node in graph.nodes().skip(removed) {
            components.restore_weighted(node, weights[node as usize], [], |_, _| {});
        }
        let mut greedy = Self {
            graph,
            weights,
            components,
            next_member: graph.nodes().collect(),
            anchor_of: vec![NONE; graph.num_nodes()],
            anchors: Vec::new(),
            candidates: vec![Candidate::default(); removed],
            queue: Queue::default(),
            around: Vec::new(),
            is_around: vec![false; graph.num_nodes()],
        };
        for node in graph.nodes().take(removed) {
            let size = greedy.evaluate(node);
            greedy.enqueue(node, size);
        }
        greedy
    }

    /// The next node to restore, with `around` holding the components that it will join.
    fn cheapest(&mut self, limit: usize) -> Option<Node> {
        loop {
            let (bound, node, anchor) = self.queue.pop()?;
            if bound as usize > limit {
                return None;
            }
            if anchor != NONE {
                // Whatever changes an anchor's first offer makes a new one, so this one can go.
                if self.first_offer(anchor) != Some((bound, node)) {
                    continue;
                }
                // The row arrives while the queues are being mended.
                prefetch_span(self.graph.neighbours(node), 0, self.graph.degree(node).clamp(1, 64));
                self.leave_anchor(node);
            }
            let size = self.evaluate(node);
            if size == bound {
                return Some(node);
            }
            if size as usize <= limit {
                self.enqueue(node, size);
            }
        }
    }

    /// The size of the component that restoring `node` would form. Puts the largest first in `around`.
    fn evaluate(&mut self, node: Node) -> u32 {
        self.around.clear();
        self.components.prefetch(self.graph.neighbours(node));
        let (mut largest, mut largest_size) = (NONE, 0);
        for &neighbour in self.graph.neighbours(node) {
            if !self.components.is_absent_or_under(neighbour, largest) {
                let root = self.components.root(neighbour);
                if self.components.size(root) > largest_size {
                    (largest, largest_size) = (root, self.components.size(root));
                }
                if !std::mem::replace(&mut self.is_around[root as usize], true) {
                    self.around.push(root);
                }
            }
        }
        let mut total = self.weights[node as usize];
        for index in 0..self.around.len() {
            let root = self.around[index];
            self.is_around[root as usize] = false;
            total += self.components.size(root);
            if self.components.size(root) > self.components.size(self.around[0]) {
                self.around.swap(0, index);
            }
        }
        total
    }

    /// Queues the node just evaluated.
    fn enqueue(&mut self, node: Node, size: u32) {
        let largest = self.around.first().filter(|&&root| self.components.size(root) >= MIN_ANCHOR_SIZE);
        let Some(&root) = largest else {
            return self.queue.push((size, node, NONE));
        };
        if self.anchor_of[root as usize] == NONE {
            self.anchor_of[root as usize] = self.anchors.len() as u32;
            self.anchors.push(Anchor { root, waiting: Queue::default() });
        }
        let (anchor, added) = (self.anchor_of[root as usize], size - self.components.size(root));
        let candidate = &mut self.candidates[node as usize];
        candidate.waiting = Some((anchor, added));
        self.anchors[anchor as usize].waiting.push((added, node, candidate.version));
        if self.first_offer(anchor) == Some((size, node)) {
            self.offer(anchor);
        }
    }

    /// The best candidate waiting at `anchor`, and a lower bound on the size that it would form.
    fn first_offer(&mut self, anchor: u32) -> Option<(u32, Node)> {
        let Anchor { root, waiting } = &mut self.anchors[anchor as usize];
        loop {
            let (added, node, version) = waiting.peek()?;
            if version == self.candidates[node as usize].version {
                return Some((self.components.size(*root) + added, node));
            }
            waiting.pop();
        }
    }

    fn offer(&mut self, anchor: u32) {
        if let Some((bound, node)) = self.first_offer(anchor) {
            self.queue.push((bound, node, anchor));
        }
    }

    fn leave_anchor(&mut self, node: Node) {
        let candidate = &mut self.candidates[node as usize];
        candidate.version += 1;
        if let Some((anchor, _)) = candidate.waiting.take() {
            self.offer(anchor);
        }
    }

    /// Restores the node just evaluated.
    fn restore(&mut self, node: Node) {
        let around = std::mem::take(&mut self.around);
        let surviving = around.first().map_or(NONE, |&root| self.anchor_of[root as usize]);
        for &root in around.iter().skip(1) {
            if surviving != NONE || self.anchor_of[root as usize] != NONE {
                self.release_neighbours_of(root, surviving);
            }
        }
        for &root in &around {
            self.next_member.swap(node as usize, root as usize);
        }
        let root =
            self.components.restore_weighted(node, self.weights[node as usize], around.iter().copied(), |_, _| {});
        self.anchor_of[root as usize] = surviving;
        if surviving != NONE {
            self.anchors[surviving as usize].root = root;
            self.offer(surviving);
        }
        self.around = around;
    }

    /// Before `root` merges into the anchor `surviving`, returns to the main queue its neighbours
    /// that wait at either, whose keys could otherwise count it twice.
    fn release_neighbours_of(&mut self, root: Node, surviving: u32) {
        let absorbed = self.anchor_of[root as usize];
        let mut member = root;
        loop {
            for &neighbour in self.graph.neighbours(member) {
                let Some(candidate) = self.candidates.get_mut(neighbour as usize) else { break };
                let merging = |(anchor, _): &mut (u32, u32)| [absorbed, surviving].contains(anchor);
                if let Some((anchor, added)) = candidate.waiting.take_if(merging) {
                    candidate.version += 1;
                    let bound = self.components.size(self.anchors[anchor as usize].root) + added;
                    self.queue.push((bound, neighbour, NONE));
                }
            }
            member = self.next_member[member as usize];
            if member == root {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{components_by_search, shuffled_nodes, small_graphs};

    fn naive_reinsert(graph: &Graph, removed: &[Node], limit: usize) -> Vec<Node> {
        let mut removed = removed.to_vec();
        loop {
            let components = components_by_search(graph, &removed);
            let formed = |node: Node| {
                let touches = |members: &&Vec<Node>| graph.neighbours(node).iter().any(|n| members.contains(n));
                1 + components.iter().filter(touches).map(Vec::len).sum::<usize>()
            };
            match removed.iter().map(|&node| (formed(node), node)).min() {
                Some((size, node)) if size <= limit => removed.retain(|&other| other != node),
                _ => return removed,
            }
        }
    }

    #[test]
    fn matches_rescanning_every_candidate() {
        for (seed, graph) in (0..).zip(small_graphs(500, 120)) {
            let mut removed = shuffled_nodes(&graph, seed);
            removed.truncate(graph.num_nodes() * (2 + seed as usize % 4) / 5);
            for limit in [1, 5, graph.num_nodes() / 4, graph.num_nodes() / 2, graph.num_nodes() * 3 / 4] {
                assert_eq!(reinsert(&graph, &removed, limit), naive_reinsert(&graph, &removed, limit), "{seed}");
            }
        }
    }
}
