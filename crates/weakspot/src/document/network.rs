//! The document of `info`.

use super::FORMAT_VERSION;
use crate::io::{Format, Network};
use serde::Serialize;
use std::borrow::Cow;

/// What was read from a file, and what was dropped.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NetworkDocument<'a> {
    format_version: u32,
    format: Format,
    nodes: usize,
    edges: usize,
    self_loops: usize,
    repeated_edges: usize,
    /// The number of components.
    pub components: usize,
    /// The size of the largest.
    pub lcc: usize,
    /// The number of nodes without an edge.
    pub isolated_nodes: usize,
    /// The nodes' degrees.
    pub degree: DegreeStatistics,
    first_edges: Vec<[Cow<'a, str>; 2]>,
    notes: &'a [String],
}

/// A summary of the degrees. All are 0 in a network without nodes.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct DegreeStatistics {
    /// The lowest.
    pub min: usize,
    /// The median.
    pub median: f64,
    /// The mean.
    pub mean: f64,
    /// The highest.
    pub max: usize,
}

impl<'a> NetworkDocument<'a> {
    /// Counts the components and the degrees of `network`.
    pub fn new(network: &'a Network) -> Self {
        let (graph, sizes) = (&network.graph, network.graph.component_sizes());
        let (nodes, edges) = (graph.num_nodes(), graph.num_edges());
        let mut degrees: Vec<usize> = graph.nodes().map(|node| graph.degree(node)).collect();
        degrees.sort_unstable();
        let (degree, last) = (|place: usize| degrees.get(place).copied().unwrap_or(0), nodes.saturating_sub(1));
        Self {
            format_version: FORMAT_VERSION,
            format: network.format,
            nodes,
            edges,
            self_loops: network.self_loops,
            repeated_edges: network.repeated_edges,
            components: sizes.len(),
            lcc: sizes.first().copied().unwrap_or(0),
            isolated_nodes: degrees.partition_point(|&degree| degree == 0),
            degree: DegreeStatistics {
                min: degree(0),
                median: (degree(last / 2) + degree(nodes / 2)) as f64 / 2.0,
                mean: 2.0 * edges as f64 / nodes.max(1) as f64,
                max: degree(last),
            },
            first_edges: network
                .first_edges()
                .iter()
                .map(|&(a, b)| [a, b].map(|end| network.labels.get(end)))
                .collect(),
            notes: &network.notes,
        }
    }
}
