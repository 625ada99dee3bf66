//! A defence as JSON, as a table and as a summary. `docs/formats.md` defines the fields.

use crate::output::{Export, write_csv};
use crate::result::{FORMAT_VERSION, INTERRUPTED, Name, Terms};
use crate::text::{counted, rounded, write_columns};
use serde::Serialize;
use std::io::{self, Write};
use weakspot::harden::{Defence, HardenOptions, Hardening};
use weakspot::io::{Network, spreadsheet_safe};
use weakspot::{Effort, Stakes};

#[derive(Serialize)]
pub(super) struct Plan<'a> {
    format_version: u32,
    nodes: usize,
    edges: usize,
    pub(super) effort: Effort,
    pub(super) seed: u64,
    judging_seed: u64,
    target_size: usize,
    interrupted: bool,
    #[serde(flatten)]
    measures: Measures<'a>,
    auc_before: f64,
    auc_after: f64,
    removals_before: usize,
    removals_after: usize,
    /// Whether the last test could still bring the network to the target.
    reached_target: bool,
    pub(super) steps: Vec<Step>,
    notes: &'a [String],
    #[serde(skip)]
    pub(super) network: &'a Network,
    #[serde(skip)]
    pub(super) stakes: &'a Stakes,
    #[serde(skip)]
    pub(super) hardening: &'a Hardening,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Measures<'a> {
    Protect(Vec<Name<'a>>),
    Add(Vec<Name<'a>>),
}

#[derive(Serialize)]
pub(super) struct Step {
    pub(super) step: usize,
    pub(super) spent: f64,
    pub(super) auc: Option<f64>,
    /// In AUC, since the last step that has one.
    gain: Option<f64>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(network: &'a Network, options: &'a HardenOptions, hardening: &'a Hardening) -> Self {
        let (attack, mut last) = (&options.attack, hardening.before.auc());
        let step = |(step, found): (usize, &weakspot::harden::Step)| {
            let gain = found.auc.map(|auc| auc - std::mem::replace(&mut last, auc));
            Step { step, spent: found.spent, auc: found.auc, gain }
        };
        Self {
            format_version: FORMAT_VERSION,
            nodes: network.graph.num_nodes(),
            edges: network.graph.num_edges(),
            effort: attack.effort,
            seed: attack.seed,
            judging_seed: hardening.judging_seed,
            target_size: hardening.before.target_size,
            interrupted: hardening.interrupted,
            measures: match options.defence {
                Defence::Nodes(_) => {
                    Measures::Protect(Name::of_all(network, &hardening.protect, Terms::of(&attack.stakes)))
                }
                _ => Measures::Add(hardening.add.iter().map(|&link| Name::of_link(network, link)).collect()),
            },
            auc_before: hardening.before.auc(),
            auc_after: hardening.after.auc(),
            removals_before: hardening.before.curve.removals.len(),
            removals_after: hardening.after.curve.removals.len(),
            reached_target: hardening.after.reached_target(),
            steps: (1..).zip(&hardening.steps).map(step).collect(),
            notes: &network.notes,
            network,
            stakes: &attack.stakes,
            hardening,
        }
    }

    pub(super) fn adds_links(&self) -> bool {
        matches!(self.measures, Measures::Add(_))
    }

    /// Whether any measure costs other than 1.
    pub(super) fn has_costs(&self) -> bool {
        self.steps.iter().any(|step| step.spent != step.step as f64)
    }

    pub(super) fn names(&self) -> &[Name<'a>] {
        let (Measures::Protect(names) | Measures::Add(names)) = &self.measures;
        names
    }

    pub(super) fn caveats(&self, limit: usize) -> impl Iterator<Item = String> {
        let shorter =
            format!("the plan has {}, since no more are possible or needed", counted(self.steps.len(), "step"));
        let caveats = [
            (self.interrupted, INTERRUPTED.into()),
            (self.steps.len() < limit && !self.interrupted, shorter),
            (
                !self.reached_target,
                "no attack can now reach the target, so auc_after covers only what can be done".into(),
            ),
        ];
        caveats.into_iter().filter_map(|(applies, caveat)| applies.then_some(caveat))
    }

    /// What the plan does, in one sentence without its full stop.
    pub(super) fn finding(&self) -> String {
        let action = match self.adds_links() {
            true => format!("Adding {}", counted(self.steps.len(), "link")),
            false => format!("Protecting {}", counted(self.steps.len(), "node")),
        };
        match 100.0 * (self.auc_after / self.auc_before - 1.0) {
            _ if self.steps.is_empty() => "No measure was found that makes the network harder to break".into(),
            _ if !self.reached_target => format!("{action} puts the target out of any attack's reach"),
            rise if rise.is_infinite() => format!("{action} makes the network harder to break"),
            rise @ 0.5.. => format!("{action} makes the network {rise:.0}% harder to break"),
            _ => format!("{action} makes the network no harder to break"),
        }
    }

    pub(super) fn comparison(&self) -> String {
        format!(
            "The best attack found takes {} instead of {}, and its AUC is {} instead of {}.",
            counted(self.removals_after, "removal"),
            self.removals_before,
            rounded(self.auc_after),
            rounded(self.auc_before)
        )
    }

    /// The headings, then a row for each step.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let has_costs = self.has_costs();
        let row = |cells: [String; 5]| {
            cells
                .into_iter()
                .enumerate()
                .filter(|(column, _)| has_costs || *column != 2)
                .map(|(_, cell)| cell)
                .collect()
        };
        let headings =
            ["Step", if self.adds_links() { "Add" } else { "Protect" }, "Spent", "AUC", "Gain"].map(String::from);
        let steps = self.steps.iter().zip(self.names()).map(|(step, name)| {
            let (auc, gain) = (step.auc.map(|auc| format!("{auc:.2}")), step.gain.map(|gain| format!("{gain:+.2}")));
            [
                step.step.to_string(),
                name.to_string(),
                rounded(step.spent),
                auc.unwrap_or_default(),
                gain.unwrap_or_default(),
            ]
        });
        [headings].into_iter().chain(steps).map(row).collect()
    }

    pub(super) fn write_summary(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "{}.\n{}", self.finding(), self.comparison())?;
        if self.steps.is_empty() {
            return Ok(());
        }
        writeln!(output)?;
        write_columns(output, &self.rows(), &[1])
    }
}

impl Export for Plan<'_> {
    fn write_table(&self, output: &mut dyn Write) -> io::Result<()> {
        let names: &[&str] = if self.adds_links() { &["source", "target"] } else { &["node"] };
        let rows = self.steps.iter().zip(self.names()).map(|(step, name)| {
            let labels: Vec<_> = name.labels().iter().map(|label| spreadsheet_safe(label)).collect();
            (step.step, labels, step.spent, step.auc, step.gain)
        });
        write_csv(output, &[&["step"], names, &["spent", "auc", "gain"]].concat(), rows)
    }
}
