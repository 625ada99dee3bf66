//! The search on sets, for when only what is left at the end counts. `docs/sets.md` explains it.
//!
//! [`anneal`](mod@anneal) makes the small [`moves`], on [`parts`] whose sizes are kept as it goes.

mod anneal;
mod greedy;
mod knapsack;
mod moves;
mod parts;
mod pieces;
mod problem;
mod recombine;
mod survey;

use super::ablation::uses;
use super::{Instance, Solution, Task};
use anneal::{Job, Schedule, anneal};
use problem::{Set, SetProblem};
use recombine::recombine;

/// Hotter than this, a set loses its large cuts. Colder than this, it hardly moves.
const SHRINKING: Schedule = Schedule { hot: 0.27, cold: 0.1, overshoot: 0.0 };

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
