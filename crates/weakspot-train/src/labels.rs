//! Exact training labels, by pruned exhaustive search.

use weakspot::{Graph, Observer};

/// A set of nodes, one bit each.
type Set = u64;

pub(crate) const MAX_NODES: usize = Set::BITS as usize;

/// Some minutes of search. The paper's 25-node graphs need under a million steps.
const MAX_STEPS: u64 = 1 << 30;

/// What the optimal dismantling sets of a graph have in common.
#[derive(Debug, PartialEq)]
pub(crate) struct Optimum {
    /// The size of the smallest sets that reach the target.
    pub(crate) size: usize,
    /// Among those that leave the smallest largest component, the share containing each node.
    pub(crate) labels: Vec<f32>,
}

/// Labels a graph of at most [`MAX_NODES`] nodes. `None` if cancelled or out of steps.
///
/// Any connected `target + 1` nodes must lose one. The search branches on which is the first to go,
/// so it meets each set once, and prunes when disjoint such groups outnumber the removals left.
/// The allowance rises until a set is found. Time is exponential in the size of the answer.
pub(crate) fn label(graph: &Graph, target: usize, observer: &dyn Observer) -> Option<Optimum> {
    let as_set = |node| graph.neighbours(node).iter().fold(0, |set, other| set | 1 << other);
    let mut search = Search {
        neighbours: graph.nodes().map(as_set).collect(),
        target: target as u32,
        observer,
        steps: 0,
        smallest_lcc: u32::MAX,
        sets: 0,
        containing: vec![0; graph.num_nodes()],
    };
    let everything = graph.nodes().fold(0, |set, node| set | 1 << node);
    let mut size = 0;
    loop {
        search.explore(everything, 0, size)?;
        if search.sets > 0 {
            let labels = search.containing.iter().map(|&count| (count as f64 / search.sets as f64) as f32);
            return Some(Optimum { size, labels: labels.collect() });
        }
        size += 1;
    }
}

struct Search<'a> {
    neighbours: Vec<Set>,
    target: u32,
    observer: &'a dyn Observer,
    steps: u64,
    smallest_lcc: u32,
    /// How many sets leave `smallest_lcc`, and how many of those contain each node.
    sets: u64,
    containing: Vec<u64>,
}

fn lowest(set: Set) -> Set {
    set & set.wrapping_neg()
}

impl Search<'_> {
    /// Records every way to reach the target by removing `allowance` more of `present`, none of them `kept`.
    fn explore(&mut self, present: Set, mut kept: Set, allowance: usize) -> Option<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(1 << 16) && (self.steps >= MAX_STEPS || self.observer.is_cancelled()) {
            return None;
        }
        // Groups may share kept nodes, since those cannot be the ones that they lose.
        let (mut available, mut starts, mut groups, mut choices) = (present, present, 0, Set::MAX);
        while starts != 0 {
            let start = lowest(if starts & kept != 0 { starts & kept } else { starts });
            let group = self.grow(start, available, kept, self.target + 1);
            if group.count_ones() <= self.target {
                starts &= !group;
                continue;
            }
            let free = group & !kept;
            groups += 1;
            if free == 0 || groups > allowance {
                return Some(());
            }
            if groups == 1 || free.count_ones() < choices.count_ones() {
                choices = free;
            }
            available &= !free;
            starts &= !free;
        }
        if groups == 0 {
            self.record(present);
            return Some(());
        }
        while choices != 0 {
            let node = lowest(choices);
            self.explore(present & !node, kept, allowance - 1)?;
            kept |= node;
            choices &= !node;
        }
        Some(())
    }

    /// Up to `limit` connected nodes of `available` around `start`, taking `preferred` ones first.
    fn grow(&self, start: Set, available: Set, preferred: Set, limit: u32) -> Set {
        let (mut group, mut newest, mut reach) = (start, start, 0);
        for _ in 1..limit {
            reach |= self.neighbours[newest.trailing_zeros() as usize];
            let frontier = reach & available & !group;
            if frontier == 0 {
                break;
            }
            newest = lowest(if frontier & preferred != 0 { frontier & preferred } else { frontier });
            group |= newest;
        }
        group
    }

    fn record(&mut self, present: Set) {
        let (mut unseen, mut lcc) = (present, 0);
        while unseen != 0 {
            let component = self.grow(lowest(unseen), present, 0, Set::BITS);
            lcc = lcc.max(component.count_ones());
            unseen &= !component;
        }
        if lcc < self.smallest_lcc {
            (self.smallest_lcc, self.sets) = (lcc, 0);
            self.containing.fill(0);
        }
        if lcc == self.smallest_lcc {
            self.sets += 1;
            self.containing.iter_mut().enumerate().for_each(|(node, count)| *count += !present >> node & 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use weakspot::{Options, Replay, Target, evaluate, generate};

    fn by_trying_every_set(graph: &Graph, target: usize) -> Optimum {
        let mut options = Options::default();
        (options.replay, options.target) = (Replay::Plain, Target::Size(target));
        let outcome = |set: u32| {
            let nodes: Vec<_> = graph.nodes().filter(|node| set >> node & 1 == 1).collect();
            let result = evaluate(graph, &nodes, &options).unwrap();
            result.reached_target().then(|| ((nodes.len(), result.curve.final_lcc()), set))
        };
        let mut sets: Vec<_> = (0..1 << graph.num_nodes()).filter_map(outcome).collect();
        let best = sets.iter().min().unwrap().0;
        sets.retain(|set| set.0 == best);
        let share = |node| sets.iter().filter(|set| set.1 >> node & 1 == 1).count() as f64 / sets.len() as f64;
        Optimum { size: best.0, labels: graph.nodes().map(|node| share(node) as f32).collect() }
    }

    #[test]
    fn matches_trying_every_set() {
        for seed in 0..120 {
            let graph = generate::erdos_renyi(10, seed % 31, seed as u64).unwrap();
            let target = 1 + seed % 4;
            assert_eq!(label(&graph, target, &()).unwrap(), by_trying_every_set(&graph, target));
        }
    }

    #[test]
    fn the_largest_graph_allowed_works() {
        let star: Vec<_> = (0..63).map(|leaf| (leaf, 63)).collect();
        let optimum = label(&Graph::from_edges(MAX_NODES, &star).unwrap(), 12, &()).unwrap();
        assert_eq!((optimum.size, optimum.labels[63], optimum.labels[0]), (1, 1.0, 0.0));
    }

    #[test]
    fn matches_the_reference_labels() {
        for reference in weakspot_testkit::labelled_graphs() {
            let graph = Graph::from_edges(reference.nodes, &reference.edges).unwrap();
            let found = label(&graph, reference.target, &()).unwrap();
            assert_eq!(found.size, reference.optimal_size, "{}", reference.name);
            weakspot_testkit::assert_close(&found.labels, &reference.label, 1e-6, &reference.name);
        }
    }
}
