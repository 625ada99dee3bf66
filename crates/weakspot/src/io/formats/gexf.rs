//! GEXF 1.1 to 1.3, after gexf.net. Hierarchies are flattened, and a dynamic graph is the union over time.

use super::declared::{Class, Declared, Owner, is_digits};
use super::xml::{self, Tag, Visitor};
use crate::Result;
use crate::io::Parsed;
use crate::io::ReadOptions;
use crate::io::attributes::Kind;
use crate::io::source::Source;
use std::collections::HashMap;

enum Place {
    Root,
    /// The graph, or its list of nodes or edges.
    Graph,
    Attributes(Class),
    Attribute(Class, String),
    Default(Class, String),
    /// A node or an edge, or its list of values.
    Item(Owner),
    Other,
}

struct Gexf {
    graph: Declared,
    /// The title of each attribute, by its id.
    titles: HashMap<(Class, String), String>,
    /// The declared type of each node attribute.
    kinds: Vec<(String, Kind)>,
    graphs: usize,
    is_dynamic: bool,
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let mut reader = Gexf {
        graph: Declared::new(source.text.len(), options),
        titles: HashMap::new(),
        kinds: vec![("label".into(), Kind::Text)],
        graphs: 0,
        is_dynamic: false,
    };
    xml::walk(source, &mut reader)?;
    reader.graph.later_graphs = reader.graphs.saturating_sub(1);
    reader.graph.edge_data.default_to_unit_weights();
    reader.kinds.iter().for_each(|(name, kind)| reader.graph.attributes.add_kind(name, *kind));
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
            (Some(Place::Graph), "attributes") => match tag.get("class") {
                Some("node") => Place::Attributes(Class::Nodes),
                Some("edge") => Place::Attributes(Class::Edges),
                _ => Place::Other,
            },
            (Some(&Place::Attributes(class)), "attribute") => {
                let id = tag.require("id")?;
                let title = tag.get("title").unwrap_or(id);
                self.titles.insert((class, id.to_owned()), title.to_owned());
                let kind = tag.get("type").filter(|_| class == Class::Nodes);
                self.kinds.extend(kind.map(|kind| (title.to_owned(), Kind::named(kind))));
                Place::Attribute(class, title.to_owned())
            }
            (Some(Place::Attribute(class, title)), "default") => Place::Default(*class, title.clone()),
            (Some(Place::Graph | Place::Item(Owner::Node(_))), "nodes" | "edges") => Place::Graph,
            (Some(Place::Graph), "node") => {
                let node = self.graph.declare(tag.require("id")?);
                self.graph.attributes.set(node, "label", tag.get("label").unwrap_or_default());
                Place::Item(Owner::Node(node))
            }
            (Some(Place::Graph), "edge") => {
                let edge = self.graph.link(tag.require("source")?, tag.require("target")?);
                self.graph.is_directed |= tag.get("type") == Some("directed");
                self.graph.edge_data.set_id(edge, tag.get("id").unwrap_or_default());
                for name in ["weight", "label", "kind"] {
                    tag.get(name).inspect(|value| self.graph.edge_data.set(edge, name, value));
                }
                Place::Item(Owner::Edge(edge))
            }
            (Some(&Place::Item(owner)), "attvalues") => Place::Item(owner),
            (Some(&Place::Item(owner)), "attvalue") => {
                let id = tag.get("for").map_or_else(|| tag.require("id"), Ok)?;
                let title = self.titles.get(&(owner.class(), id.to_owned())).map_or(id, String::as_str);
                self.graph.set(owner, title, tag.get("value").unwrap_or_default());
                Place::Other
            }
            (Some(&Place::Item(Owner::Node(node))), "position") => {
                for axis in ["x", "y"] {
                    self.graph.attributes.set(node, axis, tag.get(axis).unwrap_or_default());
                }
                Place::Other
            }
            _ => Place::Other,
        })
    }

    fn close(&mut self, place: Place, text: &str) {
        if let Place::Default(class, title) = place {
            self.graph.attributes_of(class).set_default(&title, text.trim());
        }
    }
}
