//! Work on a thread of its own, which Python waits for.
//!
//! That thread never takes the GIL. It asks for what it needs from Python by an event, so that signals are heard,
//! and users' functions run, on the calling thread.

use crate::errors::{Result, exception};
use crate::keywords::Keywords;
use crate::monitor::Monitor;
use crate::network::{Network, ends_of, nodes_in};
use crate::ranked::Ranked;
use crate::workers::Batches;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use weakspot::compare::Ranker;
use weakspot::request::{FrontEnd, THREADS, with_threads};
use weakspot::{Graph, Node, Observer, Progress, Spelling};
use weakspot_report::{Export, Outputs, View};

/// Cancellation is noticed this soon while waiting for Python.
const POLL: Duration = Duration::from_millis(50);

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A result in every form that Python keeps.
#[pyclass(module = "weakspot._native", frozen, get_all)]
pub(crate) struct Output {
    pub(crate) json: String,
    summary: String,
    /// The charts' data as JSON, or empty if the result has no charts.
    charts: String,
    /// The same charts as one SVG.
    figure: String,
}

impl Output {
    pub(crate) fn of(view: &impl View) -> Self {
        Self::with(view, &Outputs::default())
    }

    /// That of a view that is also saved in the `outputs`.
    fn with(view: &impl View, outputs: &Outputs) -> Self {
        let text = |write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
            let mut bytes = Vec::new();
            write(&mut bytes).expect("writing to memory succeeds");
            String::from_utf8_lossy(&bytes).into_owned()
        };
        let (charts, figure) = view.figure().map(|figure| (figure.json(), figure.svg())).unwrap_or_default();
        let json = text(&|out| view.write_json(out));
        Self { json, summary: text(&|out| view.write_text(out, outputs.saved(), Spelling::Keywords)), charts, figure }
    }
}

/// A warning of slow work that is about to begin.
#[pyclass(module = "weakspot._native", frozen, get_all)]
pub(crate) struct SlowWork {
    text: String,
}

/// A request for the ranking that a user's own method gives.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct RankingRequest {
    #[pyo3(get)]
    method: String,
    /// The network's position in the comparison.
    #[pyo3(get)]
    network: usize,
    /// The edges to use instead of the network's own.
    #[pyo3(get)]
    rewired: Option<Vec<u8>>,
    replies: Sender<(Vec<Node>, Duration)>,
}

#[pymethods]
impl RankingRequest {
    fn reply(&self, order: &[u8], seconds: f64) {
        // Sending fails only if the call was cancelled.
        let _ =
            self.replies.send((nodes_in(order).collect(), Duration::try_from_secs_f64(seconds).unwrap_or_default()));
    }
}

/// Why a wait ends. The first three are requests, and any other is the end of the call.
#[derive(IntoPyObject)]
pub(crate) enum Event {
    SlowWork(SlowWork),
    Ranking(RankingRequest),
    Tasks(Batches),
    Output(Output),
    Ranked(Ranked),
    /// The result of training, with the file of each model.
    Trained((Output, Vec<Vec<u8>>)),
    Network(Network),
    Monitor(Monitor),
    Bytes(Vec<u8>),
    Count(usize),
}

/// What Python and the working thread both see.
#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    progress: Mutex<Option<(String, u64, u64)>>,
    notes: Mutex<Vec<String>>,
    errors: Mutex<Vec<String>>,
}

/// Python, as the working thread sees it.
pub(crate) struct Caller {
    is_quiet: bool,
    shared: Arc<Shared>,
    events: Sender<Result<Event>>,
}

impl Caller {
    pub(crate) fn await_reply<T>(&self, replies: &Receiver<T>) -> weakspot::Result<T> {
        loop {
            match replies.recv_timeout(POLL) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Timeout) if !self.is_cancelled() => {}
                Err(_) => return Err(weakspot::Error::Cancelled),
            }
        }
    }

    pub(crate) fn ask(&self, event: Event) {
        // If nobody listens, the event is dropped, and waiting for its reply fails.
        let _ = self.events.send(Ok(event));
    }

    /// Saves `view` in the `outputs`, and gives it as the end of the call.
    pub(crate) fn finish(&self, view: &impl Export, outputs: &Outputs) -> Result<Event> {
        outputs.save(view, self, || Ok(Event::Output(Output::with(view, outputs))))
    }
}

