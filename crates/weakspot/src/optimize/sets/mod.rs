//! The search on sets, for when only what is left at the end counts. `docs/sets.md` explains it.
//!
//! [`anneal`](mod@anneal) makes the small [`moves`], on [`parts`] whose sizes are kept as it goes. [`population`] runs
//! many anneals from the large changes in [`variation`], and mixes their results by [`recombine`](mod@recombine).

mod anneal;
mod greedy;
mod knapsack;
mod moves;
mod parts;
mod pieces;
mod population;
mod problem;
mod recombine;
mod survey;
#[cfg(test)]
mod tests;
mod variation;

use super::ablation::uses;
use super::{Found, Instance, SearchSettings, Solution, Start, Task};
use crate::graph::NONE;
use crate::{Node, Observer, random};
use anneal::{Job, Schedule, anneal};
use population::{Member, Population};
use problem::{Pairs, Set, SetProblem};
use recombine::recombine;
use std::time::Instant;

/// Hotter than this, a set loses its large cuts. Colder than this, it hardly moves.
const SHRINKING: Schedule = Schedule { hot: 0.27, cold: 0.1, overshoot: 0.0 };

/// What a set should do, in the units of its instance.
#[derive(Clone, Copy)]
pub(crate) struct SetGoal {
    /// The target in pairs, if pairs are measured. Otherwise it is the instance's target for the heaviest component.
    pub(crate) pairs: Option<u64>,
    pub(crate) budget: u64,
}

/// A solution whose set is no dearer than that of `solution`, by one anneal of `work`. Its order is reverse greedy.
pub(super) fn shrink(
    instance: &Instance,
    solution: &Solution,
    work: u64,
    task: &mut Task,
    report: &dyn Fn(u64),
) -> Solution {
    if work == 0 || solution.order.is_empty() || task.stop.is_met() || !uses("sets") {
        return solution.clone();
    }
    let problem = SetProblem { instance, pairs: None, budget: u64::MAX };
    let start = problem.set(solution.order.clone());
    let job = Job { start: &start.nodes, region: None, rival: &start, schedule: SHRINKING, work };
    let set = anneal(problem, job, task, report);
    Solution::from_set(instance, &recombine(problem, &set, &start, task).nodes)
}

/// The best set found within the budget, once `gone` are removed: the nearest to the target, and then the cheapest.
///
/// It comes in the order of reverse greedy by the measure, and for pairs also by the size of components. Cancelling
/// only shortens the search.
pub(crate) fn optimize_set(
    whole: &Instance,
    gone: &[Node],
    goal: SetGoal,
    settings: &SearchSettings,
    observer: &dyn Observer,
) -> Vec<Found> {
    let began = Instant::now();
    let reduction = if goal.pairs.is_some() { whole.fold_leaves(gone) } else { whole.reduce(gone) };
    let (kernel, representative) = reduction.together(whole);
    let mut squares = vec![0; kernel.original.len()];
    for (&node, &weight) in representative.iter().zip(&whole.weight).filter(|&(&node, _)| node != NONE) {
        squares[node as usize] += u64::from(weight).pow(2);
    }
    let pairs = goal.pairs.map(|level| Pairs { squares: &squares, level });
    let problem = SetProblem { instance: &kernel.instance, pairs, budget: goal.budget };
    let stop = settings.stop(began, observer);

    let mut task = Task { spent: 0, allowed: 0, stop, rng: random::stream(settings.seed, 0) };
    let given = settings.starts.iter().map(|order| {
        let nodes = order.iter().map(|&node| representative[node as usize]);
        let mut nodes: Vec<Node> = nodes.filter(|&node| node != NONE && kernel.instance.is_removable(node)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Member::new(Start::Given, greedy::fit(problem, &nodes, &mut task))
    });
    let report = |spent: u64| observer.progress(settings.progress(began, spent));
    let mut population = Population::new(problem, given.collect(), settings.seed, stop, &report);
    let mut next = Some(settings.first_work(whole));
    while let Some(work) = next.filter(|_| !population.is_solved()) {
        population.run(work);
        next = stop.affordable(began, population.spent);
    }

    let Member { set, origin } = population.best();
    let (start, first) = &**origin;
    let [before, after] =
        [first, set].map(|own| if set.value <= problem.level() { own.cost } else { own.value } as f64);
    let ordered = |problem: SetProblem, set: &Set| {
        let mut order = greedy::restoration(problem.within(0), &set.nodes, |_| 1.0);
        order.reverse();
        kernel.lift(&order)
    };
    let found = |problem| Found {
        order: ordered(problem, set),
        start: *start,
        start_order: ordered(problem, first),
        gain: ((before - after) / before.max(1.0)).max(0.0),
    };
    [problem].into_iter().chain(pairs.map(|_| SetProblem { pairs: None, ..problem })).map(found).collect()
}
