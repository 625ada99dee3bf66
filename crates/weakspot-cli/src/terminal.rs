//! The terminal: results go to standard output, and notes, errors and progress to standard error.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use weakspot::request::FrontEnd;
use weakspot::{Observer, Progress, Spelling};
use weakspot_report::files::write_standard_output;
use weakspot_report::text::printable;
use weakspot_report::{Export, Outputs, View};

/// The shell's status for a program ended by Ctrl-C.
pub(crate) const INTERRUPTED_STATUS: u8 = 130;

/// Work shorter than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);

static WAS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The status for a mistake in the arguments, which is also the one that clap gives.
pub(crate) const USAGE_STATUS: u8 = 2;

/// A mistake in the arguments that only the library can see, such as a number out of range.
#[derive(Debug)]
pub(crate) struct Usage(String);

impl std::fmt::Display for Usage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// Marks the failure of a check that has looked at nothing but the arguments.
pub(crate) fn usage<T>(checked: Result<T, impl ToString>) -> Result<T> {
    checked.map_err(|cause| Usage(cause.to_string()).into())
}

/// Writes to standard output, buffered, with failures as errors rather than panics.
pub(crate) fn print(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    write_standard_output(fill).context("standard output")
}

pub(crate) struct Terminal {
    quiet: bool,
    /// The command's arguments, which a report shows.
    pub(crate) arguments: Vec<String>,
    started: Instant,
    bar: ProgressBar,
}

impl Terminal {
    pub(crate) fn new(quiet: bool, arguments: &[OsString]) -> Self {
        let target = if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style = ProgressStyle::with_template("{prefix:>12} [{bar:30}] {percent:>3}% {elapsed:>4} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let arguments = arguments.iter().map(|word| word.to_string_lossy().into_owned()).collect();
        let bar = ProgressBar::with_draw_target(None, target).with_style(style);
        Self { quiet, arguments, started: Instant::now(), bar }
    }

    /// Prints `view` as JSON or as a summary.
    pub(crate) fn show(&self, view: &impl View, as_json: bool) -> Result<()> {
        self.show_with(view, as_json, &Outputs::default())
    }

    /// The same for a view that is also saved in the `outputs`.
    pub(crate) fn show_with(&self, view: &impl View, as_json: bool, outputs: &Outputs) -> Result<()> {
        self.clear();
        print(|out| if as_json { view.write_json(out) } else { view.write_text(out, outputs.saved(), Spelling::Flags) })
    }

    /// Saves `view` in the `outputs`, and prints it unless one of those is standard output.
    pub(crate) fn show_and_save(&self, view: &impl Export, as_json: bool, outputs: &Outputs) -> Result<()> {
        self.clear();
        let show = || if outputs.take_standard_output() { Ok(()) } else { self.show_with(view, as_json, outputs) };
        // A report may search for more, and so bring the bar back.
        outputs.save(view, self, show).inspect(|()| self.clear())
    }

    /// Removes the progress bar until there is more progress.
    pub(crate) fn clear(&self) {
        if self.bar.length().is_some() && !self.bar.is_finished() {
            self.bar.finish_and_clear();
        }
    }

    /// Tells of an alert that `warn` has raised.
    pub(crate) fn alert(&self, text: &str) {
        if !self.quiet {
            self.say("alert", text);
        }
    }

    /// Tells of input that was passed over, even in a quiet run.
    pub(crate) fn skipped(&self, text: &str) {
        self.say("skipped", text);
    }

    fn say(&self, kind: &str, text: &str) {
        self.clear();
        // There is nowhere left to report a failure to write here.
        let _ = writeln!(io::stderr(), "{kind}: {}", printable(text));
    }
}

impl FrontEnd for Terminal {
    fn spelling(&self) -> Spelling {
        Spelling::Flags
    }

    fn note(&self, text: &str) {
        if !self.quiet {
            self.say("note", text);
        }
    }

    fn warn(&self, text: &str) {
        self.say("warning", text);
    }

    fn error(&self, text: &str) {
        self.say("error", text);
    }

    /// From now on, the first Ctrl-C asks the work to stop, and only a second ends the program.
    fn catch_interrupts(&self) {
        // Without a handler, Ctrl-C still ends the program, so a failure here is harmless.
        let _ = ctrlc::set_handler(|| {
            if WAS_INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(INTERRUPTED_STATUS.into());
            }
        });
    }
}

impl Observer for Terminal {
    fn progress(&self, progress: Progress<'_>) {
        if self.bar.is_hidden() || self.started.elapsed() < BAR_DELAY {
            return;
        }
        if self.bar.is_finished() {
            self.bar.reset();
        }
        self.bar.update(|state| {
            state.set_len(progress.total);
            state.set_pos(progress.done);
        });
        self.bar.set_prefix(progress.stage.to_owned());
        if let Some((auc, removals)) = progress.best {
            self.bar.set_message(format!("best: AUC about {auc:.1}, {removals} removals; Ctrl-C keeps it"));
        }
    }

    fn is_cancelled(&self) -> bool {
        WAS_INTERRUPTED.load(Relaxed)
    }
}
