//! What the summaries' terms mean, and what to try next.

use crate::view::Saved;
use weakspot::{Measure, Replay, Spelling};

pub(super) fn auc_meaning(measure: Measure) -> String {
    format!("the area under the curve of the {}; lower is a faster breakdown", measure.noun())
}

pub(super) fn replay_meaning(rule: Replay) -> &'static str {
    if rule == Replay::Lcc { "always removing from the largest component" } else { "removing strictly in order" }
}

/// How a user turns on the setting `name`.
pub(super) fn switch(name: &str, spelling: Spelling) -> String {
    spelling.of(name) + if spelling == Spelling::Flags { "" } else { "=True" }
}

/// The way to a picture of the result.
pub(super) fn report_step(saved: Saved, spelling: Spelling) -> String {
    match saved.report {
        Some(path) => format!("open {}", path.display()),
        None => format!("{} draws this", spelling.of("report FILE.html")),
    }
}
