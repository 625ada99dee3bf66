//! A whole sequence of readings in words and as a table.

mod pictures;
mod reading;

pub use reading::ReadingView;

use super::glossary::{report_step, switch};
use crate::chart::Figure;
use crate::files::{write_csv, write_json};
use crate::html::Report;
use crate::text::{counted, grouped, rounded};
use crate::view::{Export, Saved, View};
use crate::wording::Wording;
use std::io::{self, Write};
use weakspot::document::{ReadingDocument, WarningDocument};
use weakspot::io::spreadsheet_safe;
use weakspot::points::Units;
use weakspot::request::{FrontEnd, WarnSetup};
use weakspot::warning::{Outcome, Reading};
use weakspot::{Measure, Spelling};

/// The result of `warn`.
pub struct WarningView<'a> {
    /// The network and the settings.
    pub setup: &'a WarnSetup,
    /// The monitor's outcome.
    pub outcome: &'a Outcome,
    /// The monitor's latest reading.
    pub latest: &'a Reading,
    /// Every reading from step 0 on, or none. The table, the charts and the report need them all.
    pub readings: &'a [Reading],
    /// The number of input lines that were skipped.
    pub skipped: usize,
}

/// The two largest components, by weight if there are weights.
fn sizes(reading: &Reading) -> [f64; 2] {
    reading.weights.unwrap_or([reading.lcc.into(), reading.slcc.into()])
}

/// The value of the measure.
fn value(reading: &Reading) -> f64 {
    reading.pairs.or(reading.served).unwrap_or(sizes(reading)[0])
}

fn words(setup: &WarnSetup) -> Wording<'_> {
    Wording::of(&setup.network, Units::of(setup.options.measure, &setup.options.stakes))
}

/// A `value` of the measure with its unit.
fn level(setup: &WarnSetup, value: f64) -> String {
    let words = words(setup);
    words.amount(value) + if words.is_served() { " served" } else { "" }
}

/// What a network has once it has collapsed.
fn collapsed_state(setup: &WarnSetup, outcome: &Outcome) -> String {
    let bound = if outcome.measure == Measure::Lcc { "no component above" } else { "at most" };
    format!("{bound} {}", level(setup, outcome.collapse_value))
}

/// The margin's threshold with its unit, if it has one.
fn margin_level(outcome: &Outcome) -> Option<String> {
    let by_cost = outcome.margin_cost_threshold.map(|cost| format!("a cost of {}", rounded(cost)));
    by_cost.or(outcome.margin_threshold.map(|count| count.to_string()))
}

impl WarningView<'_> {
    fn has_omega(&self) -> bool {
        self.setup.link_ids.is_none()
    }

    /// The summary's sentences: the finding first, and then each signal.
    pub fn sentences(&self) -> Vec<String> {
        let outcome = self.outcome;
        let (level, steps) = (level(self.setup, outcome.collapse_value), counted(outcome.steps, "step"));
        let state = collapsed_state(self.setup, outcome);
        let mut sentences = vec![match outcome.collapse_step {
            Some(0) => format!("The network had {state} to begin with."),
            Some(step) => format!("The network collapsed at step {}, with {state}.", grouped(step)),
            None => format!("After {steps}, the network has not collapsed to {level}."),
        }];
        sentences.extend(
            outcome.slcc_peak.filter(|_| outcome.collapse_step.is_some() && self.latest.served.is_none()).map(
                |(step, size)| {
                    format!(
                        "Its second-largest component peaked at step {}, with {}.",
                        grouped(step),
                        counted(size as usize, "node")
                    )
                },
            ),
        );
        let threshold = outcome.omega_threshold;
        let omega = match (outcome.omega_step.map(grouped), outcome.first_response_time()) {
            (None, _) => format!("Omega never reached {threshold}."),
            (Some(step), None) => format!("Omega reached {threshold} at step {step}."),
            (Some(step), Some(time)) => {
                let lateness = if time > 0 { "" } else { ", which is too late" };
                let meaning = "the steps from then until the network splits";
                format!(
                    "Omega reached {threshold} at step {step}: a first response time of {time} ({meaning}){lateness}."
                )
            }
        };
        sentences.extend(self.has_omega().then_some(omega));
        sentences.extend(margin_level(outcome).map(|threshold| match outcome.margin_step {
            Some(step) => format!("The margin fell to {threshold} or less at step {}.", grouped(step)),
            None => format!("The margin stayed above {threshold}."),
        }));
        sentences.extend(self.latest.margin().map(|margin| match margin {
            0 => "The margin is an upper bound: fewer failures than it showed may have been enough.".into(),
            _ if self.latest.safe == Some(margin - 1) => {
                format!("{} would collapse it now.", counted(margin, "more failure"))
            }
            _ => format!(
                "{} would collapse it now. That is an upper bound: fewer might.",
                counted(margin, "more failure")
            ),
        }));
        sentences.extend(self.latest.safe.map(|safe| match safe {
            0 => "No further failure is proven safe.".into(),
            1 => "It is proven to survive any single further failure.".into(),
            _ => format!("It is proven to survive any {} further failures.", grouped(safe)),
        }));
        sentences.extend((self.skipped > 0).then(|| format!("Skipped: {}.", counted(self.skipped, "line"))));
        sentences
    }
}

