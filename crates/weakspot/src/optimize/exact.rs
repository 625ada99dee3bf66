//! Optimal dismantling of tiny graphs, by dynamic programming over connected sets of nodes.

use super::damage::bisect;
use super::{Instance, Solution, Value};
use crate::{Error, Node, Objective, Observer, Result};
use std::collections::HashMap;

/// A set of nodes, one bit each.
type Set = u32;

/// The table holds up to `2^MAX_NODES` sets.
const MAX_NODES: usize = 22;

/// Up to this many nodes, the optimum costs less than a search.
pub(crate) const QUICK_NODES: usize = 12;

/// An optimal order for `whole`, which must have at most [`MAX_NODES`] nodes once small components and
/// hanging trees are set aside. Within a `budget`, it is one that does the most damage.
pub(crate) fn exact_solution(
    whole: &Instance,
    objective: Objective,
    budget: Option<u64>,
    observer: &dyn Observer,
) -> Result<Vec<Node>> {
    let best = by_component(whole, objective, observer)?;
    let Some(budget) = budget.filter(|&budget| best.value.cost > budget) else { return Ok(best.order) };
    let best =
        bisect(whole, budget, u32::MAX, |instance, _| by_component(instance, Objective::Removals, observer), observer);
    if observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(best.order) }
}

fn by_component(whole: &Instance, objective: Objective, observer: &dyn Observer) -> Result<Solution> {
    let parts = whole.reduce(&[]).separately(whole);
    if let Some(nodes) = parts.iter().map(|part| part.instance.graph.num_nodes()).find(|&nodes| nodes > MAX_NODES) {
        return Err(Error::invalid(format!(
            "the exact method takes components of up to {MAX_NODES} nodes, not counting hanging trees, \
             and this network has one of {nodes}; use auto"
        )));
    }
    let orders = parts.iter().map(|part| Ok(part.lift(&solve(&part.instance, objective, observer)?.order)));
    Ok(Solution::replay(whole, &orders.collect::<Result<Vec<_>>>()?.concat()))
}

/// The solution of least [`Value::key`]; among equals, the one that removes lower ids first.
///
/// A component's best value is the least, over its nodes, of removing that node and solving what is
/// left. Time `O(2^N N^2)`.
pub(super) fn solve(instance: &Instance, objective: Objective, observer: &dyn Observer) -> Result<Solution> {
    let graph = &instance.graph;
    let as_set = |node| graph.neighbours(node).iter().fold(0, |set, other| set | 1 << other);
    let mut table = Table {
        instance,
        objective,
        observer,
        neighbours: graph.nodes().map(as_set).collect(),
        best: HashMap::default(),
    };
    let mut pending = vec![graph.nodes().fold(0, |set, node| set | 1 << node)];
    let mut order = Vec::new();
    while let Some(set) = pending.pop() {
        let component = table.first_component(set);
        pending.extend(Some(set & !component).filter(|&rest| rest != 0));
        if let (_, Some(node)) = table.best_removal(component)? {
            order.push(node);
            pending.push(component & !(1 << node));
        }
    }
    Ok(Solution::replay(instance, &order))
}

struct Table<'a> {
    instance: &'a Instance,
    objective: Objective,
    observer: &'a dyn Observer,
    neighbours: Vec<Set>,
    best: HashMap<Set, (Value, Option<Node>), foldhash::fast::RandomState>,
}

fn members(mut set: Set) -> impl Iterator<Item = Node> {
    std::iter::from_fn(move || {
        let node = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(node)
    })
}

impl Table<'_> {
    fn first_component(&self, set: Set) -> Set {
        let (mut component, mut frontier) = (0, set & set.wrapping_neg());
        while frontier != 0 {
            component |= frontier;
            frontier =
                members(frontier).fold(0, |reach, node| reach | self.neighbours[node as usize]) & set & !component;
        }
        component
    }

    /// The value of a connected set and its first removal, if it needs and allows one.
    fn best_removal(&mut self, component: Set) -> Result<(Value, Option<Node>)> {
        if let Some(&known) = self.best.get(&component) {
            return Ok(known);
        }
        if self.observer.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let instance = self.instance;
        let size: u32 = members(component).map(|node| instance.weight[node as usize]).sum();
        let mut best = (Value { remainder: size, ..Value::default() }, None);
        for node in members(component).filter(|&node| size > instance.target && instance.is_removable(node)) {
            let mut value = Value::default();
            value.add_removal(instance.cost[node as usize], size);
            let mut rest = component & !(1 << node);
            while rest != 0 {
                let part = self.first_component(rest);
                rest &= !part;
                let (more, _) = self.best_removal(part)?;
                let remainder = value.remainder.max(more.remainder);
                value = Value {
                    area: value.area + more.area,
                    cost: value.cost + more.cost,
                    remainder,
                    removals: value.removals + more.removals,
                };
            }
            if best.1.is_none() || value.key(self.objective) < best.0.key(self.objective) {
                best = (value, Some(node));
            }
        }
        self.best.insert(component, best);
        Ok(best)
    }
}
