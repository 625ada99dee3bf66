//! The `weakspot` command, as a library for the Python package to run. Nothing here is a stable interface.
#![doc(hidden)]

mod arguments;
mod caution;
mod chart;
mod commands;
mod console;
mod course;
pub mod embedded;
mod entry;
mod errand;
mod graph_file;
mod output;
mod parameters;
mod reading;
mod report;
mod result;
mod stakes;
mod terminal;

use commands::Cli;
use console::Console;
use std::ffi::OsString;
use std::io::ErrorKind;
use terminal::{INTERRUPTED, Terminal};
use weakspot::Observer;

/// Runs the command with these `arguments`, which leave out the program's name, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::read(&arguments).unwrap_or_else(|mistake| mistake.exit());
    let console = Terminal::new(cli.quiet, &arguments);
    match cli.run(&console) {
        Ok(_) if console.is_cancelled() => INTERRUPTED,
        Ok(status) => status,
        // Whoever closed the pipe, as `head` does, has all that they wanted.
        Err(error) if error.downcast_ref::<std::io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe) => 0,
        Err(error) => {
            console.error(&format!("{error:#}"));
            1
        }
    }
}
