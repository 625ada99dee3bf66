//! A problem in the 32-bit integers that the optimiser adds.
//!
//! Most costs and weights fit exactly. The others are approximated, which can make the search less good, but never
//! wrong: every order that it returns is replayed on the true values.

use super::Problem;
use super::amounts::{Amounts, distinct_positive};
use crate::Node;
use crate::graph::Components;
use crate::optimize::{ExactValues, Instance, PROTECTED};

/// The total weight stays below this, with room for rounding up.
pub(super) const MAX_TOTAL_WEIGHT: f64 = (1u32 << 30) as f64;

/// A weight that must be approximated counts for at most this many times the median, or twice the size limit.
/// A node above the limit has to go anyway, and its full weight would leave no bits for the others.
const MAX_WEIGHT_OVER_MEDIAN: f64 = 1024.0;

/// No cost passes this, so that it can be tripled and still differ from [`PROTECTED`].
pub(super) const MAX_COST: f64 = (1u32 << 28) as f64;

/// Costs that must be approximated are scaled so that the highest reaches the first of these, or the highest that
/// every solution must pay reaches the second, whichever gives more precision.
const SCALED_HIGHEST_COST: f64 = (1u32 << 20) as f64;
const SCALED_BOTTLENECK_COST: f64 = (1u32 << 12) as f64;

/// A wider ratio between one cost and the next is narrowed to this, so that costs on both sides keep some bits.
const MAX_COST_GAP: f64 = (1u32 << 14) as f64;

impl Problem<'_> {
    /// The instance whose solutions bring the measure within `level`.
    pub(crate) fn instance(&self, level: f64) -> Instance {
        let (weight, target) = self.integer_sizes(level);
        let graph = self.graph().clone();
        let weight = weight.unwrap_or_else(|| vec![1; graph.num_nodes()]);
        let mut instance = Instance { cost: vec![1; graph.num_nodes()], graph, weight, target };
        if self.has_protection() {
            instance.protect(&self.graph().nodes().filter(|&element| !self.is_removable(element)).collect::<Vec<_>>());
        }
        if let Some(costs) = &self.costs {
            instance.cost = integer_costs(costs, &instance);
        }
        instance
    }

    /// The true values behind that instance.
    pub(crate) fn exact_values(&self, level: f64) -> ExactValues {
        let ones = || vec![1.0; self.graph().num_nodes()];
        let [weight, cost] =
            [&self.sizes, &self.costs].map(|all| all.as_ref().map_or_else(ones, |all| all.in_units.clone()));
        ExactValues { weight, cost, target: self.measure.size_limit(self.sized(), level) }
    }

    /// The area in an instance that one unit of AUC stands for. It is a close estimate, for showing progress.
    pub(crate) fn area_of_one_auc(&self, instance: &Instance) -> f64 {
        let is_priced = |&element: &Node| instance.is_removable(element) && self.cost(element) > 0.0;
        let cheapest = self.removable().filter(is_priced).min_by_key(|&element| instance.cost[element as usize]);
        let per_cost = cheapest.map_or(1.0, |element| f64::from(instance.cost[element as usize]) / self.cost(element));
        per_cost * instance.weight.iter().map(|&weight| f64::from(weight)).sum::<f64>()
    }

    /// Each element's size, unless all are 1, and the size limit for `level`. Sizes round up and the limit down, so
    /// a component within this limit is within the true one.
    pub(super) fn integer_sizes(&self, level: f64) -> (Option<Vec<u32>>, u32) {
        let (limit, total) = (self.measure.size_limit(self.sized(), level), self.sized().total());
        let Some(Amounts { in_units, are_whole, .. }) = &self.sizes else { return (None, limit as u32) };
        let fits = |total: f64| *are_whole && total <= MAX_TOTAL_WEIGHT;
        let cap =
            if fits(total) { total } else { (MAX_WEIGHT_OVER_MEDIAN * median_positive(in_units)).max(2.0 * limit) };
        let capped = || in_units.iter().map(|size| size.min(cap));
        let scale = Some(capped().sum()).filter(|&total| !fits(total)).map_or(1.0, |total| MAX_TOTAL_WEIGHT / total);
        let sizes: Vec<u32> = capped().map(|size| (size * scale).ceil() as u32).collect();
        let limit = if limit >= total { sizes.iter().sum() } else { (limit * scale) as u32 };
        (Some(sizes), limit)
    }
}

