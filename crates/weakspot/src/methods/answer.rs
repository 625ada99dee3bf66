//! What a method gives.

use crate::gat::Model;
use crate::replay::descending;
use crate::{Graph, Node, SearchSummary};
use std::borrow::Cow;

/// A method's answer.
pub(crate) enum Answer {
    /// One for each node, the highest to be removed first.
    Scores(Vec<f64>),
    /// Enough nodes to reach the target.
    Order(Vec<Node>),
}

impl Answer {
    /// The nodes, the first to remove first. Tied scores go to the lower id.
    pub(crate) fn order(&self) -> Cow<'_, [Node]> {
        match self {
            Self::Scores(scores) => descending(scores).into(),
            Self::Order(order) => order.into(),
        }
    }

    /// An order scores its last node 1, and the nodes that it keeps 0.
    pub(crate) fn into_scores(self, graph: &Graph) -> Vec<f64> {
        match self {
            Self::Scores(scores) => scores,
            Self::Order(order) => {
                let mut scores = vec![0.0; graph.num_nodes()];
                order.iter().rev().zip(1..).for_each(|(&node, score)| scores[node as usize] = f64::from(score));
                scores
            }
        }
    }
}

/// An answer, and where it came from.
pub(crate) struct Proposal<'a> {
    pub(crate) answer: Answer,
    pub(crate) model: Option<&'a Model>,
    pub(crate) search: Option<SearchSummary>,
}

impl From<Answer> for Proposal<'_> {
    fn from(answer: Answer) -> Self {
        Self { answer, model: None, search: None }
    }
}