impl View for WarningView<'_> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        let network = &self.setup.network;
        let mut document = WarningDocument::new(network, self.outcome, self.latest);
        document.skipped = self.skipped;
        document.safe = self.setup.options.prove.then_some(self.latest.safe);
        document.readings = self.readings.iter().map(|reading| self.setup.document(reading)).collect();
        write_json(output, &document)
    }

    fn write_summary(&self, output: &mut dyn Write, _: Spelling) -> io::Result<()> {
        writeln!(output, "{}\n", self.sentences().join("\n"))?;
        if self.has_omega() {
            writeln!(output, "Omega is the damage so far, as a share of what a model expects to split the network.")?;
        }
        if self.latest.margin().is_some() {
            writeln!(output, "The margin is the fewest further failures found that would collapse it.")?;
        }
        Ok(())
    }

    fn next_steps(&self, saved: Saved, spelling: Spelling) -> Vec<String> {
        let options = &self.setup.options;
        let proof = (!options.prove && options.measure != Measure::Pairs)
            .then(|| format!("{} says how many more failures are surely safe", switch("prove", spelling)));
        proof.into_iter().chain([report_step(saved, spelling)]).collect()
    }

    fn figure(&self) -> Option<Figure> {
        Some(Figure { charts: self.charts(), columns: 1 })
    }
}

impl Export for WarningView<'_> {
    fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let proves = self.setup.options.prove;
        let rows = self.readings.iter().map(|row| {
            let ReadingDocument { event, node, alerts, .. } = self.setup.document(row);
            let node = node.map(|label| spreadsheet_safe(&label).into_owned());
            let amounts: Vec<f64> = row
                .margin_cost
                .into_iter()
                .chain(row.weights.into_iter().flatten())
                .chain(row.pairs)
                .chain(row.served)
                .collect();
            let signals = (row.p, row.omega, row.omega_rate, row.margin(), alerts.join(" "));
            (row.step, event, node, row.lcc, row.slcc, signals, amounts, Vec::from_iter(proves.then_some(row.safe)))
        });
        let mut header = vec![
            "step",
            "event",
            words(self.setup).units.noun(),
            "lcc",
            "slcc",
            "p",
            "omega",
            "omega_rate",
            "margin",
            "alerts",
        ];
        header.extend(self.readings.first().and_then(|row| row.margin_cost).map(|_| "margin_cost"));
        header.extend(self.outcome.weights.iter().flat_map(|_| ["lcc_weight", "slcc_weight"]));
        header.extend(self.latest.pairs.map(|_| "pairs"));
        header.extend(self.latest.served.map(|_| "served"));
        header.extend(proves.then_some("safe"));
        write_csv(output, &header, rows)
    }

    fn report(&self, _: &dyn FrontEnd) -> weakspot::Result<Option<Report>> {
        Ok(Some(self.page()))
    }
}
