//! Trading removals that cut off little for kept nodes that would cut off more.
//!
//! Where one nearly full component touches most removals, each trade frees a little room in it, and
//! only many together let a node back in. Annealing's single moves see no gain in that.

use super::ablation::uses;
use super::{Instance, Solution, Task};
use crate::Node;
use crate::replay::restoration_order;
use rand::RngExt;
use std::cmp::Reverse;

/// Rounds in a row without a gain, after which it stops.
const PATIENCE: usize = 10;

/// A solution with a cheaper set, if one is found. It keeps the old order, with the new nodes last.
///
/// A round also removes the kept nodes with the most hanging from them, and then restores greedily.
pub(super) fn exchange(instance: &Instance, solution: &Solution, task: &mut Task) -> Option<Solution> {
    let weight = |node: Node| instance.weight[node as usize];
    let nearly_full = Instance { target: instance.target - instance.target / 8, ..instance.clone() };
    let (mut set, mut best) = (solution.order.clone(), (solution.value.cost, solution.value.remainder));
    let mut failures = 0;
    while failures < PATIENCE && !task.is_over() && uses("exchange") {
        let (rest, _) = nearly_full.reduce(&set).together(&nearly_full);
        let mut extra: Vec<Node> =
            rest.instance.graph.nodes().filter(|&node| rest.instance.is_removable(node)).collect();
        extra.sort_by_cached_key(|&node| {
            let hanging = rest.instance.weight[node as usize] as f32 + 0.1 * rest.instance.graph.degree(node) as f32;
            let noise = 1.0 + 0.2 * task.rng.random::<f32>();
            Reverse((noise * hanging / rest.instance.cost[node as usize].max(1) as f32).to_bits())
        });
        extra.truncate(1 + (set.len() as f32 * 0.5 * 0.02f32.powf(task.rng.random())) as usize);

        let mut trial = [set.clone(), rest.lift(&extra)].concat();
        let mut restored = restoration_order(&instance.graph, weight, &trial, instance.target as usize);
        restored.sort_unstable();
        trial.retain(|node| restored.binary_search(node).is_err());
        let cost = trial.iter().map(|&node| u64::from(instance.cost[node as usize])).sum();
        let remainder = instance.components_without(&trial).sizes().max().unwrap_or(0);
        task.spent += 100 + 8 * instance.volume();
        failures = if (cost, remainder) < best { 0 } else { failures + 1 };
        if failures == 0 {
            (set, best) = (trial, (cost, remainder));
        }
    }
    (best.0 < solution.value.cost).then(|| Solution::replay(instance, &set))
}
