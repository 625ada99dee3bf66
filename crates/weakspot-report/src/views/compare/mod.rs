//! A comparison as tables, charts and a report.

mod pictures;
mod tables;

use super::glossary::report_step;
use crate::chart::Figure;
use crate::files::{has_extension, save_text, write_json};
use crate::html::Report;
use crate::text::{counted, rounded};
use crate::view::{Export, Saved, View, save_json_or_csv};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use weakspot::compare::{Comparison, Metric, Row};
use weakspot::points::Units;
use weakspot::request::{CompareRequest, FrontEnd, Settings};
use weakspot::{Measure, Objective, Result, Spelling};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The result of `compare`.
pub struct ComparisonView<'a> {
    comparison: &'a Comparison,
    settings: &'a Settings,
    units: Units,
    /// The only metric that tables show, if the user chose one.
    metric: Option<Metric>,
}

/// What a table calls the network of `row`.
fn heading(row: &Row) -> String {
    format!("{}{}", row.network, if row.rewired { " (rewired)" } else { "" })
}

impl<'a> ComparisonView<'a> {
    /// The view of the `comparison` that `request` gave.
    pub fn new(request: &'a CompareRequest, comparison: &'a Comparison) -> Self {
        let settings = &request.settings;
        Self { comparison, settings, units: settings.units(comparison.measure), metric: request.metric }
    }

    /// Whether every run failed, so that there is nothing to show.
    pub fn is_empty(&self) -> bool {
        self.comparison.results.iter().all(|row| row.runs.is_empty())
    }

    /// Each distinct failure, in words.
    pub fn failures(&self) -> Vec<String> {
        let failure = |row: &Row| match (&row.error, row.nodes) {
            (Some(cause), Some(_)) => Some(format!("{} on {}: {cause}", row.method, row.network)),
            // A network that could not be read fails in the same way for every method.
            (cause, _) => cause.clone(),
        };
        let mut seen = HashSet::new();
        self.comparison.results.iter().filter_map(failure).filter(|failure| seen.insert(failure.clone())).collect()
    }

    /// A metric's heading in a table, and the decimals to show.
    fn style(&self, metric: Metric) -> (String, usize) {
        let (heading, decimals) = match metric {
            Metric::Auc => ("AUC", 3),
            Metric::Removals => ("removals", 0),
            Metric::SlccPeak => ("SLCC peak", 0),
            Metric::Robustness => ("R", 4),
            Metric::Cost => ("cost", 1),
            Metric::FinalLcc => ("final LCC", 1),
            Metric::FinalPairs => ("final pairs", self.units.has_weights.into()),
            Metric::FinalServed => ("final served", 1),
            other => (other.name(), 3),
        };
        (heading.into(), decimals)
    }

    /// Under a budget, the words that say what each AUC covers.
    fn auc_span(&self) -> Option<String> {
        self.settings.stakes.budget.map(|budget| format!("over the whole budget of {}", rounded(budget)))
    }

    /// The metric by which one method is the best.
    fn deciding_metric(&self) -> Metric {
        match self.settings.objective {
            _ if self.settings.stakes.budget.is_some() && self.units.measures_size() => Metric::FinalLcc,
            _ if self.settings.stakes.budget.is_some() && self.units.measure == Measure::Served => Metric::FinalServed,
            _ if self.settings.stakes.budget.is_some() => Metric::FinalPairs,
            _ if let Some(shown @ (Metric::Auc | Metric::Removals)) = self.metric => shown,
            Objective::Removals if self.units.has_costs => Metric::Cost,
            Objective::Removals => Metric::Removals,
            _ => Metric::Auc,
        }
    }
}

impl View for ComparisonView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, self.comparison)
    }

    fn write_summary(&self, output: &mut dyn Write, _: Spelling) -> io::Result<()> {
        self.write_terminal(output)
    }

    fn next_steps(&self, saved: Saved, spelling: Spelling) -> Vec<String> {
        let table =
            saved.output.is_none().then(|| format!("{} saves the table for LaTeX", spelling.of("output FILE.tex")));
        let aims_elsewhere = self.deciding_metric() == Metric::Removals && self.settings.objective == Objective::Auc;
        let objective = (aims_elsewhere && self.comparison.methods.iter().any(|method| method == "auto"))
            .then(|| format!("{} makes auto seek the fewest", spelling.of("objective removals")));
        objective.into_iter().chain(table).chain([report_step(saved, spelling)]).collect()
    }

    fn tell_caveats(&self, front_end: &dyn FrontEnd) {
        let Comparison { reused, corrected, .. } = self.comparison;
        if !reused.is_empty() {
            front_end.note(&format!("reused {} from the journal", counted(reused.values().sum(), "run")));
        }
        for (version, &count) in reused.iter().filter(|(version, _)| *version != VERSION) {
            let runs = counted(count, "reused run");
            front_end
                .note(&format!("{runs} came from weakspot {version}, and this is {VERSION}, whose results may differ"));
        }
        if *corrected > 0 {
            let runs = counted(*corrected, "run");
            front_end.note(&format!("ran {runs} of the journal again, since weakspot 0.1.0 was wrong under a budget"));
        }
        self.failures().iter().for_each(|failure| front_end.error(failure));
    }

    fn figure(&self) -> Option<Figure> {
        Some(self.charts())
    }
}

impl Export for ComparisonView<'_> {
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        self.write_rows(output)
    }

    fn save(&self, path: &Path, front_end: &dyn FrontEnd) -> Result<()> {
        if has_extension(path, "tex") {
            return save_text(path, |file| self.write_latex(file));
        }
        save_json_or_csv(self, path, front_end)
    }

    fn report(&self, _: &dyn FrontEnd) -> weakspot::Result<Option<Report>> {
        Ok(Some(self.page()))
    }
}
