//! The `weakspot` command, as a library for the Python package to run. Nothing here is a stable interface.
#![doc(hidden)]

mod chart;
mod commands;
mod console;
pub mod embedded;
mod flags;
mod output;
mod report;
mod result;
mod text;

use commands::Cli;
use console::{Console, INTERRUPTED_STATUS, Terminal};
use std::ffi::OsString;
use std::io::ErrorKind;
use weakspot::Observer;

/// Runs the command with these `arguments`, which leave out the program's name, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::read(&arguments).unwrap_or_else(|mistake| mistake.exit());
    let console = Terminal::new(cli.quiet, &arguments);
    match cli.run(&console) {
        Ok(_) if console.is_cancelled() => INTERRUPTED_STATUS,
        Ok(status) => status,
        // Whoever closed the pipe, as `head` does, has all that they wanted.
        Err(error) if error.downcast_ref::<std::io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe) => 0,
        Err(error) => {
            console.error(&format!("{error:#}"));
            1
        }
    }
}
