//! A trained model.

use super::{Architecture, Workspace};
use crate::replay::descending;
use crate::{Error, FeatureTable, Graph, Node, Observer, Result};
use std::collections::BTreeMap;

/// A graph neural network that scores nodes by how much their removal helps to dismantle a graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(super) name: String,
    pub(super) architecture: Architecture,
    pub(super) weights: Vec<Vec<f32>>,
    pub(super) provenance: BTreeMap<String, String>,
}

impl Model {
    /// A model with one row-major tensor for each of [`Architecture::tensors`].
    pub fn new(name: impl Into<String>, architecture: Architecture, weights: Vec<Vec<f32>>) -> Result<Self> {
        architecture.check()?;
        let tensors = architecture.tensors();
        if tensors.len() != weights.len() {
            let (needed, given) = (tensors.len(), weights.len());
            return Err(Error::invalid(format!("{architecture} needs {needed} tensors, not {given}")));
        }
        for ((name, shape), values) in tensors.iter().zip(&weights) {
            if values.len() != shape.iter().product::<usize>() {
                return Err(Error::invalid(format!("{name} has {} values for the shape {shape:?}", values.len())));
            }
            if !values.iter().all(|value| value.is_finite()) {
                return Err(Error::invalid(format!("{name} holds a value that is not finite")));
            }
        }
        Ok(Self { name: name.into(), architecture, weights, provenance: BTreeMap::new() })
    }

    /// Records how the model was made. The record is saved with it.
    #[must_use]
    pub fn with_provenance(self, provenance: BTreeMap<String, String>) -> Self {
        Self { provenance, ..self }
    }

    /// The name by which results refer to the model.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its features and layers.
    pub fn architecture(&self) -> &Architecture {
        &self.architecture
    }

    /// How it was made.
    pub fn provenance(&self) -> &BTreeMap<String, String> {
        &self.provenance
    }

    /// The nodes by descending logit, ties going to the lower id.
    pub(crate) fn order(&self, graph: &Graph, observer: &dyn Observer) -> Result<Vec<Node>> {
        let logits =
            self.logits(graph, &FeatureTable::compute(graph, self.architecture.features(), observer)?, observer)?;
        Ok(descending(&logits.into_iter().map(f64::from).collect::<Vec<_>>()))
    }

    /// Each node's logit, given `features` of the same graph. The paper's `p` is its sigmoid.
    ///
    /// Time is linear in nodes and edges. The result does not depend on the number of threads.
    pub fn logits(&self, graph: &Graph, features: &FeatureTable, observer: &dyn Observer) -> Result<Vec<f32>> {
        Workspace::default().logits(self, graph, features, observer)
    }
}
