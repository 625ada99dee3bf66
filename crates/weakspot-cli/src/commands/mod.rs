//! One module for each command.

mod compare;
mod delivery;
mod dismantle;
mod evaluate;
mod generate;
mod harden;
mod info;
mod methods;
mod rank;
mod rewire;
mod train;
mod warn;

use crate::console::Console;
use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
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
    /// Train models for the gdm method
    Train(train::Train),
}

impl Command {
    pub(crate) fn run(&self, console: &Console) -> anyhow::Result<ExitCode> {
        match self {
            Self::Dismantle(command) => command.run(console)?,
            Self::Evaluate(command) => command.run(console)?,
            Self::Rank(command) => command.run(console)?,
            Self::Compare(command) => return command.run(console),
            Self::Warn(command) => return command.run(console),
            Self::Harden(command) => command.run(console)?,
            Self::Methods(command) => command.run()?,
            Self::Rewire(command) => command.run(console)?,
            Self::Info(command) => command.run()?,
            Self::Generate(command) => command.run(console)?,
            Self::Train(command) => command.run(console)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
