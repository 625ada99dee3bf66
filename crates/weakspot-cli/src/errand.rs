//! Pieces of a study, packed for another process that runs the same version.

use crate::commands::Task;
use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use weakspot::{Graph, Observer, Stakes};
use weakspot_train::{Recipe, TrainingSet, ValidationSet, transport};

/// Graphs, and all the errands on them, so that the graphs need travel only once.
pub struct Parcel {
    /// The graphs.
    pub graphs: Vec<u8>,
    /// Each is small.
    pub errands: Vec<Vec<u8>>,
}

#[derive(Serialize, serde::Deserialize)]
pub(crate) enum Errand {
    /// On a graph and its stakes.
    Compare(Box<Task>),
    /// On training sets, of which it names one, and a validation set.
    Train(Recipe, usize),
}

pub(crate) fn pack(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok(rmp_serde::to_vec_named(value)?)
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    rmp_serde::from_slice(bytes).context("a message between workers is damaged")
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
