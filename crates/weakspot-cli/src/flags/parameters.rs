//! The flags of the comparison methods.

use super::one_of;
use weakspot::{GndCost, Method, Parameters};

#[derive(clap::Args)]
#[command(next_help_heading = "Method parameters")]
pub(crate) struct ParameterArgs {
    /// Estimate betweenness from this many sources [default: all, exactly]
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    /// Removals between recomputations of adaptive-betweenness [default: 1]
    #[arg(long, value_name = "K")]
    batch: Option<usize>,
    /// Damping of pagerank [default: 0.85]
    #[arg(long, value_name = "P")]
    damping: Option<f64>,
    /// Radius of ci [default: 2]
    #[arg(long, value_name = "L")]
    radius: Option<usize>,
    /// The cost that gnd and egnd minimise [default: unit]
    #[arg(long, value_name = "COST", value_parser = one_of(GndCost::ALL, GndCost::name))]
    gnd_cost: Option<GndCost>,
    /// Runs of egnd [default: 300,000 over the edges, from 8 to 1,000]
    #[arg(long, value_name = "K")]
    runs: Option<usize>,
    /// Nodes that ei and ei2 draw at each step [default: 1000]
    #[arg(long, value_name = "M")]
    draws: Option<usize>,
    /// Effective degree above which ei and ei2 count a hub [default: 6]
    #[arg(long, value_name = "K")]
    hub_degree: Option<usize>,
    /// Rounds of leaf peeling that min-sum allows [default: 20]
    #[arg(long, value_name = "T")]
    horizon: Option<usize>,
    /// How fast the beliefs of min-sum harden [default: 0.001, rising above 500,000 edges]
    #[arg(long, value_name = "GAMMA")]
    reinforcement: Option<f64>,
}

impl ParameterArgs {
    pub(crate) fn parameters(&self) -> weakspot::Result<Parameters> {
        let mut parameters = Parameters::default();
        (parameters.samples, parameters.runs) = (self.samples, self.runs);
        parameters.batch = self.batch.unwrap_or(parameters.batch);
        parameters.damping = self.damping.unwrap_or(parameters.damping);
        parameters.radius = self.radius.unwrap_or(parameters.radius);
        parameters.gnd_cost = self.gnd_cost.unwrap_or(parameters.gnd_cost);
        parameters.draws = self.draws.unwrap_or(parameters.draws);
        parameters.hub_degree = self.hub_degree.unwrap_or(parameters.hub_degree);
        parameters.horizon = self.horizon.unwrap_or(parameters.horizon);
        parameters.reinforcement = self.reinforcement;
        parameters.check().map(|()| parameters)
    }

    /// The flags that the user gave.
    pub(crate) fn given(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            (self.samples.is_some(), "--samples"),
            (self.batch.is_some(), "--batch"),
            (self.damping.is_some(), "--damping"),
            (self.radius.is_some(), "--radius"),
            (self.gnd_cost.is_some(), "--gnd-cost"),
            (self.runs.is_some(), "--runs"),
            (self.draws.is_some(), "--draws"),
            (self.hub_degree.is_some(), "--hub-degree"),
            (self.horizon.is_some(), "--horizon"),
            (self.reinforcement.is_some(), "--reinforcement"),
        ];
        flags.into_iter().filter_map(|(is_given, flag)| is_given.then_some(flag))
    }
}

/// The flags that affect `method` but not every method.
pub(crate) fn flags_of(method: Method) -> &'static [&'static str] {
    match method {
        Method::Auto => &["--effort", "--time-limit", "--start"],
        Method::Gdm | Method::Gdm2 | Method::Gdm2Adaptive => &["--model"],
        Method::PageRank => &["--damping"],
        Method::Betweenness => &["--samples"],
        Method::AdaptiveBetweenness => &["--samples", "--batch"],
        Method::CollectiveInfluence => &["--radius"],
        Method::MinSum => &["--horizon", "--reinforcement"],
        Method::Gnd => &["--gnd-cost"],
        Method::EnsembleGnd => &["--gnd-cost", "--runs"],
        Method::ExplosiveImmunization | Method::ExplosiveImmunization2 => &["--draws", "--hub-degree"],
        _ => &[],
    }
}