impl Observer for Caller {
    fn progress(&self, progress: Progress<'_>) {
        *locked(&self.shared.progress) = Some((progress.stage.to_owned(), progress.done, progress.total));
    }

    fn is_cancelled(&self) -> bool {
        self.shared.is_cancelled.load(Relaxed)
    }
}

impl FrontEnd for Caller {
    fn spelling(&self) -> Spelling {
        Spelling::Keywords
    }

    fn note(&self, text: &str) {
        if !self.is_quiet {
            locked(&self.shared.notes).push(text.to_owned());
        }
    }

    fn warn(&self, text: &str) {
        self.ask(Event::SlowWork(SlowWork { text: text.to_owned() }));
    }

    fn error(&self, text: &str) {
        locked(&self.shared.errors).push(text.to_owned());
    }
}

impl Ranker for Caller {
    fn rank(&self, method: &str, network: usize, rewired: Option<&Graph>) -> weakspot::Result<(Vec<Node>, Duration)> {
        let (replies, inbox) = channel();
        self.ask(Event::Ranking(RankingRequest {
            method: method.into(),
            network,
            rewired: rewired.map(ends_of),
            replies,
        }));
        self.await_reply(&inbox)
    }
}

/// The keywords that every call takes.
#[derive(Clone, Copy)]
pub(crate) struct CallOptions {
    pub(crate) threads: Option<usize>,
    pub(crate) is_quiet: bool,
}

impl CallOptions {
    /// Takes these keywords, which must be the last that are left.
    pub(crate) fn of(keywords: Keywords) -> PyResult<Self> {
        let options = Self { threads: keywords.within("threads", THREADS)?, is_quiet: keywords.switch("quiet")? };
        keywords.finish().map(|()| options)
    }

    pub(crate) fn start(self, work: impl FnOnce(&Caller) -> Result<Event> + Send + 'static) -> PyResult<Call> {
        let ((events, inbox), shared) = (channel(), Arc::<Shared>::default());
        let caller = Caller { is_quiet: self.is_quiet, shared: shared.clone(), events };
        std::thread::Builder::new().spawn(move || {
            let end = with_threads(self.threads, || work(&caller)).unwrap_or_else(|error| Err(error.into()));
            // Sending fails only if Python has stopped waiting.
            let _ = caller.events.send(end);
        })?;
        Ok(Call { shared, events: inbox.into() })
    }
}

/// Work that has been started.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Call {
    shared: Arc<Shared>,
    events: Mutex<Receiver<Result<Event>>>,
}

#[pymethods]
impl Call {
    /// The next request, or the end, or `None` after `seconds` without either.
    fn wait(&self, python: Python, seconds: f64) -> PyResult<Py<PyAny>> {
        match python.detach(|| locked(&self.events).recv_timeout(Duration::from_secs_f64(seconds))) {
            Ok(event) => event.map_err(exception)?.into_py_any(python),
            Err(RecvTimeoutError::Timeout) => Ok(python.None()),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err("internal error in weakspot")),
        }
    }

    /// The stage, and how many of its units are done, if that has changed.
    fn progress(&self) -> Option<(String, u64, u64)> {
        locked(&self.shared.progress).take()
    }

    /// What has been dropped or assumed so far.
    fn notes(&self) -> Vec<String> {
        locked(&self.shared.notes).clone()
    }

    /// The parts of the work that have failed while others went on.
    fn errors(&self) -> Vec<String> {
        locked(&self.shared.errors).clone()
    }

    fn cancel(&self) {
        self.shared.is_cancelled.store(true, Relaxed);
    }
}
