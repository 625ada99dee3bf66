//! A graph and its stakes as an instance for the optimiser.

mod account;
mod scale;

pub use account::Account;

use crate::optimize::{Instance, PROTECTED};
use crate::{Cost, Error, Graph, Node, Removal, Result, Stakes, Target};
use scale::Scale;

/// The total weight stays below this, with room for rounding up. No one cost passes the other.
const MAX_TOTAL_WEIGHT: f64 = (1u32 << 30) as f64;
const MAX_COST: f64 = (1u32 << 28) as f64;

/// When edges fail, each is split by a weightless node that stands for it, and the real nodes are protected.
#[derive(Clone)]
pub(crate) struct Scenario<'a> {
    pub(crate) stakes: &'a Stakes,
    pub(crate) num_nodes: usize,
    /// Its target is the one asked for, or the least that protection allows.
    pub(crate) instance: Instance,
    /// The target asked for: in the user's units, and in the instance's.
    pub(crate) target: f64,
    pub(crate) wanted: u32,
    pub(crate) total_weight: f64,
    pub(crate) weight_scale: Scale,
    pub(crate) cost_scale: Scale,
    pub(crate) budget: Option<u64>,
}

impl<'a> Scenario<'a> {
    pub(crate) fn new(graph: &Graph, stakes: &'a Stakes, target: Target) -> Result<Self> {
        check(graph, stakes)?;
        let num_nodes = graph.num_nodes();
        let weights = stakes.weights.as_deref();
        let total_weight = weights.map_or(num_nodes as f64, |weights| weights.iter().sum());
        let weight_scale =
            weights.map_or(Scale::ONE, |weights| Scale::fitting(weights, total_weight, MAX_TOTAL_WEIGHT));
        let are_counts =
            total_weight < 1e15 && weights.is_none_or(|all| all.iter().all(|weight| weight.fract() == 0.0));
        let target = match (target.size(total_weight as usize)?, target) {
            (_, Target::Fraction(share)) if !are_counts => share * total_weight,
            (size, _) => size as f64,
        };
        let (cost_scale, costs): (_, Vec<u32>) = match &stakes.cost {
            Cost::Unit => (Scale::ONE, vec![1; removable(graph, stakes)]),
            Cost::Degree => (Scale::ONE, graph.nodes().map(|node| graph.degree(node) as u32).collect()),
            Cost::Given(costs) => {
                let scale = Scale::fitting(costs, costs.iter().copied().fold(0.0, f64::max), MAX_COST);
                (scale, costs.iter().map(|&cost| scale.up(cost)).collect())
            }
        };
        let mut weight: Vec<u32> =
            weights.map_or_else(|| vec![1; num_nodes], |all| all.iter().map(|&one| weight_scale.up(one)).collect());
        let total: u64 = weight.iter().map(|&one| u64::from(one)).sum();
        let wanted = if target >= total_weight { total } else { weight_scale.down(target) }.min(total) as u32;
        let (graph, cost) = match stakes.remove {
            Removal::Nodes => (graph.clone(), costs),
            Removal::Edges => (subdivided(graph)?, [vec![PROTECTED; num_nodes], costs].concat()),
        };
        weight.resize(graph.num_nodes(), 0);
        let instance = Instance { graph, weight, cost, target: wanted };
        let budget = stakes.budget.map(|budget| cost_scale.down(budget));
        let mut scenario =
            Self { stakes, num_nodes, instance, target, wanted, total_weight, weight_scale, cost_scale, budget };
        let protected = scenario.elements(&stakes.protected);
        scenario.instance.protect(&protected);
        Ok(scenario)
    }

    /// The instance's nodes that stand for these removals.
    pub(crate) fn elements(&self, removals: &[Node]) -> Vec<Node> {
        removals.iter().map(|removal| removal + self.offset()).collect()
    }

    /// The removals that these nodes of the instance stand for.
    pub(crate) fn removals(&self, elements: &[Node]) -> Vec<Node> {
        elements.iter().map(|element| element - self.offset()).collect()
    }

    fn offset(&self) -> Node {
        if self.stakes.remove == Removal::Edges { self.num_nodes as Node } else { 0 }
    }

    /// The cost of a removable node of the instance, as the user gave it.
    pub(crate) fn cost(&self, element: Node) -> f64 {
        match &self.stakes.cost {
            Cost::Given(costs) => costs[(element - self.offset()) as usize],
            _ => self.instance.cost[element as usize].into(),
        }
    }

    /// A weight of the instance in the user's units.
    pub(crate) fn weight(&self, scaled: u32) -> f64 {
        f64::from(scaled) / self.weight_scale.0
    }
}

/// How many nodes or edges there are to remove.
pub(crate) fn removable(graph: &Graph, stakes: &Stakes) -> usize {
    if stakes.remove == Removal::Edges { graph.num_edges() } else { graph.num_nodes() }
}

fn subdivided(graph: &Graph) -> Result<Graph> {
    let halves = graph.edges().zip(graph.num_nodes() as Node..).flat_map(|((a, b), middle)| [(a, middle), (b, middle)]);
    Graph::from_edges(graph.num_nodes() + graph.num_edges(), &halves.collect::<Vec<_>>())
}

fn check(graph: &Graph, stakes: &Stakes) -> Result<()> {
    let (count, noun) = (removable(graph, stakes), if stakes.remove == Removal::Edges { "edge" } else { "node" });
    let check_values = |values: &[f64], what: &str, count: usize, noun: &str| {
        let bad = values.iter().position(|value| !(value.is_finite() && *value >= 0.0));
        Err(Error::invalid(match bad {
            Some(index) => {
                format!("the {what} of {noun} {index} is {}; it must be finite and at least 0", values[index])
            }
            None if values.len() < count => format!("{noun} {} has no {what}", values.len()),
            None if values.len() > count => format!("there are {} {what}s for {count} {noun}s", values.len()),
            None if values.iter().sum::<f64>().is_infinite() => format!("the {what}s are too large to add up"),
            None => return Ok(()),
        }))
    };
    match &stakes.cost {
        Cost::Given(costs) => check_values(costs, "cost", count, noun)?,
        Cost::Degree if stakes.remove == Removal::Edges => return Err(Error::invalid("an edge has no degree to cost")),
        _ => {}
    }
    if let Some(weights) = &stakes.weights {
        check_values(weights, "weight", graph.num_nodes(), "node")?;
        if weights.iter().all(|&weight| weight == 0.0) {
            return Err(Error::invalid("every weight is 0"));
        }
    }
    if let Some(unknown) = stakes.protected.iter().find(|&&protected| protected as usize >= count) {
        return Err(Error::invalid(format!("{noun} {unknown} is protected, but the graph does not have it")));
    }
    if stakes.budget.is_some_and(|budget| !(budget.is_finite() && budget >= 0.0)) {
        return Err(Error::invalid("the budget must be a finite number, at least 0"));
    }
    Ok(())
}
