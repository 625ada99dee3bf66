//! A whole sequence as JSON, as a table and in words.

use super::log::{Step, collapse_level, margin_level};
use crate::output::{Export, write_csv};
use crate::result::{FORMAT_VERSION, Peak};
use crate::text::{counted, grouped};
use serde::Serialize;
use std::borrow::Borrow;
use std::io::{self, Write};
use weakspot::Graph;
use weakspot::io::{Network, spreadsheet_safe};
use weakspot::warning::{Monitor, Outcome};

#[derive(Clone, Serialize)]
pub(super) struct Summary<'a> {
    format_version: u32,
    nodes: usize,
    edges: usize,
    model: &'a str,
    reference_removals: usize,
    collapse_size: usize,
    omega_threshold: f64,
    margin_threshold: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin_cost_threshold: Option<f64>,
    #[serde(skip)]
    outcome: &'a Outcome,
    steps: usize,
    skipped: usize,
    omega_step: Option<usize>,
    margin_step: Option<usize>,
    collapse_step: Option<usize>,
    slcc_peak: Option<Peak>,
    first_response_time: Option<i64>,
    margin: Option<usize>,
    alert: bool,
    notes: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    readings: &'a [Step<'a>],
}

impl<'a> Summary<'a> {
    pub(super) fn new(network: &'a Network, monitor: &'a Monitor<impl Borrow<Graph>>, skipped: usize) -> Self {
        let outcome = monitor.outcome();
        Self {
            format_version: FORMAT_VERSION,
            nodes: network.graph.num_nodes(),
            edges: network.graph.num_edges(),
            model: &outcome.model,
            reference_removals: outcome.reference_removals,
            collapse_size: outcome.collapse_size,
            omega_threshold: outcome.omega_threshold,
            margin_threshold: outcome.margin_threshold,
            margin_cost_threshold: outcome.margin_cost_threshold,
            outcome,
            steps: outcome.steps,
            skipped,
            omega_step: outcome.omega_step,
            margin_step: outcome.margin_step,
            collapse_step: outcome.collapse_step,
            slcc_peak: outcome.slcc_peak.map(|(step, size)| Peak { step, size }),
            first_response_time: outcome.first_response_time(),
            margin: monitor.reading().margin(),
            alert: monitor.reading().is_alert(),
            notes: &network.notes,
            readings: &[],
        }
    }

    pub(super) fn with_readings(&self, readings: &'a [Step<'a>]) -> Self {
        Self { readings, ..self.clone() }
    }

    /// The finding first, then each signal.
    pub(super) fn sentences(&self) -> Vec<String> {
        let (level, steps) = (collapse_level(self.outcome), counted(self.steps, "step"));
        let mut sentences = vec![match self.collapse_step {
            Some(0) => format!("The network had no component above {level} to begin with."),
            Some(step) => format!("The network collapsed at step {}, with no component above {level}.", grouped(step)),
            None => format!("After {steps}, the network has not collapsed to {level}."),
        }];
        sentences.extend(self.slcc_peak.as_ref().filter(|_| self.collapse_step.is_some()).map(
            |Peak { step, size }| {
                format!(
                    "Its second component peaked at step {}, with {}.",
                    grouped(*step),
                    counted(*size as usize, "node")
                )
            },
        ));
        let threshold = self.omega_threshold;
        sentences.push(match (self.omega_step.map(grouped), self.first_response_time) {
            (None, _) => format!("Omega never reached {threshold}."),
            (Some(step), None) => format!("Omega reached {threshold} at step {step}."),
            (Some(step), Some(time)) => {
                let lateness = if time > 0 { "" } else { ", which is too late" };
                format!("Omega reached {threshold} at step {step}: a first response time of {time}{lateness}.")
            }
        });
        sentences.extend(margin_level(self.outcome).map(|threshold| match self.margin_step {
            Some(step) => format!("The margin fell to {threshold} or less at step {}.", grouped(step)),
            None => format!("The margin stayed above {threshold}."),
        }));
        sentences.extend(self.margin.map(|margin| match margin {
            0 => "The margin is an upper bound: fewer failures than it showed may have been enough.".into(),
            _ => format!(
                "{} would collapse it now. That is an upper bound: fewer might.",
                counted(margin, "more failure")
            ),
        }));
        sentences.extend((self.skipped > 0).then(|| format!("Skipped: {}.", counted(self.skipped, "line"))));
        sentences
    }

    pub(super) fn write(&self, output: &mut dyn Write, follows_steps: bool) -> io::Result<()> {
        writeln!(output, "{}{}", if follows_steps { "\n" } else { "" }, self.sentences().join("\n"))
    }
}

impl Export for Summary<'_> {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()> {
        let rows = self.readings.iter().map(|row| {
            let (node, alerts) = (row.node.as_deref().map(spreadsheet_safe), row.alerts.join(" "));
            let amounts: Vec<f64> = [row.margin_cost, row.lcc_weight, row.slcc_weight].into_iter().flatten().collect();
            (
                row.step,
                row.event,
                node,
                row.lcc,
                row.slcc,
                row.p,
                row.omega,
                row.omega_rate,
                row.margin,
                alerts,
                amounts,
            )
        });
        let mut header = vec!["step", "event", "node", "lcc", "slcc", "p", "omega", "omega_rate", "margin", "alerts"];
        header.extend(self.readings.first().and_then(|row| row.margin_cost).map(|_| "margin_cost"));
        header.extend(self.outcome.weights.iter().flat_map(|_| ["lcc_weight", "slcc_weight"]));
        write_csv(output, &header, rows)
    }
}
