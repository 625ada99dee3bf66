//! The optimiser as a method: a search to the target, or a series of them within a budget.

use super::definition::{Algorithm, Definition};
use super::{Answer, Consider, Proposal, exact};
use crate::observer::Silent;
use crate::optimize::{Found, ModelOrder, QUICK_NODES, SearchSettings, SetSearch, StopCondition, optimize};
use crate::problem::{OrderKind, Problem, Replayer, is_within};
use crate::replay::Attack;
use crate::{Effort, Node, Objective, Observer, Options, Removal, Replay, Result, SearchSummary, Start, gat};
use std::time::{Duration, Instant};

pub(super) const AUTO: Definition =
    Definition::new("our optimiser, which gives the best results", Algorithm::Optimiser(propose))
        .with_settings(&["effort", "time-limit", "start"])
        .random();

/// On fewer edges than this, the optimiser's own starts were never behind the model's.
const MODEL_START_EDGES: usize = 100_000;

/// Up to this many edges, luck can outweigh effort. The lower efforts run too, so that more is never worse.
const ALL_EFFORTS_EDGES: usize = 2000;

/// As many of a search's solutions are replayed as this many edges cover, up to the most.
const REPLAYED_EDGES: usize = 200_000;
const MOST_REPLAYED: usize = 6;

/// The bisection on the target ends within this share of the way to it.
const PRECISION: f64 = 1e-4;

/// Each try of the bisection gets this share of the work of one search, and about this many share a time limit.
const TRY_SHARE: u64 = 4;
const USUAL_TRIES: u32 = 12;

/// What is left of the budget buys up to this many extensions, which share the work of one try.
const MOST_EXTENSIONS: u64 = 16;

fn propose(problem: &Problem, options: &Options, observer: &dyn Observer, consider: Consider) -> Result<()> {
    let start = options.start.as_deref().map(|start| problem.elements(start)).transpose()?;
    let run = |effort, observer| Run { problem, options, start: start.as_deref(), effort, observer };
    let is_small = problem.network().num_edges() <= ALL_EFFORTS_EDGES && options.time_limit.is_none();
    let (silent, lower) =
        (Silent(observer), Effort::ALL.iter().take_while(|&&effort| is_small && effort != options.effort));
    let earlier = lower.map(|&effort| run(effort, &silent).proposals()).collect::<Result<Vec<_>>>()?;
    let mut proposals = run(options.effort, observer).proposals()?;
    proposals.extend(earlier.into_iter().rev().flatten());

    // These come after the search's own answer, which therefore wins a tie.
    let is_tiny = problem.removable().nth(QUICK_NODES).is_none();
    let optimum = is_tiny.then(|| exact::optimum(problem, observer).ok()).flatten();
    let search = proposals[0].search.clone();
    proposals.extend(optimum.map(|order| Proposal { search, ..Answer::Order(order).into() }));
    for mut proposal in proposals {
        proposal.search.iter_mut().for_each(|search| search.interrupted = observer.is_cancelled());
        consider(proposal);
    }
    Ok(())
}

/// The optimiser at one effort.
struct Run<'a> {
    problem: &'a Problem<'a>,
    options: &'a Options,
    start: Option<&'a [Node]>,
    effort: Effort,
    observer: &'a dyn Observer,
}

