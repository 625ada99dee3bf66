//! The computations that several features have in common.

use super::{Feature, articulation, clustering, coreness, currents, trial};
use crate::{Graph, Observer, Result};

const DEGREE_TRIAL: [Feature; 4] =
    [Feature::DegreeTrialSize, Feature::DegreeTrialDrop, Feature::DegreeTrialAround, Feature::DegreeTrialJoins];
pub(super) const CURRENT_TRIAL: [Feature; 4] =
    [Feature::CurrentTrialSize, Feature::CurrentTrialDrop, Feature::CurrentTrialAround, Feature::CurrentTrialJoins];

/// What features derive from. A part that none of them needs is empty.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) clustering: Vec<f32>,
    pub(super) coreness: Vec<u32>,
    pub(super) cut_off: Vec<u32>,
    pub(super) currents: Vec<currents::Current>,
    /// By degree, and by current.
    pub(super) trials: [Vec<trial::Part>; 2],
}

impl Shared {
    pub(super) fn compute(graph: &Graph, features: &[Feature], observer: &dyn Observer) -> Result<Self> {
        use Feature::*;
        let needs = |users: &[Feature]| users.iter().any(|user| features.contains(user));
        let mut shared = Self::default();
        let Self { clustering, coreness: cores, cut_off, currents, trials: [by_degree, by_current] } = &mut shared;
        // Most of these are serial, so they run beside each other and beside the parallel ones.
        rayon::scope(|scope| -> Result<()> {
            if needs(&[Coreness, LogCoreness, CoreDegree]) {
                scope.spawn(|_| *cores = coreness(graph));
            }
            if needs(&[CutOff]) {
                scope.spawn(|_| *cut_off = articulation::cut_off(graph));
            }
            if needs(&DEGREE_TRIAL) {
                scope.spawn(|_| {
                    *by_degree = trial::trial(graph, graph.nodes().map(|node| graph.degree(node) as f64).collect())
                });
            }
            if needs(&[Clustering, Brokerage]) {
                *clustering = clustering::clustering(graph);
            }
            if needs(&[Current, PeakCurrent]) || needs(&CURRENT_TRIAL) {
                *currents = currents::currents(graph, observer)?;
            }
            if needs(&CURRENT_TRIAL) {
                *by_current = trial::trial(graph, currents.iter().map(|current| current.total.into()).collect());
            }
            Ok(())
        })?;
        Ok(shared)
    }
}
