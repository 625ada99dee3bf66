//! Finding, again and again, the candidate whose return forms the smallest component.
//!
//! A lazy queue alone is quadratic when one large component touches most candidates, because each restoration outdates
//! them all. So a candidate waits in the queue of its largest neighbouring component, its *anchor*, keyed by what it
//! would add, and the anchor's growth outdates nothing. A merge scans the smaller side only, and lowers the keys around it.

use super::contraction::Contraction;
use super::queue::Queue;
use crate::Node;
use crate::graph::{Components, NONE};
use crate::memory::prefetch;

/// A smaller component grows too few times before reaching this to be worth its own queue.
const MIN_ANCHOR_SIZE: u32 = 8;
/// Where a candidate is that waits at no anchor. `NONE` is for one that is restored or can never be.
const MAIN_QUEUE: u32 = NONE - 1;
/// Below this many neighbours in all, asking for memory ahead only costs time.
const FITS_IN_CACHE: usize = 1 << 18;
/// How much of a row is asked for ahead.
const ROW_START: usize = 32;

/// Its `key` and `bound` are lower bounds: at an anchor on what it would add there, and otherwise on the size it would form.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Candidate {
    weight: u32,
    /// An index in `anchors`, [`MAIN_QUEUE`] or `NONE`.
    waits_at: u32,
    /// That of its entry in its queue. Entries with another key are outdated.
    key: u32,
    /// The best known, which is at least the key.
    bound: u32,
}

impl Candidate {
    fn wait(&mut self, queue: u32, bound: u32) {
        (self.waits_at, self.key, self.bound) = (queue, bound, bound);
    }
}

struct Anchor {
    root: Node,
    waiting: Queue,
}

pub(super) struct ReverseGreedy<'a> {
    graph: &'a Contraction,
    limit: u32,
    components: Components,
    /// The members of each component as a ring.
    next_member: Vec<Node>,
    /// By root: the component's index in `anchors`, or `NONE`.
    anchor_of: Vec<u32>,
    anchors: Vec<Anchor>,
    candidates: Vec<Candidate>,
    /// Besides its own candidates, this holds the first of every anchor's, under the size that it would form.
    queue: Queue,
    /// The distinct components around the node last evaluated, the largest first, and the marks that found them.
    around: Vec<Node>,
    is_around: Vec<bool>,
    /// Scratch: nodes whose components are merging, with those components' roots.
    merging: Vec<(Node, Node)>,
}

impl<'a> ReverseGreedy<'a> {
    /// No restoration will form a component above `limit`.
    pub(super) fn new(graph: &'a Contraction, limit: u32) -> Self {
        let (count, candidates) = (graph.weights.len(), graph.parts.len());
        let mut components = Components::empty(count);
        for part in candidates..count {
            components.restore_weighted(part as Node, graph.weights[part], [], |_, _| {});
        }
        let mut greedy = Self {
            graph,
            limit,
            components,
            next_member: (0..count as Node).collect(),
            anchor_of: vec![NONE; count],
            anchors: Vec::new(),
            candidates: graph.weights[..candidates]
                .iter()
                .map(|&weight| Candidate { weight, waits_at: NONE, key: 0, bound: 0 })
                .collect(),
            queue: Queue::default(),
            around: Vec::new(),
            is_around: vec![false; count],
            merging: Vec::new(),
        };
        for node in 0..candidates as Node {
            let size = greedy.evaluate(node, &[]);
            greedy.enqueue(node, size);
        }
        greedy
    }

    /// The next node to restore, with `around` holding the components that it will join.
    fn cheapest(&mut self) -> Option<Node> {
        loop {
            let (bound, node) = self.queue.pop().filter(|&(bound, _)| bound <= self.limit)?;
            let Candidate { waits_at: anchor, key, .. } = self.candidates[node as usize];
            let is_current = match anchor {
                NONE => false,
                MAIN_QUEUE => key == bound,
                // Whatever changes an anchor's first offer makes a new one, so an old one can go.
                _ => self.first_offer(anchor) == Some((bound, node)),
            };
            if !is_current {
                continue;
            }
            self.candidates[node as usize].waits_at = NONE;
            if anchor != MAIN_QUEUE {
                self.offer(anchor);
            }
            self.look_ahead(self.anchors.get(anchor as usize).map_or(&self.queue, |anchor| &anchor.waiting));
            let size = self.evaluate(node, self.graph.candidates.get(node));
            if size == bound {
                return Some(node);
            }
            self.enqueue(node, size);
        }
    }

    /// Asks for the memory of the candidates that `queue` is about to give.
    #[inline]
    fn look_ahead(&self, queue: &Queue) {
        let rows = [&self.graph.candidates, &self.graph.parts];
        if rows[0].num_items() < FITS_IN_CACHE {
            return;
        }
        let mut upcoming = queue.upcoming();
        upcoming.next().inspect(|&node| rows.iter().for_each(|lists| lists.prefetch_items(node, ROW_START)));
        for node in upcoming.take(2) {
            rows.iter().for_each(|lists| lists.prefetch_place(node));
            prefetch(&self.candidates, node as usize);
        }
    }

