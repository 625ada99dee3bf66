//! The flags for costs, weights, protection, a budget and failing edges.

use super::{amount, one_of};
use crate::console::Console;
use crate::result::Terms;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use weakspot::io::{Network, read_links, read_nodes, read_values};
use weakspot::{Cost, Method, Node, Removal, Stakes};

const HEADING: &str = "Stakes (each value is a file, or the name of a node attribute)";

/// What the network is like, whoever attacks it.
#[derive(clap::Args, Default)]
pub(crate) struct ValueArgs {
    /// What each removal costs, or degree; the curve then runs over the cost spent
    #[arg(long, value_name = "degree|FILE", help_heading = HEADING)]
    cost: Option<String>,
    /// What each node counts for in a component's size, such as people or load
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    weight: Option<String>,
    /// What cannot fail
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    protect: Option<String>,
}

#[derive(clap::Args, Default)]
pub(crate) struct StakesArgs {
    #[command(flatten)]
    pub(crate) values: ValueArgs,
    /// Do the most damage that this cost, or this many removals, can buy
    #[arg(long, value_name = "B", value_parser = amount, allow_negative_numbers = true, help_heading = HEADING)]
    pub(crate) budget: Option<f64>,
    /// What fails
    #[arg(long, value_name = "WHAT", default_value_t, value_parser = one_of(Removal::ALL, Removal::name), help_heading = HEADING)]
    pub(crate) remove: Removal,
}

/// Whether `value` names a file rather than an attribute.
fn is_file(value: &str, network: &Network) -> bool {
    let path = Path::new(value);
    value == "-"
        || (path.exists() && !path.is_dir())
        || (network.attributes.values(value).is_none() && value.contains(['.', '/']))
}

impl ValueArgs {
    pub(crate) fn costs_degree(&self) -> bool {
        self.cost.as_deref() == Some("degree")
    }

    pub(crate) fn names_removals(&self) -> bool {
        self.cost.is_some() || self.protect.is_some()
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        [&self.cost, &self.weight, &self.protect].into_iter().flatten().map(Path::new)
    }

    pub(crate) fn read(&self, network: &Network, remove: Removal, console: &dyn Console) -> Result<Stakes> {
        let amounts = |value: &str, what: &str| {
            if !is_file(value, network) {
                return network.amounts(value).with_context(|| format!("--{what}"));
            }
            let found = read_values(value, &network.labels, what)?;
            console.notes_on(Path::new(value), &found.notes);
            Ok(found.values)
        };
        let mut stakes = Stakes::default();
        stakes.remove = remove;
        stakes.cost = match self.cost.as_deref() {
            None => Cost::Unit,
            Some("degree") => Cost::Degree,
            Some(file) if remove == Removal::Edges => Cost::Given(edge_costs(Path::new(file), network, console)?),
            Some(value) => Cost::Given(amounts(value, "cost")?),
        };
        stakes.weights = self.weight.as_deref().map(|value| amounts(value, "weight")).transpose()?;
        stakes.protected = match self.protect.as_deref() {
            None => Vec::new(),
            Some(file) if remove == Removal::Edges || is_file(file, network) => {
                read_removals(Path::new(file), network, remove, console)?
            }
            Some(attribute) => network.marked(attribute).context("--protect")?,
        };
        Ok(stakes)
    }
}

impl StakesArgs {
    pub(crate) fn read(&self, network: &Network, console: &dyn Console) -> Result<Stakes> {
        let mut stakes = self.values.read(network, self.remove, console)?;
        stakes.budget = self.budget;
        Ok(stakes)
    }

    pub(crate) fn terms(&self) -> Terms {
        let (has_costs, has_weights) = (self.values.cost.is_some(), self.values.weight.is_some());
        Terms { has_costs, has_weights, removes_edges: self.remove == Removal::Edges }
    }

    /// Says which of these settings `method` does not plan for.
    pub(crate) fn note_limits(&self, method: Method, console: &dyn Console) {
        let knows_cost = self.values.costs_degree() && matches!(method, Method::Gnd | Method::EnsembleGnd);
        let flags = [
            (self.values.cost.is_some() && !knows_cost, "--cost"),
            (self.values.weight.is_some(), "--weight"),
            (self.values.protect.is_some(), "--protect"),
            (self.budget.is_some(), "--budget"),
        ];
        let ignored: Vec<&str> = flags.into_iter().filter_map(|(is_given, flag)| is_given.then_some(flag)).collect();
        if !ignored.is_empty() && !matches!(method, Method::Auto | Method::Exact) {
            let flags = ignored.join(" and ");
            console.note(&format!(
                "{method} cannot plan for {flags}: it ranks as usual, and is only replayed so; auto can"
            ));
        }
    }
}

/// Reads distinct nodes, or edges as their places in the graph's list.
pub(crate) fn read_removals(
    path: &Path,
    network: &Network,
    remove: Removal,
    console: &dyn Console,
) -> Result<Vec<Node>> {
    if remove == Removal::Nodes {
        let list = read_nodes(path, &network.labels)?;
        console.notes_on(path, &list.notes);
        return Ok(list.nodes);
    }
    let list = read_links(path, &network.labels, false)?;
    console.notes_on(path, &list.notes);
    places(path, &list.links, network)
}

fn edge_costs(path: &Path, network: &Network, console: &dyn Console) -> Result<Vec<f64>> {
    let list = read_links(path, &network.labels, true)?;
    console.notes_on(path, &list.notes);
    let Some(given) = list.costs else { bail!("{}: there is no column of costs", path.display()) };
    let mut costs = vec![None; network.graph.num_edges()];
    places(path, &list.links, network)?
        .into_iter()
        .zip(given)
        .for_each(|(place, cost)| costs[place as usize] = Some(cost));
    let present =
        |(cost, edge): (Option<f64>, _)| cost.with_context(|| format!("{} has no cost", naming(path, edge, network)));
    costs.into_iter().zip(network.graph.edges()).map(present).collect()
}

fn places(path: &Path, links: &[(Node, Node)], network: &Network) -> Result<Vec<Node>> {
    let edges: Vec<_> = network.graph.edges().collect();
    let mut is_listed = vec![false; edges.len()];
    let place = |&(a, b): &(Node, Node)| {
        let Ok(place) = edges.binary_search(&(a.min(b), a.max(b))) else {
            bail!("{} is not in the network", naming(path, (a, b), network))
        };
        ensure!(!std::mem::replace(&mut is_listed[place], true), "{} is listed twice", naming(path, (a, b), network));
        Ok(place as Node)
    };
    links.iter().map(place).collect()
}

fn naming(path: &Path, (a, b): (Node, Node), network: &Network) -> String {
    format!("{}: the edge from {:?} to {:?}", path.display(), network.labels.get(a), network.labels.get(b))
}
