//! The jobs: dismantle a graph, evaluate a given order, and rank the nodes.

mod cascade;
pub(crate) mod pipeline;
mod proof;
mod results;
#[cfg(test)]
mod tests;

pub use cascade::{Cascade, Overload, evaluate_cascade};
#[cfg(feature = "formats")]
pub(crate) use proof::halving;
pub(crate) use proof::to_target;
pub use results::{Bound, Dismantling, Ranking};

use crate::methods::Answer;
use crate::problem::OrderKind;
use crate::{Curve, Error, Graph, Node, Observer, Options, Replay, Result, Target};
use pipeline::Solution;
use std::time::Instant;

/// Removes nodes or edges until the measure is within the target, or the budget is spent.
///
/// A method with several rankings keeps the one that is best for the objective, the first of equals.
/// If `observer` cancels, the optimiser returns its best so far, and other methods fail. A bound that has been begun
/// ends with what it has proved.
///
/// ```
/// let path = weakspot::Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let mut options = weakspot::Options::default();
/// options.target = weakspot::Target::Size(2);
/// assert_eq!(weakspot::dismantle(&path, &options, &())?.curve.removals, [2]);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn dismantle(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Dismantling> {
    let (began, problem) = (Instant::now(), options.problem(graph)?);
    options.check(&problem)?;
    let solution = if !problem.is_above_target() {
        Solution::of_order(&problem, Vec::new(), Replay::Lcc)
    } else if options.prove {
        pipeline::solve(&problem, &proof::for_search(options, proof::SEARCH_SHARE), observer)?
    } else {
        pipeline::solve(&problem, options, observer)?
    };
    if options.prove {
        return proof::proven(&problem, options, solution, began, observer);
    }
    Ok(Dismantling::of_solution(&problem, options, solution))
}

/// `result`, which [`dismantle`] gave without a proof, with one.
pub(crate) fn with_proof(
    graph: &Graph,
    options: &Options,
    result: Dismantling,
    observer: &dyn Observer,
) -> Result<Dismantling> {
    let problem = options.problem(graph)?;
    let mut solution = Solution::of_order(&problem, problem.elements(&result.curve.removals)?, Replay::Plain);
    (solution.proposal.model, solution.proposal.search) = (result.model, result.search);
    proof::proven(&problem, options, solution, Instant::now(), observer)
}

/// Replays somebody else's `order` under the target, stakes, replay rule and reinsertion of `options`.
///
/// The order may leave nodes out. Those are never removed, so it may not reach the target. Under a budget it stops
/// at the first removal that it cannot afford.
///
/// ```
/// let path = weakspot::Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// assert_eq!(weakspot::evaluate(&path, &[1, 3], &Default::default())?.curve.lcc, [3, 1]);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn evaluate(graph: &Graph, order: &[Node], options: &Options) -> Result<Dismantling> {
    follow(graph, order, OrderKind::Given, options)
}

/// Replays somebody else's `ranking` exactly as [`dismantle`] replays that of a built-in method.
///
/// Unlike [`evaluate`], it goes on by descending degree if the ranking falls short, and passes over what the rest of
/// a budget cannot buy.
pub(crate) fn evaluate_ranking(graph: &Graph, ranking: &[Node], options: &Options) -> Result<Dismantling> {
    follow(graph, ranking, OrderKind::Ranking, options)
}

fn follow(graph: &Graph, order: &[Node], kind: OrderKind, options: &Options) -> Result<Dismantling> {
    options.refuse_proof("a given order")?;
    let problem = options.problem(graph)?;
    let attack = pipeline::follow(&problem, &problem.elements(order)?, kind, options);
    Ok(Dismantling::new(&problem, options, attack))
}

/// Scores every node, or every edge if edges fail, with the ranking that [`dismantle`] would replay.
///
/// For the demand served, `auto` scores each by what its failure alone loses.
///
/// ```
/// let path = weakspot::Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let mut options = weakspot::Options::default();
/// options.method = weakspot::Method::Betweenness;
/// assert_eq!(weakspot::rank(&path, &options, &())?.order, [2, 1, 3, 0, 4]);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn rank(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Ranking> {
    options.refuse_proof("a ranking")?;
    let problem = options.problem(graph)?;
    options.check(&problem)?;
    if options.ranks_by_loss()
        && let Some(losses) = problem.single_losses(|| observer.is_cancelled())
    {
        let refusal = "a ranking by the loss from each single failure takes no start or time limit";
        Error::unless_all(&[(options.start.is_none() && options.time_limit.is_none(), refusal)])?;
        let ranking = Ranking::of_answer(&problem, Answer::Scores(losses));
        return if observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(ranking) };
    }
    if options.method.scores_once() {
        let mut answer = None;
        options.method.propose(&problem, options, observer, &mut |proposal| answer = Some(proposal.answer))?;
        return Ok(Ranking::of_answer(&problem, answer.ok_or(Error::Cancelled)?));
    }
    Ok(Ranking::new(&problem, pipeline::solve(&problem, options, observer)?))
}

/// Schneider's R: the largest component's share of the nodes, averaged over removing them all.
///
/// The method runs to a target of one node, whatever `options` says, and the isolated nodes go last.
/// Source: Schneider, Moreira, Andrade, Havlin and Herrmann, PNAS 108, 3838 (2011).
///
/// ```
/// let star = weakspot::Graph::from_edges(4, &[(0, 1), (0, 2), (0, 3)])?;
/// assert_eq!(weakspot::robustness(&star, &Default::default(), &())?, (1.0 + 1.0 + 1.0 + 0.0) / 16.0);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn robustness(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<f64> {
    Ok(mean_share(&dismantle(graph, &to_single_nodes(options)?, observer)?.curve))
}

/// [`robustness`] for somebody else's `order`, which must list enough nodes to leave no edge.
///
/// ```
/// let path = weakspot::Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// assert_eq!(weakspot::evaluate_robustness(&path, &[1, 3], &Default::default())?, (3.0 + 1.0 + 1.0 + 1.0) / 25.0);
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn evaluate_robustness(graph: &Graph, order: &[Node], options: &Options) -> Result<f64> {
    let result = evaluate(graph, order, &to_single_nodes(options)?)?;
    let too_short = || Error::invalid("Schneider's R needs an order that leaves no edge");
    result.reached_target().then(|| mean_share(&result.curve)).ok_or_else(too_short)
}

fn to_single_nodes(options: &Options) -> Result<Options> {
    options.refuse_proof("Schneider's R")?;
    if !options.stakes.are_plain() {
        return Err(Error::invalid("Schneider's R takes no costs, weights, protection, budget, edges or supply"));
    }
    Ok(Options { measure: crate::Measure::Lcc, target: Target::Size(1), ..options.clone() })
}

fn mean_share(curve: &Curve) -> f64 {
    let singletons = (curve.num_nodes - curve.lcc.len()).saturating_sub(1);
    let total = curve.lcc.iter().copied().map(u64::from).sum::<u64>() + singletons as u64;
    total as f64 / (curve.num_nodes.max(1) as f64).powi(2)
}
