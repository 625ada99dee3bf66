//! One run of one method on one graph.

use crate::chart::{Point, thinned};
use crate::course::Course;
use serde::{Deserialize, Serialize};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use weakspot::{Error, Graph, Observer, Options};

const CURVE_BUCKETS: usize = 100;

/// What a run measures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Measures {
    pub(super) auc: f64,
    pub(super) removals: usize,
    pub(super) slcc_peak: u32,
    pub(super) slcc_peak_step: usize,
    pub(super) robustness: Option<f64>,
    /// With stakes: what the removals cost, and the size or weight of the largest component that they leave.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) cost: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) final_lcc: Option<f64>,
    /// Reading the file and measuring R are not counted.
    pub(super) seconds: f64,
    /// The largest component as a percentage, thinned. Only charts and the journal take it.
    #[serde(skip)]
    pub(super) curve: Vec<Point>,
}

/// Measures, or why there are none.
pub(super) type Outcome = Result<Measures, String>;

struct Deadline(Option<Instant>);

impl Observer for Deadline {
    fn is_cancelled(&self) -> bool {
        self.0.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Whatever goes wrong stays in the outcome, so that the other runs go on.
pub(super) fn run(graph: &Graph, options: &Options, with_robustness: bool, timeout: Option<Duration>) -> Outcome {
    let began = Instant::now();
    let deadline = Deadline(timeout.map(|timeout| began + timeout));
    let measure = || {
        let result = weakspot::dismantle(graph, options, &deadline)?;
        let seconds = began.elapsed().as_secs_f64();
        let robustness = with_robustness.then(|| weakspot::robustness(graph, options, &deadline)).transpose()?;
        // A cancelled optimiser still answers, but not with the result that was asked for.
        if deadline.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let (curve, course) = (&result.curve, Course::new(&result, &options.stakes));
        let (slcc_peak_step, slcc_peak) = curve.slcc_peak().unwrap_or((0, curve.initial_slcc));
        Ok(Measures {
            auc: result.auc(),
            cost: result.account.as_ref().map(|_| course.x[course.steps()]),
            final_lcc: result.account.as_ref().map(|_| course.lcc(course.steps())),
            removals: curve.removals.len(),
            slcc_peak,
            slcc_peak_step,
            robustness,
            seconds,
            curve: thinned(&course.points(0), CURVE_BUCKETS),
        })
    };
    match catch_unwind(AssertUnwindSafe(measure)) {
        Ok(Ok(measures)) => Ok(measures),
        Ok(Err(Error::Cancelled)) => Err(format!("timed out after {} s", timeout.unwrap_or_default().as_secs_f64())),
        Ok(Err(error)) => Err(error.to_string()),
        Err(_) => Err("internal error".into()),
    }
}
