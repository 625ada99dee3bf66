//! Graphs in JSON: the node-link and adjacency forms of NetworkX and D3, Cytoscape's elements, the JSON Graph
//! Format, a list or a stream of edges, and a map from each node to its neighbours.
//!
//! Values stay unparsed text until they are needed, so numbers keep their spelling and faults their place.

use super::declared::{Declared, is_digits};
use crate::io::column_names::named_ends;
use crate::io::limits::{MAX_NESTING, too_deep};
use crate::io::source::Source;
use crate::io::table::column_flags;
use crate::io::text::{excerpt, excerpts};
use crate::io::{Parsed, ReadOptions};
use crate::message::{Message, message};
use crate::{Error, Node, Result};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;

type Value<'a> = &'a RawValue;

/// An object's members, in order.
#[derive(Default)]
struct Object<'a>(Vec<(String, Value<'a>)>);

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

impl<'a> Object<'a> {
    fn of(value: Value<'a>) -> Option<Self> {
        value.get().starts_with('{').then(|| serde_json::from_str(value.get()).ok())?
    }

    /// A node's or an edge's members, with those that Cytoscape and others put one level down.
    fn flattened(value: Value<'a>) -> Option<Self> {
        let mut members = Vec::new();
        for (name, value) in Self::of(value)?.0 {
            let is_wrapper = ["data", "attributes", "metadata", "position"].contains(&name.as_str());
            members.extend(
                is_wrapper.then(|| Self::of(value)).flatten().map_or_else(|| vec![(name, value)], |inner| inner.0),
            );
        }
        Some(Self(members))
    }

    /// The member with the first of `names` that there is.
    fn get(&self, names: &[&str]) -> Option<Value<'a>> {
        names.iter().find_map(|name| self.0.iter().find(|(found, _)| found == name)).map(|&(_, value)| value)
    }
}

fn array(value: Value<'_>) -> Option<Vec<Value<'_>>> {
    value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok())?
}

/// A value as a label: a string's text, a number as it is spelt, or a tuple without its spaces.
fn text(value: Value<'_>) -> Option<Cow<'_, str>> {
    match value.get().bytes().next()? {
        b'"' => serde_json::from_str::<String>(value.get()).ok().map(Cow::Owned),
        b'[' => serde_json::from_str::<serde_json::Value>(value.get()).ok().map(|tuple| tuple.to_string().into()),
        b'{' | b'n' => None,
        _ => Some(value.get().into()),
    }
}

const IDS: [&str; 5] = ["id", "key", "Id", "ID", "name"];

pub(in crate::io) fn is_json(source: &Source) -> bool {
    let text = source.text.trim_ascii_start();
    let second = text.get(1..).unwrap_or_default().trim_ascii_start();
    let is_a_pair = || text.lines().next().is_some_and(|line| serde_json::from_str::<Vec<Value>>(line).is_ok());
    (text.starts_with('{') && (second.starts_with(['"', '}']) || second.is_empty()))
        || (text.starts_with('[') && (second.starts_with(['{', '[', ']']) || is_a_pair()))
}

struct Reader<'a> {
    source: &'a Source,
    /// The text that the values are part of, which has the source's lines.
    text: &'a str,
    options: &'a ReadOptions,
    graph: Declared,
    /// The nodes in the order listed.
    listed: Vec<Node>,
    /// Whether the ids are words, so that a number cannot be one of them.
    has_named_ids: bool,
    has_ids: bool,
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let text = standardised(source)?;
    let values: Result<Vec<Value>, _> = serde_json::Deserializer::from_str(&text).into_iter().collect();
    let values = values.map_err(|cause| {
        let words = cause.to_string();
        source.error(
            cause.line(),
            format!("this is not valid JSON: {}", words.split(" at line ").next().unwrap_or(&words)),
        )
    })?;
    let graph = Declared::new(text.len(), options);
    let mut reader =
        Reader { source, text: &text, options, graph, listed: Vec::new(), has_named_ids: true, has_ids: false };
    match values[..] {
        [only] => reader.document(only)?,
        _ => reader.edges(&values)?,
    }
    let has_ids = reader.has_ids;
    Ok(reader.graph.finish(|_| !has_ids))
}

/// The text with `null` for the `NaN` and `Infinity` that Python writes, if its nesting is within the limit.
fn standardised(source: &Source) -> Result<Cow<'_, str>> {
    let (text, mut result, mut copied) = (source.text.as_str(), String::new(), 0);
    let (mut depth, mut is_quoted, mut bytes) = (0usize, false, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted || at < copied => {}
            b'[' | b'{' if depth == MAX_NESTING => return Err(source.error_at(at, too_deep())),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"].iter().find(|word| text[at..].starts_with(**word))
                {
                    result.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (result + &text[copied..]).into() })
}

