//! The `weakspot` command, as a library so that the Python wheel can ship it. Nothing here is a stable interface.
#![doc(hidden)]

mod commands;
mod flags;
mod terminal;

use commands::Cli;
use std::ffi::OsString;
use terminal::{INTERRUPTED_STATUS, Terminal, USAGE_STATUS, Usage};
use weakspot::Observer;
use weakspot::request::FrontEnd;

/// Runs the command with these `arguments`, which leave out the program's name, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::read(&arguments).unwrap_or_else(|mistake| mistake.exit());
    let terminal = Terminal::new(cli.quiet, &arguments);
    match cli.run(&terminal) {
        Ok(_) if terminal.is_cancelled() => INTERRUPTED_STATUS,
        Ok(status) => status,
        Err(error) => {
            terminal.error(&format!("{error:#}"));
            if error.is::<Usage>() { USAGE_STATUS } else { 1 }
        }
    }
}
