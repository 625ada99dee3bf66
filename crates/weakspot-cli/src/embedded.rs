//! Running the commands inside another program, which gives them networks and takes their answers.

pub use crate::chart::save_figure;
pub use crate::commands::{Watch, perform};
pub use crate::console::{Answer, Done, Host, Parcel};

use crate::commands::Cli;
use crate::console::Recorder;
use anyhow::{Result, ensure};
use clap::CommandFactory;
use std::ffi::OsString;
use weakspot::io::Network;

/// Runs a command. A report gives `shown` as the arguments that repeat it.
pub fn run(arguments: &[OsString], shown: &[String], host: &dyn Host) -> Result<Answer> {
    let cli = Cli::read(arguments)?;
    let (answer, _) = Recorder::record(host, shown, |console| cli.run(console))?;
    ensure!(!answer.json.is_empty(), answer.errors.join("; "));
    Ok(answer)
}

/// The network that the `arguments` of `info` name.
pub fn read(arguments: &[OsString]) -> Result<Network> {
    Cli::read(arguments)?.network()
}

/// The long name and the help of each flag of `command`, and whether it takes a value.
pub fn flags(command: &str) -> Vec<(String, String, bool)> {
    let mut cli = Cli::command();
    cli.build();
    let describe = |flag: &clap::Arg| {
        let (help, takes_value) = (flag.get_help()?.to_string(), flag.get_action().takes_values());
        let defaults: Vec<_> = flag.get_default_values().iter().map(|value| value.to_string_lossy()).collect();
        let default = if takes_value && !defaults.is_empty() {
            format!(" [default: {}]", defaults.join(","))
        } else {
            String::new()
        };
        Some((flag.get_long()?.to_owned(), help + &default, takes_value))
    };
    cli.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments).filter_map(describe).collect()
}
