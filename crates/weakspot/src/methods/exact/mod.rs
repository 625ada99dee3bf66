//! The optimum of a tiny problem, on its true costs and weights.

use super::definition::{Algorithm, Definition};
use super::{Answer, Consider};
use crate::optimize::optimal_order;
use crate::problem::{Problem, is_within};
use crate::{Error, Node, Objective, Observer, Options, Replay, Result};

pub(super) const EXACT: Definition = Definition::new("the optimum, for tiny networks", Algorithm::Optimiser(propose));

fn propose(problem: &Problem, _: &Options, observer: &dyn Observer, consider: Consider) -> Result<()> {
    Error::unless_all(&[(problem.measures_size(), "the exact method cannot measure pairs; use auto")])?;
    consider(Answer::Order(optimum(problem, observer)?).into());
    Ok(())
}

/// The best order that reaches the target. If the budget cannot buy that, the cheapest that reaches the lowest value.
pub(super) fn optimum(problem: &Problem, observer: &dyn Observer) -> Result<Vec<Node>> {
    let solve = |level, objective| -> Result<Vec<Node>> {
        let order = optimal_order(problem.instance(level), &problem.exact_values(level), objective, observer)?;
        Ok(problem.replay(Replay::Lcc, &order, level).removals)
    };
    let best = solve(problem.target(), problem.objective())?;
    let Some(budget) = problem.budget().filter(|&budget| !is_within(problem.total_cost(&best), budget)) else {
        return Ok(best);
    };
    let best = problem.bisect(budget, 0.0, |level, _| solve(level, Objective::Removals), observer)?;
    if observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(best.removals) }
}
