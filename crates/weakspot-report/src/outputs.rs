//! The files that a user asks a result to be saved in.

use crate::chart::{check_plot_name, save_figure};
use crate::files::{check_destinations, is_standard_output, save_text};
use crate::network_file::is_graph_file;
use crate::view::{Export, Saved};
use std::path::{Path, PathBuf};
use weakspot::request::FrontEnd;
use weakspot::{Error, Result};

/// Where to save a result.
#[derive(Default)]
pub struct Outputs {
    /// For the data, in the format that the name gives.
    pub output: Option<PathBuf>,
    /// For the HTML report.
    pub report: Option<PathBuf>,
    /// For the charts.
    pub plot: Option<PathBuf>,
    /// For the proof of a lower bound.
    pub certificate: Option<PathBuf>,
    /// The arguments of the command that would repeat the run, which the report shows.
    pub command_line: Vec<String>,
}

impl Outputs {
    /// Fails before any long work if a file plainly cannot be written, or would replace one of the `inputs`.
    pub fn check(&self, inputs: &[&Path]) -> Result<()> {
        self.check_with_journal(None, inputs)
    }

    /// [`Outputs::check`] for a comparison, which may also write a journal.
    pub fn check_with_journal(&self, journal: Option<&Path>, inputs: &[&Path]) -> Result<()> {
        self.plot.as_deref().map_or(Ok(()), check_plot_name)?;
        if journal.is_some_and(is_standard_output) {
            return Err(Error::Invalid("a journal is read again, so it cannot be standard output".into()));
        }
        let [output, report, plot, certificate] =
            [&self.output, &self.report, &self.plot, &self.certificate].map(Option::as_deref);
        check_destinations([output, journal, report, plot, certificate], inputs)
    }

    /// [`Outputs::check`] for a plan, which has no form as a network.
    pub fn check_for_plan(&self, inputs: &[&Path]) -> Result<()> {
        if self.output.as_deref().is_some_and(is_graph_file) {
            return Err(Error::Invalid("a plan is saved as CSV or JSON, not as a network".into()));
        }
        self.check(inputs)
    }

    /// Whether one of them is standard output, which then has no room for a summary.
    pub fn take_standard_output(&self) -> bool {
        [&self.output, &self.report, &self.certificate].into_iter().flatten().any(|path| is_standard_output(path))
    }

    /// What a summary needs to know of them.
    pub fn saved(&self) -> Saved<'_> {
        Saved { output: self.output.as_deref(), report: self.report.as_deref() }
    }

    /// Whether a report or a plot is asked for.
    pub fn has_pictures(&self) -> bool {
        self.report.is_some() || self.plot.is_some()
    }

    /// Tells the view's caveats, saves its data, calls `show`, and then saves the pictures, which take longer.
    ///
    /// Every step is tried even if an earlier one failed, so that no work is lost.
    pub fn save<T, E: From<Error>>(
        &self,
        view: &impl Export,
        front_end: &dyn FrontEnd,
        show: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        view.tell_caveats(front_end);
        let saved = self.output.as_deref().map_or(Ok(()), |path| view.save(path, front_end));
        let certified = self.certificate.as_deref().map_or(Ok(()), |path| view.save_certificate(path));
        let shown = show();
        let plotted = self.plot.as_deref().and_then(|path| Some(save_figure(path, &view.figure()?.svg())));
        let reported = self.report.as_deref().and_then(|path| {
            let report = view.report(front_end).transpose()?;
            Some(report.and_then(|report| save_text(path, |file| report.write(file, &self.command_line))))
        });
        plotted.into_iter().chain(reported).chain([saved, certified]).collect::<Result<()>>()?;
        shown
    }
}
