//! The most damage within a budget: a bisection on the target, for the lowest that can be afforded.

use super::search::{Candidate, Search};
use super::{Instance, SearchSettings, SearchSummary, Solution, Start, StopCondition};
use crate::{Node, Objective, Observer, Progress, Result};
use std::time::Instant;

const PRECISION: u32 = 10_000;

/// Each try gets this share of the work of one search, and about this many tries share a time limit.
const TRY_SHARE: u64 = 4;
const USUAL_TRIES: u32 = 12;

/// The solution with the lightest heaviest component that `cheapest` finds within `budget`.
///
/// `cheapest` gets the instance with some target, and the best solution so far. Every third try is just
/// below the best, since sizes are often far apart and that may then end the search at once. Otherwise it
/// ends within one part in `precision`.
pub(super) fn bisect(
    whole: &Instance,
    budget: u64,
    precision: u32,
    mut cheapest: impl FnMut(&Instance, &Solution) -> Result<Solution>,
    observer: &dyn Observer,
) -> Solution {
    let mut instance = Instance { target: u32::MAX, ..whole.clone() };
    let mut best = Solution::replay(&instance, &[]);
    let (mut lowest, mut has_gained) = (whole.target, false);
    for tries in 0.. {
        let reached = best.value.remainder;
        if reached <= lowest + reached / precision || observer.is_cancelled() {
            break;
        }
        observer.progress(Progress::new("bisecting", tries, tries + (reached - lowest).ilog2().min(10) as usize + 1));
        instance.target = if has_gained && tries % 3 == 2 { reached - 1 } else { lowest + (reached - 1 - lowest) / 2 };
        match cheapest(&instance, &best) {
            Ok(found) if found.value.cost <= budget => (best, has_gained) = (found, true),
            _ => lowest = instance.target + 1,
        }
    }
    best
}

/// The removals within `budget` that leave the lightest heaviest component found, down to the target.
pub(crate) fn most_damage(
    whole: &Instance,
    budget: u64,
    settings: &SearchSettings,
    observer: &dyn Observer,
) -> (Vec<Node>, SearchSummary) {
    let overall =
        StopCondition { observer, deadline: settings.time_limit.and_then(|limit| Instant::now().checked_add(limit)) };
    let work = settings.time_limit.map_or(settings.effort, |_| super::Effort::Fast).work(&whole.graph) / TRY_SHARE;
    let (mut tries, mut origin) = (0, (Start::AdaptiveDegree, Vec::new()));
    // The last set that cost too much is a start too: it shows where the next removals should go.
    let mut over_budget = settings.start.unwrap_or_default().to_vec();
    let cheapest = |instance: &Instance, best: &Solution| {
        let (kernel, representative) = instance.reduce(&[]).together(instance);
        let candidate = |order: &Vec<Node>| {
            Candidate::new(Start::Given, Solution::of_representatives(&kernel.instance, &representative, order))
        };
        let given = [&best.order, &over_budget].into_iter().filter(|order| !order.is_empty()).map(candidate).collect();
        let deadline = settings.time_limit.and_then(|limit| Instant::now().checked_add(limit / USUAL_TRIES));
        let stop = StopCondition { observer: &overall, deadline };
        tries += 1;
        let mut search =
            Search::new(&kernel.instance, Objective::Removals, settings.seed ^ (tries << 32), stop, &|_, _| {});
        let found = search.spend(given, work, work);
        let solution = Solution::replay(instance, &kernel.lift(&found.solution.order));
        if solution.value.cost > budget {
            over_budget.clone_from(&solution.order);
        } else if found.origin.0 != Start::Given || origin.1.is_empty() {
            origin = (found.origin.0, kernel.lift(&found.origin.1.order));
        }
        Ok(solution)
    };
    let best = bisect(whole, budget, PRECISION, cheapest, &overall);
    let (start_auc, start_removals) = (settings.measure)(&origin.1);
    (
        best.order,
        SearchSummary { start: origin.0, start_auc, start_removals, gain: 0.0, interrupted: observer.is_cancelled() },
    )
}
