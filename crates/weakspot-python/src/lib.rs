//! `weakspot._native`: carries calls from Python to the command's code, and decides nothing itself.
//!
//! `python/weakspot/_native.pyi` declares what is here.

mod call;
mod failure;
mod network;
mod watch;

use failure::raised;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;
use weakspot_cli::embedded;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn main(python: Python, arguments: Vec<OsString>) -> u8 {
    python.detach(|| weakspot_cli::main(arguments))
}

/// The name and help of each flag of a command, and whether it takes a value.
#[pyfunction]
fn flags(command: &str) -> Vec<(String, String, bool)> {
    embedded::flags(command)
}

/// Saves an SVG as it is, or as PNG.
#[pyfunction]
fn save_figure(python: Python, path: PathBuf, svg: &str) -> PyResult<()> {
    python.detach(|| embedded::save_figure(&path, svg)).map_err(raised)
}

/// Replaces a file atomically.
#[pyfunction]
fn write_file(path: PathBuf, content: &[u8]) -> PyResult<()> {
    weakspot::io::write_atomically(path, |file| file.write_all(content)).map_err(raised)
}

/// Checks a model file, and gives its name, architecture, features and provenance as JSON.
#[pyfunction]
fn describe_model(path: PathBuf) -> PyResult<String> {
    let model = weakspot::gat::Model::load(path).map_err(raised)?;
    let description = serde_json::json!({
        "name": model.name(),
        "architecture": model.architecture().to_string(),
        "features": model.architecture().features(),
        "provenance": model.provenance(),
    });
    Ok(description.to_string())
}

/// The positions of the columns that are named like an edge's ends.
#[pyfunction]
fn end_columns(names: Vec<String>) -> Option<(usize, usize)> {
    weakspot::io::end_columns(&names).map(Into::into)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::call::{Answer, Batch, Call, Caution, Question};
    #[pymodule_export]
    use super::network::Network;
    #[pymodule_export]
    use super::watch::Watch;
    #[pymodule_export]
    use super::{describe_model, end_columns, flags, main, save_figure, write_file};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
