//! From an order to an attack: the replay rule, the budget and reinsertion, for every method and every job.

use super::{Problem, is_within};
use crate::graph::Sum;
use crate::replay::{Attack, reinsert_weighted};
use crate::{Node, Replay};
use rayon::prelude::*;
use std::borrow::Cow;
use std::cmp::Reverse;

/// Under a budget, reinsertion is tried at as many levels as this many edges cover, and within this range.
const LEVEL_EDGES: usize = 1_000_000;
const LEVELS: (usize, usize) = (4, 128);

/// What an order stands for, which decides how freely it is followed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OrderKind {
    /// Somebody's own removals. Nothing is added to them, and they stop at the first that the budget cannot buy.
    Given,
    /// A method's preference. It is completed if it falls short, and passes over what the budget cannot buy.
    Ranking,
    /// An optimiser's answer. It is followed as a ranking is, but ends with the last removal that lowers the value.
    /// Where all components count, one that fits the budget is a set, which is removed whole.
    Optimised,
}

#[derive(Clone, Copy)]
pub(crate) struct Replayer<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) rule: Replay,
    pub(crate) kind: OrderKind,
}

impl Replayer<'_> {
    /// The attack that `order` makes, within the budget.
    pub(crate) fn replay(self, order: &[Node]) -> Attack {
        let problem = self.problem;
        let is_set = self.kind == OrderKind::Optimised && !problem.measures_size();
        if let Some(budget) =
            problem.goal.budget.filter(|&budget| is_set && is_within(problem.total_cost(order), budget))
        {
            return self.topped_up(self.whole_set(order, budget));
        }
        let (attack, order) = self.unlimited(order);
        match (self.problem.goal.budget, self.kind) {
            (None, _) => attack,
            (Some(budget), OrderKind::Given) => self.problem.affordable_start(attack, budget),
            (Some(budget), OrderKind::Ranking) => self.problem.spend(self.rule, &order, attack, budget),
            (Some(budget), OrderKind::Optimised) => {
                self.topped_up(self.trimmed(self.problem.pass_over_dear(self.rule, &order, attack, budget)))
            }
        }
    }

    /// The best of `attack`, which `order` makes, and of what remains once unneeded removals are given back. Those
    /// are tried both by descending degree and as they were ordered.
    ///
    /// Under a budget the attack stops short of the target. Reinsertion is then tried at a ladder of levels, each
    /// followed by the rest of the order. The ladder does not depend on the budget, so more budget is never worse.
    pub(crate) fn reinsert<'o>(self, order: impl FnOnce() -> Cow<'o, [Node]>, attack: Attack) -> Attack {
        let (problem, target) = (self.problem, self.problem.target());
        let tried: Vec<Attack> = match problem.goal.budget {
            None => self.needed(&attack.removals, target).into_par_iter().map(|needed| self.replay(&needed)).collect(),
            Some(budget) => {
                let order = order();
                let (unlimited, order) = self.unlimited(&order);
                let within_budget = |needed: Vec<Node>| {
                    let attack = problem.replay(self.rule, &problem.followed_by(&needed, &order), target);
                    self.trimmed(problem.affordable_start(attack, budget))
                };
                let at = |level: f64| self.needed(&unlimited.clone().until(level).removals, level).map(within_budget);
                self.levels(&unlimited).into_par_iter().flat_map_iter(at).collect()
            }
        };
        let best = tried.into_iter().chain([attack]).min_by(|a, b| problem.compare(a, b));
        self.topped_up(best.expect("there is at least one attack"))
    }

    /// Removes a `set` that fits the `budget`. What is left of the budget buys more, if that lowers the value.
    ///
    /// Completing it first would let a large component take the budget that was meant for a smaller one.
    fn whole_set(self, set: &[Node], budget: f64) -> Attack {
        let (problem, target) = (self.problem, self.problem.target());
        let attack = self.trimmed(problem.replay(self.rule, set, target));
        let (mut larger, mut spent) = (attack.removals.clone(), Sum::from(problem.total_cost(&attack.removals)));
        let can_buy = |spent: Sum, element: Node| is_within((spent + problem.cost(element).into()).into(), budget);
        if !problem.removable().any(|element| can_buy(spent, element)) {
            return attack;
        }
        let completed = problem.followed_by(&larger, &self.unlimited(&larger).0.removals);
        for &element in &completed[larger.len()..] {
            if can_buy(spent, element) {
                spent = spent + problem.cost(element).into();
                larger.push(element);
            }
        }
        let larger = self.trimmed(problem.replay(self.rule, &larger, target));
        if problem.remainder(&larger) < problem.remainder(&attack) { larger } else { attack }
    }

    /// The attack without a budget, and the order that it followed.
    fn unlimited(self, order: &[Node]) -> (Attack, Cow<'_, [Node]>) {
        match self.kind {
            OrderKind::Given => (self.problem.replay(self.rule, order, self.problem.target()), order.into()),
            _ => self.problem.replay_completed(self.rule, order, self.problem.target()),
        }
    }

    fn topped_up(self, attack: Attack) -> Attack {
        match self.problem.goal.budget {
            Some(budget) if self.kind == OrderKind::Optimised => self.problem.top_up(self.rule, attack, budget),
            _ => attack,
        }
    }

    fn trimmed(self, attack: Attack) -> Attack {
        let last = attack.final_value();
        if self.kind == OrderKind::Optimised { attack.until(last) } else { attack }
    }

    /// The `removals` that are needed to stay within `level`: by descending degree, and in their own order.
    fn needed(self, removals: &[Node], level: f64) -> [Vec<Node>; 2] {
        let (problem, graph) = (self.problem, self.problem.graph());
        let needed = problem.reinsert_by_measure(&[], removals, level).unwrap_or_else(|| {
            let (sizes, limit) = problem.integer_sizes(level);
            let size = |element: Node| sizes.as_ref().map_or(1, |sizes| sizes[element as usize]);
            reinsert_weighted(graph, size, removals, limit as usize)
        });
        let mut by_degree = needed.clone();
        by_degree.sort_unstable_by_key(|&element| (Reverse(graph.degree(element)), element));
        [by_degree, needed]
    }

    /// The target, the default target, and values that `attack` passes, spread evenly.
    fn levels(self, attack: &Attack) -> Vec<f64> {
        let (problem, target) = (self.problem, self.problem.target());
        let count = (LEVEL_EDGES / problem.graph().num_edges().max(1)).clamp(LEVELS.0, LEVELS.1);
        let passed = |index: usize| {
            let level = attack.values[0] * (index as f64 / count as f64);
            attack.values.get(attack.values.partition_point(|&value| value > level)).copied()
        };
        let all = (1..count).filter_map(passed).chain(problem.default_level()).chain([target]);
        let mut levels: Vec<f64> = all.map(|level| level.max(target)).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels
    }
}
