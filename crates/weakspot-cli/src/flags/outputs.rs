//! The flags that say where a result goes, and in which forms.

use crate::chart::{Chart, check_plot_name, figure, save_figure};
use crate::console::Console;
use crate::output::{Export, check_destinations, save_text, write_json};
use crate::report::Report;
use crate::result::is_graph_file;
use anyhow::Result;
use clap::Args;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Print everything as JSON instead of a summary
    #[arg(long)]
    json: bool,
    /// Also save everything: by the name, as .json, as the network in .graphml or .gexf, or else as CSV
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Saves `result` if asked to, through `on_nodes` if as a network, and prints it as JSON or through `summarise`.
    pub(crate) fn deliver(
        &self,
        result: &impl Export,
        on_nodes: impl FnOnce(&Path) -> Result<()>,
        console: &dyn Console,
        summarise: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        console.clear();
        self.output
            .iter()
            .for_each(|path| console.note_misleading_name(path, "CSV", &["csv", "json", "graphml", "gexf"]));
        let saved = self
            .output
            .as_deref()
            .map_or(Ok(()), |path| if is_graph_file(path) { on_nodes(path) } else { result.save(path) });
        // Printed even if saving failed, so that the work is not lost.
        saved.and(console.present_either(self.json, &|out| write_json(out, result), &summarise))
    }
}

#[derive(Args)]
pub(crate) struct PictureArgs {
    /// Also save a report: one HTML file that works offline
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    report: Option<PathBuf>,
    /// Also save the charts, as .svg or .png
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
}

impl PictureArgs {
    /// Checks these files, and the command's `output` with them.
    pub(crate) fn check(&self, output: Option<&Path>, inputs: &[&Path]) -> Result<()> {
        self.plot.as_deref().map_or(Ok(()), check_plot_name)?;
        check_destinations([output, self.report.as_deref(), self.plot.as_deref()], inputs)
    }

    pub(crate) fn are_wanted(&self) -> bool {
        self.report.is_some() || self.plot.is_some()
    }

    /// Saves what was asked for. `charts` also gives the number of columns to set them in.
    pub(crate) fn save(
        &self,
        charts: impl Fn() -> (Vec<Chart>, usize),
        report: impl FnOnce() -> Report,
        console: &dyn Console,
    ) -> Result<()> {
        console.offer_charts(&charts);
        let plotted = self.plot.as_deref().map_or(Ok(()), |path| {
            let (charts, columns) = charts();
            save_figure(path, &figure(&charts, columns))
        });
        let reported = self
            .report
            .as_deref()
            .map_or(Ok(()), |path| save_text(path, |file| report().write(file, console.arguments())));
        plotted.and(Ok(reported?))
    }
}
