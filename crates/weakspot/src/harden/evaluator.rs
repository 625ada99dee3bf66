//! Scores a plan by the area of the best attack found on it.
//!
//! Most plans are scored by repairing cached attacks, which overestimates a plan's AUC. The plans that rank first are
//! the likeliest to be overestimated, so those are also attacked by full searches.

use super::actions::{Action, DefenceSpace};
use crate::optimize::{Attacker, Solution};
use crate::random::{self, Rng};
use crate::{Observer, Progress};
use rand::RngExt;
use std::cmp::Reverse;

/// The cache holds this many attacks, which bounds the time to sort it for each plan.
const CACHED_ATTACKS: usize = 300;
/// This many of the most promising are repaired against a plan, since a repair costs many passes over the graph.
const REPAIRED_ATTACKS: usize = 4;

/// A plan, and the best attack known on it.
#[derive(Clone)]
pub(super) struct ScoredPlan {
    pub(super) plan: Vec<Action>,
    pub(super) attack: Solution,
    /// The least that the heaviest component can weigh. If it exceeds the target, no attack can succeed.
    pub(super) min_lcc: u32,
    /// The work of the full searches made against it, in units of the shortest.
    pub(super) search_effort: u64,
}

impl ScoredPlan {
    pub(super) fn score(&self) -> (u32, u128) {
        (self.min_lcc, self.attack.value.area)
    }

    pub(super) fn covers(&self, plan: &[Action]) -> bool {
        plan.iter().all(|action| self.plan.contains(action))
    }

    /// Replaces the best attack by `attack`, if that has a smaller area.
    fn with_better_attack(self, attack: Solution) -> Self {
        if attack.value.area < self.attack.value.area { Self { attack, ..self } } else { self }
    }
}

/// A random stream, and the work done with it.
pub(super) struct Task {
    pub(super) rng: Rng,
    pub(super) spent: u64,
}

pub(super) struct PlanEvaluator<'a> {
    pub(super) space: &'a DefenceSpace<'a>,
    pub(super) observer: &'a dyn Observer,
    /// Attacks from full searches, each with the plan that it was made against. The newest is last.
    pub(super) known: Vec<ScoredPlan>,
    pub(super) seed: u64,
    pub(super) tasks: u64,
    pub(super) spent: u64,
    pub(super) allowed: u64,
    /// The work of the shortest full search.
    pub(super) search_work: u64,
}

impl PlanEvaluator<'_> {
    pub(super) fn in_parallel<T: Send, R: Send>(
        &mut self,
        inputs: Vec<T>,
        work: impl Fn(&Self, T, &mut Task) -> R + Sync,
    ) -> Vec<R> {
        let (results, spent) = random::in_parallel(self.seed, (1 << 40) + self.tasks, inputs, |input, rng| {
            let mut task = Task { rng, spent: 0 };
            (work(self, input, &mut task), task.spent)
        });
        self.tasks += results.len() as u64;
        self.spent += spent;
        self.observer.progress(Progress::new(
            "hardening",
            (self.spent.min(self.allowed) >> 10) as usize,
            (self.allowed >> 10) as usize,
        ));
        results
    }

    pub(super) fn is_over(&self) -> bool {
        self.spent >= self.allowed || self.observer.is_cancelled()
    }

    /// Scores `plan` by repairing each of `attacks`. It stops once the score is at or below `cutoff`.
    pub(super) fn evaluate(
        &self,
        plan: Vec<Action>,
        attacks: &[&Solution],
        cutoff: (u32, u128),
        task: &mut Task,
    ) -> ScoredPlan {
        let instance = self.space.instance(&plan);
        let (mut attacker, mut best) = (Attacker::new(&instance, self.observer), None::<Solution>);
        for attack in attacks {
            let repaired =
                attacker.repair(&self.space.rerouted(&attack.order, &plan, &instance, &mut task.rng), &mut task.rng);
            let best =
                best.insert(best.clone().filter(|best| best.value.area <= repaired.value.area).unwrap_or(repaired));
            if (instance.target, best.value.area) <= cutoff {
                break;
            }
        }
        task.spent += attacker.spent;
        ScoredPlan {
            plan,
            attack: best.expect("there is an attack to repair"),
            min_lcc: instance.target,
            search_effort: 0,
        }
    }

    /// Scores a plan again, by repairing the cached attacks that it seems to hinder least.
    pub(super) fn try_cached_attacks(&self, scored: ScoredPlan, cutoff: (u32, u128), task: &mut Task) -> ScoredPlan {
        if scored.score() <= cutoff {
            return scored;
        }
        let likely_area = |known: &&ScoredPlan| {
            let is_in_the_way = |action: &&Action| match action {
                Action::Protect(node) => known.attack.order.contains(node),
                Action::Link(..) => !known.plan.contains(action),
            };
            let (area, removals) = (known.attack.value.area, known.attack.order.len().max(1) as u128);
            area + area / removals * scored.plan.iter().filter(is_in_the_way).count() as u128
        };
        let mut likely: Vec<&ScoredPlan> = self.known.iter().collect();
        likely.sort_by_cached_key(likely_area);
        let attacks: Vec<&Solution> = likely.iter().take(REPAIRED_ATTACKS).map(|known| &known.attack).collect();
        let tested = self.evaluate(scored.plan.clone(), &attacks, cutoff, task);
        scored.with_better_attack(tested.attack)
    }

    /// Sorts `shortlist`, and attacks its first plan until that has faced `searches` or the work passes `limit`.
    ///
    /// Every score is an upper bound, so only the first plan needs testing. The effort doubles each time.
    pub(super) fn verify_best(&mut self, shortlist: &mut Vec<ScoredPlan>, searches: u64, limit: u64) {
        loop {
            shortlist.sort_by_key(|scored| Reverse((scored.score(), scored.search_effort)));
            let best = &shortlist[0];
            let is_out_of_work = self.spent >= limit || self.observer.is_cancelled();
            if best.search_effort >= searches || is_out_of_work {
                return;
            }
            let rounds = best.search_effort.max(1);
            // One search starts from the best's own attack, and the other from that on the second-best plan.
            let found = self.in_parallel(vec![best, shortlist.get(1).unwrap_or(best)], |evaluator, from, task| {
                let instance = evaluator.space.instance(&best.plan);
                let start = evaluator.space.rerouted(&from.attack.order, &best.plan, &instance, &mut task.rng);
                let mut attacker = Attacker::new(&instance, evaluator.observer);
                let attack = attacker.search(&[&start], rounds * evaluator.search_work, task.rng.random());
                task.spent += attacker.spent;
                ScoredPlan { attack, search_effort: best.search_effort + 2 * rounds, ..best.clone() }
            });
            let tested = found
                .iter()
                .fold(ScoredPlan { search_effort: found[0].search_effort, ..best.clone() }, |lowest, one| {
                    lowest.with_better_attack(one.attack.clone())
                });
            let has_dropped = tested.score() < best.score();
            found.into_iter().for_each(|scored| self.cache(scored));
            let others = shortlist.split_off(1);
            *shortlist = self.in_parallel(others, |evaluator, other, task| match has_dropped {
                true => other
                    .clone()
                    .with_better_attack(evaluator.evaluate(other.plan, &[&tested.attack], (0, 0), task).attack),
                false => other,
            });
            shortlist.insert(0, tested);
        }
    }

    pub(super) fn cache(&mut self, scored: ScoredPlan) {
        self.known.retain(|known| known.attack.order != scored.attack.order);
        self.known.push(scored);
        self.known.drain(1..1 + self.known.len().saturating_sub(CACHED_ATTACKS));
    }
}
