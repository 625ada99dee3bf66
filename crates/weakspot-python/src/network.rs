//! Networks in memory. Arrays cross as bytes in the machine's own order.

use crate::call::{Call, CallOptions, Event};
use crate::errors::exception;
use crate::keywords::Keywords;
use pyo3::prelude::*;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use weakspot::request::{NetworkSource, with_threads};
use weakspot::{Graph, Labels, Node, Result, Spelling, io};

type Column = Vec<Option<String>>;
type Attributes = Vec<(String, Column)>;

/// The levels of a table's index and its columns, each with its name and its cells.
pub(crate) type Table = [Vec<(String, Vec<String>)>; 2];

pub(crate) fn frame_of([index, columns]: &Table) -> io::Frame {
    let mut frame = io::Frame::default();
    index.iter().for_each(|(name, cells)| frame.add_index(name, cells));
    columns.iter().for_each(|(name, cells)| frame.add_column(name, cells));
    frame
}

/// The links' ids, if they have any, and their attributes.
type LinkData = (Option<Column>, Attributes);

/// The unit; the words for a node, nodes, a link and links; and whether the network has supply and demand.
type Domain = (Option<String>, [String; 4], bool);

fn owned(values: Vec<Option<&str>>) -> Column {
    values.into_iter().map(|value| value.map(String::from)).collect()
}

fn columns(attributes: &io::Attributes) -> Attributes {
    attributes.names().filter_map(|name| Some((name.into(), owned(attributes.values(name)?)))).collect()
}

pub(crate) fn nodes_in(bytes: &[u8]) -> impl Iterator<Item = Node> {
    bytes.as_chunks().0.iter().map(|&node| Node::from_ne_bytes(node))
}

pub(crate) fn ends_of(graph: &Graph) -> Vec<u8> {
    bytes_of(graph.edges())
}

fn bytes_of(edges: impl Iterator<Item = (Node, Node)>) -> Vec<u8> {
    edges.flat_map(<[Node; 2]>::from).flat_map(Node::to_ne_bytes).collect()
}

fn pairs(mut ends: impl Iterator<Item = Node>) -> Vec<(Node, Node)> {
    std::iter::from_fn(|| ends.next().zip(ends.next())).collect()
}

/// A graph with its labels, attributes and notes.
#[pyclass(module = "weakspot._native", frozen)]
pub(crate) struct Network(pub(crate) Arc<io::Network>);

/// A network with the name that stands for its file.
#[derive(FromPyObject)]
pub(crate) struct NamedNetwork(PathBuf, Py<Network>);

impl NamedNetwork {
    pub(crate) fn source(&self) -> NetworkSource {
        NetworkSource::Loaded(self.0.clone(), self.1.get().0.clone())
    }

    pub(crate) fn graph(&self) -> (PathBuf, Graph) {
        (self.0.clone(), self.1.get().0.graph.clone())
    }
}

impl Network {
    fn build(python: Python, work: impl FnOnce() -> Result<io::Network> + Send) -> PyResult<Self> {
        Ok(Self(python.detach(|| with_threads(None, work)?).map_err(exception)?.into()))
    }
}

/// A network that keeps its `edges` as links if there is data on them. The `notes` precede its own.
fn assemble(
    labels: Labels,
    edges: &[(Node, Node)],
    notes: Vec<String>,
    links: Option<LinkData>,
) -> Result<io::Network> {
    let mut network = if links.is_some() { io::Network::with_links } else { io::Network::new }(labels, edges)?;
    let (ids, attributes) = links.unwrap_or_default();
    ids.into_iter().for_each(|ids| network.set_link_ids(ids.into_iter().map(Option::unwrap_or_default)));
    attributes.iter().for_each(|(name, values)| network.set_link_attribute(name, values.iter().map(Option::as_deref)));
    // The notes of a pickle already include those on loops and repeats.
    network.notes.retain(|note| !notes.contains(note));
    network.notes.splice(..0, notes);
    Ok(network)
}

#[pymethods]
impl Network {
    /// From 32-bit positions. Without `labels`, the nodes are called 0, 1 and so on.
    #[new]
    fn new(
        python: Python,
        count: usize,
        labels: Option<Vec<String>>,
        ends: &[u8],
        attributes: Attributes,
        notes: Vec<String>,
        links: Option<LinkData>,
    ) -> PyResult<Self> {
        Self::build(python, || {
            let labels = labels.map_or_else(|| Labels::new((0..count).map(|node| node.to_string())), Labels::new)?;
            let mut network = assemble(labels, &pairs(nodes_in(ends)), notes, links)?;
            attributes
                .iter()
                .for_each(|(name, values)| network.set_attribute(name, values.iter().map(Option::as_deref)));
            Ok(network)
        })
    }

