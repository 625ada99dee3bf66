//! Early warning: how close a network is to collapse as its nodes fail. `docs/warning.md` explains it.

mod connectivity;
mod exposure;
mod margin;
mod omega;
mod options;
mod outcome;
mod reading;
#[cfg(test)]
mod tests;

pub use crate::graph::Event;
pub use options::MonitorOptions;
pub use outcome::Outcome;
pub use reading::Reading;

use crate::optimize::Instance;
use crate::{Curve, Error, Graph, Node, Observer, Result};
use connectivity::Connectivity;
use exposure::Exposure;
use margin::Margin;
use omega::Omega;
use std::borrow::Borrow;

/// A run of failures is traced backwards, in one pass over the graph, if it has one for this many edges.
const EDGES_PER_TRACED_FAILURE: usize = 2000;

/// Follows failures and repairs, and gives a [`Reading`] after each, using only the past.
///
/// It holds its graph by reference, by value or in an `Arc`.
///
/// ```
/// use weakspot::warning::{Event, Monitor, MonitorOptions};
///
/// let ring: Vec<_> = (0..20).map(|node| (node, (node + 1) % 20)).collect();
/// let graph = weakspot::Graph::from_edges(20, &ring)?;
/// let mut monitor = Monitor::new(&graph, &MonitorOptions::default(), &())?;
/// assert_eq!(monitor.reading().margin(), Some(2));
/// let reading = monitor.apply(Event::Fail(3), &())?;
/// assert_eq!((reading.lcc, reading.margin()), (19, Some(1)));
/// # Ok::<(), weakspot::Error>(())
/// ```
pub struct Monitor<G> {
    graph: G,
    connectivity: Connectivity,
    omega: Omega,
    margin: Option<Margin>,
    exposure: Option<Exposure>,
    reading: Reading,
    outcome: Outcome,
}

impl<G: Borrow<Graph>> Monitor<G> {
    /// Scores the intact network and takes the reading of step 0.
    pub fn new(graph: G, options: &MonitorOptions, observer: &dyn Observer) -> Result<Self> {
        options.check()?;
        let intact = graph.borrow();
        let (exposure, by_count) = (Exposure::new(intact, options)?, options.collapse.size(intact.num_nodes())?);
        let level = exposure.as_ref().map_or(by_count, |exposure| exposure.collapse_weight.ceil() as usize);
        let (omega, connectivity) =
            rayon::join(|| Omega::new(intact, &options.models, observer), || Connectivity::new(intact, &[]));
        let omega = omega?;
        let instance = || match &exposure {
            Some(exposure) => exposure.can_collapse().then(|| exposure.instance.clone()),
            None => Some(Instance::unit(intact.clone(), level)),
        };
        let margin = options.margin.then(instance).flatten().map(|whole| Margin::new(whole, options, observer));
        let (budget, first) = (options.stakes.budget, margin.as_ref().map(Margin::critical));
        let first_cost = exposure.as_ref().zip(first).and_then(|(exposure, first)| exposure.cost(first));
        let by_count =
            options.margin_threshold.or(budget.filter(|_| first_cost.is_none()).map(|budget| budget as usize));
        let margin_threshold =
            first.and_then(|first| by_count.or(first_cost.is_none().then_some((first.len() / 2).max(1))));
        let mut outcome = Outcome::new(level, options.omega_threshold, margin_threshold, &omega);
        outcome.margin_cost_threshold = first_cost.and_then(|cost| budget.or(by_count.is_none().then_some(cost / 2.0)));
        let weighted = exposure.as_ref().filter(|exposure| exposure.is_weighted());
        outcome.weights = weighted.map(|exposure| (exposure.collapse_weight, exposure.total_weight));
        let mut monitor = Self { graph, connectivity, omega, margin, exposure, reading: Reading::default(), outcome };
        monitor.read(None, monitor.connectivity.largest_two());
        Ok(monitor)
    }

    /// The latest reading.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// When each signal first warned, and when the network collapsed, so far.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Whether `node` has failed and not been repaired. Panics if there is no such node.
    pub fn is_failed(&self, node: Node) -> bool {
        !self.connectivity.contains(node)
    }

    /// Takes one event. The failure of a failed node, or the repair of a working one, is an error
    /// and changes nothing. Cancelling only shortens the search for the margin.
    pub fn apply(&mut self, event: Event, observer: &dyn Observer) -> Result<&Reading> {
        self.check(event)?;
        let graph = self.graph.borrow();
        match event {
            Event::Fail(node) => self.connectivity.remove(graph, node),
            Event::Repair(node) => self.connectivity.restore(graph, node),
        }
        if let Some(margin) = &mut self.margin {
            margin.update(event, observer);
        }
        self.read(Some(event), self.connectivity.largest_two());
        Ok(&self.reading)
    }

