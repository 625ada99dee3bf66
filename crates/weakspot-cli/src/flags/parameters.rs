//! The flags of the comparison methods.

use super::one_of;
use weakspot::GndCost;
use weakspot::request::ParameterSettings;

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
    pub(crate) fn settings(&self) -> ParameterSettings {
        let Self { samples, batch, damping, radius, gnd_cost, runs, draws, hub_degree, horizon, reinforcement } = *self;
        ParameterSettings { samples, batch, damping, radius, gnd_cost, runs, draws, hub_degree, horizon, reinforcement }
    }
}
