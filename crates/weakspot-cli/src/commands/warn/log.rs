//! The readings as they come: a line of output for each, and alerts in words.

use crate::console::{Console, Remark};
use crate::output::write_json;
use crate::text::{counted, grouped, printable, rounded};
use anyhow::{Context, Result};
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Write};
use weakspot::Progress;
use weakspot::io::Network;
use weakspot::warning::{Event, Outcome, Reading};

/// Critical nodes named in an alert.
const NAMED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Columns,
    Json,
    Silent,
}

/// A reading with labels. `docs/warning.md` defines the fields.
#[derive(Serialize)]
pub(super) struct Step<'a> {
    pub(super) step: usize,
    #[serde(skip)]
    pub(super) happened: Option<Event>,
    pub(super) event: Option<&'static str>,
    pub(super) node: Option<Cow<'a, str>>,
    pub(super) lcc: u32,
    pub(super) slcc: u32,
    pub(super) p: Option<f64>,
    pub(super) omega: f64,
    pub(super) omega_rate: f64,
    pub(super) margin: Option<usize>,
    pub(super) critical: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) margin_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) lcc_weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) slcc_weight: Option<f64>,
    /// Some of `omega`, `margin` and `collapse`.
    pub(super) alerts: Vec<&'static str>,
}

impl<'a> Step<'a> {
    pub(super) fn new(network: &'a Network, reading: &Reading) -> Self {
        let label = |node| network.labels.get(node);
        let alerts =
            [("omega", reading.omega_warns), ("margin", reading.margin_warns), ("collapse", reading.collapsed)];
        Self {
            step: reading.step,
            happened: reading.event,
            margin_cost: reading.margin_cost,
            lcc_weight: reading.weights.map(|weights| weights[0]),
            slcc_weight: reading.weights.map(|weights| weights[1]),
            event: reading.event.map(|event| if matches!(event, Event::Repair(_)) { "repair" } else { "fail" }),
            node: reading.event.map(|event| label(event.node())),
            lcc: reading.lcc,
            slcc: reading.slcc,
            p: reading.p,
            omega: reading.omega,
            omega_rate: reading.omega_rate,
            margin: reading.margin(),
            critical: reading.critical.as_ref().map(|nodes| nodes.iter().map(|&node| label(node)).collect()),
            alerts: alerts.into_iter().filter_map(|(name, stands)| stands.then_some(name)).collect(),
        }
    }

    /// The two largest components, by weight if there are weights.
    pub(super) fn sizes(&self) -> [f64; 2] {
        [self.lcc_weight.unwrap_or(self.lcc.into()), self.slcc_weight.unwrap_or(self.slcc.into())]
    }

    /// The margin, in cost if there are costs.
    pub(super) fn margin_amount(&self) -> Option<f64> {
        self.margin_cost.or(self.margin.map(|count| count as f64))
    }
}

/// The collapse level with its unit.
pub(super) fn collapse_level(outcome: &Outcome) -> String {
    outcome
        .weights
        .map_or_else(|| counted(outcome.collapse_size, "node"), |(level, _)| format!("a weight of {}", rounded(level)))
}

/// The margin's threshold with its unit, if it has one.
pub(super) fn margin_level(outcome: &Outcome) -> Option<String> {
    let by_cost = outcome.margin_cost_threshold.map(|cost| format!("a cost of {}", rounded(cost)));
    by_cost.or(outcome.margin_threshold.map(|count| count.to_string()))
}

pub(super) struct Log<'a> {
    network: &'a Network,
    console: &'a dyn Console,
    style: Style,
    level: String,
    output: BufWriter<io::Stdout>,
    /// A bar would tangle with lines on the same terminal.
    shows_progress: bool,
    standing: Vec<&'static str>,
    pub(super) skipped: usize,
    /// Every step, if they are wanted at the end.
    pub(super) kept: Option<Vec<Step<'a>>>,
}

impl<'a> Log<'a> {
    pub(super) fn new(
        network: &'a Network,
        levels: &Outcome,
        style: Style,
        keeps: bool,
        console: &'a dyn Console,
    ) -> Self {
        Self {
            network,
            console,
            style,
            level: collapse_level(levels),
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            shows_progress: style == Style::Silent || !io::stdout().is_terminal(),
            standing: Vec::new(),
            skipped: 0,
            kept: keeps.then(Vec::new),
        }
    }

