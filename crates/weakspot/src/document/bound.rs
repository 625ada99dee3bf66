//! The fields that a proof adds to a document.

use super::Name;
use super::name::link_ids;
use crate::certificate::Quantity;
use crate::io::Network;
use crate::{Bound, Dismantling, Stakes};
use serde::Serialize;

/// A lower bound, which is written as an integer if it counts removals.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum LowerBound {
    Count(u64),
    Amount(f64),
}

impl LowerBound {
    pub(super) fn new(quantity: Quantity, value: f64) -> Self {
        if quantity == Quantity::Removals { Self::Count(value as u64) } else { Self::Amount(value) }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct BoundFields {
    bounded: Quantity,
    lower_bound: LowerBound,
    optimal: bool,
}

impl From<&Bound> for BoundFields {
    fn from(&Bound { quantity, lower_bound, optimal, .. }: &Bound) -> Self {
        Self { bounded: quantity, lower_bound: LowerBound::new(quantity, lower_bound), optimal }
    }
}

/// A result's bound, and its cheapest ways to halve and to reach the target.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ProofFields<'a> {
    #[serde(flatten)]
    bound: BoundFields,
    #[serde(skip_serializing_if = "Option::is_none")]
    halving: Option<CheapestFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_target: Option<CheapestFields<'a>>,
}

#[derive(Clone, Debug, Serialize)]
struct CheapestFields<'a> {
    removals: Vec<Name<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    links: Option<Vec<String>>,
    cost: f64,
    #[serde(flatten)]
    bound: Option<BoundFields>,
}

impl<'a> ProofFields<'a> {
    pub(super) fn of(network: &'a Network, result: &Dismantling, stakes: &Stakes) -> Option<Self> {
        let fields = |Dismantling { curve, account, bound, .. }: &Dismantling| CheapestFields {
            removals: Name::of_removals(network, &curve.removals, stakes),
            links: link_ids(network, &curve.removals, stakes),
            cost: account.as_ref().map_or(curve.removals.len() as f64, |account| account.spent[curve.removals.len()]),
            bound: bound.as_ref().map(Into::into),
        };
        let [halving, to_target] = [&result.halving, &result.to_target].map(|found| found.as_deref().map(fields));
        Some(Self { bound: result.bound.as_ref()?.into(), halving, to_target })
    }
}

/// Whether the observer cut short the search or the proof of `result`, or those of its cheapest attacks.
pub(super) fn was_interrupted(result: &Dismantling) -> bool {
    result.search.as_ref().is_some_and(|search| search.interrupted)
        || result.bound.as_ref().is_some_and(|bound| bound.interrupted)
        || result.halving.iter().chain(&result.to_target).any(|found| was_interrupted(found))
}
