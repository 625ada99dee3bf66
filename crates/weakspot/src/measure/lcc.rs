//! The size of the largest component.

use super::Definition;
use crate::Node;
use crate::replay::{Attack, LargestTwo, Replay, SizedGraph};

pub(super) struct Lcc;

impl Definition for Lcc {
    fn noun(&self) -> &'static str {
        "largest component"
    }

    fn whole(&self, network: SizedGraph) -> f64 {
        network.total()
    }

    fn values(&self, network: SizedGraph, removals: &[Node]) -> Vec<f64> {
        network.trace::<LargestTwo>(removals).into_iter().map(|[largest, _]| largest).collect()
    }

    fn size_limit(&self, _: SizedGraph, value: f64) -> f64 {
        value
    }

    fn is_largest_size(&self) -> bool {
        true
    }

    /// Counting nodes can stop at the first component that has enough.
    fn is_above(&self, network: SizedGraph, target: f64) -> bool {
        match network.sizes {
            None => network.graph.has_component_above(target as usize),
            Some(_) => self.values(network, &[])[0] > target,
        }
    }

    /// A replay rule finds these values on its way, so one pass is enough.
    fn replay(&self, network: SizedGraph, rule: Replay, order: &[Node], target: f64) -> Attack {
        rule.run_sized(network, order, target)
    }
}
