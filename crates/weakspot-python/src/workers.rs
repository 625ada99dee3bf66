//! The tasks of a study, serialised for Python's executors. Their workers run the same version of weakspot.

use crate::call::{Call, CallOptions, Caller, Event, locked};
use crate::errors::Result;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::Mutex;
use std::sync::mpsc::{Sender, channel};
use weakspot::compare::workers as compare;
use weakspot::{Error, Graph, Stakes};
use weakspot_train::{Recipe, TrainingSet, ValidationSet, transport as train};

#[derive(Serialize, Deserialize)]
enum Task {
    /// One run, whose batch holds a graph and its stakes.
    Compare(Box<compare::Task>),
    /// One model and the position of its training set. The batch holds the training sets and the validation set.
    Train(Recipe, usize),
}

/// Some serialised graphs, and the serialised tasks on them.
type Batch = (Vec<u8>, Vec<Vec<u8>>);

fn serialised(value: &impl Serialize) -> weakspot::Result<Vec<u8>> {
    rmp_serde::to_vec_named(value).map_err(|cause| Error::Invalid(cause.to_string()))
}

fn deserialised<T: DeserializeOwned>(bytes: &[u8]) -> weakspot::Result<T> {
    rmp_serde::from_slice(bytes)
        .map_err(|cause| Error::Invalid(format!("a message between workers is damaged: {cause}")))
}

fn batch(graphs: &impl Serialize, tasks: impl Iterator<Item = Task>) -> weakspot::Result<Batch> {
    Ok((serialised(graphs)?, tasks.map(|task| serialised(&task)).collect::<weakspot::Result<_>>()?))
}

/// A request for tasks to be run.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Batches {
    batches: Mutex<Vec<Batch>>,
    replies: Sender<(usize, usize, Vec<u8>)>,
}

#[pymethods]
impl Batches {
    /// The graphs and the tasks of each batch. They are moved out, so that they are not held twice.
    fn take(&self) -> Vec<Batch> {
        std::mem::take(&mut locked(&self.batches))
    }

    fn reply(&self, batch: usize, task: usize, result: &[u8]) {
        // Sending fails only if the call was cancelled.
        let _ = self.replies.send((batch, task, result.to_vec()));
    }
}

impl Caller {
    /// Has Python run every task, and hands `on_result` the positions of each batch and task with its result.
    fn distribute<T: DeserializeOwned, E: From<Error>>(
        &self,
        batches: Vec<Batch>,
        mut on_result: impl FnMut(usize, usize, T) -> Result<(), E>,
    ) -> Result<(), E> {
        let ((replies, inbox), count) = (channel(), batches.iter().map(|(_, tasks)| tasks.len()).sum());
        self.ask(Event::Tasks(Batches { batches: batches.into(), replies }));
        (0..count).try_for_each(|_| {
            let (batch, task, result) = self.await_reply(&inbox)?;
            on_result(batch, task, deserialised(&result)?)
        })
    }
}

impl compare::Workers for Caller {
    fn compare(&self, batches: Vec<compare::Batch>, on_outcome: compare::OnOutcome) -> weakspot::Result<()> {
        let batches = batches.into_iter().map(|compare::Batch { graph, stakes, tasks }| {
            batch(&(graph, stakes), tasks.into_iter().map(|task| Task::Compare(task.into())))
        });
        self.distribute(batches.collect::<weakspot::Result<_>>()?, on_outcome)
    }
}

impl train::Workers for Caller {
    fn train(
        &self,
        sets: &[TrainingSet],
        validation: &ValidationSet,
        tasks: Vec<(Recipe, usize)>,
        on_trained: train::OnTrained,
    ) -> Result<()> {
        let batch = batch(&(sets, validation), tasks.into_iter().map(|(recipe, set)| Task::Train(recipe, set)))?;
        self.distribute(vec![batch], |_, task, trained| on_trained(task, trained))
    }
}

/// Runs one serialised task of a batch on one thread. The call ends with its serialised result.
#[pyfunction]
pub(crate) fn run_task(graphs: PyBackedBytes, task: PyBackedBytes) -> PyResult<Call> {
    CallOptions { threads: Some(1), is_quiet: true }.start(move |caller| {
        let result = match deserialised(&task)? {
            Task::Compare(task) => {
                let (graph, stakes): (Graph, Stakes) = deserialised(&graphs)?;
                serialised(&task.run(&graph, &stakes, caller))
            }
            Task::Train(recipe, set) => {
                let (sets, validation): (Vec<TrainingSet>, ValidationSet) = deserialised(&graphs)?;
                let set = sets.get(set).ok_or_else(|| Error::Invalid("the task names no set of its batch".into()))?;
                serialised(&train::Trained::new(&recipe, set, &validation, caller)?)
            }
        };
        Ok(Event::Bytes(result?))
    })
}
