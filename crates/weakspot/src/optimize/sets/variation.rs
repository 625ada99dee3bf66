//! The sets that anneals begin from: new ones, and large changes to old ones.

use super::anneal::{Job, Schedule, anneal};
use super::greedy::{fit_in_order, restoration};
use super::{Set, SetProblem};
use crate::optimize::separators::Style;
use crate::optimize::{Instance, SetSearch, Start, Task, starts};
use crate::random::Rng;
use crate::{Node, Objective};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::collections::BinaryHeap;
use std::ops::Range;

/// A region holds this share of the nodes.
const REGION_SHARE: Range<f64> = 0.1..0.6;
/// Reverse greedy scales the harm of each node by up to this much more, so that its sets differ.
const NOISE: f32 = 0.4;
/// A lower limit on the heaviest component is at most this share below the old one, and usually much nearer.
const MOST_LOWERING: f64 = 0.2;
/// An anneal cools to this share of its first temperature, and to this temperature at the least.
const COOLING: f64 = 0.35;
const HIGHEST_COLD: f64 = 0.08;

/// All but `Reheat` and `Subtrees` remove too much, and leave it to reverse greedy to restore the excess.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variation {
    /// Removes everything.
    ReverseGreedy,
    /// Cuts the whole network by nested separators.
    Separators,
    /// Keeps the set as it is, and anneals it with a larger budget at first.
    Reheat,
    /// Removes both the set and its mate.
    Union,
    /// Takes the mate's removals inside a region, and those of both along its border.
    Graft,
    /// Restores a region, and cuts it again by separators.
    Recut,
    /// Cuts the set's large components by separators.
    Split,
    /// For the heaviest component: runs the search on orders, which re-solves subtrees, at a lower limit.
    Subtrees,
}

impl Variation {
    /// How the member at `place` of a new population is made.
    pub(super) fn start(problem: SetProblem, place: usize) -> Self {
        match (problem.pairs, place % 2) {
            (None, _) => Self::Subtrees,
            (Some(_), 0) => Self::ReverseGreedy,
            (Some(_), _) => Self::Separators,
        }
    }

    /// A change to an old member. Those listed twice gained most.
    pub(super) fn random(problem: SetProblem, rng: &mut Rng) -> Self {
        let all: &[Self] = match problem.pairs {
            Some(_) => &[Self::Reheat, Self::Union, Self::Graft, Self::Split, Self::Recut, Self::Recut],
            None => &[Self::Reheat, Self::Subtrees, Self::Subtrees],
        };
        all[rng.random_range(0..all.len())]
    }

    pub(super) fn origin(self) -> Start {
        if self == Self::ReverseGreedy { Start::ReverseGreedy } else { Start::Separators }
    }

    /// A start made from `set` and `mate`, and what annealing makes of it, for about `work` in all.
    pub(super) fn apply(self, problem: SetProblem, set: &Set, mate: &Set, work: u64, task: &mut Task) -> (Set, Set) {
        let (schedule, mut varying) = (self.schedule(&mut task.rng), task.fork());
        varying.allowed = if self == Self::Subtrees { work / 4 * 3 } else { work / 2 };
        let centre = set.nodes.choose(&mut task.rng).filter(|_| matches!(self, Self::Recut | Self::Graft));
        let region = centre.map(|&centre| region_around(problem.instance, centre, &mut varying));
        let larger = problem.within((problem.aim(set.cost, set.value) as f64 * (1.0 + schedule.overshoot)) as u64);
        let start = self.vary(larger, set, mate, region.as_deref().unwrap_or_default(), &mut varying);
        task.spent += varying.spent;
        let work = work.saturating_sub(varying.spent).max(work / 8);
        let job = Job { start: &start.nodes, region: region.as_deref(), rival: set, schedule, work };
        let child = problem.better(anneal(problem, job, task, &|_| {}), start.clone());
        (start, child)
    }

    /// Separators bring cuts that are worth keeping, so their anneals are cooler and overshoot less.
    fn schedule(self, rng: &mut Rng) -> Schedule {
        let share = rng.random::<f64>();
        let (overshoot, hot) = match self {
            Self::ReverseGreedy => (0.6 * share, 0.2..0.35),
            Self::Reheat => (0.4 * share * share, 0.12..0.3),
            _ => (0.15 * share * share, 0.04..0.25),
        };
        let hot = rng.random_range(hot);
        Schedule { hot, cold: (COOLING * hot).min(HIGHEST_COLD), overshoot }
    }

