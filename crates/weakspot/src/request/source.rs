//! Values and lists about a network's nodes or links, from a file or from memory.

use super::supply::LinkReader;
use super::{FrontEnd, note_all};
use crate::io::{Network, plural, read_link_values, read_nodes, read_values};
use crate::{Error, Node, Removal, Result, Stakes};
use std::path::{Path, PathBuf};

/// A number, or else the text of a value that is none.
pub type Amount = Result<f64, String>;

/// What a user gives for a setting such as `cost` or `protect`. Nodes are known by their labels.
#[derive(Clone)]
pub enum Source {
    /// A file or, where the setting allows it, an attribute.
    Named(PathBuf),
    /// A list of nodes.
    Nodes(Vec<String>),
    /// A number for each node.
    Amounts(Vec<(String, Amount)>),
    /// A list of links, and perhaps the cost of each.
    Links(Vec<(String, String)>, Option<Vec<Amount>>),
}

impl Source {
    /// The file that this may name.
    pub(super) fn path(&self) -> Option<&Path> {
        if let Self::Named(path) = self { Some(path) } else { None }
    }
}

/// The ends of some links, and the cost of each if they have costs.
pub(super) type Links = (Vec<(Node, Node)>, Option<Vec<f64>>);

/// Finds the nodes or links of one setting in a network.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    /// The setting's name, which errors use in place of a file's for values in memory.
    pub(super) setting: &'a str,
    pub(super) source: &'a Source,
    pub(super) network: &'a Network,
    pub(super) front_end: &'a dyn FrontEnd,
}

