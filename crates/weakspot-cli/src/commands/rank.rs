//! `weakspot rank`.

use crate::console::Console;
use crate::flags::{MethodArgs, NetworkArgs, OutputArgs};
use crate::output::{Export, check_destinations, write_csv};
use crate::result::{FORMAT_VERSION, INTERRUPTED, NodeResults, SHOWN};
use crate::text::{printable, write_columns, write_remainder};
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, Write};
use weakspot::Method;
use weakspot::io::spreadsheet_safe;

#[derive(clap::Args)]
pub(crate) struct Rank {
    #[command(flatten)]
    network: NetworkArgs,
    /// How many nodes the summary shows
    #[arg(long, value_name = "K", default_value_t = SHOWN)]
    top: usize,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct RankResult<'a> {
    format_version: u32,
    nodes: usize,
    edges: usize,
    method: Method,
    model: Option<&'a str>,
    seed: u64,
    interrupted: bool,
    ranking: Vec<Cow<'a, str>>,
    scores: Vec<f64>,
    notes: &'a [String],
}

impl Rank {
    pub(super) fn run(&self, console: &dyn Console) -> anyhow::Result<()> {
        check_destinations([self.output.path()], &self.network.inputs())?;
        let (network, options) = self.method.prepare(&self.network, &Default::default(), console)?;
        let ranking = weakspot::rank(&network.graph, &options, console)?;
        let result = RankResult {
            format_version: FORMAT_VERSION,
            nodes: network.graph.num_nodes(),
            edges: network.graph.num_edges(),
            method: options.method,
            model: ranking.model.as_deref(),
            seed: options.seed,
            interrupted: ranking.search.is_some_and(|search| search.interrupted),
            ranking: ranking.order.iter().map(|&node| network.labels.get(node)).collect(),
            scores: ranking.order.iter().map(|&node| ranking.scores[node as usize]).collect(),
            notes: &network.notes,
        };
        if result.interrupted {
            console.note(INTERRUPTED);
        }
        let on_nodes = |path: &_| {
            let removed = weakspot::evaluate(&network.graph, &ranking.order, &options)?.curve.removals;
            NodeResults {
                network: &network,
                order: &ranking.order,
                scores: Some(&ranking.scores),
                components: network.graph.components_without(&removed),
            }
            .save(path)
        };
        self.output.deliver(&result, on_nodes, console, |out| result.write_summary(out, self.top))
    }
}

impl RankResult<'_> {
    fn rows(&self) -> impl Iterator<Item = (usize, &str, f64)> {
        (0..self.nodes).map(|index| (index + 1, &*self.ranking[index], self.scores[index]))
    }

    fn write_summary(&self, output: &mut dyn Write, top: usize) -> io::Result<()> {
        let model = self.model.map(|model| format!(" (model {})", printable(model))).unwrap_or_default();
        writeln!(output, "Nodes by {}{model}, the first to remove at the top:\n", self.method)?;
        let decimals = if self.scores.iter().all(|score| score.fract() == 0.0) { 0 } else { 6 };
        let mut rows = vec![["rank", "node", "score"].map(String::from).to_vec()];
        let shown = self.rows().take(top);
        rows.extend(
            shown.map(|(rank, label, score)| vec![rank.to_string(), label.into(), format!("{score:.decimals$}")]),
        );
        write_columns(output, &rows, &[1])?;
        write_remainder(output, self.nodes, top)
    }
}

impl Export for RankResult<'_> {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()> {
        let rows = self.rows().map(|(rank, label, score)| (rank, spreadsheet_safe(label), score));
        write_csv(output, &["rank", "node", "score"], rows)
    }
}
