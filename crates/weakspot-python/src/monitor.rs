//! A monitor that outlives each call.

use crate::call::{Call, Caller, Event, Networks, locked};
use anyhow::Result;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::sync::{Arc, Mutex};
use weakspot::{Node, warning};
use weakspot_cli::embedded;

/// Calls on it take turns.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Watch(Arc<Mutex<embedded::Watch>>);

impl Watch {
    fn start(
        &self,
        work: impl FnOnce(&mut embedded::Watch, &Caller) -> Result<Event> + Send + 'static,
    ) -> PyResult<Call> {
        let watch = self.0.clone();
        Call::start(Networks::new(), false, move |caller| work(&mut locked(&watch), caller))
    }
}

#[pymethods]
impl Watch {
    /// Ends with the notes as an `Answer`, and a `Watch`.
    #[staticmethod]
    fn open(arguments: Vec<OsString>, networks: Networks) -> PyResult<Call> {
        Call::start(networks, false, move |caller| {
            let (answer, watch) = embedded::Watch::open(&arguments, caller)?;
            Ok(Event::Watch((answer.into(), Self(Arc::new(watch.into())))))
        })
    }

    /// Fails or repairs `nodes` in turn. Ends with an empty text.
    fn apply(&self, nodes: Vec<Node>, are_repairs: bool, stop_on_alert: bool) -> PyResult<Call> {
        let event = if are_repairs { warning::Event::Repair } else { warning::Event::Fail };
        let events: Vec<_> = nodes.into_iter().map(event).collect();
        self.start(move |watch, caller| {
            watch.apply(&events, stop_on_alert, caller).map(|()| Event::Text(String::new()))
        })
    }

    /// The readings from step `first` on, as JSON.
    fn readings(&self, python: Python, first: usize) -> PyResult<String> {
        python.detach(|| locked(&self.0).readings(first)).map_err(crate::failure::raised)
    }

    /// Ends with an `Answer` for the whole sequence.
    fn answer(&self, arguments: Vec<OsString>, shown: Vec<String>) -> PyResult<Call> {
        self.start(move |watch, caller| Ok(Event::Answer(watch.answer(&arguments, &shown, caller)?.into())))
    }
}
