//! One module for each command, and `delivery` and `errand` for what two of them share.

mod compare;
mod completions;
mod delivery;
mod dismantle;
mod errand;
mod evaluate;
mod generate;
mod harden;
mod info;
mod methods;
mod rank;
mod rewire;
mod train;
mod warn;

pub use errand::perform;
pub use warn::Watch;

use crate::console::Console;
use crate::text::printable;
use anyhow::{Result, bail};
use clap::Parser;
use clap::error::{ContextKind, ContextValue};
use std::ffi::OsString;
use std::path::Path;
use weakspot::io::Network;

/// How a network breaks, and at which nodes.
#[derive(Parser)]
#[command(name = "weakspot", version, max_term_width = 110)]
#[command(after_help = "Start with: weakspot dismantle examples/ieee-118.txt")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to use; the result does not depend on it [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    threads: Option<u16>,
    /// Print no progress or notes
    #[arg(long, short, global = true, help_heading = "General")]
    pub(crate) quiet: bool,
}

impl Cli {
    pub(crate) fn read(arguments: &[OsString]) -> Result<Self, clap::Error> {
        Self::try_parse_from([OsString::from("weakspot")].iter().chain(arguments)).map_err(|mut mistake| {
            if let Some(ContextValue::String(word)) = mistake.get(ContextKind::InvalidSubcommand)
                && Path::new(word).is_file()
            {
                let tip = format!("a command comes first, as in: weakspot dismantle {}", printable(word));
                mistake.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            mistake
        })
    }

    /// Runs the command, and returns its exit status.
    pub(crate) fn run(&self, console: &dyn Console) -> Result<u8> {
        Self::pool(self.threads)?.install(|| self.command.run(console))
    }

    pub(crate) fn network(&self) -> Result<Network> {
        let Command::Info(info) = &self.command else { bail!("not an info command") };
        Self::pool(self.threads)?.install(|| info.network.load())
    }

    /// Never rayon's global pool, which a host's forked children would inherit without its threads.
    fn pool(threads: Option<u16>) -> Result<rayon::ThreadPool> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0).into()).stack_size(8 << 20).build()?)
    }
}

#[derive(clap::Subcommand)]
enum Command {
    /// Find the nodes whose removal breaks a network fastest
    Dismantle(dismantle::Dismantle),
    /// Score a removal order of your own
    Evaluate(evaluate::Evaluate),
    /// Give every node a score
    Rank(rank::Rank),
    /// Run many methods on many networks
    Compare(compare::Compare),
    /// Follow failures, and warn before the network collapses
    Warn(warn::Warn),
    /// Choose the nodes to protect, or the links to add
    Harden(harden::Harden),
    /// List the methods, with their options and sources
    Methods(methods::Methods),
    /// Show what was read from a file, and what was dropped
    Info(info::Info),
    /// Write a random graph
    Generate(generate::Generate),
    /// Shuffle a network's edges, keeping every degree
    Rewire(rewire::Rewire),
    /// Train models for the gdm and gdm2 methods
    Train(train::Train),
    /// Print a script that completes commands in your shell
    Completions(completions::Completions),
}

impl Command {
    fn run(&self, console: &dyn Console) -> Result<u8> {
        match self {
            Self::Dismantle(command) => command.run(console)?,
            Self::Evaluate(command) => command.run(console)?,
            Self::Rank(command) => command.run(console)?,
            Self::Compare(command) => return command.run(console),
            Self::Warn(command) => return command.run(console),
            Self::Harden(command) => command.run(console)?,
            Self::Methods(command) => command.run()?,
            Self::Rewire(command) => command.run(console)?,
            Self::Info(command) => command.run(console)?,
            Self::Generate(command) => command.run(console)?,
            Self::Completions(command) => command.run()?,
            Self::Train(command) => command.run(console)?,
        }
        Ok(0)
    }
}
