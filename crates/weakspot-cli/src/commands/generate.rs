//! `weakspot generate`.

use crate::terminal::{Terminal, print, usage};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};
use weakspot::io::{write_edge_list, write_matrix_market};
use weakspot::request::FrontEnd;
use weakspot::{Graph, generate};
use weakspot_report::files::{check_destinations, has_extension, is_standard_output, note_misleading_name, save_text};
use weakspot_report::text::counted;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Family {
    /// Barabási–Albert preferential attachment
    #[value(alias = "barabasi-albert")]
    Ba,
    /// Erdős–Rényi: edges uniform among all pairs
    #[value(alias = "erdos-renyi")]
    Er,
    /// The static power-law model
    #[value(alias = "static-power-law", alias = "powerlaw")]
    PowerLaw,
    /// A lattice with gaps: short links, and no hubs
    #[value(alias = "road-like")]
    Road,
}

#[derive(clap::Args)]
pub(crate) struct Generate {
    /// The kind of graph
    family: Family,
    /// Number of nodes
    #[arg(long, short, value_name = "N")]
    nodes: usize,
    /// Number of edges, for all but ba [default: twice the nodes]
    #[arg(long, short, value_name = "E")]
    edges: Option<usize>,
    /// Links made by each new node, for ba [default: 2]
    #[arg(long, value_name = "M")]
    links: Option<usize>,
    /// Exponent of the degree distribution, for power-law [default: 2.5]
    #[arg(long, value_name = "GAMMA")]
    exponent: Option<f64>,
    /// Fixes the graph
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Matrix Market if the name ends in .mtx, otherwise an edge list; add .gz to compress
    /// [default: Matrix Market on standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub(super) fn run(&self, terminal: &Terminal) -> Result<()> {
        let Some(path) = self.output.as_ref().filter(|path| !is_standard_output(path)) else {
            let graph = usage(self.graph())?;
            return print(|out| write_matrix_market(&graph, out));
        };
        check_destinations([Some(path.as_path())], &[])?;
        let graph = usage(self.graph())?;
        save(&graph, path)?;
        note_misleading_name(path, "an edge list", &["mtx"], terminal);
        let (nodes, edges) = (counted(graph.num_nodes(), "node"), counted(graph.num_edges(), "edge"));
        terminal.note(&format!("wrote {nodes} and {edges} to {}", path.display()));
        Ok(())
    }

    fn graph(&self) -> Result<Graph> {
        let misplaced = [
            (self.edges.is_some() && self.family == Family::Ba, "--edges does not apply to ba; use --links"),
            (self.links.is_some() && self.family != Family::Ba, "--links applies to ba only; use --edges"),
            (self.exponent.is_some() && self.family != Family::PowerLaw, "--exponent applies to power-law only"),
        ];
        if let Some((_, message)) = misplaced.into_iter().find(|&(is_misplaced, _)| is_misplaced) {
            bail!(message);
        }
        let edges = self.edges.unwrap_or(self.nodes.saturating_mul(2));
        Ok(match self.family {
            Family::Ba => generate::barabasi_albert(self.nodes, self.links.unwrap_or(2), self.seed),
            Family::Er => generate::erdos_renyi(self.nodes, edges, self.seed),
            Family::Road => generate::road_like(self.nodes, edges, self.seed),
            Family::PowerLaw => generate::static_power_law(self.nodes, edges, self.exponent.unwrap_or(2.5), self.seed),
        }?)
    }
}

fn save(graph: &Graph, path: &Path) -> weakspot::Result<()> {
    let is_matrix = has_extension(path, "mtx");
    save_text(path, |out| if is_matrix { write_matrix_market(graph, out) } else { write_edge_list(graph, out) })
}
