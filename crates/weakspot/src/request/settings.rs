//! The settings that several requests share, and the [`Options`] that they become.

use super::{FrontEnd, StakesSettings, refuse_conflicts};
use crate::gat::Model;
use crate::io::Network;
use crate::points::Units;
use crate::{
    Effort, Error, GndCost, Measure, Method, Objective, Options, Parameters, Removal, Replay, Result, Spelling, Target,
};
use std::time::Duration;

/// [`Options`] as a user gives them. Each field is the flag of the same name.
#[derive(Clone, Default)]
pub struct Settings {
    pub target: Option<f64>,
    pub target_size: Option<usize>,
    /// The default is `served` if the network or the stakes have a supply, and otherwise `lcc`.
    pub measure: Option<Measure>,
    pub replay: Replay,
    pub reinsert: bool,
    pub objective: Objective,
    pub effort: Option<Effort>,
    pub time_limit: Option<Duration>,
    pub models: Vec<Model>,
    pub seed: u64,
    pub prove: bool,
    pub parameters: ParameterSettings,
    pub stakes: StakesSettings,
}

/// [`Parameters`] as a user gives them.
#[derive(Clone, Default)]
pub struct ParameterSettings {
    pub samples: Option<usize>,
    pub batch: Option<usize>,
    pub damping: Option<f64>,
    pub radius: Option<usize>,
    pub gnd_cost: Option<GndCost>,
    pub runs: Option<usize>,
    pub draws: Option<usize>,
    pub hub_degree: Option<usize>,
    pub horizon: Option<usize>,
    pub reinforcement: Option<f64>,
    pub pagerank_error: Option<f64>,
    pub reweighting: Option<f64>,
    pub decimation: Option<f64>,
    pub sigma: Option<f64>,
}

impl Settings {
    /// The measure, unless a network with a supply of its own decides it.
    pub(super) fn measure(&self) -> Measure {
        self.measure.unwrap_or(if self.stakes.names_a_supply() { Measure::Served } else { Measure::default() })
    }

    /// The measure to check the settings by until the network is read. A target of 0 waits for it, since it may have a supply.
    fn measure_before_reading(&self) -> Measure {
        if self.measure.is_none() && self.target_size == Some(0) { Measure::Served } else { self.measure() }
    }

    /// The measure for `network`, which is said if that network decides it.
    pub(super) fn measure_for(&self, network: &Network, front_end: &dyn FrontEnd) -> Measure {
        if self.measure.is_some() || !network.has_supply() {
            return self.measure();
        }
        let other = front_end.spelling().of("measure lcc");
        front_end.note(&format!(
            "the network has a supply and a demand, so the measure is served; {other} gives the largest component"
        ));
        Measure::Served
    }

    /// Whether the network must be read with its links' ids and attributes.
    pub(super) fn needs_links(&self) -> bool {
        self.stakes.remove == Removal::Edges || self.measure() == Measure::Served
    }

    /// The rule that is really followed under `measure`.
    pub fn replay_for(&self, measure: Measure) -> Replay {
        if measure == Measure::Served { Replay::Plain } else { self.replay }
    }

    /// Gives `options` the `measure`, with the target and the replay rule that follow from it.
    pub(super) fn set_measure(&self, options: &mut Options, measure: Measure, spelling: Spelling) -> Result<()> {
        (options.measure, options.target) = (measure, self.target(measure, spelling)?);
        options.replay = self.replay_for(measure);
        Ok(())
    }

    /// Completes `options` with what depends on the `network`: the measure and the stakes.
    pub(super) fn complete(&self, options: &mut Options, network: &Network, front_end: &dyn FrontEnd) -> Result<()> {
        self.set_measure(options, self.measure_for(network, front_end), front_end.spelling())?;
        options.stakes = self.stakes.read(network, options.measure, front_end)?;
        Ok(())
    }

    /// What the curves of a run with these settings and this `measure` count.
    pub fn units(&self, measure: Measure) -> Units {
        let StakesSettings { cost, weight, remove, .. } = &self.stakes;
        let (has_costs, has_weights) = (cost.is_some(), weight.is_some());
        Units { measure, has_costs, has_weights, removes_edges: *remove == Removal::Edges }
    }

    /// Refuses a number that is out of range, whatever the network.
    pub fn check_ranges(&self, spelling: Spelling) -> Result<()> {
        self.target(self.measure_before_reading(), spelling).and(self.parameters.with_defaults(false)).map(drop)
    }

