//! `weakspot evaluate`.

use super::delivery::DismantlingOutput;
use crate::console::Console;
use crate::flags::{NetworkArgs, ReplayArgs, StakesArgs, read_removals};
use std::path::PathBuf;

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
    output: DismantlingOutput,
}

impl Evaluate {
    pub(super) fn run(&self, console: &dyn Console) -> anyhow::Result<()> {
        self.output
            .check(&[self.network.inputs(), vec![&self.order], self.stakes.values.inputs().collect()].concat())?;
        let mut options = self.replay.options(&self.stakes)?;
        let network = self.network.read(console)?;
        options.stakes = self.stakes.read(&network, console)?;
        let order = read_removals(&self.order, &network, self.stakes.remove, console)?;
        let dismantling = weakspot::evaluate(&network.graph, &order, &options)?;
        self.output.deliver(&self.network.file, &network, "given", &options, &dismantling, console)
    }
}
