//! `weakspot evaluate`.

use crate::flags::{NetworkArgs, OutputArgs, PictureArgs, ReplayArgs, StakesArgs};
use crate::terminal::Terminal;
use std::path::PathBuf;
use weakspot::request::{EvaluateRequest, Source};
use weakspot_report::views::DismantlingView;

#[derive(clap::Args)]
pub(crate) struct Evaluate {
    #[command(flatten)]
    network: NetworkArgs,
    /// The nodes to remove, first to last: a label on each line, or a result saved by weakspot
    #[arg(long, value_name = "FILE")]
    order: PathBuf,
    #[command(flatten)]
    replay: ReplayArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pictures: PictureArgs,
}

impl Evaluate {
    pub(super) fn run(&self, terminal: &Terminal) -> anyhow::Result<()> {
        let request = EvaluateRequest {
            network: self.network.source(),
            order: Source::Named(self.order.clone()),
            settings: self.replay.settings(&self.stakes)?,
        };
        let outputs = self.pictures.outputs(self.output.path(), terminal);
        outputs.check(&request.inputs())?;
        let solved = request.evaluate(terminal)?;
        terminal.show_and_save(&DismantlingView::of_given_order(&solved), self.output.json, &outputs)
    }
}
