//! `weakspot harden`.

mod pictures;
mod plan;

use crate::console::Console;
use crate::flags::{NetworkArgs, OutputArgs, PictureArgs, TargetArgs, ValueArgs, amount, one_of};
use crate::result::is_graph_file;
use anyhow::{Result, ensure};
use plan::Plan;
use std::path::{Path, PathBuf};
use weakspot::harden::{Defence, HardenOptions, harden};
use weakspot::io::{Network, read_links};
use weakspot::{Effort, Node, Removal};

#[derive(clap::Args)]
pub(crate) struct Harden {
    #[command(flatten)]
    network: NetworkArgs,
    #[command(flatten)]
    defence: DefenceArgs,
    /// The only links that can be built: two labels on each line, and perhaps a cost
    #[arg(long, value_name = "FILE", conflicts_with = "nodes")]
    candidates: Option<PathBuf>,
    /// The most that the new links may cost together
    #[arg(long, value_name = "B", conflicts_with = "nodes", value_parser = amount, allow_negative_numbers = true)]
    budget: Option<f64>,
    /// How much work goes into the defence and into the attacks that test it
    #[arg(long, default_value_t, value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Fixes every random choice; the last test uses the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    values: ValueArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pictures: PictureArgs,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct DefenceArgs {
    /// Choose up to this many nodes to protect
    #[arg(long, value_name = "K")]
    nodes: Option<usize>,
    /// Choose up to this many links to add
    #[arg(long, value_name = "K")]
    edges: Option<usize>,
}

impl Harden {
    pub(super) fn run(&self, console: &dyn Console) -> Result<()> {
        let inputs: Vec<&Path> =
            self.network.inputs().into_iter().chain(self.candidates.as_deref()).chain(self.values.inputs()).collect();
        self.pictures.check(self.output.path(), &inputs)?;
        ensure!(!self.output.path().is_some_and(is_graph_file), "a plan is saved as CSV or JSON, not as a network");
        let limit = self.defence.nodes.or(self.defence.edges).unwrap_or(0);
        let mut options = HardenOptions::new(if self.defence.nodes.is_some() {
            Defence::Nodes(limit)
        } else {
            Defence::Edges(limit)
        });
        (options.attack.target, options.attack.effort, options.attack.seed) =
            (self.target.target()?, self.effort, self.seed);
        let network = self.network.read(console)?;
        options.attack.stakes = self.values.read(&network, Removal::Nodes, console)?;
        options.candidates =
            self.candidates.as_deref().map(|path| self.read_candidates(path, &network, console)).transpose()?;
        options.budget = self.budget;

        console.catch_interrupts();
        let hardening = harden(&network.graph, &options, console)?;
        let plan = Plan::new(&network, &options, &hardening);
        plan.caveats(limit).for_each(|caveat| console.note(&caveat));
        let delivered = self.output.deliver(&plan, |_| Ok(()), console, |out| plan.write_summary(out));
        self.pictures.save(|| (plan.charts(), 2), || plan.report(&self.network.file), console).and(delivered)
    }

    fn read_candidates(&self, path: &Path, network: &Network, console: &dyn Console) -> Result<Vec<(Node, Node, f64)>> {
        let mut list = read_links(path, &network.labels, true)?;
        let idle = list.links.iter().filter(|&&(a, b)| a == b || network.graph.has_edge(a, b)).count();
        list.notes.extend((idle > 0).then(|| format!("loops, or links that the network has, passed over: {idle}")));
        let has_no_limit = list.costs.is_some() && self.budget.is_none();
        list.notes.extend(has_no_limit.then(|| "the costs are only reported; --budget limits their sum".into()));
        console.notes_on(path, &list.notes);
        let costs = list.costs.into_iter().flatten().chain(std::iter::repeat(1.0));
        Ok(list.links.into_iter().zip(costs).map(|((a, b), cost)| (a, b, cost)).collect())
    }
}
