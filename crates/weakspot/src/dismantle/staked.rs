//! The methods under stakes.

use super::check_order;
use crate::methods::{Proposal, edge_scores};
use crate::optimize::{Instance, QUICK_NODES, Solution, exact_solution, most_damage, optimize};
use crate::problem::{Scenario, removable};
use crate::replay::{Attack, descending, reinsert_weighted};
use crate::{Dismantling, Error, Graph, Method, Node, Objective, Observer, Options, Removal, Replay, Result};

/// `auto` and `exact` optimise for the stakes. Any other method ranks as it always does, and that ranking
/// is replayed under them, passing over what is protected.
pub(super) fn dismantle(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Dismantling> {
    let scenario = Scenario::new(graph, &options.stakes, options.target)?;
    if let Some(start) = &options.start {
        check_order(start, removable(graph, &options.stakes))?;
    }
    let (instance, start) = (&scenario.instance, options.start.as_deref().map(|start| scenario.elements(start)));
    let (mut best, mut model, mut search) = (None::<([f64; 3], Attack)>, None, None);
    let mut consider = |order: &[Node]| {
        let attack = scenario.attack(order, options, true);
        let merit = scenario.merit(&attack, options);
        let is_better = best.as_ref().is_none_or(|(best, _)| merit < *best);
        if is_better {
            best = Some((merit, attack));
        }
        is_better
    };
    match (options.method, options.stakes.remove) {
        (Method::Auto, _) => {
            let measure = |order: &[Node]| {
                let attack = scenario.attack(order, options, true);
                (scenario.area(&attack), attack.removals.len())
            };
            let units = scenario.cost_scale.0 * scenario.weight_scale.0 * scenario.total_weight;
            let search_settings = options.search_settings(start.as_deref(), units, &measure);
            let (order, summary) = match scenario.budget {
                Some(budget) => most_damage(instance, budget, &search_settings, observer),
                None => optimize(instance.clone(), &search_settings, observer),
            };
            [&order].into_iter().chain(&start).for_each(|order| _ = consider(order));
            if scenario.is_quick_to_solve() {
                exact_solution(instance, options.objective, scenario.budget, observer)
                    .iter()
                    .for_each(|order| _ = consider(order));
            }
            search = Some(summary);
        }
        (Method::Exact, _) => _ = consider(&exact_solution(instance, options.objective, scenario.budget, observer)?),
        (_, Removal::Edges) => _ = consider(&scenario.elements(&descending(&edge_scores(graph, options, observer)?))),
        (method, Removal::Nodes) => {
            let share = scenario.target / scenario.total_weight;
            let by_count = ((share * graph.num_nodes() as f64).round() as usize).clamp(1, graph.num_nodes().max(1));
            method.propose(graph, options, by_count, observer, &mut |proposal: Proposal| {
                if consider(&proposal.answer.order()) {
                    model = proposal.model.map(|model| model.name().to_owned());
                }
            })?;
        }
    }
    Ok(Dismantling { model, search, ..scenario.result(&best.ok_or(Error::Cancelled)?.1.removals) })
}

pub(super) fn evaluate(graph: &Graph, order: &[Node], options: &Options) -> Result<Dismantling> {
    let scenario = Scenario::new(graph, &options.stakes, options.target)?;
    check_order(order, removable(graph, &options.stakes))?;
    Ok(scenario.result(&scenario.attack(&scenario.elements(order), options, false).removals))
}

impl Scenario<'_> {
    /// Whether the optimum is worth a try. At unit costs and weights the result stays the plain one.
    fn is_quick_to_solve(&self) -> bool {
        let Instance { graph, weight, cost, .. } = &self.instance;
        let is_unit = self.budget.is_none() && weight.iter().chain(cost).all(|&value| value == 1);
        !is_unit && graph.nodes().filter(|&node| self.instance.is_removable(node)).count() <= QUICK_NODES
    }

    fn result(&self, elements: &[Node]) -> Dismantling {
        let (curve, account) = self.trace(elements);
        Dismantling {
            curve,
            target_size: self.target.ceil() as usize,
            model: None,
            search: None,
            account: Some(account),
        }
    }

    /// Replays the removable nodes of `order` for as long as the budget lasts. If it `may_go_on`, the other
    /// removable nodes follow by descending degree, since a method may not know what is needed here.
    fn attack(&self, order: &[Node], options: &Options, may_go_on: bool) -> Attack {
        let instance = &self.instance;
        let (graph, target, weight) =
            (&instance.graph, instance.target as usize, |node: Node| instance.weight[node as usize]);
        let replay = |rule: Replay, order: &[Node]| rule.run_weighted(graph, weight, order, target);
        let order = match may_go_on {
            true => Solution::completed_order(instance, order.iter().copied()).0,
            false => order.iter().copied().filter(|&node| instance.is_removable(node)).collect(),
        };
        let mut attack = replay(options.replay, &order);
        if options.reinsert {
            attack = replay(options.replay, &reinsert_weighted(graph, weight, &attack.removals, target));
        }
        let mut left = self.budget.unwrap_or(u64::MAX);
        let is_affordable = |node: &&Node| {
            left.checked_sub(instance.cost[**node as usize].into()).inspect(|&rest| left = rest).is_some()
        };
        let affordable = attack.removals.iter().take_while(is_affordable).count();
        attack.removals.truncate(affordable);
        attack.lcc.truncate(affordable);
        attack
    }

    /// The heaviest component before each removal, and after the last.
    fn course(&self, attack: &Attack) -> Vec<u32> {
        [self.instance.components_without(&[]).sizes().max().unwrap_or(0)]
            .into_iter()
            .chain(attack.lcc.iter().copied())
            .collect()
    }

    fn area(&self, attack: &Attack) -> f64 {
        self.auc(&attack.removals, &self.course(attack))
    }

    /// Lower is better. Within a budget, the damage comes first.
    fn merit(&self, attack: &Attack, options: &Options) -> [f64; 3] {
        let left = attack.lcc.last().map_or(u32::MAX, |&size| size.max(self.instance.target));
        let left = if self.budget.is_some() { left.into() } else { 0.0 };
        let (area, cost) = (self.area(attack), attack.removals.iter().map(|&node| self.cost(node)).sum());
        if options.objective == Objective::Auc { [left, area, cost] } else { [left, cost, area] }
    }
}
