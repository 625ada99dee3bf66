//! Attacks for testing defences, which need very many, mostly on a network much like the last.

use super::search::{Candidate, Search};
use super::subtrees::polish;
use super::{Instance, Reduced, Solution, Start, StopCondition, Task, exact};
use crate::{Node, Objective, Observer, random};

/// A repaired attack is annealed for this many sweeps, or for this many passes over the graph if that is less.
const REPAIR_SWEEPS: u64 = 150;
const REPAIR_PASSES: u64 = 40;

/// Attacks on one instance, with orders in its own numbering.
pub(crate) struct Attacker<'a> {
    kernel: Reduced,
    representative: Vec<Node>,
    stop: StopCondition<'a>,
    /// The work done so far.
    pub(crate) spent: u64,
}

impl<'a> Attacker<'a> {
    pub(crate) fn new(whole: &Instance, observer: &'a dyn Observer) -> Self {
        let (kernel, representative) = whole.reduce(&[]).together(whole);
        Self {
            kernel,
            representative,
            stop: StopCondition { observer, deadline: None },
            spent: 3000 + 10 * whole.volume(),
        }
    }

    /// Whether [`Attacker::search`] is sure to find the optimum.
    pub(crate) fn is_exact(&self) -> bool {
        self.kernel.instance.graph.num_nodes() <= exact::QUICK_NODES
    }

    /// Drops what `order` does not need to reach the target, and anneals the rest briefly.
    pub(crate) fn repair(&mut self, order: &[Node], rng: &mut random::Rng) -> Solution {
        let instance = &self.kernel.instance;
        let rng = rand::SeedableRng::from_rng(rng);
        let mut task = Task { spent: 0, allowed: REPAIR_PASSES * instance.volume(), stop: self.stop, rng };
        let given = self.in_kernel(order);
        let reordered = Solution::from_set(instance, &given.order);
        let start = std::cmp::min_by_key(given, reordered, |solution| solution.value.area);
        let repaired = polish(instance, Objective::Auc, start, REPAIR_SWEEPS, &mut task);
        self.spent += task.spent + 8 * instance.volume();
        self.lifted(repaired)
    }

    /// The best attack found in `work`, from fresh starts and from the `given` orders.
    pub(crate) fn search(&mut self, given: &[&[Node]], work: u64, seed: u64) -> Solution {
        let instance = &self.kernel.instance;
        if self.is_exact() {
            self.spent += exact::work(instance);
            return self.lifted(exact::solve(instance, Objective::Auc, &()).expect("only cancelling stops it"));
        }
        let given = given.iter().map(|order| Candidate::new(Start::Given, self.in_kernel(order))).collect();
        self.spent += work;
        self.lifted(Search::new(instance, Objective::Auc, seed, self.stop, &|_, _| {}).run(given, work).solution)
    }

    fn in_kernel(&self, order: &[Node]) -> Solution {
        Solution::of_representatives(&self.kernel.instance, &self.representative, order)
    }

    fn lifted(&self, solution: Solution) -> Solution {
        Solution { order: self.kernel.lift(&solution.order), ..solution }
    }
}
