//! A dismantling as JSON, as a table and as a summary. `docs/formats.md` defines the fields.

use crate::output::{Export, counted, grouped, printable, write_columns, write_csv};
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use weakspot::io::{Network, spreadsheet_safe};
use weakspot::{Dismantling, Effort, Objective, Options, Parameters, Replay, Start};

/// The version of every JSON result. Adding a field does not change it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// Rows shown in a summary.
pub(crate) const SHOWN: usize = 10;

pub(crate) const INTERRUPTED: &str = "interrupted; this is the best result so far";

#[derive(Serialize)]
pub(crate) struct DismantlingResult<'a> {
    format_version: u32,
    nodes: usize,
    edges: usize,
    method: &'a str,
    model: Option<&'a str>,
    objective: Objective,
    replay: Replay,
    reinsert: bool,
    seed: u64,
    parameters: Parameters,
    target_size: usize,
    reached_target: bool,
    interrupted: bool,
    search: Option<Search>,
    auc: f64,
    initial_lcc: u32,
    initial_slcc: u32,
    slcc_peak: Option<Peak>,
    removals: Vec<Cow<'a, str>>,
    lcc: &'a [u32],
    slcc: &'a [u32],
    notes: &'a [String],
}

#[derive(Serialize)]
struct Search {
    effort: Option<Effort>,
    time_limit: Option<f64>,
    start: Start,
    start_auc: f64,
    start_removals: usize,
    gain: f64,
}

#[derive(Clone, Serialize)]
pub(crate) struct Peak {
    pub(crate) step: usize,
    pub(crate) size: u32,
}

impl<'a> DismantlingResult<'a> {
    pub(crate) fn new(network: &'a Network, method: &'a str, options: &Options, result: &'a Dismantling) -> Self {
        let curve = &result.curve;
        Self {
            format_version: FORMAT_VERSION,
            nodes: network.graph.num_nodes(),
            edges: network.graph.num_edges(),
            method,
            model: result.model.as_deref(),
            objective: options.objective,
            replay: options.replay,
            reinsert: options.reinsert,
            seed: options.seed,
            parameters: options.parameters.clone(),
            target_size: result.target_size,
            reached_target: result.reached_target(),
            interrupted: result.search.as_ref().is_some_and(|search| search.interrupted),
            search: result.search.as_ref().map(|search| Search {
                effort: options.time_limit.is_none().then_some(options.effort),
                time_limit: options.time_limit.map(|limit| limit.as_secs_f64()),
                start: search.start,
                start_auc: search.start_auc,
                start_removals: search.start_removals,
                gain: search.gain,
            }),
            auc: curve.auc(),
            initial_lcc: curve.initial_lcc,
            initial_slcc: curve.initial_slcc,
            slcc_peak: curve.slcc_peak().map(|(step, size)| Peak { step, size }),
            removals: curve.removals.iter().map(|&node| network.labels.get(node)).collect(),
            lcc: &curve.lcc,
            slcc: &curve.slcc,
            notes: &network.notes,
        }
    }

    /// What the user should hear even when standard output is JSON.
    pub(crate) fn caveat(&self) -> Option<String> {
        let target = counted(self.target_size, "node");
        if self.interrupted {
            Some(INTERRUPTED.into())
        } else if !self.reached_target {
            let hint = if self.replay == Replay::Lcc {
                "the largest component holds no more of its nodes"
            } else {
                "it is too short"
            };
            Some(format!("the order does not reach the target of {target}: {hint}"))
        } else {
            self.removals.is_empty().then(|| format!("the network is already within the target of {target}"))
        }
    }

    pub(crate) fn write_summary(&self, output: &mut dyn Write, file: &Path) -> io::Result<()> {
        let (name, count) = (file.display().to_string(), self.removals.len());
        writeln!(output, "{}: {}, {}", printable(&name), counted(self.nodes, "node"), counted(self.edges, "edge"))?;
        let (before, target) = (grouped(self.initial_lcc as usize), grouped(self.target_size));
        let Some(&after) = self.lcc.last() else {
            let state = if self.reached_target { "already within" } else { "still above" };
            return writeln!(
                output,
                "Nothing removed: the largest component, of size {before}, is {state} the target of {target}."
            );
        };
        writeln!(
            output,
            "Removing {} ({:.1}%) shrinks the largest component from {before} to {} (target {target}{}).\n",
            counted(count, "node"),
            100.0 * count as f64 / self.nodes as f64,
            grouped(after as usize),
            if self.reached_target { "" } else { ", not reached" },
        )?;
        write_columns(output, &self.facts(), &[0, 1])?;
        writeln!(output)?;

        let mut rows = vec![["step", "node", "largest", "second"].map(String::from).to_vec()];
        rows.extend(self.steps().take(SHOWN).map(|(step, label, lcc, slcc)| {
            vec![step.to_string(), label.to_owned(), grouped(lcc as usize), grouped(slcc as usize)]
        }));
        write_columns(output, &rows, &[1])?;
        if count > SHOWN {
            writeln!(output, "  and {} more; --output FILE.csv or --json gives them all", grouped(count - SHOWN))?;
        }
        Ok(())
    }

    /// The settings, defaults included, for a report.
    pub(crate) fn settings(&self) -> Vec<(&'static str, String)> {
        let mut settings = vec![("Method", format!("{}{}", self.method, if self.reinsert { "+r" } else { "" }))];
        settings.extend(self.model.map(|model| ("Model", model.to_owned())));
        settings.extend(self.search.iter().filter_map(|search| Some(("Effort", search.effort?.to_string()))));
        settings.extend([
            ("Objective", self.objective.to_string()),
            ("Replay", self.replay.to_string()),
            ("Target", counted(self.target_size, "node")),
            ("Seed", self.seed.to_string()),
        ]);
        settings.extend(self.interrupted.then(|| ("Note", INTERRUPTED.into())));
        settings
    }

    fn facts(&self) -> Vec<Vec<String>> {
        let mut method = self.method.to_owned();
        method.extend(self.model.map(|model| format!(" (model {model})")));
        method.extend(self.reinsert.then_some(" with reinsertion"));
        let mut facts =
            vec![("method", format!("{method}, {} replay", self.replay)), ("AUC", format!("{:.3}", self.auc))];
        facts.extend(self.slcc_peak.as_ref().filter(|peak| peak.size > 0).map(|Peak { step, size }| {
            (
                "splits",
                format!(
                    "at step {}, where the second component peaks at {}",
                    grouped(*step),
                    counted(*size as usize, "node")
                ),
            )
        }));
        facts.extend(self.search.as_ref().map(|Search { start, start_auc, start_removals, gain, .. }| {
            let removals = counted(*start_removals, "removal");
            ("search", format!("gained {:.1}% on the {start} start (AUC {start_auc:.3}, {removals})", 100.0 * gain))
        }));
        facts.extend(self.interrupted.then(|| ("note", INTERRUPTED.into())));
        facts.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect()
    }

    fn steps(&self) -> impl Iterator<Item = (usize, &str, u32, u32)> {
        (0..self.removals.len()).map(|index| (index + 1, &*self.removals[index], self.lcc[index], self.slcc[index]))
    }
}

impl Export for DismantlingResult<'_> {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()> {
        let rows = self.steps().map(|(step, label, lcc, slcc)| (step, spreadsheet_safe(label), lcc, slcc));
        write_csv(output, &["step", "node", "lcc", "slcc"], rows)
    }
}
