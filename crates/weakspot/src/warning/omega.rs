//! The early-warning signal of Grassia, De Domenico and Mangioni, Nat. Commun. 12, 5190 (2021).

use super::Event;
use crate::dismantle::pipeline::{Solution, solve};
use crate::gat::{Model, portfolio};
use crate::{Curve, Graph, Method, Node, Observer, Options, Result, Target};

/// As many built-in models are tried as this many edges cover, so a huge network gets only the best one.
const PORTFOLIO_EDGES: usize = 2_000_000;

/// Each `p` is summed as a whole number of these, so a repair undoes a failure exactly.
const UNIT: f64 = 1.0 / (1u128 << 90) as f64;

/// Probabilities that span less than this share of the highest differ only by rounding, as on a regular graph.
const LEAST_SPREAD: f64 = 1e-5;

/// The sum of `p` over the failed nodes, as a share of its sum over the nodes that GDM removes up
/// to the SLCC peak, and at most 1. Each event takes `O(1)`.
pub(super) struct Omega {
    pub(super) model: String,
    pub(super) reference_removals: usize,
    p: Vec<f64>,
    damage: u128,
    tolerance: u128,
}

impl Omega {
    /// Uses whichever of `models`, or of the built-in ones, dismantles `graph` with the lowest AUC.
    pub(super) fn new(graph: &Graph, models: &[Model], observer: &dyn Observer) -> Result<Self> {
        let affordable = (PORTFOLIO_EDGES / graph.num_edges().max(1)).clamp(1, portfolio().len());
        let models = if models.is_empty() { &portfolio()[..affordable] } else { models };
        let mut options = Options { method: Method::Gdm, models: models.to_vec(), ..Options::default() };
        if !options.problem(graph)?.is_above_target() {
            options.target = Target::Size(1);
        }
        let Solution { proposal, attack } = solve(&options.problem(graph)?, &options, observer)?;
        let curve = Curve::trace(graph, attack.removals);
        // A network that only shrinks, as a clique does, tolerates all of the removals.
        let peak = curve.slcc_peak().filter(|&(_, size)| size > curve.initial_slcc);
        let reference = &curve.removals[..peak.map_or(curve.removals.len(), |(step, _)| step)];
        let mut omega = Self {
            model: proposal.model.unwrap_or_default(),
            reference_removals: reference.len(),
            p: stretched_probabilities(proposal.answer.into_scores(graph.num_nodes())),
            damage: 0,
            tolerance: 0,
        };
        omega.tolerance = reference.iter().map(|&node| omega.units(node)).sum();
        Ok(omega)
    }

    pub(super) fn p(&self, node: Node) -> f64 {
        self.p[node as usize]
    }

    fn units(&self, node: Node) -> u128 {
        ((self.p(node) / UNIT) as u128).max(1)
    }

    pub(super) fn apply(&mut self, event: Event) {
        match event {
            Event::Fail(node) => self.damage += self.units(node),
            Event::Repair(node) => self.damage -= self.units(node),
        }
    }

    pub(super) fn value(&self) -> f64 {
        if self.damage >= self.tolerance { 1.0 } else { self.damage as f64 / self.tolerance as f64 }
    }
}

/// The sigmoid of each logit, rescaled to run from 0 to 1 over the network.
///
/// In a dense network most nodes belong to some optimal dismantling, so even the most harmless has
/// a high probability. Left in, that floor would make Omega a mere count of failures.
fn stretched_probabilities(mut values: Vec<f64>) -> Vec<f64> {
    values.iter_mut().for_each(|value| *value = 1.0 / (1.0 + (-*value).exp()));
    let (least, most) = values.iter().fold((1.0f64, 0.0f64), |(least, most), &p| (least.min(p), most.max(p)));
    if most - least > LEAST_SPREAD * most {
        values.iter_mut().for_each(|p| *p = (*p - least) / (most - least));
    }
    values
}
