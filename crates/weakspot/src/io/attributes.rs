//! What a file says about its nodes or its links, besides how they are joined.

use crate::Node;
use crate::graph::Texts;
use std::collections::HashMap;

/// The usual names of two coordinates, and whether they are longitude and latitude.
const COORDINATES: &[(&str, &str, bool)] = &[
    ("lon", "lat", true),
    ("longitude", "latitude", true),
    ("lng", "lat", true),
    ("long", "lat", true),
    ("stop_lon", "stop_lat", true),
    ("x", "y", false),
    ("easting", "northing", false),
];

/// Attributes that hold both coordinates.
const POSITIONS: [&str; 3] = ["pos", "_pos", "position"];

/// Named values of the nodes, or of the links, as the text that the file had.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    columns: Vec<Column>,
    by_name: HashMap<String, usize>,
    /// The number of nodes or links.
    pub(super) len: usize,
}

/// The type of an attribute's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Boolean,
    Integer,
    Float,
    Text,
}

impl Kind {
    /// The type that GraphML or GEXF calls `name`.
    pub(super) fn named(name: &str) -> Self {
        match name {
            "boolean" => Self::Boolean,
            "int" | "integer" | "long" | "short" | "byte" => Self::Integer,
            "float" | "double" => Self::Float,
            _ => Self::Text,
        }
    }

    /// The type of a number that is spelt as `text`.
    pub(super) fn of_number(text: &str) -> Self {
        if text.parse::<i64>().is_ok() { Self::Integer } else { Self::Float }
    }
}

/// Sparse, so that many rare attributes take no more memory than their text.
#[derive(Clone, Debug, Default)]
struct Column {
    name: String,
    default: Option<String>,
    /// The type that the file declares, if it does.
    kind: Option<Kind>,
    /// Whether the values come from a table with semicolons, where `1.200` may be a whole number.
    is_from_semicolons: bool,
    nodes: Vec<Node>,
    values: Texts,
}

impl Attributes {
    /// The attributes' names, in the order read.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// Each node's or link's value of the attribute `name`, in whatever case. `None` if there is no such attribute.
    pub fn values(&self, name: &str) -> Option<Vec<Option<&str>>> {
        let column = self.find(name)?;
        let mut values = vec![column.default.as_deref(); self.len];
        for (index, &node) in (0..).zip(&column.nodes) {
            values[node as usize] = Some(column.values.get(index));
        }
        Some(values)
    }

    /// Each node's place on a map or drawing, if nine in ten have one and most places differ.
    ///
    /// They come from `lon` and `lat`, `x` and `y`, `pos`, or the like. Longitudes are scaled to the
    /// middle latitude, so that shapes keep their proportions.
    pub fn coordinates(&self) -> Option<Vec<Option<[f64; 2]>>> {
        let number = |text: &str| super::numbers::number(text.trim()).filter(|number| number.is_finite());
        let from_two = COORDINATES.iter().filter_map(|&(x, y, is_geographic)| {
            let pairs = self.values(x)?.into_iter().zip(self.values(y)?);
            let places: Vec<_> = pairs.map(|(x, y)| Some([number(x?)?, number(y?)?])).collect();
            Some(if is_geographic { projected(places) } else { places })
        });
        let place = |text: Option<&str>| {
            let text = text?.trim_start_matches("array");
            let mut parts = text.split([',', ' ', '[', ']', '(', ')']).filter(|part| !part.is_empty());
            Some([number(parts.next()?)?, number(parts.next()?)?])
        };
        let from_one = POSITIONS.iter().filter_map(|name| Some(self.values(name)?.into_iter().map(place).collect()));
        from_two.chain(from_one).find(|places| {
            let mut known: Vec<_> = places.iter().flatten().map(|place| place.map(f64::to_bits)).collect();
            let is_nearly_complete = 10 * known.len() >= 9 * places.len();
            known.sort_unstable();
            known.dedup();
            is_nearly_complete && 2 * known.len() > places.len()
        })
    }

    /// Gives `node` a value, in place of any before. An empty value is no value.
    pub(super) fn set(&mut self, node: Node, name: &str, value: &str) {
        if !value.is_empty() {
            let column = self.column(name);
            column.nodes.push(node);
            column.values.push(value);
        }
    }

    pub(super) fn set_default(&mut self, name: &str, value: &str) {
        if !value.is_empty() {
            self.column(name).default = Some(value.to_owned());
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub(super) fn has_default(&self, name: &str) -> bool {
        self.find(name).is_some_and(|column| column.default.is_some())
    }

    /// Records that the attribute `name`, if it exists, has a value of this type. Values of mixed types are text.
    pub(super) fn add_kind(&mut self, name: &str, kind: Kind) {
        if let Some(column) = self.by_name.get(name).map(|&index| &mut self.columns[index]) {
            column.kind = Some(match (column.kind.unwrap_or(kind), kind) {
                (old, new) if old == new => new,
                (Kind::Integer | Kind::Float, Kind::Integer | Kind::Float) => Kind::Float,
                _ => Kind::Text,
            });
        }
    }

    pub(super) fn kind(&self, name: &str) -> Option<Kind> {
        self.find(name)?.kind
    }

    /// Records that a table, which may have `semicolons`, gave the attributes whose names pass `is_its`.
    pub(super) fn set_from_table(&mut self, semicolons: bool, is_its: impl Fn(&str) -> bool) {
        for column in self.columns.iter_mut().filter(|column| is_its(&column.name)) {
            (column.kind, column.is_from_semicolons) = (None, semicolons);
        }
    }

    pub(super) fn is_from_semicolons(&self, name: &str) -> bool {
        self.find(name).is_some_and(|column| column.is_from_semicolons)
    }

    fn find(&self, name: &str) -> Option<&Column> {
        let in_any_case = || self.names().position(|found| found.eq_ignore_ascii_case(name));
        Some(&self.columns[self.by_name.get(name).copied().or_else(in_any_case)?])
    }

    /// Moves each value to the place that `renumber` gives, or drops it.
    pub(super) fn renumber(&mut self, renumber: impl Fn(Node) -> Option<Node>) {
        for column in &mut self.columns {
            let (nodes, values) = (std::mem::take(&mut column.nodes), std::mem::take(&mut column.values));
            for (index, node) in (0..).zip(nodes).filter_map(|(index, node)| Some((index, renumber(node)?))) {
                column.nodes.push(node);
                column.values.push(values.get(index));
            }
        }
    }

    fn column(&mut self, name: &str) -> &mut Column {
        let index = self.by_name.get(name).copied().unwrap_or_else(|| {
            self.by_name.insert(name.to_owned(), self.columns.len());
            self.columns.push(Column { name: name.to_owned(), ..Column::default() });
            self.columns.len() - 1
        });
        &mut self.columns[index]
    }

    /// A clause for a message about a missing attribute.
    pub(crate) fn listing(&self) -> String {
        match self.columns.len() {
            0 => "the nodes have no attributes; a node table adds them".into(),
            _ => format!("the nodes have {}", super::text::excerpts(self.names())),
        }
    }
}

fn projected(places: Vec<Option<[f64; 2]>>) -> Vec<Option<[f64; 2]>> {
    let latitudes = || places.iter().flatten().map(|place| place[1]);
    let middle = latitudes().sum::<f64>() / latitudes().count().max(1) as f64;
    let scale = if latitudes().all(|latitude| latitude.abs() <= 90.0) { middle.to_radians().cos() } else { 1.0 };
    places.into_iter().map(|place| place.map(|[x, y]| [x * scale, y])).collect()
}
