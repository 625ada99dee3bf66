//! The pairs of nodes that a path joins. Only the tests have it, to show that one file makes a measure.

use super::Definition;
use crate::Node;
use crate::replay::{SizedGraph, Statistic};

pub(crate) struct Pairs;

/// The sum over components of the pairs in each.
#[derive(Default)]
struct PairCount(f64);

fn pairs(size: f64) -> f64 {
    size * (size - 1.0) / 2.0
}

impl Statistic for PairCount {
    type Value = f64;

    fn add(&mut self, size: f64) {
        self.0 += pairs(size);
    }

    fn remove(&mut self, size: f64) {
        self.0 -= pairs(size);
    }

    fn value(&self) -> f64 {
        self.0
    }
}

impl Definition for Pairs {
    fn noun(&self) -> &'static str {
        "connected pairs"
    }

    fn whole(&self, network: SizedGraph) -> f64 {
        pairs(network.total())
    }

    fn values(&self, network: SizedGraph, removals: &[Node]) -> Vec<f64> {
        network.trace::<PairCount>(removals)
    }

    fn size_limit(&self, network: SizedGraph, value: f64) -> f64 {
        1.0 + 2.0 * value / network.total()
    }
}
