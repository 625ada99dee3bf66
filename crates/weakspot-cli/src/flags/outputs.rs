//! The flags that say where a result goes, and in which forms.

use crate::terminal::Terminal;
use clap::Args;
use std::path::PathBuf;
use weakspot_report::Outputs;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Print everything as JSON instead of a summary
    #[arg(long)]
    pub(crate) json: bool,
    /// Also save everything: by the name, as .json, as the network in .graphml or .gexf, or else as CSV
    #[arg(long, short, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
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
    /// These files together with the command's `output`.
    pub(crate) fn outputs(&self, output: &Option<PathBuf>, terminal: &Terminal) -> Outputs {
        let (report, plot) = (self.report.clone(), self.plot.clone());
        Outputs { output: output.clone(), report, plot, command_line: terminal.arguments.clone() }
    }
}
