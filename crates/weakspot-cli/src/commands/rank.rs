//! `weakspot rank`.

use crate::flags::{MethodArgs, NetworkArgs, OutputArgs, StakesArgs};
use crate::terminal::Terminal;
use weakspot_report::Outputs;
use weakspot_report::views::{RankingView, SHOWN};

#[derive(clap::Args)]
pub(crate) struct Rank {
    #[command(flatten)]
    network: NetworkArgs,
    /// How many nodes the summary shows
    #[arg(long, value_name = "K", default_value_t = SHOWN)]
    top: usize,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Rank {
    pub(super) fn run(&self, terminal: &Terminal) -> anyhow::Result<()> {
        let request = self.method.request(&self.network, &self.stakes)?;
        let outputs = Outputs { output: self.output.path(), ..Outputs::default() };
        outputs.check(&request.inputs())?;
        terminal.show_and_save(&RankingView::new(&request.rank(terminal)?, self.top), self.output.json, &outputs)
    }
}
