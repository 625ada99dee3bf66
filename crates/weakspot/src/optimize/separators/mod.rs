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
use rayon::prelude::*;
use refine::Merit;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// A cut is narrow if it takes at most one in this many of its component's nodes.
const NARROW: usize = 25;
/// Cuts that take off less than one node in this many are not followed, since they could go on for ever.
const SHAVING: usize = 50;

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
    /// Whether to spend the work where it pays: to go on past the task's allowance for as long as the cuts are narrow,
    /// and to give up on a random-like component that the allowance would not cover.
    pub(crate) is_selective: bool,
}

impl Style {
    /// A middle way, made coarser when there is work for only a few `passes` over the graph.
    pub(crate) fn usual(objective: Objective, passes: u64) -> Self {
        let exponent = if objective == Objective::Auc { 1.7 } else { 1.3 };
        let usual =
            Self { exponent, min_share: 0.1, fork_ratio: 10.0, trusts_hubs: false, recuts: 3, is_selective: false };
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

/// A separator of each component, then those of what it leaves, for as long as the task lasts. Also whether that
/// reached the target.
pub(crate) fn dissect(instance: &Instance, style: Style, task: &mut Task) -> (Vec<Node>, bool) {
    let mut order = Vec::new();
    let mut pending = VecDeque::from(instance.reduce(&[]).separately(instance));
    let mut is_complete = true;
    while let Some(component) = pending.pop_front() {
        if task.is_over() {
            return (order, false);
        }
        let split = Split::of(component, style, task);
        order.extend(split.removed);
        pending.extend(split.parts);
        is_complete &= split.is_made;
    }
    (order, is_complete)
}

/// A separator of the first component above the target.
pub(crate) fn first_cut(instance: &Instance, style: Style, task: &mut Task) -> Vec<Node> {
    let first = instance.reduce(&[]).separately(instance).into_iter().next().filter(|_| !task.is_over());
    first.and_then(|first| Some(first.lift(&separator(&first.instance, style, task)?))).unwrap_or_default()
}

/// What cutting a component removes, and the parts above the target that are yet to be cut.
#[derive(Default)]
struct Split {
    removed: Vec<Node>,
    parts: Vec<Reduced>,
    /// Whether every cut that was begun was made.
    is_made: bool,
}

impl Split {
    fn of(component: Reduced, style: Style, task: &mut Task) -> Self {
        let instance = &component.instance;
        let Some(separator) = separator(instance, style, task) else { return Self::default() };
        let mut parts =
            if separator.is_empty() { Vec::new() } else { instance.reduce(&separator).separately(instance) };
        parts.iter_mut().for_each(|part| part.original = component.lift(&part.original));
        let (nodes, is_narrow) = (instance.graph.num_nodes(), NARROW * separator.len() <= instance.graph.num_nodes());
        let mut split = Self { removed: component.lift(&separator), parts, is_made: true };
        drop(component);
        if style.is_selective && is_narrow {
            split.cut_parts(nodes - nodes / SHAVING, style, task);
        }
        split
    }

    /// Cuts the parts of up to `most_nodes` side by side, each with a random stream of its own.
    fn cut_parts(&mut self, most_nodes: usize, style: Style, task: &mut Task) {
        let smaller = self.parts.extract_if(.., |part| part.original.len() <= most_nodes);
        let jobs: Vec<_> = smaller.map(|part| (part, task.fork())).collect();
        let cut = |(part, mut task): (Reduced, Task)| (Self::of(part, style, &mut task), task.spent);
        for (split, spent) in jobs.into_par_iter().with_max_len(1).map(cut).collect::<Vec<_>>() {
            self.removed.extend(split.removed);
            self.parts.extend(split.parts);
            self.is_made &= split.is_made;
            task.spent += spent;
        }
    }
}

/// Removable nodes that split a connected instance, the most prominent first. Empty only if it has no
/// removable node, and `None` if [the search for a cut](Multilevel::best_cut) gave up.
fn separator(instance: &Instance, style: Style, task: &mut Task) -> Option<Vec<Node>> {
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
        let side = Multilevel::best_cut(&hypergraph, merit, style, task)?.side;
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
    task.spent += 100 + 8 * instance.volume();
    Some(nodes)
}
