//! Measures what a finished plan achieves, by attacks that go through the same pipeline as any other.

use super::actions::{self, Action};
use super::{Hardening, Step};
use crate::dismantle::{to_target, with_proof};
use crate::observer::Silent;
use crate::{
    Cost, Dismantling, Effort, Graph, Node, Observer, Options, Progress, Removal, Result, Stakes, dismantle, evaluate,
};
use rayon::prelude::*;
use std::time::Duration;

/// After an interruption, the attacks on the plan and on the bare network still get this long. An attack that was
/// cut short is weak, and would credit the plan with gains that it does not have.
const INTERRUPTED_TIME_LIMIT: Duration = Duration::from_secs(1);

/// A plan, and the best attack that the search knows on each start of it that is to be tested, the whole included.
pub(super) struct Searched {
    pub(super) plan: Vec<Action>,
    pub(super) attacks: Vec<Option<Vec<Node>>>,
}

/// The network and its stakes with more protected, and with these links added.
pub(super) fn applied(graph: &Graph, stakes: &Stakes, protect: &[Node], add: &[(Node, Node)]) -> (Graph, Stakes) {
    let mut stakes = stakes.clone();
    stakes.protected.extend(protect);
    if let Some(supply) = &mut stakes.supply {
        supply.links.extend(add);
        supply.capacity.iter_mut().for_each(|capacity| capacity.resize(supply.links.len(), f64::INFINITY));
        if let (Cost::Given(costs), Removal::Edges) = (&mut stakes.cost, stakes.remove) {
            let mean = costs.iter().sum::<f64>() / costs.len().max(1) as f64;
            costs.resize(supply.links.len(), mean);
        }
    }
    (graph.with_edges(add), stakes)
}

/// The network and the options of the `attack` under `plan`.
pub(super) fn hardened(graph: &Graph, attack: &Options, plan: &[Action]) -> (Graph, Options) {
    let (graph, stakes) = applied(graph, &attack.stakes, &actions::nodes(plan), &actions::links(plan));
    (graph, Options { stakes, ..attack.clone() })
}

struct Tester<'a> {
    graph: &'a Graph,
    /// The attack, with the seed of the tests.
    options: Options,
}

impl Tester<'_> {
    fn hardened(&self, plan: &[Action]) -> (Graph, Options) {
        hardened(self.graph, &self.options, plan)
    }

    fn attack(
        &self,
        plan: &[Action],
        change: impl FnOnce(&mut Options),
        observer: &dyn Observer,
    ) -> Result<Dismantling> {
        let (graph, mut options) = self.hardened(plan);
        change(&mut options);
        dismantle(&graph, &options, observer)
    }

    /// `attack` itself if it ran to its end. Otherwise a short one that cannot be interrupted, from the `known` order.
    fn completed(&self, plan: &[Action], attack: Dismantling, known: Option<&Vec<Node>>) -> Result<Dismantling> {
        if !attack.search.as_ref().is_some_and(|search| search.interrupted) {
            return Ok(attack);
        }
        let start = Some(known.cloned().unwrap_or(attack.curve.removals));
        self.attack(plan, |options| (options.start, options.time_limit) = (start, Some(INTERRUPTED_TIME_LIMIT)), &())
    }

    /// The `attack` on `plan` with its bound, and with the cheapest ways to halve and to reach the target.
    fn proven(&self, plan: &[Action], attack: Dismantling, observer: &dyn Observer) -> Result<Dismantling> {
        let (graph, options) = self.hardened(plan);
        let options = Options { prove: true, ..options };
        let mut attack = with_proof(&graph, &options, attack, observer)?;
        attack.to_target = to_target(&graph, &options, &attack, observer)?.map(Box::new);
        Ok(attack)
    }

    /// If `plan` and the user's protection put the target out of reach, the least value that they allow.
    fn least_reachable(&self, plan: &[Action]) -> Result<Option<f64>> {
        let (graph, options) = self.hardened(plan);
        Ok(options.problem(&graph)?.least_reachable())
    }
}