    /// [`Monitor::apply`] for each event in turn, handing `each` its position and result, for as
    /// long as that returns true. Without the margin, long runs of failures take near-linear time.
    pub fn apply_all(
        &mut self,
        events: &[Event],
        observer: &dyn Observer,
        mut each: impl FnMut(usize, Result<&Reading>) -> bool,
    ) {
        let is_failure = |event: &Event| matches!(event, Event::Fail(_));
        let mut position = 0;
        let mut report = |result: Result<&Reading>| {
            position += 1;
            each(position - 1, result)
        };
        for run in events.chunk_by(|a, b| is_failure(a) && is_failure(b)) {
            let is_long = run.len() > 1 + self.graph.borrow().num_edges() / EDGES_PER_TRACED_FAILURE;
            let goes_on = if is_long && self.margin.is_none() && self.exposure.is_none() {
                self.trace_failures(run, &mut report)
            } else {
                run.iter().all(|&event| report(self.apply(event, observer)))
            };
            if !goes_on {
                return;
            }
        }
    }

    fn trace_failures(&mut self, run: &[Event], report: &mut dyn FnMut(Result<&Reading>) -> bool) -> bool {
        let graph = self.graph.borrow();
        let mut failed: Vec<Node> = graph.nodes().filter(|&node| self.is_failed(node)).collect();
        let mut done = failed.len();
        let mut is_working: Vec<bool> = graph.nodes().map(|node| !self.is_failed(node)).collect();
        let mut fails = |node: &Node| is_working.get_mut(*node as usize).is_some_and(std::mem::take);
        failed.extend(run.iter().map(|event| event.node()).filter(&mut fails));
        let curve = Curve::trace(graph, failed);
        let goes_on = run.iter().all(|&event| {
            if curve.removals.get(done) != Some(&event.node()) {
                return report(Err(self.refusal(event)));
            }
            self.read(Some(event), (curve.lcc[done], curve.slcc[done]));
            done += 1;
            report(Ok(&self.reading))
        });
        self.connectivity = Connectivity::new(self.graph.borrow(), &curve.removals[..done]);
        goes_on
    }

    fn check(&self, event: Event) -> Result<()> {
        let exists = (event.node() as usize) < self.graph.borrow().num_nodes();
        let is_possible = exists && self.is_failed(event.node()) == matches!(event, Event::Repair(_));
        if is_possible && !self.is_protected(event.node()) { Ok(()) } else { Err(self.refusal(event)) }
    }

    fn is_protected(&self, node: Node) -> bool {
        self.exposure.as_ref().is_some_and(|exposure| !exposure.instance.is_removable(node))
    }

    fn refusal(&self, event: Event) -> Error {
        Error::invalid(match event {
            _ if event.node() as usize >= self.graph.borrow().num_nodes() => "there is no such node",
            Event::Fail(node) if self.is_protected(node) => "the node is protected, and cannot fail",
            Event::Fail(_) => "the node has already failed",
            Event::Repair(_) => "the node has not failed",
        })
    }

    fn read(&mut self, event: Option<Event>, (lcc, slcc): (u32, u32)) {
        let before = self.omega.value();
        event.inspect(|&event| self.omega.apply(event));
        let (omega, critical) = (self.omega.value(), self.margin.as_ref().map(|margin| margin.critical().to_vec()));
        let (limits, exposure) = (&self.outcome, self.exposure.as_ref());
        let weighed =
            exposure.and_then(|found| found.weigh(self.graph.borrow().nodes().filter(|&node| self.is_failed(node))));
        let margin_cost = exposure.zip(critical.as_ref()).and_then(|(exposure, nodes)| exposure.cost(nodes));
        let is_cheap =
            margin_cost.zip(limits.margin_cost_threshold).is_some_and(|(cost, limit)| cost <= limit * (1.0 + 1e-12));
        self.reading = Reading {
            step: self.reading.step + usize::from(event.is_some()),
            event,
            lcc,
            slcc,
            p: event.map(|event| self.omega.p(event.node())),
            omega,
            omega_rate: omega - before,
            omega_warns: omega >= limits.omega_threshold,
            margin_warns: is_cheap
                || critical.as_ref().zip(limits.margin_threshold).is_some_and(|(set, limit)| set.len() <= limit),
            collapsed: weighed.map_or(lcc as usize <= limits.collapse_size, |(_, collapsed)| collapsed),
            weights: weighed.map(|(weights, _)| weights),
            margin_cost,
            critical,
        };
        self.outcome.record(&self.reading);
    }
}
