//! Giving removals back, the least harmful first.

use super::{Set, SetProblem};
use crate::Node;
use crate::graph::Components;
use crate::optimize::{Instance, Task};
use crate::replay::restoration_order;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A node is restored if its gain is within this factor of the lowest on record. Without that slack, a growing giant
/// component would put every record out of date at each step.
const SLACK: f32 = 1.05;

/// What is left of `set` once nodes are restored until it is within the budget, and then while that does no harm.
pub(super) fn fit(problem: SetProblem, set: &[Node], task: &mut Task) -> Set {
    fit_in_order(problem, &restoration(problem, set, |_| 1.0), task)
}

/// The same for a set that is listed in the order of restoration.
pub(super) fn fit_in_order(problem: SetProblem, order: &[Node], task: &mut Task) -> Set {
    let Instance { graph, weight, cost: costs, .. } = problem.instance;
    let Set { mut cost, mut value, .. } = problem.set(order.to_vec());
    let (mut components, mut roots, mut nodes) = (problem.instance.components_without(order), Vec::new(), Vec::new());
    for &node in order {
        let (size, pairs) = formed_by(problem, &mut components, node, &mut roots);
        let after = problem.pairs.map_or(value.max(size), |_| value + pairs);
        if (cost > problem.budget && costs[node as usize] > 0) || after <= value.max(problem.level()) {
            components.restore_weighted(node, weight[node as usize], graph.neighbours(node).iter().copied(), |_, _| {});
            (cost, value) = (cost - u64::from(costs[node as usize]), after);
        } else {
            nodes.push(node);
        }
    }
    task.spent += 200 + 4 * problem.instance.volume() + 100 * order.len() as u64;
    nodes.sort_unstable();
    Set { nodes, cost, value }
}

/// All of `set` in the order of reverse greedy. For pairs that goes by the pairs gained for the cost, times the node's
/// `bias`, and ties go to the lower id; the nodes that need not be restored come last, in rough order. Otherwise it goes
/// by the component formed.
pub(super) fn restoration(problem: SetProblem, set: &[Node], bias: impl Fn(Node) -> f32) -> Vec<Node> {
    let Instance { graph, weight, cost, .. } = problem.instance;
    if problem.pairs.is_none() {
        return restoration_order(graph, |node| weight[node as usize], set, usize::MAX);
    }
    let (mut components, mut roots) = (problem.instance.components_without(set), Vec::new());
    let mut gain = |components: &mut Components, node: Node| match formed_by(problem, components, node, &mut roots) {
        (_, 0) => (0.0, 0),
        (_, pairs) => (pairs as f32 * bias(node) / cost[node as usize] as f32, pairs),
    };
    let mut queue: BinaryHeap<_> =
        set.iter().map(|&node| Reverse((gain(&mut components, node).0.to_bits(), node))).collect();
    let (mut order, mut left, mut added) = (Vec::with_capacity(set.len()), problem.cost_of(set), 0);
    while let Some(Reverse((_, node))) = queue.pop() {
        if left <= problem.budget && added > problem.level() {
            order.push(node);
            continue;
        }
        let (now, pairs) = gain(&mut components, node);
        if queue.peek().is_some_and(|Reverse((next, _))| now > SLACK * f32::from_bits(*next)) {
            queue.push(Reverse((now.to_bits(), node)));
            continue;
        }
        components.restore_weighted(node, weight[node as usize], graph.neighbours(node).iter().copied(), |_, _| {});
        (left, added) = (left - u64::from(cost[node as usize]), added + pairs);
        order.push(node);
    }
    order
}

/// The size of the component that restoring `node` would form, and the pairs that it would add.
fn formed_by(problem: SetProblem, components: &mut Components, node: Node, roots: &mut Vec<Node>) -> (u64, u64) {
    components.roots_around(&problem.instance.graph, node, roots);
    let weight = u64::from(problem.instance.weight[node as usize]);
    let sizes = roots.iter().map(|&root| u64::from(components.size(root)));
    sizes.fold((weight, (weight * weight - problem.square(node)) / 2), |(joined, pairs), size| {
        (joined + size, pairs + joined * size)
    })
}
