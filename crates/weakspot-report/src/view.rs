//! The forms that a result can take.

use crate::chart::Figure;
use crate::files::{has_extension, note_misleading_name, save_text};
use crate::html::Report;
use crate::text::printable;
use std::io::{self, Write};
use std::path::Path;
use weakspot::request::FrontEnd;
use weakspot::{Error, Result, Spelling};

/// The files that a result is saved in, as far as they bear on what to try next.
#[derive(Clone, Copy, Default)]
pub struct Saved<'a> {
    pub(crate) output: Option<&'a Path>,
    pub(crate) report: Option<&'a Path>,
}

/// A result as users see it.
pub trait View {
    /// Writes what `--json` prints.
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()>;

    /// Writes what was found, and what it means.
    fn write_summary(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()>;

    /// What the user could try next.
    fn next_steps(&self, _saved: Saved, _spelling: Spelling) -> Vec<String> {
        Vec::new()
    }

    /// Writes what is printed by default: the summary, and then the next steps.
    fn write_text(&self, output: &mut dyn Write, saved: Saved, spelling: Spelling) -> io::Result<()> {
        self.write_summary(output, spelling)?;
        let steps = self.next_steps(saved, spelling);
        if steps.is_empty() { Ok(()) } else { writeln!(output, "\nNext: {}.", printable(&steps.join("; "))) }
    }

    /// Tells what the user should hear even when the output is JSON.
    fn tell_caveats(&self, _front_end: &dyn FrontEnd) {}

    /// The charts, if this kind of result has any.
    fn figure(&self) -> Option<Figure> {
        None
    }
}

/// A result that can be saved.
pub trait Export: View {
    /// Writes its table.
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()>;

    /// Saves it in the format that `path` names.
    fn save(&self, path: &Path, front_end: &dyn FrontEnd) -> Result<()> {
        save_json_or_csv(self, path, front_end)
    }

    /// The HTML report, if this kind of result has one.
    fn report(&self, _front_end: &dyn FrontEnd) -> Result<Option<Report>> {
        Ok(None)
    }

    /// Saves the proof of its lower bound.
    fn save_certificate(&self, path: &Path) -> Result<()> {
        Err(no_certificate(path))
    }
}

pub(crate) fn no_certificate(path: &Path) -> Error {
    Error::Invalid(format!("{}: this result has no proof to save", path.display()))
}

/// Saves JSON if `path` ends in `.json`, and otherwise CSV.
pub(crate) fn save_json_or_csv(view: &(impl Export + ?Sized), path: &Path, front_end: &dyn FrontEnd) -> Result<()> {
    note_misleading_name(path, "CSV", &["csv", "json"], front_end);
    save_text(path, |file| if has_extension(path, "json") { view.write_json(file) } else { view.write_csv(file) })
}
