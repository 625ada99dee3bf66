//! Work on a thread of its own, which Python waits for.
//!
//! That thread never takes the GIL. What it needs from Python it asks for by an event, so that signals are heard,
//! and users' functions run, on the caller's thread.

use crate::failure::raised;
use crate::network::{Network, ends_of, nodes_in};
use crate::watch::Watch;
use anyhow::Result;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use weakspot::{Graph, Node, Observer, Progress};
use weakspot_cli::embedded::{self, Done, Host, Parcel};

/// How soon cancellation is noticed while waiting for Python.
const POLL: Duration = Duration::from_millis(50);

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A result in every form.
#[pyclass(module = "weakspot._native", frozen, get_all)]
pub(crate) struct Answer {
    json: String,
    summary: String,
    charts: String,
    figure: String,
    notes: Vec<String>,
    errors: Vec<String>,
}

impl From<embedded::Answer> for Answer {
    fn from(embedded::Answer { json, summary, charts, figure, notes, errors }: embedded::Answer) -> Self {
        Self { json, summary, charts, figure, notes, errors }
    }
}

/// Warns of work that is about to begin.
#[pyclass(module = "weakspot._native", frozen, get_all)]
pub(crate) struct Caution {
    text: String,
}

/// Asks for the order that a user's method gives.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Question {
    #[pyo3(get)]
    method: String,
    #[pyo3(get)]
    network: OsString,
    /// The edges to use instead of the network's own.
    #[pyo3(get)]
    rewired: Option<Vec<u8>>,
    replies: Sender<(Vec<Node>, f64)>,
}

#[pymethods]
impl Question {
    fn reply(&self, order: &[u8], seconds: f64) {
        // Nobody listens only if the call was cancelled.
        let _ = self.replies.send((nodes_in(order).collect(), seconds));
    }
}

/// Asks for errands to be performed.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Batch {
    parcels: Mutex<Vec<Parcel>>,
    replies: Sender<(usize, usize, Vec<u8>)>,
}

#[pymethods]
impl Batch {
    /// The graphs and the errands of each parcel. They are given up, so as not to be held twice.
    fn take(&self) -> Vec<(Vec<u8>, Vec<Vec<u8>>)> {
        locked(&self.parcels).drain(..).map(|parcel| (parcel.graphs, parcel.errands)).collect()
    }

    fn reply(&self, parcel: usize, errand: usize, answer: &[u8]) {
        let _ = self.replies.send((parcel, errand, answer.to_vec()));
    }
}

/// Why a wait ends.
#[derive(IntoPyObject)]
pub(crate) enum Event {
    Caution(Caution),
    Question(Question),
    Batch(Batch),
    Answer(Answer),
    Network(Network),
    Watch((Answer, Watch)),
    Bytes(Vec<u8>),
    Text(String),
}

#[derive(Default)]
struct Signals {
    is_cancelled: AtomicBool,
    progress: Mutex<Option<(String, u64, u64)>>,
}

/// Python, as the working thread sees it.
pub(crate) struct Caller {
    networks: Networks,
    has_workers: bool,
    signals: Arc<Signals>,
    events: Sender<Result<Event>>,
}

pub(crate) type Networks = HashMap<PathBuf, Py<Network>>;

impl Caller {
    fn await_reply<T>(&self, replies: &Receiver<T>) -> Result<T> {
        loop {
            match replies.recv_timeout(POLL) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Timeout) if !self.is_cancelled() => {}
                Err(_) => return Err(weakspot::Error::Cancelled.into()),
            }
        }
    }

    fn ask(&self, event: Event) {
        // If nobody listens, the event is dropped, and waiting for its reply fails.
        let _ = self.events.send(Ok(event));
    }
}

impl Observer for Caller {
    fn progress(&self, progress: Progress<'_>) {
        *locked(&self.signals.progress) = Some((progress.stage.to_owned(), progress.done, progress.total));
    }

