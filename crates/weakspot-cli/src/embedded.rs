//! Running the commands inside another program, which gives them networks and takes their answers.

pub use crate::chart::save_figure;
pub use crate::commands::Watch;
pub use crate::console::{Done, Host};
pub use crate::errand::{Parcel, perform};

use crate::chart::{COLOURS, Chart, figure};
use crate::commands::Cli;
use crate::console::{Console, Form, Presenter, Remark};
use anyhow::{Result, ensure};
use clap::CommandFactory;
use std::ffi::OsString;
use std::sync::{Mutex, MutexGuard, PoisonError};
use weakspot::io::Network;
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

/// Runs a command. A report gives `shown` as the arguments that repeat it.
pub fn run(arguments: &[OsString], shown: &[String], host: &dyn Host) -> Result<Answer> {
    let cli = Cli::read(arguments)?;
    let (answer, _) = Recorder::record(host, shown, |console| cli.run(console))?;
    ensure!(!answer.json.is_empty(), answer.errors.join("; "));
    Ok(answer)
}

/// The network that the `arguments` of `info` name.
pub fn read(arguments: &[OsString]) -> Result<Network> {
    Cli::read(arguments)?.network()
}

/// The long name and the help of each flag of `command`, and whether it takes a value.
pub fn flags(command: &str) -> Vec<(String, String, bool)> {
    let mut cli = Cli::command();
    cli.build();
    let describe = |flag: &clap::Arg| {
        let (help, takes_value) = (flag.get_help()?.to_string(), flag.get_action().takes_values());
        let defaults: Vec<_> = flag.get_default_values().iter().map(|value| value.to_string_lossy()).collect();
        let default = if takes_value && !defaults.is_empty() {
            format!(" [default: {}]", defaults.join(","))
        } else {
            String::new()
        };
        Some((flag.get_long()?.to_owned(), help + &default, takes_value))
    };
    cli.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments).filter_map(describe).collect()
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