impl Reader<'_> {
    pub(super) fn origin(&self) -> &Path {
        self.source.path().unwrap_or(Path::new(self.setting))
    }

    pub(super) fn error(&self, cause: String) -> Error {
        Error::malformed(self.origin(), None, cause)
    }

    fn finder(&self) -> impl Fn(&str) -> Result<Node> {
        let find = self.network.labels.finder();
        move |label| find(label).ok_or_else(|| self.error(format!("{label:?} is not a node of the network")))
    }

    /// What the setting's numbers are called.
    fn what(&self) -> &str {
        if self.setting == "candidates" { "cost" } else { self.setting }
    }

    /// A supply or a capacity may be infinite.
    pub(super) fn amount(&self, amount: &Amount, owner: impl Fn() -> String) -> Result<f64> {
        let is_limit = ["supply", "capacity"].contains(&self.setting);
        let text = match amount {
            // Adding 0 turns a negative zero into a plain one.
            Ok(value) if (value.is_finite() || is_limit) && *value >= 0.0 => return Ok(value + 0.0),
            Ok(value) => value.to_string(),
            Err(text) => text.clone(),
        };
        let what = self.what();
        let number = if is_limit { "a number" } else { "a finite number" };
        Err(self.error(format!("the {what} of {} is {text:?}; it must be {number}, at least 0", owner())))
    }

    /// A number for each node.
    pub(super) fn node_amounts(&self) -> Result<Vec<f64>> {
        let (what, labels) = (self.setting, &self.network.labels);
        if let Source::Named(path) = self.source {
            let found = read_values(path, labels, what)?;
            note_all(path, &found.notes, self.front_end);
            return Ok(found.values);
        }
        let missing = |node| self.error(format!("node {:?} has no {what}", labels.get(node)));
        (0..).zip(self.listed_amounts()?).map(|(node, value)| value.ok_or_else(|| missing(node))).collect()
    }

    /// By node, its number if the values in memory have one.
    pub(super) fn listed_amounts(&self) -> Result<Vec<Option<f64>>> {
        let Source::Amounts(given) = self.source else {
            return Err(self.error("expected a number for each node".into()));
        };
        let (mut values, find) = (vec![None; self.network.graph.num_nodes()], self.network.labels.finder());
        let table = self.front_end.spelling().of("node-table");
        let unknown = |label| format!("{label:?} is not a node of the network; if it has no edge, {table} can add it");
        for (label, amount) in given {
            let node = find(label).ok_or_else(|| self.error(unknown(label)))?;
            if values[node as usize].replace(self.amount(amount, || format!("node {label:?}"))?).is_some() {
                return Err(self.error(format!("{label:?} is listed twice")));
            }
        }
        Ok(values)
    }

    /// A cost for each edge, by its place in the graph's list.
    pub(super) fn edge_costs(&self) -> Result<Vec<f64>> {
        let (links, given) = self.links(true)?;
        let given = given.ok_or_else(|| self.error(format!("there is no column of {}", plural(self.what()))))?;
        let mut costs = vec![None; self.network.graph.num_edges()];
        self.places(&links)?.into_iter().zip(given).for_each(|(place, cost)| costs[place as usize] = Some(cost));
        let present = |(cost, edge): (Option<f64>, _)| {
            cost.ok_or_else(|| self.edge_error(edge, &format!("has no {}", self.what())))
        };
        costs.into_iter().zip(self.network.graph.edges()).map(present).collect()
    }

    /// Distinct things that can fail under `stakes`.
    pub(super) fn order(&self, stakes: &Stakes) -> Result<Vec<Node>> {
        let are_links = stakes.remove == Removal::Edges && stakes.supply.is_some();
        if are_links { LinkReader::new(*self).order() } else { self.removals(stakes.remove) }
    }

    /// Distinct nodes, or distinct edges by their places in the graph's list.
    pub(super) fn removals(&self, remove: Removal) -> Result<Vec<Node>> {
        match self.source {
            _ if remove == Removal::Edges => self.places(&self.links(false)?.0),
            Source::Named(path) => {
                let list = read_nodes(path, &self.network.labels)?;
                note_all(path, &list.notes, self.front_end);
                Ok(list.nodes)
            }
            Source::Nodes(labels) => {
                let (mut is_listed, find) = (vec![false; self.network.graph.num_nodes()], self.finder());
                let node = |label: &String| match find(label)? {
                    node if !std::mem::replace(&mut is_listed[node as usize], true) => Ok(node),
                    _ => Err(self.error(format!("{label:?} is listed twice"))),
                };
                labels.iter().map(node).collect()
            }
            _ => Err(self.error("expected a list of nodes".into())),
        }
    }

    /// Pairs of nodes, which need not be edges of the graph.
    pub(super) fn links(&self, with_costs: bool) -> Result<Links> {
        match self.source {
            Source::Named(path) => {
                let list = read_link_values(path, &self.network.labels, with_costs.then(|| self.what()))?;
                note_all(path, &list.notes, self.front_end);
                Ok((list.links, list.costs))
            }
            Source::Links(pairs, costs) => {
                let find = self.finder();
                let links = pairs.iter().map(|(a, b)| Ok((find(a)?, find(b)?))).collect::<Result<_>>()?;
                let cost = |((a, b), cost): (&(String, String), _)| {
                    self.amount(cost, || format!("the link from {a:?} to {b:?}"))
                };
                let costs = costs.as_ref().filter(|_| with_costs);
                Ok((links, costs.map(|costs| pairs.iter().zip(costs).map(cost).collect()).transpose()?))
            }
            _ => Err(self.error("expected pairs of nodes".into())),
        }
    }

    fn places(&self, links: &[(Node, Node)]) -> Result<Vec<Node>> {
        let edges: Vec<_> = self.network.graph.edges().collect();
        let mut is_listed = vec![false; edges.len()];
        let place = |&(a, b): &(Node, Node)| match edges.binary_search(&(a.min(b), a.max(b))) {
            Ok(place) if !std::mem::replace(&mut is_listed[place], true) => Ok(place as Node),
            Ok(_) => Err(self.edge_error((a, b), "is listed twice")),
            Err(_) => Err(self.edge_error((a, b), "is not in the network")),
        };
        links.iter().map(place).collect()
    }

    pub(super) fn edge_error(&self, (a, b): (Node, Node), fault: &str) -> Error {
        let labels = &self.network.labels;
        self.error(format!("the edge from {:?} to {:?} {fault}", labels.get(a), labels.get(b)))
    }
}
