//! `weakspot evaluate`.

use super::delivery::DismantlingOutput;
use crate::arguments::{ReplayArgs, read_order};
use crate::console::Console;
use crate::reading::NetworkArgs;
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
    output: DismantlingOutput,
}

impl Evaluate {
    pub(super) fn run(&self, console: &Console) -> anyhow::Result<()> {
        self.output.check(&[self.network.inputs(), vec![&self.order]].concat())?;
        let options = self.replay.options()?;
        let network = self.network.read(console)?;
        let order = read_order(&self.order, &network, console)?;
        let dismantling = weakspot::evaluate(&network.graph, &order, &options)?;
        self.output.deliver(&self.network.file, &network, "given", &options, &dismantling, console)
    }
}
