//! Every form in which `dismantle` and `evaluate` give their result.

use crate::console::Console;
use crate::flags::{OutputArgs, PictureArgs};
use crate::report::{attack_chart, attack_report};
use crate::result::{Course, DismantlingResult, NodeResults};
use anyhow::Result;
use std::path::Path;
use weakspot::io::Network;
use weakspot::{Dismantling, Options, Removal};

#[derive(clap::Args)]
pub(super) struct DismantlingOutput {
    #[command(flatten)]
    data: OutputArgs,
    #[command(flatten)]
    pictures: PictureArgs,
}

impl DismantlingOutput {
    pub(super) fn check(&self, inputs: &[&Path]) -> Result<()> {
        self.pictures.check(self.data.path(), inputs)
    }

    pub(super) fn deliver(
        &self,
        file: &Path,
        network: &Network,
        method: &str,
        options: &Options,
        found: &Dismantling,
        console: &dyn Console,
    ) -> Result<()> {
        let result = DismantlingResult::new(network, method, options, found);
        result.caveat().inspect(|caveat| console.note(caveat));
        let (stakes, removes_edges) = (&options.stakes, options.stakes.remove == Removal::Edges);
        let on_nodes = |path: &_| NodeResults::of_removals(network, &found.curve.removals, removes_edges).save(path);
        let delivered = self.data.deliver(&result, on_nodes, console, |out| result.write_summary(out, file));
        let report = || attack_report(file, network, found, stakes, result.settings());
        self.pictures.save(|| (vec![attack_chart(&Course::new(found, stakes))], 1), report, console).and(delivered)
    }
}
