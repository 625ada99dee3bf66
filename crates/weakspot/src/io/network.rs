//! A graph with all that its input said about it.

use super::{Attributes, Format};
use crate::{Graph, Labels, Message, Node, Result, Spelling};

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
    pub(super) messages: Vec<Message>,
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
