//! The optimiser behind [`Method::Auto`](crate::Method::Auto). `docs/optimiser.md` explains it.
//!
//! [`search`] runs lanes from the [`starts`], and improves each with four kinds of move, from
//! small to large: [`anneal`], [`windows`], [`exchange`] and [`subtrees`]. All work on an [`Instance`], whose
//! nodes have weights and costs and may be protected.

mod ablation;
mod anneal;
mod budget;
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

pub use budget::Effort;
pub(crate) use exact::exact_order;
pub(crate) use set_search::SetSearch;
pub use starts::Start;

use crate::{Graph, Node, Observer, Options, Progress, Replay};
use budget::{Alarm, Task};
use instance::{Instance, Reduced};
use search::{Lane, Search};
use solution::{Solution, Value};
use std::sync::Mutex;
use std::time::Instant;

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

/// The best removals found for `graph`, in the order of the `lcc` rule. Cancelling only shortens the search.
pub(crate) fn optimize(
    graph: &Graph,
    options: &Options,
    target: usize,
    observer: &dyn Observer,
) -> (Vec<Node>, SearchSummary) {
    let began = Instant::now();
    let (kernel, stand_in) = {
        let whole = Instance::unit(graph.clone(), target);
        whole.reduce(&[]).together(&whole)
    };
    let (instance, objective) = (&kernel.instance, options.objective);
    let in_kernel = |order: &[Node]| Solution::complete(instance, order.iter().map(|&node| stand_in[node as usize]));
    let given: Vec<Lane> = options.start.iter().map(|order| Lane::new(Start::Given, in_kernel(order))).collect();
    let alarm = Alarm { observer, deadline: options.time_limit.and_then(|limit| began.checked_add(limit)) };

    let work = options.effort.work(graph);
    let best_so_far: Mutex<Option<Value>> = Mutex::new(None);
    let report = |spent: u64, found: Value| {
        let Ok(mut best) = best_so_far.lock() else { return };
        let best = best.get_or_insert(found);
        *best = std::cmp::min_by_key(*best, found, |value| value.key(objective));
        let by_clock = |limit: std::time::Duration| (began.elapsed().as_millis() as u64, limit.as_millis() as u64);
        let (done, total) = options.time_limit.map_or((spent, work), by_clock);
        let best = Some((best.area as f64 / graph.num_nodes() as f64, best.cost as usize));
        observer.progress(Progress { stage: "optimising", done: done.min(total), total, best });
    };
    let mut search = Search::new(instance, objective, options.seed, alarm, &report);
    let best = match alarm.deadline {
        Some(deadline) => search.run_until(given, Effort::Fast.work(graph), deadline),
        None => search.run(given, work),
    };

    let (start, first) = &*best.origin;
    let measure = |solution: &Solution| solution.value.key(objective).0 as f64;
    let gain = (measure(first) - measure(&best.solution)) / measure(first).max(1.0);
    let first = Replay::Lcc.run(graph, &kernel.lift(&first.order), target);
    let summary = SearchSummary {
        start: *start,
        start_auc: first.auc(graph),
        start_removals: first.removals.len(),
        gain,
        interrupted: observer.is_cancelled(),
    };
    (kernel.lift(&best.solution.order), summary)
}
