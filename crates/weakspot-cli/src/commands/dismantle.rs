//! `weakspot dismantle`.

use crate::arguments::{MethodArgs, OutputArgs};
use crate::console::Console;
use crate::graph_file::NodeResults;
use crate::reading::NetworkArgs;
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
        self.output.check(&self.network.inputs())?;
        let (network, options) = self.method.prepare(&self.network, console)?;
        let dismantling = weakspot::dismantle(&network.graph, &options, console)?;
        let result = DismantlingResult::new(&network, options.method.name(), &options, &dismantling);
        result.caveat().inspect(|caveat| console.note(caveat));
        let on_nodes = |path: &_| NodeResults::of_removals(&network, &dismantling.curve.removals).save(path);
        self.output.deliver(&result, on_nodes, console, |out| result.write_summary(out, &self.network.file))
    }
}
