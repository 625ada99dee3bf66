//! The `weakspot` command, as a library so that the Python wheel can ship it. Nothing here is a stable interface.
#![doc(hidden)]

mod commands;
mod flags;
mod terminal;

use commands::Cli;
use std::ffi::OsString;
use std::io::ErrorKind;
use terminal::{INTERRUPTED_STATUS, Terminal};
use weakspot::Observer;
use weakspot::request::FrontEnd;

/// Runs the command with these `arguments`, which leave out the program's name, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::read(&arguments).unwrap_or_else(|mistake| mistake.exit());
    let terminal = Terminal::new(cli.quiet, &arguments);
    match cli.run(&terminal) {
        Ok(_) if terminal.is_cancelled() => INTERRUPTED_STATUS,
        Ok(status) => status,
        // Whoever closed the pipe, as `head` does, has all that they wanted.
        Err(error) if error.downcast_ref::<std::io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe) => 0,
        Err(error) => {
            terminal.error(&format!("{error:#}"));
            1
        }
    }
}
