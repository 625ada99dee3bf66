//! A network with values on its nodes, as GraphML or GEXF.

use crate::io::Network;
use std::borrow::Cow;
use std::io::{self, Write};

/// A value for each node, to be written beside the network's own attributes.
#[derive(Clone, Debug)]
pub struct NodeColumn<'a> {
    name: &'a str,
    /// The name of its type, which the two formats share.
    kind: &'static str,
    values: Vec<Option<Cow<'a, str>>>,
}

impl<'a> NodeColumn<'a> {
    /// Whole numbers, by node.
    pub fn integers(name: &'a str, values: impl IntoIterator<Item = Option<i64>>) -> Self {
        Self::of(name, "long", values)
    }

    /// Numbers, by node. One that is not finite is left out.
    pub fn floats(name: &'a str, values: impl IntoIterator<Item = Option<f64>>) -> Self {
        Self::of(name, "double", values.into_iter().map(|value| value.filter(|value| value.is_finite())))
    }

    fn of<T: ToString>(name: &'a str, kind: &'static str, values: impl IntoIterator<Item = Option<T>>) -> Self {
        Self { name, kind, values: values.into_iter().map(|value| Some(value?.to_string().into())).collect() }
    }

    /// An attribute, with the narrowest type that keeps every value as it is. `007` stays text.
    fn of_attribute(name: &'a str, values: Vec<Option<&'a str>>) -> Self {
        let all = |test: fn(&str) -> bool| values.iter().flatten().all(|value| test(value));
        let kind = if all(|value| value.parse::<i64>().is_ok_and(|number| number.to_string() == value)) {
            "long"
        } else if all(|value| {
            value
                .parse::<f64>()
                .is_ok_and(|number| number.is_finite() && (value.contains('.') || number.to_string() == value))
        }) {
            "double"
        } else {
            "string"
        };
        Self { name, kind, values: values.into_iter().map(|value| value.map(Cow::Borrowed)).collect() }
    }

    fn at(&self, node: crate::Node) -> Option<Cow<'_, str>> {
        self.values.get(node as usize)?.as_deref().map(escaped)
    }
}

/// The network's attributes, less those that `added` replaces, then `added`. A node's id is its label.
fn columns<'a>(network: &'a Network, added: &[NodeColumn<'a>]) -> Vec<NodeColumn<'a>> {
    let is_kept = |name: &&str| *name != "id" && added.iter().all(|column| column.name != *name);
    let own = network.attributes.names().filter(is_kept);
    let own = own.filter_map(|name| Some(NodeColumn::of_attribute(name, network.attributes.values(name)?)));
    own.chain(added.iter().cloned()).collect()
}

/// Writes `network` as GraphML, with its labels as ids, its attributes, and the `added` columns.
///
/// XML cannot hold most control characters, so each becomes its visible symbol, such as `␛`.
pub fn write_graphml(network: &Network, added: &[NodeColumn], output: &mut dyn Write) -> io::Result<()> {
    let mut columns = columns(network, added);
    // Gephi and Cytoscape show this attribute, and not the id.
    if columns.iter().all(|column| column.name != "label") {
        columns
            .insert(0, NodeColumn { name: "label", kind: "string", values: network.labels.iter().map(Some).collect() });
    }
    let id = |node| escaped(&network.labels.get(node)).into_owned();
    writeln!(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writeln!(output, "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
    for (key, NodeColumn { name, kind, .. }) in columns.iter().enumerate() {
        writeln!(output, "  <key id=\"d{key}\" for=\"node\" attr.name=\"{}\" attr.type=\"{kind}\"/>", escaped(name))?;
    }
    writeln!(output, "  <graph edgedefault=\"undirected\">")?;
    for node in network.graph.nodes() {
        write!(output, "    <node id=\"{}\">", id(node))?;
        for (key, value) in columns.iter().enumerate().filter_map(|(key, column)| Some((key, column.at(node)?))) {
            write!(output, "<data key=\"d{key}\">{value}</data>")?;
        }
        writeln!(output, "</node>")?;
    }
    for (a, b) in network.graph.edges() {
        writeln!(output, "    <edge source=\"{}\" target=\"{}\"/>", id(a), id(b))?;
    }
    writeln!(output, "  </graph>\n</graphml>")
}

/// [`write_graphml`] as GEXF 1.2, which also places the nodes that have coordinates.
pub fn write_gexf(network: &Network, added: &[NodeColumn], output: &mut dyn Write) -> io::Result<()> {
    let (mut columns, places) = (columns(network, added), network.attributes.coordinates());
    let names = columns.iter().position(|column| column.name == "label").map(|index| columns.remove(index));
    let id = |node| escaped(&network.labels.get(node)).into_owned();
    writeln!(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    let namespace = "http://www.gexf.net/1.2draft";
    writeln!(output, "<gexf xmlns=\"{namespace}\" xmlns:viz=\"{namespace}/viz\" version=\"1.2\">")?;
    writeln!(output, "  <graph defaultedgetype=\"undirected\" mode=\"static\">\n    <attributes class=\"node\">")?;
    for (key, NodeColumn { name, kind, .. }) in columns.iter().enumerate() {
        writeln!(output, "      <attribute id=\"{key}\" title=\"{}\" type=\"{kind}\"/>", escaped(name))?;
    }
    writeln!(output, "    </attributes>\n    <nodes>")?;
    for node in network.graph.nodes() {
        let label = names.as_ref().and_then(|names| names.at(node)).unwrap_or_else(|| id(node).into());
        write!(output, "      <node id=\"{}\" label=\"{label}\"><attvalues>", id(node))?;
        for (key, value) in columns.iter().enumerate().filter_map(|(key, column)| Some((key, column.at(node)?))) {
            write!(output, "<attvalue for=\"{key}\" value=\"{value}\"/>")?;
        }
        write!(output, "</attvalues>")?;
        if let Some([x, y]) = places.as_ref().and_then(|places| places[node as usize]) {
            write!(output, "<viz:position x=\"{x}\" y=\"{y}\" z=\"0\"/>")?;
        }
        writeln!(output, "</node>")?;
    }
    writeln!(output, "    </nodes>\n    <edges>")?;
    for (index, (a, b)) in network.graph.edges().enumerate() {
        writeln!(output, "      <edge id=\"{index}\" source=\"{}\" target=\"{}\"/>", id(a), id(b))?;
    }
    writeln!(output, "    </edges>\n  </graph>\n</gexf>")
}

fn escaped(text: &str) -> Cow<'_, str> {
    let is_special = |c: char| c < ' ' || "&<>\"\u{FFFE}\u{FFFF}".contains(c);
    if !text.contains(is_special) {
        return text.into();
    }
    let escape = |c: char| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\t' | '\n' | '\r' => format!("&#{};", c as u32),
        _ if c < ' ' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER).to_string(),
        _ if is_special(c) => char::REPLACEMENT_CHARACTER.to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
