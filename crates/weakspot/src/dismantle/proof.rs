//! Adds a proven bound to a solution, and finds the cheapest way to halve the network or to reach a target.

use super::pipeline::{self, Solution};
use super::{Bound, Dismantling, dismantle};
use crate::bound::{Allowance, certify};
use crate::certificate::{Claim, Quantity};
use crate::observer::Silent;
use crate::optimize::StopCondition;
use crate::problem::{OrderKind, Problem};
use crate::{Error, Graph, Method, Node, Objective, Observer, Options, Replay, Result, Start, Target};
use std::sync::Arc;
use std::time::Instant;

/// Under a time limit, the search for the attack gets the first share, and its second run from the prices the second.
pub(super) const SEARCH_SHARE: f64 = 0.15;
const RESTART_SHARE: f64 = 0.08;
/// Halving gets this share, and this is kept for checking and saving the proof.
const HALVING_SHARE: f64 = 0.2;
const CHECKING_SHARE: f64 = 0.04;

const HALF: Target = Target::Fraction(0.5);

/// A bound that is this close to the attack meets it. The second is for costs or weights that had to be rounded.
const FLOAT_TOLERANCE: f64 = 1e-12;
const ROUNDING_TOLERANCE: f64 = 1e-6;

/// The same options without a proof, and with this `share` of any time limit.
pub(super) fn for_search(options: &Options, share: f64) -> Options {
    let time_limit = options.time_limit.map(|limit| limit.mul_f64(share));
    Options { prove: false, time_limit, ..options.clone() }
}

/// `solution`, or a better one that the bound leads `auto` to, with its bound. The time limit counts from `began`.
pub(super) fn proven(
    problem: &Problem,
    options: &Options,
    mut solution: Solution,
    began: Instant,
    observer: &dyn Observer,
) -> Result<Dismantling> {
    let share = 1.0 - CHECKING_SHARE - if problem.bounds_area() { HALVING_SHARE } else { 0.0 };
    let deadline = options.time_limit.and_then(|limit| began.checked_add(limit.mul_f64(share)));
    let allowance = Allowance::new(problem.graph(), options.effort, StopCondition { observer, deadline });
    let attack = solution.attack.clone();
    let mut improve = |ranking: &[Node]| {
        let restarted = (options.method == Method::Auto).then(|| restart(problem, options, ranking, observer));
        if let Some(Ok(other)) = restarted
            && problem.compare(&other.attack, &solution.attack).is_lt()
            && !problem.wins_by_reported_auc(&solution.attack, &other.attack)
        {
            solution = other;
        }
        solution.attack.clone()
    };
    let (certificate, is_exact) = certify(problem, attack, &mut improve, options.seed, allowance);
    let mut result = Dismantling::of_solution(problem, options, solution);

    let unsound =
        |fault: String| Error::invalid(format!("the proof is unsound, which is a fault in weakspot: {fault}"));
    let Claim { quantity, lower_bound } =
        certificate.verify(problem.network()).map_err(|fault| unsound(fault.to_string()))?;
    let found = match quantity {
        Quantity::Removals => result.curve.removals.len() as f64,
        Quantity::Cost => result.account.as_ref().and_then(|account| account.spent.last().copied()).unwrap_or(0.0),
        Quantity::Value => result.values.last().copied().unwrap_or(result.initial_value),
        Quantity::Auc => result.auc(),
    };
    if lower_bound > found * (1.0 + FLOAT_TOLERANCE) {
        return Err(unsound(format!("it claims {lower_bound}, but an attack has {found}")));
    }
    let meets = |tolerance: f64| lower_bound >= found * (1.0 - tolerance);
    let optimal = meets(if is_exact { FLOAT_TOLERANCE } else { ROUNDING_TOLERANCE });
    let lower_bound = if meets(FLOAT_TOLERANCE) { found } else { lower_bound };
    let (interrupted, certificate) = (observer.is_cancelled(), Arc::new(certificate));
    result.bound = Some(Bound { quantity, lower_bound, found, optimal, interrupted, certificate });
    if problem.bounds_area() {
        result.halving = halving(problem.network(), options, &result, observer)?.map(Box::new);
    }
    Ok(result)
}

/// The optimiser's solution with one more start: what `ranking` needs after reinsertion.
fn restart(problem: &Problem, options: &Options, ranking: &[Node], observer: &dyn Observer) -> Result<Solution> {
    let mut options = Options { seed: options.seed.wrapping_add(1), ..for_search(options, RESTART_SHARE) };
    let rounding = Options { reinsert: true, replay: Replay::Lcc, ..Options::default() };
    let start = pipeline::follow(problem, ranking, OrderKind::Ranking, &rounding).removals;
    options.start = Some(problem.removals(&start));
    let mut solution = pipeline::solve(problem, &options, &Silent(observer))?;
    solution
        .proposal
        .search
        .iter_mut()
        .filter(|search| search.start == Start::Given)
        .for_each(|search| search.start = Start::Prices);
    Ok(solution)
}

/// The [`cheapest`] attack found that halves the measure.
pub(crate) fn halving(
    graph: &Graph,
    options: &Options,
    result: &Dismantling,
    observer: &dyn Observer,
) -> Result<Option<Dismantling>> {
    cheapest(graph, options, HALF, result, observer)
}

/// The [`cheapest`] attack found that reaches the target of `options`. If that is to halve, it is the one in `result`.
pub(crate) fn to_target(
    graph: &Graph,
    options: &Options,
    result: &Dismantling,
    observer: &dyn Observer,
) -> Result<Option<Dismantling>> {
    let problem = options.problem(graph)?;
    match result.halving.as_deref() {
        Some(halving) if problem.level(options.target)? == problem.level(HALF)? => Ok(Some(halving.clone())),
        _ => cheapest(graph, options, options.target, result, observer),
    }
}

/// The cheapest attack found by `auto` that reaches `target`, under the stakes of `options` but with no budget.
///
/// It is no dearer than the start of `result` that does so, and has a bound if `options` ask for one. It gets a share of
/// any time limit. `None` if protection rules it out, or if the network is within the target already.
fn cheapest(
    graph: &Graph,
    options: &Options,
    target: Target,
    result: &Dismantling,
    observer: &dyn Observer,
) -> Result<Option<Dismantling>> {
    let mut asked = Options {
        method: Method::Auto,
        target,
        objective: Objective::Removals,
        models: Vec::new(),
        start: Some(result.curve.removals.clone()),
        prove: options.prove,
        ..for_search(options, HALVING_SHARE)
    };
    asked.stakes.budget = None;
    let problem = asked.problem(graph)?;
    if !problem.is_above_target() || !problem.meets_target(problem.target()) {
        return Ok(None);
    }
    let is_answered = (options.method, options.objective, options.stakes.budget)
        == (asked.method, asked.objective, None)
        && problem.level(options.target)? == problem.target();
    if is_answered { Ok(Some(result.clone())) } else { dismantle(graph, &asked, observer).map(Some) }
}