/// Attacks the plan afresh, and each tested start of it from the best attack known. `before` is that on the bare network.
pub(super) fn verify(
    graph: &Graph,
    attack: &Options,
    before: Dismantling,
    Searched { plan, attacks }: Searched,
    prove: bool,
    observer: &dyn Observer,
) -> Result<Hardening> {
    let judging_seed = attack.seed.wrapping_add(1);
    let tester = Tester { graph, options: Options { seed: judging_seed, ..attack.clone() } };
    let after = tester.attack(&plan, |_| {}, observer)?;
    let known = attacks.last().and_then(Option::as_ref);
    let (before, after) = rayon::join(|| tester.completed(&[], before, None), || tester.completed(&plan, after, known));
    let (mut before, mut after) = (before?, after?);
    let proven = |plan: &[Action], found| if prove { tester.proven(plan, found, observer) } else { Ok(found) };
    after = proven(&plan, after)?;

    let quick = if attack.effort == Effort::Thorough { Effort::Normal } else { Effort::Fast };
    let least_before = tester.least_reachable(&[])?;
    let test = |length: usize| -> Result<(Step, Option<Vec<Node>>)> {
        observer.progress(Progress::new("testing steps", length, plan.len()));
        let (start, least) = (&plan[..length], tester.least_reachable(&plan[..length])?);
        let found = match &attacks[length - 1] {
            // An attack that has to stop at a higher value has a shorter curve, so its area says nothing.
            _ if least != least_before => None,
            _ if length == plan.len() => Some(after.clone()),
            known @ Some(_) if !observer.is_cancelled() => {
                let change = |options: &mut Options| (options.effort, options.start) = (quick, known.clone());
                Some(tester.attack(start, change, &Silent(observer))?).filter(|_| !observer.is_cancelled())
            }
            _ => None,
        };
        let (auc, removals) = found.map(|found| (found.auc(), found.curve.removals)).unzip();
        Ok((Step { spent: actions::cost(start), auc, reached_target: least.is_none() }, removals))
    };
    let tested: Vec<_> = (1..=plan.len()).into_par_iter().map(test).collect::<Result<_>>()?;

    // An attack that beats more actions also beats fewer, and none at all.
    let (mut steps, mut lowest) = (Vec::new(), f64::INFINITY);
    for (mut step, removals) in tested.into_iter().rev() {
        if let Some(mut removals) = removals.filter(|_| step.auc < Some(before.auc())) {
            removals.retain(|&removal| (removal as usize) < attack.stakes.num_removals(graph));
            let replayed = evaluate(graph, &removals, attack)?;
            // New links may raise what is served, and so the target.
            let is_whole = replayed.reached_target() == before.reached_target();
            before = if is_whole && replayed.auc() < before.auc() { replayed } else { before };
        }
        lowest = step.auc.map_or(lowest, |auc| auc.min(lowest));
        step.auc = step.auc.map(|_| lowest);
        steps.push(step);
    }
    steps.reverse();
    before = proven(&[], before)?;
    if tester.least_reachable(&plan)? == least_before {
        keep_guarantee(&before, &mut after);
    }
    for (before, after) in [(&before.halving, &mut after.halving), (&before.to_target, &mut after.to_target)] {
        before.iter().zip(after).for_each(|(before, after)| keep_guarantee(before, after));
    }
    let (protect, add, interrupted) = (actions::nodes(&plan), actions::links(&plan), observer.is_cancelled());
    Ok(Hardening { protect, add, steps, before, after, judging_seed, interrupted })
}

/// A defence cannot help the attacker, so the proof from `before` it holds `after` it too, and may be the stronger.
/// That fails only if new links serve more, which moves the target.
fn keep_guarantee(before: &Dismantling, after: &mut Dismantling) {
    if let Some((old, new)) = before.bound.as_ref().zip(after.bound.as_mut())
        && old.lower_bound > new.lower_bound
        && (before.affected.is_none() || before.initial_value == after.initial_value)
    {
        (new.lower_bound, new.certificate) = (old.lower_bound, old.certificate.clone());
        new.optimal |= new.lower_bound >= new.found;
    }
}
