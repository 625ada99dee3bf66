//! The optimiser behind [`Method::Auto`](crate::Method::Auto). `docs/optimiser.md` explains it.
//!
//! [`search`] runs candidates from the [`starts`], and improves each with four kinds of move, from
//! small to large: [`anneal`], [`windows`], [`exchange`] and [`subtrees`]. All work on an [`Instance`], whose
//! nodes have weights and costs and may be protected.

mod ablation;
mod anneal;
mod attacker;
mod damage;
mod effort;
mod exact;
mod exchange;
mod instance;
mod search;
mod separators;
mod set_search;
mod solution;
mod starts;
mod subtrees;
#[cfg(test)]
mod tests;
mod windows;

pub(crate) use attacker::Attacker;
pub(crate) use damage::most_damage;
pub use effort::Effort;
pub(crate) use exact::{QUICK_NODES, exact_solution};
pub(crate) use instance::{Instance, PROTECTED};
pub(crate) use set_search::SetSearch;
pub(crate) use solution::Solution;
pub use starts::Start;

use crate::{Node, Objective, Observer, Progress};
use effort::{StopCondition, Task};
use instance::Reduced;
use search::{Candidate, Search};
use solution::Value;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// How the optimiser came to its result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchSummary {
    /// The start that the result descends from.
    pub start: Start,
    /// That start's AUC, before any search.
    pub start_auc: f64,
    /// That start's number of removals.
    pub start_removals: usize,
    /// The share by which the search lowered the plain sum of the curve, or the number of removals.
    pub gain: f64,
    /// Whether the observer cut the search short.
    pub interrupted: bool,
}

/// What a search needs besides its instance.
pub(crate) struct SearchSettings<'a> {
    pub(crate) objective: Objective,
    pub(crate) effort: Effort,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) seed: u64,
    /// An order to improve.
    pub(crate) start: Option<&'a [Node]>,
    /// For showing progress.
    pub(crate) area_of_one_auc: f64,
    pub(crate) measure: Measure<'a>,
    /// Another start, which is worth its time only where there is little work to spend on a large graph.
    pub(crate) model: Option<ModelOrder<'a>>,
}

/// Every node in a model's order, unless the observer cancels.
pub(crate) type ModelOrder<'a> = &'a (dyn Fn(&dyn Observer) -> Option<Vec<Node>> + Sync);

/// An order's AUC and removals, as the caller measures them.
pub(crate) type Measure<'a> = &'a dyn Fn(&[Node]) -> (f64, usize);

/// The best removals found for `whole`, in the order of the `lcc` rule. Cancelling only shortens the search.
pub(crate) fn optimize(
    whole: Instance,
    settings: &SearchSettings,
    observer: &dyn Observer,
) -> (Vec<Node>, SearchSummary) {
    let (began, &SearchSettings { objective, effort, time_limit, seed, area_of_one_auc, .. }) =
        (Instant::now(), settings);
    let [work, first_work] = [effort, Effort::Fast].map(|effort| effort.work(&whole.graph));
    let (kernel, representative) = whole.reduce(&[]).together(&whole);
    drop(whole);
    let instance = &kernel.instance;
    let candidate =
        |order: &[Node]| Candidate::new(Start::Given, Solution::of_representatives(instance, &representative, order));
    let given = settings.start.map(candidate).into_iter().collect();
    let stop = StopCondition { observer, deadline: time_limit.and_then(|limit| began.checked_add(limit)) };

    let best_so_far: Mutex<Option<Value>> = Mutex::new(None);
    let report = |spent: u64, found: Value| {
        let Ok(mut best) = best_so_far.lock() else { return };
        let best = best.get_or_insert(found);
        *best = std::cmp::min_by_key(*best, found, |value| value.key(objective));
        let by_clock = |limit: Duration| (began.elapsed().as_millis() as u64, limit.as_millis() as u64);
        let (done, total) = time_limit.map_or((spent, work), by_clock);
        let best = Some((best.area as f64 / area_of_one_auc, best.removals as usize));
        observer.progress(Progress { stage: "optimising", done: done.min(total), total, best });
    };
    let (model, representative) = (settings.model, &representative);
    let by_model =
        |observer: &dyn Observer| Some(model?(observer)?.iter().map(|&node| representative[node as usize]).collect());
    let mut search = Search::new(instance, objective, seed, stop, &report);
    search.model = model.map(|_| &by_model as ModelOrder);
    let best = search.spend(given, work, first_work);

    let (start, first) = &*best.origin;
    let gain = (first.objective_value(objective) - best.solution.objective_value(objective))
        / first.objective_value(objective).max(1.0);
    let (start_auc, start_removals) = (settings.measure)(&kernel.lift(&first.order));
    let summary =
        SearchSummary { start: *start, start_auc, start_removals, gain, interrupted: observer.is_cancelled() };
    (kernel.lift(&best.solution.order), summary)
}
