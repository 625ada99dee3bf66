//! `weakspot rewire`.

use crate::console::Console;
use crate::output::{check_destination, note_misleading_name, print, save_text};
use crate::reading::NetworkArgs;
use std::path::PathBuf;
use weakspot::io::write_labelled;

#[derive(clap::Args)]
pub(crate) struct Rewire {
    #[command(flatten)]
    network: NetworkArgs,
    /// Fixes the rewiring
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Where to save the edge list; add .gz to compress [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Rewire {
    pub(super) fn run(&self, console: &dyn Console) -> anyhow::Result<()> {
        self.output.as_deref().map_or(Ok(()), |path| check_destination(path, &self.network.inputs()))?;
        let network = self.network.read(console)?;
        let graph = weakspot::generate::rewired(&network.graph, self.seed);
        self.output.iter().for_each(|path| note_misleading_name(path, "edges separated by tabs", &[], console));
        match &self.output {
            Some(path) => Ok(save_text(path, |out| write_labelled(&graph, &network.labels, out))?),
            None => print(|out| write_labelled(&graph, &network.labels, out)),
        }
    }
}
