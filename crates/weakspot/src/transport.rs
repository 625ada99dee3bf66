//! Graphs and models through serde, for sending work to other processes. This is no part of the stable interface.

use crate::gat::Model;
use crate::{Error, Graph, Node};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use std::path::Path;

/// The content of the file that [`Model::save`] writes.
pub fn model_to_bytes(model: &Model) -> crate::Result<Vec<u8>> {
    model.encode().map_err(|cause| Error::invalid(cause.to_string()))
}

/// [`Model::load`] for a file in memory. Errors call it `name`.
pub fn model_from_bytes(name: &Path, bytes: &[u8]) -> crate::Result<Model> {
    Model::decode(bytes).map_err(|cause| Error::malformed(name, None, cause))
}

impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.num_nodes(), Vec::from_iter(self.edges())).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Graph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (num_nodes, edges) = <(usize, Vec<(Node, Node)>)>::deserialize(deserializer)?;
        Self::from_edges(num_nodes, &edges).map_err(de::Error::custom)
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.encode().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::decode(&Vec::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
