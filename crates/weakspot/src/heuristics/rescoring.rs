//! Dismantling with a model that scores what is left again after each batch of removals.

use crate::gat::Model;
use crate::graph::Subgraph;
use crate::observer::Silent;
use crate::replay::Attack;
use crate::{Graph, Node, Objective, Observer, Progress, Replay, Result};
use rayon::prelude::*;

/// A graph gets as many rounds as this many edges cover, within these limits.
const ROUND_EDGES: usize = 8_000_000;
const ROUNDS: (usize, usize) = (30, 200);

/// Removals, and what they cost by the objective.
struct Plan {
    removals: Vec<Node>,
    cost: u64,
}

/// One component, scored once.
struct Scored {
    /// The position of the component that it was left by.
    parent: Option<usize>,
    /// Following these scores to the target.
    whole: Plan,
    /// Following them for one batch. Its cost comes to include the plans for what that leaves.
    batch: Plan,
}

/// The removals, in the order of the `lcc` rule.
///
/// Each round scores every component above the target, and makes an equal share of the removals that those scores
/// would need. In the end, a component keeps its first scores wherever scoring it again did not pay. Ties go to
/// the lower id. The rounds are bounded, so the time is that of at most 200 passes of the model.
pub(crate) fn order(
    graph: &Graph,
    model: &Model,
    target: usize,
    objective: Objective,
    observer: &dyn Observer,
) -> Result<Vec<Node>> {
    let rounds = (ROUND_EDGES / graph.num_edges().max(1)).clamp(ROUNDS.0, ROUNDS.1);
    let mut parts: Vec<_> = Subgraph::components(graph, &[], target).into_iter().map(|part| (None, part)).collect();
    let mut scored: Vec<Scored> = Vec::new();
    for round in 0..rounds {
        Progress::new("scoring", round, rounds).report(observer)?;
        let advance = |(parent, part): (Option<usize>, Subgraph)| {
            let attack = attack(&part.graph, model, target, &Silent(observer))?;
            let count = attack.removals.len().div_ceil(rounds - round);
            let [whole, batch] = [attack.removals.len(), count].map(|count| Plan::of(&part, &attack, count, objective));
            Ok((Scored { parent, whole, batch }, part.split(&attack.removals[..count], target)))
        };
        let advanced: Vec<_> = parts.par_drain(..).with_max_len(1).map(advance).collect::<Result<_>>()?;
        for (record, pieces) in advanced {
            parts.extend(pieces.into_iter().map(|piece| (Some(scored.len()), piece)));
            scored.push(record);
        }
    }
    Ok(Replay::Lcc.run(graph, &cheapest(scored), target).removals)
}

fn attack(graph: &Graph, model: &Model, target: usize, observer: &dyn Observer) -> Result<Attack> {
    Ok(Replay::Lcc.run(graph, &model.order(graph, observer)?, target))
}

impl Plan {
    /// The first `count` removals of an `attack` on `part`.
    fn of(part: &Subgraph, attack: &Attack, count: usize, objective: Objective) -> Self {
        let sizes = attack.values.iter().map(|&size| size as u64);
        Self {
            removals: attack.removals[..count].iter().map(|&node| part.original[node as usize]).collect(),
            cost: if objective == Objective::Removals { count as u64 } else { sizes.take(count).sum() },
        }
    }
}

/// Each component's better plan, given the better plans of those that its batch leaves.
fn cheapest(mut scored: Vec<Scored>) -> Vec<Node> {
    for index in (0..scored.len()).rev() {
        if let Some(parent) = scored[index].parent {
            scored[parent].batch.cost += scored[index].whole.cost.min(scored[index].batch.cost);
        }
    }
    let (mut order, mut goes_on) = (Vec::new(), Vec::<bool>::new());
    for Scored { parent, whole, batch } in scored {
        let (is_reached, is_better) = (parent.is_none_or(|parent| goes_on[parent]), batch.cost < whole.cost);
        goes_on.push(is_reached && is_better);
        order.extend(
            is_reached.then_some(if is_better { batch } else { whole }).into_iter().flat_map(|plan| plan.removals),
        );
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{components_by_search, random_model, small_graphs};

    #[test]
    fn is_no_worse_than_scoring_once_or_after_every_removal() {
        let model = random_model("6:4-4/5", 0);
        for graph in small_graphs(40, 30) {
            let target = graph.num_nodes().div_ceil(5);
            let parts = |removed: &[Node]| Subgraph::components(&graph, removed, target);
            let removals = |part: &Subgraph| attack(&part.graph, &model, target, &()).unwrap().removals;
            let once: Vec<Node> = parts(&[])
                .iter()
                .flat_map(|part| removals(part).into_iter().map(|node| part.original[node as usize]))
                .collect();
            let mut singly = Vec::new();
            while let Some(part) = parts(&singly).first() {
                singly.push(part.original[removals(part)[0] as usize]);
            }
            let area = |order: &[Node]| {
                let order = Replay::Lcc.run(&graph, order, target).removals;
                assert!(components_by_search(&graph, &order).iter().all(|members| members.len() <= target));
                (0..order.len()).map(|step| components_by_search(&graph, &order[..step])[0].len()).sum::<usize>()
            };
            assert!(
                area(&order(&graph, &model, target, Objective::Auc, &()).unwrap()) <= area(&once).min(area(&singly))
            );
        }
    }
}