fn median_positive(values: &[f64]) -> f64 {
    let mut positive: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
    let middle = positive.len().saturating_sub(1) / 2;
    if positive.is_empty() { 0.0 } else { *positive.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

/// The cost of each node of an `instance` that has its weights and protection already.
fn integer_costs(costs: &Amounts, instance: &Instance) -> Vec<u32> {
    let fits = |costs: &Amounts| costs.are_whole && costs.in_units.iter().all(|&cost| cost <= MAX_COST);
    let integers = |is_open: &dyn Fn(Node) -> bool, cost: &dyn Fn(usize) -> f64| {
        let integer = |node| if is_open(node) { cost(node as usize).ceil().min(MAX_COST) as u32 } else { PROTECTED };
        instance.graph.nodes().map(integer).collect()
    };
    if fits(costs) {
        return integers(&|node| instance.is_removable(node), &|node| costs.in_units[node]);
    }
    // Removing every node up to the bottleneck is a solution. A node whose removal alone has a larger area than that
    // one can have, such as one priced to say that it cannot fail, is in no good solution and counts as protected.
    let Some(bottleneck) = bottleneck(&costs.in_units, instance) else { return instance.cost.clone() };
    let enough: f64 = costs.in_units.iter().filter(|&&cost| cost <= costs.in_units[bottleneck]).sum();
    let total: f64 = instance.weight.iter().map(|&weight| f64::from(weight)).sum();
    let ceiling = enough * (total / f64::from(instance.target.max(1))).max(1.0);
    let is_open = |node: Node| instance.is_removable(node) && costs.in_units[node as usize] <= ceiling;
    let open =
        Amounts::new((0..).zip(&costs.given).map(|(node, &cost)| if is_open(node) { cost } else { 0.0 }).collect());
    if fits(&open) {
        return integers(&is_open, &|node| open.in_units[node]);
    }
    let narrowed = with_narrowed_gaps(&open.in_units);
    let highest = narrowed.iter().copied().fold(0.0, f64::max);
    let scale = (SCALED_HIGHEST_COST / highest).max(SCALED_BOTTLENECK_COST / narrowed[bottleneck]);
    integers(&is_open, &|node| narrowed[node] * scale)
}

/// The dearest node that must be removed if no dearer one is. `None` if the instance is within its target.
fn bottleneck(costs: &[f64], instance: &Instance) -> Option<usize> {
    let Instance { graph, weight, target, .. } = instance;
    let mut open: Vec<Node> = graph.nodes().filter(|&node| instance.is_removable(node)).collect();
    open.sort_by(|&a, &b| costs[b as usize].total_cmp(&costs[a as usize]));
    let mut components: Components = instance.components_without(&open);
    open.into_iter().map(|node| node as usize).find(|&node| {
        let neighbours = graph.neighbours(node as Node).iter().copied();
        let root = components.restore_weighted(node as Node, weight[node], neighbours, |_, _| {});
        components.size(root) > *target
    })
}

fn with_narrowed_gaps(costs: &[f64]) -> Vec<f64> {
    let distinct = distinct_positive(costs);
    let mut narrowed = distinct.clone();
    for index in 1..distinct.len() {
        narrowed[index] = narrowed[index - 1] * (distinct[index] / distinct[index - 1]).min(MAX_COST_GAP);
    }
    let of = |&cost: &f64| if cost > 0.0 { narrowed[distinct.partition_point(|&other| other < cost)] } else { 0.0 };
    costs.iter().map(of).collect()
}
