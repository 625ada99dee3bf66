//! A removal order and its value.

use super::Instance;
use crate::graph::{Components, NONE};
use crate::replay::restoration_order;
use crate::{Node, Objective};
use std::cmp::Reverse;

/// The removals that bring an [`Instance`] to its target, in the order of the `lcc` rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    pub(crate) order: Vec<Node>,
    pub(crate) value: Value,
}

/// What an order is judged by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Value {
    /// The sum over removals of the node's cost times the size of its component.
    pub(crate) area: u128,
    /// The total cost of the removals.
    pub(crate) cost: u64,
    /// The weight of the heaviest component left, which is the last point of the curve.
    pub(crate) remainder: u32,
    /// Their number.
    pub(crate) removals: u32,
}

impl Value {
    pub(crate) fn add_removal(&mut self, cost: u32, size: u32) {
        self.area += u128::from(cost) * u128::from(size);
        self.cost += u64::from(cost);
        self.removals += 1;
    }

    /// Lower is better.
    pub(crate) fn key(self, objective: Objective) -> (u128, u128, u64) {
        match objective {
            Objective::Auc => (self.area, self.remainder.into(), self.cost),
            Objective::Removals => (self.cost.into(), self.area, self.remainder.into()),
        }
    }
}

impl Solution {
    /// Replays distinct nodes that are enough to reach the target.
    pub(crate) fn replay(instance: &Instance, order: &[Node]) -> Self {
        Self::restore(instance, instance.components_without(order), order)
    }

    fn restore(instance: &Instance, mut components: Components, order: &[Node]) -> Self {
        let Instance { graph, weight, .. } = instance;
        let mut turns = Vec::new();
        let mut value = Value { remainder: components.sizes().max().unwrap_or(0), ..Value::default() };
        for (turn, &node) in order.iter().enumerate().rev() {
            let root = components.restore_turn(graph, (order, turn), weight[node as usize], |_, _| {});
            let size = components.size(root);
            if size > instance.target {
                turns.push((node, size));
                value.add_removal(instance.cost[node as usize], size);
            } else {
                value.remainder = value.remainder.max(size);
            }
        }
        turns.reverse();
        turns.sort_by_key(|&(_, size)| Reverse(size));
        Self { order: turns.into_iter().map(|(node, _)| node).collect(), value }
    }

    /// Replays `order`, once it is [completed](Solution::completed_order).
    pub(crate) fn complete(instance: &Instance, order: impl IntoIterator<Item = Node>) -> Self {
        let (order, components) = Self::completed_order(instance, order);
        Self::restore(instance, components, &order)
    }

    /// The same for an `order` of a larger instance, each of whose nodes has this `representative` here.
    pub(super) fn of_representatives(instance: &Instance, representative: &[Node], order: &[Node]) -> Self {
        Self::complete(instance, order.iter().map(|&node| representative[node as usize]))
    }

    /// The first part of its [key](Value::key), for taking ratios.
    pub(super) fn objective_value(&self, objective: Objective) -> f64 {
        self.value.key(objective).0 as f64
    }

    /// `order` less repeats, `NONE` and protected nodes, and the components that it leaves. If it falls
    /// short of the target, the other removable nodes follow by descending degree.
    pub(crate) fn completed_order(
        instance: &Instance,
        order: impl IntoIterator<Item = Node>,
    ) -> (Vec<Node>, Components) {
        let graph = &instance.graph;
        let mut is_listed = vec![false; graph.num_nodes()];
        let mut is_new = |&node: &Node| {
            node != NONE && instance.is_removable(node) && !std::mem::replace(&mut is_listed[node as usize], true)
        };
        let mut order: Vec<Node> = order.into_iter().filter(&mut is_new).collect();
        let mut components = instance.components_without(&order);
        if components.sizes().any(|size| size > instance.target) {
            let listed = order.len();
            order.extend(graph.nodes().filter(is_new));
            order[listed..].sort_by_key(|&node| Reverse(graph.degree(node)));
            components = instance.components_without(&order);
        }
        (order, components)
    }

    /// Orders a set that is enough to reach the target by reverse greedy, which also drops what it does not need.
    pub(crate) fn from_set(instance: &Instance, set: &[Node]) -> Self {
        let mut order = restoration_order(&instance.graph, |node| instance.weight[node as usize], set, usize::MAX);
        order.reverse();
        Self::replay(instance, &order)
    }
}
