//! Nested dissection by multilevel vertex separators, with sides as unequal as suits the objective.

mod coarsen;
mod hypergraph;
mod multilevel;
mod refine;
mod trim;

use super::{Instance, Reduced, Task};
use crate::random::Rng;
use crate::{Node, Objective};
use hypergraph::Hypergraph;
use multilevel::Multilevel;
use rand::RngExt;
use refine::Merit;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// How to look for separators.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// See [`Merit::exponent`].
    pub(crate) exponent: f32,
    /// The share of a component that a cut should take off at least.
    pub(crate) min_share: f32,
    /// Once a hypergraph has shrunk by this factor, it is coarsened in two ways and the better cut kept.
    pub(crate) fork_ratio: f32,
    /// Whether sharing a hub is much of a reason to group two cells.
    pub(crate) trusts_hubs: bool,
    /// How often a cut may be refined again on a fresh coarsening.
    pub(crate) recuts: usize,
}

impl Style {
    /// A middle way, made coarser when there is work for only a few `passes` over the graph.
    pub(crate) fn usual(objective: Objective, passes: u64) -> Self {
        let exponent = if objective == Objective::Auc { 1.7 } else { 1.3 };
        let usual = Self { exponent, min_share: 0.1, fork_ratio: 10.0, trusts_hubs: false, recuts: 3 };
        if passes < 150 { Self { min_share: 0.25, fork_ratio: 30.0, recuts: 0, ..usual } } else { usual }
    }

    pub(crate) fn random(objective: Objective, rng: &mut Rng) -> Self {
        let exponent =
            if objective == Objective::Auc { rng.random_range(1.2..2.2) } else { rng.random_range(1.05..1.6) };
        let min_share = 0.5 * 0.05f32.powf(rng.random());
        Self {
            exponent,
            min_share,
            trusts_hubs: rng.random(),
            recuts: if rng.random() { 3 } else { 0 },
            ..Self::usual(objective, u64::MAX)
        }
    }
}

/// A separator of each component, then those of what it leaves, for at most `cuts` cuts and while
/// the task lasts. Also whether that reached the target.
pub(crate) fn dissect(instance: &Instance, style: Style, cuts: usize, task: &mut Task) -> (Vec<Node>, bool) {
    let mut order = Vec::new();
    let mut pending = VecDeque::from(instance.reduce(&[]).separately(instance));
    for cut in 1..=cuts {
        let Some(component) = pending.pop_front() else { break };
        if task.is_over() {
            return (order, false);
        }
        let separator = separator(&component.instance, style, task);
        order.extend(component.lift(&separator));
        task.spent += 100 + 8 * component.instance.volume();
        if cut == cuts {
            return (order, false);
        }
        if !separator.is_empty() {
            let parts = component.instance.reduce(&separator).separately(&component.instance);
            pending.extend(
                parts
                    .into_iter()
                    .map(|part| Reduced { original: component.lift(&part.original), instance: part.instance }),
            );
        }
    }
    (order, pending.is_empty())
}

/// Removable nodes that split a connected instance, the most prominent first.
/// Empty only if it has no removable node.
fn separator(instance: &Instance, style: Style, task: &mut Task) -> Vec<Node> {
    let graph = &instance.graph;
    let weight_of = |nodes: &[Node]| nodes.iter().map(|&node| instance.weight[node as usize]).sum::<u32>();
    let removable = || graph.nodes().filter(|&node| instance.is_removable(node));
    let total: u32 = instance.weight.iter().sum();
    let min_side = ((total as f32 * style.min_share) as u32).min(total - instance.target).max(1);

    // A node heavier than the target must go anyway.
    let mut nodes: Vec<Node> = removable().filter(|&node| instance.weight[node as usize] > instance.target).collect();
    if weight_of(&nodes) < min_side && graph.num_edges() > 1 {
        let merit = Merit { total, target: instance.target, exponent: style.exponent, min_side };
        let hypergraph = Hypergraph::new(instance);
        let side = Multilevel { merit, style, task }.best_cut(&hypergraph).side;
        let side_of = |node: Node| {
            let mut sides = hypergraph.cells.get(node).iter().map(|&cell| side[cell as usize]);
            let first = sides.next().unwrap_or(0);
            if sides.all(|other| other == first) { first } else { trim::BETWEEN }
        };
        let mut side: Vec<u8> = graph.nodes().map(side_of).collect();
        trim::trim(instance, merit, &mut side, task);
        nodes = removable().filter(|&node| side[node as usize] == trim::BETWEEN).collect();
    }
    let by_prominence = |&node: &Node| Reverse(instance.prominence(node).to_bits());
    if nodes.is_empty() {
        nodes.extend(removable().min_by_key(by_prominence));
    }
    nodes.sort_by_key(by_prominence);
    nodes
}
