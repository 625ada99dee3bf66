//! A dismantling in the terms that its stakes call for: nodes or edges, counts or weights, steps or cost.

use crate::chart::Point;
use serde::Serialize;
use std::borrow::Cow;
use std::fmt;
use weakspot::io::Network;
use weakspot::{Cost, Dismantling, Graph, Node, Removal, Stakes};

/// Both lists start with the intact graph.
pub(crate) struct Course {
    /// The cost spent, or else the number of removals.
    pub(crate) x: Vec<f64>,
    /// The two largest components, by weight if there are weights.
    pub(crate) sizes: Vec<[f64; 2]>,
    pub(crate) total: f64,
    pub(crate) target: f64,
    pub(crate) terms: Terms,
}

/// The words for what is counted.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub(crate) has_costs: bool,
    pub(crate) has_weights: bool,
    pub(crate) removes_edges: bool,
}

impl Terms {
    pub(crate) fn of(stakes: &Stakes) -> Self {
        Self {
            has_costs: stakes.cost != Cost::Unit,
            has_weights: stakes.weights.is_some(),
            removes_edges: stakes.remove == Removal::Edges,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        if self.removes_edges { "edge" } else { "node" }
    }

    pub(crate) fn x_label(self) -> &'static str {
        match self {
            Self { has_costs: true, .. } => "Cost spent",
            Self { removes_edges: true, .. } => "Edges removed",
            _ => "Nodes removed",
        }
    }

    /// What a component's size is a share of.
    pub(crate) fn whole(self) -> &'static str {
        if self.has_weights { "all weight" } else { "all nodes" }
    }
}

impl Course {
    pub(crate) fn new(result: &Dismantling, stakes: &Stakes) -> Self {
        let (curve, terms) = (&result.curve, Terms::of(stakes));
        let Some(account) = &result.account else {
            let later = curve.lcc.iter().zip(&curve.slcc).map(|(&lcc, &slcc)| [lcc, slcc]);
            let sizes = [[curve.initial_lcc, curve.initial_slcc]]
                .into_iter()
                .chain(later)
                .map(|sizes| sizes.map(f64::from))
                .collect();
            let x = (0..=curve.removals.len()).map(|step| step as f64).collect();
            return Self { x, sizes, total: curve.num_nodes as f64, target: result.target_size as f64, terms };
        };
        let sizes = account.lcc.iter().zip(&account.slcc).map(|(&lcc, &slcc)| [lcc, slcc]).collect();
        Self { x: account.spent.clone(), sizes, total: account.total_weight, target: account.target, terms }
    }

    pub(crate) fn steps(&self) -> usize {
        self.x.len() - 1
    }

    pub(crate) fn lcc(&self, step: usize) -> f64 {
        self.sizes[step][0]
    }

    /// The first step after which the largest component is at most half of what it was.
    pub(crate) fn halving(&self) -> Option<usize> {
        (1..=self.steps()).find(|&step| self.lcc(step) <= self.lcc(0) / 2.0)
    }

    /// The curve of the largest component (0) or the second (1), in per cent. Over cost it is a staircase.
    pub(crate) fn points(&self, rank: usize) -> Vec<Point> {
        let point = |step: usize, size_at: usize| [self.x[step], 100.0 * self.sizes[size_at][rank] / self.total];
        let corner =
            |step: usize| step.checked_sub(1).filter(|_| self.terms.has_costs).map(|before| point(step, before));
        (0..=self.steps()).flat_map(|step| corner(step).into_iter().chain([point(step, step)])).collect()
    }
}

/// What a removal is called: a node's label, or those of an edge's ends.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Name<'a> {
    Node(Cow<'a, str>),
    Edge([Cow<'a, str>; 2]),
}

impl<'a> Name<'a> {
    pub(crate) fn of_link(network: &'a Network, (a, b): (Node, Node)) -> Self {
        Self::Edge([a, b].map(|end| network.labels.get(end)))
    }

    pub(crate) fn of_all(network: &'a Network, removals: &[Node], terms: Terms) -> Vec<Self> {
        let edges: Vec<_> = if terms.removes_edges { network.graph.edges().collect() } else { Vec::new() };
        let name = |&removal: &Node| match edges.get(removal as usize) {
            Some(&edge) => Self::of_link(network, edge),
            None => Self::Node(network.labels.get(removal)),
        };
        removals.iter().map(name).collect()
    }

    pub(crate) fn labels(&self) -> &[Cow<'a, str>] {
        match self {
            Self::Node(label) => std::slice::from_ref(label),
            Self::Edge(ends) => ends,
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.labels().join(" – "))
    }
}

/// Each node's component once the `removals` are gone, as [`Graph::components_without`] numbers them.
pub(crate) fn components_after(graph: &Graph, removals: &[Node], removes_edges: bool) -> Vec<Option<u32>> {
    if !removes_edges {
        return graph.components_without(removals);
    }
    let mut edges: Vec<_> = graph.edges().collect();
    // A loop is dropped when the graph is built.
    removals.iter().for_each(|&place| edges[place as usize] = (0, 0));
    Graph::from_edges(graph.num_nodes(), &edges).expect("the edges come from a graph").components_without(&[])
}