    /// The size of the component that restoring `node` would form with its parts and the restored among its `peers`.
    fn evaluate(&mut self, node: Node, peers: &[Node]) -> u32 {
        let rows = [self.graph.parts.get(node), peers];
        rows.iter().for_each(|row| self.components.prefetch(row));
        self.around.clear();
        let (mut largest, mut largest_size) = (NONE, 0);
        let mut total = self.candidates[node as usize].weight;
        for row in rows {
            for &neighbour in row {
                if self.components.is_absent_or_under(neighbour, largest) {
                    continue;
                }
                let root = self.components.root(neighbour);
                if !std::mem::replace(&mut self.is_around[root as usize], true) {
                    let (size, place) = (self.components.size(root), self.around.len());
                    self.around.push(root);
                    total += size;
                    if size > largest_size {
                        (largest, largest_size) = (root, size);
                        self.around.swap(0, place);
                    }
                }
            }
        }
        self.around.iter().for_each(|&root| self.is_around[root as usize] = false);
        total
    }

    /// Queues the node just evaluated, unless its `size` rules it out.
    fn enqueue(&mut self, node: Node, size: u32) {
        if size > self.limit {
            return;
        }
        let largest = self.around.first().filter(|&&root| self.components.size(root) >= MIN_ANCHOR_SIZE);
        let Some(&root) = largest else { return self.wait_in_main_queue(node, size) };
        if self.anchor_of[root as usize] == NONE {
            self.anchor_of[root as usize] = self.anchors.len() as u32;
            self.anchors.push(Anchor { root, waiting: Queue::default() });
        }
        let (anchor, added) = (self.anchor_of[root as usize], size - self.components.size(root));
        self.candidates[node as usize].wait(anchor, added);
        self.anchors[anchor as usize].waiting.push(added, node);
        if self.anchors[anchor as usize].waiting.peek() == Some((added, node)) {
            self.offer(anchor);
        }
    }

    fn wait_in_main_queue(&mut self, node: Node, bound: u32) {
        self.candidates[node as usize].wait(MAIN_QUEUE, bound);
        self.queue.push(bound, node);
    }

    /// The best candidate waiting at `anchor`, and a lower bound on the size that it would form.
    fn first_offer(&mut self, anchor: u32) -> Option<(u32, Node)> {
        let Anchor { root, waiting } = &mut self.anchors[anchor as usize];
        loop {
            let (key, node) = waiting.peek()?;
            let candidate = &mut self.candidates[node as usize];
            let is_current = candidate.waits_at == anchor && candidate.key == key;
            if is_current && candidate.bound == key {
                return Some((self.components.size(*root) + key, node));
            }
            waiting.pop();
            if is_current {
                candidate.key = candidate.bound;
                waiting.push(candidate.key, node);
            }
        }
    }

    fn offer(&mut self, anchor: u32) {
        if let Some((bound, node)) = self.first_offer(anchor) {
            self.queue.push(bound, node);
        }
    }

    /// Restores the node just evaluated.
    fn restore(&mut self, node: Node) {
        let surviving = self.around.first().map_or(NONE, |&root| self.anchor_of[root as usize]);
        self.list_merging(surviving);
        self.lower_keys(surviving);
        for &root in &self.around {
            self.next_member.swap(node as usize, root as usize);
        }
        let weight = self.candidates[node as usize].weight;
        let root = self.components.restore_weighted(node, weight, self.around.iter().copied(), |_, _| {});
        self.anchor_of[root as usize] = surviving;
        if surviving != NONE {
            self.anchors[surviving as usize].root = root;
            self.offer(surviving);
        }
    }

    /// Lists the members of the smaller components around, where a merge with the anchor `surviving` affects a key.
    fn list_merging(&mut self, surviving: u32) {
        self.merging.clear();
        for &root in self.around.iter().skip(1) {
            if surviving != NONE || self.anchor_of[root as usize] != NONE {
                let next = |&member: &Node| Some(self.next_member[member as usize]).filter(|&next| next != root);
                for member in std::iter::successors(Some(root), next) {
                    self.graph.candidates.prefetch_place(member);
                    self.merging.push((member, root));
                }
            }
        }
    }

    /// Keeps the keys of the neighbours of the merging components from counting those twice.
    fn lower_keys(&mut self, surviving: u32) {
        const AHEAD: usize = 6;
        let rows = &self.graph.candidates;
        self.merging.iter().take(AHEAD).for_each(|&(member, _)| rows.prefetch_items(member, ROW_START));
        for index in 0..self.merging.len() {
            self.merging.get(index + AHEAD).inspect(|&&(member, _)| rows.prefetch_items(member, ROW_START));
            let (member, root) = self.merging[index];
            let (absorbed, size) = (self.anchor_of[root as usize], self.components.size(root));
            let row = rows.get(member);
            row.iter().take(2 * ROW_START).for_each(|&neighbour| prefetch(&self.candidates, neighbour as usize));
            for &neighbour in row {
                let candidate = &mut self.candidates[neighbour as usize];
                if (candidate.waits_at != surviving && candidate.waits_at != absorbed) | (candidate.waits_at == NONE) {
                    continue;
                }
                if candidate.waits_at == absorbed {
                    let bound = size + candidate.bound;
                    self.wait_in_main_queue(neighbour, bound);
                    continue;
                }
                candidate.bound = candidate.bound.saturating_sub(size);
                if candidate.bound < candidate.key {
                    // With room to spare, a hub needs few new entries on its way down.
                    candidate.key = candidate.bound - candidate.bound / 4;
                    self.anchors[surviving as usize].waiting.push(candidate.key, neighbour);
                }
            }
        }
    }
}

impl Iterator for ReverseGreedy<'_> {
    type Item = Node;

    /// Restores the cheapest candidate, and returns it.
    fn next(&mut self) -> Option<Node> {
        self.cheapest().inspect(|&node| self.restore(node))
    }
}
