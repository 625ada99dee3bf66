//! `weakspot completions`.

use super::Cli;
use crate::terminal::print;
use clap::CommandFactory;

#[derive(clap::Args)]
#[command(after_help = "For bash, add this to ~/.bashrc: source <(weakspot completions bash)")]
pub(crate) struct Completions {
    /// The shell that is to complete commands, flags and methods
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn run(&self) -> anyhow::Result<()> {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "weakspot", &mut script);
        print(|out| out.write_all(&script))
    }
}
