//! What it takes to define a method.

use super::Consider;
use crate::heuristics::Job;
use crate::problem::Problem;
use crate::{Node, Observer, Options, Parameters, Result};

/// All that the rest of the program knows of a method.
pub(crate) struct Definition {
    pub(super) summary: &'static str,
    pub(super) citation: Option<&'static str>,
    /// The settings that affect this method but not every method, as flags without their dashes.
    pub(super) settings: &'static [&'static str],
    pub(super) is_random: fn(&Parameters) -> bool,
    pub(super) algorithm: Algorithm,
    /// Scores the edges, if a method that ranks nodes can do that too.
    pub(super) edge_scores: Option<Scorer>,
}

type Scorer = fn(Job) -> Result<Vec<f64>>;

/// How a method answers. All but an optimiser see only the graph, and the pipeline applies the stakes afterwards.
pub(super) enum Algorithm {
    /// A score for each node, whatever the target.
    Scores(Scorer),
    /// Several such rankings, of which the best is kept.
    SeveralScores(fn(Job, &Options, Consider) -> Result<()>),
    /// An order that reaches the job's target.
    Order(fn(Job) -> Result<Vec<Node>>),
    /// Several such orders, of which the best is kept.
    SeveralOrders(fn(Job, &Options, Consider) -> Result<()>),
    /// Orders made for the whole problem, of which the best is kept.
    Optimiser(fn(&Problem, &Options, &dyn Observer, Consider) -> Result<()>),
}

impl Definition {
    /// A method without a source, settings or random choices.
    pub(super) const fn new(summary: &'static str, algorithm: Algorithm) -> Self {
        Self { summary, citation: None, settings: &[], is_random: |_| false, algorithm, edge_scores: None }
    }

    pub(super) const fn from(self, citation: &'static str) -> Self {
        Self { citation: Some(citation), ..self }
    }

    pub(super) const fn with_settings(self, settings: &'static [&'static str]) -> Self {
        Self { settings, ..self }
    }

    /// The seed always matters.
    pub(super) const fn random(self) -> Self {
        Self { is_random: |_| true, ..self }
    }
}
