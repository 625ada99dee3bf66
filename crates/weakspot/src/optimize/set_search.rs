//! The smallest set again and again, as a graph loses and regains nodes.

use super::search::{Candidate, Search};
use super::{Instance, Solution, Start, StopCondition, exact};
use crate::{Node, Objective, Observer, random};
use rand::RngExt;

/// Searches on one graph, each with a seed of its own.
pub(crate) struct SetSearch {
    whole: Instance,
    seeds: random::Rng,
}

impl SetSearch {
    pub(crate) fn new(whole: Instance, seed: u64) -> Self {
        Self { whole, seeds: random::stream(seed, 0) }
    }

    /// The cheapest set found in `work` that reaches the target once `gone` are removed. It is no
    /// dearer than `known`, which must reach it too.
    pub(crate) fn smallest(
        &mut self,
        gone: &[Node],
        known: Option<&[Node]>,
        work: u64,
        observer: &dyn Observer,
    ) -> Vec<Node> {
        let (kernel, representative) = self.whole.reduce(gone).together(&self.whole);
        let instance = &kernel.instance;
        let known = known.map(|set| Solution::of_representatives(instance, &representative, set));
        let cheapest = instance.cost.iter().copied().min().unwrap_or(0);
        let best = match known {
            Some(known) if known.value.cost <= cheapest.into() => known,
            _ if instance.graph.num_nodes() <= exact::QUICK_NODES => {
                exact::solve(instance, Objective::Removals, &()).expect("only cancelling stops it")
            }
            _ => {
                let given = known.into_iter().map(|known| Candidate::new(Start::Given, known)).collect();
                let stop = StopCondition { observer, deadline: None };
                Search::new(instance, Objective::Removals, self.seeds.random(), stop, &|_, _| {})
                    .run(given, work)
                    .solution
            }
        };
        kernel.lift(&best.order)
    }
}
