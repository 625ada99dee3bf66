//! The smallest set again and again, as a graph loses and regains nodes.

use super::search::{Candidate, Search};
use super::{Instance, SearchSettings, SetGoal, Solution, Start, StopCondition, exact, optimize_set};
use crate::observer::Silent;
use crate::{Node, Objective, Observer, random};
use rand::RngExt;

/// Searches on one graph, each with a seed of its own.
pub(crate) struct SetSearch {
    whole: Instance,
    /// See [`SetGoal::pairs`].
    pairs: Option<u64>,
    seeds: random::Rng,
    /// The work done so far.
    pub(super) spent: u64,
}

impl SetSearch {
    pub(crate) fn new(whole: Instance, pairs: Option<u64>, seed: u64) -> Self {
        Self { whole, pairs, seeds: random::stream(seed, 0), spent: 0 }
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
        if self.pairs.is_some() {
            let goal = SetGoal { pairs: self.pairs, budget: u64::MAX };
            let settings = SearchSettings::for_set(work, self.seeds.random(), known.as_slice());
            self.spent += work;
            return optimize_set(&self.whole, gone, goal, &settings, &Silent(observer)).swap_remove(0).order;
        }
        let (kernel, representative) = self.whole.reduce(gone).together(&self.whole);
        let instance = &kernel.instance;
        let known = known.map(|set| Solution::of_representatives(instance, &representative, set));
        let cheapest = instance.cost.iter().copied().min().unwrap_or(0);
        self.spent += 10 * self.whole.volume();
        let best = match known {
            Some(known) if known.value.cost <= cheapest.into() => known,
            _ if instance.graph.num_nodes() <= exact::QUICK_NODES => {
                self.spent += exact::work(instance);
                exact::solve(instance, Objective::Removals, &()).expect("only cancelling stops it")
            }
            _ => {
                let given = known.into_iter().map(|known| Candidate::new(Start::Given, known)).collect();
                let stop = StopCondition { observer, deadline: None };
                let mut search = Search::new(instance, Objective::Removals, self.seeds.random(), stop, &|_, _| {});
                let best = search.run(given, work);
                self.spent += search.spent;
                best.solution
            }
        };
        kernel.lift(&best.order)
    }
}
