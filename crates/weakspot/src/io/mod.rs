//! Reading networks and lists of nodes, and writing files. `docs/reading.md` has the rules.
//!
//! A file passes through `source` (unpacking and decoding), `detect`, one of the parsers in `table` or
//! `formats`, and `naming`. Only the parser knows the format.

mod attributes;
mod detect;
mod formats;
mod limits;
mod lists;
mod naming;
mod options;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub use attributes::Attributes;
pub use lists::{EventLine, EventParser, LinkList, NodeList, Values, read_events, read_links, read_nodes, read_values};
pub use options::{Format, ReadOptions};
pub use table::spreadsheet_safe;
pub use write::{
    NodeColumn, write_atomically, write_edge_list, write_gexf, write_graphml, write_labelled, write_matrix_market,
};

use crate::message::{flag, message};
use crate::{Error, Graph, Labels, Message, Node, Result, Spelling};
use source::{Content, Source};
use std::path::Path;

/// A graph as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Network {
    /// The simple undirected graph. Nodes are numbered in the order read.
    pub graph: Graph,
    /// What the file calls each node.
    pub labels: Labels,
    /// What else the file and the node table say about the nodes.
    pub attributes: Attributes,
    /// The format found.
    pub format: Format,
    /// Self-loops dropped.
    pub self_loops: usize,
    /// Edges dropped because they repeat another, in either direction.
    pub repeated_edges: usize,
    /// Everything that was dropped or assumed, in words for the user.
    pub notes: Vec<String>,
    /// The reader's own notes in each spelling.
    messages: Vec<Message>,
}

impl Network {
    /// A network from a list of edges in memory, with a note on any loops and repeats that it drops.
    ///
    /// ```
    /// let labels = weakspot::Labels::new(["Aalen", "Bonn"])?;
    /// let mut network = weakspot::io::Network::new(labels, &[(0, 1), (1, 0)])?;
    /// network.set_attribute("load", [Some("2.5"), Some("4")]);
    /// assert_eq!((network.repeated_edges, network.amounts("load")?), (1, vec![2.5, 4.0]));
    /// # Ok::<(), weakspot::Error>(())
    /// ```
    pub fn new(labels: Labels, edges: &[(Node, Node)]) -> Result<Self> {
        let graph = Graph::from_edges(labels.len(), edges)?;
        let self_loops = edges.iter().filter(|(a, b)| a == b).count();
        let repeated_edges = edges.len() - self_loops - graph.num_edges();
        let mut notes = Vec::from_iter((self_loops > 0).then(|| format!("self-loops dropped: {self_loops}")));
        notes.extend((repeated_edges > 0).then(|| format!("repeated or reversed edges merged: {repeated_edges}")));
        let mut attributes = Attributes::default();
        attributes.num_nodes = labels.len();
        let (format, messages) = (Format::EdgeList, Vec::new());
        Ok(Self { graph, labels, attributes, format, self_loops, repeated_edges, notes, messages })
    }

    /// The `notes`, with any settings that the reader named in this `spelling`. Notes added since are unchanged.
    pub fn notes_spelt(&self, spelling: Spelling) -> Vec<String> {
        let message = |note: &str| self.messages.iter().find(|message| message.spelt(Spelling::Flags) == note);
        self.notes.iter().map(|note| message(note).map_or(&**note, |found| found.spelt(spelling)).to_owned()).collect()
    }

    /// Gives the nodes, in order, their `values` of the attribute `name`. `None` leaves a node as it is.
    pub fn set_attribute<'a>(&mut self, name: &str, values: impl IntoIterator<Item = Option<&'a str>>) {
        self.graph.nodes().zip(values).for_each(|(node, value)| self.attributes.set(node, name, value.unwrap_or("")));
    }
}

/// What a format's parser finds, before loops and repeats are dropped.
struct Parsed {
    labels: Labels,
    edges: Vec<(Node, Node)>,
    attributes: Attributes,
    /// Whether the labels are mere numbering, so that a `name` or `label` attribute is better.
    prefers_names: bool,
    notes: Vec<Message>,
}

impl Parsed {
    fn new(labels: Labels, edges: Vec<(Node, Node)>, notes: Vec<Message>) -> Self {
        Self { labels, edges, attributes: Attributes::default(), prefers_names: false, notes }
    }
}

const DIRECTION_IGNORED: &str = "the network is directed; direction was ignored";
const WEIGHTS_IGNORED: &str = "edge weights and other edge attributes were ignored";

/// The `notes` that apply.
fn applying<const N: usize>(notes: [(bool, &str); N]) -> Vec<Message> {
    notes.into_iter().filter(|&(applies, _)| applies).map(|(_, note)| note.into()).collect()
}

/// Reads a network, finding its compression, encoding and format from the content. `-` is standard input.
pub fn read(path: impl AsRef<Path>) -> Result<Network> {
    read_with(path, &ReadOptions::default())
}

/// [`read`], with whatever `options` decides taken as given.
pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network> {
    let (name, bytes) = source::load(path.as_ref())?;
    read_bytes(name, bytes, options)
}

/// [`read_with`] for a file already in memory. Messages call it `name`.
///
/// ```
/// let csv = b"line,from_bus,to_bus\nL1,Aalen,Bonn\nL2,Bonn,Celle\n";
/// let network = weakspot::io::read_bytes("grid.csv", csv.to_vec(), &Default::default())?;
/// assert_eq!((network.graph.num_edges(), &*network.labels.get(2)), (2, "Celle"));
/// # Ok::<(), weakspot::Error>(())
/// ```
pub fn read_bytes(name: impl AsRef<Path>, bytes: Vec<u8>, options: &ReadOptions) -> Result<Network> {
    let name = name.as_ref();
    let (format, mut parsed) = match Content::decode(name, bytes, options, source::EDGE_SHEETS)? {
        Content::GraphTool(bytes) => (Format::GraphTool, formats::graph_tool::parse(name, &bytes)?),
        Content::Text(source) => parse_text(&source, options)?,
    };
    naming::settle(&mut parsed, name, options)?;
    let Parsed { labels, edges, attributes, notes: messages, .. } = parsed;
    let mut network = Network::new(labels, &edges).map_err(|cause| Error::malformed(name, None, cause.to_string()))?;
    network.notes.splice(..0, messages.iter().map(Message::to_string));
    Ok(Network { attributes, format, messages, ..network })
}

/// The positions of the two of these column `names` that are most like those of an edge's ends, if any are.
///
/// ```
/// assert_eq!(weakspot::io::end_columns(&["line", "to_bus", "from_bus"]), Some([2, 1]));
/// ```
pub fn end_columns(names: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    table::named_ends(names).map(|ends| ends.columns)
}

fn parse_text(source: &Source, options: &ReadOptions) -> Result<(Format, Parsed)> {
    let (format, mut parsed) = detect::parse(source, options)?;
    parsed.notes.splice(..0, source.notes.iter().cloned());
    let unused = options.flags_unused_by(format);
    parsed.notes.extend(unused.map(|name| message!("{} has no effect on a file read as {format}", flag(name))));
    Ok((source.container.unwrap_or(format), parsed))
}
