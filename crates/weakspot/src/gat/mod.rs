//! GDM's graph attention network: its shape, weights, file format and inference.
//!
//! Source: Grassia, De Domenico and Mangioni, Nat. Commun. 12, 5190 (2021),
//! doi:10.1038/s41467-021-25485-8. `docs/gdm.md` gives the equations.

mod architecture;
mod file;
mod inference;
mod model;
mod portfolio;

pub use architecture::{Architecture, LayerShape};
pub(crate) use inference::Workspace;
pub use model::Model;
pub use portfolio::portfolio;
