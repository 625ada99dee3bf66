//! Standard error: notes, errors and the progress bar. Also Ctrl-C.

use crate::output::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use weakspot::{Observer, Progress};

/// Work shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Console {
    quiet: bool,
    started: Instant,
    bar: ProgressBar,
}

impl Console {
    pub(crate) fn new(quiet: bool) -> Self {
        let target = if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style = ProgressStyle::with_template("{prefix:>12} [{bar:30}] {percent:>3}% {elapsed:>4} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        Self { quiet, started: Instant::now(), bar: ProgressBar::with_draw_target(None, target).with_style(style) }
    }

    pub(crate) fn note(&self, text: &str) {
        if !self.quiet {
            self.say("note", text);
        }
    }

    /// What was assumed in reading `file`.
    pub(crate) fn notes_on(&self, file: &std::path::Path, notes: &[String]) {
        notes.iter().for_each(|note| self.note(&format!("{}: {note}", file.display())));
    }

    pub(crate) fn alert(&self, text: &str) {
        if !self.quiet {
            self.say("alert", text);
        }
    }

    /// Input that was passed over, which even a quiet run must tell of.
    pub(crate) fn skipped(&self, text: &str) {
        self.say("skipped", text);
    }

    pub(crate) fn error(&self, text: &str) {
        self.say("error", text);
    }

    fn say(&self, kind: &str, text: &str) {
        self.clear();
        // There is nowhere left to report a failure to write here.
        let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(text));
    }

    /// Removes the bar until there is more progress.
    pub(crate) fn clear(&self) {
        if self.bar.length().is_some() && !self.bar.is_finished() {
            self.bar.finish_and_clear();
        }
    }

    /// From now on, the first Ctrl-C asks the work to stop, and only a second ends the program.
    pub(crate) fn catch_interrupts(&self) {
        // Without a handler, Ctrl-C still ends the program, so a failure here is harmless.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(crate::INTERRUPTED.into());
            }
        });
    }

    pub(crate) fn was_interrupted(&self) -> bool {
        INTERRUPTED.load(Relaxed)
    }
}

impl Observer for Console {
    fn progress(&self, progress: Progress<'_>) {
        if self.bar.is_hidden() || self.started.elapsed() < PATIENCE {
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
        self.was_interrupted()
    }
}
