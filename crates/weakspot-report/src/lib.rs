//! Summaries, tables, charts and reports of weakspot's results, for the command and the Python package.
//!
//! Each result has a [`View`], and [`Outputs`] saves a view where the user asked. This is not a stable interface.
#![doc(hidden)]

mod chart;
pub mod files;
mod html;
mod network_file;
mod outputs;
pub mod text;
mod view;
pub mod views;
mod wording;

pub use chart::{Figure, save_figure};
pub use html::Report;
pub use outputs::Outputs;
pub use view::{Export, Saved, View};
