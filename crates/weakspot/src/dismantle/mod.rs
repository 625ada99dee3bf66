//! The jobs: dismantle a graph, evaluate a given order, and rank the nodes.

mod staked;
#[cfg(test)]
mod tests;

use crate::methods::{Answer, Proposal};
use crate::replay::{Attack, descending, reinsert};
use crate::{Account, Curve, Error, Graph, Node, Observer, Options, Result, SearchSummary, Start, Target};
use rayon::prelude::*;
use std::cmp::Reverse;

/// Reinsertion is tried on as many of a method's answers as this many edges cover, the best first.
const REINSERTION_EDGES: usize = 6_000_000;

/// The outcome of [`dismantle`] or [`evaluate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dismantling {
    /// The removals and their effect. Empty if the graph was already within the target.
    pub curve: Curve,
    /// The size that the largest component had to reach.
    pub target_size: usize,
    /// The name of the model that gave the result, if a model did.
    pub model: Option<String>,
    /// How the optimiser found the result, if it did.
    pub search: Option<SearchSummary>,
    /// The same in cost and weight, unless the [`Stakes`](crate::Stakes) are plain.
    pub account: Option<Account>,
}

impl Dismantling {
    fn plain(graph: &Graph, removals: Vec<Node>, target_size: usize) -> Self {
        Self { curve: Curve::trace(graph, removals), target_size, model: None, search: None, account: None }
    }

    /// The area under the curve of the largest component: in weight and over cost, if those are given.
    pub fn auc(&self) -> f64 {
        self.account.as_ref().map_or_else(|| self.curve.auc(), |account| account.auc)
    }

    /// Whether the largest component ends within the target. A partial order may fall short.
    pub fn reached_target(&self) -> bool {
        self.account
            .as_ref()
            .map_or(self.curve.final_lcc() as usize <= self.target_size, |account| account.reached_target)
    }
}

/// The outcome of [`rank`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranking {
    /// Each node's score; higher means removed sooner. A model's scores are its logits.
    /// A method that gives an order scores its last node 1, and the nodes that it keeps 0.
    pub scores: Vec<f64>,
    /// Every node by descending score, ties going to the lower id.
    pub order: Vec<Node>,
    /// The name of the model that gave the scores, if a model did.
    pub model: Option<String>,
    /// How the optimiser found the scores, if it did.
    pub search: Option<SearchSummary>,
}

