//! The models, with their shapes, weights, file format and inference: GDM's graph attention network, and the
//! residual network of `gdm2`.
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
pub use portfolio::{gdm2, portfolio};
