//! A comparison as a terminal table, CSV or LaTeX.

use super::{ComparisonView, heading};
use crate::files::write_csv;
use crate::text::{printable, write_columns};
use crate::views::glossary::{auc_meaning, replay_meaning};
use std::io::{self, Write};
use weakspot::Replay;
use weakspot::compare::{Metric, Row};
use weakspot::io::spreadsheet_safe;

impl ComparisonView<'_> {
    fn metrics(&self) -> Vec<Metric> {
        let is_measured = |&metric: &Metric| {
            !matches!(
                metric,
                Metric::Robustness | Metric::Cost | Metric::FinalLcc | Metric::FinalPairs | Metric::FinalServed
            ) || self.comparison.results.iter().any(|row| row.statistic(metric).is_some())
        };
        Metric::ALL.iter().copied().filter(is_measured).collect()
    }

    /// The mean, or its ratio to the baseline's.
    fn value(&self, row: &Row, metric: Metric) -> Option<f64> {
        row.statistic(metric).and_then(|statistic| {
            if self.comparison.relative_to.is_some() { statistic.ratio } else { Some(statistic.mean) }
        })
    }

    fn cell(&self, row: &Row, metric: Metric) -> String {
        let (Some(statistic), Some(value)) = (row.statistic(metric), self.value(row, metric)) else {
            return "-".into();
        };
        let decimals = if self.comparison.relative_to.is_some() {
            3
        } else {
            self.style(metric).1.max(statistic.sd.is_some().into())
        };
        let scale = if statistic.mean > 0.0 { value / statistic.mean } else { 0.0 };
        let spread = statistic.sd.map(|sd| format!(" ± {:.decimals$}", sd * scale));
        format!("{value:.decimals$}{}", spread.unwrap_or_default())
    }

    /// The mean of `metric` for `method`, over the networks on which every method has a value.
    fn overall(&self, method: &str, metric: Metric) -> String {
        let own: Vec<&Row> = self.comparison.results.iter().filter(|row| !row.rewired).collect();
        let complete = own
            .chunks(self.comparison.methods.len())
            .filter(|rows| rows.iter().all(|row| self.value(row, metric).is_some()));
        let values: Vec<f64> =
            complete.flatten().filter(|row| row.method == method).filter_map(|row| self.value(row, metric)).collect();
        if values.is_empty() { "-".into() } else { format!("{:.3}", values.iter().sum::<f64>() / values.len() as f64) }
    }

    fn has_overall(&self) -> bool {
        self.comparison.relative_to.is_some()
            && self.comparison.results.iter().any(|row| row.file != self.comparison.results[0].file)
    }

    /// A row for each network and method, with a column for each metric.
    fn long_table(&self) -> Vec<Vec<String>> {
        let metrics = self.metrics();
        let headings = ["network", "method", "replay"]
            .map(String::from)
            .into_iter()
            .chain(metrics.iter().map(|&metric| self.style(metric).0));
        let mut table = vec![headings.collect()];
        for row in &self.comparison.results {
            let names = [heading(row), row.method.clone(), row.replay.to_string()];
            table.push(names.into_iter().chain(metrics.iter().map(|&metric| self.cell(row, metric))).collect());
        }
        for method in self.comparison.methods.iter().filter(|_| self.has_overall()) {
            let names = ["mean".into(), method.clone(), String::new()];
            table.push(names.into_iter().chain(metrics.iter().map(|&metric| self.overall(method, metric))).collect());
        }
        table
    }

    /// A row for each network, with a column for each method.
    fn wide_table(&self, metric: Metric) -> Vec<Vec<String>> {
        let mut table = vec![[vec!["network".to_owned()], self.comparison.methods.clone()].concat()];
        for network in self.comparison.results.chunk_by(|a, b| a.file == b.file) {
            for rewired in [false, true] {
                let rows = || network.iter().filter(|row| row.rewired == rewired);
                table.extend(rows().next().map(|first| {
                    [heading(first)].into_iter().chain(rows().map(|row| self.cell(row, metric))).collect()
                }));
            }
        }
        if self.has_overall() {
            table.push(
                ["mean".to_owned()]
                    .into_iter()
                    .chain(self.comparison.methods.iter().map(|method| self.overall(method, metric)))
                    .collect(),
            );
        }
        table
    }

    /// The table, and how many of its columns are text.
    fn table(&self) -> (Vec<Vec<String>>, usize) {
        self.metric.map_or_else(|| (self.long_table(), 3), |metric| (self.wide_table(metric), 1))
    }

    fn caption(&self) -> String {
        let what = self.metric.map_or("Each method's results".into(), |metric| self.style(metric).0);
        let relative =
            self.comparison.relative_to.as_ref().map(|baseline| format!(" relative to {baseline}")).unwrap_or_default();
        let rule = self
            .comparison
            .results
            .iter()
            .find(|row| !row.method.contains('@'))
            .map(|row| format!(", {}", replay_meaning(row.replay)));
        let has_spread = self.comparison.results.iter().any(|row| row.runs.len() > 1);
        let spread = if has_spread { "; mean ± standard deviation" } else { "" };
        let span = self.auc_span().filter(|_| self.metric.is_none_or(|metric| metric == Metric::Auc));
        let span = span.map(|span| format!("; each AUC is {span}")).unwrap_or_default();
        let measure = if self.units.measures_size() {
            String::new()
        } else {
            format!(", measuring {}", self.units.measure.noun())
        };
        format!(
            "{what}{relative}{measure}{}{spread}{span}.",
            rule.filter(|_| self.metric.is_some()).unwrap_or_default()
        )
    }

    pub(super) fn write_terminal(&self, output: &mut dyn Write) -> io::Result<()> {
        let (table, text_columns) = self.table();
        self.verdict().iter().try_for_each(|sentence| writeln!(output, "{}", printable(sentence)))?;
        writeln!(output, "{}\n", self.caption())?;
        write_columns(output, &table, &[0, 1, 2][..text_columns])?;
        let is_used =
            |rule: &&Replay| text_columns > 1 && self.comparison.results.iter().any(|row| row.replay == **rule);
        let rules =
            Replay::ALL.iter().filter(is_used).map(|&rule| (format!("replay {rule}"), replay_meaning(rule).into()));
        let shown = self.metric.map_or_else(|| self.metrics(), |metric| vec![metric]);
        let metrics = shown.into_iter().filter_map(|metric| Some((self.style(metric).0, self.meaning(metric)?)));
        let terms: Vec<Vec<String>> = rules.chain(metrics).map(|(term, meaning)| vec![term, meaning]).collect();
        if !terms.is_empty() {
            writeln!(output).and_then(|()| write_columns(output, &terms, &[0, 1]))?;
        }
        Ok(())
    }

    /// What the heading of `metric` stands for, unless that is plain.
    fn meaning(&self, metric: Metric) -> Option<String> {
        Some(match metric {
            Metric::Auc => auc_meaning(self.units.measure),
            Metric::SlccPeak => "the most nodes that the second-largest component ever has".into(),
            Metric::Robustness => "the largest component's mean share of the nodes, as all are removed".into(),
            Metric::FinalLcc => "the largest component once the budget is spent".into(),
            _ => return None,
        })
    }

    /// Writes the table as LaTeX.
    pub fn write_latex(&self, output: &mut dyn Write) -> io::Result<()> {
        let (table, text_columns) = self.table();
        let alignment = "l".repeat(text_columns) + &"r".repeat(table[0].len() - text_columns);
        writeln!(output, "% {}\n\\begin{{tabular}}{{{alignment}}}\n\\hline", self.caption())?;
        for (index, row) in table.iter().enumerate() {
            let cells: Vec<String> = row.iter().map(|cell| latex_text(cell)).collect();
            // The braces keep a name that starts with `[` or `*` from being read as an option of `\\`.
            let guard = if cells[0].starts_with(['[', '*']) { "{}" } else { "" };
            writeln!(output, "{guard}{} \\\\{}", cells.join(" & "), if index == 0 { " \\hline" } else { "" })?;
        }
        writeln!(output, "\\hline\n\\end{{tabular}}")
    }

    pub(super) fn write_rows(&self, output: &mut dyn Write) -> io::Result<()> {
        // R has its columns even when it is not measured; those of stakes are there only with stakes.
        let measured = self.metrics();
        let metrics: Vec<Metric> = Metric::ALL
            .iter()
            .copied()
            .filter(|metric| *metric == Metric::Robustness || measured.contains(metric))
            .collect();
        let mut header =
            ["network", "method", "nodes", "edges", "replay", "reinsert", "rewired", "runs"].map(String::from).to_vec();
        header.extend(metrics.iter().flat_map(|metric| {
            ["", "_sd", "_ratio"].map(|suffix| format!("{}{suffix}", metric.name().replace('-', "_")))
        }));
        header.push("error".into());
        let rows = self.comparison.results.iter().map(|row| {
            let numbers = metrics.iter().map(|&metric| {
                row.statistic(metric).map_or([None; 3], |found| [Some(found.mean), found.sd, found.ratio])
            });
            let names = (spreadsheet_safe(&row.network), spreadsheet_safe(&row.method), row.nodes, row.edges);
            (
                names,
                row.replay,
                row.reinsert,
                row.rewired,
                row.runs.len(),
                numbers.collect::<Vec<_>>(),
                row.error.as_deref().map(spreadsheet_safe),
            )
        });
        write_csv(output, &header.iter().map(String::as_str).collect::<Vec<_>>(), rows)
    }
}

fn latex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '±' => "$\\pm$".into(),
        _ => c.to_string(),
    };
    printable(text).chars().map(escaped).collect()
}
