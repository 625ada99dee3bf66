//! The console of a host, which gets everything at the end.

use super::{Console, Form, Host, Presenter, Remark};
use crate::chart::{COLOURS, Chart, figure};
use anyhow::Result;
use std::sync::{Mutex, MutexGuard, PoisonError};
use weakspot::{Observer, Progress};

/// A result in every form.
#[derive(Clone, Default)]
pub struct Answer {
    /// As `--json` prints it.
    pub json: String,
    /// As printed by default.
    pub summary: String,
    /// The charts as JSON, with their colours, if it has any.
    pub charts: String,
    /// The same as one SVG.
    pub figure: String,
    /// What would have gone to standard error.
    pub notes: Vec<String>,
    /// The parts that failed, where others did not.
    pub errors: Vec<String>,
}

/// Keeps whatever a command says.
pub(crate) struct Recorder<'a> {
    host: &'a dyn Host,
    arguments: &'a [String],
    answer: Mutex<Answer>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn record<T>(
        host: &'a dyn Host,
        arguments: &'a [String],
        work: impl FnOnce(&dyn Console) -> Result<T>,
    ) -> Result<(Answer, T)> {
        let recorder = Self { host, arguments, answer: Mutex::default() };
        let made = work(&recorder)?;
        Ok((std::mem::take(&mut *recorder.answer()), made))
    }

    fn answer(&self) -> MutexGuard<'_, Answer> {
        self.answer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Recorder<'_> {
    fn progress(&self, progress: Progress<'_>) {
        self.host.progress(progress);
    }

    fn is_cancelled(&self) -> bool {
        self.host.is_cancelled()
    }
}

impl Console for Recorder<'_> {
    fn say(&self, kind: Remark, text: &str) {
        match kind {
            Remark::Warning => self.host.warn(text),
            Remark::Error => self.answer().errors.push(text.to_owned()),
            _ => self.answer().notes.push(text.to_owned()),
        }
    }

    fn present(&self, _: Form, result: Presenter) -> Result<()> {
        let text = |form| -> Result<String> {
            let mut bytes = Vec::new();
            result(form, &mut bytes)?;
            Ok(String::from_utf8(bytes)?)
        };
        let answer = &mut *self.answer();
        (answer.json, answer.summary) = (text(Form::Json)?, text(Form::Summary)?);
        Ok(())
    }

    fn offer_charts(&self, charts: &dyn Fn() -> (Vec<Chart>, usize)) {
        let ((charts, columns), answer) = (charts(), &mut *self.answer());
        answer.charts = serde_json::json!({"colours": COLOURS, "charts": charts}).to_string();
        answer.figure = figure(&charts, columns);
    }

    fn arguments(&self) -> &[String] {
        self.arguments
    }

    fn host(&self) -> Option<&dyn Host> {
        Some(self.host)
    }
}
