//! A program that runs the commands, and the work that it can take elsewhere.

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::Path;
use std::sync::Arc;
use weakspot::io::Network;
use weakspot::{Graph, Node, Observer};

/// What a program can give a command that a command line cannot.
pub trait Host: Observer {
    /// The network in memory that stands for the file `name`.
    fn network(&self, name: &Path) -> Option<Arc<Network>>;

    /// The order that the host's own `method` gives for `network`, or for that rewiring of it, and the seconds it took.
    fn order(&self, method: &str, network: &Path, rewired: Option<&Graph>) -> Result<(Vec<Node>, f64)>;

    /// Hears a warning about work that is about to begin.
    fn warn(&self, text: &str);

    /// Whether there is anywhere to [`distribute`](Host::distribute) to.
    fn has_workers(&self) -> bool;

    /// Has every errand [performed](crate::embedded::perform) somewhere.
    fn distribute(&self, parcels: Vec<Parcel>, done: Done) -> Result<()>;
}

/// Takes the positions of a parcel and of one of its errands, and that errand's answer.
pub type Done<'a> = &'a mut dyn FnMut(usize, usize, &[u8]) -> Result<()>;

/// Graphs, and all the errands on them, so that the graphs need travel only once.
pub struct Parcel {
    /// The graphs.
    pub graphs: Vec<u8>,
    /// Each is small.
    pub errands: Vec<Vec<u8>>,
}

pub(crate) fn pack(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok(rmp_serde::to_vec_named(value)?)
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    rmp_serde::from_slice(bytes).context("a message between workers is damaged")
}