impl Run<'_> {
    /// There is at least one, and the first is the best by the search's own objective.
    fn proposals(&self) -> Result<Vec<Proposal>> {
        let found = match self.problem.budget() {
            Some(budget) => self.within(budget)?,
            None => self.reaching(self.problem.target(), self.options.time_limit),
        };
        let replayer = Replayer { problem: self.problem, rule: Replay::Lcc, kind: OrderKind::Optimised };
        let proposal = |Found { order, start, start_order, gain }| {
            let first = replayer.replay(&start_order);
            let (start_auc, start_removals) = (self.problem.auc(&first), first.removals.len());
            let search = SearchSummary { start, start_auc, start_removals, gain, interrupted: false };
            Proposal { search: Some(search), ..Answer::Order(order).into() }
        };
        Ok(found.into_iter().map(proposal).collect())
    }

    fn reaching(&self, level: f64, time_limit: Option<Duration>) -> Vec<Found> {
        let Self { problem, options, .. } = *self;
        let (graph, instance) = (problem.graph(), problem.instance(level));
        let by_model = |observer: &dyn Observer| gat::gdm2().order(graph, observer).ok();
        let may_gain = problem.objective() == Objective::Auc
            && problem.removes() == Removal::Nodes
            && graph.num_edges() >= MODEL_START_EDGES;
        let settings = SearchSettings {
            objective: problem.objective(),
            work: self.effort.work(graph),
            time_limit,
            seed: options.seed,
            starts: self.start.as_slice(),
            model: may_gain.then_some(&by_model as ModelOrder),
            most_results: (REPLAYED_EDGES / graph.num_edges().max(1)).clamp(1, MOST_REPLAYED),
            area_of_one_auc: problem.area_of_one_auc(&instance),
        };
        optimize(instance, &settings, self.observer)
    }

    /// The removals within `budget` that leave the lowest value found, down to the target.
    fn within(&self, budget: f64) -> Result<Vec<Found>> {
        let Self { problem, options, .. } = *self;
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let stop = StopCondition { observer: self.observer, deadline };
        let work = options.time_limit.map_or(self.effort, |_| Effort::Fast).work(problem.graph()) / TRY_SHARE;
        // The first removals of the ordinary run are an answer too, and where the budget is ample they are the best.
        let level = problem.default_level().unwrap_or(problem.target());
        let ordinary = self.reaching(level, options.time_limit.map(|limit| limit / TRY_SHARE as u32));
        let (mut tries, mut origin) = (0, Found::unsearched(Start::AdaptiveDegree, Vec::new()));
        // The last set that cost too much is a start too, since it shows where the next removals should go.
        let mut over_budget = self.start.unwrap_or_default().to_vec();
        let cheapest = |level, best: &[Node]| {
            tries += 1;
            let starts: Vec<&[Node]> = [best, &over_budget].into_iter().filter(|order| !order.is_empty()).collect();
            let settings = SearchSettings {
                objective: Objective::Removals,
                work,
                time_limit: options.time_limit.map(|limit| limit / USUAL_TRIES),
                seed: options.seed ^ (tries << 32),
                starts: &starts,
                model: None,
                most_results: 1,
                area_of_one_auc: 1.0,
            };
            let found = optimize(problem.instance(level), &settings, &Silent(&stop)).swap_remove(0);
            let order = found.order.clone();
            if !is_within(problem.total_cost(&order), budget) {
                over_budget.clone_from(&order);
            } else if found.start != Start::Given || origin.start_order.is_empty() {
                origin = found;
            }
            Ok(order)
        };
        let best = problem.bisect(budget, PRECISION, cheapest, &stop)?;
        let best = self.extended(best, budget, work / MOST_EXTENSIONS, stop);

        let mut found = vec![Found { order: best.removals, gain: 0.0, ..origin }];
        found.extend(ordinary);
        found.extend(self.start.map(|start| Found::unsearched(Start::Given, start.to_vec())));
        Ok(found)
    }

    /// Adds the cheapest removals that lower the value at all, for as long as the budget lasts.
    fn extended(&self, mut attack: Attack, budget: f64, work: u64, stop: StopCondition) -> Attack {
        let problem = self.problem;
        for _ in 0..MOST_EXTENSIONS {
            let (spent, taken) = (problem.total_cost(&attack.removals), &attack.removals);
            let is_affordable = |element| is_within(spent + problem.total_cost(&[element]), budget);
            if attack.final_value() <= problem.target() || stop.is_met() || !problem.removable().any(is_affordable) {
                break;
            }
            let level = problem.just_below(attack.final_value()).max(problem.target());
            let more =
                SetSearch::new(problem.instance(level), None, self.options.seed).smallest(taken, None, work, &stop);
            let (longer, _) = problem.replay_completed(Replay::Lcc, &problem.followed_by(taken, &more), level);
            if !is_within(problem.total_cost(&longer.removals), budget) {
                break;
            }
            attack = longer;
        }
        attack
    }
}
