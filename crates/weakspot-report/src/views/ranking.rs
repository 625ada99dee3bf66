//! A ranking as a summary, as a table and as a network.

use super::INTERRUPTED;
use crate::files::{name_cells, name_headings, write_csv, write_json};
use crate::network_file::{GraphResults, is_graph_file};
use crate::text::{printable, write_columns, write_remainder};
use crate::view::{Export, View, save_json_or_csv};
use std::io::{self, Write};
use std::path::Path;
use weakspot::document::{Name, RankingDocument};
use weakspot::points::Units;
use weakspot::request::{FrontEnd, Solved};
use weakspot::{Options, Ranking, Result, Spelling};

/// The result of `rank`.
pub struct RankingView<'a> {
    solved: &'a Solved<Options, Ranking>,
    document: RankingDocument<'a>,
    units: Units,
    top: usize,
}

impl<'a> RankingView<'a> {
    /// The summary shows the first `top` rows.
    pub fn new(solved: &'a Solved<Options, Ranking>, top: usize) -> Self {
        let document = RankingDocument::new(&solved.network, &solved.options, &solved.result);
        Self { solved, document, units: Units::of(solved.options.measure, &solved.options.stakes), top }
    }

    fn rows(&self) -> impl Iterator<Item = (usize, (&Name<'a>, &f64))> {
        (1..).zip(self.document.ranking.iter().zip(&self.document.scores))
    }
}

impl View for RankingView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, &self.document)
    }

    fn write_summary(&self, output: &mut dyn Write, spelling: Spelling) -> io::Result<()> {
        let (Solved { options, result, .. }, scores) = (self.solved, &self.document.scores);
        let model = result.model.as_ref().map(|model| format!(" (model {})", printable(model))).unwrap_or_default();
        let what = if self.units.removes_edges { "Edges" } else { "Nodes" };
        writeln!(output, "{what} by {}{model}, the first to remove at the top:\n", options.method)?;
        let decimals = if scores.iter().all(|score| score.fract() == 0.0) { 0 } else { 6 };
        let mut rows = vec![["rank", self.units.noun(), "score"].map(String::from).to_vec()];
        let shown = self.rows().take(self.top);
        rows.extend(
            shown.map(|(rank, (name, score))| vec![rank.to_string(), name.to_string(), format!("{score:.decimals$}")]),
        );
        write_columns(output, &rows, &[1])?;
        write_remainder(output, scores.len(), self.top, spelling)
    }

    fn tell_caveats(&self, front_end: &dyn FrontEnd) {
        if self.document.interrupted {
            front_end.note(INTERRUPTED);
        }
    }
}

impl Export for RankingView<'_> {
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let rows = self.rows().map(|(rank, (name, score))| (rank, name_cells(name), score));
        write_csv(output, &[&["rank"], name_headings(self.units.removes_edges), &["score"]].concat(), rows)
    }

    fn save(&self, path: &Path, front_end: &dyn FrontEnd) -> Result<()> {
        if !is_graph_file(path) {
            return save_json_or_csv(self, path, front_end);
        }
        let Solved { network, options, result, .. } = self.solved;
        let removed = weakspot::evaluate(&network.graph, &result.order, options)?.curve.removals;
        let mut results = GraphResults::of_removals(network, &removed, self.units.removes_edges);
        (results.order, results.scores) = (&result.order, Some(&result.scores[..]));
        results.save(path)
    }
}
