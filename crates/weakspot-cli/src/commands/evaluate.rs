//! `weakspot evaluate`.

use crate::arguments::{NetworkArgs, OutputArgs, ReplayArgs, read_order};
use crate::console::Console;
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
        self.output.check(&[&self.network.file, &self.order])?;
        let options = self.replay.options()?;
        let network = self.network.read(console)?;
        let order = read_order(&self.order, &network, console)?;
        let dismantling = weakspot::evaluate(&network.graph, &order, &options)?;
        let result = DismantlingResult::new(&network, "given", &options, &dismantling);
        result.caveat().inspect(|caveat| console.note(caveat));
        self.output.deliver(&result, console, |out| result.write_summary(out, &self.network.file))
    }
}
