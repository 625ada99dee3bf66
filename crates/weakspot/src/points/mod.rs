//! A dismantling's curve as points to draw, in the units that its stakes call for.
//!
//! Comparisons store these points and the front ends draw them. This is no part of the stable interface.

mod thin;

pub use thin::thinned;

use crate::{Cost, Dismantling, Removal, Stakes};

/// A point's x and y.
pub type Point = [f64; 2];

/// A curve over the removals. Each list starts with the intact graph.
pub struct CurvePoints {
    /// The cost spent, or else the number of removals.
    pub x: Vec<f64>,
    /// The two largest components, by weight if there are weights.
    pub sizes: Vec<[f64; 2]>,
    /// What the sizes are shares of.
    pub total: f64,
    /// The size that the run had to reach.
    pub target: f64,
    /// What these numbers count.
    pub units: Units,
}

/// What the two axes count.
#[derive(Clone, Copy)]
pub struct Units {
    /// Whether removals differ in cost.
    pub has_costs: bool,
    /// Whether nodes differ in weight.
    pub has_weights: bool,
    /// Whether edges fail rather than nodes.
    pub removes_edges: bool,
}

impl Units {
    pub fn of(stakes: &Stakes) -> Self {
        Self {
            has_costs: stakes.cost != Cost::Unit,
            has_weights: stakes.weights.is_some(),
            removes_edges: stakes.remove == Removal::Edges,
        }
    }

    pub fn noun(self) -> &'static str {
        if self.removes_edges { "edge" } else { "node" }
    }

    pub fn x_label(self) -> &'static str {
        match self {
            Self { has_costs: true, .. } => "Cost spent",
            Self { removes_edges: true, .. } => "Edges removed",
            _ => "Nodes removed",
        }
    }

    /// What a component's size is a share of.
    pub fn whole(self) -> &'static str {
        if self.has_weights { "all weight" } else { "all nodes" }
    }
}

impl CurvePoints {
    pub fn new(result: &Dismantling, stakes: &Stakes) -> Self {
        let (curve, units) = (&result.curve, Units::of(stakes));
        let Some(account) = &result.account else {
            let later = curve.lcc.iter().zip(&curve.slcc).map(|(&lcc, &slcc)| [lcc, slcc]);
            let sizes = [[curve.initial_lcc, curve.initial_slcc]]
                .into_iter()
                .chain(later)
                .map(|sizes| sizes.map(f64::from))
                .collect();
            let x = (0..=curve.removals.len()).map(|step| step as f64).collect();
            return Self { x, sizes, total: curve.num_nodes as f64, target: result.target_size as f64, units };
        };
        let sizes = account.lcc.iter().zip(&account.slcc).map(|(&lcc, &slcc)| [lcc, slcc]).collect();
        Self { x: account.spent.clone(), sizes, total: account.total_weight, target: account.target, units }
    }

    pub fn steps(&self) -> usize {
        self.x.len() - 1
    }

    pub fn lcc(&self, step: usize) -> f64 {
        self.sizes[step][0]
    }

    /// The first step after which the largest component is at most half of what it was.
    pub fn halving(&self) -> Option<usize> {
        (1..=self.steps()).find(|&step| self.lcc(step) <= self.lcc(0) / 2.0)
    }

    /// The curve of the largest component (0) or the second (1), in per cent. Over cost it is a staircase.
    pub fn points(&self, rank: usize) -> Vec<Point> {
        let point = |step: usize, size_at: usize| [self.x[step], 100.0 * self.sizes[size_at][rank] / self.total];
        let corner =
            |step: usize| step.checked_sub(1).filter(|_| self.units.has_costs).map(|before| point(step, before));
        (0..=self.steps()).flat_map(|step| corner(step).into_iter().chain([point(step, step)])).collect()
    }
}
