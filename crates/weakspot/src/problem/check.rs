//! Refuses stakes and orders that do not fit their graph.

use crate::{Cost, Error, Graph, Node, Removal, Result, Stakes};

/// How many things can be named for removal, and what they are called.
pub(super) fn removable(graph: &Graph, remove: Removal) -> (usize, &'static str) {
    match remove {
        Removal::Nodes => (graph.num_nodes(), "node"),
        Removal::Edges => (graph.num_edges(), "edge"),
    }
}

pub(super) fn check_stakes(graph: &Graph, stakes: &Stakes) -> Result<()> {
    let (count, noun) = removable(graph, stakes.remove);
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

fn check_values(values: &[f64], what: &str, count: usize, noun: &str) -> Result<()> {
    let bad = values.iter().position(|value| !(value.is_finite() && *value >= 0.0));
    Err(Error::invalid(match bad {
        Some(index) => format!("the {what} of {noun} {index} is {}; it must be finite and at least 0", values[index]),
        None if values.len() < count => format!("{noun} {} has no {what}", values.len()),
        None if values.len() > count => format!("there are {} {what}s for {count} {noun}s", values.len()),
        None if values.iter().sum::<f64>().is_infinite() => format!("the {what}s are too large to add up"),
        None => return Ok(()),
    }))
}

/// Refuses an order that repeats a removal, or names one that the graph does not have.
pub(super) fn check_order(graph: &Graph, remove: Removal, order: &[Node]) -> Result<()> {
    let (count, noun) = removable(graph, remove);
    let mut is_listed = vec![false; count];
    for &removal in order {
        let fault = match is_listed.get_mut(removal as usize).map(|listed| std::mem::replace(listed, true)) {
            None => ", which the graph does not have",
            Some(true) => " twice",
            Some(false) => continue,
        };
        return Err(Error::invalid(format!("the order lists {noun} {removal}{fault}")));
    }
    Ok(())
}
