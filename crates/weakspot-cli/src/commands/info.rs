//! `weakspot info`.

use crate::console::Console;
use crate::flags::NetworkArgs;
use crate::output::write_json;
use crate::result::FORMAT_VERSION;
use crate::text::{grouped, write_columns};
use serde::Serialize;
use weakspot::io::{Format, Network};

#[derive(clap::Args)]
pub(crate) struct Info {
    #[command(flatten)]
    pub(super) network: NetworkArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct InfoResult<'a> {
    format_version: u32,
    format: Format,
    nodes: usize,
    edges: usize,
    self_loops: usize,
    repeated_edges: usize,
    components: usize,
    lcc: usize,
    isolated_nodes: usize,
    degree: DegreeStatistics,
    notes: &'a [String],
}

#[derive(Serialize)]
struct DegreeStatistics {
    min: usize,
    median: f64,
    mean: f64,
    max: usize,
}

impl Info {
    pub(super) fn run(&self, console: &dyn Console) -> anyhow::Result<()> {
        let network = self.network.read_silently(console)?;
        let info = InfoResult::new(&network);
        console
            .present_either(self.json, &|out| write_json(out, &info), &|out| write_columns(out, &info.rows(), &[0, 1]))
    }
}

impl<'a> InfoResult<'a> {
    /// A network that was read has at least one node.
    fn new(network: &'a Network) -> Self {
        let (graph, sizes) = (&network.graph, network.graph.component_sizes());
        let (nodes, edges) = (graph.num_nodes(), graph.num_edges());
        let mut degrees: Vec<usize> = graph.nodes().map(|node| graph.degree(node)).collect();
        degrees.sort_unstable();
        Self {
            format_version: FORMAT_VERSION,
            format: network.format,
            nodes,
            edges,
            self_loops: network.self_loops,
            repeated_edges: network.repeated_edges,
            components: sizes.len(),
            lcc: sizes[0],
            isolated_nodes: degrees.partition_point(|&degree| degree == 0),
            degree: DegreeStatistics {
                min: degrees[0],
                median: (degrees[(nodes - 1) / 2] + degrees[nodes / 2]) as f64 / 2.0,
                mean: 2.0 * edges as f64 / nodes as f64,
                max: degrees[nodes - 1],
            },
            notes: &network.notes,
        }
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let DegreeStatistics { min, median, mean, max } = self.degree;
        let [components, lcc, isolated] = [self.components, self.lcc, self.isolated_nodes].map(grouped);
        let facts = [
            ("format", self.format.to_string()),
            ("nodes", grouped(self.nodes)),
            ("edges", grouped(self.edges)),
            ("components", format!("{components} (largest {lcc}, isolated nodes {isolated})")),
            ("degree", format!("min {min}, median {median}, mean {mean:.2}, max {max}")),
        ];
        let notes = self.notes.iter().map(|note| ("note", note.clone()));
        facts.into_iter().chain(notes).map(|(name, value)| vec![name.to_owned(), value]).collect()
    }
}
