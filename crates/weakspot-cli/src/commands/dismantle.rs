//! `weakspot dismantle`.

use crate::arguments::{MethodArgs, NetworkArgs, OutputArgs};
use crate::console::Console;
use crate::result::DismantlingResult;

#[derive(clap::Args)]
pub(crate) struct Dismantle {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Dismantle {
    pub(super) fn run(&self, console: &Console) -> anyhow::Result<()> {
        self.output.check(&[&self.network.file])?;
        let (network, options) = self.method.prepare(&self.network, console)?;
        let dismantling = weakspot::dismantle(&network.graph, &options, console)?;
        let result = DismantlingResult::new(&network, options.method.name(), &options, &dismantling);
        result.caveat().inspect(|caveat| console.note(caveat));
        self.output.deliver(&result, console, |out| result.write_summary(out, &self.network.file))
    }
}
