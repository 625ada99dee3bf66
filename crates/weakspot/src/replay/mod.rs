//! From a ranking of nodes to removals and their curve.

mod curve;
mod reinsertion;
mod target;

pub use curve::Curve;
pub(crate) use curve::{auc as simpson_area, trace_sizes};
pub(crate) use reinsertion::{reinsert, reinsert_weighted, restoration_order};
pub use target::Target;

use crate::graph::Components;
use crate::named::named_enum;
use crate::{Graph, Node};
use rayon::prelude::*;
use std::cmp::{Ordering, Reverse};

named_enum! {
    /// How a ranking becomes removals.
    #[derive(Default)]
    Replay, "replay rule" {
        /// Remove the best-ranked node of the largest component; between components of equal
        /// size, of the one holding the better-ranked node.
        #[default]
        Lcc = "lcc",
        /// Remove nodes in the order ranked, wherever they are.
        Plain = "plain",
    }
}

named_enum! {
    /// What makes one dismantling better than another. The other measure breaks ties.
    #[derive(Default)]
    Objective, "objective" {
        /// The smaller area under the curve of the largest component.
        #[default]
        Auc = "auc",
        /// The fewer removals.
        Removals = "removals",
    }
}

/// Removals with the largest component after each: a [`Curve`] less what comparing them does not need.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attack {
    pub(crate) removals: Vec<Node>,
    pub(crate) lcc: Vec<u32>,
}

impl Attack {
    pub(crate) fn auc(&self, graph: &Graph) -> f64 {
        curve::auc(&self.lcc, graph.num_nodes())
    }
}

impl Objective {
    /// `Less` if `a` is the better attack.
    pub(crate) fn compare(self, a: &Attack, b: &Attack) -> Ordering {
        let by_area = curve::auc(&a.lcc, 1).total_cmp(&curve::auc(&b.lcc, 1));
        let by_count = a.removals.len().cmp(&b.removals.len());
        match self {
            Self::Auc => by_area.then(by_count),
            Self::Removals => by_count.then(by_area),
        }
        .then_with(|| a.lcc.cmp(&b.lcc))
    }
}

/// The nodes by descending score, ties going to the lower id.
pub(crate) fn descending(scores: &[f64]) -> Vec<Node> {
    // Integer keys sort faster than floats. Adding zero turns -0 into 0.
    let key = |score: f64| match (score + 0.0).to_bits() {
        bits if bits >> 63 == 1 => bits,
        bits => !bits & (u64::MAX >> 1),
    };
    let mut keyed: Vec<(u64, Node)> = scores.iter().map(|&score| key(score)).zip(0..).collect();
    keyed.par_sort_unstable();
    keyed.into_iter().map(|(_, node)| node).collect()
}

impl Replay {
    /// Removes nodes of `order`, which are distinct, until no component exceeds `target`.
    ///
    /// Nodes missing from `order` are never removed, so the attack may end above the target: when the
    /// order runs out, or under [`Replay::Lcc`] when no largest component holds a listed node.
    ///
    /// Restoring the nodes in reverse gives each the size of its component at its turn. That size
    /// falls along every branch of the elimination tree, so the `lcc` rule is a sort by it.
    /// Time `O(E α + k log k)`.
    pub(crate) fn run(self, graph: &Graph, order: &[Node], target: usize) -> Attack {
        self.run_weighted(graph, |_| 1, order, target)
    }

    /// The same, with each node counting for its `weight`.
    pub(crate) fn run_weighted(
        self,
        graph: &Graph,
        weight: impl Fn(Node) -> u32,
        order: &[Node],
        target: usize,
    ) -> Attack {
        let without = |order| {
            let components = Components::weighted_without(graph, &weight, order);
            (components.sizes().max().unwrap_or(0), components, order)
        };
        // Restoring in rank order is slow on memory, and the start of a full ranking is usually enough.
        let starts = [4, 2].into_iter().filter(|_| order.len() == graph.num_nodes());
        let enough =
            starts.map(|parts| without(&order[..order.len() / parts])).find(|start| start.0 as usize <= target);
        let (irreducible, mut components, order) = enough.unwrap_or_else(|| without(order));
        let turn = |(turn, &node): (usize, &Node)| {
            let root = components.restore_turn(graph, (order, turn), weight(node), |_, _| {});
            (node, components.size(root))
        };
        let mut turns: Vec<(Node, u32)> = order.iter().enumerate().rev().map(turn).collect();
        turns.reverse();

        // From here on, a turn's size is that of the largest component just before it.
        match self {
            Self::Plain => {
                let mut largest = irreducible;
                for (_, size) in turns.iter_mut().rev() {
                    largest = largest.max(*size);
                    *size = largest;
                }
            }
            Self::Lcc => {
                // Those that the target spares only matter through the largest of them.
                let is_removed = |size: u32| size as usize > target && size >= irreducible;
                let spared = turns.iter().copied().filter(|&(_, size)| !is_removed(size)).max_by_key(|turn| turn.1);
                turns.retain(|&(_, size)| is_removed(size));
                turns.sort_by_key(|&(_, size)| Reverse(size));
                turns.extend(spared.filter(|&(_, size)| size > irreducible));
            }
        }
        let count = turns.partition_point(|&(_, size)| size as usize > target);
        Attack {
            removals: turns[..count].iter().map(|&(node, _)| node).collect(),
            lcc: (1..=count).map(|next| turns.get(next).map_or(irreducible, |&(_, size)| size)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{components_by_search, largest_two, shuffled_nodes, small_graphs};

    fn naive_replay(rule: Replay, graph: &Graph, order: &[Node], target: usize) -> Attack {
        let mut attack = Attack::default();
        loop {
            let components = components_by_search(graph, &attack.removals);
            let largest = components.first().map_or(0, Vec::len);
            let eligible = |node: &&Node| {
                components.iter().any(|c| c.contains(node) && (rule == Replay::Plain || c.len() == largest))
            };
            match order.iter().find(eligible) {
                Some(&node) if largest > target => attack.removals.push(node),
                _ => return attack,
            }
            attack.lcc.push(largest_two(graph, &attack.removals).0);
        }
    }

    #[test]
    fn both_rules_match_a_search_after_each_removal() {
        for (seed, graph) in (0..).zip(small_graphs(600, 30)) {
            let order = shuffled_nodes(&graph, seed);
            let target = 1 + seed as usize % 7;
            for &rule in Replay::ALL {
                for listed in [&order[..], &order[..order.len() / 3]] {
                    assert_eq!(rule.run(&graph, listed, target), naive_replay(rule, &graph, listed, target));
                }
            }
        }
    }

    #[test]
    fn tied_components_go_to_the_better_ranked_node() {
        let pairs = Graph::from_edges(6, &[(0, 1), (2, 3), (4, 5)]).unwrap();
        assert_eq!(Replay::Lcc.run(&pairs, &[3, 2, 5, 0, 1, 4], 1).removals, [3, 5, 0]);
    }

    #[test]
    fn tied_scores_go_to_the_node_read_first() {
        assert_eq!(descending(&[-0.0, 2.0, -1.0, 0.0, 2.0, -3.5, 0.5]), [1, 4, 6, 0, 3, 2, 5]);
    }
}
