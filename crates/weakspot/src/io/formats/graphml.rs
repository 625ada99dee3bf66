//! GraphML, after its primer at graphml.graphdrawing.org. Nested graphs are flattened.

use super::declared::{Declared, is_digits};
use super::xml::{self, Tag, Visitor};
use crate::io::Parsed;
use crate::io::source::Source;
use crate::{Node, Result};
use std::collections::HashMap;

enum Place {
    Root,
    /// The declaration of the node attribute with this name.
    Key(String),
    Default(String),
    Graph,
    Node(Node),
    Edge,
    /// The value of a node's attribute.
    Data(Node, String),
    /// An editor's own elements within that value.
    Drawing(Node),
    Other,
}

struct GraphMl {
    graph: Declared,
    /// The name of each key.
    keys: HashMap<String, String>,
    graphs: usize,
    is_nested: bool,
}

pub(in crate::io) fn parse(source: &Source) -> Result<Parsed> {
    let mut reader =
        GraphMl { graph: Declared::new(source.text.len()), keys: HashMap::new(), graphs: 0, is_nested: false };
    xml::walk(source, &mut reader)?;
    reader.graph.later_graphs = reader.graphs.saturating_sub(1);
    // igraph, graph-tool and yEd number their nodes so, and keep the names in an attribute.
    let mut parsed = reader.graph.finish(|id| id.strip_prefix('n').is_some_and(is_digits));
    parsed.notes.extend(reader.is_nested.then(|| "nested graphs were flattened, and each group is a node too".into()));
    Ok(parsed)
}

impl Visitor for GraphMl {
    type Place = Place;

    fn open(&mut self, tag: &Tag, parent: Option<&Place>) -> Result<Place, String> {
        Ok(match (parent, tag.name) {
            (None, "graphml") => Place::Root,
            (None, other) => return Err(format!("the root element is <{other}>, not <graphml>")),
            (Some(Place::Root), "key") if matches!(tag.get("for"), None | Some("node" | "all")) => {
                let id = tag.require("id")?;
                let name = tag.get("attr.name").unwrap_or(id);
                self.keys.insert(id.to_owned(), name.to_owned());
                Place::Key(name.to_owned())
            }
            (Some(Place::Key(name)), "default") => Place::Default(name.clone()),
            (Some(parent @ (Place::Root | Place::Node(_) | Place::Edge)), "graph") => {
                let is_outermost = matches!(parent, Place::Root);
                self.graphs += usize::from(is_outermost);
                if self.graphs > 1 {
                    return Ok(Place::Other);
                }
                self.is_nested |= !is_outermost;
                self.graph.is_directed |= tag.get("edgedefault") == Some("directed");
                Place::Graph
            }
            (Some(Place::Graph), "node") => Place::Node(self.graph.declare(tag.require("id")?)),
            (Some(Place::Graph), "edge") => {
                self.graph.link(tag.require("source")?, tag.require("target")?);
                self.graph.is_directed |= tag.get("directed") == Some("true");
                Place::Edge
            }
            (Some(Place::Graph), "hyperedge") => return Err("a hyperedge has no place in a simple graph".into()),
            (Some(Place::Graph | Place::Node(_)), "locator") => {
                return Err("part of the graph is in another file, which is not followed".into());
            }
            (Some(Place::Edge), "data") => {
                self.graph.has_edge_data = true;
                Place::Other
            }
            (Some(&Place::Node(node)), "data") => {
                let key = tag.require("key")?;
                Place::Data(node, self.keys.get(key).map_or(key, String::as_str).to_owned())
            }
            (Some(&Place::Drawing(node)), "NodeLabel") => Place::Data(node, "label".into()),
            (Some(&(Place::Data(node, _) | Place::Drawing(node))), name) => {
                for axis in ["x", "y"].into_iter().filter(|_| name == "Geometry") {
                    self.graph.attributes.set(node, axis, tag.get(axis).unwrap_or_default());
                }
                Place::Drawing(node)
            }
            _ => Place::Other,
        })
    }

    fn close(&mut self, place: Place, text: &str) {
        match place {
            Place::Data(node, name) => self.graph.attributes.set(node, &name, text.trim()),
            Place::Default(name) => self.graph.attributes.set_default(&name, text.trim()),
            _ => {}
        }
    }
}
