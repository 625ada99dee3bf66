//! Simulated annealing on the elimination tree.
//!
//! The area is the sum over all nodes of the number of removals that each waits for before it is
//! removed or cut off. With the tree's shape held fixed as [`slots`], the change from moving one
//! removal depends only on the pieces around it, so a move takes time near its degree. Every few
//! sweeps the true tree is rebuilt, which can only lower the area.

mod moves;
mod proposal;
mod slots;
mod state;
mod survey;

use super::ablation::uses;
use super::{Instance, Solution, Task, Value};
use crate::Objective;
use moves::Mover;
use rand::SeedableRng;
use state::State;

/// The share of an anneal spent far below `cold`. The order freezes long after the set does.
const QUENCH: f32 = 0.3;

/// Moves get this many times the work of each kind of upkeep.
const MOVES_PER_REBUILD: u64 = 8;
const MOVES_PER_RELABELLING: u64 = 16;

/// What to anneal, and how hot. A temperature is a share of the cost of one more removal.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// What moves are judged by.
    energy: Objective,
    /// What the best solution is judged by.
    objective: Objective,
    hot: f32,
    cold: f32,
}

impl Schedule {
    /// Lowers the area without ever enlarging the set.
    pub(super) const ORDERING: Self =
        Self { energy: Objective::Auc, objective: Objective::Removals, hot: 0.1, cold: 0.02 };

    /// For a good solution whose area is the objective.
    pub(super) const LONG: Self = Self { energy: Objective::Auc, objective: Objective::Auc, hot: 0.2, cold: 0.03 };

    /// For a rough solution.
    pub(super) fn short(objective: Objective) -> Self {
        Self { energy: objective, objective, hot: 0.3, cold: 0.05 }
    }

    /// Falls linearly from hot to cold, and then geometrically to almost nothing.
    fn temperature(&self, done: f32) -> f32 {
        let quench = if self.energy == Objective::Auc { QUENCH } else { QUENCH / 6.0 };
        match (done - 1.0) / quench + 1.0 {
            into_quench @ 0.0.. => self.cold * 0.001f32.powf(into_quench),
            _ => self.hot + (self.cold - self.hot) * done / (1.0 - quench),
        }
    }
}

/// Roughly the work of giving each removal one turn.
pub(super) fn sweep_work(instance: &Instance, solution: &Solution) -> u64 {
    solution.order.iter().map(|&node| 30 + instance.graph.degree(node).min(30) as u64).sum()
}

/// The best solution met in `work`, which is `start` at worst. `report` hears the work done and the best value.
pub(super) fn anneal(
    instance: &Instance,
    start: &Solution,
    schedule: Schedule,
    work: u64,
    task: &mut Task,
    report: &mut dyn FnMut(u64, Value),
) -> Solution {
    if work == 0 || start.order.is_empty() || task.stop.is_met() || !uses("annealing") {
        return start.clone();
    }
    let state = State::new(instance, schedule.energy, &start.order);
    let mut mover = Mover::new(state, SeedableRng::from_rng(&mut task.rng), schedule.energy == schedule.objective);
    let mut best = start.clone();
    let (mut next_relabelling, mut next_report) = (MOVES_PER_RELABELLING * instance.volume(), 0);
    while mover.work() < work && !task.stop.is_met() {
        mover.temperature = schedule.temperature(mover.work() as f32 / work as f32);
        let batch_work = (MOVES_PER_REBUILD * mover.state.rebuild_work()).min(work / 8 + 1);
        mover.sweep((mover.work() + batch_work).min(work), task.stop);
        if mover.work() >= next_relabelling.min(work) {
            mover.state.find_pieces();
            mover.charge(instance.volume());
            next_relabelling = mover.work() + MOVES_PER_RELABELLING * instance.volume();
        }
        mover.state.rebuild();
        mover.charge(mover.state.rebuild_work());
        if mover.state.value.key(schedule.objective) <= best.value.key(schedule.objective) {
            best = mover.state.solution();
        }
        if mover.work() >= next_report {
            report(mover.work(), best.value);
            next_report += work / 200;
        }
    }
    task.spent += mover.work() + 4 * instance.volume();
    Solution::replay(instance, &best.order)
}
