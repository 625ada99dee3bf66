//! The console of a terminal: results on standard output; notes, errors and progress on standard error; Ctrl-C.

use super::{Console, Form, Presenter, Remark};
use crate::output::print;
use crate::text::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::ffi::OsString;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use weakspot::{Observer, Progress};

/// The shell's status for a program ended by Ctrl-C.
pub(crate) const INTERRUPTED_STATUS: u8 = 130;

/// Work shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

static WAS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Terminal {
    quiet: bool,
    arguments: Vec<String>,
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
}

impl Console for Terminal {
    fn say(&self, kind: Remark, text: &str) {
        let kind = match kind {
            Remark::Note | Remark::Alert if self.quiet => return,
            Remark::Note => "note",
            Remark::Alert => "alert",
            Remark::Warning => "warning",
            Remark::Skipped => "skipped",
            Remark::Error => "error",
        };
        self.clear();
        // There is nowhere left to report a failure to write here.
        let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(text));
    }

    fn present(&self, wanted: Form, result: Presenter) -> anyhow::Result<()> {
        self.clear();
        print(|out| result(wanted, out))
    }

    fn arguments(&self) -> &[String] {
        &self.arguments
    }

    fn clear(&self) {
        if self.bar.length().is_some() && !self.bar.is_finished() {
            self.bar.finish_and_clear();
        }
    }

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
        WAS_INTERRUPTED.load(Relaxed)
    }
}
