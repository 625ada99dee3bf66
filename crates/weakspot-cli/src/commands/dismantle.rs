//! `weakspot dismantle`.

use super::delivery::DismantlingOutput;
use crate::console::Console;
use crate::flags::{MethodArgs, NetworkArgs, StakesArgs};

#[derive(clap::Args)]
pub(crate) struct Dismantle {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: DismantlingOutput,
}

impl Dismantle {
    pub(super) fn run(&self, console: &dyn Console) -> anyhow::Result<()> {
        self.output.check(&self.network.inputs().into_iter().chain(self.stakes.values.inputs()).collect::<Vec<_>>())?;
        let (network, options) = self.method.prepare(&self.network, &self.stakes, console)?;
        let dismantling = weakspot::dismantle(&network.graph, &options, console)?;
        self.output.deliver(&self.network.file, &network, options.method.name(), &options, &dismantling, console)
    }
}
