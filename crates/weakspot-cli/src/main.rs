//! The `weakspot` command.

/// It reuses freed memory and asks for huge pages, which large graphs, read in no order, gain much from.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    weakspot_cli::main(std::env::args_os().skip(1).collect()).into()
}