    /// A copy that has the `domain`, and exactly these `notes`.
    fn with_domain(&self, domain: Domain, notes: Vec<String>) -> Self {
        let ((unit, [node, nodes, link, links], has_supply), mut network) = (domain, (*self.0).clone());
        let mut domain = io::Domain::new([&node, &nodes], [&link, &links]);
        (domain.unit, domain.has_supply) = (unit, has_supply);
        (network.domain, network.notes) = (Some(domain), notes);
        Self(network.into())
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
        let mut matrix = Self::new(python, count, labels, ends, Vec::new(), notes, None)?;
        if let Some(network) = Arc::get_mut(&mut matrix.0).filter(|network| network.repeated_edges > 0) {
            let is_symmetric = std::mem::take(&mut network.repeated_edges) == network.graph.num_edges();
            network.notes.pop();
            network.notes.extend((!is_symmetric).then(|| "the matrix is not symmetric; direction was ignored".into()));
        }
        Ok(matrix)
    }

    /// From 64-bit numbers, which become nodes in the order that they appear, as they do in a file.
    #[staticmethod]
    fn of_numbers(python: Python, ends: &[u8], notes: Vec<String>, links: Option<LinkData>) -> PyResult<Self> {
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
            assemble(Labels::new(numbers.iter().map(i64::to_string))?, &edges, notes, links)
        })
    }

    /// Reads named columns of text by the rules for a table in a file. The call ends with a `Network`.
    #[staticmethod]
    fn of_table(table: Table, keywords: Keywords, keep_links: bool) -> PyResult<Call> {
        let (frame, mut options) = (frame_of(&table), keywords.read_options()?);
        options.keep_links = keep_links;
        let read = move || io::read_frame("the frame", &frame, &options);
        CallOptions::of(keywords)?.start(move |_| Ok(Event::Network(Self(read()?.into()))))
    }

    /// Reads a file, with its links' ids and attributes if `keep_links`. The call ends with a `Network`.
    #[staticmethod]
    fn read(path: PathBuf, keywords: Keywords, keep_links: bool) -> PyResult<Call> {
        let source = NetworkSource::File(path, keywords.read_options()?.into());
        CallOptions::of(keywords)?.start(move |_| Ok(Event::Network(Self(source.read_silently(keep_links)?))))
    }

    /// Reads the `content` of a file that messages call `name`. The call ends with a `Network`.
    #[staticmethod]
    fn of_bytes(name: PathBuf, content: &[u8], keywords: Keywords) -> PyResult<Call> {
        let (content, options) = (content.to_vec(), keywords.read_options()?);
        let read = move || io::read_bytes(name, content, &options);
        CallOptions::of(keywords)?.start(move |_| Ok(Event::Network(Self(read()?.into()))))
    }

    #[getter]
    fn domain(&self) -> Option<Domain> {
        let io::Domain { unit, node, nodes, link, links, has_supply, .. } = self.0.domain.clone()?;
        Some((unit, [node, nodes, link, links], has_supply))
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

    /// The notes, naming settings as keywords.
    fn keyword_notes(&self) -> Vec<String> {
        self.0.notes_spelt(Spelling::Keywords)
    }

    fn labels(&self) -> Vec<String> {
        self.0.graph.nodes().map(|node| self.0.labels.get(node).into_owned()).collect()
    }

    /// Both ends of each edge, as 32-bit positions.
    fn ends(&self) -> Vec<u8> {
        ends_of(&self.0.graph)
    }

    fn attributes(&self) -> Attributes {
        columns(&self.0.attributes)
    }

    /// Whether the input listed any edge more than once.
    #[getter]
    fn has_repeats(&self) -> bool {
        self.0.repeated_edges > 0
    }

    /// Whether the links were kept, and have ids or attributes.
    #[getter]
    fn has_link_data(&self) -> bool {
        self.0.links.as_ref().is_some_and(|links| links.ids().is_some() || links.attributes().names().next().is_some())
    }

    /// The ends of the links as they were listed, and their ids and attributes, if they were kept.
    fn links(&self) -> Option<(Vec<u8>, LinkData)> {
        let links = self.0.links.as_ref()?;
        Some((bytes_of(links.ends().iter().copied()), (links.ids().map(owned), columns(links.attributes()))))
    }
}
