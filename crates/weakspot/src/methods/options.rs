//! The settings of a run.

use crate::gat::Model;
use crate::heuristics::Job;
use crate::optimize::{Measure, SearchSettings};
use crate::{Effort, Error, Graph, Method, Node, Objective, Observer, Parameters, Replay, Result, Stakes, Target};
use std::time::Duration;

/// How to dismantle. Start from [`Options::default`] and set what differs.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "unstable-transport", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Options {
    /// How nodes are chosen.
    pub method: Method,
    /// When to stop.
    pub target: Target,
    /// How the method's ranking becomes removals.
    pub replay: Replay,
    /// What a method with a choice of results minimises.
    pub objective: Objective,
    /// Give back the removals that prove unnecessary, and remove the rest by descending degree or
    /// in the method's own order, whichever is better.
    pub reinsert: bool,
    /// Fixes every random choice, at any number of threads.
    pub seed: u64,
    /// Models to use instead of the built-in ones.
    pub models: Vec<Model>,
    /// The settings of the comparison methods.
    pub parameters: Parameters,
    /// How much work the optimiser does.
    pub effort: Effort,
    /// Run the optimiser for this long instead. Results then vary from run to run.
    pub time_limit: Option<Duration>,
    /// An order for the optimiser to improve. It may leave nodes out. The result is never worse.
    pub start: Option<Vec<Node>>,
    /// Costs, weights, protection, a budget, and whether nodes or edges fail.
    pub stakes: Stakes,
}

impl Options {
    pub(crate) fn job<'a>(&'a self, graph: &'a Graph, target: usize, observer: &'a dyn Observer) -> Job<'a> {
        Job { graph, target, seed: self.seed, parameters: &self.parameters, observer }
    }

    pub(crate) fn search_settings<'a>(
        &self,
        start: Option<&'a [Node]>,
        area_of_one_auc: f64,
        measure: Measure<'a>,
    ) -> SearchSettings<'a> {
        let Self { objective, effort, time_limit, seed, .. } = *self;
        SearchSettings { objective, effort, time_limit, seed, start, area_of_one_auc, measure, model: None }
    }

    /// Refuses settings that the method would ignore.
    pub(crate) fn check(&self) -> Result<()> {
        if !self.models.is_empty() && !self.method.takes_models() {
            return Err(Error::invalid(format!("the method {} takes no model", self.method)));
        }
        if self.method != Method::Auto && (self.start.is_some() || self.time_limit.is_some()) {
            return Err(Error::invalid(format!("the method {} takes no start or time limit; auto does", self.method)));
        }
        self.parameters.check()
    }
}
