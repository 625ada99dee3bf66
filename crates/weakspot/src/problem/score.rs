//! The area under an attack's curve, and which of two attacks is better.

use super::{Problem, is_within};
use crate::graph::Sum;
use crate::replay::{Attack, simpson_area};
use crate::{Node, Objective};
use std::cmp::Ordering;

impl Problem<'_> {
    /// The AUC as it is reported. At unit costs this is Simpson's rule, as in the paper. Otherwise the curve is a
    /// staircase over cost, which drops when a removal has been paid for, and this is its exact area.
    pub(crate) fn auc(&self, attack: &Attack) -> f64 {
        match self.given.uniform_cost {
            Some(1.0) => simpson_area(&attack.values[1..], self.whole),
            _ => self.staircase(attack),
        }
    }

    /// The AUC over the whole span of the budget. A curve that ends early, short of the target, stays where it ended.
    pub(crate) fn budget_auc(&self, attack: &Attack) -> Option<f64> {
        let (budget, last) = (self.goal.budget?, attack.final_value());
        if self.meets_target(last) {
            return Some(self.auc(attack));
        }
        if self.given.uniform_cost != Some(1.0) {
            let left = (budget - self.total_cost(&attack.removals)).max(0.0);
            return Some(self.auc(attack) + left * (last / self.whole));
        }
        let steps = (1..=self.removable().count()).take_while(|&steps| is_within(steps as f64, budget)).count();
        let mut values = attack.values[1..].to_vec();
        values.resize(steps, last);
        Some(simpson_area(&values, self.whole))
    }

    fn staircase(&self, attack: &Attack) -> f64 {
        let steps = attack.removals.iter().zip(&attack.values);
        Sum::of(steps.map(|(&element, value)| self.cost(element) * (value / self.whole)))
    }

    /// Whether `a` has the lower AUC as reported, where that decides. [`Problem::compare`] can disagree only if all
    /// costs are equal and not 1, since it compares those as it does unit costs.
    pub(crate) fn wins_by_reported_auc(&self, a: &Attack, b: &Attack) -> bool {
        let is_compared_otherwise = self.given.uniform_cost.is_some_and(|cost| cost != 1.0);
        let decides = self.goal.objective == Objective::Auc && self.remainder(a) == self.remainder(b);
        is_compared_otherwise && decides && !is_within(self.auc(b), self.auc(a))
    }

    /// The value that `attack` leaves, or the target if that is higher.
    pub(super) fn remainder(&self, attack: &Attack) -> f64 {
        attack.final_value().max(self.target())
    }

    /// `Less` if `a` is the better attack: by how far it stays above the target, then by the objective, then by the
    /// other objective, and at equal costs then by its curve. Scaling all costs or all weights changes none of these comparisons.
    pub(crate) fn compare(&self, a: &Attack, b: &Attack) -> Ordering {
        let in_units = |&element: &Node| self.cost_in_units(element);
        let key = |attack: &Attack| {
            let area = match self.given.uniform_cost {
                Some(_) => simpson_area(&attack.values[1..], 1.0),
                None => {
                    Sum::of(attack.removals.iter().map(in_units).zip(&attack.values).map(|(cost, value)| cost * value))
                }
            };
            let (left, cost) = (self.remainder(attack), Sum::of(attack.removals.iter().map(in_units)));
            if self.goal.objective == Objective::Auc { [left, area, cost] } else { [left, cost, area] }
        };
        let by_curve = self.given.uniform_cost.and_then(|_| a.values.partial_cmp(&b.values));
        key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal).then(by_curve.unwrap_or(Ordering::Equal))
    }
}
