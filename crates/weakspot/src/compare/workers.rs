//! Running a study's tasks in other processes. This is no part of the stable interface.

use super::schedule::{Prepared, Schedule};
pub use super::trial::{Outcome, Record, Task};
use super::{Comparison, Study};
use crate::{Graph, Observer, Progress, Result, Stakes};

/// A graph with all the tasks on it, so that the graph need be sent only once.
pub struct Batch<'a> {
    /// The graph.
    pub graph: &'a Graph,
    /// Its stakes.
    pub stakes: &'a Stakes,
    /// The tasks, each of which is small.
    pub tasks: Vec<Task>,
}

/// Takes the positions of a batch and of one of its tasks, and that task's outcome.
pub type OnOutcome<'a> = &'a mut dyn FnMut(usize, usize, Outcome) -> Result<()>;

/// Other processes that run the same version of weakspot.
pub trait Workers {
    /// Has [`Task::run`] called for every task, and hands over the outcomes in any order.
    fn compare(&self, batches: Vec<Batch>, on_outcome: OnOutcome) -> Result<()>;
}

/// [`Study::run`], with the tasks done by `workers`. All the networks are in memory at once.
pub fn run(study: &Study, workers: &dyn Workers, observer: &dyn Observer) -> Result<Comparison> {
    let schedule = Schedule::new(study)?;
    let networks: Vec<_> = (0..study.subjects.len()).map(|subject| schedule.load(subject)).collect();
    let (mut finished, mut batches, mut pending) = (Vec::new(), Vec::new(), Vec::new());
    for (subject, loaded) in networks.iter().enumerate() {
        let (mut tasks, mut trials) = (Vec::new(), Vec::new());
        for trial in schedule.trials_on(subject) {
            match schedule.prepare(trial, loaded)? {
                Prepared::Known(known) => finished.push(known),
                Prepared::Due(trial, task, _) => {
                    tasks.push(*task);
                    trials.push(trial);
                }
            }
        }
        if let Some(loaded) = loaded.as_ref().ok().filter(|_| !tasks.is_empty()) {
            batches.push(Batch { graph: loaded.graph(), stakes: &loaded.stakes, tasks });
            pending.push(trials);
        }
    }
    let total = schedule.num_trials();
    workers.compare(batches, &mut |batch, task, outcome| {
        finished.push(schedule.finish(&pending[batch][task], outcome)?);
        Progress::new("comparing", finished.len(), total).report(observer)
    })?;
    Ok(Comparison::new(study, finished))
}
