//! What a method gives.

use crate::replay::descending;
use crate::{Node, SearchSummary};
use std::borrow::Cow;

/// A method's answer, in the elements of its problem.
pub(crate) enum Answer {
    /// One for each element, the highest to be removed first.
    Scores(Vec<f64>),
    /// Some elements, the first to be removed first.
    Order(Vec<Node>),
}

impl Answer {
    /// The elements, the first to remove first. Tied scores go to the lower id.
    pub(crate) fn order(&self) -> Cow<'_, [Node]> {
        match self {
            Self::Scores(scores) => descending(scores).into(),
            Self::Order(order) => order.into(),
        }
    }

    /// A score for each of `count` elements. An order scores its last element 1, and those that it leaves out 0.
    pub(crate) fn into_scores(self, count: usize) -> Vec<f64> {
        match self {
            Self::Scores(scores) => scores,
            Self::Order(order) => {
                let mut scores = vec![0.0; count];
                order.iter().rev().zip(1..).for_each(|(&element, score)| scores[element as usize] = f64::from(score));
                scores
            }
        }
    }
}

/// An answer, and where it came from.
pub(crate) struct Proposal {
    pub(crate) answer: Answer,
    /// The name of the model that gave it.
    pub(crate) model: Option<String>,
    pub(crate) search: Option<SearchSummary>,
}

impl From<Answer> for Proposal {
    fn from(answer: Answer) -> Self {
        Self { answer, model: None, search: None }
    }
}

/// Takes each of a method's proposals.
pub(crate) type Consider<'a> = &'a mut (dyn FnMut(Proposal) + Send);
