//! Optimal dismantling of tiny graphs, by dynamic programming over connected sets of nodes.

use super::{Instance, Solution};
use crate::graph::bits::{Set, first_component, members};
use crate::{Error, Node, Objective, Observer, Result};
use std::collections::HashMap;

/// The table holds up to `2^MAX_NODES` sets.
const MAX_NODES: usize = 22;

/// Up to this many nodes, the optimum costs less than a search.
pub(crate) const QUICK_NODES: usize = 12;

/// The weights, costs and target of an instance, without the rounding that its integers may have.
pub(crate) struct ExactValues {
    pub(crate) weight: Vec<f64>,
    pub(crate) cost: Vec<f64>,
    pub(crate) target: f64,
}

/// An optimal order for `whole` under its true `values`, with each removal after those above it in the elimination
/// tree. A component may have [`MAX_NODES`] nodes, once its hanging trees are set aside.
pub(crate) fn optimal_order(
    mut whole: Instance,
    values: &ExactValues,
    objective: Objective,
    observer: &dyn Observer,
) -> Result<Vec<Node>> {
    // Folding a tree only asks which of two costs is higher, and their ranks say that exactly.
    let mut costs = values.cost.clone();
    costs.sort_unstable_by(f64::total_cmp);
    for node in whole.graph.nodes() {
        if whole.is_removable(node) {
            whole.cost[node as usize] = costs.partition_point(|&cost| cost < values.cost[node as usize]) as u32;
        }
    }
    let reduction = whole.reduce(&[]);
    let (weight, parts) = (reduction.folded(values.weight.clone()), reduction.separately(&whole));
    if let Some(nodes) = parts.iter().map(|part| part.instance.graph.num_nodes()).find(|&nodes| nodes > MAX_NODES) {
        return Err(Error::invalid(format!(
            "the exact method takes components of up to {MAX_NODES} nodes, not counting hanging trees, \
             and this network has one of {nodes}; use auto"
        )));
    }
    let orders = parts.iter().map(|part| {
        let [weight, cost] =
            [&weight, &values.cost].map(|all| part.original.iter().map(|&node| all[node as usize]).collect());
        let values = ExactValues { weight, cost, target: values.target };
        Ok(part.lift(&best_order(&part.instance, &values, objective, observer)?))
    });
    Ok(orders.collect::<Result<Vec<_>>>()?.concat())
}

/// The work that [`solve`] counts for.
pub(super) fn work(instance: &Instance) -> u64 {
    200 << instance.graph.num_nodes()
}

/// The solution of least [`Value::key`](super::Value::key), on the instance's own integers.
pub(super) fn solve(instance: &Instance, objective: Objective, observer: &dyn Observer) -> Result<Solution> {
    let [weight, cost] = [&instance.weight, &instance.cost].map(|all| all.iter().copied().map(f64::from).collect());
    let values = ExactValues { weight, cost, target: instance.target.into() };
    Ok(Solution::replay(instance, &best_order(instance, &values, objective, observer)?))
}

/// Among equally good orders, this is the one that removes lower ids first.
///
/// A component's best value is the least, over its nodes, of removing that node and solving what is
/// left. Time `O(2^N N^2)`.
fn best_order(
    instance: &Instance,
    values: &ExactValues,
    objective: Objective,
    observer: &dyn Observer,
) -> Result<Vec<Node>> {
    let graph = &instance.graph;
    let as_set = |node| graph.neighbours(node).iter().fold(0, |set, other| set | 1 << other);
    let neighbours = graph.nodes().map(as_set).collect();
    let mut table = Table { instance, values, objective, observer, neighbours, best: HashMap::default() };
    let mut pending = vec![graph.nodes().fold(0, |set, node| set | 1 << node)];
    let mut order = Vec::new();
    while let Some(set) = pending.pop() {
        let component = first_component(&table.neighbours, set);
        pending.extend(Some(set & !component).filter(|&rest| rest != 0));
        if let (_, Some(node)) = table.best_removal(component)? {
            order.push(node);
            pending.push(component & !(1 << node));
        }
    }
    Ok(order)
}

/// What the order of a set of nodes is judged by.
#[derive(Clone, Copy, Default)]
struct Value {
    area: f64,
    cost: f64,
    /// The weight of the heaviest component left.
    remainder: f64,
}

impl Value {
    fn key(self, objective: Objective) -> [f64; 3] {
        match objective {
            Objective::Auc => [self.area, self.remainder, self.cost],
            Objective::Removals => [self.cost, self.area, self.remainder],
        }
    }
}

struct Table<'a> {
    instance: &'a Instance,
    values: &'a ExactValues,
    objective: Objective,
    observer: &'a dyn Observer,
    neighbours: Vec<Set>,
    best: HashMap<Set, (Value, Option<Node>), foldhash::fast::RandomState>,
}

impl Table<'_> {
    /// The value of a connected set and its first removal, if it needs and allows one.
    fn best_removal(&mut self, component: Set) -> Result<(Value, Option<Node>)> {
        if let Some(&known) = self.best.get(&component) {
            return Ok(known);
        }
        if self.observer.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let Self { instance, values, .. } = *self;
        let size: f64 = members(component).map(|node| values.weight[node as usize]).sum();
        let mut best = (Value { remainder: size, ..Value::default() }, None);
        for node in members(component).filter(|&node| size > values.target && instance.is_removable(node)) {
            let cost = values.cost[node as usize];
            let mut value = Value { area: cost * size, cost, remainder: 0.0 };
            let mut rest = component & !(1 << node);
            while rest != 0 {
                let part = first_component(&self.neighbours, rest);
                rest &= !part;
                let (more, _) = self.best_removal(part)?;
                let remainder = value.remainder.max(more.remainder);
                value = Value { area: value.area + more.area, cost: value.cost + more.cost, remainder };
            }
            if best.1.is_none() || value.key(self.objective) < best.0.key(self.objective) {
                best = (value, Some(node));
            }
        }
        self.best.insert(component, best);
        Ok(best)
    }
}