/// Removes nodes until no component exceeds the target.
///
/// A method with several rankings keeps the one that is best for the objective, the first of equals.
/// If `observer` cancels, the optimiser returns its best so far, and other methods fail.
pub fn dismantle(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Dismantling> {
    if !options.stakes.are_plain() {
        return options.check().and_then(|()| staked::dismantle(graph, options, observer));
    }
    check_options(graph, options)?;
    let target_size = options.target.size(graph.num_nodes())?;
    if !graph.has_component_above(target_size) {
        return Ok(Dismantling::plain(graph, Vec::new(), target_size));
    }
    let (best, attack) = best_proposal(graph, options, target_size, observer)?;
    let model = best.model.map(|model| model.name().to_owned());
    Ok(Dismantling { model, search: best.search, ..Dismantling::plain(graph, attack.removals, target_size) })
}

/// Replays somebody else's `order` under the target, replay rule and reinsertion of `options`.
///
/// The order may leave nodes out. Those are never removed, so it may not reach the target.
pub fn evaluate(graph: &Graph, order: &[Node], options: &Options) -> Result<Dismantling> {
    if !options.stakes.are_plain() {
        return staked::evaluate(graph, order, options);
    }
    check_order(order, graph.num_nodes())?;
    let target_size = options.target.size(graph.num_nodes())?;
    let attack = attack(graph, order, options, target_size);
    Ok(Dismantling::plain(graph, attack.removals, target_size))
}

/// Scores every node, with the ranking that [`dismantle`] would replay.
pub fn rank(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Ranking> {
    check_options(graph, options)?;
    let (best, _) = best_proposal(graph, options, options.target.size(graph.num_nodes())?, observer)?;
    let scores = best.answer.into_scores(graph);
    Ok(Ranking {
        order: descending(&scores),
        scores,
        model: best.model.map(|model| model.name().to_owned()),
        search: best.search,
    })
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
    check_options(graph, options)?;
    Ok(mean_share(&dismantle(graph, &Options { target: Target::Size(1), ..options.clone() }, observer)?.curve))
}

/// [`robustness`] for somebody else's `order`, which must list enough nodes to leave no edge.
pub fn evaluate_robustness(graph: &Graph, order: &[Node], options: &Options) -> Result<f64> {
    check_stakes(options)?;
    let result = evaluate(graph, order, &Options { target: Target::Size(1), ..options.clone() })?;
    let too_short = || Error::invalid("Schneider's R needs an order that leaves no edge");
    result.reached_target().then(|| mean_share(&result.curve)).ok_or_else(too_short)
}

fn mean_share(curve: &Curve) -> f64 {
    let singletons = (curve.num_nodes - curve.lcc.len()).saturating_sub(1);
    let total = curve.lcc.iter().copied().map(u64::from).sum::<u64>() + singletons as u64;
    total as f64 / (curve.num_nodes.max(1) as f64).powi(2)
}

pub(crate) fn best_proposal<'a>(
    graph: &Graph,
    options: &'a Options,
    target: usize,
    observer: &dyn Observer,
) -> Result<(Proposal<'a>, Attack)> {
    let is_better = |a: &(Proposal, Attack), b: &(Proposal, Attack)| options.objective.compare(&a.1, &b.1);
    let places = if options.reinsert { (REINSERTION_EDGES / graph.num_edges().max(1)).clamp(2, 64) } else { 2 };
    // The first proposal always stays, so that more models or runs never give a worse result than one.
    let mut finalists = Vec::new();
    options.method.propose(graph, options, target, observer, &mut |proposal| {
        let attack = options.replay.run(graph, &proposal.answer.order(), target);
        finalists.push((proposal, attack));
        finalists[1..].sort_by(is_better);
        finalists.truncate(places);
    })?;
    let finish = |(proposal, attack)| (proposal, finished(graph, attack, options, target));
    let finalists: Vec<_> = finalists.into_par_iter().map(finish).collect();
    let (best, found) = finalists.into_iter().min_by(is_better).ok_or(Error::Cancelled)?;

    // The optimiser lowers the plain sum, and Simpson's weights could still favour the start.
    if let (Some(order), Some(search)) = (&options.start, &best.search) {
        let given = attack(graph, order, options, target);
        let is_complete = given.lcc.last().is_some_and(|&lcc| lcc as usize <= target);
        if is_complete && options.objective.compare(&given, &found).is_le() {
            let (start_auc, start_removals) = (given.auc(graph), given.removals.len());
            let search = SearchSummary { start: Start::Given, start_auc, start_removals, gain: 0.0, ..*search };
            return Ok((Proposal { search: Some(search), ..Answer::Order(order.clone()).into() }, given));
        }
    }
    Ok((best, found))
}

fn attack(graph: &Graph, order: &[Node], options: &Options, target: usize) -> Attack {
    finished(graph, options.replay.run(graph, order, target), options, target)
}

/// `attack` after reinsertion, if the options ask for it.
fn finished(graph: &Graph, attack: Attack, options: &Options, target: usize) -> Attack {
    if !options.reinsert {
        return attack;
    }
    let needed = reinsert(graph, &attack.removals, target);
    let mut by_degree = needed.clone();
    by_degree.sort_unstable_by_key(|&node| (Reverse(graph.degree(node)), node));
    let replay = |order| options.replay.run(graph, order, target);
    let (by_degree, as_ranked) = rayon::join(|| replay(&by_degree), || replay(&needed));
    std::cmp::min_by(by_degree, as_ranked, |a, b| options.objective.compare(a, b))
}

fn check_stakes(options: &Options) -> Result<()> {
    if !options.stakes.are_plain() {
        return Err(Error::invalid("a ranking and Schneider's R take no costs, weights, protection, budget or edges"));
    }
    Ok(())
}

fn check_options(graph: &Graph, options: &Options) -> Result<()> {
    check_stakes(options).and_then(|()| options.check())?;
    options.start.as_ref().map_or(Ok(()), |order| check_order(order, graph.num_nodes()))
}

/// Refuses an order that is not of distinct numbers below `count`.
fn check_order(order: &[Node], count: usize) -> Result<()> {
    let mut is_listed = vec![false; count];
    for &node in order {
        match is_listed.get_mut(node as usize) {
            None => return Err(Error::invalid(format!("the order lists node {node}, which the graph does not have"))),
            Some(true) => return Err(Error::invalid(format!("the order lists node {node} twice"))),
            Some(listed) => *listed = true,
        }
    }
    Ok(())
}