    fn is_cancelled(&self) -> bool {
        self.signals.is_cancelled.load(Relaxed)
    }
}

impl Host for Caller {
    fn network(&self, name: &Path) -> Option<Arc<weakspot::io::Network>> {
        self.networks.get(name).map(|network| network.get().0.clone())
    }

    fn order(&self, method: &str, network: &Path, rewired: Option<&Graph>) -> Result<(Vec<Node>, f64)> {
        let (replies, inbox) = channel();
        let (method, network, rewired) = (method.to_owned(), network.into(), rewired.map(ends_of));
        self.ask(Event::Question(Question { method, network, rewired, replies }));
        self.await_reply(&inbox)
    }

    fn warn(&self, text: &str) {
        self.ask(Event::Caution(Caution { text: text.to_owned() }));
    }

    fn has_workers(&self) -> bool {
        self.has_workers
    }

    fn distribute(&self, parcels: Vec<Parcel>, done: Done) -> Result<()> {
        let ((replies, inbox), count) = (channel(), parcels.iter().map(|parcel| parcel.errands.len()).sum());
        self.ask(Event::Batch(Batch { parcels: parcels.into(), replies }));
        (0..count).try_for_each(|_| {
            self.await_reply(&inbox).and_then(|(parcel, errand, answer)| done(parcel, errand, &answer))
        })
    }
}

/// Work that has been started.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Call {
    signals: Arc<Signals>,
    events: Mutex<Receiver<Result<Event>>>,
}

impl Call {
    pub(crate) fn start(
        networks: Networks,
        has_workers: bool,
        work: impl FnOnce(&Caller) -> Result<Event> + Send + 'static,
    ) -> PyResult<Self> {
        let ((events, inbox), signals) = (channel(), Arc::<Signals>::default());
        let caller = Caller { networks, has_workers, signals: signals.clone(), events };
        std::thread::Builder::new().spawn(move || drop(caller.events.send(work(&caller))))?;
        Ok(Self { signals, events: inbox.into() })
    }
}

#[pymethods]
impl Call {
    /// Runs a command. It ends with an `Answer`.
    #[staticmethod]
    fn command(arguments: Vec<OsString>, shown: Vec<String>, networks: Networks, has_workers: bool) -> PyResult<Self> {
        Self::start(networks, has_workers, move |caller| {
            Ok(Event::Answer(embedded::run(&arguments, &shown, caller)?.into()))
        })
    }

    /// Reads a file. It ends with a `Network`.
    #[staticmethod]
    fn read(arguments: Vec<OsString>) -> PyResult<Self> {
        Self::start(Networks::new(), false, move |_| Ok(Event::Network(Network(embedded::read(&arguments)?.into()))))
    }

    /// Performs an errand on one thread. It ends with bytes.
    #[staticmethod]
    fn perform(graphs: &Bound<PyBytes>, errand: Vec<u8>) -> PyResult<Self> {
        let graphs = pyo3::pybacked::PyBackedBytes::from(graphs.clone());
        Self::start(Networks::new(), false, move |caller| {
            let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
            Ok(Event::Bytes(alone.install(|| embedded::perform(&graphs, &errand, caller))?))
        })
    }

    /// The next request, or the end, or `None` after `seconds` without either.
    fn wait(&self, python: Python, seconds: f64) -> PyResult<Py<PyAny>> {
        match python.detach(|| locked(&self.events).recv_timeout(Duration::from_secs_f64(seconds))) {
            Ok(event) => event.map_err(raised)?.into_py_any(python),
            Err(RecvTimeoutError::Timeout) => Ok(python.None()),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err("internal error in weakspot")),
        }
    }

    /// The stage, and how many of its units are done, if that is news.
    fn progress(&self) -> Option<(String, u64, u64)> {
        locked(&self.signals.progress).take()
    }

    fn cancel(&self) {
        self.signals.is_cancelled.store(true, Relaxed);
    }
}
