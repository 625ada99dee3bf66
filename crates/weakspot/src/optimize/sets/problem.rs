//! What the search on sets is asked, and how it judges an answer.

use crate::Node;
use crate::optimize::Instance;

/// The pairs that a path joins, as a measure of an [`Instance`]. A component of weight `W` has `(W^2 - S) / 2`, where
/// `S` is the sum of its nodes' `squares`.
#[derive(Clone, Copy)]
pub(super) struct Pairs<'a> {
    /// By node, the sum of the squared weights of all that it stands for.
    pub(super) squares: &'a [u64],
    /// The target, in pairs.
    pub(super) level: u64,
}

/// Bring a measure as near to its level as the budget allows, and then pay as little as possible.
#[derive(Clone, Copy)]
pub(super) struct SetProblem<'a> {
    pub(super) instance: &'a Instance,
    /// Without this, the measure is the heaviest component, and its level is the instance's target.
    pub(super) pairs: Option<Pairs<'a>>,
    pub(super) budget: u64,
}

/// Removable nodes in ascending order, with their total cost and the value of the measure without them.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Set {
    pub(super) nodes: Vec<Node>,
    pub(super) cost: u64,
    pub(super) value: u64,
}

impl SetProblem<'_> {
    pub(super) fn removable(self) -> Vec<Node> {
        self.instance.graph.nodes().filter(|&node| self.instance.is_removable(node)).collect()
    }

    /// The same measure, to be made as low as `budget` allows.
    pub(super) fn within(self, budget: u64) -> Self {
        Self { pairs: self.pairs.map(|pairs| Pairs { level: 0, ..pairs }), budget, ..self }
    }

    /// The cost that a set should have, to beat one of this `cost` and `value`.
    pub(super) fn aim(self, cost: u64, value: u64) -> u64 {
        if value <= self.level() { cost.saturating_sub(1) } else { self.budget }
    }

    pub(super) fn level(self) -> u64 {
        self.pairs.map_or(self.instance.target.into(), |pairs| pairs.level)
    }

    #[inline]
    pub(super) fn square(self, node: Node) -> u64 {
        self.pairs.map_or(0, |pairs| pairs.squares[node as usize])
    }

    pub(super) fn cost_of(self, nodes: &[Node]) -> u64 {
        nodes.iter().map(|&node| u64::from(self.instance.cost[node as usize])).sum()
    }

    /// The distinct `nodes` as a set. Time `O(E α)`.
    pub(super) fn set(self, mut nodes: Vec<Node>) -> Set {
        nodes.sort_unstable();
        let components = self.instance.components_without(&nodes);
        let sizes = components.sizes().map(u64::from);
        let value = match self.pairs {
            None => sizes.max().unwrap_or(0),
            Some(_) => {
                let kept = self.instance.graph.nodes().filter(|&node| components.contains(node));
                (sizes.map(|size| size * size).sum::<u64>() - kept.map(|node| self.square(node)).sum::<u64>()) / 2
            }
        };
        Set { cost: self.cost_of(&nodes), nodes, value }
    }

    /// Lower is better.
    #[inline]
    pub(super) fn key(self, cost: u64, value: u64) -> (u64, u64, u64, u64) {
        (cost.saturating_sub(self.budget), value.max(self.level()), cost, value)
    }

    pub(super) fn rank(self, set: &Set) -> (u64, u64, u64, u64) {
        self.key(set.cost, set.value)
    }

    /// `a` wins a tie.
    pub(super) fn better(self, a: Set, b: Set) -> Set {
        std::cmp::min_by_key(a, b, |set| self.rank(set))
    }
}
