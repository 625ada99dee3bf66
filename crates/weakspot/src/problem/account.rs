//! What removals cost, and what they leave, in the user's units.

use super::Scenario;
use crate::replay::{simpson_area, trace_sizes};
use crate::{Cost, Curve, Node};

/// A dismantling in cost and weight. Each list starts with the intact graph, so it has one more entry
/// than there are removals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Account {
    /// The cost so far.
    pub spent: Vec<f64>,
    /// The weight of the heaviest component.
    pub lcc: Vec<f64>,
    /// The weight of the second-heaviest.
    pub slcc: Vec<f64>,
    /// The weight of all nodes.
    pub total_weight: f64,
    /// The weight that the heaviest component had to reach.
    pub target: f64,
    /// If protection puts the target out of reach, the least weight that the heaviest component can have.
    pub least_reachable: Option<f64>,
    pub(crate) reached_target: bool,
    pub(crate) auc: f64,
}

impl Scenario<'_> {
    /// The curve in node counts, and the account, of removing these nodes of the instance.
    pub(crate) fn trace(&self, elements: &[Node]) -> (Curve, Account) {
        let instance = &self.instance;
        let counts = trace_sizes(&instance.graph, |node| u32::from((node as usize) < self.num_nodes), elements);
        let weights = match self.stakes.weights {
            Some(_) => trace_sizes(&instance.graph, |node| instance.weight[node as usize], elements),
            None => counts.clone(),
        };
        let (lcc, slcc): (Vec<u32>, Vec<u32>) = weights.into_iter().unzip();
        let running = elements.iter().scan(0.0, |sum, &element| {
            *sum += self.cost(element);
            // Twelve digits drop the error of adding floats, by which 0.1 + 0.2 exceeds a budget of 0.3.
            Some(if sum.fract() == 0.0 { *sum } else { format!("{sum:.11e}").parse().unwrap_or(*sum) })
        });
        let in_units = |sizes: &[u32]| sizes.iter().map(|&size| self.weight(size)).collect();
        let account = Account {
            spent: [0.0].into_iter().chain(running).collect(),
            lcc: in_units(&lcc),
            slcc: in_units(&slcc),
            total_weight: self.total_weight,
            target: self.target,
            least_reachable: (instance.target > self.wanted).then(|| self.weight(instance.target)),
            reached_target: lcc[elements.len()] <= self.wanted,
            auc: self.auc(elements, &lcc),
        };
        (Curve::of(self.removals(elements), counts, self.num_nodes), account)
    }

    /// `lcc` has the heaviest component before each removal, and after the last.
    ///
    /// At unit costs this is Simpson's rule, as in the paper. Otherwise the curve is a staircase over
    /// cost, which drops when a removal has been paid for, and this is its exact area.
    pub(crate) fn auc(&self, elements: &[Node], lcc: &[u32]) -> f64 {
        let total: usize = self.instance.weight.iter().map(|&weight| weight as usize).sum();
        let has_unit_costs = match &self.stakes.cost {
            Cost::Given(costs) => costs.iter().all(|&cost| cost == 1.0),
            cost => *cost == Cost::Unit,
        };
        if has_unit_costs {
            return simpson_area(&lcc[1..], total);
        }
        elements
            .iter()
            .zip(lcc)
            .fold(0.0, |area, (&element, &size)| area + self.cost(element) * f64::from(size) / total as f64)
    }
}
