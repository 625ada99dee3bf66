//! GraphML, after its primer at graphml.graphdrawing.org. Nested graphs are flattened.

use super::declared::{Class, Declared, Owner, is_digits};
use super::xml::{self, Tag, Visitor};
use crate::io::Parsed;
use crate::io::ReadOptions;
use crate::io::attributes::Kind;
use crate::io::source::Source;
use crate::{Node, Result};
use std::collections::HashMap;

enum Place {
    Root,
    /// The declaration of the attribute with this name.
    Key(&'static [Class], String),
    Default(&'static [Class], String),
    Graph,
    Node(Node),
    Edge(usize),
    /// The value of an attribute.
    Data(Owner, String),
    /// An editor's own elements within that value.
    Drawing(Node),
    Other,
}

struct GraphMl {
    graph: Declared,
    /// The name of each key.
    keys: HashMap<(Class, String), String>,
    /// The declared type of each node attribute.
    kinds: HashMap<String, Kind>,
    graphs: usize,
    is_nested: bool,
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let mut reader = GraphMl {
        graph: Declared::new(source.text.len(), options),
        keys: HashMap::new(),
        kinds: HashMap::new(),
        graphs: 0,
        is_nested: false,
    };
    xml::walk(source, &mut reader)?;
    reader.graph.later_graphs = reader.graphs.saturating_sub(1);
    reader.kinds.iter().for_each(|(name, &kind)| reader.graph.attributes.add_kind(name, kind));
    // igraph, graph-tool and yEd number their nodes so, and keep the names in an attribute.
    let mut parsed = reader.graph.finish(|id| id.strip_prefix('n').is_some_and(is_digits));
    parsed.notes.extend(reader.is_nested.then(|| "nested graphs were flattened, and each group is a node too".into()));
    Ok(parsed)
}

impl GraphMl {
    fn data(&self, owner: Owner, tag: &Tag) -> Result<Place, String> {
        let key = (owner.class(), tag.require("key")?.to_owned());
        Ok(Place::Data(owner, self.keys.get(&key).cloned().unwrap_or(key.1)))
    }
}

impl Visitor for GraphMl {
    type Place = Place;

    fn open(&mut self, tag: &Tag, parent: Option<&Place>) -> Result<Place, String> {
        Ok(match (parent, tag.name) {
            (None, "graphml") => Place::Root,
            (None, other) => return Err(format!("the root element is <{other}>, not <graphml>")),
            (Some(Place::Root), "key") => {
                let classes: &[Class] = match tag.get("for") {
                    None | Some("all") => &[Class::Nodes, Class::Edges],
                    Some("node") => &[Class::Nodes],
                    Some("edge") => &[Class::Edges],
                    _ => &[],
                };
                let id = tag.require("id")?;
                let name = tag.get("attr.name").unwrap_or(id);
                self.keys.extend(classes.iter().map(|&class| ((class, id.to_owned()), name.to_owned())));
                let kind = tag.get("attr.type").filter(|_| classes.contains(&Class::Nodes));
                self.kinds.extend(kind.map(|kind| (name.to_owned(), Kind::named(kind))));
                Place::Key(classes, name.to_owned())
            }
            (Some(Place::Key(classes, name)), "default") => Place::Default(classes, name.clone()),
            (Some(parent @ (Place::Root | Place::Node(_) | Place::Edge(_))), "graph") => {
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
                let edge = self.graph.link(tag.require("source")?, tag.require("target")?);
                self.graph.edge_data.set_id(edge, tag.get("id").unwrap_or_default());
                self.graph.is_directed |= tag.get("directed") == Some("true");
                Place::Edge(edge)
            }
            (Some(Place::Graph), "hyperedge") => return Err("a hyperedge has no place in a simple graph".into()),
            (Some(Place::Graph | Place::Node(_)), "locator") => {
                return Err("part of the graph is in another file, which is not followed".into());
            }
            (Some(&Place::Edge(edge)), "data") => self.data(Owner::Edge(edge), tag)?,
            (Some(&Place::Node(node)), "data") => self.data(Owner::Node(node), tag)?,
            (Some(&Place::Drawing(node)), "NodeLabel") => Place::Data(Owner::Node(node), "label".into()),
            (Some(&(Place::Data(Owner::Node(node), _) | Place::Drawing(node))), name) => {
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
            Place::Data(owner, name) => {
                // Blanks belong to a string, unless they are the indentation of a line of its own.
                let is_padded_string = text.trim().len() < text.len() && self.kinds.get(&name) == Some(&Kind::Text);
                self.graph.set(owner, &name, if is_padded_string && !text.contains('\n') { text } else { text.trim() });
            }
            Place::Default(classes, name) => {
                classes.iter().for_each(|&class| self.graph.attributes_of(class).set_default(&name, text.trim()))
            }
            _ => {}
        }
    }
}
