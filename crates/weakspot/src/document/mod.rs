//! A dismantling in the user's terms, and what the results of all commands have in common.

mod course;
mod dismantling;
mod graph_file;

pub(crate) use course::{Course, Name, Terms, components_after};
pub(crate) use dismantling::{DismantlingResult, Peak};
pub(crate) use graph_file::{NodeResults, is_graph_file};

/// The version of every JSON result. Adding a field does not change it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// Rows shown in a summary.
pub(crate) const SHOWN: usize = 10;

pub(crate) const INTERRUPTED: &str = "interrupted; this is the best result so far";
