//! Staying within a budget: cutting an order short, passing over what is too dear, and bisecting on the target.

use super::{Problem, is_within};
use crate::graph::Sum;
use crate::replay::Attack;
use crate::{Node, Observer, Progress, Replay, Result};

/// A ranking is tried at as many smaller budgets as this many nodes and edges cover, which takes under a second.
const SMALLER_BUDGET_VOLUME: usize = 2_000_000;

/// The last of a budget buys as many single removals as this many nodes and edges cover, since each takes a search.
const TOP_UP_VOLUME: usize = 20_000_000;

/// Two sums that differ by less than this share count as the same.
const RESOLUTION: f64 = 1e-13;

impl Problem<'_> {
    /// The longest start of `attack` that costs at most `budget`.
    pub(super) fn affordable_start(&self, attack: Attack, budget: f64) -> Attack {
        let mut spent = Sum::default();
        let is_affordable = |element: &&Node| {
            spent = spent + self.cost(**element).into();
            is_within(spent.into(), budget)
        };
        let count = attack.removals.iter().take_while(is_affordable).count();
        attack.truncated(count)
    }

    /// The best of [`Problem::pass_over_dear`] at `budget` and at smaller ones.
    ///
    /// A larger budget can buy one dear element in place of several better ones. So smaller budgets are tried too,
    /// and one of those wins if it leaves a lower value.
    pub(super) fn spend(&self, rule: Replay, ranking: &[Node], unlimited: Attack, budget: f64) -> Attack {
        if self.given.uniform_cost.is_some() {
            return self.affordable_start(unlimited, budget);
        }
        let at = |budget| self.pass_over_dear(rule, ranking, unlimited.clone(), budget);
        let next = |last: &Attack| {
            let cost = self.total_cost(&last.removals);
            (cost > 0.0).then(|| at(cost * (1.0 - RESOLUTION)))
        };
        let tries = (SMALLER_BUDGET_VOLUME / (self.graph().num_nodes() + 2 * self.graph().num_edges())).max(1);
        let first = at(budget);
        if first.final_value() <= self.target() {
            return first;
        }
        let attacks = std::iter::successors(Some(first), next).take(tries);
        attacks.min_by(|a, b| self.remainder(a).total_cmp(&self.remainder(b))).expect("there is at least one try")
    }

    /// Follows a `ranking` whose replay is `attack`, passing over what the rest of the budget cannot buy.
    pub(super) fn pass_over_dear(&self, rule: Replay, ranking: &[Node], mut attack: Attack, budget: f64) -> Attack {
        loop {
            let planned = attack.removals.len();
            attack = self.affordable_start(attack, budget);
            if attack.removals.len() == planned {
                return attack;
            }
            let (taken, spent) = (attack.removals.len(), self.total_cost(&attack.removals));
            let is_affordable = |&element: &Node| is_within(spent + self.cost(element), budget);
            let rest: Vec<Node> = ranking.iter().copied().filter(is_affordable).collect();
            let longer = self.replay(rule, &self.followed_by(&attack.removals, &rest), self.target());
            if longer.removals.len() <= taken || !is_within(self.total_cost(&longer.removals[..=taken]), budget) {
                return attack;
            }
            attack = longer;
        }
    }

    /// Adds the removal that lowers the value most for its cost, for as long as the `budget` can buy one that helps.
    /// It does nothing for a measure that has no [`losses`](crate::measure::Definition::losses).
    pub(super) fn top_up(&self, rule: Replay, mut attack: Attack, budget: f64) -> Attack {
        let volume = self.graph().num_nodes() + 2 * self.graph().num_edges();
        for _ in 0..(TOP_UP_VOLUME / volume.max(1)).max(1) {
            let spent = self.total_cost(&attack.removals);
            let affordable = || self.removable().filter(|&element| is_within(spent + self.cost(element), budget));
            let can_gain = attack.final_value() > self.target() && affordable().next().is_some();
            let Some(losses) = can_gain.then(|| self.measure.losses(self.sized(), &attack.removals)).flatten() else {
                break;
            };
            let gain = |element: Node| losses[element as usize] / self.cost_in_units(element);
            let helpful = affordable().filter(|&element| losses[element as usize] > 0.0);
            let Some(best) = helpful.min_by(|&a, &b| gain(b).total_cmp(&gain(a))) else { break };
            let longer = self.replay(rule, &[&attack.removals[..], &[best]].concat(), self.target());
            let last = longer.final_value();
            if last >= attack.final_value() || !is_within(self.total_cost(&longer.removals), budget) {
                break;
            }
            attack = longer.until(last);
        }
        attack
    }

    /// The highest value of the measure that is lower than `value`.
    pub(crate) fn just_below(&self, value: f64) -> f64 {
        value - self.step(value)
    }

    fn step(&self, value: f64) -> f64 {
        (value * RESOLUTION).max(if self.has_whole_values() { 1.0 } else { f64::MIN_POSITIVE })
    }

    /// The attack with the lowest value that `cheapest` finds within `budget`, by bisection on the target.
    ///
    /// `cheapest` gets a level to reach, and the best removals so far. Every third try is just below the best, since
    /// values are often far apart and that may end the search at once.
    pub(crate) fn bisect(
        &self,
        budget: f64,
        mut cheapest: impl FnMut(f64, &[Node]) -> Result<Vec<Node>>,
        observer: &dyn Observer,
    ) -> Result<Attack> {
        let (mut best, mut lowest) = (self.replay(Replay::Lcc, &[], self.target()), self.target());
        for tries in 0.. {
            let (reached, has_gained) = (best.final_value(), !best.removals.is_empty());
            if reached <= lowest || observer.is_cancelled() {
                break;
            }
            let to_go = (reached - lowest).log2().clamp(0.0, 10.0) as usize + 1;
            observer.progress(Progress::new("bisecting", tries, tries + to_go));
            let highest = self.just_below(reached).max(lowest);
            let middle = lowest + (highest - lowest) / 2.0;
            let middle = if self.has_whole_values() { middle.floor().max(lowest) } else { middle };
            let level = if has_gained && tries % 3 == 2 { highest } else { middle };
            let (found, _) = self.replay_completed(Replay::Lcc, &cheapest(level, &best.removals)?, level);
            if is_within(self.total_cost(&found.removals), budget) {
                best = found;
            } else {
                lowest = if level == highest { reached } else { level + self.step(level.max(reached * RESOLUTION)) };
            }
        }
        Ok(best)
    }
}
