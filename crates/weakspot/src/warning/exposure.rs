//! Readings in cost and weight.

use super::MonitorOptions;
use crate::optimize::Instance;
use crate::problem::Scenario;
use crate::replay::trace_sizes;
use crate::{Cost, Error, Graph, Node, Removal, Result};

/// What the monitor keeps of its stakes.
pub(super) struct Exposure {
    /// Its target is the collapse level, unless protection keeps the network above that.
    pub(super) instance: Instance,
    /// The collapse level, in the instance's units and in the user's.
    level: u32,
    pub(super) collapse_weight: f64,
    pub(super) total_weight: f64,
    /// For weights other than 1, the instance's units in one of the user's.
    weight_scale: Option<f64>,
    /// `None` at unit cost.
    costs: Option<Vec<f64>>,
}

impl Exposure {
    /// `None` if the stakes are plain.
    pub(super) fn new(graph: &Graph, options: &MonitorOptions) -> Result<Option<Self>> {
        let stakes = &options.stakes;
        if stakes.remove == Removal::Edges {
            return Err(Error::invalid("the monitor follows failures of nodes, not of edges"));
        }
        if stakes.are_plain() {
            return Ok(None);
        }
        let scenario = Scenario::new(graph, stakes, options.collapse)?;
        Ok(Some(Self {
            level: scenario.wanted,
            collapse_weight: scenario.target,
            total_weight: scenario.total_weight,
            weight_scale: stakes.weights.as_ref().map(|_| scenario.weight_scale.0),
            costs: (stakes.cost != Cost::Unit).then(|| graph.nodes().map(|node| scenario.cost(node)).collect()),
            instance: scenario.instance,
        }))
    }

    pub(super) fn can_collapse(&self) -> bool {
        self.instance.target == self.level
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weight_scale.is_some()
    }

    /// The two heaviest components without the `failed`, and whether that is a collapse. Time `O(E)`.
    pub(super) fn weigh(&self, failed: impl Iterator<Item = Node>) -> Option<([f64; 2], bool)> {
        let (scale, Instance { graph, weight, .. }) = (self.weight_scale?, &self.instance);
        let (lcc, slcc) = trace_sizes(graph, |node| weight[node as usize], &failed.collect::<Vec<_>>()).pop()?;
        Some(([lcc, slcc].map(|size| f64::from(size) / scale), lcc <= self.level))
    }

    pub(super) fn cost(&self, nodes: &[Node]) -> Option<f64> {
        self.costs.as_ref().map(|costs| nodes.iter().fold(0.0, |sum, &node| sum + costs[node as usize]))
    }
}