    fn vary(self, problem: SetProblem, set: &Set, mate: &Set, region: &[Node], task: &mut Task) -> Set {
        let (instance, is_inside) = (problem.instance, |node: &Node| region.binary_search(node).is_ok());
        let outside = || set.nodes.iter().copied().filter(|node| !is_inside(node));
        let both = || set.nodes.iter().chain(&mate.nodes).copied();
        let mut nodes: Vec<Node> = match self {
            Self::Reheat => return set.clone(),
            Self::Subtrees => return problem.set(by_subtrees(instance, set, task)),
            Self::ReverseGreedy => return reverse_greedy(problem, task),
            Self::Separators => cut_again(instance, set, &[], 0.15..1.2, task),
            Self::Split => cut_again(instance, set, &set.nodes, 0.6..1.05, task),
            Self::Recut => cut_again(instance, set, &outside().collect::<Vec<_>>(), 0.2..1.2, task),
            Self::Union => both().collect(),
            Self::Graft => {
                let is_across = |node: &Node, other: &Node| is_inside(other) != is_inside(node);
                let is_border =
                    |node: &Node| instance.graph.neighbours(*node).iter().any(|other| is_across(node, other));
                outside().chain(mate.nodes.iter().copied().filter(is_inside)).chain(both().filter(is_border)).collect()
            }
        };
        nodes.sort_unstable();
        nodes.dedup();
        with_noise(problem, &nodes, task)
    }
}

/// The cheapest set that the search on orders finds for a limit somewhat below the heaviest component of `set`.
fn by_subtrees(instance: &Instance, set: &Set, task: &mut Task) -> Vec<Node> {
    let limit = set.value.saturating_sub(1) as f64 * (1.0 - MOST_LOWERING * task.rng.random::<f64>().powi(2));
    let lower = Instance { target: instance.target.max(limit as u32), ..instance.clone() };
    let mut search = SetSearch::new(lower, None, task.rng.random());
    let found = search.smallest(&[], Some(&set.nodes), task.left(), &task.stop);
    task.spent += search.spent;
    found
}

/// What reverse greedy leaves of all the removable nodes.
pub(super) fn reverse_greedy(problem: SetProblem, task: &mut Task) -> Set {
    with_noise(problem, &problem.removable(), task)
}

fn with_noise(problem: SetProblem, nodes: &[Node], task: &mut Task) -> Set {
    let bias: Vec<f32> = problem.instance.graph.nodes().map(|_| 1.0 + NOISE * task.rng.random::<f32>()).collect();
    fit_in_order(problem, &restoration(problem, nodes, |node| bias[node as usize]), task)
}

/// `kept`, and separators of what it leaves, down to a random `share` of the typical component of `set`.
fn cut_again(instance: &Instance, set: &Set, kept: &[Node], share: Range<f64>, task: &mut Task) -> Vec<Node> {
    // The typical component is the one that a random pair is in.
    let components = instance.components_without(&set.nodes);
    let moment = |power| components.sizes().map(|size| f64::from(size).powi(power)).sum::<f64>();
    let limit = moment(3) / moment(2).max(1.0) * task.rng.random_range(share.start.ln()..share.end.ln()).exp();
    let mut whole = Instance { target: limit as u32, ..instance.clone() };
    whole.protect(&[]);
    let (rest, _) = whole.reduce(kept).together(&whole);
    task.spent += 6 * instance.volume();
    let style = Style::random(Objective::Removals, &mut task.rng);
    let cuts = starts::by_separators(&rest.instance, Objective::Removals, style, false, task);
    [kept, &rest.lift(&cuts.map_or(Vec::new(), |cuts| cuts.order))].concat()
}

/// The removable ones among some nodes that lie close together around `centre`, in ascending order.
///
/// The node with the highest share of its neighbours inside joins next, so that the region does not follow shortcuts.
fn region_around(instance: &Instance, centre: Node, task: &mut Task) -> Vec<Node> {
    let graph = &instance.graph;
    let (mut inside, mut is_member) = (vec![0u32; graph.num_nodes()], vec![false; graph.num_nodes()]);
    let mut left = 1 + (graph.num_nodes() as f64 * task.rng.random_range(REGION_SHARE)) as usize;
    let mut queue = BinaryHeap::from([(0, 0u32, centre)]);
    while let Some((_, _, node)) = queue.pop().filter(|_| left > 0) {
        if std::mem::replace(&mut is_member[node as usize], true) {
            continue;
        }
        left -= 1;
        for &other in graph.neighbours(node).iter().filter(|&&other| !is_member[other as usize]) {
            inside[other as usize] += 1;
            let share = inside[other as usize] as f32 / graph.degree(other) as f32;
            queue.push((share.to_bits(), task.rng.random(), other));
        }
        task.spent += 8 * graph.degree(node) as u64;
    }
    graph.nodes().filter(|&node| is_member[node as usize] && instance.is_removable(node)).collect()
}
