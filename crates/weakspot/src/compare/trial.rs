//! One run of one method on one graph.

use crate::chart::{Point, thinned};
use crate::result::Course;
use serde::{Deserialize, Serialize};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use weakspot::{Error, Graph, Node, Observer, Options, Stakes};

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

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
}

/// A run that finished.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Run {
    /// The release of weakspot that made it.
    #[serde(default = "legacy_version")]
    pub(super) version: String,
    pub(super) measures: Measures,
    /// The largest component as a percentage, thinned, for charts.
    #[serde(default)]
    pub(super) curve: Vec<Point>,
}

fn legacy_version() -> String {
    super::legacy::VERSION.into()
}

/// A run, or why there is none.
pub(super) type Outcome = Result<Run, String>;

/// All that decides a run, but for its graph and stakes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    pub(super) options: Options,
    /// To replay instead of the options' method, and the seconds that it took to find.
    pub(super) order: Option<(Vec<Node>, f64)>,
    pub(super) is_rewired: bool,
    pub(super) with_robustness: bool,
    pub(super) timeout: Option<Duration>,
}

/// Passes on cancellation, and adds its own.
struct Deadline<'a>(Option<Instant>, &'a dyn Observer);

impl Observer for Deadline<'_> {
    fn is_cancelled(&self) -> bool {
        self.1.is_cancelled() || self.0.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

impl Task {
    /// The graph to run on, if that is not `graph` itself.
    pub(super) fn rewiring(&self, graph: &Graph) -> Option<Graph> {
        self.is_rewired.then(|| weakspot::generate::rewired(graph, self.options.seed))
    }

    /// Whatever goes wrong stays in the outcome, so that the other runs go on.
    pub(crate) fn run(&self, graph: &Graph, stakes: &Stakes, observer: &dyn Observer) -> Result<Run, String> {
        let (rewired, mut options) = (self.rewiring(graph), self.options.clone());
        options.stakes = stakes.clone();
        match catch_unwind(AssertUnwindSafe(|| self.measure(rewired.as_ref().unwrap_or(graph), &options, observer))) {
            Ok(Ok(run)) => Ok(run),
            Ok(Err(Error::Cancelled)) => {
                Err(format!("timed out after {} s", self.timeout.unwrap_or_default().as_secs_f64()))
            }
            Ok(Err(error)) => Err(error.to_string()),
            Err(_) => Err("internal error".into()),
        }
    }

    fn measure(&self, graph: &Graph, options: &Options, observer: &dyn Observer) -> weakspot::Result<Run> {
        let began = Instant::now();
        let deadline = Deadline(self.timeout.map(|timeout| began + timeout), observer);
        let (result, earlier) = match &self.order {
            Some((order, seconds)) => (weakspot::evaluate(graph, order, options)?, *seconds),
            None => (weakspot::dismantle(graph, options, &deadline)?, 0.0),
        };
        let seconds = earlier + began.elapsed().as_secs_f64();
        let robustness = self.with_robustness.then(|| match &self.order {
            Some((order, _)) => weakspot::evaluate_robustness(graph, order, options),
            None => weakspot::robustness(graph, options, &deadline),
        });
        let robustness = robustness.transpose()?;
        // A cancelled optimiser still answers, but not with the result that was asked for.
        if deadline.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let (curve, course) = (&result.curve, Course::new(&result, &options.stakes));
        let (slcc_peak_step, slcc_peak) = curve.slcc_peak().unwrap_or((0, curve.initial_slcc));
        let measures = Measures {
            auc: result.auc(),
            cost: result.account.as_ref().map(|_| course.x[course.steps()]),
            final_lcc: result.account.as_ref().map(|_| course.lcc(course.steps())),
            removals: curve.removals.len(),
            slcc_peak,
            slcc_peak_step,
            robustness,
            seconds,
        };
        Ok(Run { version: VERSION.into(), measures, curve: thinned(&course.points(0), CURVE_BUCKETS) })
    }
}
