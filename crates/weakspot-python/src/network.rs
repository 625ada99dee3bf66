//! Networks in memory. Arrays cross as bytes in the machine's own order.

use crate::failure::raised;
use anyhow::Result;
use pyo3::prelude::*;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use weakspot::{Graph, Labels, Node, io};

type Attributes = Vec<(String, Vec<Option<String>>)>;

pub(crate) fn nodes_in(bytes: &[u8]) -> impl Iterator<Item = Node> {
    bytes.as_chunks().0.iter().map(|&node| Node::from_ne_bytes(node))
}

pub(crate) fn ends_of(graph: &Graph) -> Vec<u8> {
    graph.edges().flat_map(<[Node; 2]>::from).flat_map(Node::to_ne_bytes).collect()
}

fn pairs(mut ends: impl Iterator<Item = Node>) -> Vec<(Node, Node)> {
    std::iter::from_fn(|| ends.next().zip(ends.next())).collect()
}

/// A graph with its labels, attributes and notes.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Network(pub(crate) Arc<io::Network>);

impl Network {
    fn build(python: Python, work: impl FnOnce() -> Result<io::Network> + Send) -> PyResult<Self> {
        let built = python.detach(|| rayon::ThreadPoolBuilder::new().build()?.install(work));
        Ok(Self(built.map_err(raised)?.into()))
    }
}

#[pymethods]
impl Network {
    /// From 32-bit positions. Without `labels`, the nodes are called 0, 1 and so on. `notes` precede its own.
    #[new]
    fn new(
        python: Python,
        count: usize,
        labels: Option<Vec<String>>,
        ends: &[u8],
        attributes: Attributes,
        notes: Vec<String>,
    ) -> PyResult<Self> {
        Self::build(python, || {
            let labels = labels.map_or_else(|| Labels::new((0..count).map(|node| node.to_string())), Labels::new)?;
            let mut network = io::Network::new(labels, &pairs(nodes_in(ends)))?;
            attributes
                .iter()
                .for_each(|(name, values)| network.set_attribute(name, values.iter().map(Option::as_deref)));
            network.notes.splice(..0, notes);
            Ok(network)
        })
    }

    /// From the 32-bit row and column of each entry of a matrix, in which mirrored entries are no repeats.
    #[staticmethod]
    fn of_matrix(
        python: Python,
        count: usize,
        labels: Option<Vec<String>>,
        ends: &[u8],
        notes: Vec<String>,
    ) -> PyResult<Self> {
        let mut matrix = Self::new(python, count, labels, ends, Vec::new(), notes)?;
        if let Some(network) = Arc::get_mut(&mut matrix.0).filter(|network| network.repeated_edges > 0) {
            let is_symmetric = std::mem::take(&mut network.repeated_edges) == network.graph.num_edges();
            network.notes.pop();
            network.notes.extend((!is_symmetric).then(|| "the matrix is not symmetric; direction was ignored".into()));
        }
        Ok(matrix)
    }

    /// From 64-bit numbers, which become nodes in the order that they appear, as they do in a file.
    #[staticmethod]
    fn of_numbers(python: Python, ends: &[u8], notes: Vec<String>) -> PyResult<Self> {
        Self::build(python, || {
            let ends = ends.as_chunks().0.iter().map(|&number| i64::from_ne_bytes(number));
            let (mut small, mut others) =
                (vec![Node::MAX; ends.len()], HashMap::<_, _, foldhash::fast::RandomState>::default());
            let mut numbers = Vec::new();
            let edges = pairs(ends.map(|number| {
                let slot = usize::try_from(number).ok().and_then(|number| small.get_mut(number));
                let slot = slot.unwrap_or_else(|| others.entry(number).or_insert(Node::MAX));
                if *slot == Node::MAX {
                    *slot = numbers.len() as Node;
                    numbers.push(number);
                }
                *slot
            }));
            let mut network = io::Network::new(Labels::new(numbers.iter().map(i64::to_string))?, &edges)?;
            network.notes.splice(..0, notes);
            Ok(network)
        })
    }

    #[getter]
    fn num_nodes(&self) -> usize {
        self.0.graph.num_nodes()
    }

    #[getter]
    fn num_edges(&self) -> usize {
        self.0.graph.num_edges()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes.clone()
    }

    fn labels(&self) -> Vec<String> {
        self.0.graph.nodes().map(|node| self.0.labels.get(node).into_owned()).collect()
    }

    /// Both ends of each edge, as 32-bit positions.
    fn ends(&self) -> Vec<u8> {
        ends_of(&self.0.graph)
    }

    fn attributes(&self) -> Vec<(&str, Vec<Option<&str>>)> {
        self.0.attributes.names().filter_map(|name| Some((name, self.0.attributes.values(name)?))).collect()
    }

    /// Saves the graph as Matrix Market, which keeps the order of its nodes.
    fn save(&self, path: PathBuf) -> PyResult<()> {
        io::write_atomically(path, |file| io::write_matrix_market(&self.0.graph, file)).map_err(raised)
    }
}
