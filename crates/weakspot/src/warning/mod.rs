//! Early warning: how close a network is to collapse as its nodes fail. `docs/warning.md` explains it.

mod connectivity;
mod exposure;
mod margin;
mod omega;
mod outcome;
#[cfg(test)]
mod tests;

pub use crate::graph::Event;
pub use outcome::Outcome;

use crate::gat::Model;
use crate::optimize::Instance;
use crate::{Curve, Effort, Error, Graph, Node, Observer, Result, Stakes, Target};
use connectivity::Connectivity;
use exposure::Exposure;
use margin::Margin;
use omega::Omega;
use std::borrow::Borrow;

/// A run of failures is traced backwards, in one pass over the graph, if it has one for this many edges.
const EDGES_PER_TRACED_FAILURE: usize = 2000;

/// How to watch a network. Start from [`MonitorOptions::default`] and set what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MonitorOptions {
    /// The network has collapsed once its largest component is no larger. Half of it by default.
    pub collapse: Target,
    /// Whether to search for the margin at each step.
    pub margin: bool,
    /// Omega warns at or above this; 0.5 by default.
    pub omega_threshold: f64,
    /// The margin warns at or below this. By default, half the margin of the intact network, and at least 1.
    pub margin_threshold: Option<usize>,
    /// How hard to search for the margin.
    pub effort: Effort,
    /// Fixes that search, at any number of threads.
    pub seed: u64,
    /// Models to use for Omega instead of the built-in ones.
    pub models: Vec<Model>,
    /// With weights, the collapse level is a weight. With costs, the margin is the cheapest set, and warns once
    /// its cost is within the budget, or by default half of what it was. Omega knows nothing of these.
    pub stakes: Stakes,
}

impl Default for MonitorOptions {
    fn default() -> Self {
        Self {
            collapse: Target::Fraction(0.5),
            margin: true,
            omega_threshold: 0.5,
            margin_threshold: None,
            effort: Effort::default(),
            seed: 0,
            models: Vec::new(),
            stakes: Stakes::default(),
        }
    }
}

impl MonitorOptions {
    /// Refuses values that no network could use.
    pub fn check(&self) -> Result<()> {
        if !(self.omega_threshold > 0.0 && self.omega_threshold <= 1.0) {
            return Err(Error::invalid("the threshold of Omega must be above 0 and at most 1"));
        }
        let level = self.collapse.size(1).map(drop);
        level.map_err(|cause| Error::invalid(cause.to_string().replace("target", "collapse level")))
    }
}

/// The state of the network after some events.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The number of events so far.
    pub step: usize,
    /// The last of them.
    pub event: Option<Event>,
    /// The size of the largest component.
    pub lcc: u32,
    /// The size of the second-largest component.
    pub slcc: u32,
    /// The model's estimate that the event's node belongs to an optimal dismantling, rescaled to
    /// run from 0 to 1 over the network.
    pub p: Option<f64>,
    /// The damage so far as a share of what GDM needs to split the network, at most 1.
    pub omega: f64,
    /// How much the event changed `omega`.
    pub omega_rate: f64,
    /// The fewest further failures *found* that would collapse the network, worst first.
    /// Fewer may exist. `None` if the margin is not searched for, or protection rules out a collapse.
    pub critical: Option<Vec<Node>>,
    /// Whether `omega` is at or above its threshold.
    pub omega_warns: bool,
    /// Whether the margin is at or below its threshold.
    pub margin_warns: bool,
    /// Whether `lcc` is at or below the collapse level.
    pub collapsed: bool,
    /// With weights, those of the two heaviest components. They then decide `collapsed`.
    pub weights: Option<[f64; 2]>,
    /// With costs, that of the `critical` nodes. It then decides `margin_warns`.
    pub margin_cost: Option<f64>,
}

impl Reading {
    /// The number of `critical` nodes: an upper bound on the failures that the network can still take.
    pub fn margin(&self) -> Option<usize> {
        self.critical.as_ref().map(Vec::len)
    }

    /// Whether either signal warns, or it is too late for that.
    pub fn is_alert(&self) -> bool {
        self.omega_warns || self.margin_warns || self.collapsed
    }
}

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