    fn target(&self, measure: Measure, spelling: Spelling) -> Result<Target> {
        refuse_conflicts(&[(self.target.is_some() && self.target_size.is_some(), "target", "target-size")], spelling)?;
        let given = self.target_size.map(Target::Size).or(self.target.map(Target::Fraction));
        // With a budget and no target, only the budget ends the run.
        let target = given.or(self.stakes.budget.map(|_| measure.lowest_target())).unwrap_or_default();
        let hint = |share: f64| {
            format!("; perhaps {} {share}% or {} {share}", spelling.of("target"), spelling.of("target-size"))
        };
        let hint = self.target.filter(|&share| (2.0..=100.0).contains(&share) && share.fract() == 0.0).map(hint);
        // An impossible target is refused here, before a large file is read.
        let count = measure.definition().count(target, 1);
        count.map(|_| target).map_err(|cause| Error::invalid(format!("{cause}{}", hint.unwrap_or_default())))
    }

    /// The options that apply to any order, whoever chose it. The stakes are left for when the network has been read.
    pub(super) fn replay_options(&self, spelling: Spelling) -> Result<Options> {
        let mut options = Options { reinsert: self.reinsert, ..Options::default() };
        self.set_measure(&mut options, self.measure_before_reading(), spelling).map(|()| options)
    }

    /// The options for `methods`, with a note on each setting that none of them takes.
    pub(super) fn options(&self, methods: &[Method], front_end: &dyn FrontEnd) -> Result<Options> {
        let spelling = front_end.spelling();
        refuse_conflicts(&[(self.effort.is_some() && self.time_limit.is_some(), "effort", "time-limit")], spelling)?;
        let replay_options = self.replay_options(spelling)?;
        let options = Options {
            objective: self.objective,
            seed: self.seed,
            prove: self.prove,
            effort: self.effort.unwrap_or_default(),
            time_limit: self.time_limit,
            models: self.models.clone(),
            parameters: self.parameters.with_defaults(self.stakes.costs_degree())?,
            ..replay_options
        };
        methods.iter().for_each(|&method| self.stakes.note_limits(method, front_end));
        let given = self.parameters.given().chain(self.effort.filter(|_| !self.prove).map(|_| "effort"));
        for name in given.filter(|name| !methods.iter().any(|&method| method.settings().contains(name))) {
            let name = spelling.of(name);
            front_end.note(&format!("{name} has no effect here; `weakspot methods` shows which method takes what"));
        }
        Ok(options)
    }
}

impl ParameterSettings {
    /// If removals cost their degree, GND minimises that cost unless it is told otherwise.
    fn with_defaults(&self, costs_degree: bool) -> Result<Parameters> {
        let default = Parameters::default();
        let parameters = Parameters {
            samples: self.samples,
            batch: self.batch.unwrap_or(default.batch),
            damping: self.damping.unwrap_or(default.damping),
            radius: self.radius.unwrap_or(default.radius),
            gnd_cost: self.gnd_cost.unwrap_or(if costs_degree { GndCost::Degree } else { default.gnd_cost }),
            runs: self.runs,
            draws: self.draws.unwrap_or(default.draws),
            hub_degree: self.hub_degree.unwrap_or(default.hub_degree),
            horizon: self.horizon.unwrap_or(default.horizon),
            reinforcement: self.reinforcement,
            pagerank_error: self.pagerank_error,
            reweighting: self.reweighting.unwrap_or(default.reweighting),
            decimation: self.decimation.unwrap_or(default.decimation),
            sigma: self.sigma,
        };
        parameters.check().map(|()| parameters)
    }

    /// The names of the settings that the user gave.
    fn given(&self) -> impl Iterator<Item = &'static str> {
        let settings = [
            (self.samples.is_some(), "samples"),
            (self.batch.is_some(), "batch"),
            (self.damping.is_some(), "damping"),
            (self.radius.is_some(), "radius"),
            (self.gnd_cost.is_some(), "gnd-cost"),
            (self.runs.is_some(), "runs"),
            (self.draws.is_some(), "draws"),
            (self.hub_degree.is_some(), "hub-degree"),
            (self.horizon.is_some(), "horizon"),
            (self.reinforcement.is_some(), "reinforcement"),
            (self.pagerank_error.is_some(), "pagerank-error"),
            (self.reweighting.is_some(), "reweighting"),
            (self.decimation.is_some(), "decimation"),
            (self.sigma.is_some(), "sigma"),
        ];
        settings.into_iter().filter_map(|(is_given, name)| is_given.then_some(name))
    }
}
