//! A solution in the user's terms.

use super::pipeline::Solution;
use crate::certificate::{Certificate, Quantity};
use crate::methods::Answer;
use crate::problem::{Problem, difference};
use crate::replay::{Attack, descending};
use crate::{Account, Curve, Measure, Node, Options, SearchSummary};
use std::sync::Arc;

/// The outcome of [`dismantle`](crate::dismantle) or [`evaluate`](crate::evaluate).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dismantling {
    /// The removals and their effect. Empty if the graph was already within the target.
    pub curve: Curve,
    /// The value that the measure had to reach, rounded up.
    pub target_size: usize,
    /// The name of the model that gave the result, if a model did. DomiRank gives its setting, as in `sigma=0.36`.
    pub model: Option<String>,
    /// How the optimiser found the result, if it did.
    pub search: Option<SearchSummary>,
    /// The same in cost and weight, unless the [`Stakes`](crate::Stakes) are plain.
    pub account: Option<Account>,
    /// What was measured.
    pub measure: Measure,
    /// Its value in the intact graph.
    pub initial_value: f64,
    /// Its value after each removal.
    pub values: Vec<f64>,
    /// Under a budget, the AUC over the whole span of the budget. A curve that ends early and short of the target
    /// stays at its last value, so this figure can be compared between runs that spend different amounts.
    pub budget_auc: Option<f64>,
    /// If the demand served is measured, the nodes that the removals leave short, ascending. The loss falls on some or
    /// all of these, as the operator chooses, and on no other. Those that were just as short before are left out.
    pub affected: Option<Vec<Node>>,
    /// With [`Options::prove`], how good any attack could be.
    pub bound: Option<Bound>,
    /// With [`Options::prove`] and the AUC as the objective, the cheapest attack found that halves the network, with a
    /// bound of its own. There is none under a budget, or if the network cannot be halved or is so already.
    pub halving: Option<Box<Dismantling>>,
    /// In a [`Hardening`](crate::harden::Hardening) with a proof, the same for the target in place of halving.
    pub to_target: Option<Box<Dismantling>>,
    /// From [`evaluate_cascade`](crate::evaluate_cascade), the nodes that overload felled.
    pub cascade: Option<super::Cascade>,
    pub(super) auc: f64,
    pub(super) reached_target: bool,
}

impl Dismantling {
    pub(super) fn new(problem: &Problem, options: &Options, attack: Attack) -> Self {
        let (curve, account) = problem.curve_and_account(&attack.removals);
        let (auc, budget_auc) = (problem.auc(&attack), problem.budget_auc(&attack));
        let (reached_target, affected) =
            (problem.meets_target(attack.final_value()), problem.affected(&attack.removals));
        let mut values = problem.reported_values(attack);
        Self {
            curve,
            target_size: problem.reported_target().ceil() as usize,
            model: None,
            search: None,
            account,
            measure: options.measure,
            initial_value: values.remove(0),
            values,
            budget_auc,
            affected,
            bound: None,
            halving: None,
            to_target: None,
            cascade: None,
            auc,
            reached_target,
        }
    }

    pub(super) fn of_solution(problem: &Problem, options: &Options, Solution { proposal, attack }: Solution) -> Self {
        Self { model: proposal.model, search: proposal.search, ..Self::new(problem, options, attack) }
    }

    /// The area under the curve of the measure, up to the last removal: in weight and over cost, if those are given.
    pub fn auc(&self) -> f64 {
        self.auc
    }

    /// How far the measure has fallen after the last removal.
    pub fn lost(&self) -> f64 {
        difference(self.initial_value, self.values.last().copied().unwrap_or(self.initial_value))
    }

    /// Whether the measure ends within the target. A partial order, a budget or protection may keep it above.
    pub fn reached_target(&self) -> bool {
        self.reached_target
    }
}

/// A proven limit on how good any attack can be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// What is bounded: under a budget the value that is left, and otherwise the objective.
    pub quantity: Quantity,
    /// No attack has less.
    pub lower_bound: f64,
    /// What the attack that was found has.
    pub found: f64,
    /// Whether the two meet.
    pub optimal: bool,
    /// Whether the observer cut the work short. The bound holds all the same.
    pub interrupted: bool,
    /// The proof, which has been verified.
    pub certificate: Arc<Certificate>,
}

/// The outcome of [`rank`](crate::rank). If edges fail, it ranks their places in [`Graph::edges`](crate::Graph::edges).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranking {
    /// Each node's score; higher means removed sooner. A model's scores are its logits.
    /// A method that gives an order scores its last node 1, and the nodes that it keeps 0.
    /// A protected node scores 0, or as low as the lowest other if that is lower.
    pub scores: Vec<f64>,
    /// Every node by descending score, ties going to the lower id. Protected nodes come last.
    pub order: Vec<Node>,
    /// The name of the model that gave the scores, if a model did. DomiRank gives its setting, as in `sigma=0.36`.
    pub model: Option<String>,
    /// How the optimiser found the scores, if it did.
    pub search: Option<SearchSummary>,
}

impl Ranking {
    pub(super) fn new(problem: &Problem, Solution { proposal, attack }: Solution) -> Self {
        let answer = match proposal.answer {
            // Where all components count the optimiser proposes sets, which only the replay puts in order.
            Answer::Order(order) if proposal.search.is_some() && !problem.measures_size() => {
                Answer::Order(problem.followed_by(&attack.removals, &order))
            }
            // The replay may have had to go on past the end of the method's order.
            Answer::Order(order) => Answer::Order(problem.followed_by(&order, &attack.removals)),
            scores => scores,
        };
        Self { model: proposal.model, search: proposal.search, ..Self::of_answer(problem, answer) }
    }

    pub(super) fn of_answer(problem: &Problem, answer: Answer) -> Self {
        let first = problem.first_element();
        let mut scores = answer.into_scores(problem.graph().num_nodes()).split_off(first as usize);
        let is_protected = |removal: Node| !problem.is_removable(first + removal);
        let lowest = scores.iter().copied().fold(0.0, f64::min);
        (0..).zip(&mut scores).filter(|(removal, _)| is_protected(*removal)).for_each(|(_, score)| *score = lowest);
        let mut order = descending(&scores);
        order.sort_by_key(|&removal| is_protected(removal));
        Self { scores, order, model: None, search: None }
    }
}
