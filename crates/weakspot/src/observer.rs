//! Progress and cancellation for long work.

use crate::{Error, Result};

/// Hears about progress, and may ask for the work to stop. `&()` observes nothing.
///
/// Both methods are called often and from any thread, so they should return quickly.
pub trait Observer: Sync {
    /// Reports how far the work has come.
    fn progress(&self, _progress: Progress<'_>) {}

    /// Whether to stop. Once this is true it must stay true.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Observer for () {}

/// How far one stage of the work has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, in a word or two.
    pub stage: &'a str,
    /// Units of the stage finished.
    pub done: u64,
    /// Units in the whole stage.
    pub total: u64,
    /// From the optimiser, its best result so far: a close estimate of the AUC, and the removals.
    pub best: Option<(f64, usize)>,
}

impl<'a> Progress<'a> {
    /// `done` of `total` units of `stage` are finished.
    pub fn new(stage: &'a str, done: usize, total: usize) -> Self {
        Self { stage, done: done as u64, total: total as u64, best: None }
    }

    /// Tells `observer`, and fails with [`Error::Cancelled`] if it wants to stop.
    pub fn report(self, observer: &dyn Observer) -> Result<()> {
        observer.progress(self);
        if observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Passes on cancellation but not progress, for an inner step of some longer work.
pub(crate) struct Silent<'a>(pub(crate) &'a dyn Observer);

impl Observer for Silent<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}
