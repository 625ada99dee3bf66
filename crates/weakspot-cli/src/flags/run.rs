//! The flags that say how to dismantle.

use super::parameters::ParameterArgs;
use super::{NetworkArgs, StakesArgs, caution, flags_of, one_of, read_removals, seconds, share};
use crate::console::Console;
use anyhow::{Result, anyhow};
use clap::Args;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use weakspot::gat::Model;
use weakspot::io::Network;
use weakspot::{Effort, GndCost, Method, Objective, Options, Replay, Target};

#[derive(Args)]
pub(crate) struct TargetArgs {
    /// Stop when the largest component holds at most this share of the nodes [default: 0.1]
    #[arg(long, value_name = "FRACTION", value_parser = share, allow_negative_numbers = true)]
    target: Option<f64>,
    /// Stop when the largest component holds at most this many nodes
    #[arg(long, value_name = "K", conflicts_with = "target", allow_negative_numbers = true)]
    target_size: Option<usize>,
}

impl TargetArgs {
    fn given(&self) -> Option<Target> {
        self.target_size.map(Target::Size).or(self.target.map(Target::Fraction))
    }

    /// Refuses an impossible target before a large file is read.
    pub(crate) fn target(&self) -> Result<Target> {
        let target = self.given().unwrap_or_default();
        let hint = |share: f64| format!("; perhaps --target {share}% or --target-size {share}");
        let hint = self.target.filter(|&share| (2.0..=100.0).contains(&share) && share.fract() == 0.0).map(hint);
        target.size(1).map(|_| target).map_err(|cause| anyhow!("{cause}{}", hint.unwrap_or_default()))
    }
}

#[derive(Args)]
pub(crate) struct ReplayArgs {
    #[command(flatten)]
    target: TargetArgs,
    /// lcc removes the best-ranked node of the largest component; plain follows the ranking as it is
    #[arg(long, value_name = "RULE", default_value_t, value_parser = one_of(Replay::ALL, Replay::name))]
    replay: Replay,
    /// Give back removals that prove unnecessary
    #[arg(long)]
    reinsert: bool,
}

impl ReplayArgs {
    pub(crate) fn options(&self, stakes: &StakesArgs) -> Result<Options> {
        let mut options = Options::default();
        options.target = self.target.target()?;
        if stakes.budget.is_some() && self.target.given().is_none() {
            // Then only the budget ends the run.
            options.target = Target::Fraction(f64::MIN_POSITIVE);
        }
        (options.replay, options.reinsert) = (self.replay, self.reinsert);
        Ok(options)
    }
}

/// The settings that do not name a method.
#[derive(Args)]
pub(crate) struct RunArgs {
    /// What to minimise: the area under the curve, or the number of removals
    #[arg(long, default_value_t, value_parser = one_of(Objective::ALL, Objective::name))]
    objective: Objective,
    /// How much work auto does; results repeat exactly [default: normal]
    #[arg(long, value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Option<Effort>,
    /// Run auto for this many seconds instead
    #[arg(long, value_name = "S", conflicts_with = "effort", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Run gdm or gdm2 with this model instead of the built-in ones; repeat it to keep the best of several
    #[arg(long, value_name = "FILE")]
    model: Vec<PathBuf>,
    /// Fixes every random choice
    #[arg(long, default_value_t = 0)]
    pub(crate) seed: u64,
    #[command(flatten)]
    replay: ReplayArgs,
    #[command(flatten)]
    parameters: ParameterArgs,
}

impl RunArgs {
    /// The options for `methods`, with a note on each setting that none of them takes.
    pub(crate) fn options(&self, methods: &[Method], stakes: &StakesArgs, console: &dyn Console) -> Result<Options> {
        let mut options = self.replay.options(stakes)?;
        (options.objective, options.seed) = (self.objective, self.seed);
        (options.effort, options.time_limit) = (self.effort.unwrap_or_default(), self.time_limit);
        options.models = self.model.iter().map(Model::load).collect::<Result<_, _>>()?;
        options.parameters = self.parameters.parameters()?;
        if stakes.values.costs_degree() && self.parameters.given().all(|flag| flag != "--gnd-cost") {
            options.parameters.gnd_cost = GndCost::Degree;
        }
        methods.iter().for_each(|&method| stakes.note_limits(method, console));
        let given = self.parameters.given().chain(self.effort.map(|_| "--effort"));
        for flag in given.filter(|flag| !methods.iter().any(|&method| flags_of(method).contains(flag))) {
            console.note(&format!("{flag} has no effect here; `weakspot methods` shows which method takes what"));
        }
        Ok(options)
    }
}

#[derive(Args)]
pub(crate) struct MethodArgs {
    /// How to choose the nodes; see `weakspot methods` [default: auto, or gdm with --model]
    #[arg(long, short, value_parser = one_of(Method::ALL, Method::name))]
    method: Option<Method>,
    /// An order for auto to improve; the result is never worse
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
}

impl MethodArgs {
    /// Reads the network and whatever else the options name. From then on, Ctrl-C stops the
    /// optimiser instead of the program.
    pub(crate) fn prepare(
        &self,
        network: &NetworkArgs,
        stakes: &StakesArgs,
        console: &dyn Console,
    ) -> Result<(Arc<Network>, Options)> {
        let method = self.method.unwrap_or(if self.run.model.is_empty() { Method::default() } else { Method::Gdm });
        let mut options = self.run.options(&[method], stakes, console)?;
        options.method = method;
        let network = network.read_silently(console)?;
        options.stakes = stakes.read(&network, console)?;
        options.start =
            self.start.as_deref().map(|path| read_removals(path, &network, stakes.remove, console)).transpose()?;
        if method == Method::Auto {
            console.catch_interrupts();
        }
        network.notes.iter().for_each(|note| console.note(note));
        caution(&network.graph, &options, console);
        Ok((network, options))
    }
}
