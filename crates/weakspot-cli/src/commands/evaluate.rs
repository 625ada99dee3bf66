//! `weakspot evaluate`.

use crate::arguments::{OutputArgs, ReplayArgs, read_order};
use crate::console::Console;
use crate::graph_file::NodeResults;
use crate::reading::NetworkArgs;
use crate::result::DismantlingResult;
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
    output: OutputArgs,
}

impl Evaluate {
    pub(super) fn run(&self, console: &Console) -> anyhow::Result<()> {
        self.output.check(&[self.network.inputs(), vec![&self.order]].concat())?;
        let options = self.replay.options()?;
        let network = self.network.read(console)?;
        let order = read_order(&self.order, &network, console)?;
        let dismantling = weakspot::evaluate(&network.graph, &order, &options)?;
        let result = DismantlingResult::new(&network, "given", &options, &dismantling);
        result.caveat().inspect(|caveat| console.note(caveat));
        let on_nodes = |path: &_| NodeResults::of_removals(&network, &dismantling.curve.removals).save(path);
        self.output.deliver(&result, on_nodes, console, |out| result.write_summary(out, &self.network.file))
    }
}
