//! GEXF 1.1 to 1.3, after gexf.net. Hierarchies are flattened, and a dynamic graph is the union over time.

use super::declared::{Declared, is_digits};
use super::xml::{self, Tag, Visitor};
use crate::io::Parsed;
use crate::io::source::Source;
use crate::{Node, Result};
use std::collections::HashMap;

enum Place {
    Root,
    /// The graph, or its list of nodes or edges.
    Graph,
    NodeAttributes,
    Attribute(String),
    Default(String),
    Node(Node),
    Edge,
    Other,
}

struct Gexf {
    graph: Declared,
    /// The title of each node attribute.
    titles: HashMap<String, String>,
    graphs: usize,
    is_dynamic: bool,
}

pub(in crate::io) fn parse(source: &Source) -> Result<Parsed> {
    let mut reader =
        Gexf { graph: Declared::new(source.text.len()), titles: HashMap::new(), graphs: 0, is_dynamic: false };
    xml::walk(source, &mut reader)?;
    reader.graph.later_graphs = reader.graphs.saturating_sub(1);
    let mut parsed = reader.graph.finish(is_digits);
    parsed.notes.extend(reader.is_dynamic.then(|| "the graph changes over time; all of it was read as one".into()));
    Ok(parsed)
}

impl Visitor for Gexf {
    type Place = Place;

    fn open(&mut self, tag: &Tag, parent: Option<&Place>) -> Result<Place, String> {
        Ok(match (parent, tag.name) {
            (None, "gexf") => Place::Root,
            (None, other) => return Err(format!("the root element is <{other}>, not <gexf>")),
            (Some(Place::Root), "graph") => {
                self.graphs += 1;
                self.is_dynamic |= tag.get("mode") == Some("dynamic");
                self.graph.is_directed |= tag.get("defaultedgetype") == Some("directed");
                if self.graphs == 1 { Place::Graph } else { Place::Other }
            }
            (Some(Place::Graph), "attributes") if tag.get("class") == Some("node") => Place::NodeAttributes,
            (Some(Place::NodeAttributes), "attribute") => {
                let id = tag.require("id")?;
                let title = tag.get("title").unwrap_or(id);
                self.titles.insert(id.to_owned(), title.to_owned());
                Place::Attribute(title.to_owned())
            }
            (Some(Place::Attribute(title)), "default") => Place::Default(title.clone()),
            (Some(Place::Graph | Place::Node(_)), "nodes" | "edges") => Place::Graph,
            (Some(Place::Graph), "node") => {
                let node = self.graph.declare(tag.require("id")?);
                self.graph.attributes.set(node, "label", tag.get("label").unwrap_or_default());
                Place::Node(node)
            }
            (Some(Place::Graph), "edge") => {
                self.graph.link(tag.require("source")?, tag.require("target")?);
                self.graph.is_directed |= tag.get("type") == Some("directed");
                self.graph.has_edge_data |= tag.get("weight").is_some();
                Place::Edge
            }
            (Some(Place::Edge), name) => {
                self.graph.has_edge_data |= name == "attvalues";
                Place::Other
            }
            (Some(&Place::Node(node)), "attvalues") => Place::Node(node),
            (Some(&Place::Node(node)), "attvalue") => {
                let id = tag.get("for").map_or_else(|| tag.require("id"), Ok)?;
                let title = self.titles.get(id).map_or(id, String::as_str);
                self.graph.attributes.set(node, title, tag.get("value").unwrap_or_default());
                Place::Other
            }
            (Some(&Place::Node(node)), "position") => {
                for axis in ["x", "y"] {
                    self.graph.attributes.set(node, axis, tag.get(axis).unwrap_or_default());
                }
                Place::Other
            }
            _ => Place::Other,
        })
    }

    fn close(&mut self, place: Place, text: &str) {
        if let Place::Default(title) = place {
            self.graph.attributes.set_default(&title, text.trim());
        }
    }
}
