//! The `weakspot` command.

mod arguments;
mod chart;
mod commands;
mod console;
mod course;
mod entry;
mod graph_file;
mod output;
mod parameters;
mod reading;
mod report;
mod result;
mod stakes;

use clap::Parser;
use console::Console;
use std::io::ErrorKind;
use std::process::ExitCode;

/// It reuses freed memory and asks for huge pages, which large graphs, read in no order, gain much from.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// How a network breaks, and at which nodes.
#[derive(Parser)]
#[command(name = "weakspot", version, max_term_width = 110)]
#[command(after_help = "Start with: weakspot dismantle examples/ieee-118.txt")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Threads to use; the result does not depend on it [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    threads: Option<u16>,
    /// Print no progress or notes
    #[arg(long, short, global = true, help_heading = "General")]
    quiet: bool,
}

/// The shell's status for a program ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.quiet);
    let run = || {
        rayon::ThreadPoolBuilder::new().num_threads(cli.threads.unwrap_or(0).into()).build_global()?;
        cli.command.run(&console)
    };
    match run() {
        Ok(_) if console.was_interrupted() => ExitCode::from(INTERRUPTED),
        Ok(status) => status,
        // Whoever closed the pipe, as `head` does, has all that they wanted.
        Err(error) if error.downcast_ref::<std::io::Error>().is_some_and(|io| io.kind() == ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            console.error(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}