    pub(super) fn record(&mut self, reading: &Reading) -> Result<()> {
        let step = Step::new(self.network, reading);
        let shown = self.show(&step);
        if let Some(kept) = &mut self.kept {
            kept.push(step);
        }
        shown
    }

    fn show(&mut self, step: &Step) -> Result<()> {
        if !self.shows_progress {
            self.console.clear();
        }
        match self.style {
            Style::Columns => write_row(&mut self.output, step),
            Style::Json => write_json(&mut self.output, step),
            Style::Silent => Ok(()),
        }
        .context("standard output")?;
        // Without the margin, steps take microseconds, and the batch is flushed as one.
        if step.margin.is_some() || step.alerts != self.standing {
            self.flush()?;
        }
        if step.alerts != self.standing {
            self.announce(step);
            self.standing.clone_from(&step.alerts);
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.output.flush().context("standard output")
    }

    pub(super) fn show_progress(&self, done: usize, total: usize) {
        if self.shows_progress && total > 1 {
            self.console.progress(Progress::new("steps", done, total));
            if done == total {
                self.console.clear();
            }
        }
    }

    pub(super) fn skip(&mut self, place: &str, fault: &str) {
        self.skipped += 1;
        self.console.say(Remark::Skipped, &format!("{place}: {fault}"));
    }

    pub(super) fn refuse(&mut self, place: &str, event: Event, cause: &weakspot::Error) {
        self.skip(place, &format!("{:?}: {cause}", self.network.labels.get(event.node())));
    }

    fn announce(&self, step: &Step) {
        let (at, level) = (grouped(step.step), &self.level);
        if step.alerts.is_empty() {
            self.console.note(&format!("step {at}: no alert stands any more"));
        }
        for &alert in step.alerts.iter().filter(|alert| !self.standing.contains(alert)) {
            let words = match (alert, step.critical.as_deref()) {
                ("omega", _) => format!(
                    "Omega is {:.2}: the failures add up to {:.0}% of the damage that splits this network",
                    step.omega,
                    100.0 * step.omega
                ),
                ("margin", Some(critical @ [_, ..])) => format!(
                    "{} would leave no component above {level}, and fewer might: {}{}",
                    counted(critical.len(), "more failure"),
                    critical[..critical.len().min(NAMED)].join(", "),
                    if critical.len() > NAMED { ", …" } else { "" },
                ),
                ("collapse", _) => {
                    format!(
                        "the network has collapsed: its largest component has {}",
                        step.lcc_weight.map_or_else(
                            || counted(step.lcc as usize, "node"),
                            |weight| format!("a weight of {}", rounded(weight))
                        )
                    )
                }
                _ => continue,
            };
            self.console.say(Remark::Alert, &format!("step {at}: {words}"));
        }
    }
}

/// The widths are fixed, since later rows are not known yet.
fn write_row(output: &mut dyn Write, step: &Step) -> io::Result<()> {
    if step.step == 0 {
        writeln!(output, "   step    largest     second      p  omega  margin  alert     node")?;
    }
    let [lcc, slcc] = step.sizes().map(rounded);
    let p = step.p.map(|p| format!("{p:.3}")).unwrap_or_default();
    let margin = step.margin.map(|margin| if margin > 1 { format!("≤{margin}") } else { margin.to_string() });
    let margin = step.margin_cost.map(|cost| format!("≤{}", rounded(cost))).or(margin);
    let (margin, alert) = (margin.unwrap_or_default(), step.alerts.last().unwrap_or(&""));
    write!(output, "{:>7} {lcc:>10} {slcc:>10} {p:>6} {:>6.3} {margin:>7}  {alert:<9} ", step.step, step.omega)?;
    match (&step.node, step.event) {
        (Some(node), Some("repair")) => writeln!(output, "{} (repaired)", printable(node)),
        (Some(node), _) => writeln!(output, "{}", printable(node)),
        (None, _) => writeln!(output, "(intact)"),
    }
}
