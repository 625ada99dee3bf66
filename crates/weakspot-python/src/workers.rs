//! Pieces of a study, packed for another process that runs the same version.

use super::compare::Task;
use crate::console::{pack, unpack};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use weakspot::{Graph, Observer, Stakes};
use weakspot_train::{Recipe, TrainingSet, ValidationSet, transport};

#[derive(Serialize, Deserialize)]
pub(crate) enum Errand {
    /// On a graph and its stakes.
    Compare(Box<Task>),
    /// On training sets, of which it names one, and a validation set.
    Train(Recipe, usize),
}

/// The answer to one `errand` of the parcel that holds `graphs`.
pub fn perform(graphs: &[u8], errand: &[u8], observer: &dyn Observer) -> Result<Vec<u8>> {
    match unpack(errand)? {
        Errand::Compare(task) => {
            let (graph, stakes): (Graph, Stakes) = unpack(graphs)?;
            pack(&task.run(&graph, &stakes, observer))
        }
        Errand::Train(recipe, set) => {
            let (sets, validation): (Vec<TrainingSet>, ValidationSet) = unpack(graphs)?;
            pack(&transport::Trained::new(&recipe, sets.get(set).context("no such set")?, &validation, observer)?)
        }
    }
}
