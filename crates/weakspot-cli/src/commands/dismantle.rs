//! `weakspot dismantle`.

use crate::flags::{MethodArgs, NetworkArgs, OutputArgs, PictureArgs, StakesArgs};
use crate::terminal::Terminal;
use weakspot_report::views::DismantlingView;

#[derive(clap::Args)]
pub(crate) struct Dismantle {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    stakes: StakesArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pictures: PictureArgs,
}

impl Dismantle {
    pub(super) fn run(&self, terminal: &Terminal) -> anyhow::Result<()> {
        let request = self.method.request(&self.network, &self.stakes)?;
        let outputs = self.pictures.outputs(self.output.path(), terminal);
        outputs.check(&request.inputs())?;
        terminal.show_and_save(&DismantlingView::new(&request.dismantle(terminal)?), self.output.json, &outputs)
    }
}