impl<'a> Reader<'a> {
    fn fault(&self, value: Value, cause: impl Into<Message>) -> Error {
        let offset = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        self.source.error(1 + self.text[..offset].matches('\n').count(), cause)
    }

    fn list(&self, value: Value<'a>, what: &str) -> Result<Vec<Value<'a>>> {
        array(value).ok_or_else(|| self.fault(value, format!("expected a list of {what}")))
    }

    fn document(&mut self, value: Value<'a>) -> Result<()> {
        let Some(object) = Object::of(value) else {
            // Cytoscape may list its nodes and edges together.
            let is_node = |item: &Value| {
                Object::of(item).is_some_and(|item| {
                    item.get(&["data"]).and_then(Object::of).is_some_and(|data| data.get(&["source"]).is_none())
                })
            };
            let (nodes, edges): (Vec<_>, Vec<_>) = self.list(value, "edges")?.into_iter().partition(is_node);
            nodes.into_iter().try_for_each(|node| self.node(None, node))?;
            return self.edges(&edges);
        };
        self.graph.is_directed |= object.get(&["directed"]).is_some_and(|flag| flag.get() == "true");
        let (nodes, edges) = (object.get(&["nodes", "vertices"]), object.get(&["links", "edges"]));
        if nodes.is_none() && edges.is_none() {
            if let Some(graphs) = object.get(&["graphs"]).and_then(array).filter(|graphs| !graphs.is_empty()) {
                self.graph.later_graphs = graphs.len() - 1;
                return self.document(graphs[0]);
            }
            return match object.get(&["elements", "graph", "data"]) {
                Some(inner) => self.document(inner),
                None => self.neighbour_map(value, object),
            };
        }
        match nodes.map(|nodes| (nodes, Object::of(nodes))) {
            Some((_, Some(by_id))) => by_id.0.iter().try_for_each(|(id, node)| self.node(Some(id), node))?,
            Some((nodes, None)) => self.list(nodes, "nodes")?.into_iter().try_for_each(|node| self.node(None, node))?,
            None => {}
        }
        match (edges, object.get(&["adjacency"])) {
            (Some(edges), _) => self.edges(&self.list(edges, "edges")?),
            (None, Some(adjacency)) => {
                let lists = self.list(adjacency, "lists")?;
                if lists.len() != self.listed.len() {
                    return Err(self.fault(adjacency, "the adjacency does not have one list for each node"));
                }
                self.neighbours(self.listed.clone().into_iter().zip(lists).collect())
            }
            (None, None) => {
                let names = excerpts(object.0.iter().map(|(name, _)| name));
                Err(self.fault(value, format!("there are nodes, but no \"links\" or \"edges\" among {names}")))
            }
        }
    }

    fn node(&mut self, key: Option<&str>, value: Value<'a>) -> Result<()> {
        let members = Object::flattened(value);
        let id = members.as_ref().map_or(Some(value), |members| members.get(&IDS)).filter(|_| key.is_none());
        let id = key.map(Cow::Borrowed).or_else(|| text(id?));
        self.has_ids |= id.is_some();
        self.has_named_ids &= !id.as_deref().is_some_and(is_digits);
        let node = self.graph.declare(&id.unwrap_or_else(|| self.listed.len().to_string().into()));
        self.listed.push(node);
        for (name, value) in members.unwrap_or_default().0.iter().filter(|(name, _)| name != "id") {
            self.graph.attributes.set(node, name, &text(value).unwrap_or_default());
        }
        Ok(())
    }

    fn edges(&mut self, edges: &[Value<'a>]) -> Result<()> {
        let mut names = [&self.options.source_column, &self.options.target_column].map(Clone::clone);
        let mut ends = Vec::with_capacity(2 * edges.len());
        for (place, &edge) in (self.graph.edges.len()..).zip(edges) {
            if let Some(members) = Object::flattened(edge) {
                let keys = || members.0.iter().map(|(name, _)| name).collect::<Vec<_>>();
                let usual = names.contains(&None).then(|| named_ends(&keys())).flatten();
                for (side, name) in names.iter_mut().enumerate() {
                    *name = name.take().or_else(|| Some(keys()[usual.as_ref()?.columns[side]].clone()));
                    let missing = || {
                        self.fault(
                            edge,
                            message!(
                                "the ends of this edge are not among {}; {} name them",
                                excerpts(keys()),
                                column_flags()
                            ),
                        )
                    };
                    ends.push(name.as_deref().and_then(|name| members.get(&[name])).ok_or_else(missing)?);
                }
                let is_data = |(name, _): &&(String, Value)| !names.iter().flatten().any(|end| end == name);
                members.0.iter().filter(is_data).for_each(|(name, value)| self.describe(place, name, value));
            } else if let Some([a, b, rest @ ..]) = array(edge).as_deref().filter(|items| items.len() < 5) {
                ends.extend([a, b]);
                rest.iter().for_each(|value| self.describe_by(place, value));
            } else {
                return Err(self.fault(edge, format!("expected an edge, found {}", excerpt(edge.get()))));
            }
        }
        // D3 gives an end by its position in the list, if it is a number and the ids are not.
        let position = |end: &Value| self.listed.get(end.get().parse::<usize>().ok()?).copied();
        let by_position: Option<Vec<Node>> = ends.iter().map(position).collect();
        let by_position = by_position.filter(|_| !self.has_ids || self.has_named_ids);
        let nodes = by_position.map_or_else(|| ends.iter().map(|&end| self.end(end)).collect(), Ok)?;
        self.graph.edges.extend(nodes.chunks(2).map(|pair| (pair[0], pair[1])));
        Ok(())
    }

    fn describe(&mut self, edge: usize, name: &str, value: Value) {
        let text = self.graph.edge_data.is_kept.then(|| text(value)).flatten().unwrap_or_default();
        match name {
            "id" => self.graph.edge_data.set_id(edge, &text),
            _ => self.graph.edge_data.set(edge, name, &text),
        }
    }

    /// Gives an edge the members of an object, or else a weight.
    fn describe_by(&mut self, edge: usize, data: Value) {
        match Object::of(data) {
            Some(members) => members.0.iter().for_each(|(name, value)| self.describe(edge, name, value)),
            None => self.describe(edge, "weight", data),
        }
    }

    /// The node that an edge names by its id, or by a copy of the whole node.
    fn end(&mut self, end: Value<'a>) -> Result<Node> {
        let id = Object::of(end).map_or(Some(end), |node| node.get(&IDS)).and_then(text);
        let id = id.ok_or_else(|| self.fault(end, format!("an edge cannot end at {}", excerpt(end.get()))))?;
        Ok(self.graph.mention(&id))
    }

    fn neighbour_map(&mut self, whole: Value<'a>, object: Object<'a>) -> Result<()> {
        let holds_columns =
            named_ends(&object.0.iter().map(|(name, _)| name).collect::<Vec<_>>()).filter(|ends| ends.is_sure);
        if let Some(ends) = holds_columns {
            return self.columns(&object, ends.columns);
        }
        if object.0.is_empty() || !object.0.iter().all(|(_, value)| value.get().starts_with(['[', '{'])) {
            return Err(self.fault(whole, "this JSON has no \"nodes\", \"links\" or \"edges\""));
        }
        let lists = object.0.iter().map(|(id, list)| (self.graph.declare(id), *list)).collect();
        self.neighbours(lists)
    }

    /// A frame as pandas writes it by default: each column a map from index to value. One edge alone also ends here.
    fn columns(&mut self, frame: &Object<'a>, ends: [usize; 2]) -> Result<()> {
        let columns = ends.map(|column| frame.0[column].1);
        let cells = |column| Object::of(column).map(|cells| cells.0.into_iter().map(|(_, cell)| cell).collect());
        let cells = |column| cells(column).or_else(|| array(column)).unwrap_or(vec![column]);
        let [sources, targets] = columns.map(cells);
        for (_, (name, column)) in frame.0.iter().enumerate().filter(|(column, _)| !ends.contains(column)) {
            (0..sources.len()).zip(cells(column)).for_each(|(edge, value)| self.describe(edge, name, value));
        }
        if sources.len() != targets.len() {
            return Err(self.fault(columns[1], "the columns of the two ends differ in length"));
        }
        for (source, target) in sources.into_iter().zip(targets) {
            let edge = (self.end(source)?, self.end(target)?);
            self.graph.edges.push(edge);
        }
        Ok(())
    }

    fn neighbours(&mut self, lists: Vec<(Node, Value<'a>)>) -> Result<()> {
        for (node, list) in lists {
            if let Some(by_id) = Object::of(list) {
                for (id, data) in by_id.0 {
                    let other = self.graph.mention(&id);
                    self.describe_by(self.graph.edges.len(), data);
                    self.graph.edges.push((node, other));
                }
                continue;
            }
            for entry in self.list(list, "neighbours")? {
                let (other, members) = (self.end(entry)?, Object::of(entry).unwrap_or_default().0);
                for (name, value) in members.iter().filter(|(name, _)| name != "id") {
                    self.describe(self.graph.edges.len(), name, value);
                }
                self.graph.edges.push((node, other));
            }
        }
        self.graph.is_directed |= self.graph.edge_data.drop_mirror_images(&mut self.graph.edges, 0);
        Ok(())
    }
}
